//! The command line.

mod check;
mod compare;
mod contrib;
mod debugger;
mod options;
mod piped;
mod progress;
mod reference;
mod repl;
#[cfg(unix)]
mod server;
mod session;
mod streams;

use std::io::Write;
use std::process::ExitCode;

use options::Action;

use crate::algebra::{control, memory};
use crate::builtins::parallel::{self, Role};

/// The status for a command line that cannot be understood.
const USAGE_ERROR: u8 = 2;

/// A larger stack, as under `ulimit -s unlimited`, would grow without counting as memory.
const MAIN_STACK: usize = 8 << 20;

/// Runs the program with its command-line arguments.
pub fn main() -> ExitCode {
    memory::watch();
    control::enlist_this_thread();
    let is_unbounded = stacker::remaining_stack().is_some_and(|bytes| bytes > 2 * MAIN_STACK);
    control::catch(|| if is_unbounded { stacker::grow(MAIN_STACK, act) } else { act() }).unwrap_or_else(|stop| {
        let _ = writeln!(std::io::stderr(), "error: {stop}");
        ExitCode::FAILURE
    })
}

fn act() -> ExitCode {
    #[cfg(unix)]
    if let Some(status) = server::run_if_asked() {
        return status;
    }
    let action = options::parse(std::env::args_os().skip(1));
    parallel::set_role(if matches!(action, Ok(Action::Worker)) { Role::Worker } else { Role::Program });
    match action {
        #[cfg(unix)]
        Ok(Action::Worker) => parallel::process::work(),
        #[cfg(not(unix))]
        Ok(Action::Worker) => ExitCode::from(USAGE_ERROR),
        #[cfg(feature = "mpi")]
        Ok(Action::Run(plan)) if plan.joins_mpi_job => parallel::cluster::run(|| session::run(&plan)),
        Ok(Action::Run(plan)) => session::run(&plan),
        Ok(Action::Compare { files, trials, seed }) => {
            compare::run(&files, trials.unwrap_or(compare::DEFAULT_TRIALS), seed.unwrap_or(1))
        }
        Ok(Action::Check { files, contrib }) => check::run(&files, contrib),
        Ok(Action::InstallContrib(source)) => contrib::install(source.as_deref()),
        Ok(Action::Help) => print(options::HELP),
        Ok(Action::Version) => print(concat!("asir ", env!("CARGO_PKG_VERSION"), "\n")),
        Ok(Action::Reference) => print(&reference::markdown()),
        Err(message) => {
            let _ = writeln!(std::io::stderr(), "error: {message}\n  hint: asir --help lists the options");
            ExitCode::from(USAGE_ERROR)
        }
    }
}

/// Writes to the standard output, whose reader may have gone away.
fn print(text: &str) -> ExitCode {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        _ => ExitCode::SUCCESS,
    }
}
