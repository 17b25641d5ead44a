//! A stream with buffers, so that Ctrl-C or a timer can end any wait without tearing a message.
//!
//! Messages carry no length, and a torn one could never be skipped. So bytes to send stay queued until they are out,
//! and bytes received stay until [`Wire::commit`], to be read again after [`Wire::rewind`]. Every wait moves bytes in
//! both directions, so two processes that both send much do not block each other.

use std::io::{self, ErrorKind, Read};
use std::time::{Duration, Instant};

use super::os::{self, PollFlags};
use super::transport::{Control, Stream};
use crate::algebra::control;

/// The time between checkpoints.
pub const PATIENCE: Duration = Duration::from_millis(20);
/// A stream without descriptors is asked again after this fraction of the time waited so far.
const BACK_OFF: u32 = 16;
/// The least room for one read.
const READ_SIZE: usize = 1 << 16;
/// A larger buffer is given back once it is empty.
const KEPT_SIZE: usize = 1 << 20;
/// What each side sends first. Unless both ask for the same other order, words are big-endian.
const NETWORK_BYTE_ORDER: u8 = 0;

pub struct Wire {
    stream: Box<dyn Stream>,
    pub control: Option<Box<dyn Control>>,
    /// `start..at` is read but not committed, `at..end` is unread, and the rest is room.
    inbox: Vec<u8>,
    start: usize,
    at: usize,
    end: usize,
    outbox: Vec<u8>,
    sent: usize,
    /// Whether nothing more will arrive.
    has_ended: bool,
    /// Whether nothing more can be sent.
    is_refused: bool,
}

impl Wire {
    pub fn new(stream: Box<dyn Stream>, control: Option<Box<dyn Control>>) -> Wire {
        let (inbox, outbox) = Default::default();
        Wire { stream, control, inbox, start: 0, at: 0, end: 0, outbox, sent: 0, has_ended: false, is_refused: false }
    }

    /// Agrees on the byte order. Each side sends its byte without waiting for the other's.
    pub fn greet(&mut self) -> io::Result<()> {
        self.send(vec![NETWORK_BYTE_ORDER])?;
        let mut wish = [0];
        self.read_exact(&mut wish)?;
        self.commit();
        if matches!(wish, [0 | 1 | 0xff]) { Ok(()) } else { Err(ErrorKind::InvalidData.into()) }
    }

    pub fn queue(&mut self, bytes: Vec<u8>) {
        if self.outbox.is_empty() {
            self.outbox = bytes;
        } else {
            self.outbox.extend(bytes);
        }
    }

    /// Returns when all that is queued has been sent.
    pub fn flush(&mut self) -> io::Result<()> {
        self.write_some();
        if !self.outbox.is_empty() {
            Wire::wait_until(&mut [self], None, |wire| wire.outbox.is_empty() || wire.has_ended);
        }
        if self.is_refused || !self.outbox.is_empty() { Err(ErrorKind::ConnectionAborted.into()) } else { Ok(()) }
    }

    pub fn send(&mut self, bytes: Vec<u8>) -> io::Result<()> {
        self.queue(bytes);
        self.flush()
    }

    /// Sends as much as there is room for.
    pub fn send_without_waiting(&mut self, bytes: Vec<u8>) {
        self.queue(bytes);
        self.write_some();
    }

    /// Whether a read would not wait.
    pub fn is_ready(&self) -> bool {
        self.at < self.end || self.has_ended
    }

    /// Whether the peer has gone, and all that it sent has been read.
    pub fn is_exhausted(&self) -> bool {
        self.at == self.end && self.has_ended
    }

    /// Waits for something to read; `false` if the peer has gone instead.
    pub fn await_data(&mut self) -> bool {
        if !self.is_ready() {
            Wire::wait_until(&mut [self], None, Wire::is_ready);
        }
        self.at < self.end
    }

