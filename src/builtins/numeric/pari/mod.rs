//! `pari(f,...)`: the functions for which Risa/Asir starts a PARI server, under PARI's old names.

mod analytic;
mod arithmetic;
mod lattice;
mod matrices;

use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

/// A name, and a function of the arguments of `pari`: its own are 1 and an optional precision.
type Entry = (&'static str, fn(&mut Interp, &Args) -> Result<Value>);

pub(super) const TOPIC: Topic = Topic {
    title: "PARI functions",
    entries: &[Builtin::core(
        "pari(Name[,X[,Digits]])",
        "Computes a PARI function, such as nextprime, factor, roots, gamma, zeta or lllint, without a server.",
        "pari(nextprime,100); pari(roots,x^3-2);",
        call,
    )],
};

fn entries() -> impl Iterator<Item = &'static Entry> {
    [arithmetic::ENTRIES, analytic::ENTRIES, lattice::ENTRIES, matrices::ENTRIES].into_iter().flatten()
}

fn call(it: &mut Interp, args: &Args) -> Result<Value> {
    let name = args[0].as_var().map_or_else(|| args.text(0), |var| Ok(var.name.to_string()))?;
    match entries().find(|entry| entry.0 == name) {
        _ if name == "allocatemem" => Ok(Value::ZERO),
        Some(_) if args.len() < 2 => Err(Error::new(format!("{name} needs an argument"))),
        Some((_, run)) => run(it, args),
        None => {
            let mut names: Vec<_> = entries().map(|entry| entry.0).collect();
            names.sort_unstable();
            let error = Error::new(format!("the PARI function `{name}` is not supported"));
            Err(error.hint(format!("these are: {}", names.join(" "))))
        }
    }
}

/// Whether `pari(name,...)` is supported.
pub fn has_pari_function(name: &str) -> bool {
    name == "allocatemem" || entries().any(|entry| entry.0 == name)
}
