//! Gaussian elimination modulo a word-size prime.

use super::Matrix;
use crate::algebra::modular::Field;
use crate::algebra::{Zp, control};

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
            let Some((found, inverse)) = (top..self.rows()).find_map(|i| Some((i, field.inv(self[(i, col)])?))) else {
                continue;
            };
            self.swap_rows(top, found);
            profile.rows.swap(top, found);
            let pivot = if found == top { self[(top, col)] } else { field.neg(self[(top, col)]) };
            profile.product = field.mul(profile.product, pivot);
            self.row_mut(top)[col..].iter_mut().for_each(|x| *x = field.mul(*x, inverse));
            self.clear_column(field, top, col, top + 1..self.rows());
            profile.pivots.push(col);
        }
        profile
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
        for (row, &col) in profile.pivots.iter().enumerate().rev() {
            self.clear_column(field, row, col, 0..row);
        }
        profile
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
