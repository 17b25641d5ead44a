//! A server as a child process. Its socket is one of a pair that has no name, so nobody else can reach it.
//!
//! The server runs in a process group of its own, out of the way of Ctrl-C. The group's leader is a shell that reads
//! a pipe from the client and then kills the group. However the client ends, the system closes that pipe.

use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::{Program, SERVER_FLAG};
use crate::builtins::openxm::message::skip_serial;
use crate::builtins::openxm::os;
use crate::builtins::openxm::transport::{Control, Descriptors, Signal};
use crate::builtins::openxm::wire::Wire;
use crate::runtime::{Error, Result};

const GUARD: &str = "read line; kill -s KILL 0";
/// OpenXM servers expect their client on the descriptors 3 and 4.
const SERVER: &str = r#"exec "$0" "$@" 3<&0 4<&0 </dev/null"#;

pub(super) fn start(programs: &[Program], log: Option<&Path>) -> Result<Wire> {
    let (ours, theirs) = UnixStream::pair()?;
    let server = Process::start(programs, theirs.into(), log)?;
    Ok(Wire::new(Descriptors::socket(ours)?, Some(Box::new(server))))
}

/// A command that runs `script`. Further arguments become `$0`, `$1`, ...
pub(super) fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", script]);
    command
}

/// A command that runs a server, whose client is to be given as the standard input.
pub fn server_command(program: &Path) -> Command {
    let mut command = shell(SERVER);
    command.arg(program);
    command
}

/// Whether the shell would find a program by that name.
fn exists(name: &Path) -> bool {
    let runs = |path: &Path| path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0);
    if name.as_os_str().as_encoded_bytes().contains(&b'/') {
        return runs(name);
    }
    std::env::var_os("PATH").is_some_and(|path| std::env::split_paths(&path).any(|folder| runs(&folder.join(name))))
}

pub(super) struct Process {
    guard: Child,
    server: Option<Child>,
}

impl Process {
    /// Starts the first of the programs that exists, with `socket` as its stream. What it prints goes to `log`.
    pub fn start(programs: &[Program], socket: OwnedFd, log: Option<&Path>) -> Result<Process> {
        let Some(program) = programs.iter().find(|program| exists(&program.path)) else {
            let names: Vec<_> = programs.iter().map(|program| program.path.to_string_lossy()).collect();
            return Err(Error::new(format!("there is no program {}", names.join(" or "))));
        };
        let log = log.unwrap_or(Path::new("/dev/null"));
        let output = File::options().create(true).append(true).open(log);
        let output = output.map_err(|cause| Error::new(format!("cannot write {}: {cause}", log.display())))?;
        let failed = |cause| Error::new(format!("cannot start {}: {cause}", program.path.display()));
        let mut guard = shell(GUARD);
        guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0);
        let mut process = Process { guard: guard.spawn().map_err(failed)?, server: None };
        let mut server = server_command(&program.path);
        server.args(program.is_ours.then_some(SERVER_FLAG));
        server.stdin(socket).stdout(output.try_clone()?).stderr(output).process_group(process.guard.id() as i32);
        process.server = Some(server.spawn().map_err(failed)?);
        Ok(process)
    }
}

impl Control for Process {
    fn send(&mut self, signal: Signal) -> io::Result<()> {
        skip_serial();
        // The number of a process that has been waited for may already be another's.
        let has_ended = self.has_ended();
        let server = self.server.as_ref().filter(|_| !has_ended).ok_or(io::ErrorKind::NotFound)?;
        os::kill(server.id() as i32, if signal == Signal::Reset { libc::SIGUSR1 } else { libc::SIGINT })
    }

    fn has_ended(&mut self) -> bool {
        self.server.as_mut().is_none_or(|server| !matches!(server.try_wait(), Ok(None)))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        skip_serial();
        let _ = os::kill(-(self.guard.id() as i32), libc::SIGKILL);
        for child in self.server.iter_mut().chain([&mut self.guard]) {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}
