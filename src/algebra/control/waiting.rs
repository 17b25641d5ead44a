//! Waiting for a pipe or a terminal while answering Ctrl-C and timers. Only Linux has this; elsewhere the read or the
//! write itself waits.

use std::fs::File;
use std::io::{self, Write};

/// Ctrl-C is answered after this many bytes of output, which a slow terminal shows in a moment.
const PIECE: usize = 32 << 10;

/// Writes and flushes `bytes`, with checkpoints if they are many.
pub fn write_stoppably(sink: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    for (index, piece) in bytes.chunks(PIECE).enumerate() {
        if index > 0 {
            super::checkpoint();
        }
        sink.write_all(piece)?;
    }
    sink.flush()
}

/// What a file is awaited for.
#[derive(Clone, Copy)]
pub enum Transfer {
    Read,
    Write,
}

/// Returns once a transfer would not wait, or would fail.
#[cfg(target_os = "linux")]
pub fn wait_for(file: &File, transfer: Transfer) {
    use std::os::fd::AsRawFd;
    /// The time between checkpoints.
    const PATIENCE_MS: i32 = 20;
    let events = match transfer {
        Transfer::Read => libc::POLLIN,
        Transfer::Write => libc::POLLOUT,
    };
    let mut request = libc::pollfd { fd: file.as_raw_fd(), events, revents: 0 };
    loop {
        // SAFETY: the pointer is to one request, as the count says. The standard library has no such call.
        match unsafe { libc::poll(&raw mut request, 1, PATIENCE_MS) } {
            0 => {}
            -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
            _ => return,
        }
        super::checkpoint();
    }
}

#[cfg(not(target_os = "linux"))]
pub fn wait_for(_: &File, _: Transfer) {}
