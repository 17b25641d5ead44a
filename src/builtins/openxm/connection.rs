//! One end of a conversation: what both a client and a server do with a wire, and the client's side of a reset.

use std::rc::Rc;
use std::time::Duration;

use super::codes::sm;
use super::mathcap::{self, Mathcap};
use super::message::{self, Batch, MALFORMED, Message};
use super::transport::Signal;
use super::wire::Wire;
use crate::builtins::general::switches::is_on;
use crate::builtins::saved::Reader;
use crate::runtime::{Error, ErrorKind, Interp, Result, Value, Var, guarded};

/// An interrupt overtakes the requests on the stream, and an idle server ignores it. So they get this head start.
const HEAD_START: Duration = Duration::from_millis(50);

/// The switch `ox_batch` holds back at most so many bytes.
const BATCH_SIZE: usize = 1 << 16;

pub struct Connection {
    pub wire: Wire,
    pub peer: Option<Rc<Mathcap>>,
    /// The peer in words, for errors.
    title: String,
    /// The variables of the local objects that the peer sends.
    names: Vec<Var>,
    /// The requests that `ox_batch` holds back.
    held: Vec<u8>,
    /// Why the stream can no longer be read.
    failure: Option<String>,
    is_resetting: bool,
    /// The number of answers that are due to pops that were stopped, by Ctrl-C or a timer.
    abandoned: usize,
    /// The command of the last such pop, if nothing has been sent since.
    last_abandoned: Option<u32>,
}

#[expect(clippy::redundant_closure, reason = "a generic function alone would serve only one lifetime of the wire")]
impl Connection {
    /// Agrees on the byte order with the peer called `title`.
    pub fn open(mut wire: Wire, title: String) -> Result<Connection> {
        wire.greet().map_err(|cause| match cause.kind() {
            std::io::ErrorKind::InvalidData => Error::new(format!("{title} does not speak OpenXM")),
            _ => Error::new(format!("{title} ended before it answered")),
        })?;
        let (peer, names, held, failure, last_abandoned) = Default::default();
        Ok(Connection { wire, peer, title, names, held, failure, is_resetting: false, abandoned: 0, last_abandoned })
    }

    pub fn exchange_mathcaps(&mut self, it: &mut Interp) -> Result<()> {
        self.send(it, |batch| batch.command(sm::MATHCAP))?;
        let theirs = Mathcap::read(&self.pop(it, sm::POP_CMO)?);
        let theirs = theirs.ok_or_else(|| Error::new(format!("{} sent no proper mathcap", self.title)))?;
        if theirs.commands.contains(&sm::SET_MATHCAP) {
            self.send(it, |batch| batch.cmo(&mathcap::own("asir")).and_then(|()| batch.command(sm::SET_MATHCAP)))?;
        }
        self.peer = Some(Rc::new(theirs));
        Ok(())
    }

    fn gone(&self) -> Error {
        Error::new(format!("{} has ended", self.title))
    }

