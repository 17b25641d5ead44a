//! Stack for recursions over user data. It counts as memory, since under a `ulimit` it can run out as well.

use std::any::Any;
use std::cell::RefCell;

use super::check_memory;
use crate::algebra::memory;

/// The stack that freeing one level of a value may need, and the size of the piece on which deep values are freed.
const FREEING_NEEDS: usize = 64 << 10;
const FREEING_STACK: usize = 256 << 10;

#[inline(always)]
fn has_stack(bytes: usize) -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= bytes)
}

/// Runs `work` with at least `needed` bytes of stack; if there are fewer, on a new piece of `size` bytes.
#[inline(always)]
pub fn grow_stack<T>(needed: usize, size: usize, work: impl FnOnce() -> T) -> T {
    if has_stack(needed) {
        return work();
    }
    let _counted = Counted::new(size);
    stacker::grow(size, work)
}

/// Bytes that count as allocated while this lives.
struct Counted(isize);

impl Counted {
    #[cold]
    fn new(bytes: usize) -> Counted {
        let counted = Counted(bytes as isize);
        memory::count(counted.0);
        check_memory();
        counted
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        memory::count(-self.0);
    }
}

/// Frees a value of any depth in a bounded stack. Freeing is how memory is regained, so it must not need much.
#[inline]
pub fn drop_nested<T: 'static>(value: T) {
    if has_stack(FREEING_NEEDS) { drop(value) } else { drop_in_turn(Box::new(value)) }
}

/// The outermost call takes one piece of stack. What lies too deep even for that waits until the piece is free again.
#[cold]
fn drop_in_turn(value: Box<dyn Any>) {
    thread_local!(static WAITING: RefCell<Option<Vec<Box<dyn Any>>>> = const { RefCell::new(None) });
    let is_outermost = WAITING.with_borrow_mut(|waiting| {
        let is_outermost = waiting.is_none();
        waiting.get_or_insert_default().push(value);
        is_outermost
    });
    if is_outermost {
        stacker::grow(FREEING_STACK, || {
            while let Some(next) = WAITING.with_borrow_mut(|waiting| waiting.as_mut()?.pop()) {
                drop(next);
            }
        });
        WAITING.set(None);
    }
}

#[test]
fn a_deep_chain_is_freed_whole() {
    struct Link(Option<Box<Link>>, #[expect(dead_code)] std::rc::Rc<()>);
    impl Drop for Link {
        fn drop(&mut self) {
            drop_nested(self.0.take());
        }
    }
    let witness = std::rc::Rc::new(());
    drop((0..1_000_000).fold(None, |next, _| Some(Box::new(Link(next, witness.clone())))));
    assert_eq!(std::rc::Rc::strong_count(&witness), 1);
}
