//! The standard input and output as plain files, so that Ctrl-C can end the wait for them.

use std::fs::File;
use std::io::{self, Write};

use crate::algebra::control::{self, Transfer};

/// A pipe that has any room takes this many bytes without waiting.
const PIPE_PAGE: usize = 4096;

#[cfg(unix)]
pub(super) fn as_file(stream: impl std::os::fd::AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

/// A console needs the conversion of text that the standard library does.
#[cfg(not(unix))]
pub(super) fn as_file<S>(_: S) -> Option<File> {
    None
}

/// Whether the standard input is a file on disk, whose statements were all written before any result was seen.
pub(super) fn input_is_file() -> bool {
    as_file(io::stdin()).is_some_and(|file| is_on_disk(&file))
}

fn is_on_disk(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.is_file())
}

pub(super) fn output() -> Box<dyn Write> {
    match as_file(io::stdout()) {
        Some(file) if is_on_disk(&file) => Box::new(file),
        Some(file) => Box::new(Stoppable(file)),
        None => Box::new(io::stdout()),
    }
}

/// Writes only what the reader has room for, so that all waiting is done where Ctrl-C is answered.
struct Stoppable(File);

impl Write for Stoppable {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        control::wait_for(&self.0, Transfer::Write);
        self.0.write(&bytes[..bytes.len().min(PIPE_PAGE)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
