//! One run of the interpreter: the start-up file, the scripts, and then the prompt or the pipe.

use std::io::{IsTerminal, stderr, stdin};
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::debugger::Debugger;
use super::options::{Plan, Script};
use super::progress::Progress;
use super::repl::Console;
use super::{contrib, piped, streams};
use crate::algebra::control;
use crate::runtime::{Error, ErrorKind, Interp, Mode, Result, guarded};
use crate::syntax::Completeness;

/// The status that shells give to a program ended by Ctrl-C.
pub(super) const INTERRUPTED: u8 = 130;

pub(super) fn run(plan: &Plan) -> ExitCode {
    let plain = plan.plain || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let progress = Progress::start(plain);
    let mut it =
        Interp::new(crate::builtins::catalogue(), progress.around(streams::output()), progress.around(stderr()));
    it.settings.colour = colour_allowed(plain) && stderr().is_terminal();
    let reads_input = plan.scripts.is_empty() || plan.then_prompt;
    // Someone who sees each result can decide what to do after Ctrl-C. A file would go on with stale values.
    let converses = reads_input && !streams::input_is_file();
    catch_interrupts(converses);
    streams::as_file(stdin()).into_iter().for_each(control::set_standard_input);
    let interactive = reads_input && stdin().is_terminal();
    let console = interactive.then(|| Rc::new(Console::open(&progress, plain)));
    if let Some(console) = &console {
        it.attach_debugger(Rc::new(Debugger::new(console.clone())));
    }
    if plan.profile {
        it.start_profile();
    }
    let (outcome, _) = progress.timed(|| guarded(|| run_scripts(&mut it, plan)));
    let mut stopped = outcome.err().map(|mut error| {
        it.remember_failure(&mut error);
        if *error.kind() != ErrorKind::ClosedPipe {
            it.report(&error.diagnostic());
        }
        error.kind().clone()
    });
    if let Some(console) = console {
        console.converse(&mut it, plan.quiet);
    } else if reads_input {
        piped::run(&mut it, &progress, plan.quiet, converses);
        if !converses && control::is_interrupted() {
            stopped = Some(ErrorKind::Interrupted);
        }
    }
    control::clear_interrupt();
    it.finish();
    crate::builtins::show_changed_pictures(&mut it);
    #[cfg(unix)]
    crate::builtins::openxm::shut_down(&mut it);
    if let Some(report) = it.profile_report() {
        progress.finish_line();
        it.write_error(&report);
    }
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
fn colour_allowed(plain: bool) -> bool {
    let allowed = !plain && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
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

pub(super) fn startup_file() -> Option<PathBuf> {
    let named = std::env::var_os("ASIR_CONFIG").map(PathBuf::from).filter(|path| path.is_file());
    named.or_else(|| Some(std::env::home_dir()?.join(".asirrc")).filter(|path| path.is_file()))
}

fn run_scripts(it: &mut Interp, plan: &Plan) -> Result<()> {
    if plan.contrib {
        contrib::USUAL_LIBRARIES.iter().try_for_each(|name| it.load(name, true))?;
    }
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
