//! Arithmetic modulo one fixed polynomial.

use super::{Dense, FiniteField, Polys, reversed, trimmed};
use crate::algebra::modular::long_power;
use crate::algebra::{Int, control, ring};

/// From this length of the modulus on, its series inverse is worth keeping.
const INVERSE_LEN: usize = 48;

/// The polynomials modulo one of positive degree.
pub struct Residues<F: FiniteField> {
    ring: Polys<F>,
    modulus: Dense<F>,
    /// The series inverse of the reversed modulus, if that is long.
    inverse: Dense<F>,
}

/// Brent and Kung's table for substituting one residue into many polynomials.
pub struct Substitution<F: FiniteField> {
    /// For each place, the coefficients there of the first powers of the residue.
    columns: Vec<Dense<F>>,
    next_power: Dense<F>,
}

impl<F: FiniteField> Residues<F> {
    pub fn new(ring: Polys<F>, modulus: &[F::Element]) -> Self {
        let len = if modulus.len() >= INVERSE_LEN { modulus.len() } else { 0 };
        Residues { ring, modulus: modulus.to_vec(), inverse: ring.inverse_series(&reversed(modulus), len) }
    }

    pub fn reduce(&self, a: &[F::Element]) -> Dense<F> {
        match a.get(self.modulus.len() - 1..) {
            Some(top) if top.len() <= self.inverse.len() => {
                self.ring.remainder(a, &self.ring.div_by_inverse(top, &self.inverse), &self.modulus)
            }
            _ => self.ring.rem(a, &self.modulus),
        }
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        self.reduce(&self.ring.mul(a, b))
    }

    pub fn pow(&self, a: &[F::Element], exponent: u64) -> Dense<F> {
        ring::power(&self.reduce(a), exponent, vec![F::UNITY], |a, b| self.mul(a, b))
    }

    /// [`Residues::pow`] for a natural number of any size.
    pub fn long_pow(&self, a: &[F::Element], exponent: &Int) -> Dense<F> {
        long_power(&self.reduce(a), exponent, vec![F::UNITY], |a, b| self.mul(a, b))
    }

    /// Prepares about `uses` substitutions of the residue `value`.
    pub(super) fn substitution(&self, value: &[F::Element], uses: usize) -> Substitution<F> {
        let degree = self.modulus.len() - 1;
        let count = (degree * uses).isqrt().clamp(1, degree);
        control::reserve(size_of::<F::Element>() as f64 * count as f64 * degree as f64);
        let (mut columns, mut power) = (vec![vec![F::ZERO; count]; degree], vec![F::UNITY]);
        for k in 0..count {
            columns.iter_mut().zip(&power).for_each(|(column, c)| column[k] = c.clone());
            power = self.mul(&power, value);
        }
        Substitution { columns, next_power: power }
    }

    pub(super) fn substitute(&self, a: &[F::Element], value: &Substitution<F>) -> Dense<F> {
        a.chunks(value.columns[0].len()).rev().fold(Vec::new(), |sum, block| {
            control::checkpoint();
            let part = trimmed(value.columns.iter().map(|column| self.ring.0.inner(block, column)).collect());
            self.ring.add(&self.mul(&sum, &value.next_power), &part)
        })
    }
}
