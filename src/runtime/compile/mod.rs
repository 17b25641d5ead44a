//! Compiling syntax trees to closures, with variables resolved to slots and calls to table entries.
//!
//! Definitions and declarations take effect here, when they are read, as in Risa/Asir.

mod assign;
mod bulk;
mod call;
mod declare;
mod expression;
mod fallback;
mod hooks;
mod in_place;
mod operators;
mod recompile;
mod statement;
mod total;

use std::rc::Rc;

use super::debug::Watch;
use super::scope::{Scope, Slot};
use super::{Function, Interp, Result, Value};
use crate::syntax::ast::{Name, Pos, Stmt};
use crate::syntax::{Diagnostic, Location, Unit, with_stack};

pub(super) use assign::element;
pub(super) use recompile::{Recipe, compiled_on_demand};

/// A compiled expression or statement.
pub(super) type Code = Box<dyn Fn(&mut Interp) -> Result<Value>>;

/// How the statement that just ran was left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

/// A call seen while compiling.
pub struct CallSite {
    pub function: Rc<Function>,
    pub location: Location,
    /// The function in whose definition it stands.
    pub caller: Option<Name>,
    /// The number of arguments, where the text shows it.
    pub count: Option<usize>,
    /// The first argument, if it is a literal string or name.
    pub literal: Option<String>,
}

pub type Calls = Vec<CallSite>;

/// A compiled expression whose commonest forms are read without a call.
pub(super) enum Operand {
    Constant(Value),
    Variable(Slot),
    Computed(Code),
}

impl Operand {
    #[inline(always)]
    pub(super) fn eval(&self, it: &mut Interp) -> Result<Value> {
        let copy = |value: &Value| value.small().map_or_else(|| value.clone(), Value::from);
        match self {
            Operand::Constant(value) => Ok(copy(value)),
            Operand::Variable(slot) => Ok(copy(it.variable(*slot))),
            Operand::Computed(code) => code(it),
        }
    }

    /// The value as a machine integer, or else the outcome of evaluating it.
    #[inline(always)]
    fn word(&self, it: &mut Interp) -> Word {
        let read = |value: &Value| value.small().ok_or_else(|| Ok(value.clone()));
        match self {
            Operand::Constant(value) => read(value),
            Operand::Variable(slot) => read(it.variable(*slot)),
            Operand::Computed(code) => as_word(code(it)),
        }
    }

    /// The value, if it is at hand without computing.
    #[inline(always)]
    fn peek<'a>(&'a self, it: &'a Interp) -> Option<&'a Value> {
        match self {
            Operand::Constant(value) => Some(value),
            Operand::Variable(slot) => Some(it.variable(*slot)),
            Operand::Computed(_) => None,
        }
    }

    fn into_code(self) -> Code {
        match self {
            Operand::Computed(code) => code,
            plain => Box::new(move |it| plain.eval(it)),
        }
    }
}

/// A machine integer, or any other outcome. Keeping integers out of `Value` keeps them in registers: a value
/// that was just written as two words is slow to copy as one block.
type Word = std::result::Result<i64, Result<Value>>;

#[inline(always)]
fn as_word(outcome: Result<Value>) -> Word {
    match outcome.as_ref().ok().and_then(Value::small) {
        Some(word) => {
            std::mem::forget(outcome);
            Ok(word)
        }
        None => Err(outcome),
    }
}

/// `*place = word.into()`, without a call if the old value is a machine integer too.
#[inline(always)]
fn put_word(place: &mut Value, word: i64) {
    if place.small().is_none() {
        drop(std::mem::take(place));
    }
    std::mem::forget(std::mem::replace(place, word.into()));
}

