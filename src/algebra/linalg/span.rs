//! A growing subspace modulo a prime, which finds linear dependencies.

use crate::algebra::modular::Field;
use crate::algebra::{Zp, control};

/// The span of the independent vectors inserted so far, kept as an LU factorization.
pub struct Span {
    field: Zp,
    rows: Vec<Row>,
}

/// Inserted vector number k is `reduced / inverse` plus the sum of `multipliers[j]` times reduced row j < k.
struct Row {
    pivot: usize,
    /// The entries from the pivot, which is 1, to the last non-zero one.
    reduced: Vec<u64>,
    inverse: u64,
    multipliers: Vec<u64>,
}

impl Span {
    pub fn new(field: Zp) -> Span {
        Span { field, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Subtracts multiples of the rows to clear their pivots, and returns the multipliers.
    fn reduce(&self, vector: &mut [u64]) -> Vec<u64> {
        control::checkpoint();
        let clear = |row: &Row| {
            let factor = vector[row.pivot];
            self.field.sub_scaled(&mut vector[row.pivot..], factor, &row.reduced);
            factor
        };
        self.rows.iter().map(clear).collect()
    }

    /// Rewrites a combination of the reduced rows as one of the inserted vectors.
    fn unreduce(&self, mut weights: Vec<u64>) -> Vec<u64> {
        for (k, row) in self.rows.iter().enumerate().rev() {
            let weight = self.field.mul(weights[k], row.inverse);
            weights[k] = weight;
            self.field.sub_scaled(&mut weights[..k], weight, &row.multipliers);
        }
        weights
    }

    /// Adds an independent vector; of a dependent one it returns the [`Span::coordinates`].
    pub fn insert(&mut self, mut vector: Vec<u64>) -> Option<Vec<u64>> {
        let multipliers = self.reduce(&mut vector);
        let Some((pivot, inverse)) = vector.iter().enumerate().find_map(|(k, &x)| Some((k, self.field.inv(x)?))) else {
            return Some(self.unreduce(multipliers));
        };
        let last = vector.iter().rposition(|&x| x != 0).unwrap_or(pivot);
        let reduced = vector[pivot..=last].iter().map(|&x| self.field.mul(x, inverse)).collect();
        self.rows.push(Row { pivot, reduced, inverse, multipliers });
        None
    }

    /// The coefficients of a member with respect to the independent vectors, in their order of insertion.
    pub fn coordinates(&self, mut vector: Vec<u64>) -> Option<Vec<u64>> {
        let multipliers = self.reduce(&mut vector);
        vector.iter().all(|&x| x == 0).then(|| self.unreduce(multipliers))
    }
}
