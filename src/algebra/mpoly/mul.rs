//! Products and powers over any ring.

use super::{MPoly, checked_exponent};
use crate::algebra::{Ring, ring};

impl<C: Ring> MPoly<C> {
    /// The product, by halving the shorter factor and merging.
    pub fn times(&self, other: &Self) -> Self {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.is_zero() { short.clone() } else { short.part_times(0..short.len(), long) }
    }

    fn part_times(&self, terms: std::ops::Range<usize>, other: &Self) -> Self {
        if terms.len() == 1 {
            return other.map(|c| self.coeffs[terms.start].times(c)).shifted(self.exps(terms.start));
        }
        let middle = terms.start.midpoint(terms.end);
        self.part_times(terms.start..middle, other).plus(&self.part_times(middle..terms.end, other))
    }

    /// The power, by repeated squaring.
    pub fn raised(&self, exponent: u64) -> Self {
        for degree in self.degrees() {
            checked_exponent(u128::from(degree) * u128::from(exponent));
        }
        ring::power(self, exponent, Self::one(self.nvars), Self::times)
    }
}
