//! Vectors and matrices: shared, changed in place, and fixed in size.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::Value;
use crate::algebra::control;

#[derive(Clone)]
pub struct Vector(Rc<Cells>);

struct Cells(RefCell<Items>);

enum Items {
    Values(Vec<Value>),
    /// A long table while it holds only machine integers: half the size, and its untouched pages take no memory.
    Words(Box<[i64]>),
}

/// Vectors of zeros start as words from this length on.
const LONG: usize = 256;

impl Items {
    #[inline]
    fn values(&mut self) -> &mut Vec<Value> {
        match self {
            Items::Values(values) => values,
            Items::Words(words) => {
                control::make_room(words.len() * size_of::<Value>());
                *self = Items::Values(words.iter().map(|&word| word.into()).collect());
                self.values()
            }
        }
    }
}

impl Vector {
    pub fn new(items: Vec<Value>) -> Vector {
        control::check_memory();
        Vector(Rc::new(Cells(RefCell::new(Items::Values(items)))))
    }

    pub fn zeros(len: usize) -> Vector {
        control::reserve(len as f64 * size_of::<Value>() as f64);
        if len < LONG {
            return Vector::new(std::iter::repeat_with(|| Value::ZERO).take(len).collect());
        }
        Vector(Rc::new(Cells(RefCell::new(Items::Words(vec![0; len].into())))))
    }

    /// The items. Script code must not run while they are borrowed; use [`Vector::to_vec`] then.
    pub fn items(&self) -> Ref<'_, [Value]> {
        // Only values are ever lent, so words can always be changed.
        if let Ok(mut items) = self.0.0.try_borrow_mut() {
            items.values();
        }
        Ref::map(self.0.0.borrow(), |items| if let Items::Values(values) = items { &values[..] } else { &[] })
    }

    pub fn to_vec(&self) -> Vec<Value> {
        let items = self.items();
        control::make_room(size_of_val(&*items));
        items.to_vec()
    }

    pub fn len(&self) -> usize {
        match &*self.0.0.borrow() {
            Items::Values(values) => values.len(),
            Items::Words(words) => words.len(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        match &*self.0.0.borrow() {
            Items::Values(values) => {
                values.get(index).map(|item| item.small().map_or_else(|| item.clone(), Value::from))
            }
            Items::Words(words) => words.get(index).map(|&word| word.into()),
        }
    }

    /// Stores an item and returns the old one; `None` if the index is out of range.
    #[inline]
    pub fn set(&self, index: usize, value: Value) -> Option<Value> {
        match (&mut *self.0.0.borrow_mut(), value.small()) {
            (Items::Words(words), Some(word)) => {
                std::mem::forget(value);
                words.get_mut(index).map(|old| std::mem::replace(old, word).into())
            }
            (items, _) => items.values().get_mut(index).map(|item| std::mem::replace(item, value)),
        }
    }

    /// Overwrites the leading items.
    pub fn fill(&self, items: impl IntoIterator<Item = Value>) {
        let mut items = items.into_iter().enumerate();
        while items.next().and_then(|(index, item)| self.set(index, item)).is_some() {}
    }

    /// Identifies the storage.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }
}

impl Drop for Cells {
    fn drop(&mut self) {
        if let Items::Values(values) = self.0.get_mut() {
            control::drop_nested(std::mem::take(values));
        }
    }
}

/// A matrix whose rows are vectors, so that `M[I]` shares its storage.
#[derive(Clone)]
pub struct Matrix(Rc<(usize, Vec<Vector>)>);

impl Matrix {
    /// From rows that each have `width` items.
    pub fn new(width: usize, rows: Vec<Vec<Value>>) -> Matrix {
        Matrix::from_vectors(width, rows.into_iter().map(Vector::new).collect())
    }

    /// From rows of `width` items, which it shares.
    pub fn from_vectors(width: usize, rows: Vec<Vector>) -> Matrix {
        Matrix(Rc::new((width, rows)))
    }

    /// Identifies the storage.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> Value) -> Matrix {
        control::reserve(height as f64 * (width as f64 + 4.0) * size_of::<Value>() as f64);
        Matrix::new(width, (0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect())
    }

    pub fn height(&self) -> usize {
        self.0.1.len()
    }

    pub fn width(&self) -> usize {
        self.0.0
    }

    #[inline]
    pub fn rows(&self) -> &[Vector] {
        &self.0.1
    }

    /// A copy of the entries, row by row.
    pub fn to_rows(&self) -> Vec<Vec<Value>> {
        self.rows().iter().map(Vector::to_vec).collect()
    }
}
