//! One run of the interpreter: the start-up file, the scripts, and then the prompt or the pipe.

use std::io::{IsTerminal, stderr, stdin};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::options::{Plan, Script};
use super::progress::Progress;
use super::{piped, repl, streams};
use crate::algebra::control;
use crate::runtime::{Error, ErrorKind, Interp, Mode, Result, guarded};
use crate::syntax::Completeness;

/// The status that shells give to a program ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

pub(super) fn run(plan: &Plan) -> ExitCode {
    let progress = Progress::start();
    let mut it =
        Interp::new(crate::builtins::catalogue(), progress.around(streams::output()), progress.around(stderr()));
    it.settings.colour = colour_allowed() && stderr().is_terminal();
    let reads_input = plan.scripts.is_empty() || plan.then_prompt;
    // Someone who sees each result can decide what to do after Ctrl-C. A file would go on with stale values.
    let converses = reads_input && !streams::input_is_file();
    catch_interrupts(converses);
    streams::as_file(stdin()).into_iter().for_each(control::set_standard_input);
    let (outcome, _) = progress.timed(|| guarded(|| run_scripts(&mut it, plan)));
    let mut stopped = outcome.err().map(|error| {
        if *error.kind() != ErrorKind::ClosedPipe {
            it.report(&error.diagnostic());
        }
        error.kind().clone()
    });
    let interactive = reads_input && stdin().is_terminal();
    if interactive {
        repl::run(&mut it, &progress, plan.quiet);
    } else if reads_input {
        piped::run(&mut it, &progress, plan.quiet, converses);
        if !converses && control::is_interrupted() {
            stopped = Some(ErrorKind::Interrupted);
        }
    }
    control::clear_interrupt();
    it.finish();
    let status = match stopped {
        _ if interactive => 0,
        Some(ErrorKind::Interrupted) => INTERRUPTED,
        _ => it.has_failed().into(),
    };
    // The system frees everything at once, and faster.
    std::mem::forget(it);
    status.into()
}

/// Whether the user has no objection to colour on a terminal.
fn colour_allowed() -> bool {
    let allowed = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
    colored::control::set_override(allowed);
    allowed
}

/// Makes Ctrl-C stop the computation. Without a prompt to return to, a second one ends the program wherever it waits.
fn catch_interrupts(has_prompt: bool) {
    let pressed = AtomicBool::new(false);
    // This sets no handler if the signal is ignored, as it is for a job that a shell script starts with `&`.
    let _ = ctrlc::try_set_handler(move || {
        if pressed.swap(true, Relaxed) && !has_prompt {
            std::process::exit(INTERRUPTED.into());
        }
        control::interrupt();
    });
}

fn startup_file() -> Option<PathBuf> {
    let named = std::env::var_os("ASIR_CONFIG").map(PathBuf::from).filter(|path| path.is_file());
    named.or_else(|| Some(std::env::home_dir()?.join(".asirrc")).filter(|path| path.is_file()))
}

fn run_scripts(it: &mut Interp, plan: &Plan) -> Result<()> {
    if let Some(path) = (!plan.skip_startup_file).then(startup_file).flatten() {
        it.run_file(&path)?;
    }
    plan.scripts.iter().try_for_each(|script| match script {
        Script::File(path) => it.run_file(path),
        Script::Statements(text) => {
            let closed = format!("{text};");
            let needs_end = it.completeness(text) == Completeness::Partial;
            let text =
                if needs_end && it.completeness(&closed) != Completeness::Partial { closed } else { text.clone() };
            let unit = it.preprocess("-e", text);
            it.run_unit(&unit, Mode::Script)
        }
    })
}

/// Runs typed or piped text as [`Interp::run_typed`] does, and also reports a stop that comes while it is being read.
pub(super) fn surviving(it: &mut Interp, run: impl FnOnce(&mut Interp) -> Result<()>) -> Result<()> {
    control::catch(|| run(it)).unwrap_or_else(|stop| {
        it.report(&Error::from(stop).diagnostic());
        Ok(())
    })
}

/// `[n] `, or what `ctrl("prompt",S)` put in its place.
pub(super) fn prompt(it: &Interp) -> String {
    it.settings.prompt.clone().unwrap_or_else(|| format!("[{}] ", it.history.len()))
}
