//! Workers as processes of this machine: `asir --worker`, with one end of a socket pair as its standard input.
//!
//! The pair has no name, so nothing else can reach it. A worker ends as soon as the other end is closed, which the
//! system does however the parent ends.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::{Child, Command, ExitCode};
use std::rc::Rc;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::crew::{Crew, Event};
use super::worker::Worker;
use super::{PLACE_VARIABLE, place};
use crate::algebra::{control, memory};
use crate::runtime::{Error, Result, guarded};

/// The time between checkpoints while waiting.
const PATIENCE: Duration = Duration::from_millis(20);
/// The most bytes that are read at once.
const PIECE: usize = 256 << 10;
/// What a worker needs to be of any use: this much, and so many times the bytes of the snapshot.
const LEAST_MEMORY: usize = 32 << 20;
const MEMORY_PER_SNAPSHOT_BYTE: usize = 16;
/// Each worker takes a file descriptor, of which a process commonly has 1024.
const MAX_WORKERS: usize = 512;

/// What one process may use.
#[derive(Clone, Copy)]
pub struct Share {
    pub threads: usize,
    pub bytes: usize,
}

/// On Linux, this leads to the program even after its file was replaced or removed.
pub fn this_program() -> io::Result<PathBuf> {
    let path = std::env::current_exe()?;
    Ok(if path.exists() { path } else { format!("/proc/{}/exe", std::process::id()).into() })
}

/// A child process and our end of its socket. Dropping it ends the process.
pub struct Process {
    pub child: Child,
    pub socket: UnixStream,
}

impl Process {
    /// Starts a command under a share, with the socket as its standard input.
    pub fn start(mut command: Command, share: Share) -> io::Result<Process> {
        command.env("ASIR_THREADS", share.threads.max(1).to_string());
        command.env("ASIR_MEMORY_MB", (share.bytes.max(LEAST_MEMORY) >> 20).to_string());
        command.env(PLACE_VARIABLE, format!("{}/{}", place().rank, place().ranks));
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_write_timeout(Some(PATIENCE))?;
        Ok(Process { child: command.stdin(OwnedFd::from(theirs)).spawn()?, socket })
    }

    pub fn worker(share: Share) -> io::Result<Process> {
        let mut command = Command::new(this_program()?);
        command.arg("--worker");
        Process::start(command, share)
    }

    /// Writes all of `bytes`, unless the process is dead.
    pub fn write(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            match self.socket.write(bytes) {
                Ok(written) => bytes = &bytes[written..],
                Err(cause) if matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                Err(_) => return,
            }
            control::checkpoint();
        }
    }

    /// Reads once [`ready`] has named the socket.
    pub fn read(&mut self) -> Event {
        let mut bytes = Vec::with_capacity(PIECE);
        match rustix::io::read(&self.socket, rustix::buffer::spare_capacity(&mut bytes)) {
            Ok(1..) | Err(Errno::INTR | Errno::AGAIN) => Event::Bytes(bytes),
            _ => Event::Died(self.end().map_or_else(|cause| cause.to_string(), |status| status.to_string())),
        }
    }

    fn end(&mut self) -> io::Result<std::process::ExitStatus> {
        self.child.kill()?;
        self.child.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

/// For each socket, whether it can be read or is closed. Waits at most `time` for one to be.
pub fn ready<'a>(sockets: impl IntoIterator<Item = &'a UnixStream>, time: Duration) -> Vec<bool> {
    let mut requests: Vec<_> = sockets.into_iter().map(|socket| PollFd::new(socket, PollFlags::IN)).collect();
    // After a signal, none is ready.
    let _ = poll(&mut requests, Timespec::try_from(time).ok().as_ref());
    requests.iter().map(|request| !request.revents().is_empty()).collect()
}

/// Workers that share out this process's threads, and what it has left of its memory.
pub(super) struct Processes {
    seats: Vec<Option<Process>>,
    threads: usize,
    bytes: usize,
}

impl Processes {
    pub fn hire(items: usize, asked: Option<usize>, snapshot: usize) -> Processes {
        let (threads, bytes) = (control::threads(), memory::limit().saturating_sub(memory::in_use().unwrap_or(0)));
        let fitting = bytes / snapshot.saturating_mul(MEMORY_PER_SNAPSHOT_BYTE).saturating_add(LEAST_MEMORY);
        let count = asked.unwrap_or(threads.min(fitting)).min(items).min(bytes / LEAST_MEMORY).clamp(1, MAX_WORKERS);
        Processes { seats: (0..count).map(|_| None).collect(), threads, bytes }
    }
}

impl Crew for Processes {
    fn seats(&self) -> usize {
        self.seats.len()
    }

    fn start(&mut self, seat: usize) -> io::Result<()> {
        let count = self.seats.len();
        let threads = self.threads / count + usize::from(seat < self.threads % count);
        self.seats[seat] = Some(Process::worker(Share { threads, bytes: self.bytes / count })?);
        Ok(())
    }

    fn send(&mut self, seat: usize, bytes: &[u8]) -> Result<()> {
        self.seats[seat].iter_mut().for_each(|process| process.write(bytes));
        Ok(())
    }

    fn receive(&mut self) -> Vec<(usize, Event)> {
        let mut are_ready = ready(self.seats.iter().flatten().map(|process| &process.socket), PATIENCE).into_iter();
        let heard = |(seat, occupant): (usize, &mut Option<Process>)| {
            let event = occupant.as_mut().filter(|_| are_ready.next() == Some(true))?.read();
            occupant.take_if(|_| matches!(event, Event::Died(_)));
            Some((seat, event))
        };
        self.seats.iter_mut().enumerate().filter_map(heard).collect()
    }
}

impl Drop for Processes {
    /// Lets all workers end together before each is awaited.
    fn drop(&mut self) {
        self.seats.iter_mut().flatten().for_each(|process| drop(process.child.kill()));
    }
}

/// What `asir --worker` does.
pub fn work() -> ExitCode {
    // Ctrl-C reaches every process of the terminal's job, and the parent decides what it means.
    let _ = ctrlc::try_set_handler(|| {});
    let Ok(socket) = take_socket() else {
        let _ = writeln!(io::stderr(), "error: --worker is only for the processes that pmap starts");
        return ExitCode::FAILURE;
    };
    let (socket, mut piece) = (Rc::new(socket), vec![0; PIECE]);
    let outlet = socket.clone();
    let mut worker = Worker::new(Rc::new(move |bytes| (&*outlet).write_all(bytes)));
    let outcome = guarded(|| {
        loop {
            match (&*socket).read(&mut piece) {
                Ok(0) if worker.is_between_frames() => return Ok(()),
                Ok(0) => return Err(Error::new("a message ends too early")),
                Ok(length) => worker.feed(&piece[..length])?,
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause.into()),
            }
        }
    });
    outcome.map_err(|error| worker.fail(error)).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Moves the socket from the standard input to where programs that `shell` starts do not inherit it, and ends this
/// process when the parent's end closes, whatever it is computing.
fn take_socket() -> io::Result<UnixStream> {
    let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    socket.local_addr()?;
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    let watched = socket.try_clone()?;
    std::thread::Builder::new().stack_size(64 << 10).spawn(move || {
        while poll(&mut [PollFd::new(&watched, PollFlags::HUP)], None).is_err() {}
        std::process::exit(0)
    })?;
    Ok(socket)
}
