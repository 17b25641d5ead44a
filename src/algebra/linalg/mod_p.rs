//! Gaussian elimination modulo a word-size prime.

use super::Matrix;
use crate::algebra::{Zp, control};

/// The scalar product, with one reduction at the end.
pub fn dot(field: Zp, left: &[u64], right: &[u64]) -> u64 {
    let (mut sum, mut carries) = (0u128, 0u64);
    for (&a, &b) in left.iter().zip(right) {
        let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
        (sum, carries) = (next, carries + u64::from(carry));
    }
    let append = |high: u64, low: u64| field.reduce(u128::from(high) << 64 | u128::from(low));
    append(append(append(0, carries), (sum >> 64) as u64), sum as u64)
}

/// `target -= factor * source`, by Shoup's multiplication with a precomputed quotient.
pub fn sub_multiple(field: Zp, target: &mut [u64], factor: u64, source: &[u64]) {
    if factor == 0 {
        return;
    }
    let p = field.modulus();
    let quotient = (u128::from(factor) << 64) / u128::from(p);
    for (entry, &x) in target.iter_mut().zip(source) {
        let estimate = ((u128::from(quotient as u64) * u128::from(x)) >> 64) as u64;
        let product = factor.wrapping_mul(x).wrapping_sub(estimate.wrapping_mul(p));
        *entry = field.sub(*entry, product.min(product.wrapping_sub(p)));
    }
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
            sub_multiple(field, &mut row[col..end], factor, &pivot[col..end]);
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
        self.iter_rows().map(|row| dot(field, row, vector)).collect()
    }
}
