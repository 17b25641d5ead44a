//! The memory limit, and watching the process against it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

static DUE: AtomicBool = AtomicBool::new(false);
/// The use at the last refusal. Freed memory may stay with the process, so only growth counts again.
static LAST_REFUSAL: AtomicUsize = AtomicUsize::new(0);

/// The bytes a computation may use: `ASIR_MEMORY_MB`, or else three quarters of what the system allows.
pub fn limit() -> usize {
    static LIMIT: OnceLock<usize> = OnceLock::new();
    *LIMIT.get_or_init(|| {
        let asked = std::env::var("ASIR_MEMORY_MB").ok().and_then(|text| text.parse::<usize>().ok());
        asked.map_or_else(|| allowed() / 4 * 3, |megabytes| megabytes.saturating_mul(1 << 20))
    })
}

/// The number that follows `label` in one of the system's text files.
fn figure(path: &str, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// The least of the machine's memory, the container's share and the process's own limits.
fn allowed() -> usize {
    let bounds = [
        figure("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes << 10),
        figure("/sys/fs/cgroup/memory.max", ""),
        // These two count address space, which an allocator takes in large steps.
        figure("/proc/self/limits", "Max data size").map(|bytes| bytes / 3 * 2),
        figure("/proc/self/limits", "Max address space").map(|bytes| bytes / 2),
    ];
    bounds.into_iter().flatten().min().unwrap_or(16usize.saturating_mul(1 << 30))
}

/// The resident size of the process in bytes, where the system tells it.
pub fn in_use() -> Option<usize> {
    figure("/proc/self/status", "VmRSS:").map(|kilobytes| kilobytes << 10)
}

/// Starts the thread that compares the process with [`limit`]. Further calls do nothing.
pub fn watch() {
    static STARTED: AtomicBool = AtomicBool::new(false);
    let watcher = || {
        loop {
            std::thread::sleep(Duration::from_millis(40));
            let Some(used) = in_use() else { return };
            if used <= limit() {
                LAST_REFUSAL.store(0, Relaxed);
            } else if used > LAST_REFUSAL.load(Relaxed) + limit() / 32 {
                LAST_REFUSAL.store(used, Relaxed);
                DUE.store(true, Relaxed);
            }
        }
    };
    if !STARTED.swap(true, Relaxed) {
        // Without the thread, `reserve` still refuses what plainly cannot fit.
        let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(watcher);
    }
}

/// Whether the watcher has seen the limit passed.
#[inline]
pub(super) fn is_due() -> bool {
    DUE.load(Relaxed)
}

/// Takes the watcher's report.
pub(super) fn is_exhausted() -> bool {
    DUE.swap(false, Relaxed)
}
