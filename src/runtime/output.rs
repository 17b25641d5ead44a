//! Where an interpreter's results and reports go.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use super::print::Printer;
use super::{Interp, Result, Value};
use crate::algebra::control;
use crate::syntax::{Diagnostic, Severity};

/// A writer whose bytes can be read back.
#[derive(Clone, Default)]
pub struct Capture(Rc<RefCell<Vec<u8>>>);

impl Capture {
    /// Takes what was written so far.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&self.0.take()).into_owned()
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The standard output and the standard error of an interpreter.
pub struct Output {
    pub out: Box<dyn Write>,
    pub err: Box<dyn Write>,
    /// The file that `output(name)` put in place of `out`.
    pub redirect: Option<Box<dyn Write>>,
}

impl Interp {
    /// The printed form of a value under the present switches.
    pub fn render(&self, value: &Value) -> Vec<u8> {
        Printer::whole(&self.settings.style, value)
    }

    /// Writes to the current output at once, so that a long computation shows what it has printed.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let sink = self.output.redirect.as_mut().unwrap_or(&mut self.output.out);
        Ok(control::write_stoppably(sink, bytes)?)
    }

    /// Writes to the standard error. A failure there has nowhere to be reported.
    pub fn write_error(&mut self, text: &str) {
        let _ = self.output.err.write_all(text.as_bytes());
    }

    /// Shows a report. An error also makes [`Interp::has_failed`] true.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        self.write_error(&diagnostic.render(self.settings.colour));
    }

    /// Runs `work`, and returns what it printed instead of printing it.
    pub fn capturing<T>(&mut self, work: impl FnOnce(&mut Interp) -> Result<T>) -> (Result<T>, String) {
        let capture = Capture::default();
        let outer = self.output.redirect.replace(Box::new(capture.clone()));
        let result = super::guarded(|| work(self));
        self.output.redirect = outer;
        (result, capture.take())
    }
}
