//! Many steps of a linear recurrence at once, by binary splitting.
//!
//! A step multiplies the latest terms by a matrix of small entries. Step by step, each of `l` steps touches numbers
//! of a length that grows with `l`. Multiplying the matrices in pairs first takes a time nearly linear in `l`,
//! but one that grows with the cube of their size.

use std::ops::Range;

use crate::algebra::{Int, Integral, ZPoly, control};

/// Ranges of at most so many steps are run one step at a time.
const LEAF: usize = 128;

/// A recurrence over `Z[x]/(monic)` whose step `n` ends in a division by `n`.
pub struct Splitting<'a, F> {
    pub monic: &'a ZPoly,
    /// Runs steps on the latest terms, whose divisions are exact.
    pub run: F,
}

/// The product of the divisors of some steps.
fn divisor(steps: &Range<usize>) -> Int {
    Int::range_product(steps.start as u64, steps.end as u64 - 1)
}

impl<F: Fn(Range<usize>, &[ZPoly]) -> Vec<ZPoly> + Sync> Splitting<'_, F> {
    /// What `run` gives.
    pub fn advance(&self, steps: Range<usize>, mut terms: Vec<ZPoly>) -> Vec<ZPoly> {
        // The highest products are taken with the terms, since a matrix times a vector is cheaper.
        let (size, length) = (terms.len(), steps.len().div_ceil(4 * terms.len()).max(1));
        let stretches: Vec<_> =
            steps.clone().step_by(length).map(|start| start..steps.end.min(start + length)).collect();
        for wave in stretches.chunks(control::threads()) {
            for (stretch, columns) in wave.iter().zip(control::par_map(wave.to_vec(), |steps| self.matrix(steps, size)))
            {
                let divisor = divisor(stretch);
                terms =
                    control::par_map((0..size).collect(), |row| self.entry(&columns, row, &terms).divided(&divisor));
            }
        }
        terms
    }

    /// The columns of the matrix of some steps, times their [`divisor`].
    fn matrix(&self, steps: Range<usize>, size: usize) -> Vec<Vec<ZPoly>> {
        if steps.len() <= LEAF {
            let mut column = vec![ZPoly::ZERO; size];
            column[size - 1] = ZPoly::constant(divisor(&steps));
            let image = |_| {
                column.rotate_right(1);
                (self.run)(steps.clone(), &column)
            };
            return (0..size).map(image).collect();
        }
        let middle = steps.start.midpoint(steps.end);
        let (early, late) = (self.matrix(steps.start..middle, size), self.matrix(middle..steps.end, size));
        early.iter().map(|column| (0..size).map(|row| self.entry(&late, row, column)).collect()).collect()
    }

    /// One entry of a matrix times a vector.
    fn entry(&self, columns: &[Vec<ZPoly>], row: usize, vector: &[ZPoly]) -> ZPoly {
        let sum = columns.iter().zip(vector).fold(ZPoly::ZERO, |sum, (column, term)| sum + &column[row] * term);
        sum.pseudo_div_rem(self.monic).1
    }
}
