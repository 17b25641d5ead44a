//! Statements from a pipe or a redirected file. Each runs as soon as it is whole, so a program can converse.

use super::progress::Progress;
use super::repl::Command;
use super::session::{prompt, surviving};
use crate::algebra::control;
use crate::runtime::{Error, ErrorKind, Interp, Result};
use crate::syntax::{self, Completeness};

/// After Ctrl-C, the next statements run if someone `converses`. Otherwise the interrupt stays in force, and ends this.
pub(super) fn run(it: &mut Interp, progress: &Progress, quiet: bool, converses: bool) {
    // The only errors that come this far are `end`, a closed pipe and that interrupt.
    let _ = run_all(it, progress, quiet, converses);
}

fn run_all(it: &mut Interp, progress: &Progress, quiet: bool, converses: bool) -> Result<()> {
    let next_statement = |it: &mut Interp| -> Result<()> {
        if !converses && control::is_interrupted() {
            return Err(Error::of_kind(ErrorKind::Interrupted, "interrupted"));
        }
        if !quiet {
            control::unstoppable(|| it.output.out.write_all(prompt(it).as_bytes()))?;
            it.output.out.flush()?;
        }
        Ok(())
    };
    loop {
        next_statement(it)?;
        let Some(text) = read_statements(it, converses) else { return Ok(()) };
        let run = |it: &mut Interp| match command(&text) {
            Some(command) => command.run(it),
            None => it.run_typed("stdin", &text, next_statement),
        };
        progress.timed(|| surviving(it, run)).0?;
    }
}

/// `quit` without a terminator is none here, since a statement may go on after it.
fn command(text: &str) -> Option<Command<'_>> {
    if text.trim_start().starts_with('?') { Command::parse(text) } else { Command::answer(text) }
}

/// Lines up to the end of a statement, or of the input. Scripts may read the same input, so it is not kept locked.
fn read_statements(it: &Interp, converses: bool) -> Option<String> {
    let mut bytes = Vec::new();
    loop {
        let start = bytes.len();
        let length = control::with_standard_input(|input| input.read_until(b'\n', &mut bytes)).unwrap_or(0);
        if converses {
            control::clear_interrupt();
        } else if control::is_interrupted() {
            return None;
        }
        if length == 0 {
            return (start > 0).then(|| syntax::decode(&bytes));
        }
        // Only these lines can end a statement; asking after every line would be slow in a long one.
        if bytes[start..].iter().any(|byte| b";$}?".contains(byte)) || bytes[start..].trim_ascii() == b"y" {
            let text = syntax::decode(&bytes);
            // Text that cannot be examined is passed on, and running it reports why.
            let is_whole = || control::catch(|| it.completeness(&text) == Completeness::Complete).unwrap_or(true);
            if command(&text).is_some() || is_whole() {
                return Some(text);
            }
        }
    }
}
