//! `NUM`, `MAT`, `LIST` and their like: type codes to older scripts, and variables to newer ones.
//!
//! `defs.h` gives each a `#pragma fallback`. Such a name is a variable in a function, or a top-level statement, that
//! assigns or declares it, and wherever it already names a global variable. Anywhere else it is its number. A global
//! variable of another file does not count in `type(X) == NUM`.

use rustc_hash::FxHashSet;

use super::Compiler;
use crate::syntax::ast::{BinaryOp, Declared, Expr, ExprKind, Name, Stmt, StmtKind};
use crate::syntax::with_stack;

/// The variables that one function, or one top-level statement, binds.
#[derive(Default)]
struct Bound {
    names: FxHashSet<Name>,
    in_function: bool,
}

impl Bound {
    fn statement(&mut self, statement: &mut Stmt) {
        match &mut statement.kind {
            StmtKind::Def { .. } => {}
            StmtKind::Declare(_, names) => self.names.extend(names.iter().cloned()),
            _ => {
                let (exprs, inner) = statement.children();
                exprs.into_iter().for_each(|expr| self.expression(expr));
                inner.into_iter().for_each(|inner| with_stack(|| self.statement(inner)));
            }
        }
    }

    fn expression(&mut self, expr: &mut Expr) {
        if let ExprKind::Assign(target, ..) | ExprKind::Step { target, .. } = &mut expr.kind {
            self.target(target);
        }
        expr.children().into_iter().for_each(|child| with_stack(|| self.expression(child)));
    }

    fn target(&mut self, target: &mut Expr) {
        match &target.kind {
            ExprKind::Variable(name) => _ = self.names.insert(name.clone()),
            ExprKind::List(..) | ExprKind::Group(_) | ExprKind::Packed(_) => {
                target.children().into_iter().for_each(|item| with_stack(|| self.target(item)));
            }
            _ => {}
        }
    }
}

/// Whether the expression compares a call of `type` with something.
fn tests_type(expr: &Expr) -> bool {
    let is_type = |side: &Expr| matches!(&side.kind, ExprKind::Call(name, _) if &**name == "type");
    matches!(&expr.kind, ExprKind::Chain(first, links)
        if links.first().is_some_and(|link| matches!(link.op, BinaryOp::Compare(_)) && (is_type(first) || is_type(&link.operand))))
}

impl Compiler<'_> {
    /// Replaces the names that are not variables by their numbers.
    pub(super) fn apply_fallbacks(&self, statement: &mut Stmt) {
        let mut bound = Bound::default();
        bound.statement(statement);
        self.unit.claimed.borrow_mut().extend(bound.names.iter().cloned());
        self.fall_back_in(statement, &bound);
    }

    fn fall_back_in(&self, statement: &mut Stmt, bound: &Bound) {
        match &mut statement.kind {
            StmtKind::Def { params, body, .. } => {
                let mut own = Bound { names: params.iter().cloned().collect(), in_function: true };
                own.statement(body);
                with_stack(|| self.fall_back_in(body, &own));
            }
            StmtKind::Declare(Declared::Extern, names) => self.unit.claimed.borrow_mut().extend(names.iter().cloned()),
            _ => {
                let (exprs, inner) = statement.children();
                exprs.into_iter().for_each(|expr| self.fall_back(expr, bound, false));
                inner.into_iter().for_each(|inner| with_stack(|| self.fall_back_in(inner, bound)));
            }
        }
    }

    fn fall_back(&self, expr: &mut Expr, bound: &Bound, in_type_test: bool) {
        if let ExprKind::Variable(name) = &expr.kind
            && let Some(value) = self.unit.fallback(expr.pos)
            && !name.contains('.')
            && !bound.names.contains(name)
        {
            let is_own = self.unit.claimed.borrow().contains(name);
            if !self.is_global(name, bound.in_function) || in_type_test && !is_own {
                self.unit.mark_fallen(expr.pos, value);
                expr.kind = ExprKind::Integer(value.into());
            }
        }
        let in_type_test = tests_type(expr);
        expr.children().into_iter().for_each(|child| with_stack(|| self.fall_back(child, bound, in_type_test)));
    }

    /// Whether `name` is in view as a variable that exists outside functions.
    fn is_global(&self, name: &Name, in_function: bool) -> bool {
        let globals = &self.it.globals;
        let module = self.module.as_ref().and_then(|module| globals.module(module));
        module.is_some_and(|module| module.statics.contains_key(name))
            || globals.externs.contains(name)
            || !in_function && globals.names().any(|own| own == name)
    }
}
