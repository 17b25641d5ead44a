//! A binary heap in a vector, for items whose order needs a table.

/// Adds an item. The one that `is_below` no other stays at the front.
#[inline]
pub(super) fn push<T: Copy>(heap: &mut Vec<T>, item: T, is_below: impl Fn(T, T) -> bool) {
    heap.push(item);
    let last = heap.len() - 1;
    sift_up(heap, last, item, is_below);
}

/// Removes the front item. The gap sinks to a leaf, from which the last item seldom has far to rise.
#[inline]
pub(super) fn pop<T: Copy>(heap: &mut Vec<T>, is_below: impl Fn(T, T) -> bool) -> Option<T> {
    let top = *heap.first()?;
    let last = heap.pop()?;
    let (mut at, len) = (0, heap.len());
    while 2 * at + 1 < len {
        let left = 2 * at + 1;
        let child = left + usize::from(left + 1 < len && is_below(heap[left], heap[left + 1]));
        heap[at] = heap[child];
        at = child;
    }
    if len > 0 {
        sift_up(heap, at, last, is_below);
    }
    Some(top)
}

#[inline]
fn sift_up<T: Copy>(heap: &mut [T], mut at: usize, item: T, is_below: impl Fn(T, T) -> bool) {
    while at > 0 && is_below(heap[(at - 1) / 2], item) {
        heap[at] = heap[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap[at] = item;
}
