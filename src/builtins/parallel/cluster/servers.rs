//! The other ranks as OpenXM servers of rank 0. The server with number n is on rank n, and starts when it is first used.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use super::post::{Backoff, PIECE, Post, Tag};
use super::with_post;
use crate::builtins::openxm::{Control, Signal, Stream, Wire};

/// The numbers of servers that belong to ranks. There are none unless this is rank 0.
pub fn server_ranks() -> std::ops::Range<usize> {
    1..with_post(|post| post.place().ranks)
}

/// Starts the server of a rank, which must have none.
pub fn start_server(rank: usize) -> Wire {
    with_post(|post| post.send(rank, Tag::StartServer, &[]));
    let stream = Letters { rank, unread: VecDeque::new(), has_ended: false };
    Wire::new(Box::new(stream), Some(Box::new(Signals { rank })))
}

/// The bytes to and from a server.
struct Letters {
    rank: usize,
    unread: VecDeque<u8>,
    has_ended: bool,
}

impl Letters {
    fn fetch(&mut self, post: &mut Post) {
        for letter in post.take(|letter| letter.rank == self.rank && letter.is_of_server()) {
            self.has_ended |= letter.tag == Tag::ServerEnded;
            self.unread.extend(letter.bytes);
        }
    }
}

impl Read for Letters {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        with_post(|post| self.fetch(post));
        if self.unread.is_empty() && !self.has_ended {
            Err(ErrorKind::WouldBlock.into())
        } else {
            self.unread.read(bytes)
        }
    }
}

impl Write for Letters {
    /// A relay takes all that it is sent, so this never waits for the server.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.has_ended {
            return Err(ErrorKind::ConnectionAborted.into());
        }
        let piece = &bytes[..bytes.len().min(PIECE)];
        with_post(|post| post.send(self.rank, Tag::Server, piece));
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for Letters {}

impl Drop for Letters {
    /// Waits for the end, so that the next server of this rank gets no letter of this one.
    fn drop(&mut self) {
        with_post(|post| {
            post.send(self.rank, Tag::StopServer, &[]);
            let mut backoff = Backoff::alert();
            while !self.has_ended {
                self.fetch(post);
                backoff.rest_unless(self.has_ended);
            }
        });
    }
}

struct Signals {
    rank: usize,
}

impl Control for Signals {
    fn send(&mut self, signal: Signal) -> io::Result<()> {
        let tag = if signal == Signal::Reset { Tag::Reset } else { Tag::Interrupt };
        with_post(|post| post.send(self.rank, tag, &[]));
        Ok(())
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        with_post(|post| post.send(self.rank, Tag::StopServer, &[]));
    }
}
