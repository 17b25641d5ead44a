//! Gaussian elimination modulo a word-size prime.
//!
//! While the matrix is sparse, rows are subtracted from the few rows that need it. Once it is dense, the same steps are
//! taken in Crout's order, in which each entry is one dot product and is reduced once. That is three times as fast.

use super::Matrix;
use crate::algebra::modular::Field;
use crate::algebra::{Zp, control};

/// Dot products pay if at least this many pivots may follow, and one entry in [`DENSE_SHARE`] is not zero.
const DENSE_RANK: usize = 32;
const DENSE_SHARE: usize = 2;

fn is_dense(entries: impl ExactSizeIterator<Item = u64>) -> bool {
    entries.len() >= DENSE_RANK && entries.len() <= DENSE_SHARE * entries.filter(|&entry| entry != 0).count()
}

/// What elimination found out about a matrix.
pub struct Profile {
    /// The pivot columns, ascending.
    pub pivots: Vec<usize>,
    /// For each row, its number in the original matrix.
    pub rows: Vec<usize>,
    /// The product of the pivots, with the sign of the row exchanges.
    product: u64,
}

impl Profile {
    /// The rows of the original matrix that gave the pivots.
    pub fn sources(&self) -> &[usize] {
        &self.rows[..self.pivots.len()]
    }
}

impl Matrix<u64> {
    /// Brings the matrix to row echelon form with pivots 1.
    pub fn triangulate_mod(&mut self, field: Zp) -> Profile {
        let mut profile = Profile { pivots: Vec::new(), rows: (0..self.rows()).collect(), product: 1 };
        for col in 0..self.cols() {
            let top = profile.pivots.len();
            if is_dense((top..self.rows()).map(|i| self[(i, col)])) && is_dense(self.row(top)[col..].iter().copied()) {
                self.triangulate_by_dots(field, &mut profile, col);
                break;
            }
            let Some((_, inverse)) = self.raise_pivot(field, &mut profile, col) else { continue };
            self.row_mut(top)[col..].iter_mut().for_each(|x| *x = field.mul(*x, inverse));
            self.clear_column(field, top, col, top + 1..self.rows());
        }
        profile
    }

    /// Makes the first row that can serve the next pivot row. Returns where it was, and the inverse of the pivot.
    fn raise_pivot(&mut self, field: Zp, profile: &mut Profile, col: usize) -> Option<(usize, u64)> {
        let top = profile.pivots.len();
        let (found, inverse) = (top..self.rows()).find_map(|i| Some((i, field.inv(self[(i, col)])?)))?;
        self.swap_rows(top, found);
        profile.rows.swap(top, found);
        let pivot = if found == top { self[(top, col)] } else { field.neg(self[(top, col)]) };
        profile.product = field.mul(profile.product, pivot);
        profile.pivots.push(col);
        Some((found, inverse))
    }

    /// The rest of [`Matrix::triangulate_mod`], from column `first` on.
    fn triangulate_by_dots(&mut self, field: Zp, profile: &mut Profile, first: usize) {
        let (rows, cols, earlier) = (self.rows(), self.cols(), profile.pivots.len());
        let steps = (rows - earlier).min(cols - first);
        // For each row the multiples of the pivot rows that it still owes, and for each column their entries there.
        let mut owed = Matrix::from_fn(rows, steps, |_, _| 0);
        let mut above = Matrix::from_fn(cols, steps, |_, _| 0);
        for col in first..cols {
            control::checkpoint();
            let top = profile.pivots.len();
            let step = top - earlier;
            for i in top..rows {
                self[(i, col)] = field.sub(self[(i, col)], field.dot(&owed.row(i)[..step], &above.row(col)[..step]));
            }
            let Some((found, inverse)) = self.raise_pivot(field, profile, col) else { continue };
            owed.swap_rows(top, found);
            self[(top, col)] = 1;
            for j in col + 1..cols {
                let entry = field.sub(self[(top, j)], field.dot(&owed.row(top)[..step], &above.row(j)[..step]));
                self[(top, j)] = field.mul(entry, inverse);
                above[(j, step)] = self[(top, j)];
            }
            (top + 1..rows).for_each(|i| owed[(i, step)] = std::mem::take(&mut self[(i, col)]));
        }
    }

