//! Vectors and matrices: shared, changed in place, and fixed in size.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::Value;
use crate::algebra::control;
use crate::syntax::with_stack;

#[derive(Clone)]
pub struct Vector(Rc<Cells>);

struct Cells(RefCell<Vec<Value>>);

impl Vector {
    pub fn new(items: Vec<Value>) -> Vector {
        Vector(Rc::new(Cells(RefCell::new(items))))
    }

    pub fn zeros(len: usize) -> Vector {
        control::reserve(len as f64 * size_of::<Value>() as f64);
        Vector::new(std::iter::repeat_with(|| Value::ZERO).take(len).collect())
    }

    /// The items. Script code must not run while they are borrowed; use [`Vector::to_vec`] then.
    #[inline]
    pub fn items(&self) -> Ref<'_, Vec<Value>> {
        self.0.0.borrow()
    }

    pub fn to_vec(&self) -> Vec<Value> {
        self.items().clone()
    }

    pub fn len(&self) -> usize {
        self.items().len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.items().get(index).cloned()
    }

    /// Stores an item and returns the old one; `None` if the index is out of range.
    #[inline]
    pub fn set(&self, index: usize, value: Value) -> Option<Value> {
        self.0.0.borrow_mut().get_mut(index).map(|item| std::mem::replace(item, value))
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
        with_stack(|| self.0.get_mut().clear());
    }
}

/// A matrix whose rows are vectors, so that `M[I]` shares its storage.
#[derive(Clone)]
pub struct Matrix(Rc<(usize, Vec<Vector>)>);

impl Matrix {
    /// From rows that each have `width` items.
    pub fn new(width: usize, rows: Vec<Vec<Value>>) -> Matrix {
        Matrix(Rc::new((width, rows.into_iter().map(Vector::new).collect())))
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
