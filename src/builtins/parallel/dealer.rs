//! Dealing items to workers as they come free, and taking the results in the order of the items.
//!
//! Whatever the timing, the script sees what `map` would show: the text and the result of each item in turn, up to
//! the first item that fails. So an outcome waits, as bytes, until all before it have been taken.

use std::collections::BTreeMap;

use super::checkpoint::Checkpoint;
use super::crew::{self, Crew, Event};
use super::frames::{Assembler, Frame, Kind, framed};
use super::job::Job;
use super::worker;
use crate::algebra::control::{self, Tally};
use crate::builtins::polynomial::random;
use crate::runtime::travel::damaged;
use crate::runtime::{Error, Interp, Result, Value};
use crate::syntax::Diagnostic;

/// What is known of an item that has been dealt and not yet taken.
#[derive(Default)]
struct Answer {
    /// Its text, and at last its `Done` or `Failed`.
    frames: Vec<Frame>,
    /// How many of them have been shown.
    shown: usize,
    /// How many of them the present attempt has got past.
    passed: usize,
    has_lost_worker: bool,
    /// Why it was given up.
    loss: Option<Error>,
}

impl Answer {
    /// A second attempt prints again what the first has shown. That is dropped.
    fn add(&mut self, frame: Frame) {
        if self.frames.get(self.passed) == Some(&frame) {
            self.passed += 1;
        } else {
            self.frames.push(frame);
            self.passed = self.frames.len();
        }
    }
}

#[derive(Default)]
struct Seat {
    /// Whether a worker is there and has the setup.
    is_ready: bool,
    item: Option<usize>,
    assembler: Assembler,
}

struct Dealer<'a> {
    it: &'a mut Interp,
    job: &'a Job,
    checkpoint: Option<Checkpoint>,
    setup: Vec<u8>,
    crew: Box<dyn Crew>,
    seats: Vec<Seat>,
    free: Vec<usize>,
    /// The items that were never dealt.
    fresh: std::vec::IntoIter<usize>,
    /// The items whose worker died, each with its seat.
    retries: Vec<(usize, usize)>,
    /// No item from this one on is needed, since one before it has failed.
    end: usize,
    answers: BTreeMap<usize, Answer>,
    results: Vec<Value>,
    has_drawn: bool,
    tally: Tally,
}

/// The results of a job, by at most so many workers.
pub fn run(
    it: &mut Interp,
    job: &Job,
    mut checkpoint: Option<Checkpoint>,
    workers: Option<usize>,
) -> Result<Vec<Value>> {
    let recorded = checkpoint.as_mut().map(Checkpoint::take_recorded).unwrap_or_default();
    let end = job.items.len();
    let fresh: Vec<usize> = (0..end).filter(|index| !recorded.contains_key(index)).collect();
    let setup = if fresh.is_empty() { Vec::new() } else { framed(Kind::Setup, &worker::pack_setup(it, job)) };
    let crew = crew::hire(fresh.len(), workers, setup.len());
    let mut dealer = Dealer {
        it,
        job,
        checkpoint,
        setup,
        seats: (0..crew.seats()).map(|_| Seat::default()).collect(),
        free: (0..crew.seats()).rev().collect(),
        crew,
        fresh: fresh.into_iter(),
        retries: Vec::new(),
        end,
        tally: Tally::start(recorded.len(), end),
        answers: recorded.into_iter().map(|(index, frames)| (index, Answer { frames, ..Answer::default() })).collect(),
        results: Vec::with_capacity(end),
        has_drawn: false,
    };
    dealer.work()?;
    if dealer.has_drawn {
        random::advance(dealer.it);
    }
    Ok(dealer.results)
}