    /// Whether the peer has gone or has sent what cannot be read.
    pub fn is_over(&self) -> bool {
        self.has_failed() || self.wire.is_exhausted()
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    fn check(&self) -> Result<()> {
        self.failure.as_ref().map_or(Ok(()), |failure| Err(Error::new(failure)))
    }

    /// An empty batch, which checks against the peer's mathcap unless the switch `ox_check` is off.
    pub fn batch(&self, it: &mut Interp) -> Batch {
        Batch::new(self.peer.clone().filter(|_| is_on(it, "ox_check")))
    }

    /// Sends what `compose` writes, or with the switch `ox_batch`, keeps it for the next flush.
    pub fn send(&mut self, it: &mut Interp, compose: impl FnOnce(&mut Batch) -> Result<()>) -> Result<()> {
        self.settle(it)?;
        let mut batch = self.batch(it);
        compose(&mut batch)?;
        self.last_abandoned = None;
        let bytes = batch.into_bytes();
        if is_on(it, "ox_batch") && self.held.len() + bytes.len() <= BATCH_SIZE {
            self.held.extend(bytes);
            return Ok(());
        }
        self.queue(bytes);
        self.flush()
    }

    /// Has what was held back, and then `bytes`, go out with the next wait or flush.
    pub fn queue(&mut self, bytes: Vec<u8>) {
        self.wire.queue(std::mem::take(&mut self.held));
        self.wire.queue(bytes);
    }

    /// Has what was held back go out with the next wait.
    pub fn release(&mut self) {
        self.queue(Vec::new());
    }

    pub fn flush(&mut self) -> Result<()> {
        self.release();
        self.wire.flush().map_err(|_| self.gone())
    }

    pub fn send_sync_ball(&mut self) -> Result<()> {
        self.queue(Batch::sync_ball());
        self.flush()
    }

    /// Reads with `decode`, all or nothing: after Ctrl-C the same bytes are read again.
    fn read<T>(&mut self, it: &mut Interp, decode: fn(&mut Reader<&mut Wire>) -> Result<T>) -> Result<T> {
        self.check()?;
        if !self.wire.await_data() {
            return Err(self.gone());
        }
        let mut reader = Reader::new(it, &mut self.wire, MALFORMED);
        reader.names = std::mem::take(&mut self.names);
        let outcome = guarded(|| decode(&mut reader));
        self.names = reader.names;
        match outcome {
            Ok(_) => self.wire.commit(),
            Err(error) if *error.kind() == ErrorKind::Failure => {
                let failure = format!("the connection to {} is lost: {}", self.title, error.message());
                self.wire.control = None;
                return Err(Error::new(&*self.failure.insert(failure)));
            }
            Err(_) => self.wire.rewind(),
        }
        outcome
    }

    /// The next message, after its serial number.
    pub fn receive(&mut self, it: &mut Interp) -> Result<(u32, Message)> {
        self.read(it, |reader| message::read(reader))
    }

    /// Drops messages up to and including a sync ball.
    pub fn skip_to_sync_ball(&mut self, it: &mut Interp) -> Result<()> {
        while !matches!(self.receive(it)?.1, Message::SyncBall) {}
        Ok(())
    }

    /// The next value.
    pub fn get(&mut self, it: &mut Interp) -> Result<Value> {
        self.settle(it)?;
        self.release();
        let value = self.read(it, |reader| message::read_answer(reader))?;
        self.abandoned = self.abandoned.saturating_sub(1);
        self.last_abandoned.take_if(|_| self.abandoned == 0);
        Ok(value)
    }

    /// Asks for a value with `command`, and waits for it. A pop that is repeated after Ctrl-C goes on waiting for the
    /// same answer, and any other drops that answer, so that none is taken for the result of a later request.
    pub fn pop(&mut self, it: &mut Interp, command: u32) -> Result<Value> {
        self.settle(it)?;
        if self.last_abandoned != Some(command) {
            let mut batch = self.batch(it);
            batch.command(command)?;
            self.queue(batch.into_bytes());
            (self.abandoned, self.last_abandoned) = (self.abandoned + 1, Some(command));
        }
        while self.abandoned > 1 {
            self.get(it)?;
        }
        self.get(it)
    }

    fn signal(&mut self, signal: Signal) -> Result<()> {
        let Some(control) = &mut self.wire.control else {
            return Err(Error::new(format!("{} takes no signals", self.title)));
        };
        control.send(signal).map_err(|_| self.gone())
    }

    pub fn interrupt(&mut self, it: &mut Interp) -> Result<()> {
        self.settle(it)?;
        self.flush()?;
        std::thread::sleep(HEAD_START);
        self.signal(Signal::Interrupt)
    }

    /// Stops the server's computation and empties the stream in both directions.
    pub fn reset(&mut self, it: &mut Interp) -> Result<()> {
        self.settle(it)?;
        if self.peer.as_ref().is_some_and(|peer| !peer.can_reset) {
            return Err(Error::new(format!("the mathcap of {} says that it cannot be reset", self.title)));
        }
        self.signal(Signal::Reset)?;
        self.is_resetting = true;
        self.settle(it)
    }

    /// Completes a reset, also one that Ctrl-C cut short: the server sends a sync ball, and then waits for ours.
    pub fn settle(&mut self, it: &mut Interp) -> Result<()> {
        if !self.is_resetting {
            return self.check();
        }
        self.skip_to_sync_ball(it)?;
        (self.is_resetting, self.abandoned, self.last_abandoned) = (false, 0, None);
        self.send_sync_ball()
    }
}
