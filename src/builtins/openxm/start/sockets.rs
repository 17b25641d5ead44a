//! Sockets that a script opens itself. It knows them by numbers that are not the system's descriptors.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, TcpListener, TcpStream, ToSocketAddrs};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::algebra::control;
use crate::builtins::openxm::os::{self, PollFlags};
use crate::builtins::openxm::wire::PATIENCE;
use crate::runtime::{Args, Error, Interp, Result, Value};

/// Above the well-known ports, and below those that systems hand out by themselves.
const RANDOM_PORTS: std::ops::Range<u32> = 10_000..32_768;
/// A port is tried for so long, since its listener has often only just been started.
const RETRY_TIME: Duration = Duration::from_secs(3);
/// How long a host gets to answer one attempt.
const CONNECT_TIME: Duration = Duration::from_secs(5);
/// The numbers start where descriptors would.
const FIRST_NUMBER: usize = 3;

pub enum Port {
    Tcp(u16),
    Local(PathBuf),
}

impl Port {
    pub fn read(value: &Value) -> Option<Port> {
        match value {
            Value::Str(_) => Some(Port::Local(value.to_string().into())),
            _ => value.small()?.try_into().ok().filter(|&port| port > 0).map(Port::Tcp),
        }
    }
}

/// The address to listen on: loopback, unless one is named.
pub fn address_of(named: Option<&Value>) -> Result<IpAddr> {
    let Some(named) = named else { return Ok(Ipv4Addr::LOCALHOST.into()) };
    let address = named.as_bytes().and_then(|_| named.to_string().parse().ok());
    address.ok_or_else(|| Error::new(format!("expected an address such as \"192.0.2.1\", got {}", named.brief())))
}

fn private_folder(parent: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("ox").permissions(fs::Permissions::from_mode(0o700)).tempdir_in(parent)
}

pub enum Listener {
    Tcp(TcpListener),
    Local(UnixListener, PathBuf),
}

impl Listener {
    pub fn bind(port: &Port, address: IpAddr) -> io::Result<Listener> {
        match port {
            Port::Tcp(number) => TcpListener::bind((address, *number)).map(Listener::Tcp),
            Port::Local(path) => {
                // The socket gets its name only once it is closed to other users.
                let folder = private_folder(path.parent().ok_or(ErrorKind::InvalidInput)?)?;
                let hidden = folder.path().join("s");
                let listener = UnixListener::bind(&hidden)?;
                fs::set_permissions(&hidden, fs::Permissions::from_mode(0o600))?;
                fs::hard_link(&hidden, path)?;
                Ok(Listener::Local(listener, std::path::absolute(path)?))
            }
        }
    }

    /// Waits for a connection, while answering Ctrl-C.
    pub fn accept(&self) -> io::Result<OwnedFd> {
        let fd = match self {
            Listener::Tcp(listener) => listener.as_fd(),
            Listener::Local(listener, _) => listener.as_fd(),
        };
        while !os::poll([(fd, PollFlags::IN)], PATIENCE) {
            control::checkpoint();
        }
        match self {
            Listener::Tcp(listener) => without_delay(listener.accept()?.0),
            Listener::Local(listener, _) => Ok(listener.accept()?.0.into()),
        }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        if let Listener::Local(_, path) = self {
            let _ = fs::remove_file(path);
        }
    }
}

fn without_delay(socket: TcpStream) -> io::Result<OwnedFd> {
    socket.set_nodelay(true).map(|()| socket.into())
}

/// Connects to a port on `host`, which is this one unless it is a name.
pub fn connect(host: &Value, port: &Port) -> io::Result<OwnedFd> {
    let host = host.as_bytes().map(|_| host.to_string()).filter(|host| host != ".");
    let attempt = || match port {
        Port::Local(path) => UnixStream::connect(path).map(OwnedFd::from),
        Port::Tcp(number) => {
            let addresses = (host.as_deref().unwrap_or("127.0.0.1"), *number).to_socket_addrs()?;
            let mut sockets = addresses.filter_map(|address| TcpStream::connect_timeout(&address, CONNECT_TIME).ok());
            without_delay(sockets.next().ok_or(ErrorKind::ConnectionRefused)?)
        }
    };
    let started = Instant::now();
    loop {
        match attempt() {
            Err(_) if started.elapsed() < RETRY_TIME => std::thread::sleep(PATIENCE),
            outcome => return outcome,
        }
        control::checkpoint();
    }
}

enum Socket {
    Listening(Listener),
    Connected(OwnedFd),
}

/// The open sockets of an interpreter.
#[derive(Default)]
pub struct Sockets {
    open: BTreeMap<usize, Socket>,
    /// The folder of the names that `generate_port` has made, and their count.
    folder: Option<TempDir>,
    names: usize,
}

impl Sockets {
    /// The number for a new socket, or -1.
    fn add(&mut self, socket: io::Result<Socket>) -> Value {
        let Ok(socket) = socket else { return (-1).into() };
        let mut number = FIRST_NUMBER;
        while self.open.contains_key(&number) {
            number += 1;
        }
        self.open.insert(number, socket);
        number.into()
    }

    /// Takes out the connected sockets that two arguments name.
    pub(super) fn take_pair(&mut self, args: &Args, places: [usize; 2]) -> Result<[OwnedFd; 2]> {
        let connected = |place| {
            args.read(place, "the number of a connected socket", |value| {
                let number = usize::try_from(value.small()?).ok()?;
                let Socket::Connected(socket) = self.open.get(&number)? else { return None };
                Some((number, socket.try_clone().ok()?))
            })
        };
        let (first, second) = (connected(places[0])?, connected(places[1])?);
        if first.0 == second.0 {
            return Err(Error::new("the two sockets must differ"));
        }
        self.open.retain(|number, _| ![first.0, second.0].contains(number));
        Ok([first.1, second.1])
    }
}

fn port(args: &Args, index: usize) -> Result<Port> {
    args.read(index, "a port: a number from 1 to 65535, or a file name", Port::read)
}

pub(super) fn generate_port(it: &mut Interp, args: &Args) -> Result<Value> {
    if args.first().is_none_or(Value::is_zero) {
        return Ok(fastrand::u32(RANDOM_PORTS).into());
    }
    let sockets = it.state::<Sockets>();
    let folder = sockets.folder.take().map_or_else(|| private_folder(&std::env::temp_dir()), Ok)?;
    sockets.names += 1;
    Ok(Value::from(&*sockets.folder.insert(folder).path().join(format!("port{}", sockets.names)).to_string_lossy()))
}

pub(super) fn try_bind_listen(it: &mut Interp, args: &Args) -> Result<Value> {
    let listener = Listener::bind(&port(args, 0)?, address_of(args.option("address"))?);
    Ok(it.state::<Sockets>().add(listener.map(Socket::Listening)))
}

pub(super) fn try_connect(it: &mut Interp, args: &Args) -> Result<Value> {
    args.read(0, "0 or the name of a host", |host| (host.is_zero() || host.as_bytes().is_some()).then_some(()))?;
    let socket = connect(&args[0], &port(args, 1)?);
    Ok(it.state::<Sockets>().add(socket.map(Socket::Connected)))
}

pub(super) fn try_accept(it: &mut Interp, args: &Args) -> Result<Value> {
    let (number, sockets) = (args.small(0)? as usize, it.state::<Sockets>());
    let Some(Socket::Listening(listener)) = sockets.open.get(&number) else { return Ok((-1).into()) };
    let accepted = listener.accept();
    let accepted = sockets.add(accepted.map(Socket::Connected));
    sockets.open.remove(&number);
    Ok(accepted)
}