impl Dealer<'_> {
    fn work(&mut self) -> Result<()> {
        loop {
            self.deal()?;
            self.take_in_order()?;
            if self.results.len() == self.job.items.len() {
                return Ok(());
            }
            let events = self.crew.receive();
            control::checkpoint();
            for (seat, event) in events {
                match event {
                    Event::Bytes(bytes) => self.hear(seat, &bytes)?,
                    Event::Died(how) => self.mourn(seat, &how),
                }
            }
            self.checkpoint.iter_mut().try_for_each(Checkpoint::sync_if_due)?;
        }
    }

    /// The next item for a seat. Under MPI, a second attempt goes to another rank if there is one.
    fn next_item(&mut self, seat: usize) -> Option<usize> {
        let may_return = self.seats.len() == 1 || super::place().ranks == 1;
        match self.retries.iter().position(|&(index, old)| index < self.end && (old != seat || may_return)) {
            Some(place) => Some(self.retries.remove(place).0),
            None => self.fresh.next().filter(|&index| index < self.end),
        }
    }

    /// Gives an item to each free seat. All new workers start before any gets the setup, which takes time to read.
    fn deal(&mut self) -> Result<()> {
        let mut dealt = Vec::new();
        for seat in std::mem::take(&mut self.free).into_iter().rev() {
            let Some(index) = self.next_item(seat) else {
                self.free.push(seat);
                continue;
            };
            if !self.seats[seat].is_ready {
                self.crew.start(seat).map_err(|cause| {
                    Error::new(format!("cannot start a worker: {cause}")).hint("pmap(...|workers=N) starts fewer")
                })?;
            }
            dealt.push((seat, index));
        }
        for (seat, index) in dealt {
            if !std::mem::replace(&mut self.seats[seat].is_ready, true) {
                self.crew.send(seat, &self.setup)?;
            }
            self.seats[seat].item = Some(index);
            self.answers.entry(index).or_default();
            self.crew.send(seat, &framed(Kind::Item, &worker::pack_item(self.it, index, &self.job.items[index])))?;
        }
        Ok(())
    }

    fn hear(&mut self, seat: usize, bytes: &[u8]) -> Result<()> {
        for (kind, contents) in self.seats[seat].assembler.feed(bytes)? {
            let index = self.seats[seat].item.filter(|_| !matches!(kind, Kind::Setup | Kind::Item));
            let index = index.ok_or_else(|| damaged("a worker spoke out of turn"))?;
            let answer = self.answers.entry(index).or_default();
            answer.add((kind, contents));
            match kind {
                Kind::Done => {
                    self.checkpoint.iter_mut().try_for_each(|checkpoint| checkpoint.record(index, &answer.frames))?;
                    self.tally.advance();
                }
                Kind::Failed => self.end = self.end.min(index),
                _ => continue,
            }
            self.seats[seat].item = None;
            self.free.push(seat);
        }
        Ok(())
    }

    /// The worker in a seat has died. Its item gets one more attempt.
    fn mourn(&mut self, seat: usize, how: &str) {
        let Some(index) = std::mem::take(&mut self.seats[seat]).item else { return };
        self.free.push(seat);
        let answer = self.answers.entry(index).or_default();
        if std::mem::replace(&mut answer.has_lost_worker, true) {
            answer.loss = Some(Error::new(format!("its worker died twice ({how})")));
            self.end = self.end.min(index);
        } else if index < self.end {
            answer.frames.truncate(answer.shown);
            answer.passed = 0;
            self.retries.push((index, seat));
            let message = format!("{}: its worker died ({how}); trying once more", self.job.name_of(index));
            self.it.report(&Diagnostic::warning(message, None));
        }
    }

    /// Shows and takes all that has arrived, up to the first item that is still running.
    fn take_in_order(&mut self) -> Result<()> {
        while let Some(mut entry) = self.answers.first_entry().filter(|entry| *entry.key() == self.results.len()) {
            let (index, answer) = (self.results.len(), entry.get_mut());
            let named = |error: Error| error.within(&self.job.name_of(index));
            for (kind, contents) in &answer.frames[answer.shown..] {
                match kind {
                    Kind::Output => self.it.write(contents)?,
                    Kind::Report => self.it.write_error(&String::from_utf8_lossy(contents)),
                    Kind::Done => {
                        let (result, drew) = worker::unpack_result(self.it, contents).map_err(named)?;
                        self.results.push(result);
                        self.has_drawn |= drew;
                    }
                    _ => return Err(named(worker::unpack_error(self.it, contents))),
                }
            }
            answer.shown = answer.frames.len();
            if self.results.len() == index {
                return answer.loss.take().map(named).map_or(Ok(()), Err);
            }
            entry.remove();
        }
        Ok(())
    }
}
