//! Starting and ending servers: as child processes, through ssh, or on sockets that a script opens.

mod launcher;
mod local;
mod remote;
mod sockets;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;

pub use launcher::run_launcher;
#[cfg(feature = "mpi")]
pub use local::server_command;
pub(super) use sockets::{Listener, Port, Sockets, address_of, connect};

use super::plotter;
use super::servers::{Servers, attach, numbered};
use crate::algebra::control;
use crate::builtins::Topic;
use crate::builtins::general::system::root_folder;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, guarded};

/// The first argument that makes this program a server.
pub const SERVER_FLAG: &str = "--server";
/// The name of Risa/Asir's server, for which ours stands in.
const ASIR_SERVER: &str = "ox_asir";
/// The hosts that need no ssh.
const THIS_HOST: [&str; 4] = ["localhost", "127.0.0.1", "127.1", "::1"];
/// A program that has said nothing for so long is no server.
const GREETING_TIME: Duration = Duration::from_secs(120);

pub(super) const TOPIC: Topic = Topic {
    title: "OpenXM: servers",
    entries: &[
        Builtin::extra(
            "ox_launch([Host,Folder,Program]|log=File)",
            "Starts an OpenXM server, by default this program here, and gives its number. Host is 0 or a name for ssh.",
            "P=ox_launch()$ ox_cmo_rpc(P,\"fctr\",x^2-1)$ ox_pop_cmo(P);",
            launch,
        ),
        Builtin::extra(
            "ox_launch_nox([Host,Folder,Program]|log=File)",
            "As ox_launch; neither opens a window.",
            "ox_launch_nox(0,\"ox_asir\");",
            launch,
        ),
        Builtin::extra(
            "ox_launch_generic(Host,Launcher,Program,Unix,Ssh,X,Listen|log=File)",
            "As ox_launch(Host,Program); the launcher and the four switches are not needed, and are ignored.",
            "ox_launch_generic(0,\"ox_launch\",\"ox_asir\",1,0,0,0);",
            |it, args| start(it, args, None, &args.text(2)?),
        ),
        Builtin::extra(
            "ox_shutdown(Server)",
            "Ends a server at once.",
            "P=ox_launch()$ ox_shutdown(P);",
            |it, args| {
                let number = args.natural(0)?;
                if !it.state::<Servers>().remove(number) {
                    numbered(it, number)?;
                    it.state::<Servers>().remove(number);
                }
                Ok(Value::ZERO)
            },
        ),
        Builtin::extra(
            "generate_port([Local])",
            "A random TCP port, or with Local, the name for a socket in a folder that only you can enter.",
            "type(generate_port(1));",
            sockets::generate_port,
        ),
        Builtin::extra(
            "try_bind_listen(Port|address=A)",
            "Listens at a port, on loopback unless A is given. It gives the number of a socket, or -1.",
            "try_bind_listen(generate_port(1));",
            sockets::try_bind_listen,
        ),
        Builtin::extra(
            "try_connect(Host,Port)",
            "Connects to a port. It gives the number of a socket, or -1.",
            "Port=generate_port(1)$ try_bind_listen(Port)$ try_connect(0,Port);",
            sockets::try_connect,
        ),
        Builtin::extra(
            "try_accept(Socket,Port)",
            "Waits for a connection to a listening socket, which it closes. It gives the number of a socket, or -1.",
            "Port=generate_port(1)$ S=try_bind_listen(Port)$ try_connect(0,Port)$ try_accept(S,Port);",
            sockets::try_accept,
        ),
        Builtin::extra(
            "register_server(Control,ControlPort,Data,DataPort)",
            "Makes a server of two connected sockets, and gives its number.",
            "def join(C,S){ return register_server(try_connect(0,C),C,try_connect(0,S),S); }",
            launcher::register_server,
        ),
    ],
};

