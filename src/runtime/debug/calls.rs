//! The chain of calls as the debugger shows it: those that are running, and those that an error has ended.

use std::rc::Rc;

use crate::algebra::memory;
use crate::runtime::call::Frame;
use crate::runtime::{Error, ErrorKind, Interp, Options, UserFunction, Value};
use crate::syntax::Location;
use crate::syntax::ast::Pos;

/// Stands for a place that is not known. The function's `def` is shown for it.
pub(in crate::runtime) const NOWHERE: Pos = Pos::MAX;

/// A call whose variables are on the stack.
pub struct Call {
    pub function: Rc<UserFunction>,
    /// Greater than that of its caller, and at least 1.
    pub depth: usize,
    /// Where it stands.
    pos: Pos,
    pub(super) base: usize,
    pub(super) options: Options,
}

impl Call {
    /// The call of a frame, if it is of a function that can be debugged.
    fn of(frame: &Frame, depth: usize, pos: Pos) -> Option<Call> {
        let function = frame.function.as_ref().filter(|_| frame.is_call())?;
        let pos = function.start().map(|start| if pos == NOWHERE { start } else { pos })?;
        Some(Call { function: function.clone(), depth, pos, base: frame.base, options: frame.options.clone() })
    }

    pub fn location(&self) -> Location {
        self.function.unit.locate(self.pos)
    }
}

/// The calls that an error has left, innermost first, each with its variables.
#[derive(Default)]
pub(in crate::runtime) struct FailedCalls(Vec<(Call, Vec<Value>)>);

impl FailedCalls {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl std::fmt::Debug for FailedCalls {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_list().entries(self.0.iter().map(|(call, _)| &call.function.name)).finish()
    }
}

impl Interp {
    /// The call of the innermost frame, which stands at `pos`.
    pub(super) fn innermost_call(&self, pos: Pos) -> Option<Call> {
        Call::of(self.frames.last()?, self.frames.len(), pos)
    }

    /// Innermost first. That frame stands at `pos`, and each other one where it started the next.
    pub(super) fn running_calls(&self, mut pos: Pos) -> Vec<Call> {
        let frames = self.frames.iter().enumerate().rev();
        frames
            .filter_map(|(index, frame)| Call::of(frame, index + 1, std::mem::replace(&mut pos, frame.called_at)))
            .collect()
    }

    /// Records that `error` leaves the call in `frames[index]`, and takes its variables along for the debugger.
    #[cold]
    pub(in crate::runtime) fn leave_failed(
        &mut self,
        mut error: Error,
        function: &UserFunction,
        index: usize,
    ) -> Error {
        if matches!(error.kind(), ErrorKind::Failure | ErrorKind::Interrupted)
            && let Some(call) = Call::of(&self.frames[index], index + 1, error.place().unwrap_or(NOWHERE))
        {
            let variables = self.stack.drain(call.base..).take(function.slots).collect();
            error.failed_calls().0.push((call, variables));
        }
        error.leaving(&function.unit, Some(&function.name))
    }

    /// Keeps the calls of an error that has reached the prompt for `debug`, unless memory is needed more.
    pub fn remember_failure(&mut self, error: &mut Error) {
        let failed = std::mem::take(error.failed_calls());
        let has_room = || memory::in_use().is_none_or(|used| used < memory::limit() / 2);
        self.debugger.failed = if !failed.is_empty() && has_room() { failed } else { FailedCalls::default() };
    }

    /// Puts the variables of the failed calls back on the stack for `work`, and then forgets them.
    pub(super) fn with_failed_calls<T>(&mut self, work: impl FnOnce(&mut Interp, &[Call]) -> T) -> T {
        let (height, mut calls) = (self.stack.len(), Vec::new());
        for (call, variables) in std::mem::take(&mut self.debugger.failed).0 {
            calls.push(Call { base: self.stack.len(), ..call });
            self.stack.extend(variables);
        }
        let result = work(self, &calls);
        self.stack.truncate(height);
        result
    }
}
