//! Compiling a function later, so that it means what it meant where it was read: in a worker, or if it was only skimmed.
//!
//! The meaning of a definition depends on the declarations and settings before it. Its [`Recipe`] and its scope
//! record what they decided, and the later compilation declares nothing.

use std::cell::OnceCell;

use super::{Code, Compiler, Locals};
use crate::algebra::control;
use crate::algebra::float::Rounding;
use crate::runtime::functions::UserFunction;
use crate::runtime::load::STATEMENT_STACK;
use crate::runtime::scope::Slot;
use crate::runtime::travel::damaged;
use crate::runtime::{Interp, Result};
use crate::syntax::ast::{Expr, ExprKind, Mention, Name, Pos, Stmt, StmtKind, Use};
use crate::syntax::{Reader, Unit, with_stack};

/// Where a function stands in its unit, and what its text alone does not tell.
#[derive(Default)]
pub struct Recipe {
    pub start: Pos,
    pub end: Pos,
    pub module: Option<Name>,
    /// The functions of that module that it names, qualified.
    pub own_calls: Vec<Name>,
    /// The variables that it used before it declared them `extern`.
    pub shadowed: Vec<(Name, Slot)>,
    /// The precision and rounding of its floating-point literals, unless they are doubles.
    pub bigfloats: Option<(u64, Rounding)>,
}

/// A body that compiles the running function when it is first called.
pub(in crate::runtime) fn compiled_on_demand() -> Code {
    let compiled: OnceCell<Code> = OnceCell::new();
    Box::new(move |it| match compiled.get() {
        Some(body) => body(it),
        None => {
            let function = it.frames.last().and_then(|frame| frame.function.clone());
            let function = function.expect("a body runs in the frame of its function");
            let body = control::grow_stack(STATEMENT_STACK, 8 * STATEMENT_STACK, || recompile(it, &function))?;
            compiled.get_or_init(|| body)(it)
        }
    })
}

impl Compiler<'_> {
    /// Binds the names of a skimmed body as compiling it now would, and leaves the rest to its first call.
    pub(super) fn skimmed(&mut self, names: &[Mention]) -> Code {
        for Mention { usage, name, pos } in names {
            match usage {
                Use::Local => _ = self.local(name, *pos),
                Use::Variable => _ = self.slot(name),
                Use::Word => _ = self.word(name, *pos),
                Use::Call => _ = self.own_function(name),
            }
        }
        compiled_on_demand()
    }
}

fn recompile(it: &mut Interp, function: &UserFunction) -> Result<Code> {
    let UserFunction { unit, recipe, .. } = function;
    let read = Reader::of_part(unit.clone(), recipe.start as usize..recipe.end as usize).next();
    let Some(Stmt { kind: StmtKind::Def { mut body, .. }, pos }) = read.and_then(|read| read.statement) else {
        return Err(damaged("expected a definition"));
    };
    if unit.has_fallen() {
        repeat_fallbacks(unit, &mut body);
    }
    let mut scope = function.scope.clone();
    scope.extend(recipe.shadowed.iter().rev().cloned());
    let locals = Some(Locals { scope, ..Locals::default() });
    let mut compiler = Compiler {
        it,
        unit,
        locals,
        module: recipe.module.clone(),
        depth: 0,
        calls: None,
        watch: None,
        repeating: Some(recipe),
    };
    compiler.function_body(&function.name, &function.params, &body, pos).map(|(code, _)| code)
}

/// Puts numbers for the names that got them the first time.
fn repeat_fallbacks(unit: &Unit, statement: &mut Stmt) {
    fn repeat_in(unit: &Unit, expr: &mut Expr) {
        if let (ExprKind::Variable(_), Some(value)) = (&expr.kind, unit.fallen(expr.pos)) {
            expr.kind = ExprKind::Integer(value.into());
        }
        expr.children().into_iter().for_each(|child| with_stack(|| repeat_in(unit, child)));
    }
    let (exprs, inner) = statement.children();
    exprs.into_iter().for_each(|expr| repeat_in(unit, expr));
    inner.into_iter().for_each(|inner| with_stack(|| repeat_fallbacks(unit, inner)));
}
