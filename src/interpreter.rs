//! The interpreter as a Rust program sees it.

use crate::algebra::memory;
use crate::builtins;
use crate::runtime::{Capture, Interp, Mode, guarded};

/// An Asir interpreter with its own variables, functions and variable order.
///
/// ```
/// let mut asir = asir::Interpreter::new();
/// asir.eval("def square(X) { return X^2; }")?;
/// assert_eq!(asir.eval("square(x+1); residues(1, x^2-1);")?, "x^2+2*x+1\n[[x-1,1/2],[x+1,-1/2]]\n");
///
/// // An error loses nothing.
/// let error = asir.eval("print(1)$ 1/0;").unwrap_err();
/// assert_eq!(error.output(), "1\n");
/// assert!(error.to_string().starts_with("error: division by zero"));
/// assert_eq!(asir.eval("square(3);")?, "9\n");
/// # Ok::<(), asir::EvalError>(())
/// ```
pub struct Interpreter {
    interp: Interp,
    out: Capture,
    err: Capture,
}

/// The syntax errors, or the run-time error, of one [`Interpreter::eval`]. It displays as their report.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct EvalError {
    report: String,
    output: String,
}

impl EvalError {
    /// What the source printed all the same.
    pub fn output(&self) -> &str {
        &self.output
    }
}

impl Interpreter {
    /// A new interpreter. Its load path comes from the environment; it reads no start-up file.
    pub fn new() -> Interpreter {
        let (out, err) = (Capture::default(), Capture::default());
        Interpreter {
            interp: Interp::new(builtins::catalogue(), Box::new(out.clone()), Box::new(err.clone())),
            out,
            err,
        }
    }

    /// Runs `source` as `asir -f` runs a file, and returns what it prints.
    ///
    /// # Errors
    /// A run-time error ends the source there. After a syntax error, the remaining statements still run.
    pub fn eval(&mut self, source: &str) -> Result<String, EvalError> {
        let (known, interp) = (self.interp.error_count(), &mut self.interp);
        let outcome = guarded(|| {
            let unit = interp.preprocess("source", source.into());
            interp.run_unit(&unit, Mode::Script)
        });
        if let Err(error) = outcome {
            interp.report(&error.diagnostic());
        }
        builtins::show_changed_pictures(interp);
        let (output, report) = (self.out.take(), self.err.take());
        if interp.error_count() == known {
            Ok(output)
        } else {
            Err(EvalError { report: report.trim_end().into(), output })
        }
    }
}

/// What the allocator of the `asir` program tells the memory limit. No part of the stable interface.
#[doc(hidden)]
impl Interpreter {
    pub const COUNT_MEMORY: fn(isize) = memory::count;
    pub const RELEASE_MEMORY_WITH: fn(fn()) = memory::release_with;
    pub const GIVE_UP_FOR_MEMORY: fn() -> ! = memory::give_up;
}

impl Default for Interpreter {
    fn default() -> Interpreter {
        Interpreter::new()
    }
}

impl std::fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Interpreter").finish_non_exhaustive()
    }
}
