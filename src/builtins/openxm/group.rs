//! Servers that talk to each other (OX-RFC-102). The client gives each a rank and has each pair connect.
//!
//! Broadcast and reduction use a binomial tree. With ranks counted from the root, the parent of `r` is `r` without its
//! lowest set bit, so both take about log2 of the group's size steps.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::calls::send;
use super::codes::sm;
use super::connection::Connection;
use super::engine::natural;
use super::servers::Shared;
use super::start::{Listener, Port, address_of, connect};
use super::transport::Descriptors;
use super::wire::Wire;
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};
use crate::syntax::ast::Arith;

pub(super) const TOPIC: Topic = Topic {
    title: "OpenXM: between servers",
    entries: &[
        Builtin::extra(
            "ox_set_rank_102(Server,Size,Rank)",
            "Tells a server the size of its group and its rank there, from 0.",
            "P=ox_launch()$ ox_set_rank_102(P,1,0);",
            |it, args| request(it, args, &args[1..], sm::SET_RANK),
        ),
        Builtin::extra(
            "ox_tcp_accept_102(Server,Port,Rank|address=A)",
            "Has a server wait at a port for the server of that rank. A TCP port is on loopback unless A is given.",
            "P=ox_launch()$ ox_set_rank_102(P,2,0)$ ox_tcp_accept_102(P,generate_port(1),1);",
            |it, args| {
                let address = args.option("address").map(|address| Value::list([args[1].clone(), address.clone()]));
                request(it, args, &[address.unwrap_or_else(|| args[1].clone()), args[2].clone()], sm::ACCEPT_PEER)
            },
        ),
        Builtin::extra(
            "ox_tcp_connect_102(Server,Host,Port,Rank)",
            "Has a server connect to the server of that rank, which waits at the port.",
            "P=ox_launch()$ ox_set_rank_102(P,2,1)$ ox_tcp_connect_102(P,0,generate_port(1),0);",
            |it, args| request(it, args, &args[1..], sm::CONNECT_PEER),
        ),
        Builtin::extra(
            "ox_reset_102(Server)",
            "Has a server drop what is under way between it and its group. All of the group must be told.",
            "P=ox_launch()$ ox_reset_102(P);",
            |it, args| request(it, args, &[], sm::RESET_PEERS),
        ),
        Builtin::extra(
            "ox_get_rank_102()",
            "On a server, [size of its group,its rank].",
            "ox_get_rank_102();",
            |it, _| {
                let group = it.state::<Group>();
                Ok(Value::list([group.size.into(), group.rank.into()]))
            },
        ),
        Builtin::extra(
            "ox_send_102(Rank,X)",
            "On a server, sends a value to another of its group.",
            "def hand_on(X){ ox_send_102(1,X); }",
            |it, args| send_to(it, args.natural(0)?, &args[1]).map(|()| Value::ZERO),
        ),
        Builtin::extra(
            "ox_recv_102(Rank)",
            "On a server, waits for a value from another of its group.",
            "def take(){ return ox_recv_102(0); }",
            |it, args| receive_from(it, args.natural(0)?),
        ),
        Builtin::extra(
            "ox_bcast_102(Root[,X])",
            "Called on all servers of a group, gives each the X of the one of rank Root.",
            "P=ox_launch()$ ox_set_rank_102(P,1,0)$ ox_rpc(P,\"ox_bcast_102\",0,x)$ ox_pop_local(P);",
            |it, args| broadcast(it, args.natural(0)?, args.get(1).cloned()),
        ),
        Builtin::extra(
            "ox_reduce_102(Root,Operator,X)",
            "Called on all servers of a group, gives the one of rank Root the \"+\" or \"*\" of all X, and the others 0.",
            "P=ox_launch()$ ox_set_rank_102(P,1,0)$ ox_rpc(P,\"ox_reduce_102\",0,\"+\",x)$ ox_pop_local(P);",
            |it, args| reduce(it, args.natural(0)?, &args[1], args[2].clone()),
        ),
    ],
};

#[derive(Default)]
struct Group {
    size: usize,
    rank: usize,
    peers: BTreeMap<usize, Shared>,
}

fn request(it: &mut Interp, args: &Args, operands: &[Value], command: u32) -> Result<Value> {
    send(it, args, |batch| operands.iter().try_for_each(|value| batch.cmo(value)).and_then(|()| batch.command(command)))
}

