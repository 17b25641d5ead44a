//! The workers of one call, wherever they run.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use super::worker::Worker;
use crate::runtime::Result;

/// What is heard from a worker.
pub enum Event {
    Bytes(Vec<u8>),
    /// How it ended.
    Died(String),
}

/// Seats, each for one worker at a time. Dropping the crew ends all its workers.
pub trait Crew {
    fn seats(&self) -> usize;
    /// Puts a new worker in a seat that is empty, or whose worker has died.
    fn start(&mut self, seat: usize) -> io::Result<()>;
    /// Sends bytes to a worker that is waiting for them. If it is dead, [`Crew::receive`] will tell.
    fn send(&mut self, seat: usize, bytes: &[u8]) -> Result<()>;
    /// What has been heard, with the seats. It waits a few milliseconds at most.
    fn receive(&mut self) -> Vec<(usize, Event)>;
}

/// The crew for so many `items`, of at most `asked` workers, each of which gets a snapshot of so many bytes.
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn hire(items: usize, asked: Option<usize>, snapshot: usize) -> Box<dyn Crew> {
    #[cfg(feature = "mpi")]
    if let Some(ranks) = super::cluster::Ranks::hire(asked.map_or(items, |asked| asked.min(items))) {
        return Box::new(ranks);
    }
    #[cfg(unix)]
    if super::role() == super::Role::Program {
        return Box::new(super::process::Processes::hire(items, asked, snapshot));
    }
    Box::new(InProcess::default())
}

/// One worker that runs on the dealer's own thread, where no process can be started for it.
#[derive(Default)]
struct InProcess {
    worker: Option<Worker>,
    answers: Rc<RefCell<Vec<u8>>>,
}

impl Crew for InProcess {
    fn seats(&self) -> usize {
        1
    }

    fn start(&mut self, _: usize) -> io::Result<()> {
        let answers = self.answers.clone();
        self.worker = Some(Worker::new(Rc::new(move |bytes| io::Write::write_all(&mut *answers.borrow_mut(), bytes))));
        Ok(())
    }

    fn send(&mut self, _: usize, bytes: &[u8]) -> Result<()> {
        self.worker.iter_mut().try_for_each(|worker| worker.feed(bytes))
    }

    fn receive(&mut self) -> Vec<(usize, Event)> {
        vec![(0, Event::Bytes(self.answers.take()))]
    }
}
