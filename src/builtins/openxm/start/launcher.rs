//! Both ends of OpenXM's control channel: a second socket, on which a client asks a launcher to signal its server.

use std::ffi::OsString;
use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::path::Path;

use super::local::Process;
use super::sockets::{Listener, Port, Sockets, address_of, connect};
use super::{ASIR_SERVER, Program};
use crate::builtins::openxm::codes::{ox, sm};
use crate::builtins::openxm::message::Batch;
use crate::builtins::openxm::servers::attach;
use crate::builtins::openxm::transport::{Control, Descriptors, Signal};
use crate::builtins::openxm::wire::Wire;
use crate::runtime::{Args, Error, Interp, Result, Value};

const USAGE: &str = "usage: asir --server HOST 0|1 CONTROL_PORT DATA_PORT [PROGRAM]; 0 connects to HOST, 1 listens";

/// The client's end.
struct Channel(Wire);

impl Control for Channel {
    fn send(&mut self, signal: Signal) -> io::Result<()> {
        self.0.send(Batch::only(if signal == Signal::Reset { sm::RESET } else { sm::INTERRUPT }))
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // Risa/Asir's launcher obeys the first command, and the standard names the second.
        self.0.send_without_waiting([Batch::only(sm::SHUTDOWN), Batch::only(sm::KILL)].concat());
    }
}

fn greeted(socket: OwnedFd) -> Result<Wire> {
    let mut wire = Wire::new(Descriptors::socket(socket)?, None);
    wire.greet().map_err(|_| Error::new("the control socket does not speak OpenXM"))?;
    Ok(wire)
}

pub(super) fn register_server(it: &mut Interp, args: &Args) -> Result<Value> {
    let [control, data] = it.state::<Sockets>().take_pair(args, [0, 2])?;
    let channel = Channel(greeted(control)?);
    attach(it, Wire::new(Descriptors::socket(data)?, Some(Box::new(channel)))).map(Value::from)
}

/// Does the work of Risa/Asir's `ox_launch`, with its arguments, until the client or the server ends.
pub fn run_launcher(words: &[OsString]) -> Result<()> {
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    let misuse = || Error::new("these arguments do not name a client").hint(USAGE);
    let [host, mode, control, data, rest @ ..] = &words[..] else { return Err(misuse()) };
    let port = |word: &str| Port::read(&word.parse::<i64>().map_or(word.into(), Value::from)).ok_or_else(misuse);
    let ports = [port(control)?, port(data)?];
    let sockets = || match &**mode {
        "0" => Ok([connect(&Value::from(&**host), &ports[0])?, connect(&Value::from(&**host), &ports[1])?]),
        "1" => {
            // Clients put their own name here, so it must not decide who may connect.
            let loopback = address_of(None)?;
            let listeners = [Listener::bind(&ports[0], loopback)?, Listener::bind(&ports[1], loopback)?];
            Ok([listeners[0].accept()?, listeners[1].accept()?])
        }
        _ => Err(misuse()),
    };
    let [control, data] = sockets()?;
    let program = rest.first().filter(|name| *name != ASIR_SERVER).map(|name| Program::at(Path::new(&**name)));
    let mut wire = greeted(control)?;
    wire.control = Some(Box::new(Process::start(&[program.unwrap_or_else(Program::this)], data, None)?));
    relay(wire)
}

/// Turns the commands on the control channel into signals.
fn relay(mut wire: Wire) -> Result<()> {
    let mut words = [[0; 4]; 3];
    while wire.read_exact(words.as_flattened_mut()).is_ok() {
        wire.commit();
        let signal = match words.map(u32::from_be_bytes) {
            [ox::COMMAND, _, sm::RESET] => Signal::Reset,
            [ox::COMMAND, _, sm::INTERRUPT] => Signal::Interrupt,
            [ox::COMMAND, _, sm::SHUTDOWN | sm::KILL] => break,
            [ox::COMMAND, ..] => continue,
            _ => return Err(Error::new("a message on the control channel is malformed")),
        };
        if wire.control.as_mut().is_none_or(|server| server.send(signal).is_err()) {
            break;
        }
    }
    Ok(())
}
