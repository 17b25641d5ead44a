//! Arithmetic modulo one fixed polynomial.

use super::{Field, Poly, Polys, reversed, trimmed};
use crate::algebra::{control, ring};

/// From this length of the modulus on, its series inverse is worth keeping.
const INVERSE_LEN: usize = 48;

/// The polynomials modulo one of positive degree.
pub struct Residues<F> {
    ring: Polys<F>,
    modulus: Poly,
    /// The series inverse of the reversed modulus, if that is long.
    inverse: Vec<u64>,
}

/// Brent and Kung's table for substituting one residue into many polynomials.
pub struct Substitution {
    /// For each place, the coefficients there of the first powers of the residue.
    columns: Vec<Vec<u64>>,
    next_power: Poly,
}

impl<F: Field> Residues<F> {
    pub fn new(ring: Polys<F>, modulus: &[u64]) -> Self {
        let len = if modulus.len() >= INVERSE_LEN { modulus.len() } else { 0 };
        Residues { ring, modulus: modulus.to_vec(), inverse: ring.inverse_series(&reversed(modulus), len) }
    }

    pub fn reduce(&self, a: &[u64]) -> Poly {
        match a.get(self.modulus.len() - 1..) {
            Some(top) if top.len() <= self.inverse.len() => {
                self.ring.remainder(a, &self.ring.div_by_inverse(top, &self.inverse), &self.modulus)
            }
            _ => self.ring.rem(a, &self.modulus),
        }
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Poly {
        self.reduce(&self.ring.mul(a, b))
    }

    pub fn pow(&self, a: &[u64], exponent: u64) -> Poly {
        ring::power(&self.reduce(a), exponent, vec![1], |a, b| self.mul(a, b))
    }

    /// Prepares about `uses` substitutions of the residue `value`.
    pub(super) fn substitution(&self, value: &[u64], uses: usize) -> Substitution {
        let degree = self.modulus.len() - 1;
        let count = (degree * uses).isqrt().clamp(1, degree);
        control::reserve(8.0 * count as f64 * degree as f64);
        let (mut columns, mut power) = (vec![vec![0; count]; degree], vec![1]);
        for k in 0..count {
            columns.iter_mut().zip(&power).for_each(|(column, &c)| column[k] = c);
            power = self.mul(&power, value);
        }
        Substitution { columns, next_power: power }
    }

    pub(super) fn substitute(&self, a: &[u64], value: &Substitution) -> Poly {
        a.chunks(value.columns[0].len()).rev().fold(Poly::new(), |sum, block| {
            control::checkpoint();
            let part = trimmed(value.columns.iter().map(|column| self.ring.0.dot(block, column)).collect());
            self.ring.add(&self.mul(&sum, &value.next_power), &part)
        })
    }
}
