//! `asir --mpi`: rank 0 runs the script, and the other ranks work for it.
//!
//! MPI ends the whole job when a rank dies, and cannot interrupt one. So a rank computes nothing itself: it starts
//! the same child processes that rank 0 would start on its own machine, and is the [`relay`] of their bytes.

mod post;
mod relay;
mod servers;

use std::cell::RefCell;
use std::io;
use std::process::ExitCode;

pub use self::servers::{server_ranks, start_server};

use self::post::{Backoff, Letter, Post, Tag};
use super::crew::{Crew, Event};
use super::{PLACE, place};
use crate::algebra::control;
use crate::runtime::Result;

thread_local! {
    /// On the main thread of rank 0.
    static POST: RefCell<Option<Post>> = const { RefCell::new(None) };
}

/// Joins the job. Rank 0 runs `script`, and the others serve it until it has ended.
pub fn run(script: impl FnOnce() -> ExitCode) -> ExitCode {
    let Some(mut post) = Post::open() else { return ExitCode::FAILURE };
    let _ = PLACE.set(post.place());
    let share = post.share();
    if place().rank > 0 {
        relay::serve(&mut post, share);
        return ExitCode::SUCCESS;
    }
    POST.set(Some(post));
    let outcome = control::catch(script);
    if let Some(mut post) = POST.take() {
        (1..place().ranks).for_each(|rank| post.send(rank, Tag::Quit, &[]));
    }
    outcome.unwrap_or_else(|stop| control::stop(stop))
}

fn with_post<T: Default>(work: impl FnOnce(&mut Post) -> T) -> T {
    POST.with_borrow_mut(|post| post.as_mut().map(work).unwrap_or_default())
}

/// The workers of ranks 1, 2, ...
pub(super) struct Ranks {
    /// For each seat, whether it was ever used.
    started: Vec<bool>,
    backoff: Backoff,
}

impl Ranks {
    /// Seats for so many workers; `None` unless this is rank 0 of a job with other ranks.
    pub fn hire(wanted: usize) -> Option<Ranks> {
        let others = with_post(|post| post.place().ranks - 1);
        (others > 0).then(|| Ranks { started: vec![false; wanted.min(others)], backoff: Backoff::alert() })
    }
}

impl Crew for Ranks {
    fn seats(&self) -> usize {
        self.started.len()
    }

    fn start(&mut self, seat: usize) -> io::Result<()> {
        self.started[seat] = true;
        with_post(|post| post.send(seat + 1, Tag::StartWorker, &[]));
        Ok(())
    }

    fn send(&mut self, seat: usize, bytes: &[u8]) -> Result<()> {
        for piece in bytes.chunks(post::PIECE) {
            control::checkpoint();
            with_post(|post| post.send(seat + 1, Tag::Worker, piece));
        }
        Ok(())
    }

    fn receive(&mut self) -> Vec<(usize, Event)> {
        let letters = with_post(|post| post.take(Letter::is_of_worker));
        self.backoff.rest_unless(!letters.is_empty());
        let event = |Letter { rank, tag, bytes }| match tag {
            Tag::Worker => (rank - 1, Event::Bytes(bytes)),
            _ => (rank - 1, Event::Died(format!("{}, on rank {rank}", String::from_utf8_lossy(&bytes)))),
        };
        letters.into_iter().map(event).collect()
    }
}

impl Drop for Ranks {
    /// Waits until each rank has answered, so that the next call gets no letter that was meant for this one.
    fn drop(&mut self) {
        with_post(|post| {
            let used = (1..).zip(&self.started).filter(|(_, started)| **started);
            let mut awaited = used.map(|(rank, _)| post.send(rank, Tag::StopWorker, &[])).count();
            while awaited > 0 {
                let letters = post.take(Letter::is_of_worker);
                awaited -= letters.iter().filter(|letter| letter.tag == Tag::StopWorker).count();
                self.backoff.rest_unless(!letters.is_empty());
            }
        });
    }
}
