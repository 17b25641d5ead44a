//! Run-time errors, and the other ways in which evaluation is left early.

use super::debug::FailedCalls;
use super::travel::{Packer, Portable, Unpacker, damaged};
use crate::algebra::MathError;
use crate::algebra::control::{self, Stop};
use crate::syntax::ast::{Name, Pos};
use crate::syntax::{Diagnostic, Location, Unit};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// An ordinary error, which its message describes.
    Failure,
    /// Ctrl-C.
    Interrupted,
    /// On its way to the `timer` whose time ran out.
    TimedOut,
    /// `end` or `quit`: the file being read ends here. Not a failure.
    End,
    /// The reader of the output has gone away. Nothing is reported.
    ClosedPipe,
}

/// Boxed, so that a result is no larger than a value.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    /// Whether the message already says where it comes from.
    attributed: bool,
    /// The place in the code that is being left, until the caller takes over.
    pending: Option<Pos>,
    /// The places left so far, innermost first, each with its function.
    trace: Vec<(Location, Option<Name>)>,
    /// How many places were left out of the middle of `trace`.
    omitted: usize,
    /// The calls left so far, if a debugger could open them.
    failed: FailedCalls,
}

/// The places kept from each end of a long chain of calls.
const TRACE_ENDS: usize = 5;

impl Error {
    #[cold]
    pub fn new(message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Failure, message)
    }

    #[cold]
    pub fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            kind,
            message: message.into(),
            hint: None,
            attributed: false,
            pending: None,
            trace: Vec::new(),
            omitted: 0,
            failed: FailedCalls::default(),
        }))
    }

    /// An error that a script raises itself, whose message gets no function's name.
    pub fn raised(message: &str) -> Error {
        let mut error = Error::new(message);
        error.0.attributed = true;
        error
    }

    pub fn division_by_zero() -> Error {
        Error::new("division by zero")
    }

    /// Adds a suggestion of what to write instead.
    pub fn hint(mut self, hint: impl Into<String>) -> Error {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Puts the name of a built-in before a message that arose in it.
    pub(super) fn inside(mut self, builtin: &str) -> Error {
        let details = &mut self.0;
        let named = std::mem::replace(&mut details.attributed, true)
            || details.message.strip_prefix(builtin).is_some_and(|rest| rest.starts_with(':'));
        if details.kind == ErrorKind::Failure && details.pending.is_none() && details.trace.is_empty() && !named {
            details.message = format!("{builtin}: {}", details.message);
        }
        self
    }

    /// Says in which part of a larger task a failure arose.
    pub fn within(mut self, part: &str) -> Error {
        if self.0.kind == ErrorKind::Failure {
            self.0.message = format!("{part}: {}", self.0.message);
        }
        self
    }

    /// Records the place, unless one further in is known.
    #[cold]
    pub(super) fn at(mut self, pos: Pos) -> Error {
        self.0.pending.get_or_insert(pos);
        self
    }

    /// The place in the code that is being left, if it is known.
    pub(super) fn place(&self) -> Option<Pos> {
        self.0.pending
    }

    pub(super) fn failed_calls(&mut self) -> &mut FailedCalls {
        &mut self.0.failed
    }

    /// Records that the error leaves `function`, or the top level, of `unit`.
    #[cold]
    pub(super) fn leaving(mut self, unit: &Unit, function: Option<&Name>) -> Error {
        if let Some(pos) = self.0.pending.take() {
            if self.0.trace.len() == 2 * TRACE_ENDS {
                self.0.trace.remove(TRACE_ENDS);
                self.0.omitted += 1;
            }
            self.0.trace.push((unit.locate(pos), function.cloned()));
        }
        self
    }

    /// The report for the user.
    pub fn diagnostic(&self) -> Diagnostic {
        let Details { message, hint, trace, omitted, .. } = &*self.0;
        let mut report = Diagnostic::error(message, trace.first().map(|(place, _)| place.clone()));
        for (depth, pair) in trace.windows(2).enumerate() {
            let ((inner, function), (caller, _)) = (&pair[0], &pair[1]);
            let name = function.as_ref().map_or_else(|| inner.file().to_string(), |name| format!("{name}()"));
            report.notes.push(match depth + 1 {
                TRACE_ENDS if *omitted > 0 => format!("... {} more calls ...", omitted + 1),
                _ => format!("in {name}, reached from {caller}"),
            });
        }
        report.with_hint(hint.clone())
    }
}

const KINDS: [ErrorKind; 5] =
    [ErrorKind::Failure, ErrorKind::Interrupted, ErrorKind::TimedOut, ErrorKind::End, ErrorKind::ClosedPipe];

impl Portable for Error {
    fn pack(&self, packer: &mut Packer) {
        let Details { kind, message, hint, trace, omitted, .. } = &*self.0;
        packer.number(kind.clone() as u64).put(message).put(hint).put(trace).put(omitted);
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Error> {
        let kind = KINDS.get(unpacker.get::<usize>()?).ok_or_else(|| damaged("expected a kind of error"))?.clone();
        let (message, hint, trace, omitted): (_, _, _, u32) = unpacker.get()?;
        let plain = *Error::raised("").0;
        Ok(Error(Box::new(Details { kind, message, hint, trace, omitted: omitted as usize, ..plain })))
    }
}

impl From<MathError> for Error {
    fn from(error: MathError) -> Error {
        Error::new(error.to_string())
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        let kind = match stop {
            Stop::Interrupted => ErrorKind::Interrupted,
            Stop::TimedOut => ErrorKind::TimedOut,
            Stop::Limit(_) | Stop::Fault(_) => ErrorKind::Failure,
        };
        Error::of_kind(kind, stop.to_string())
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Error {
        let closed = error.kind() == std::io::ErrorKind::BrokenPipe;
        Error::of_kind(if closed { ErrorKind::ClosedPipe } else { ErrorKind::Failure }, error.to_string())
    }
}

/// Runs `work`, turning a [`Stop`] into an error.
#[inline]
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    control::catch(work).unwrap_or_else(|stop| Err(stop.into()))
}
