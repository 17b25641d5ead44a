//! The program's allocator: mimalloc for small blocks, and the GNU C library's for large ones.
//!
//! This is `unsafe` for speed and memory. The `mimalloc` crate asks for an alignment on every call, which takes
//! the slower path. And mimalloc keeps pages for each size, so numbers that grow leave a trail of them: that was
//! a third of the peak memory on large integers.
//!
//! It also counts the bytes in use, for the memory limit.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::{c_int, c_long};

use asir::Interpreter;
use libmimalloc_sys as mi;

/// The largest block that mimalloc gives.
const SMALL: usize = if cfg!(all(target_os = "linux", target_env = "gnu")) { 2048 } else { usize::MAX };

/// A thread reports its balance when that is this far from zero, so that threads seldom share a counter.
const REPORT_STEP: isize = 128 << 10;

thread_local! {
    /// The bytes that this thread has allocated and not reported, less those that it has freed.
    static BALANCE: Cell<isize> = const { Cell::new(0) };
}

// These are in the library that `libmimalloc_sys` links.
unsafe extern "C" {
    safe fn mi_collect(force: bool);
    #[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), expect(dead_code))]
    fn mi_option_set(option: c_int, value: c_long);
}

pub struct Allocator;

/// Sets both allocators up. It must run before any other thread does.
pub fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    gnu::keep_freed_memory();
    Interpreter::RELEASE_MEMORY_WITH(release);
}

/// Gives free memory back to the system.
fn release() {
    mi_collect(true);
    // SAFETY: the call takes the C library's own locks.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0)
    };
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod gnu {
    use super::{c_int, c_long, mi_option_set};

    /// `mi_option_arena_reserve`: the kilobytes of address space that mimalloc takes at a time, and never gives back.
    const ARENA_RESERVE: c_int = 23;
    /// What it takes by default, and the least that it can take.
    const LARGEST_ARENA: u64 = 1 << 30;
    const SMALLEST_ARENA: u64 = 32 << 20;
    /// The address space that the C library takes for each thread's own heap.
    const THREAD_HEAP: u64 = 64 << 20;
    /// Under a `ulimit`, one arena may take this fraction of it, and so may the threads' heaps together.
    const FRACTION: u64 = 32;

    /// By default the C library soon returns freed memory, and then pays for every page again.
    pub fn keep_freed_memory() {
        for (setting, bytes) in
            [(libc::M_TOP_PAD, 1 << 20), (libc::M_MMAP_THRESHOLD, 16 << 20), (libc::M_TRIM_THRESHOLD, 32 << 20)]
        {
            // SAFETY: these are plain numbers, and no other thread runs yet.
            unsafe { libc::mallopt(setting, bytes) };
        }
    }

    /// The loader calls this before `main`, because Rust's start-up already allocates.
    #[used]
    #[unsafe(link_section = ".init_array")]
    static AT_START: extern "C" fn() = fit_ulimit;

    /// Keeps both allocators from reserving most of the address space that a `ulimit` leaves.
    extern "C" fn fit_ulimit() {
        let ulimit = |resource| {
            let mut limit = libc::rlimit64 { rlim_cur: u64::MAX, rlim_max: u64::MAX };
            // SAFETY: the pointer is to a value of the type that the call fills in.
            unsafe { libc::getrlimit64(resource, &raw mut limit) };
            limit.rlim_cur
        };
        let share = ulimit(libc::RLIMIT_AS).min(ulimit(libc::RLIMIT_DATA)) / FRACTION;
        if share < LARGEST_ARENA {
            // Without arenas, mimalloc asks the system for each page.
            let arena = if share < SMALLEST_ARENA { 0 } else { share };
            // SAFETY: these are plain numbers, and no other thread runs yet.
            unsafe {
                mi_option_set(ARENA_RESERVE, (arena >> 10) as c_long);
                libc::mallopt(libc::M_ARENA_MAX, 1 + (share / THREAD_HEAP) as c_int);
            }
        }
    }
}

/// Counts a block that was asked for, with `bytes` more than before.
#[inline]
fn gained(block: *mut u8, bytes: usize) -> *mut u8 {
    let balance = BALANCE.get().wrapping_add_unsigned(bytes);
    BALANCE.set(balance);
    if balance > REPORT_STEP || block.is_null() { report(block) } else { block }
}

#[inline]
fn freed(block: *mut u8, bytes: usize) {
    let balance = BALANCE.get() - bytes as isize;
    BALANCE.set(balance);
    if balance < -REPORT_STEP {
        report(block);
    }
}

/// An allocator must not unwind, and Rust would abort at a null block. The memory limit is there to stop sooner.
#[cold]
fn report(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        Interpreter::GIVE_UP_FOR_MEMORY();
    }
    Interpreter::COUNT_MEMORY(BALANCE.replace(0));
    block
}

/// Every block of mimalloc is aligned to a word.
#[inline]
fn is_small(layout: Layout) -> bool {
    (..=SMALL).contains(&layout.size()) && layout.align() <= align_of::<usize>()
}

// SAFETY: a block's layout tells which allocator it is from, and each call passes its contract on.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block =
            unsafe { if is_small(layout) { mi::mi_malloc(layout.size()).cast() } else { System.alloc(layout) } };
        gained(block, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let block =
            unsafe { if is_small(layout) { mi::mi_zalloc(layout.size()).cast() } else { System.alloc_zeroed(layout) } };
        gained(block, layout.size())
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        freed(block, layout.size());
        unsafe { if is_small(layout) { mi::mi_free(block.cast()) } else { System.dealloc(block, layout) } }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            let resized = match (is_small(layout), is_small(wanted)) {
                (true, true) => mi::mi_realloc(block.cast(), size).cast(),
                (false, false) => System.realloc(block, layout, size),
                _ => {
                    let moved = self.alloc(wanted);
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                    return moved;
                }
            };
            freed(resized, layout.size().saturating_sub(size));
            gained(resized, size.saturating_sub(layout.size()))
        }
    }
}
