//! What OpenXM needs of a way to reach another process: a stream of bytes, and signals that overtake it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;

/// Bytes in both directions. Neither `read` nor `write` may wait: they fail with `WouldBlock` instead. A read of 0
/// bytes means that the peer has gone.
pub trait Stream: Read + Write {
    /// What to wait on for reading and for writing. A stream without descriptors is asked again and again.
    fn descriptors(&self) -> Option<[BorrowedFd<'_>; 2]> {
        None
    }
}

/// What a client can tell a server that is busy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// Stop the computation, and empty the stream by an exchange of sync balls.
    Reset,
    /// Stop the computation, and leave an error object in place of its result.
    Interrupt,
}

/// The client's hold on a server. Dropping it ends the server.
pub trait Control {
    fn send(&mut self, signal: Signal) -> io::Result<()>;

    /// Whether the server is known to have ended. Its children may still hold the stream open.
    fn has_ended(&mut self) -> bool {
        false
    }
}

/// A socket, or a pair of pipes.
pub struct Descriptors {
    input: File,
    output: File,
}

impl Descriptors {
    pub fn pair(input: OwnedFd, output: OwnedFd) -> io::Result<Box<dyn Stream>> {
        // The standard library offers this switch only for sockets, but it works on any descriptor.
        let never_waiting = |fd| {
            let socket = UnixStream::from(fd);
            socket.set_nonblocking(true).map(|()| File::from(OwnedFd::from(socket)))
        };
        Ok(Box::new(Descriptors { input: never_waiting(input)?, output: never_waiting(output)? }))
    }

    pub fn socket(socket: impl Into<OwnedFd>) -> io::Result<Box<dyn Stream>> {
        let socket = socket.into();
        Descriptors::pair(socket.try_clone()?, socket)
    }
}

impl Read for Descriptors {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.input.read(bytes)
    }
}

impl Write for Descriptors {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for Descriptors {
    fn descriptors(&self) -> Option<[BorrowedFd<'_>; 2]> {
        Some([self.input.as_fd(), self.output.as_fd()])
    }
}
