//! Stopping a computation from outside: Ctrl-C, timers and the memory limit.
//!
//! Long loops call [`checkpoint`], and anything about to build a large result calls [`reserve`].
//! Both leave by unwinding with a [`Stop`], which [`catch`] turns back into a value, so arithmetic
//! keeps its plain operator signatures. No panic hook runs and nothing is printed.

#[cfg(test)]
mod budget;
mod input;
mod stack;
mod tally;
mod threads;
mod waiting;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

#[cfg(test)]
pub use budget::with_budget;
pub use input::{Input, set_standard_input, with_standard_input};
pub use stack::{drop_nested, grow_stack};
pub use tally::Tally;
pub use threads::{enlist_this_thread, par_map, par_map_by_cost, threads};
pub use waiting::{Transfer, wait_for, write_stoppably};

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
    static IS_UNSTOPPABLE: Cell<bool> = const { Cell::new(false) };
}

/// Smaller results are left to the checkpoints.
const WORTH_ASKING: f64 = 1e6;
/// Smaller results may take more than their share of a low limit.
const WORTH_REFUSING: f64 = 16e6;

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

/// Whether [`interrupt`] is in force.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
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
    if !may_stop() {
        return;
    }
    #[cfg(test)]
    budget::spend_step();
    if INTERRUPTED.load(Relaxed) {
        stop(Stop::Interrupted);
    }
    if DEADLINE.get().is_some_and(|end| Instant::now() >= end) {
        stop(Stop::TimedOut);
    }
    if let Some(limit) = memory::take_due() {
        out_of_memory(limit);
    }
}

/// Unwinds if memory is so far beyond the limit that the next [`checkpoint`] may come too late. It is for constructors
/// that loops without checkpoints call, and costs one load.
#[inline]
pub fn check_memory() {
    #[cold]
    fn stop_if_overdue() {
        if memory::is_overdue()
            && may_stop()
            && let Some(limit) = memory::take_due()
        {
            out_of_memory(limit);
        }
    }
    if memory::is_due() {
        stop_if_overdue();
    }
}

fn out_of_memory(limit: &memory::Limit) -> ! {
    refuse(format!("out of memory: the limit is {limit}"))
}

/// A second stop while one is unwinding would abort the program.
fn may_stop() -> bool {
    !IS_UNSTOPPABLE.get() && !std::thread::panicking()
}

/// Runs `work` to its end, on this thread alone: for changing in place what a variable holds.
pub fn unstoppable<T>(work: impl FnOnce() -> T) -> T {
    struct Scope(bool);
    impl Drop for Scope {
        fn drop(&mut self) {
            IS_UNSTOPPABLE.set(self.0);
        }
    }
    let _scope = Scope(IS_UNSTOPPABLE.replace(true));
    work()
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
    #[cold]
    fn reserve_much(bytes: f64) {
        let (limit, share) = (memory::tightest(), memory::limit() / 4);
        if bytes > WORTH_REFUSING && bytes > share as f64 {
            refuse(format!(
                "the result is too large: it needs about {bytes:.1e} bytes, and one result may take {} MB, \
                 a quarter of the memory limit of {limit}",
                share >> 20
            ));
        }
        make_room(bytes as usize);
    }
    if bytes > WORTH_ASKING {
        reserve_much(bytes);
    }
}

/// Refuses to go on if `bytes` more, beside all that is in use, would pass the memory limit.
#[inline]
pub fn make_room(bytes: usize) {
    #[cold]
    fn ask(bytes: usize) {
        if let Some(limit) = may_stop().then(|| memory::limit_against(bytes)).flatten() {
            out_of_memory(limit);
        }
    }
    if bytes > WORTH_ASKING as usize {
        ask(bytes);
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
    fn unstoppable_work_ends_before_the_stop() {
        let mut finished = false;
        let work = || {
            unstoppable(|| par_map(vec![1, 2], |_| checkpoint()));
            finished = true;
            checkpoint();
        };
        assert_eq!(with_deadline(Duration::ZERO, work), None);
        assert!(finished);
    }

    #[test]
    fn an_impossible_result_is_refused() {
        assert!(matches!(catch(|| reserve(1e18)), Err(Stop::Limit(_))));
    }
}
