//! The expressions of `print`, `trace` and conditions, which read and set the variables of a call.

use std::rc::Rc;

use super::{Call, NOWHERE};
use crate::algebra::control;
use crate::runtime::call::Frame;
use crate::runtime::compile::{Code, Compiler};
use crate::runtime::load::STATEMENT_STACK;
use crate::runtime::{Error, Interp, Result, UserFunction, Value, guarded};
use crate::syntax::ast::StmtKind;
use crate::syntax::{Preprocessor, Reader, Severity, Unit, with_stack};

/// An expression, compiled for the calls of one function or for the top level.
pub struct Probe {
    pub text: String,
    unit: Rc<Unit>,
    code: Code,
}

impl Interp {
    /// Compiles `text` among the variables of `function`, and then those of the top level.
    pub fn probe(&mut self, text: &str, function: Option<&UserFunction>) -> Result<Probe> {
        let unit = Preprocessor::bare().run("(debug)", format!("{text};"), &[]).unit;
        let compile = || {
            let mut reads: Vec<_> = Reader::new(unit.clone()).collect();
            let mut diagnostics = reads.iter().flat_map(|read| &read.diagnostics);
            if let Some(fault) = diagnostics.find(|diagnostic| diagnostic.severity == Severity::Error) {
                return Err(Error::new(&fault.message));
            }
            match reads.pop().and_then(|read| read.statement).map(|statement| statement.kind) {
                Some(StmtKind::Expr(expr)) if reads.is_empty() => Compiler::probe(self, &unit, function, expr),
                _ => Err(Error::new(format!("`{text}` is not one expression"))),
            }
        };
        let code = guarded(|| control::grow_stack(STATEMENT_STACK, 8 * STATEMENT_STACK, compile))?;
        Ok(Probe { text: text.into(), unit, code })
    }

    /// The value of a probe in a call of the function that it was compiled for.
    pub(super) fn evaluate(&mut self, probe: &Probe, call: Option<&Call>) -> Result<Value> {
        let (height, depth, base) = (self.stack.len(), self.frames.len(), self.base);
        let options = call.map(|call| call.options.clone()).unwrap_or_default();
        self.frames.push(Frame::inside(call.map(|call| call.function.clone()), options, NOWHERE));
        self.base = call.map_or(base, |call| call.base);
        let result = guarded(|| with_stack(|| (probe.code)(self)));
        self.stack.truncate(height);
        self.frames.truncate(depth);
        self.base = base;
        result.map_err(|error| error.leaving(&probe.unit, None))
    }

    /// Prints `text = value`, to the screen even if `output` has named a file.
    pub fn display(&mut self, probe: &Probe, call: Option<&Call>) -> Result<()> {
        let value = self.evaluate(probe, call)?;
        guarded(|| {
            let line = [probe.text.as_bytes(), b" = ", &self.render(&value), b"\n"].concat();
            Ok(control::write_stoppably(&mut self.output.err, &line)?)
        })
    }
}
