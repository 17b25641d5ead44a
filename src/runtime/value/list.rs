//! Lists: shared cons cells that never change.

use std::rc::Rc;

use super::Value;
use crate::algebra::control;

#[derive(Clone, Default)]
pub struct List(Option<Rc<Cell>>);

struct Cell {
    head: Value,
    tail: List,
}

impl List {
    pub const EMPTY: List = List(None);

    #[inline]
    pub fn cons(head: Value, tail: List) -> List {
        control::check_memory();
        List(Some(Rc::new(Cell { head, tail })))
    }

    /// `items` followed by `tail`, which is shared.
    pub fn prepend(items: impl DoubleEndedIterator<Item = Value>, tail: List) -> List {
        items.rev().fold(tail, |tail, head| List::cons(head, tail))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The first item and the rest.
    #[inline]
    pub fn split(&self) -> Option<(&Value, &List)> {
        self.0.as_deref().map(|cell| (&cell.head, &cell.tail))
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &Value> + Clone {
        std::iter::successors(self.0.as_deref(), |cell| cell.tail.0.as_deref()).map(|cell| &cell.head)
    }

    pub fn len(&self) -> usize {
        self.iter().count()
    }

    pub fn to_vec(&self) -> Vec<Value> {
        let len = self.len();
        control::make_room(len * size_of::<Value>());
        let mut items = Vec::with_capacity(len);
        items.extend(self.iter().cloned());
        items
    }

    /// Identifies the first cell, if something else holds it too.
    pub fn shared_address(&self) -> Option<usize> {
        self.0.as_ref().filter(|cell| Rc::strong_count(cell) > 1).map(|cell| Rc::as_ptr(cell) as usize)
    }

    /// Whether both are the very same cells.
    #[inline]
    pub fn is_same(&self, other: &List) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> List {
        let items: smallvec::SmallVec<[Value; 8]> = items.into_iter().collect();
        List::prepend(items.into_iter(), List::EMPTY)
    }
}

impl Drop for Cell {
    /// Frees the tail in a loop, so that length costs no stack.
    fn drop(&mut self) {
        if self.head.may_nest() {
            control::drop_nested(std::mem::take(&mut self.head));
        }
        let mut next = self.tail.0.take();
        while let Some(mut cell) = next {
            next = Rc::get_mut(&mut cell).and_then(|cell| cell.tail.0.take());
        }
    }
}
