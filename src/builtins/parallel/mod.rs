//! `pmap`: `map` in worker processes, on this machine or on the ranks of an MPI job. See `docs/parallel.md`.
//!
//! The [`dealer`] hands items to a [`crew`], in [`frames`]. Each [`worker`] first gets a snapshot of the interpreter.

mod checkpoint;
#[cfg(feature = "mpi")]
pub mod cluster;
mod crew;
mod dealer;
mod frames;
mod job;
#[cfg(unix)]
pub mod process;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::OnceLock;

use self::checkpoint::Checkpoint;
use self::job::Job;
use super::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Options, Result, Value};

pub(super) const TOPICS: &[Topic] = &[Topic {
    title: "Parallel computation",
    entries: &[
        Builtin::extra(
            "pmap(F,A[,X...]|workers=N,checkpoint=File,force=1)",
            "As map, on all cores or MPI ranks; a checkpoint records the finished items, so that a killed job can resume.",
            "pmap(fctr,[x^2-1,x^3-1]);",
            pmap,
        ),
        Builtin::extra(
            "ox_mpi_myid()",
            "The rank of this process under --mpi, and else 0.",
            "ox_mpi_myid();",
            |_, _| Ok(place().rank.into()),
        ),
        Builtin::extra(
            "ox_mpi_nprocs()",
            "The number of ranks under --mpi, and else 1.",
            "ox_mpi_nprocs();",
            |_, _| Ok(place().ranks.into()),
        ),
    ],
}];

/// The options of `pmap` itself. The others go to the function.
const OWN_OPTIONS: [&str; 3] = ["workers", "checkpoint", "force"];

/// What this process is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A Rust program that uses the library, and so cannot be started as a worker.
    Host,
    /// The `asir` program.
    Program,
    Worker,
}

/// Where this process stands in an MPI job.
#[derive(Clone, Copy)]
pub struct Place {
    pub rank: usize,
    pub ranks: usize,
}

/// How a rank tells its child processes their [`Place`], as `RANK/RANKS`.
const PLACE_VARIABLE: &str = "ASIR_MPI_PLACE";

static ROLE: OnceLock<Role> = OnceLock::new();
static PLACE: OnceLock<Place> = OnceLock::new();

/// Says what this process is. Only the first call counts.
pub fn set_role(role: Role) {
    let _ = ROLE.set(role);
}

fn role() -> Role {
    ROLE.get().copied().unwrap_or(Role::Host)
}

/// The rank that this process is, or works for.
fn place() -> Place {
    let inherited = || {
        let text = std::env::var(PLACE_VARIABLE).ok()?;
        let (rank, ranks) = text.split_once('/')?;
        Some(Place { rank: rank.parse().ok()?, ranks: ranks.parse().ok()? })
    };
    *PLACE.get_or_init(|| inherited().unwrap_or(Place { rank: 0, ranks: 1 }))
}

fn pmap(it: &mut Interp, args: &Args) -> Result<Value> {
    let function = it.function_of(&args[0])?;
    let passed = args.options.iter().filter(|(key, _)| !OWN_OPTIONS.contains(&&**key));
    let options = Options::new(passed.cloned().collect());
    let workers =
        option(args, "workers", "a positive integer", |value| value.small()?.try_into().ok().filter(|&n| n > 0))?;
    let file = option(args, "checkpoint", "the name of a file", |value| value.as_bytes().map(|_| value.to_string()))?;
    if file.is_some() && it.secure.is_on {
        return Err(Error::new("a checkpoint is not permitted in secure mode"));
    }
    if role() == Role::Worker && file.is_none() {
        // The other cores have their own items.
        return it.map(&function, &mut args[1..].to_vec(), 0, &options, false);
    }
    let job = Job::new(function, &args[1], &args[2..], options);
    let checkpoint = file.map(|file| Checkpoint::open(it, &file, &job, args.flag("force"))).transpose()?;
    let results = dealer::run(it, &job, checkpoint, workers)?;
    job.shaped(results)
}

/// An option as `convert` reads it, or the error that it must be `what`.
fn option<T>(args: &Args, key: &str, what: &str, convert: impl FnOnce(&Value) -> Option<T>) -> Result<Option<T>> {
    let wrong = |value: &Value| Error::new(format!("the option {key} must be {what}, but it is {}", value.brief()));
    args.option(key).map(|value| convert(value).ok_or_else(|| wrong(value))).transpose()
}
