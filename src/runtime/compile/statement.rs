//! Statements. Each has a value: that of the last statement run inside it.

use super::hooks::{Runnable, Watched};
use super::operators::Test;
use super::{Code, Compiler, Flow, Operand, as_word, each, put_word};
use crate::algebra::control;
use crate::runtime::{Error, Interp, Result, Value};
use crate::syntax::ast::{Declared, Expr, Stmt, StmtKind};

#[inline]
fn run_all(it: &mut Interp, steps: &[Code]) -> Result<()> {
    steps.iter().try_for_each(|step| as_word(step(it)).map_or_else(|other| other.map(drop), |_| Ok(())))
}

/// Drops a value, without a call if it is a machine integer.
#[inline(always)]
pub(super) fn discard(value: Value) {
    if value.small().is_some() {
        std::mem::forget(value);
    }
}

/// Runs the body of a loop into `last`, and tells whether the loop goes on.
#[inline(always)]
fn iterate(it: &mut Interp, body: &Option<impl Runnable>, last: &mut Value) -> Result<bool> {
    control::checkpoint();
    if let Some(body) = body {
        // The old value goes first, so that a variable which shares it can be updated in place.
        put_word(last, 0);
        match as_word(body.run(it)) {
            Ok(word) => put_word(last, word),
            Err(other) => *last = other?,
        }
    }
    Ok(match it.flow {
        Flow::Next => true,
        Flow::Return => false,
        jump => {
            it.flow = Flow::Next;
            jump == Flow::Continue
        }
    })
}

impl Compiler<'_> {
    /// The code of a statement; `None` if there is nothing to run.
    pub(super) fn statement(&mut self, statement: &Stmt) -> Result<Option<Code>> {
        match self.watch {
            None => self.runnable(statement),
            Some(_) => Ok(self.runnable(statement)?.map(Watched::into_code)),
        }
    }

    fn runnable<R: Runnable>(&mut self, statement: &Stmt) -> Result<Option<R>> {
        self.nested(|this| this.unchecked_statement(statement), |code| code.map(R::stack_checked))
    }

    fn unchecked_statement<R: Runnable>(&mut self, Stmt { pos, kind }: &Stmt) -> Result<Option<R>> {
        let pos = *pos;
        let jump = |flow, value: Operand| -> Code {
            Box::new(move |it| match value.word(it) {
                Ok(word) => {
                    it.flow = flow;
                    Ok(word.into())
                }
                Err(other) => other.inspect(|_| it.flow = flow),
            })
        };
        let code: Code = match kind {
            StmtKind::Expr(expr) => self.expression(expr)?.into_code(),
            StmtKind::Block(statements) => return self.block(statements),
            StmtKind::If(test, then, otherwise) => {
                let (test, then) = (self.test_list(test)?, self.runnable::<R>(then)?);
                let otherwise = otherwise.as_ref().map(|last| self.runnable::<R>(last)).transpose()?.flatten();
                Box::new(move |it| {
                    if test(it)? { &then } else { &otherwise }.as_ref().map_or(Ok(Value::ZERO), |branch| branch.run(it))
                })
            }
            StmtKind::For { start, test, step, body } => {
                let (start, test, step, body) =
                    (self.steps(start)?, self.test_list(test)?, self.steps(step)?, self.runnable::<R>(body)?);
                Box::new(move |it| {
                    let mut last = Value::ZERO;
                    run_all(it, &start)?;
                    while test(it)? && iterate(it, &body, &mut last)? {
                        run_all(it, &step)?;
                    }
                    Ok(last)
                })
            }
            StmtKind::DoWhile(body, test) => {
                let (body, test) = (self.runnable::<R>(body)?, self.test_list(test)?);
                Box::new(move |it| {
                    let mut last = Value::ZERO;
                    while iterate(it, &body, &mut last)? && test(it)? {}
                    Ok(last)
                })
            }
            StmtKind::Return(Some(value)) => jump(Flow::Return, self.expression(value)?),
            StmtKind::Return(None) => jump(Flow::Return, Operand::Constant(Value::ZERO)),
            StmtKind::Break => jump(Flow::Break, Operand::Constant(Value::ZERO)),
            StmtKind::Continue => jump(Flow::Continue, Operand::Constant(Value::ZERO)),
            StmtKind::Skimmed(names) => self.skimmed(names),
            StmtKind::Broken => Box::new(move |_| Err(Error::new("this statement has a syntax error").at(pos))),
            declaration => {
                match declaration {
                    StmtKind::Declare(Declared::Extern, names) if self.repeating.is_some() => {
                        names.iter().for_each(|name| self.see_global(name))
                    }
                    _ if self.repeating.is_some() => {}
                    StmtKind::Def { name, params, body, end } => self.define(name, params, body, pos..*end)?,
                    StmtKind::Declare(declared, names) => self.declare(*declared, names, pos),
                    StmtKind::Struct(name, members) => self.it.declare_struct(name, members),
                    StmtKind::Form { name, params, body } => self.declare_form(name, params, body.as_ref(), pos)?,
                    StmtKind::Module(name) => self.open_module(name.as_ref()),
                    _ => {}
                }
                return Ok(None);
            }
        };
        Ok(Some(R::new(self, code, Some(pos))))
    }

    fn block<R: Runnable>(&mut self, statements: &[Stmt]) -> Result<Option<R>> {
        let mut codes = Vec::with_capacity(statements.len());
        for statement in statements {
            codes.extend(self.runnable::<R>(statement)?);
        }
        let Some(last) = codes.pop() else { return Ok(None) };
        if codes.is_empty() {
            return Ok(Some(last));
        }
        let code: Code = Box::new(move |it| {
            for code in &codes {
                match as_word(code.run(it)) {
                    Ok(word) if it.flow != Flow::Next => return Ok(word.into()),
                    Err(other) if it.flow != Flow::Next || other.is_err() => return other,
                    _ => {}
                }
            }
            last.run(it)
        });
        Ok(Some(R::new(self, code, None)))
    }

    fn steps(&mut self, steps: &[Expr]) -> Result<Box<[Code]>> {
        each(steps, |step| Ok(self.expression(step)?.into_code()))
    }

    /// A comma list as a condition: the last item decides, and an empty list is true.
    fn test_list(&mut self, items: &[Expr]) -> Result<Test> {
        let Some((last, before)) = items.split_last() else { return Ok(Box::new(|_| Ok(true))) };
        let (before, last) = (self.steps(before)?, self.test(last)?);
        Ok(if before.is_empty() { last } else { Box::new(move |it| run_all(it, &before).and_then(|()| last(it))) })
    }
}
