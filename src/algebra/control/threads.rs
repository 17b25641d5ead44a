//! Running a loop on all cores.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{DEADLINE, DeadlineScope};

thread_local! {
    static IS_ENLISTED: Cell<bool> = const { Cell::new(false) };
}

/// How many threads the kernels may use: `ASIR_THREADS`, or else one per core.
pub fn threads() -> usize {
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| {
        let asked = std::env::var("ASIR_THREADS").ok().and_then(|text| text.parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        asked.filter(|&n| n > 0).unwrap_or_else(cores).min(256)
    })
}

/// Lets this thread be one of the pool's, so that it works at once instead of waiting for others to wake.
/// A host program's threads are left alone, since their own use of rayon would then run in our pool.
pub fn enlist_this_thread() {
    IS_ENLISTED.set(true);
}

/// Maps `work` over `items` on all threads, in order. Stops reach the caller as from a plain loop.
pub fn par_map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    if items.len() < 2 || threads() == 1 {
        return items.into_iter().map(work).collect();
    }
    let tasks: Vec<Mutex<(Option<T>, Option<R>)>> =
        items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(tasks.len(), &|index| {
        if let Ok(mut task) = tasks[index].lock() {
            task.1 = task.0.take().map(&work);
        }
    });
    tasks.into_iter().filter_map(|task| task.into_inner().ok()?.1).collect()
}

/// [`par_map`] that starts with the items of the highest `cost`, so that the threads finish together.
pub fn par_map_by_cost<T: Send, R: Send>(
    items: Vec<T>,
    cost: impl Fn(&T) -> f64,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut items: Vec<(usize, T)> = items.into_iter().enumerate().collect();
    items.sort_by(|a, b| cost(&b.1).total_cmp(&cost(&a.1)));
    let mut results = par_map(items, |(place, item)| (place, work(item)));
    results.sort_by_key(|(place, _)| *place);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Not generic, so that rayon is compiled once and not for each caller of [`par_map`].
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    let Some(pool) = POOL.get_or_init(start_pool) else { return (0..count).for_each(work) };
    let deadline = DEADLINE.get();
    // Each thread takes the next item that is left, so a caller can put the long ones first.
    let next = AtomicUsize::new(0);
    let share = |_| {
        let _scope = DeadlineScope::enter(deadline);
        std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < count).for_each(work);
    };
    pool.install(|| (0..count.min(threads())).into_par_iter().with_max_len(1).for_each(share));
}

fn start_pool() -> Option<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(threads()).stack_size(16 << 20);
    if !IS_ENLISTED.get() {
        return builder.build().ok();
    }
    let pool = apart(builder.use_current_thread()).build().ok();
    // A worker that waits on this core must run once to leave it.
    std::thread::yield_now();
    pool
}

/// Keeps the workers off the core that this thread is on. In a virtual machine, Linux takes an idle core for a busy
/// one, and leaves a worker beside the thread that woke it for several milliseconds: longer than most tasks.
#[cfg(target_os = "linux")]
fn apart(builder: ThreadPoolBuilder) -> ThreadPoolBuilder {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let (Ok(mut cores), own @ ..CpuSet::MAX_CPU) = (sched_getaffinity(None), sched_getcpu()) else { return builder };
    cores.unset(own);
    // If no other core is allowed, the call fails and changes nothing.
    builder.start_handler(move |_| _ = sched_setaffinity(None, &cores))
}

#[cfg(not(target_os = "linux"))]
fn apart(builder: ThreadPoolBuilder) -> ThreadPoolBuilder {
    builder
}
