//! Statements from a pipe or a redirected file. Each runs as soon as it is whole, so a program can converse.

use std::io::{BufRead, stdin};

use super::progress::Progress;
use super::repl::Command;
use super::session::prompt;
use crate::algebra::control;
use crate::runtime::{Interp, Result};
use crate::syntax::{self, Completeness};

pub(super) fn run(it: &mut Interp, progress: &Progress, quiet: bool) {
    // The only errors that come this far are `end` and a closed pipe.
    let _ = converse(it, progress, quiet);
}

fn converse(it: &mut Interp, progress: &Progress, quiet: bool) -> Result<()> {
    let show_prompt = |it: &mut Interp| -> Result<()> {
        if !quiet {
            it.output.out.write_all(prompt(it).as_bytes())?;
            it.output.out.flush()?;
        }
        Ok(())
    };
    loop {
        show_prompt(it)?;
        let Some(text) = read_statements(it) else { return Ok(()) };
        control::clear_interrupt();
        match Command::parse(&text).filter(|_| text.trim_start().starts_with('?')) {
            Some(command) => command.run(it)?,
            None => progress.timed(|| it.run_typed("stdin", &text, show_prompt)).0?,
        }
    }
}

/// Lines up to the end of a statement, or of the input. Scripts may read the same input, so it is not kept locked.
fn read_statements(it: &Interp) -> Option<String> {
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        if stdin().lock().read_until(b'\n', &mut bytes).unwrap_or(0) == 0 {
            return (start > 0).then(|| syntax::decode(&bytes));
        }
        // Only these lines can end a statement; asking after every line would be slow in a long one.
        if bytes[start..].iter().any(|byte| b";$}?".contains(byte)) {
            let text = syntax::decode(&bytes);
            if text.trim_start().starts_with('?') || it.completeness(&text) == Completeness::Complete {
                return Some(text);
            }
        }
    }
}
