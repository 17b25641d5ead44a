//! What the debugger needs of the interpreter: stopping at statements, and the calls that are running or have failed.
//! Its commands are in `cli::debugger`.
//!
//! A [`Front`] is attached before anything is compiled, and only if there is a terminal to ask. Without one, the code of
//! a function has no trace of the debugger. With one, the code tests its function's [`Watch`] before each statement, and
//! comes here only if that function has a breakpoint or the user is stepping.

mod calls;
mod probe;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

pub use calls::Call;
pub(super) use calls::{FailedCalls, NOWHERE};
pub use probe::Probe;

use super::{Definition, Error, ErrorKind, Interp, Result, UserFunction, guarded};
use crate::syntax::ast::Pos;

/// What a function that can be debugged shares with the code of its statements.
pub(super) struct Watch {
    /// Whether its statements report to the debugger.
    pub is_armed: Cell<bool>,
    /// The place of `def`.
    pub start: Pos,
    /// The places of its statements, in any order.
    pub statements: RefCell<Vec<Pos>>,
}

/// Why the program stands still.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// It called `debug`.
    Request,
    /// It has reached a breakpoint, or made a step.
    Statement,
    /// The calls ended in an error before `debug` was called, and cannot go on.
    Failure,
}

/// How far the program runs before it stops of itself.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Pace {
    #[default]
    Free,
    /// To the next statement of a call whose [`Call::depth`] is at most this.
    Within(usize),
}

/// The side of the debugger that talks to the user.
pub trait Front {
    /// Takes commands until one lets the program go on. The innermost call comes first.
    fn converse(&self, it: &mut Interp, cause: Cause, calls: &[Call]) -> Result<Pace>;
}

pub struct Breakpoint {
    pub function: Rc<UserFunction>,
    /// One of the function's [`UserFunction::statements`].
    pub pos: Pos,
    pub condition: Option<Probe>,
    /// What to print instead of stopping.
    pub traced: Option<Probe>,
    /// The command that set it.
    pub description: String,
}

#[derive(Default)]
pub(super) struct Debugger {
    front: Option<Rc<dyn Front>>,
    /// Whether the running code was started by the debugger itself, which then does not stop it.
    is_busy: bool,
    pace: Pace,
    breakpoints: BTreeMap<usize, Rc<Breakpoint>>,
    /// The calls that the latest error at the prompt has ended.
    failed: FailedCalls,
}

impl Debugger {
    pub fn is_attached(&self) -> bool {
        self.front.is_some()
    }

    /// The watch for a function that is about to be compiled, if it could ever be debugged.
    pub fn watch(&self, start: Pos) -> Option<Rc<Watch>> {
        let is_armed = Cell::new(self.pace != Pace::Free);
        self.front.as_ref().map(|_| Rc::new(Watch { is_armed, start, statements: RefCell::default() }))
    }
}

impl UserFunction {
    /// The places at which it can stop, ascending.
    pub fn statements(&self) -> Vec<Pos> {
        let mut places = self.watch.as_ref().map_or_else(Vec::new, |watch| watch.statements.borrow().clone());
        places.sort_unstable();
        places
    }

    /// The place of its `def`, if it can be debugged.
    pub fn start(&self) -> Option<Pos> {
        self.watch.as_ref().map(|watch| watch.start)
    }

    fn arm(&self, is_armed: bool) {
        self.watch.iter().for_each(|watch| watch.is_armed.set(is_armed));
    }
}

impl Interp {
    /// Makes the functions that are defined from now on open to the debugger.
    pub fn attach_debugger(&mut self, front: Rc<dyn Front>) {
        self.debugger.front = Some(front);
    }

    /// The functions that can be debugged, oldest first.
    pub fn debuggable_functions(&self) -> impl DoubleEndedIterator<Item = Rc<UserFunction>> {
        self.functions.defined().iter().filter_map(|function| match function.definition() {
            Definition::User(user) if user.watch.is_some() => Some(user),
            _ => None,
        })
    }

