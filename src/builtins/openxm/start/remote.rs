//! A server on another host. Nothing listens, and the host needs only a shell and the server, whichever it is.
//!
//! There are two runs of ssh. The first leaves a shell that passes on signals, and kills the server when its input
//! ends, as it does however the client ends. The second is the server, on ssh's own input and output. They meet in a
//! private folder, where the server's process number is kept for as long as it runs.

use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

use super::local::shell;
use super::{Program, SERVER_FLAG};
use crate::builtins::openxm::transport::{Control, Descriptors, Signal};
use crate::builtins::openxm::wire::Wire;
use crate::runtime::{Error, Result};

/// Both scripts print a line that starts so. What a login prints before it is skipped.
const READY: &str = "OpenXM ready:";
/// The most that a login may print.
const MAX_CHATTER: usize = 1 << 16;
/// How long ssh gets to end by itself.
const CLOSING_TIME: Duration = Duration::from_secs(2);

// Each script is one line without `!`, since the login shell may be csh. `$0` is READY.
const GUARD: [&str; 6] = [
    r#"folder=$(mktemp -d) || exit"#,
    r#"echo; echo "$0$folder""#,
    r#"exec >/dev/null 2>&1"#,
    r#"while read signal; do kill -s $signal $(cat "$folder/pid"); done"#,
    r#"kill -s KILL $(cat "$folder/pid")"#,
    r#"rm -rf "$folder""#,
];
/// Its arguments are the folder, the log, and programs, each with its flag.
const SERVER: [&str; 7] = [
    r#"folder=$1 log=$2 first=$3; shift 2"#,
    r#"[ -d "$folder" ] || { echo "the two logins reached different machines" >&2; exit 1; }"#,
    r#"until command -v "$1" >/dev/null; do shift 2; [ $# -gt 0 ] || { echo "there is no program $first" >&2; exit 1; }; done"#,
    r#"echo; echo "$0""#,
    r#"exec 3<&0 4>&1 </dev/null >>"$log" 2>&1"#,
    r#"sh -c 'echo $$ >"$0/pid" && exec "$@"' "$folder" "$1" $2"#,
    r#"rm -f "$folder/pid""#,
];

pub(super) fn start(host: &str, programs: &[Program], log: Option<&Path>) -> Result<Wire> {
    if host.is_empty() || host.starts_with('-') {
        return Err(Error::new(format!("`{host}` is not the name of a host")));
    }
    let (mut signals, guard) = log_in(host, &GUARD.join("; "), &[])?;
    let folder = await_ready(host, &mut signals)?;
    // A login starts in the home folder.
    let path = |path: &Path| path.strip_prefix("~").map_or(path.into(), |rest| Path::new(".").join(rest));
    let mut words = vec![folder, log.map_or("/dev/null".into(), |log| path(log).to_string_lossy().into())];
    for program in programs {
        words.push(path(&program.path).to_string_lossy().into());
        words.push(if program.is_ours { SERVER_FLAG } else { "" }.into());
    }
    let (mut wire, server) = log_in(host, &SERVER.join("; "), &words)?;
    wire.control = Some(Box::new(Remote { signals, _guard: guard, server }));
    await_ready(host, &mut wire)?;
    Ok(wire)
}

fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// Runs a script on the host, through ssh or the command in `ASIR_RSH`.
fn log_in(host: &str, script: &str, words: &[String]) -> Result<(Wire, Login)> {
    let ssh = std::env::var("ASIR_RSH").ok().filter(|command| !command.trim().is_empty()).unwrap_or("ssh".into());
    let words = [script, READY].into_iter().chain(words.iter().map(String::as_str)).map(quoted);
    let line = format!("sh -c {}", words.collect::<Vec<_>>().join(" "));
    let (ours, theirs) = UnixStream::pair()?;
    // ssh stays in our process group, where it can ask for a password, and so must be made to ignore Ctrl-C.
    let mut command = shell(r#"trap "" INT; exec "$0" "$@""#);
    // Risa/Asir's manual suggests -f, which would cut ssh off from its input.
    command.args(ssh.split_whitespace().filter(|&word| word != "-f")).args([host, &line]);
    command.stdin(OwnedFd::from(theirs.try_clone()?)).stdout(OwnedFd::from(theirs));
    let ssh = command.spawn().map_err(|cause| Error::new(format!("cannot start {ssh}: {cause}")))?;
    Ok((Wire::new(Descriptors::socket(ours.try_clone()?)?, None), Login { ssh, socket: ours }))
}

/// The rest of the line that starts with [`READY`].
fn await_ready(host: &str, wire: &mut Wire) -> Result<String> {
    let (mut line, mut byte) = (Vec::new(), [0]);
    for _ in 0..MAX_CHATTER {
        if wire.read_exact(&mut byte).is_err() {
            break;
        } else if byte != *b"\n" {
            line.extend(byte);
        } else if let Some(rest) = std::mem::take(&mut line).strip_prefix(READY.as_bytes()) {
            wire.commit();
            return Ok(String::from_utf8_lossy(rest).into());
        }
    }
    Err(Error::new(format!("cannot start a server on {host}")).hint(format!("does `ssh {host} true` work?")))
}

/// A run of ssh, which ends when this is dropped.
struct Login {
    ssh: Child,
    socket: UnixStream,
}

impl Drop for Login {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(std::net::Shutdown::Both);
        let started = Instant::now();
        while matches!(self.ssh.try_wait(), Ok(None)) && started.elapsed() < CLOSING_TIME {
            std::thread::sleep(Duration::from_millis(1));
        }
        let _ = self.ssh.kill().and_then(|()| self.ssh.wait());
    }
}

/// The guard is dropped first, and takes the server with it.
struct Remote {
    signals: Wire,
    _guard: Login,
    server: Login,
}

impl Control for Remote {
    fn send(&mut self, signal: Signal) -> io::Result<()> {
        self.signals.send(if signal == Signal::Reset { "USR1\n" } else { "INT\n" }.into())
    }

    fn has_ended(&mut self) -> bool {
        !matches!(self.server.ssh.try_wait(), Ok(None))
    }
}
