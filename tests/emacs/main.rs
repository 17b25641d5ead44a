//! OpenXM's asir-mode, in batch Emacs. It is not ours to include, so this is skipped unless `ASIR_MODE_EL` names its file.

use std::path::Path;
use std::process::Command;

use libtest_mimic::{Arguments, Completion, Failed, Trial};

fn asir_mode() -> Result<Completion, Failed> {
    let Some(mode) = std::env::var_os("ASIR_MODE_EL") else {
        return Ok(Completion::ignored_with("ASIR_MODE_EL is not set"));
    };
    let (home, program) = (tempfile::tempdir()?, Path::new(env!("CARGO_BIN_EXE_asir")));
    // A background job inherits an ignored SIGINT.
    let mut emacs = Command::new("/usr/bin/env");
    emacs.args(["--default-signal=INT", "emacs", "-Q", "--batch", "-l"]).arg(std::path::absolute(mode)?);
    emacs.args(["-l", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/emacs/session.el")]);
    emacs.current_dir(&home).env("HOME", home.path()).env("TEMP", home.path()).env("SHELL", "/bin/sh");
    let output = emacs.env("ASIR_FOLDER", program.parent().ok_or("the program is in no folder")?).output()?;
    if output.status.success() {
        Ok(Completion::Completed)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

fn main() {
    let trial = Trial::ignorable_test("every_key_of_asir_mode_works", asir_mode);
    libtest_mimic::run(&Arguments::from_args(), vec![trial]).exit()
}
