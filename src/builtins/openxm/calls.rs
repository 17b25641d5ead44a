//! What a client asks of a server that is running.

use std::time::Duration;

use super::codes::sm;
use super::connection::Connection;
use super::message::Batch;
use super::plotter;
use super::servers::{Servers, numbered, ranks, server};
use super::wire::Wire;
use crate::builtins::Topic;
use crate::builtins::saved::plain_variables;
use crate::runtime::{Args, Builtin, Interp, Result, Value, Var};

pub(super) const TOPIC: Topic = Topic {
    title: "OpenXM: requests",
    entries: &[
        Builtin::extra(
            "ox_rpc(Server,Name[,X...])",
            "Has an Asir server call a function and push the result; the arguments go as local objects. It does not wait.",
            "P=ox_launch()$ ox_rpc(P,\"det\",mat([a,b],[c,d]))$ ox_pop_local(P);",
            rpc,
        ),
        Builtin::extra(
            "ox_cmo_rpc(Server,Name[,X...]|sync=1)",
            "As ox_rpc, for any server, with arguments in CMO. With sync, the result is sent unasked, for ox_get.",
            "P=ox_launch()$ ox_cmo_rpc(P,\"fctr\",x^2-1)$ ox_pop_cmo(P);",
            cmo_rpc,
        ),
        Builtin::extra(
            "ox_execute_string(Server,Text)",
            "Has a server run one statement in its own language, and push the value.",
            "P=ox_launch()$ ox_execute_string(P,\"12345%678;\")$ ox_pop_cmo(P);",
            |it, args| with_text(it, args, sm::EXECUTE_STRING),
        ),
        Builtin::extra(
            "ox_execute_function(Server,Name,Count)",
            "Has a server call a function with so many values from its stack, the first argument on top.",
            "P=ox_launch()$ ox_push_cmo(P,x,x^3)$ ox_execute_function(P,\"diff\",2)$ ox_pop_cmo(P);",
            |it, args| send(it, args, |batch| execute(batch, args, count(args, 2)?, sm::EXECUTE_FUNCTION)),
        ),
        Builtin::extra(
            "ox_setname(Server,Name)",
            "Has a server pop a value into its variable of that name.",
            "P=ox_launch()$ ox_push_cmo(P,5)$ ox_setname(P,\"A\");",
            |it, args| with_text(it, args, sm::SET_NAME),
        ),
        Builtin::extra(
            "ox_evalname(Server,Name)",
            "Has a server push the value of its variable of that name.",
            "P=ox_launch()$ ox_evalname(P,\"A\")$ ox_pop_cmo(P);",
            |it, args| with_text(it, args, sm::EVAL_NAME),
        ),
        Builtin::extra(
            "ox_push_cmo(Server,X[,Y...])",
            "Pushes values, in CMO, on a server's stack.",
            "P=ox_launch()$ ox_push_cmo(P,[1,x])$ ox_pop_cmo(P);",
            |it, args| send(it, args, |batch| args[1..].iter().try_for_each(|value| batch.cmo(value))),
        ),
        Builtin::extra(
            "ox_push_local(Server,X[,Y...])",
            "Pushes values, as local objects, on an Asir server's stack.",
            "P=ox_launch()$ ox_push_local(P,vect(1,x))$ ox_pop_local(P);",
            |it, args| {
                let push = |batch: &mut Batch, value| {
                    batch.variables(plain_variables([value]))?;
                    batch.local(value)
                };
                send(it, args, |batch| args[1..].iter().try_for_each(|value| push(batch, value)))
            },
        ),
        Builtin::extra(
            "ox_push_vl(Server)",
            "Makes all indeterminates known to an Asir server, which appends the new ones to its order.",
            "P=ox_launch()$ ox_push_vl(P);",
            |it, args| {
                let names = all_variables(it, &[]);
                send(it, args, |batch| batch.variables(names))
            },
        ),
        Builtin::extra(
            "ox_push_cmd(Server,Command)",
            "Sends a command of the stack machine by its number, such as 262, which asks for the top value.",
            "P=ox_launch()$ ox_push_cmo(P,7)$ ox_push_cmd(P,262)$ ox_get(P);",
            |it, args| send(it, args, |batch| batch.command(count(args, 1)? as u32)),
        ),
        Builtin::extra(
            "ox_pops(Server[,Count])",
            "Drops one value, or so many, from a server's stack.",
            "P=ox_launch()$ ox_push_cmo(P,1,2,3)$ ox_pops(P,2)$ ox_pop_cmo(P);",
            |it, args| {
                let count = if args.len() > 1 { count(args, 1)? } else { 1 };
                send(it, args, |batch| batch.cmo(&Value::UInt(count as u32)).and_then(|()| batch.command(sm::POPS)))
            },
        ),
        Builtin::extra(
            "ox_pop_cmo(Server)",
            "Waits for a server, and takes the top value of its stack, in CMO.",
            "P=ox_launch()$ ox_cmo_rpc(P,\"fac\",5)$ ox_pop_cmo(P);",
            |it, args| pop(it, args, sm::POP_CMO),
        ),
        Builtin::extra(
            "ox_pop_local(Server)",
            "As ox_pop_cmo, for an Asir server and any value that bsave can write.",
            "P=ox_launch()$ ox_rpc(P,\"newvect\",2)$ ox_pop_local(P);",
            |it, args| pop(it, args, sm::POP_LOCAL),
        ),
        Builtin::extra(
            "ox_pop_string(Server)",
            "As ox_pop_cmo, but gives the value as the server prints it.",
            "P=ox_launch()$ ox_cmo_rpc(P,\"fac\",5)$ ox_pop_string(P);",
            |it, args| server(it, args)?.borrow_mut().pop(it, sm::POP_STRING),
        ),
        Builtin::extra(
            "ox_pop0_cmo(Server)",
            "Asks as ox_pop_cmo does, and leaves the answer for ox_get.",
            "P=ox_launch()$ ox_push_cmo(P,7)$ ox_pop0_cmo(P)$ ox_get(P);",
            |it, args| send(it, args, |batch| batch.command(sm::POP_CMO)),
        ),
        Builtin::extra(
            "ox_pop0_local(Server)",
            "Asks as ox_pop_local does, and leaves the answer for ox_get.",
            "P=ox_launch()$ ox_push_cmo(P,7)$ ox_pop0_local(P)$ ox_get(P);",
            |it, args| send(it, args, |batch| batch.command(sm::POP_LOCAL)),
        ),
        Builtin::extra(
            "ox_pop0_string(Server)",
            "Asks as ox_pop_string does, and leaves the answer for ox_get.",
            "P=ox_launch()$ ox_push_cmo(P,7)$ ox_pop0_string(P)$ ox_get(P);",
            |it, args| send(it, args, |batch| batch.command(sm::POP_STRING)),
        ),
        Builtin::extra(
            "ox_get([Server])",
            "Waits for a value that a server, by default number 0, has been asked for.",
            "P=ox_launch()$ ox_cmo_rpc(P,\"fac\",5|sync=1)$ ox_get(P);",
            |it, args| {
                let server = if args.is_empty() { it.state::<Servers>().get(0)? } else { server(it, args)? };
                server.borrow_mut().get(it)
            },
        ),
        Builtin::extra(
            "ox_select(Servers[,Seconds])",
            "Waits until some of the servers have sent a value or have ended, and lists those; [] if the time is up.",
            "P=ox_launch()$ ox_cmo_rpc(P,\"fac\",5|sync=1)$ ox_select([P]);",
            select,
        ),
        Builtin::extra(
            "ox_flush(Server)",
            "Sends what ctrl(\"ox_batch\",1) has held back.",
            "P=ox_launch()$ ox_flush(P);",
            |it, args| match plotter::stack(it, args) {
                Some(_) => Ok(Value::ONE),
                None => server(it, args)?.borrow_mut().flush().map(|()| Value::ONE),
            },
        ),
        Builtin::extra(
            "ox_sync(Server)",
            "Sends a sync ball, which a server ignores except during a reset.",
            "P=ox_launch()$ ox_sync(P);",
            |it, args| {
                let server = server(it, args)?;
                let mut server = server.borrow_mut();
                server.settle(it).and_then(|()| server.send_sync_ball()).map(|()| Value::ZERO)
            },
        ),
        Builtin::extra(
            "ox_reset(Server)",
            "Stops a server's computation, and drops all requests and answers that are under way.",
            "P=ox_launch()$ ox_execute_string(P,\"while(1);\")$ ox_reset(P);",
            |it, args| match plotter::stack(it, args) {
                Some(_) => Ok(Value::ONE),
                None => server(it, args)?.borrow_mut().reset(it).map(|()| Value::ONE),
            },
        ),
        Builtin::extra(
            "ox_intr(Server)",
            "Interrupts a server as Ctrl-C would. Ours pushes an error object in place of the result.",
            "P=ox_launch()$ ox_intr(P);",
            |it, args| server(it, args)?.borrow_mut().interrupt(it).map(|()| Value::ONE),
        ),
        Builtin::extra(
            "ox_get_serverinfo([Server])",
            "A server's mathcap, or the list of [number,mathcap] for all servers.",
            "P=ox_launch()$ ox_get_serverinfo(P)[0];",
            server_info,
        ),
    ],
};