/// Runs one of the group's commands on a server's stack, and gives what is to be pushed.
pub fn obey(it: &mut Interp, command: u32, stack: &mut Vec<Value>) -> Result<Option<Value>> {
    let mut pop = || stack.pop().unwrap_or_default();
    let port = |value: &Value| Port::read(value).ok_or_else(|| Error::new(format!("{} is no port", value.brief())));
    match command {
        sm::SET_RANK => {
            let (rank, size) = (natural(&pop())?, natural(&pop())?);
            if rank >= size {
                return Err(Error::new(format!("a group of {size} has no rank {rank}")));
            }
            *it.state() = Group { size, rank, peers: BTreeMap::new() };
        }
        sm::ACCEPT_PEER | sm::CONNECT_PEER => {
            let (rank, place) = (natural(&pop())?, pop());
            let socket = match place.items().as_deref() {
                _ if command == sm::CONNECT_PEER => connect(&pop(), &port(&place)?),
                Some([number, address]) => Listener::bind(&port(number)?, address_of(Some(address))?)?.accept(),
                _ => Listener::bind(&port(&place)?, address_of(None)?)?.accept(),
            };
            let wire = Wire::new(Descriptors::socket(socket?)?, None);
            let peer = Connection::open(wire, format!("the server of rank {rank}"))?;
            it.state::<Group>().peers.insert(rank, Rc::new(RefCell::new(peer)));
        }
        sm::BROADCAST => {
            let root = natural(&pop())?;
            let value = (root == it.state::<Group>().rank).then(pop);
            return broadcast(it, root, value).map(Some);
        }
        sm::REDUCE => {
            let (operator, root, value) = (pop(), natural(&pop())?, pop());
            return reduce(it, root, &operator, value).map(Some);
        }
        _ => reset(it)?,
    }
    Ok(None)
}

/// Sync balls go from lower ranks to higher ones, and what came before them is dropped.
fn reset(it: &mut Interp) -> Result<()> {
    let Group { rank, peers, .. } = it.state::<Group>();
    let (own, peers) = (*rank, peers.clone());
    peers.iter().try_for_each(|(&rank, peer)| {
        let mut peer = peer.borrow_mut();
        if rank < own { peer.skip_to_sync_ball(it) } else { peer.send_sync_ball() }
    })
}

fn peer(it: &mut Interp, rank: usize) -> Result<Shared> {
    let peer = it.state::<Group>().peers.get(&rank).cloned();
    peer.ok_or_else(|| Error::new(format!("there is no connection to a server of rank {rank}")))
}

/// A value goes in CMO if it can, as from Risa/Asir, and else as a local object.
fn send_to(it: &mut Interp, rank: usize, value: &Value) -> Result<()> {
    let peer = peer(it, rank)?;
    let mut peer = peer.borrow_mut();
    peer.send(it, |batch| batch.any_answer(value))?;
    peer.flush()
}

fn receive_from(it: &mut Interp, rank: usize) -> Result<Value> {
    peer(it, rank)?.borrow_mut().get(it)
}

/// The rank of this server's parent in the tree, and those of its children, nearest first.
fn family(it: &mut Interp, root: usize) -> Result<(Option<usize>, Vec<usize>)> {
    let &mut Group { size, rank, .. } = it.state();
    if root >= size {
        return Err(Error::new(format!("a group of {size} has no rank {root}")));
    }
    let own = (rank + size - root) % size;
    let actual = |relative: usize| (relative + root) % size;
    let children = (0..own.trailing_zeros()).map(|bit| own + (1 << bit)).take_while(|&child| child < size);
    Ok(((own > 0).then(|| actual(own & (own - 1))), children.map(actual).collect()))
}

fn broadcast(it: &mut Interp, root: usize, value: Option<Value>) -> Result<Value> {
    let (parent, children) = family(it, root)?;
    let value = match parent {
        Some(parent) => receive_from(it, parent)?,
        None => value.ok_or_else(|| Error::new("the root needs a value"))?,
    };
    children.iter().rev().try_for_each(|&child| send_to(it, child, &value)).map(|()| value)
}

fn reduce(it: &mut Interp, root: usize, operator: &Value, mut value: Value) -> Result<Value> {
    let operator = match operator.as_bytes() {
        Some(b"+") => Arith::Add,
        Some(b"*") => Arith::Mul,
        _ => return Err(Error::new(format!("the operator must be \"+\" or \"*\", not {}", operator.brief()))),
    };
    let (parent, children) = family(it, root)?;
    for child in children {
        let theirs = receive_from(it, child)?;
        value = it.arith(operator, &value, &theirs)?;
    }
    parent.map_or(Ok(value.clone()), |parent| send_to(it, parent, &value).map(|()| Value::ZERO))
}
