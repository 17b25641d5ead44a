//! Watching the process against its memory limits.
//!
//! An allocation that fails cannot be undone, and a control group kills without warning. So the limits lie well below
//! what the system allows, and a computation is stopped in the room between. The program's allocator reports to
//! [`count`], which notices growth as it happens; a thread notices pages that are written long after they were
//! allocated. Either makes a stop *due*, which the next checkpoint takes. If a loop without checkpoints goes on
//! growing, the stop becomes *overdue*, and the constructors of integers and containers take it.

mod cgroup;
mod limits;
mod usage;

use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

pub use limits::Limit;
use limits::{Allowance, Limits};
use usage::{Gauge, Usage};

/// After a refusal, use may grow by this much before the next. Variables may still hold the memory, and the statement
/// that frees them must be able to run.
const GRACE: usize = 256 << 10;
/// The system is asked for its figures this many times while the limit's worth of bytes is allocated.
const MEASUREMENTS: usize = 64;
/// A stop is overdue once a limit is passed by this fraction of it. Every limit leaves at least that much room.
const OVERDUE_FRACTION: usize = 12;
/// The watcher's pauses, far from the limit and near it.
const LONG_PAUSE: Duration = Duration::from_millis(40);
const SHORT_PAUSE: Duration = Duration::from_millis(4);

static LIMITS: OnceLock<Limits> = OnceLock::new();
static DUE: AtomicBool = AtomicBool::new(false);
static OVERDUE: AtomicBool = AtomicBool::new(false);
static ALLOCATED: AtomicIsize = AtomicIsize::new(0);
/// The bytes allocated since the system was last asked.
static UNMEASURED: AtomicUsize = AtomicUsize::new(0);
/// For each gauge, its lowest reading since the last refusal. Only growth beyond that counts again.
static REFUSED_AT: [AtomicUsize; Gauge::COUNT] = [const { AtomicUsize::new(0) }; Gauge::COUNT];
static RELEASE: OnceLock<fn()> = OnceLock::new();

fn limits() -> &'static Limits {
    LIMITS.get_or_init(|| {
        let asked = std::env::var("ASIR_MEMORY_MB").ok().and_then(|text| text.parse::<usize>().ok());
        Limits::new(&Allowance::read(Path::new("/")), asked.map(|megabytes| megabytes.saturating_mul(1 << 20)))
    })
}

/// The bytes a computation may use.
pub fn limit() -> usize {
    tightest().bytes
}

/// The limit that [`limit`] is the size of.
pub fn tightest() -> &'static Limit {
    limits().tightest()
}

/// The lower of `ulimit -v` and `ulimit -d`. Under either, memory that is only reserved counts too.
pub fn address_space() -> Option<usize> {
    limits().address_space
}

/// The resident size of the process in bytes, where the system tells it.
pub fn in_use() -> Option<usize> {
    Some(Usage::measure(0)[Gauge::Resident]).filter(|&bytes| bytes > 0)
}

fn allocated() -> usize {
    ALLOCATED.load(Relaxed).max(0) as usize
}

/// Records that `bytes` were allocated or, if negative, freed. It allocates nothing, since the allocator calls it.
pub fn count(bytes: isize) {
    ALLOCATED.fetch_add(bytes, Relaxed);
    let (Some(limits), Ok(growth)) = (LIMITS.get(), usize::try_from(bytes)) else {
        REFUSED_AT[Gauge::Allocated as usize].fetch_min(allocated(), Relaxed);
        return;
    };
    let unmeasured = UNMEASURED.fetch_add(growth, Relaxed).saturating_add(growth);
    if unmeasured > limits.tightest().bytes / MEASUREMENTS || allocated() > limits[Gauge::Allocated].bytes {
        UNMEASURED.store(0, Relaxed);
        inspect(limits);
    }
}

/// The limits that `usage` is beyond, and has grown beyond since the last refusal.
fn passed<'a>(limits: &'a Limits, usage: &Usage) -> impl Iterator<Item = &'a Limit> {
    limits.iter().filter(|limit| {
        let used = usage[limit.gauge];
        let refused_at = REFUSED_AT[limit.gauge as usize].fetch_min(used, Relaxed);
        used > limit.bytes.max(refused_at + GRACE)
    })
}

/// Makes a stop due if a limit is passed.
fn inspect(limits: &Limits) {
    let usage = Usage::measure(allocated());
    for limit in passed(limits, &usage) {
        DUE.store(true, Relaxed);
        if usage[limit.gauge] - limit.bytes > limit.bytes / OVERDUE_FRACTION {
            OVERDUE.store(true, Relaxed);
        }
    }
}

/// Finds the limits, and starts the thread that compares the process with them. Further calls do nothing.
pub fn watch() {
    static STARTED: AtomicBool = AtomicBool::new(false);
    let limits = limits();
    let watcher = move || {
        loop {
            std::thread::sleep(if allocated() > limit() / 2 { SHORT_PAUSE } else { LONG_PAUSE });
            inspect(limits);
        }
    };
    if !STARTED.swap(true, Relaxed) {
        // Without the thread, allocations are still watched.
        let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(watcher);
    }
}

/// Names the function that makes the allocator give its free memory back to the system.
pub fn release_with(release: fn()) {
    let _ = RELEASE.set(release);
}

/// What `judge` objects to in the present use, even after free memory was given back.
fn objection(judge: impl Fn(&Usage) -> Option<&'static Limit>) -> Option<(&'static Limit, Usage)> {
    judge(&Usage::measure(allocated()))?;
    RELEASE.get().inspect(|release| release());
    let usage = Usage::measure(allocated());
    Some((judge(&usage)?, usage))
}

/// Whether a limit was seen to be passed.
#[inline]
pub(super) fn is_due() -> bool {
    DUE.load(Relaxed)
}

/// Whether a limit was seen to be passed by so much that the stop cannot wait for a checkpoint.
pub(super) fn is_overdue() -> bool {
    OVERDUE.load(Relaxed)
}

/// Takes the stop that is due, with its limit, unless the memory has been freed since.
pub(super) fn take_due() -> Option<&'static Limit> {
    if !DUE.swap(false, Relaxed) {
        return None;
    }
    OVERDUE.store(false, Relaxed);
    let (limit, usage) = objection(|usage| passed(limits(), usage).next())?;
    for gauge in Gauge::ALL {
        REFUSED_AT[gauge as usize].store(usage[gauge], Relaxed);
    }
    // The watcher may have seen the same use meanwhile.
    DUE.store(false, Relaxed);
    Some(limit)
}

/// The limit that `bytes` more would pass.
pub(super) fn limit_against(bytes: usize) -> Option<&'static Limit> {
    if allocated().saturating_add(bytes) < limit() / 2 {
        return None;
    }
    let judge = |usage: &Usage| limits().iter().find(|limit| usage[limit.gauge].saturating_add(bytes) > limit.bytes);
    objection(judge).map(|(limit, _)| limit)
}

/// Ends the program with the ordinary error, when the system has refused an allocation. It allocates nothing.
pub fn give_up() -> ! {
    use std::io::Write;
    let _ = match LIMITS.get() {
        Some(limits) => writeln!(std::io::stderr(), "error: out of memory: the limit is {}", limits.tightest()),
        None => writeln!(std::io::stderr(), "error: out of memory: there is too little to start"),
    };
    std::process::exit(1)
}
