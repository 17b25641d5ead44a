//! The program's allocator: mimalloc for small blocks, and the GNU C library's for large ones.
//!
//! This is `unsafe` for speed and memory. The `mimalloc` crate asks for an alignment on every call, which takes
//! the slower path. And mimalloc keeps pages for each size, so numbers that grow leave a trail of them: that was
//! a third of the peak memory on large integers.

use std::alloc::{GlobalAlloc, Layout, System};

use libmimalloc_sys as mi;

/// The largest block that mimalloc gives.
const SMALL: usize = if cfg!(all(target_os = "linux", target_env = "gnu")) { 2048 } else { usize::MAX };

pub struct Allocator;

/// Makes the C library keep freed memory at hand. By default it soon returns it, and then pays for every page again.
pub fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, bytes) in
        [(libc::M_TOP_PAD, 1 << 20), (libc::M_MMAP_THRESHOLD, 16 << 20), (libc::M_TRIM_THRESHOLD, 32 << 20)]
    {
        // SAFETY: these are plain numbers, and no other thread runs yet.
        unsafe { libc::mallopt(setting, bytes) };
    }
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
        unsafe { if is_small(layout) { mi::mi_malloc(layout.size()).cast() } else { System.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { if is_small(layout) { mi::mi_zalloc(layout.size()).cast() } else { System.alloc_zeroed(layout) } }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { if is_small(layout) { mi::mi_free(block.cast()) } else { System.dealloc(block, layout) } }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match (is_small(layout), is_small(wanted)) {
                (true, true) => mi::mi_realloc(block.cast(), size).cast(),
                (false, false) => System.realloc(block, layout, size),
                _ => {
                    let moved = self.alloc(wanted);
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}
