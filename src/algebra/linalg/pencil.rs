//! `det(A + x B)` modulo a prime, in the time of a few determinants.
//!
//! It is a characteristic polynomial, which comes from the Hessenberg form: see Cohen, *A Course in Computational
//! Algebraic Number Theory*, algorithm 2.2.9.

use super::Matrix;
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{Zp, control};

/// How many points are tried for a regular member of the pencil.
const ATTEMPTS: u64 = 3;

impl Matrix<u64> {
    /// Makes the entries below the subdiagonal zero, by similarity transformations.
    fn make_hessenberg(&mut self, field: Zp) {
        let size = self.rows();
        for pivot in 1..size.saturating_sub(1) {
            control::checkpoint();
            let column = pivot - 1;
            let Some(found) = (pivot..size).find(|&i| self[(i, column)] != 0) else { continue };
            self.swap_rows(pivot, found);
            (0..size).for_each(|i| self.row_mut(i).swap(pivot, found));
            let inverse = field.recip(self[(pivot, column)]);
            let multiples: Vec<u64> = (pivot + 1..size).map(|i| field.mul(self[(i, column)], inverse)).collect();
            for (i, &multiple) in (pivot + 1..).zip(&multiples) {
                let (row, above) = self.two_rows(i, pivot);
                field.sub_scaled(&mut row[column..], multiple, &above[column..]);
            }
            for i in 0..size {
                let row = self.row_mut(i);
                row[pivot] = field.add(row[pivot], field.dot(&row[pivot + 1..], &multiples));
            }
        }
    }

    /// The coefficients of `det(x I + self)`, lowest first.
    fn shifted_characteristic(mut self, field: Zp) -> Vec<u64> {
        self.make_hessenberg(field);
        // The determinant of each leading block, expanded along its last column.
        let mut minors = vec![vec![1]];
        for last in 0..self.rows() {
            control::checkpoint();
            let mut next = [&[0][..], &minors[last]].concat();
            let mut below = 1;
            for i in (0..=last).rev() {
                field.add_scaled(&mut next, &minors[i], field.mul(below, self[(i, last)]));
                below = if i > 0 { field.mul(below, field.neg(self[(i, i - 1)])) } else { 0 };
            }
            minors.push(next);
        }
        minors.pop().unwrap_or_default()
    }

    /// The coefficients of `det(self + x slope)`, lowest first; `None` if no member that was tried is regular.
    pub(super) fn pencil_det(&self, field: Zp, slope: &Matrix<u64>) -> Option<Vec<u64>> {
        let ring = Polys(field);
        if let Some((quotient, det)) = slope.solve_mod(field, self) {
            return Some(ring.scaled(&quotient.shifted_characteristic(field), det));
        }
        // With M = self + c slope and y = x - c, it is det(M) det(I + y slope/M): the same polynomial read backwards.
        (0..ATTEMPTS).find_map(|attempt| {
            let point = field.pow(0x9e37_79b9 % field.modulus(), attempt);
            let member = Matrix::from_fn(self.rows(), self.cols(), |i, j| {
                field.add(self[(i, j)], field.mul(point, slope[(i, j)]))
            });
            let (quotient, det) = member.solve_mod(field, slope)?;
            let reversed = quotient.shifted_characteristic(field).into_iter().rev().collect();
            Some(ring.shifted(&ring.scaled(&crate::algebra::modular::poly::trimmed(reversed), det), field.neg(point)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomial_has_the_values_of_the_determinant() {
        let (rng, field) = (&mut fastrand::Rng::with_seed(1), Zp::new(1_000_003));
        let mut answered = 0;
        for round in 0..200 {
            let (size, density) = (1 + round % 9, 2 + round as u8 % 3);
            let mut random =
                || Matrix::from_fn(size, size, |_, _| if rng.u8(..4) < density { rng.u64(..3) } else { 0 });
            let (constant, slope) = (random(), random());
            let det = constant.pencil_det(field, &slope);
            answered += usize::from(det.is_some());
            for x in 0..=size as u64 {
                let member = Matrix::from_fn(size, size, |i, j| constant[(i, j)] + x * slope[(i, j)]);
                assert_eq!(Polys(field).eval(det.as_deref().unwrap_or_default(), x), member.det_mod(field));
            }
        }
        assert!(answered > 150);
    }
}
