//! The system calls that the standard library lacks. They are why this file has `unsafe`.

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd};
use std::time::Duration;

use libc::{c_int, c_short};

/// Waits until one of the descriptors is ready for its events or has failed, for at most `time`. A signal also ends
/// the wait. The result tells whether one is ready.
pub fn poll<'a>(watched: impl IntoIterator<Item = (BorrowedFd<'a>, c_short)>, time: Duration) -> bool {
    let request = |(fd, events): (BorrowedFd, c_short)| libc::pollfd { fd: fd.as_raw_fd(), events, revents: 0 };
    let mut requests: smallvec::SmallVec<[libc::pollfd; 4]> = watched.into_iter().map(request).collect();
    let milliseconds = time.as_micros().div_ceil(1000).try_into().unwrap_or(c_int::MAX);
    // SAFETY: the pointer is to as many requests as the count says.
    unsafe { libc::poll(requests.as_mut_ptr(), requests.len() as libc::nfds_t, milliseconds) > 0 }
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
