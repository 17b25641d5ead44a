//! The command line.

use std::io::BufRead;
use std::path::Path;
use std::process::ExitCode;

use crate::runtime::{ErrorKind, Interp};
use crate::syntax::Completeness;

/// Runs the program with its command-line arguments.
pub fn main() -> ExitCode {
    crate::algebra::memory::watch();
    let mut it = Interp::new(crate::builtins::catalogue(), Box::new(std::io::stdout()), Box::new(std::io::stderr()));
    let files: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    if files.is_empty() {
        let mut pending = String::new();
        for line in std::io::stdin().lock().lines().map_while(Result::ok) {
            pending = pending + &line + "\n";
            if it.completeness(&pending) == Completeness::Complete
                && it.run_typed("stdin", &std::mem::take(&mut pending)).is_err()
            {
                break;
            }
        }
        let _ = it.run_typed("stdin", &pending);
    } else if let Err(error) = files.iter().try_for_each(|file| it.run_file(Path::new(file)))
        && *error.kind() != ErrorKind::ClosedPipe
    {
        it.report(&error.diagnostic());
    }
    let status = ExitCode::from(u8::from(it.has_failed()));
    std::mem::forget(it);
    status
}
