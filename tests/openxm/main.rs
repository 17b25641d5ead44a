//! OpenXM between processes. `tests/cases/workers` has what a script alone can check.

#![cfg(target_os = "linux")]

mod lifetime;
mod malformed;
mod reference;
mod sockets;
mod ssh;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

const ASIR: &str = env!("CARGO_BIN_EXE_asir");
/// Only there to end a hang.
const PATIENCE: Duration = Duration::from_secs(120);
/// Makes server `P` busy for ever, and prints the number of its process.
const BUSY: &str = r#"ox_cmo_rpc(P,"getpid")$ Pid=ox_pop_cmo(P)$ ox_execute_string(P,"while(1){};")$ Pid;"#;

/// A scratch folder that is the working folder, the home and the start of `PATH`, and holds `ox_asir` and `ox_launch`.
struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Home {
        let home = Home(tempfile::tempdir().unwrap());
        for name in ["ox_asir", "ox_launch"] {
            std::os::unix::fs::symlink(ASIR, home.path(name)).unwrap();
        }
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Adds a shell script. Another process writes it, as a file that we hold open in any thread cannot be run.
    fn script(&self, name: &str, text: &str) {
        let mut writer = Command::new("sh");
        writer.args(["-c", r#"printf '#!/bin/sh\n%s\n' "$1" >"$0""#]).arg(self.path(name)).arg(text);
        assert!(writer.status().unwrap().success());
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new("env");
        command.args(["--default-signal=INT", program]).current_dir(&self.0).env("HOME", self.0.path());
        command.env("PATH", format!("{}:{}", self.0.path().display(), std::env::var("PATH").unwrap()));
        command.env("TMPDIR", self.0.path());
        for name in ["ASIR_RSH", "ASIR_CONFIG", "ASIR_LIBDIR", "OpenXM_HOME", "DISPLAY"] {
            command.env_remove(name);
        }
        command
    }

    /// The output and the complaints for piped statements, which go on after an error.
    fn run(&self, statements: &str) -> (String, String) {
        let mut command = assert_cmd::Command::from_std(self.command(ASIR));
        let output = command.args(["-norc", "-quiet"]).write_stdin(statements).timeout(PATIENCE).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(output.status.code().is_some() && !err.contains("internal error"), "{}\n{out}\n{err}", output.status);
        (out, err)
    }

    /// The output of statements that must all succeed.
    fn output(&self, statements: &str) -> String {
        let (out, err) = self.run(statements);
        assert_eq!(err, "");
        out
    }

    /// A client in a process group of its own, as a shell would start it.
    fn client(&self) -> Client {
        let mut command = self.command(ASIR);
        command.args(["-norc", "-quiet"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.process_group(0).spawn().unwrap();
        Client { out: BufReader::new(child.stdout.take().unwrap()), child }
    }
}

struct Client {
    child: Child,
    out: BufReader<ChildStdout>,
}

impl Client {
    /// Types statements, and gives the first line that they print.
    fn ask(&mut self, statements: &str) -> String {
        writeln!(self.child.stdin.as_ref().unwrap(), "{statements}").unwrap();
        let mut line = String::new();
        self.out.read_line(&mut line).unwrap();
        line.trim_end().into()
    }

    fn press_ctrl_c(&self) {
        signal("INT", &format!("-{}", self.child.id()));
    }

    /// Ends the input, and gives the complaints.
    fn finish(mut self) -> String {
        drop(self.child.stdin.take());
        let mut err = String::new();
        self.child.stderr.take().unwrap().read_to_string(&mut err).unwrap();
        err
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn signal(name: &str, process: &str) {
    assert!(Command::new("sh").args(["-c", r#"kill -s "$0" -- "$1""#, name, process]).status().unwrap().success());
}

fn is_running(process: &str) -> bool {
    assert!(process.parse::<u32>().is_ok(), "`{process}` is not the number of a process");
    fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

fn assert_ends(process: &str) {
    let started = Instant::now();
    while is_running(process) {
        if started.elapsed() > PATIENCE {
            signal("KILL", process);
            panic!("process {process} went on");
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}