    /// Forgets what has been read.
    pub fn commit(&mut self) {
        self.start = self.at;
        if self.start == self.end {
            (self.start, self.at, self.end) = (0, 0, 0);
            if self.inbox.len() > KEPT_SIZE {
                self.inbox = Vec::new();
            }
        }
    }

    /// Goes back to the last [`Wire::commit`].
    pub fn rewind(&mut self) {
        self.at = self.start;
    }

    /// Moves bytes on all the wires until one of them is `done`, or the time is up.
    pub fn wait_until(wires: &mut [&mut Wire], limit: Option<Duration>, done: impl Fn(&Wire) -> bool) {
        let started = Instant::now();
        loop {
            let mut has_moved = false;
            for wire in wires.iter_mut() {
                has_moved |= wire.write_some() | wire.read_some();
            }
            let left = limit.map_or(PATIENCE, |limit| limit.saturating_sub(started.elapsed()));
            if left.is_zero() || wires.iter().any(|wire| done(wire)) {
                return;
            }
            control::checkpoint();
            if !has_moved {
                Wire::sleep(wires, left.min(PATIENCE), started.elapsed());
            }
        }
    }

    /// Returns when bytes can move, or after `time`.
    fn sleep(wires: &mut [&mut Wire], time: Duration, waited: Duration) {
        let mut watched = smallvec::SmallVec::<[_; 4]>::new();
        for wire in wires.iter() {
            let Some([input, output]) = wire.stream.descriptors() else {
                return std::thread::sleep(time.min(waited / BACK_OFF));
            };
            watched.push((input, PollFlags::IN));
            watched.extend((!wire.outbox.is_empty()).then_some((output, PollFlags::OUT)));
        }
        if os::poll(watched, time) {
            return;
        }
        for wire in wires {
            if wire.control.as_mut().is_some_and(|control| control.has_ended()) && !wire.read_some() {
                (wire.has_ended, wire.is_refused) = (true, true);
            }
        }
    }

    fn write_some(&mut self) -> bool {
        if self.outbox.is_empty() {
            return false;
        }
        match self.stream.write(&self.outbox[self.sent..]) {
            Err(cause) if is_passing(&cause) => return false,
            Ok(0) | Err(_) => (self.sent, self.is_refused) = (self.outbox.len(), true),
            Ok(count) => self.sent += count,
        }
        if self.sent == self.outbox.len() {
            (self.outbox, self.sent) = (Vec::new(), 0);
        }
        true
    }

    fn read_some(&mut self) -> bool {
        if self.has_ended {
            return false;
        }
        self.make_room();
        match self.stream.read(&mut self.inbox[self.end..]) {
            Err(cause) if is_passing(&cause) => return false,
            Ok(0) | Err(_) => self.has_ended = true,
            Ok(count) => self.end += count,
        }
        true
    }

    fn make_room(&mut self) {
        if self.inbox.len() - self.end >= READ_SIZE {
            return;
        }
        if self.start > 0 && self.start >= self.end / 2 {
            self.inbox.copy_within(self.start..self.end, 0);
            (self.start, self.at, self.end) = (0, self.at - self.start, self.end - self.start);
        }
        let size = self.inbox.len().max(self.end + 2 * READ_SIZE);
        if size > self.inbox.capacity() {
            control::make_room(2 * size);
        }
        self.inbox.resize(size, 0);
    }

    #[cold]
    fn read_slowly(&mut self, mut bytes: &mut [u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match self.read(bytes)? {
                0 => return Err(ErrorKind::UnexpectedEof.into()),
                count => bytes = &mut bytes[count..],
            }
        }
        Ok(())
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl Read for Wire {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.await_data();
        let count = (&self.inbox[self.at..self.end]).read(bytes)?;
        self.at += count;
        Ok(count)
    }

    #[inline]
    fn read_exact(&mut self, bytes: &mut [u8]) -> io::Result<()> {
        if self.end - self.at < bytes.len() {
            return self.read_slowly(bytes);
        }
        bytes.copy_from_slice(&self.inbox[self.at..self.at + bytes.len()]);
        self.at += bytes.len();
        Ok(())
    }
}
