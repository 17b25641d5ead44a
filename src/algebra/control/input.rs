//! Reading that Ctrl-C can stop, and the one buffer of the standard input that statements and scripts share.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Transfer, wait_for};

static STANDARD: OnceLock<Mutex<BufReader<File>>> = OnceLock::new();

/// A buffered source of bytes.
pub trait Input: BufRead {
    /// Returns once `fill_buf` would not wait, and answers Ctrl-C and timers until then.
    fn wait(&self);
}

impl Input for BufReader<File> {
    fn wait(&self) {
        if self.buffer().is_empty() {
            super::checkpoint();
            wait_for(self.get_ref(), Transfer::Read);
        }
    }
}

/// This one does not tell whether its buffer is empty.
impl Input for io::StdinLock<'_> {
    fn wait(&self) {
        super::checkpoint();
    }
}

/// Makes `file` the standard input. A host program keeps the standard library's, whose buffer it may be using.
pub fn set_standard_input(file: File) {
    let _ = STANDARD.set(Mutex::new(BufReader::new(file)));
}

/// Lends the standard input to `read`.
pub fn with_standard_input<T>(read: impl FnOnce(&mut dyn Input) -> T) -> T {
    match STANDARD.get() {
        Some(input) => read(&mut *input.lock().unwrap_or_else(PoisonError::into_inner)),
        None => read(&mut io::stdin().lock()),
    }
}
