//! Running a loop on all cores.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{DEADLINE, DeadlineScope, may_stop};
use crate::algebra::memory;

const WORKER_STACK: usize = 16 << 20;
/// Under a `ulimit`, the workers' stacks may take this fraction of it.
const STACKS_FRACTION: usize = 16;

thread_local! {
    static IS_ENLISTED: Cell<bool> = const { Cell::new(false) };
}

/// How many threads the kernels may use: `ASIR_THREADS`, or else one per core, as far as a `ulimit` has room.
pub fn threads() -> usize {
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| {
        let asked = std::env::var("ASIR_THREADS").ok().and_then(|text| text.parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let room = memory::address_space().map_or(usize::MAX, |bytes| 1 + bytes / STACKS_FRACTION / WORKER_STACK);
        asked.filter(|&n| n > 0).unwrap_or_else(cores).min(room).min(256)
    })
}

/// Lets this thread be one of the pool's, so that it works at once instead of waiting for others to wake.
/// A host program's threads are left alone, since their own use of rayon would then run in our pool.
pub fn enlist_this_thread() {
    IS_ENLISTED.set(true);
}

/// Maps `work` over `items` on all threads, in order. Stops reach the caller as from a plain loop.
pub fn par_map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    par_map_by_cost(items, &[], work)
}

/// [`par_map`] that starts with the items of the highest `costs`, so that the threads finish together.
pub fn par_map_by_cost<T: Send, R: Send>(items: Vec<T>, costs: &[f64], work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let tasks: Vec<Mutex<(Option<T>, Option<R>)>> =
        items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(tasks.len(), costs, &|index| {
        if let Ok(mut task) = tasks[index].lock() {
            task.1 = task.0.take().map(&work);
        }
    });
    tasks.into_iter().filter_map(|task| task.into_inner().ok()?.1).collect()
}

/// Not generic, so that rayon is compiled once and not for each caller of [`par_map`].
fn for_each_index(count: usize, costs: &[f64], work: &(dyn Fn(usize) + Sync)) {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    #[cfg(test)]
    if super::budget::is_counting() {
        return (0..count).for_each(work);
    }
    let pool = (count > 1 && threads() > 1 && may_stop()).then(|| POOL.get_or_init(start_pool).as_ref()).flatten();
    let Some(pool) = pool else { return (0..count).for_each(work) };
    let mut order: Vec<usize> = (0..count).collect();
    if costs.len() == count {
        order.sort_by(|&a, &b| costs[b].total_cmp(&costs[a]));
    }
    let deadline = DEADLINE.get();

    let next = AtomicUsize::new(0);
    let share = |_| {
        let _scope = DeadlineScope::enter(deadline);
        while let Some(&index) = order.get(next.fetch_add(1, Relaxed)) {
            if let Err(why) = super::catch(|| work(index)) {
                // The others take no further items.
                next.store(count, Relaxed);
                super::stop(why);
            }
        }
    };
    pool.install(|| (0..count.min(threads())).into_par_iter().with_max_len(1).for_each(share));
}

fn start_pool() -> Option<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(threads()).stack_size(WORKER_STACK);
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
