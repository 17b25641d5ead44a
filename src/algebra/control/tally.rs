//! How far a job of many items has come, for whoever shows progress.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static DONE: AtomicUsize = AtomicUsize::new(0);
/// 0 while there is no such job.
static TOTAL: AtomicUsize = AtomicUsize::new(0);

/// A count of finished items, which [`Tally::read`] shows while it lives.
pub struct Tally(());

impl Tally {
    pub fn start(done: usize, total: usize) -> Tally {
        DONE.store(done, Relaxed);
        TOTAL.store(total, Relaxed);
        Tally(())
    }

    pub fn advance(&self) {
        DONE.fetch_add(1, Relaxed);
    }

    /// The numbers of finished items and of all items.
    pub fn read() -> Option<(usize, usize)> {
        Some((DONE.load(Relaxed), TOTAL.load(Relaxed))).filter(|&(_, total)| total > 0)
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        TOTAL.store(0, Relaxed);
    }
}
