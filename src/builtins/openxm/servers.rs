//! The numbered connections of an interpreter. In a server, number 0 is its client.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::connection::Connection;
use super::start::Sockets;
use super::wire::Wire;
use crate::builtins::general::switches::is_on;
#[cfg(feature = "mpi")]
use crate::builtins::parallel::cluster;
use crate::runtime::{Args, Error, Interp, Result, Value};

/// Shared, so that a connection can be used together with the interpreter that owns it.
pub type Shared = Rc<RefCell<Connection>>;

#[derive(Default)]
pub struct Servers {
    connections: Vec<Option<Shared>>,
    /// The numbers that stand for `ox_plot`, with their stacks.
    pub plotters: BTreeMap<usize, Vec<Value>>,
}

impl Servers {
    /// The lowest number that is not in use. Under MPI, those of the ranks are.
    pub fn free_number(&self) -> usize {
        let first = if ranks().is_empty() { 0 } else { ranks().end };
        let is_used = |number: &usize| {
            matches!(self.connections.get(*number), Some(Some(_))) || self.plotters.contains_key(number)
        };
        first + (first..).take_while(is_used).count()
    }

    pub fn insert(&mut self, number: usize, connection: Connection) -> Shared {
        self.connections.resize(self.connections.len().max(number + 1), None);
        self.connections[number].insert(Rc::new(RefCell::new(connection))).clone()
    }

    /// Ends a server, and tells whether the number has ever been given out.
    pub fn remove(&mut self, number: usize) -> bool {
        self.plotters.remove(&number).is_some() || self.connections.get_mut(number).map(Option::take).is_some()
    }

    pub fn get(&self, number: usize) -> Result<Shared> {
        if self.plotters.contains_key(&number) {
            return Err(Error::new(format!("server {number} only draws pictures, and takes no requests")));
        }
        let missing = || Error::new(format!("there is no server {number}")).hint("ox_launch() starts one");
        self.connections.get(number).cloned().flatten().ok_or_else(missing)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Shared)> {
        self.connections.iter().enumerate().filter_map(|(number, slot)| Some((number, slot.as_ref()?)))
    }
}

/// The server whose number is the first argument.
pub fn server(it: &mut Interp, args: &Args) -> Result<Shared> {
    let number = args.read(0, "the number of a server", |value| value.small()?.try_into().ok())?;
    numbered(it, number)
}

/// The numbers of the servers that the other ranks of an MPI job provide.
pub fn ranks() -> std::ops::Range<usize> {
    cfg_select! {
        feature = "mpi" => cluster::server_ranks(),
        _ => 0..0,
    }
}

/// The server with this number. That of a rank is started if it is not running.
pub fn numbered(it: &mut Interp, number: usize) -> Result<Shared> {
    #[cfg(feature = "mpi")]
    if ranks().contains(&number) && it.state::<Servers>().get(number).is_err() {
        attach_as(it, number, cluster::start_server(number))?;
    }
    it.state::<Servers>().get(number)
}

/// Greets the server at the other end of `wire`, and gives it the lowest free number.
pub fn attach(it: &mut Interp, wire: Wire) -> Result<usize> {
    let number = it.state::<Servers>().free_number();
    attach_as(it, number, wire)
}

fn attach_as(it: &mut Interp, number: usize, wire: Wire) -> Result<usize> {
    let mut connection = Connection::open(wire, format!("server {number}"))?;
    if is_on(it, "ox_exchange_mathcap") {
        connection.exchange_mathcaps(it)?;
    }
    it.state::<Servers>().insert(number, connection);
    Ok(number)
}

/// Ends all servers and removes the files of sockets, as dropping the interpreter would.
pub fn shut_down(it: &mut Interp) {
    *it.state() = Servers::default();
    *it.state() = Sockets::default();
}
