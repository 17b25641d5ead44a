//! The system calls that the standard library lacks. They are why this file has `unsafe`.

use std::io;
use std::os::fd::{BorrowedFd, FromRawFd, OwnedFd, RawFd};
use std::time::Duration;

use libc::c_int;
pub use rustix::event::PollFlags;
use rustix::event::{PollFd, Timespec};
use smallvec::SmallVec;

/// Waits until one of the descriptors is ready for its events or has failed, for at most `time`. A signal also ends
/// the wait. The result tells whether one is ready.
pub fn poll<'a>(watched: impl IntoIterator<Item = (BorrowedFd<'a>, PollFlags)>, time: Duration) -> bool {
    let mut requests: SmallVec<[PollFd; 4]> =
        watched.into_iter().map(|(fd, events)| PollFd::from_borrowed_fd(fd, events)).collect();
    rustix::event::poll(&mut requests, Timespec::try_from(time).ok().as_ref()).is_ok_and(|ready| ready > 0)
}

/// Sends a signal to a child that has not been waited for, or with a negative number, to its group.
pub fn kill(process: i32, signal: c_int) -> io::Result<()> {
    // SAFETY: the call takes no pointer.
    if unsafe { libc::kill(process, signal) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Has `handler`, which may only touch atomics, called for a signal.
pub fn catch_signal(signal: c_int, handler: extern "C" fn(c_int)) {
    // SAFETY: the handler has the type that the system expects.
    unsafe { libc::signal(signal, handler as libc::sighandler_t) };
}

/// Takes over descriptors that the program was started with, if all are open, and hides them from child processes.
/// It must be called once, before the program has kept any file open.
pub fn inherited<const N: usize>(numbers: [RawFd; N]) -> Option<[OwnedFd; N]> {
    // SAFETY: the call takes no pointer, and fails for a number that is not open.
    let are_open = numbers.iter().all(|&fd| unsafe { libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC) } == 0);
    // SAFETY: they are open, and nothing else in the program owns them.
    are_open.then(|| numbers.map(|fd| unsafe { OwnedFd::from_raw_fd(fd) }))
}
