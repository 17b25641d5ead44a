//! LLL reduction of a lattice with small entries, which keeps only the span of its short vectors.
//!
//! The basis is exact. Its triangular form is in floating point, is updated by Givens rotations during
//! a pass, and is computed afresh before any vector is dropped.

use crate::algebra::control;
use crate::algebra::instructions::accelerated;

/// Lovasz's parameter.
const DELTA: f64 = 0.85;
/// A vector is dropped only if it exceeds the radius by this factor, far more than rounding can account for.
const SAFETY: f64 = 1.1;
const MAX_PASSES: usize = 12;

#[derive(Clone)]
pub struct Lattice {
    rows: Vec<Vec<i64>>,
}

/// A dot product in eight independent sums, which the compiler can keep in vectors.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        (0..8).for_each(|i| sums[i] += a[i] * b[i]);
    }
    sums.iter().sum()
}

impl Lattice {
    pub fn diagonal(rank: usize, entry: i64) -> Lattice {
        Lattice { rows: (0..rank).map(|i| (0..rank).map(|j| if i == j { entry } else { 0 }).collect()).collect() }
    }

    pub fn rows(&self) -> &[Vec<i64>] {
        &self.rows
    }

    /// Adds a column whose entries count modulo `modulus`, and passes to a sublattice that still has all
    /// vectors no longer than `radius`. If the precision does not suffice, nothing changes.
    pub fn constrain(&mut self, column: &[i64], modulus: i64, radius: f64) -> bool {
        let mut next = self.clone();
        next.rows.insert(0, vec![0; self.rows[0].len()]);
        next.rows.iter_mut().zip([&modulus].into_iter().chain(column)).for_each(|(row, &entry)| row.push(entry));
        for _ in 0..MAX_PASSES {
            let mut triangle = accelerated(
                #[inline(always)]
                || next.triangle(),
            );
            let changed = accelerated(
                #[inline(always)]
                || next.reduce(&mut triangle),
            );
            // Overflow wraps, and would leave huge entries.
            if next.rows.iter().flatten().any(|entry| entry.unsigned_abs() >> 52 != 0) {
                return false;
            }
            if !changed {
                let kept = triangle.iter().rposition(|row| row[row.len() - 1].abs() <= SAFETY * radius);
                next.rows.truncate(kept.map_or(1, |last| last + 1));
                *self = next;
                return true;
            }
        }
        false
    }

    /// The rows' coordinates in their Gram-Schmidt frame, by the modified method.
    #[inline(always)]
    fn triangle(&self) -> Vec<Vec<f64>> {
        let (mut frame, mut triangle) = (Vec::<Vec<f64>>::new(), Vec::new());
        for row in &self.rows {
            control::checkpoint();
            let mut rest: Vec<f64> = row.iter().map(|&entry| entry as f64).collect();
            rest.resize(row.len().next_multiple_of(8), 0.0);
            let mut coordinates = Vec::with_capacity(frame.len() + 1);
            for axis in &frame {
                let along = dot(&rest, axis);
                rest.iter_mut().zip(axis).for_each(|(x, a)| *x -= along * a);
                coordinates.push(along);
            }
            let length = dot(&rest, &rest).sqrt();
            rest.iter_mut().for_each(|x| *x /= length);
            coordinates.push(length);
            frame.push(rest);
            triangle.push(coordinates);
        }
        triangle
    }

    /// One pass of LLL. The tests that start a change are laxer than its aim, so that rounding cannot undo it.
    #[inline(always)]
    fn reduce(&mut self, triangle: &mut [Vec<f64>]) -> bool {
        let (rank, mut k, mut changed) = (triangle.len(), 1, false);
        let mut budget = 1000 * rank * rank;
        while k < rank && budget > 0 {
            control::checkpoint();
            budget -= 1;
            changed |= self.subtract(triangle, k, k - 1);
            let (along, across, before) = (triangle[k][k - 1], triangle[k][k], triangle[k - 1][k - 1]);
            let length = (along * along + across * across).sqrt();
            if length * length >= (DELTA - if changed { 0.0 } else { 0.02 }) * before * before {
                for j in (0..k - 1).rev() {
                    changed |= self.subtract(triangle, k, j);
                }
                k += 1;
                continue;
            }
            self.rows.swap(k - 1, k);
            triangle.swap(k - 1, k);
            triangle[k].push(0.0);
            let (cos, sin) = (along / length, across / length);
            for row in &mut triangle[k - 1..] {
                (row[k - 1], row[k]) = (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
            }
            triangle[k - 1].pop();
            (k, changed) = ((k - 1).max(1), true);
        }
        changed
    }

    /// Size-reduces row `k` by the earlier row `j`.
    #[inline(always)]
    fn subtract(&mut self, triangle: &mut [Vec<f64>], k: usize, j: usize) -> bool {
        if triangle[k][j].abs() <= 0.55 * triangle[j][j].abs() {
            return false;
        }
        let times = (triangle[k][j] / triangle[j][j]).round();
        let (earlier, later) = triangle.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(x, y)| *x -= times * y);
        let (earlier, later) = self.rows.split_at_mut(k);
        let entries = later[0].iter_mut().zip(&earlier[j]);
        match times as i64 {
            1 => entries.for_each(|(x, y)| *x = x.wrapping_sub(*y)),
            -1 => entries.for_each(|(x, y)| *x = x.wrapping_add(*y)),
            times => entries.for_each(|(x, y)| *x = x.wrapping_sub(y.wrapping_mul(times))),
        }
        true
    }
}