static THIS_PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Says that this process is the `asir` program. A host of the library is not, and its servers are the `asir` on `PATH`.
pub fn use_this_program() {
    THIS_PROGRAM.get_or_init(|| std::env::current_exe().unwrap_or_else(|_| "asir".into()));
}

/// A way to start a server.
#[derive(Clone)]
struct Program {
    path: PathBuf,
    /// Whether it is `asir`, which needs [`SERVER_FLAG`].
    is_ours: bool,
}

impl Program {
    fn at(path: impl Into<PathBuf>) -> Program {
        Program { path: path.into(), is_ours: false }
    }

    fn ours(path: impl Into<PathBuf>) -> Program {
        Program { path: path.into(), is_ours: true }
    }

    fn this() -> Program {
        Program::ours(THIS_PROGRAM.get().map_or(Path::new("asir"), |path| path))
    }
}

/// Set while a server runs the start-up file. If that file started a server, each would start the next without end.
#[derive(Default)]
struct IsStarting(bool);

/// Runs `work`, during which `ox_launch` is an error.
pub fn without_launching(it: &mut Interp, work: impl FnOnce(&mut Interp) -> Result<()>) -> Result<()> {
    it.state::<IsStarting>().0 = true;
    let outcome = guarded(|| work(it));
    it.state::<IsStarting>().0 = false;
    outcome
}

fn launch(it: &mut Interp, args: &Args) -> Result<Value> {
    match args.len() {
        0 | 1 => start(it, args, None, ASIR_SERVER),
        2 => start(it, args, None, &args.text(1)?),
        _ => start(it, args, Some(&args.text(1)?), &args.text(2)?),
    }
}

/// The programs that `name` may mean, best first. `root` is what `get_rootdir` gives.
fn candidates(root: &Path, folder: Option<&str>, name: &str, is_remote: bool) -> Vec<Program> {
    let in_root = folder.is_none_or(|folder| Path::new(folder) == root);
    let path = folder.map_or(root, Path::new).join(name);
    let is_bare = in_root && !name.contains('/');
    // Scripts write `get_rootdir()+"/ox_asir"`, which is right wherever Risa/Asir is installed.
    let means_asir = path == root.join(ASIR_SERVER) || Path::new(name) == root.join(ASIR_SERVER);
    let mut programs = Vec::new();
    if folder.is_none() && name == ASIR_SERVER && !is_remote {
        return vec![Program::this()];
    }
    programs.push(Program::at(&path));
    if means_asir {
        programs.push(Program::this());
    }
    if is_bare {
        programs.push(Program::at(name));
    }
    if is_remote && path.ends_with(ASIR_SERVER) {
        programs.push(Program::ours(if means_asir { "asir".into() } else { path.with_file_name("asir") }));
    }
    programs
}

fn start(it: &mut Interp, args: &Args, folder: Option<&str>, name: &str) -> Result<Value> {
    if Path::new(name).ends_with(plotter::NAME) {
        return Ok(plotter::launch(it).into());
    }
    if it.state::<IsStarting>().0 {
        return Err(Error::new("a server cannot start another from its start-up file"));
    }
    let host = match args.first() {
        Some(host) if !host.is_zero() => Some(args.text(0).map_err(|_| args.expected(0, "0 or the name of a host"))?),
        _ => None,
    };
    let host = host.filter(|host| !THIS_HOST.contains(&&**host));
    let log = args.option("log").map(|file| PathBuf::from(file.to_string()));
    let root = PathBuf::from(root_folder());
    let programs = candidates(&root, folder, name, host.is_some());
    let wire = match &host {
        Some(host) => remote::start(host, &programs, log.as_deref())?,
        None => local::start(&programs, log.as_deref())?,
    };
    let silent = || Err(Error::new(format!("{name} has not answered in {} seconds", GREETING_TIME.as_secs())));
    control::with_deadline(GREETING_TIME, || attach(it, wire)).unwrap_or_else(silent).map(Value::from)
}