/// Evaluates two operands, and combines them by `words` if it can, and else by `general`.
#[inline(always)]
fn with_operands<T>(
    it: &mut Interp,
    (left, right): (&Operand, &Operand),
    words: impl FnOnce(i64, i64) -> Option<T>,
    general: impl FnOnce(&mut Interp, Value, Value) -> Result<T>,
) -> Result<T> {
    let (a, b) = match left.word(it) {
        Err(a) => (a?, right.eval(it)?),
        Ok(a) => match right.word(it) {
            Err(b) => (a.into(), b?),
            Ok(b) => match words(a, b) {
                Some(result) => return Ok(result),
                None => (a.into(), b.into()),
            },
        },
    };
    general(it, a, b)
}

fn computed(code: impl Fn(&mut Interp) -> Result<Value> + 'static) -> Operand {
    Operand::Computed(Box::new(code))
}

/// Compiles each of `parts`. Code is kept for good, so it gets no spare room.
fn each<P, T>(parts: &[P], mut compile: impl FnMut(&P) -> Result<T>) -> Result<Box<[T]>> {
    let mut compiled = Vec::with_capacity(parts.len());
    for part in parts {
        compiled.push(compile(part)?);
    }
    Ok(compiled.into())
}

/// The variables of the function being compiled.
#[derive(Default)]
struct Locals {
    scope: Scope,
    slots: usize,
    recipe: Recipe,
}

pub(super) struct Compiler<'a> {
    pub(super) it: &'a mut Interp,
    unit: &'a Rc<Unit>,
    /// `None` at top level.
    locals: Option<Locals>,
    /// The module whose statics and functions are in view.
    module: Option<Name>,
    depth: usize,
    calls: Option<&'a mut Calls>,
    /// That of the function being compiled, if it can be debugged.
    watch: Option<Rc<Watch>>,
    /// For a function that is compiled later, what was decided when it was read.
    repeating: Option<&'a Recipe>,
}

impl<'a> Compiler<'a> {
    /// A compiler for code that runs in the present frame: that of `eval_str`'s caller, or the top level.
    pub fn new(it: &'a mut Interp, unit: &'a Rc<Unit>) -> Self {
        let running = it.frames.last().and_then(|frame| frame.function.as_ref());
        let locals = running.map(|function| Locals {
            scope: function.scope.clone(),
            slots: it.stack.len() - it.base,
            ..Locals::default()
        });
        let module = match running {
            Some(function) => function.name.split_once('.').map(|(module, _)| module.into()),
            None => it.globals.current.clone(),
        };
        Compiler { it, unit, locals, module, depth: 0, calls: None, watch: None, repeating: None }
    }

    pub fn recording(self, calls: &'a mut Calls) -> Self {
        Compiler { calls: Some(calls), ..self }
    }

    pub fn top_level(mut self, mut statement: Stmt) -> Result<Code> {
        if self.unit.has_fallbacks() {
            self.apply_fallbacks(&mut statement);
        }
        let code = self.statement(&statement)?;
        if let Some(locals) = self.locals {
            self.it.stack.resize_with(self.it.base + locals.slots, Value::default);
        }
        Ok(code.unwrap_or_else(|| Box::new(|_| Ok(Value::ZERO))))
    }

    fn warn(&mut self, pos: Pos, message: String) {
        if self.repeating.is_none() {
            self.it.report(&Diagnostic::warning(message, Some(self.unit.locate(pos))));
        }
    }

    /// Compiles one level further down. Every so many levels, the code gets a check of the stack.
    fn nested<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>, guard: impl FnOnce(T) -> T) -> Result<T> {
        self.depth += 1;
        let deep = self.depth.is_multiple_of(16);
        let result = if deep { with_stack(|| compile(self)).map(guard) } else { compile(self) };
        self.depth -= 1;
        result
    }
}

/// Code that makes room on the stack before it runs, and before it is freed.
fn stack_checked(code: Code) -> Code {
    struct Deep(Option<Code>);
    impl Drop for Deep {
        fn drop(&mut self) {
            with_stack(|| self.0 = None);
        }
    }
    let deep = Deep(Some(code));
    Box::new(move |it| {
        let Deep(code) = &deep;
        code.as_ref().map_or(Ok(Value::ZERO), |code| with_stack(|| code(it)))
    })
}
