//! An index of head terms, for finding those that divide a term.
//!
//! Only heads at the position of the term are looked at, and of those first the masks, many at a time.

use rustc_hash::FxHashMap;

use crate::algebra::instructions::accelerated;

/// So many masks are tested at once.
const CHUNK: usize = 16;

/// The place of the first mask that passes a test.
#[inline]
pub(super) fn first_passing(masks: &[u64], test: impl Fn(u64) -> bool) -> Option<usize> {
    let (chunks, _) = masks.as_chunks::<CHUNK>();
    let passes = |chunk: &[u64; CHUNK]| chunk.iter().fold(false, |any, &mask| any | test(mask));
    let failed = match chunks {
        [] => 0,
        _ => accelerated(
            #[inline(always)]
            || {
                let mut failed = 0;
                while failed < chunks.len() && !passes(&chunks[failed]) {
                    failed += 1;
                }
                failed * CHUNK
            },
        ),
    };
    Some(failed + masks[failed..].iter().position(|&mask| test(mask))?)
}

/// The heads at one position, in the sequence in which they are tried.
#[derive(Clone, Default)]
struct Group {
    masks: Vec<u64>,
    /// The place of each in the sequence of all heads.
    ranks: Vec<u32>,
}

/// A sequence of elements, each known by its index in a basis.
#[derive(Clone, Default)]
pub(super) struct Heads {
    groups: FxHashMap<u32, Group>,
    sequence: Vec<usize>,
}

impl Heads {
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    pub fn push(&mut self, index: usize, position: u32, mask: u64) {
        let group = self.groups.entry(position).or_default();
        group.masks.push(mask);
        group.ranks.push(self.sequence.len() as u32);
        self.sequence.push(index);
    }

    /// Keeps the first `len` of the sequence. `position` tells where the head of an element is.
    pub fn truncate(&mut self, len: usize, position: impl Fn(usize) -> u32) {
        for index in self.sequence.drain(len..) {
            if let Some(group) = self.groups.get_mut(&position(index)) {
                group.masks.pop();
                group.ranks.pop();
            }
        }
    }

    /// Makes the mask of the head at place `rank` of the sequence fail nearly every test.
    pub fn hide(&mut self, rank: usize, position: u32) {
        if let Some(group) = self.groups.get_mut(&position)
            && let Ok(slot) = group.ranks.binary_search(&(rank as u32))
        {
            group.masks[slot] = u64::MAX;
        }
    }

    /// The elements with heads at a position.
    pub fn at(&self, position: u32) -> impl Iterator<Item = usize> {
        let ranks = self.groups.get(&position).map_or(&[][..], |group| &group.ranks);
        ranks.iter().map(|&rank| self.sequence[rank as usize])
    }

    /// The first element from place `start` of the sequence on whose mask lies within `mask`, and which `suits`.
    #[inline]
    pub fn find(&self, position: u32, mask: u64, start: usize, suits: impl Fn(usize) -> bool) -> Option<usize> {
        let Group { masks, ranks } = self.groups.get(&position)?;
        let mut slot = if start == 0 { 0 } else { ranks.partition_point(|&rank| (rank as usize) < start) };
        loop {
            slot += first_passing(&masks[slot..], |own| own & !mask == 0)?;
            let index = self.sequence[ranks[slot] as usize];
            if suits(index) {
                return Some(index);
            }
            slot += 1;
        }
    }
}
