//! Dense matrices with entries of any type.

use std::ops::{Index, IndexMut};

use crate::algebra::control;

/// A matrix stored by rows and indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<T> {
    rows: usize,
    cols: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        control::reserve(rows as f64 * cols as f64 * size_of::<T>() as f64);
        let mut entries = Vec::with_capacity(rows * cols);
        for i in 0..rows {
            control::checkpoint();
            entries.extend((0..cols).map(|j| entry(i, j)));
        }
        Matrix { rows, cols, entries }
    }

    /// From rows that each have `cols` entries.
    pub fn from_rows(cols: usize, rows: Vec<Vec<T>>) -> Self {
        debug_assert!(rows.iter().all(|row| row.len() == cols));
        Matrix { rows: rows.len(), cols, entries: rows.into_iter().flatten().collect() }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.cols..][..self.cols]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.cols..][..self.cols]
    }

    pub fn iter_rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        (0..self.rows).map(|i| self.row(i))
    }

    /// Two different rows at once.
    pub fn two_rows(&mut self, i: usize, k: usize) -> (&mut [T], &mut [T]) {
        let (above, below) = self.entries.split_at_mut(i.max(k) * self.cols);
        let (upper, lower) = (&mut above[i.min(k) * self.cols..][..self.cols], &mut below[..self.cols]);
        if i < k { (upper, lower) } else { (lower, upper) }
    }

    pub fn swap_rows(&mut self, i: usize, k: usize) {
        if i != k {
            let (first, second) = self.two_rows(i, k);
            first.swap_with_slice(second);
        }
    }

    /// The columns that are not among the ascending `pivots`.
    pub fn free_columns(&self, pivots: &[usize]) -> Vec<usize> {
        (0..self.cols).filter(|col| pivots.binary_search(col).is_err()).collect()
    }

    pub fn map<U>(&self, mut map: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix::from_fn(self.rows, self.cols, |i, j| map(&self[(i, j)]))
    }
}

impl<T: Clone> Matrix<T> {
    /// The square matrix with `one` on the diagonal and `zero` elsewhere.
    pub fn diagonal(size: usize, one: &T, zero: &T) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { one } else { zero }.clone())
    }

    /// `[self | right]`, for matrices with equally many rows.
    pub fn beside(&self, right: &Self) -> Self {
        let entry = |i, j| if j < self.cols { &self[(i, j)] } else { &right[(i, j - self.cols)] }.clone();
        Self::from_fn(self.rows, self.cols + right.cols, entry)
    }

    /// The columns from `start` on.
    pub fn columns_from(&self, start: usize) -> Self {
        Self::from_fn(self.rows, self.cols - start, |i, j| self[(i, start + j)].clone())
    }

    pub fn submatrix(&self, rows: &[usize], cols: &[usize]) -> Self {
        Self::from_fn(rows.len(), cols.len(), |i, j| self[(rows[i], cols[j])].clone())
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;
    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[i * self.cols + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[i * self.cols + j]
    }
}
