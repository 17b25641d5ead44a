//! The children of the nodes of a syntax tree, for passes that treat most nodes alike.

use super::ast::{Arguments, Expr, ExprKind, Stmt, StmtKind};

impl Arguments {
    fn children(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.values.iter_mut().chain(self.options.iter_mut().map(|(_, value)| value))
    }
}

impl Expr {
    pub fn children(&mut self) -> Vec<&mut Expr> {
        use ExprKind::*;
        match &mut self.kind {
            Integer(_) | Float(_) | String(_) | Variable(_) | Word(_) | History(_) | Formula => Vec::new(),
            Group(inner) | Negate(inner) | Not(inner) | Factorial(inner) | Quote(inner) => vec![inner],
            Member(inner, _) | Step { target: inner, .. } => vec![inner],
            Assign(left, _, right) | Index(left, right) => vec![left, right],
            List(items, last) | Monomial(items, last) => items.iter_mut().chain(last.as_deref_mut()).collect(),
            Chain(first, links) => links.iter_mut().map(|link| &mut link.operand).chain([&mut **first]).collect(),
            Choice(parts) => parts.iter_mut().collect(),
            Call(_, arguments) => arguments.children().collect(),
            Indirect(function, arguments) => arguments.children().chain([&mut **function]).collect(),
            Derivative(_, orders, arguments) => orders.iter_mut().chain(arguments.children()).collect(),
            Packed(packed) => packed.leaves.iter_mut().collect(),
        }
    }
}

impl Stmt {
    /// Its own expressions, and the statements directly inside it.
    pub fn children(&mut self) -> (Vec<&mut Expr>, Vec<&mut Stmt>) {
        use StmtKind::*;
        match &mut self.kind {
            Empty | Skimmed(_) | Break | Continue | Declare(..) | Struct(..) | Module(_) | Broken => {
                (Vec::new(), Vec::new())
            }
            Expr(expr) => (vec![expr], Vec::new()),
            Return(value) => (value.iter_mut().collect(), Vec::new()),
            Block(statements) => (Vec::new(), statements.iter_mut().collect()),
            If(test, then, otherwise) => {
                (test.iter_mut().collect(), [&mut **then].into_iter().chain(otherwise.as_deref_mut()).collect())
            }
            For { start, test, step, body } => (start.iter_mut().chain(test).chain(step).collect(), vec![body]),
            DoWhile(body, test) => (test.iter_mut().collect(), vec![body]),
            Def { body, .. } => (Vec::new(), vec![body]),
            Form { params, body, .. } => (params.iter_mut().chain(body).collect(), Vec::new()),
        }
    }
}
