//! A rank other than 0: it passes bytes between rank 0 and its own child processes, a worker and an OpenXM server.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::time::Duration;

use super::post::{Backoff, Letter, Post, Tag};
use crate::builtins::openxm::{SERVER_FLAG, kill, server_command};
use crate::builtins::parallel::crew::Event;
use crate::builtins::parallel::process::{Process, Share, ready, this_program};

struct Relay<'a> {
    post: &'a mut Post,
    share: Share,
    worker: Option<Process>,
    server: Option<Process>,
    /// What the server has had no room for. It does not read while it computes, and signals must still reach it.
    backlog: VecDeque<u8>,
}

/// Serves rank 0 until its script has ended.
pub fn serve(post: &mut Post, share: Share) {
    let mut relay = Relay { post, share, worker: None, server: None, backlog: VecDeque::new() };
    let (mut backoff, mut has_moved) = (Backoff::drowsy(), false);
    loop {
        for letter in relay.post.take(|_| true) {
            if letter.tag == Tag::Quit {
                return;
            }
            relay.obey(letter);
            has_moved = true;
        }
        has_moved |= relay.feed_server();
        has_moved = relay.listen(backoff.pause(has_moved));
    }
}

/// A server that prints to the job's standard error, since the standard output is the script's.
fn start_server(share: Share) -> io::Result<Process> {
    let mut command = server_command(&this_program()?);
    command.arg(SERVER_FLAG).stdout(io::stderr());
    let server = Process::start(command, share)?;
    server.socket.set_nonblocking(true).map(|()| server)
}

impl Relay<'_> {
    fn obey(&mut self, Letter { tag, bytes, .. }: Letter) {
        match tag {
            Tag::StartWorker => match Process::worker(self.share) {
                Ok(worker) => self.worker = Some(worker),
                Err(cause) => self.post.send(0, Tag::WorkerDied, format!("cannot start: {cause}").as_bytes()),
            },
            Tag::Worker => self.worker.iter_mut().for_each(|worker| worker.write(&bytes)),
            Tag::StopWorker => {
                self.worker = None;
                self.post.send(0, Tag::StopWorker, &[]);
            }
            Tag::StartServer => match start_server(self.share) {
                Ok(server) => self.server = Some(server),
                Err(_) => self.post.send(0, Tag::ServerEnded, &[]),
            },
            Tag::Server if self.server.is_some() => self.backlog.extend(bytes),
            Tag::Reset | Tag::Interrupt if let Some(server) = &self.server => {
                let _ = kill(server.child.id() as i32, if tag == Tag::Reset { libc::SIGUSR1 } else { libc::SIGINT });
            }
            Tag::StopServer => self.end_server(),
            _ => {}
        }
    }

    /// Each server that was started is reported to have ended just once.
    fn end_server(&mut self) {
        self.backlog = VecDeque::new();
        if self.server.take().is_some() {
            self.post.send(0, Tag::ServerEnded, &[]);
        }
    }

    /// Tells whether the server took any of the backlog.
    fn feed_server(&mut self) -> bool {
        let Some(server) = self.server.as_mut().filter(|_| !self.backlog.is_empty()) else { return false };
        let written = server.socket.write(self.backlog.as_slices().0).unwrap_or(0);
        self.backlog.drain(..written);
        written > 0
    }

    /// Passes on what the children say within `time`, and tells whether there was anything.
    fn listen(&mut self, time: Duration) -> bool {
        let sockets = [&self.worker, &self.server].into_iter().flatten().map(|child| &child.socket);
        let mut are_ready = ready(sockets, time).into_iter();
        let mut hear =
            |child: &mut Option<Process>| child.as_mut().filter(|_| are_ready.next() == Some(true)).map(Process::read);
        let (of_worker, of_server) = (hear(&mut self.worker), hear(&mut self.server));
        match &of_worker {
            Some(Event::Bytes(bytes)) => self.post.send(0, Tag::Worker, bytes),
            Some(Event::Died(how)) => {
                self.worker = None;
                self.post.send(0, Tag::WorkerDied, how.as_bytes());
            }
            None => {}
        }
        match &of_server {
            Some(Event::Bytes(bytes)) => self.post.send(0, Tag::Server, bytes),
            Some(Event::Died(_)) => self.end_server(),
            None => {}
        }
        of_worker.is_some() || of_server.is_some()
    }
}
