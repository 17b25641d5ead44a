//! The program as an OpenXM server.

use std::ffi::OsString;
use std::io::{Write, stderr};
use std::path::Path;
use std::process::ExitCode;

use super::{session, streams};
use crate::builtins::openxm;
use crate::builtins::parallel::{self, Role};
use crate::runtime::{Interp, Result, guarded};

/// Serves a client, if the program's name or its first argument asks for that.
pub(super) fn run_if_asked() -> Option<ExitCode> {
    openxm::use_this_program();
    let mut words = std::env::args_os().peekable();
    let name = words.next()?;
    let is_named = |role: &str| Path::new(&name).file_name().is_some_and(|own| own == role);
    let has_flag = words.next_if(|word| word == openxm::SERVER_FLAG).is_some();
    let words: Vec<OsString> = words.collect();
    let outcome = if is_named("ox_launch") || has_flag && !words.is_empty() {
        guarded(|| openxm::run_launcher(&words))
    } else if has_flag || is_named("ox_asir") {
        guarded(serve)
    } else {
        return None;
    };
    let Err(error) = outcome else { return Some(ExitCode::SUCCESS) };
    let _ = stderr().write_all(error.diagnostic().render(false).as_bytes());
    Some(ExitCode::FAILURE)
}

fn serve() -> Result<()> {
    let stream = openxm::inherited_stream()?;
    parallel::set_role(Role::Program);
    let mut it = Interp::new(crate::builtins::catalogue(), streams::output(), Box::new(stderr()));
    if let Some(path) = session::startup_file()
        && let Err(error) = openxm::without_launching(&mut it, |it| it.run_file(&path))
    {
        it.report(&error.diagnostic());
    }
    let outcome = openxm::serve(&mut it, stream);
    openxm::shut_down(&mut it);
    // The system frees everything at once, and faster.
    std::mem::forget(it);
    outcome
}
