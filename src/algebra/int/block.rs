//! The shared digits of a large integer, in one allocation with their count, sign and owners.
//!
//! This is `unsafe` for speed: an `Arc<BigInt>` costs two allocations and two atomic updates for each result,
//! and does not lend its digits as a slice. That was up to a third of the time on numbers of a few words.

use std::alloc::{self, Layout};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::limbs::trimmed;
use crate::algebra::control;

/// What precedes the digits.
#[repr(C, align(8))]
struct Header {
    owners: AtomicUsize,
    /// How many digits follow. All are initialized, and those beyond the number are zero.
    room: u32,
    /// The digits in use, negated for a negative number.
    size: i32,
}

/// A sign and digits, lowest first. Clones share them.
pub struct Block(NonNull<Header>);

// SAFETY: the count of owners is atomic, and only a sole owner writes anything else.
unsafe impl Send for Block {}
unsafe impl Sync for Block {}

#[inline]
fn layout(room: u32) -> Layout {
    // SAFETY: `Block::zeroed` keeps the size far below `isize::MAX`.
    unsafe { Layout::from_size_align_unchecked(size_of::<Header>() + 8 * room as usize, align_of::<Header>()) }
}

impl Block {
    /// Zero, with room for at least so many digits.
    #[inline]
    pub fn zeroed(room: usize) -> Block {
        if room >= (i32::MAX as usize).min(isize::MAX as usize / 16) {
            control::refuse("the integer is too large: the limit is 2^37 bits");
        }
        control::check_memory();
        // Allocators round to sixteen bytes anyway.
        let room = (room as u32).next_multiple_of(2);
        // SAFETY: the layout is not empty.
        let Some(header) = NonNull::new(unsafe { alloc::alloc_zeroed(layout(room)) }.cast::<Header>()) else {
            alloc::handle_alloc_error(layout(room))
        };
        // SAFETY: the allocation is new, and starts with room for a header.
        unsafe { header.write(Header { owners: AtomicUsize::new(1), room, size: 0 }) };
        Block(header)
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: the header lives while it has an owner.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.header().size < 0
    }

    /// The digits, of which the last is not zero.
    #[inline]
    pub fn digits(&self) -> &[u64] {
        // SAFETY: at least so many initialized digits follow the header.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), self.header().size.unsigned_abs() as usize) }
    }

    #[inline]
    pub fn room(&self) -> usize {
        self.header().room as usize
    }

    #[inline]
    fn is_unique(&self) -> bool {
        self.header().owners.load(Ordering::Acquire) == 1
    }

    /// Lets `write` change the first `len` digits, which include all in use, and give the sign. Does nothing and
    /// returns false if the block is shared or too short.
    #[inline]
    pub fn rewrite(&mut self, len: usize, write: impl FnOnce(&mut [u64]) -> bool) -> bool {
        debug_assert!(len >= self.digits().len());
        if len > self.room() || !self.is_unique() {
            return false;
        }
        // SAFETY: there is no other owner, `self` is borrowed mutably, and `len` digits are initialized.
        unsafe {
            let digits = std::slice::from_raw_parts_mut(self.0.add(1).cast().as_ptr(), len);
            let negative = write(digits);
            let size = trimmed(digits).len() as i32;
            (*self.0.as_ptr()).size = if negative { -size } else { size };
        }
        true
    }
}

impl Clone for Block {
    #[inline]
    fn clone(&self) -> Block {
        self.header().owners.fetch_add(1, Ordering::Relaxed);
        Block(self.0)
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if self.is_unique() || self.header().owners.fetch_sub(1, Ordering::AcqRel) == 1 {
            // SAFETY: this was the last owner, and the layout is that of the allocation.
            unsafe { alloc::dealloc(self.0.as_ptr().cast(), layout(self.header().room)) }
        }
    }
}

impl PartialEq for Block {
    #[inline]
    fn eq(&self, other: &Block) -> bool {
        self.is_negative() == other.is_negative() && self.digits() == other.digits()
    }
}

impl Eq for Block {}

impl std::hash::Hash for Block {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.is_negative(), self.digits()).hash(state);
    }
}