    /// `debug`. Typed at the prompt after an error, it opens the calls that failed.
    pub fn debug(&mut self) -> Result<()> {
        if self.debugger.front.is_none() {
            return Err(Error::new("the debugger opens only at the prompt of a terminal")
                .hint("to stop here, run the script at a terminal with asir -i FILE, or load it at the prompt"));
        }
        if self.debugger.is_busy {
            return Ok(());
        }
        if self.frames.is_empty() && !self.debugger.failed.is_empty() {
            return self.with_failed_calls(|it, calls| it.halt(Cause::Failure, calls));
        }
        self.halt(Cause::Request, &self.running_calls(self.calling))
    }

    /// Ends the stepping, as the return to the prompt does.
    pub fn run_freely(&mut self) {
        if self.debugger.pace != Pace::Free {
            self.set_pace(Pace::Free);
        }
    }

    /// The breakpoints with their numbers, ascending.
    pub fn breakpoints(&self) -> impl Iterator<Item = (usize, &Breakpoint)> {
        self.debugger.breakpoints.iter().map(|(&number, point)| (number, &**point))
    }

    /// Gives the breakpoint the lowest number that is free.
    pub fn add_breakpoint(&mut self, point: Breakpoint) -> usize {
        let points = &mut self.debugger.breakpoints;
        let number = (0..points.len()).find(|number| !points.contains_key(number)).unwrap_or(points.len());
        points.insert(number, Rc::new(point));
        number
    }

    /// Tells whether there was such a breakpoint.
    pub fn delete_breakpoint(&mut self, number: usize) -> bool {
        self.debugger.breakpoints.remove(&number).is_some()
    }

    /// Called before the statement at `pos` of the innermost function, if that is armed.
    #[cold]
    pub(super) fn reach_statement(&mut self, pos: Pos) -> Result<()> {
        let Some(call) = self.innermost_call(pos).filter(|_| !self.debugger.is_busy) else { return Ok(()) };
        let is_here = |point: &&Rc<Breakpoint>| point.pos == pos && Rc::ptr_eq(&point.function, &call.function);
        let points: Vec<_> = self.debugger.breakpoints.values().filter(is_here).cloned().collect();
        let mut stops = matches!(self.debugger.pace, Pace::Within(depth) if call.depth <= depth);
        for point in points {
            stops |= match self.busy(|it| it.visit(&point, &call)) {
                Err(error) if *error.kind() == ErrorKind::Failure => {
                    self.report(&error.diagnostic());
                    true
                }
                outcome => outcome.map_err(|error| error.at(pos))?,
            };
        }
        if !stops {
            return Ok(());
        }
        self.halt(Cause::Statement, &self.running_calls(pos)).map_err(|error| error.at(pos))
    }

    /// Does what a breakpoint asks for, and tells whether that is to stop.
    fn visit(&mut self, point: &Breakpoint, call: &Call) -> Result<bool> {
        if let Some(condition) = &point.condition
            && self.evaluate(condition, Some(call))?.is_zero()
        {
            return Ok(false);
        }
        point.traced.as_ref().map_or(Ok(true), |traced| self.display(traced, Some(call)).map(|()| false))
    }

    fn halt(&mut self, cause: Cause, calls: &[Call]) -> Result<()> {
        let Some(front) = self.debugger.front.clone() else { return Ok(()) };
        // A function that was defined again has lost its breakpoints.
        let current: Vec<_> = self.debuggable_functions().collect();
        self.debugger.breakpoints.retain(|_, point| current.iter().any(|own| Rc::ptr_eq(own, &point.function)));
        let pace = self.busy(|it| front.converse(it, cause, calls));
        self.set_pace(*pace.as_ref().unwrap_or(&Pace::Free));
        pace.map(drop)
    }

    fn busy<T>(&mut self, work: impl FnOnce(&mut Interp) -> Result<T>) -> Result<T> {
        let calling = self.calling;
        self.debugger.is_busy = true;
        let result = guarded(|| work(self));
        (self.debugger.is_busy, self.calling) = (false, calling);
        result
    }

    /// Arms all functions for a step, and otherwise those that have a breakpoint.
    fn set_pace(&mut self, pace: Pace) {
        self.debugger.pace = pace;
        let running = self.frames.iter().filter_map(|frame| frame.function.clone());
        self.debuggable_functions().chain(running).for_each(|function| function.arm(pace != Pace::Free));
        self.debugger.breakpoints.values().for_each(|point| point.function.arm(true));
    }
}