    fn clear_column(&mut self, field: Zp, pivot_row: usize, col: usize, rows: std::ops::Range<usize>) {
        control::checkpoint();
        let end = self.row(pivot_row).iter().rposition(|&x| x != 0).map_or(col, |last| last + 1);
        for i in rows {
            let (row, pivot) = self.two_rows(i, pivot_row);
            let factor = row[col];
            field.sub_scaled(&mut row[col..end], factor, &pivot[col..end]);
        }
    }

    /// Brings the matrix to reduced row echelon form.
    pub fn rref_mod(&mut self, field: Zp) -> Profile {
        let profile = self.triangulate_mod(field);
        let pivots = &profile.pivots;
        let middle = pivots.len() / 2;
        if is_dense(pivots[middle..].iter().map(|&col| self[(middle, col)])) {
            self.substitute_back(field, pivots);
        } else {
            pivots.iter().enumerate().rev().for_each(|(row, &col)| self.clear_column(field, row, col, 0..row));
        }
        profile
    }

    /// Reduces an echelon form, by solving its triangle for each free column.
    fn substitute_back(&mut self, field: Zp, pivots: &[usize]) {
        let rank = pivots.len();
        let triangle =
            Matrix::from_fn(rank, rank, |i, k| std::mem::replace(&mut self[(i, pivots[k])], u64::from(i == k)));
        for col in self.free_columns(pivots) {
            control::checkpoint();
            let mut solution: Vec<u64> = (0..rank).map(|i| self[(i, col)]).collect();
            for i in (0..rank).rev() {
                solution[i] = field.sub(solution[i], field.dot(&triangle.row(i)[i + 1..], &solution[i + 1..]));
                self[(i, col)] = solution[i];
            }
        }
    }

    /// The determinant of a square matrix.
    pub fn det_mod(mut self, field: Zp) -> u64 {
        let profile = self.triangulate_mod(field);
        if profile.pivots.len() == self.rows() { profile.product } else { 0 }
    }

    /// `X` with `self X = right` and the determinant, if this square matrix is invertible.
    pub fn solve_mod(&self, field: Zp, right: &Matrix<u64>) -> Option<(Matrix<u64>, u64)> {
        let mut both = self.beside(right);
        let profile = both.rref_mod(field);
        profile.pivots.iter().copied().eq(0..self.rows()).then(|| (both.columns_from(self.cols()), profile.product))
    }

    pub fn inverse_mod(&self, field: Zp) -> Option<Matrix<u64>> {
        Some(self.solve_mod(field, &Matrix::diagonal(self.rows(), &1, &0))?.0)
    }

    /// The product with a column vector.
    pub fn apply_mod(&self, field: Zp, vector: &[u64]) -> Vec<u64> {
        control::checkpoint();
        self.iter_rows().map(|row| field.dot(row, vector)).collect()
    }
}

#[test]
fn a_dense_matrix_reduces_to_the_form_that_it_was_made_from() {
    let (field, rng) = (Zp::new((1 << 61) - 1), &mut fastrand::Rng::with_seed(1));
    for (rows, cols, sparse_rows) in [(70, 110, 0), (100, 90, 0), (90, 100, 20)] {
        let pivots: Vec<usize> = (0..cols).filter(|_| rng.u8(..8) > 0).take(rows - 3).collect();
        let form = Matrix::from_fn(rows, cols, |i, j| match pivots.get(i) {
            Some(&pivot) if j > pivot && !pivots.contains(&j) => field.random(rng),
            pivot => u64::from(pivot == Some(&j)),
        });
        let mut mixed = Matrix::from_fn(rows, cols, |_, _| 0);
        for (i, k) in (0..rows).flat_map(|i| (0..rows).map(move |k| (i, k))) {
            let is_used = if i.min(k) < sparse_rows { i == k } else { rng.u8(..8) > 0 };
            field.add_scaled(mixed.row_mut(i), form.row(k), if is_used { field.random(rng) } else { 0 });
        }
        assert_eq!(mixed.rref_mod(field).pivots, pivots);
        assert!(mixed == form);
    }
}
