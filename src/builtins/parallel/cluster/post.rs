//! All calls of MPI: letters between rank 0 and the others.
//!
//! MPI's own waiting keeps a core busy and cannot be interrupted. So ranks look for letters, and sleep in between.

use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::{Color, SimpleCommunicator};
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};

use crate::algebra::{control, memory};
use crate::builtins::parallel::Place;
use crate::builtins::parallel::process::Share;

/// The most bytes in one letter.
pub const PIECE: usize = 1 << 20;

/// What a letter is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    /// The script has ended.
    Quit,
    StartWorker,
    /// Bytes to or from the worker.
    Worker,
    /// With how it ended.
    WorkerDied,
    /// The order, and its confirmation.
    StopWorker,
    StartServer,
    /// Bytes to or from the OpenXM server.
    Server,
    Reset,
    Interrupt,
    StopServer,
    ServerEnded,
}

const TAGS: [Tag; 11] = {
    use Tag::*;
    [Quit, StartWorker, Worker, WorkerDied, StopWorker, StartServer, Server, Reset, Interrupt, StopServer, ServerEnded]
};

pub struct Letter {
    /// The sender.
    pub rank: usize,
    pub tag: Tag,
    pub bytes: Vec<u8>,
}

impl Letter {
    pub fn is_of_worker(&self) -> bool {
        matches!(self.tag, Tag::Worker | Tag::WorkerDied | Tag::StopWorker)
    }

    pub fn is_of_server(&self) -> bool {
        matches!(self.tag, Tag::Server | Tag::ServerEnded)
    }
}

/// Pauses that grow with the silence, so that they add only a fraction to any wait.
pub struct Backoff {
    silent_since: Instant,
    fraction: u32,
}

impl Backoff {
    const LONGEST: Duration = Duration::from_millis(4);

    /// For rank 0, whose delay holds up the workers.
    pub fn alert() -> Backoff {
        Backoff { silent_since: Instant::now(), fraction: 64 }
    }

    /// For a relay, which shares its core with its worker.
    pub fn drowsy() -> Backoff {
        Backoff { fraction: 4, ..Backoff::alert() }
    }

    /// The next pause, which is none if something was just heard.
    pub fn pause(&mut self, has_heard: bool) -> Duration {
        if has_heard {
            self.silent_since = Instant::now();
            return Duration::ZERO;
        }
        (self.silent_since.elapsed() / self.fraction).min(Backoff::LONGEST)
    }

    pub fn rest_unless(&mut self, has_heard: bool) {
        std::thread::sleep(self.pause(has_heard));
    }
}

/// This process's membership of the job. Dropping it waits for the other ranks to do the same.
pub struct Post {
    world: SimpleCommunicator,
    /// Letters that were received and not yet taken, in order.
    inbox: Vec<Letter>,
    _universe: Universe,
}

impl Post {
    /// `None` if it was opened before.
    pub fn open() -> Option<Post> {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)?;
        Some(Post { world: universe.world(), inbox: Vec::new(), _universe: universe })
    }

    pub fn place(&self) -> Place {
        Place { rank: self.world.rank() as usize, ranks: self.world.size() as usize }
    }

    /// This rank's part of the memory of its machine, and of the cores that it is bound to. All ranks must call it.
    pub fn share(&self) -> Share {
        let machine = self.world.split_shared(0);
        let on_same_cores = machine.split_by_color(Color::with_value(first_core())).map_or(1, |ranks| ranks.size());
        Share { threads: control::threads() / on_same_cores as usize, bytes: memory::limit() / machine.size() as usize }
    }

    /// Receives while it waits, so that two ranks that send to each other cannot block. Nothing may unwind in here.
    pub fn send(&mut self, rank: usize, tag: Tag, bytes: &[u8]) {
        let Post { world, inbox, .. } = self;
        mpi::request::scope(|scope| {
            let mut request = world.process_at_rank(rank as i32).immediate_send_with_tag(scope, bytes, tag as i32);
            let mut backoff = Backoff::alert();
            while let Err(unfinished) = request.test() {
                request = unfinished;
                collect(world, inbox);
                backoff.rest_unless(false);
            }
        });
    }

    /// The wanted letters that have arrived.
    pub fn take(&mut self, is_wanted: impl Fn(&Letter) -> bool) -> Vec<Letter> {
        collect(&self.world, &mut self.inbox);
        self.inbox.extract_if(.., |letter| is_wanted(letter)).collect()
    }
}

/// Receives what has arrived, but no more than a few letters for each rank, so that the caller gets its turn.
fn collect(world: &SimpleCommunicator, inbox: &mut Vec<Letter>) {
    // A probe that finds nothing lets MPI take in what has come, which the next one finds.
    let probe = || world.any_process().immediate_matched_probe();
    for found in std::iter::from_fn(|| probe().or_else(probe)).take(4 * world.size() as usize) {
        let (bytes, status) = found.matched_receive_vec::<u8>();
        let tag = TAGS.get(status.tag() as usize);
        inbox.extend(tag.map(|&tag| Letter { rank: status.source_rank() as usize, tag, bytes }));
    }
}

/// The lowest core that this process may run on.
#[cfg(target_os = "linux")]
fn first_core() -> i32 {
    use rustix::thread::{CpuSet, sched_getaffinity};
    let first = sched_getaffinity(None).ok().and_then(|cores| (0..CpuSet::MAX_CPU).find(|&core| cores.is_set(core)));
    first.unwrap_or(0) as i32
}

#[cfg(not(target_os = "linux"))]
fn first_core() -> i32 {
    0
}