/// Sends what `compose` writes to the server that the first argument names.
pub(super) fn send(it: &mut Interp, args: &Args, compose: impl FnOnce(&mut Batch) -> Result<()>) -> Result<Value> {
    server(it, args)?.borrow_mut().send(it, compose).map(|()| Value::ZERO)
}

fn pop(it: &mut Interp, args: &Args, command: u32) -> Result<Value> {
    match plotter::stack(it, args) {
        Some(stack) => Ok(stack.pop().unwrap_or_default()),
        None => server(it, args)?.borrow_mut().pop(it, command),
    }
}

fn count(args: &Args, index: usize) -> Result<usize> {
    args.read(index, "a natural number below 2^31", |value| i32::try_from(value.small()?).ok()?.try_into().ok())
}

fn with_text(it: &mut Interp, args: &Args, command: u32) -> Result<Value> {
    args.bytes(1)?;
    send(it, args, |batch| batch.cmo(&args[1]).and_then(|()| batch.command(command)))
}

/// Calls the function that the second argument names, with `count` values from the stack.
fn execute(batch: &mut Batch, args: &Args, count: usize, command: u32) -> Result<()> {
    args.bytes(1)?;
    batch.cmo(&Value::UInt(count as u32))?;
    batch.cmo(&args[1])?;
    batch.command(command)
}

