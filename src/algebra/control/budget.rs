//! A limit on the number of checkpoints, so that a test of a loop that never ends fails, whatever the machine's speed.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;

use super::{ATTENTION, Stop, catch, refuse};

thread_local! {
    static STEPS_LEFT: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Runs `work` on this thread alone, and stops it once it has passed `steps` checkpoints.
pub fn with_budget<T>(steps: u64, work: impl FnOnce() -> T) -> Result<T, Stop> {
    let outer = STEPS_LEFT.replace(Some(steps));
    ATTENTION.fetch_add(1, Relaxed);
    let outcome = catch(work);
    ATTENTION.fetch_sub(1, Relaxed);
    STEPS_LEFT.set(outer);
    outcome
}

pub(super) fn is_counting() -> bool {
    STEPS_LEFT.get().is_some()
}

pub(super) fn spend_step() {
    match STEPS_LEFT.get() {
        Some(0) => refuse("the budget of steps is spent"),
        left => STEPS_LEFT.set(left.map(|steps| steps - 1)),
    }
}

#[test]
fn a_loop_without_end_spends_its_budget() {
    let spin = |_| loop {
        super::checkpoint();
    };
    assert!(matches!(with_budget(1000, || super::par_map::<_, ()>(vec![1, 2], spin)), Err(Stop::Limit(_))));
    assert_eq!(with_budget(1, super::checkpoint), Ok(()));
}
