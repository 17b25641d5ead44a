//! Stopping a computation from outside: Ctrl-C, timers and the memory limit.
//!
//! Long loops call [`checkpoint`], and anything about to build a large result calls [`reserve`].
//! Both leave by unwinding with a [`Stop`], which [`catch`] turns back into a value, so arithmetic
//! keeps its plain operator signatures. No panic hook runs and nothing is printed.

#[cfg(test)]
mod budget;
mod threads;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

#[cfg(test)]
pub use budget::with_budget;
pub use threads::{enlist_this_thread, par_map, par_map_by_cost, threads};

use super::memory;

/// Why a computation was abandoned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    /// [`interrupt`] was called.
    #[error("interrupted")]
    Interrupted,
    /// The time given to [`with_deadline`] ran out.
    #[error("time limit reached")]
    TimedOut,
    /// A limit was reached; the text names it.
    #[error("{0}")]
    Limit(String),
    /// A panic, which is a fault in this crate.
    #[error("internal error: {0}")]
    Fault(String),
}

/// The number of reasons for [`checkpoint`] to look closer: an interrupt, and each running timer.
static ATTENTION: AtomicUsize = AtomicUsize::new(0);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Asks every running computation to stop, until [`clear_interrupt`]. Safe in a signal handler.
pub fn interrupt() {
    if !INTERRUPTED.swap(true, Relaxed) {
        ATTENTION.fetch_add(1, Relaxed);
    }
}

/// Withdraws [`interrupt`].
pub fn clear_interrupt() {
    if INTERRUPTED.swap(false, Relaxed) {
        ATTENTION.fetch_sub(1, Relaxed);
    }
}

/// Unwinds if the computation should stop. Costs two loads when it should not.
#[inline]
pub fn checkpoint() {
    if ATTENTION.load(Relaxed) != 0 || memory::is_due() {
        look_closer();
    }
}

#[cold]
fn look_closer() {
    #[cfg(test)]
    budget::spend_step();
    if INTERRUPTED.load(Relaxed) {
        stop(Stop::Interrupted);
    }
    if DEADLINE.get().is_some_and(|end| Instant::now() >= end) {
        stop(Stop::TimedOut);
    }
    if memory::is_exhausted() {
        refuse(format!("out of memory: the limit is {} MB", memory::limit() >> 20));
    }
}

/// Leaves for the nearest [`catch`].
pub fn stop(why: Stop) -> ! {
    panic::resume_unwind(Box::new(why))
}

/// Abandons the computation because of the limit that `message` names.
#[cold]
pub fn refuse(message: impl Into<String>) -> ! {
    stop(Stop::Limit(message.into()))
}

/// Refuses to go on if a result of about `bytes` bytes cannot fit in memory with its working space.
#[inline]
pub fn reserve(bytes: f64) {
    if bytes > 16e6 && bytes > memory::limit() as f64 / 4.0 {
        refuse(format!(
            "the result is too large: it needs about {:.1e} bytes, and the memory limit is {} MB",
            bytes,
            memory::limit() >> 20
        ));
    }
}

/// Runs `work`, and reports why it stopped if it did not finish.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Stop>() {
        Ok(why) => *why,
        Err(other) => Stop::Fault(match (other.downcast_ref::<&str>(), other.downcast_ref::<String>()) {
            (Some(text), _) => text.to_string(),
            (_, Some(text)) => text.clone(),
            _ => "unknown cause".into(),
        }),
    })
}

/// Restores the enclosing deadline, also while unwinding.
struct DeadlineScope(Option<Instant>);

impl DeadlineScope {
    fn enter(deadline: Option<Instant>) -> Self {
        DeadlineScope(DEADLINE.replace(deadline))
    }
}

impl Drop for DeadlineScope {
    fn drop(&mut self) {
        DEADLINE.set(self.0);
    }
}

/// Runs `work` for at most `time`; `None` if that ran out. Other stops pass through.
pub fn with_deadline<T>(time: Duration, work: impl FnOnce() -> T) -> Option<T> {
    let outer = DEADLINE.get();
    let own = Instant::now().checked_add(time).filter(|own| outer.is_none_or(|outer| *own < outer));
    let _scope = DeadlineScope::enter(own.or(outer));
    ATTENTION.fetch_add(1, Relaxed);
    let outcome = catch(work);
    ATTENTION.fetch_sub(1, Relaxed);
    match outcome {
        Ok(value) => Some(value),
        Err(Stop::TimedOut) if own.is_some() => None,
        Err(why) => stop(why),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deadline_reaches_worker_threads() {
        let spin = |_| loop {
            checkpoint();
        };
        assert_eq!(with_deadline(Duration::from_millis(20), || par_map::<_, ()>(vec![1, 2], spin)), None);
        assert_eq!(with_deadline(Duration::from_secs(100), || par_map(vec![1, 2], |n| n + 1)), Some(vec![2, 3]));
    }

    #[test]
    fn results_keep_their_order_whatever_the_costs() {
        assert_eq!(par_map_by_cost(vec![1, 2, 3, 4], &[1.0, 9.0, 0.0, 5.0], |n| 10 * n), [10, 20, 30, 40]);
    }

    #[test]
    fn an_impossible_result_is_refused() {
        assert!(matches!(catch(|| reserve(1e18)), Err(Stop::Limit(_))));
    }
}