/// All indeterminates, and any in `values` that the order no longer lists. A server that hears of all appends them in
/// our order, whichever it meets first in a value.
fn all_variables(it: &Interp, values: &[Value]) -> Vec<Var> {
    let mut names = it.vars.order();
    names.retain(|var| var.form().is_none());
    names.extend(plain_variables(values));
    names.sort();
    names.dedup();
    names
}

fn rpc(it: &mut Interp, args: &Args) -> Result<Value> {
    let names = all_variables(it, &args[2..]);
    send(it, args, |batch| {
        batch.variables(names)?;
        args[2..].iter().rev().try_for_each(|arg| batch.local(arg))?;
        execute(batch, args, args.len() - 2, sm::EXECUTE_FUNCTION)
    })
}

fn cmo_rpc(it: &mut Interp, args: &Args) -> Result<Value> {
    let is_synchronous = args.flag("sync");
    send(it, args, |batch| {
        args[2..].iter().rev().try_for_each(|arg| batch.cmo(arg))?;
        execute(batch, args, args.len() - 2, if is_synchronous { sm::EXECUTE_AND_ANSWER } else { sm::EXECUTE_FUNCTION })
    })?;
    if is_synchronous {
        let _receipt = server(it, args)?.borrow_mut().get(it)?;
    }
    Ok(Value::ZERO)
}

/// The highest number comes first, as in Risa/Asir.
fn select(it: &mut Interp, args: &Args) -> Result<Value> {
    let numbers = |list: &Value| list.items()?.iter().map(|item| item.small()?.try_into().ok()).collect();
    let mut numbers: Vec<usize> = args.read(0, "a list of the numbers of servers", numbers)?;
    numbers.sort_by(|a, b| b.cmp(a));
    numbers.dedup();
    let seconds = |value: &Value| Duration::try_from_secs_f64(value.to_f64()?).ok();
    let limit = (args.len() > 1).then(|| args.read(1, "a number of seconds", seconds)).transpose()?;
    let servers = numbers.iter().map(|&number| numbered(it, number)).collect::<Result<Vec<_>>>()?;
    let mut servers: Vec<_> = servers.iter().map(|server| server.borrow_mut()).collect();
    servers.iter_mut().try_for_each(|server| server.settle(it))?;
    if limit.is_none() {
        servers.iter_mut().for_each(|server| server.release());
    }
    let mut wires: Vec<&mut Wire> = servers.iter_mut().map(|server| &mut server.wire).collect();
    if !wires.is_empty() || limit.is_some() {
        Wire::wait_until(&mut wires, limit, Wire::is_ready);
    }
    Ok(Value::list(numbers.into_iter().zip(wires).filter(|(_, wire)| wire.is_ready()).map(|(number, _)| number.into())))
}

fn server_info(it: &mut Interp, args: &Args) -> Result<Value> {
    let mathcap = |server: &Connection| server.peer.as_ref().map_or(Value::list([]), |peer| peer.list.clone());
    if !args.is_empty() {
        return Ok(mathcap(&server(it, args)?.borrow()));
    }
    ranks().try_for_each(|rank| numbered(it, rank).map(drop))?;
    let servers = it.state::<Servers>().iter();
    Ok(Value::list(servers.map(|(number, server)| Value::list([number.into(), mathcap(&server.borrow())]))))
}
