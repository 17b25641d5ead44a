//! Dense polynomials in one variable over a finite field.

mod binary;
mod euclid;
mod factor;
mod grid;
mod residues;
#[cfg(test)]
mod tests;

use super::{Field, Zp};
use crate::algebra::{ZPoly, control};

pub use grid::Grid;
pub use residues::Residues;

/// Coefficients from the constant term up, the last one not zero.
pub type Poly = Vec<u64>;

/// The arithmetic of polynomials over a field.
#[derive(Clone, Copy, Debug)]
pub struct Polys<F>(pub F);

/// From this length of both quotient and divisor on, division goes by Newton's iteration.
const NEWTON_LEN: usize = 200;

/// Without its high zero coefficients.
pub fn trimmed(mut a: Poly) -> Poly {
    while a.last() == Some(&0) {
        a.pop();
    }
    a
}

/// The leading coefficient; 0 for zero.
pub fn lead(a: &[u64]) -> u64 {
    a.last().copied().unwrap_or(0)
}

fn reversed(a: &[u64]) -> Poly {
    a.iter().rev().copied().collect()
}

fn truncated(a: &[u64], len: usize) -> &[u64] {
    &a[..len.min(a.len())]
}

impl Polys<Zp> {
    /// The image of an integer polynomial.
    pub fn image(self, a: &ZPoly) -> Poly {
        trimmed(a.coeffs().iter().map(|c| self.0.int(c)).collect())
    }
}

impl<F: Field> Polys<F> {
    fn termwise(self, a: &[u64], b: &[u64], operation: impl Fn(F, u64, u64) -> u64) -> Poly {
        let mut out = a.to_vec();
        out.resize(a.len().max(b.len()), 0);
        out.iter_mut().zip(b).for_each(|(x, &y)| *x = operation(self.0, *x, y));
        trimmed(out)
    }

    pub fn add(self, a: &[u64], b: &[u64]) -> Poly {
        self.termwise(a, b, F::add)
    }

    pub fn sub(self, a: &[u64], b: &[u64]) -> Poly {
        self.termwise(a, b, F::sub)
    }

    pub fn scaled(self, a: &[u64], factor: u64) -> Poly {
        trimmed(a.iter().map(|&c| self.0.mul(c, factor)).collect())
    }

    pub fn monic(self, a: &[u64]) -> Poly {
        self.scaled(a, self.0.recip(lead(a)))
    }

    pub fn derivative(self, a: &[u64]) -> Poly {
        trimmed((0..).zip(a).skip(1).map(|(k, &c)| self.0.mul(c, k % self.0.characteristic())).collect())
    }

    pub fn eval(self, a: &[u64], point: u64) -> u64 {
        a.iter().rev().fold(0, |value, &c| self.0.add(self.0.mul(value, point), c))
    }

    /// `a(x + by)`.
    pub fn shifted(self, a: &[u64], by: u64) -> Poly {
        let mut out = a.to_vec();
        for low in (0..a.len().saturating_sub(1)).rev() {
            control::checkpoint();
            (low..a.len() - 1).for_each(|k| out[k] = self.0.add(out[k], self.0.mul(out[k + 1], by)));
        }
        out
    }

    /// The product; high zeros in the factors stay in it.
    pub fn mul(self, a: &[u64], b: &[u64]) -> Poly {
        if a.is_empty() || b.is_empty() {
            return Poly::new();
        }
        self.0.fast_product(a, b).unwrap_or_else(|| self.convolve(a, b, a.len() + b.len() - 1))
    }

    /// Exactly the first `len` coefficients of the product.
    pub fn mul_series(self, a: &[u64], b: &[u64], len: usize) -> Vec<u64> {
        let (a, b) = (truncated(a, len), truncated(b, len));
        let mut out = self.0.fast_product(a, b).unwrap_or_else(|| self.convolve(a, b, len));
        out.resize(len, 0);
        out
    }

    fn convolve(self, a: &[u64], b: &[u64], len: usize) -> Vec<u64> {
        let backwards = reversed(b);
        let coefficient = |k: usize| {
            control::checkpoint();
            let first = (k + 1).saturating_sub(b.len());
            a.get(first..(k + 1).min(a.len())).map_or(0, |part| self.0.dot(part, &backwards[b.len() + first - k - 1..]))
        };
        (0..len).map(coefficient).collect()
    }

    /// The first `len` coefficients of `1 / a`, by Newton's iteration. `a[0]` is not zero.
    pub fn inverse_series(self, a: &[u64], len: usize) -> Vec<u64> {
        if len <= 1 {
            return vec![self.0.recip(a[0]); len];
        }
        let mut inverse = self.inverse_series(a, len.div_ceil(2));
        let error = self.mul_series(a, &inverse, len).split_off(inverse.len());
        let correction = self.mul_series(&inverse, &error, error.len());
        inverse.extend(correction.into_iter().map(|c| self.0.neg(c)));
        inverse
    }

    /// The quotient by a non-zero divisor.
    pub fn div(self, a: &[u64], divisor: &[u64]) -> Poly {
        let degree = divisor.len() - 1;
        let Some(top) = a.get(degree..) else { return Poly::new() };
        let backwards = reversed(&divisor[divisor.len().saturating_sub(top.len())..]);
        if top.len().min(degree) >= NEWTON_LEN {
            return self.div_by_inverse(top, &self.inverse_series(&backwards, top.len()));
        }
        let (mut quotient, inverse) = (top.to_vec(), self.0.recip(divisor[degree]));
        for k in (0..top.len()).rev() {
            control::checkpoint();
            let rest = self.0.sub(top[k], self.0.dot(truncated(&quotient[k + 1..], degree), &backwards[1..]));
            quotient[k] = if inverse == 1 { rest } else { self.0.mul(rest, inverse) };
        }
        quotient
    }

    /// The quotient from the dividend's top part and the series inverse of the reversed divisor.
    fn div_by_inverse(self, top: &[u64], inverse: &[u64]) -> Poly {
        reversed(&self.mul_series(&reversed(top), inverse, top.len()))
    }

    /// `a - quotient * divisor`, known to be shorter than the divisor.
    fn remainder(self, a: &[u64], quotient: &[u64], divisor: &[u64]) -> Poly {
        let low = truncated(a, divisor.len() - 1);
        if quotient.len() > 4 {
            return self.sub(low, &self.mul_series(quotient, divisor, low.len()));
        }
        let mut rest = low.to_vec();
        for (k, &c) in quotient.iter().enumerate().take(low.len()) {
            self.0.add_scaled(&mut rest[k..], divisor, self.0.neg(c));
        }
        trimmed(rest)
    }

    /// Quotient and remainder by a non-zero divisor.
    pub fn div_rem(self, a: &[u64], divisor: &[u64]) -> (Poly, Poly) {
        let quotient = self.div(a, divisor);
        let rest = self.remainder(a, &quotient, divisor);
        (quotient, rest)
    }

    pub fn rem(self, a: &[u64], divisor: &[u64]) -> Poly {
        self.div_rem(a, divisor).1
    }

    /// The product of all `factors`, by halves.
    pub fn product<P: AsRef<[u64]>>(self, factors: &[P]) -> Poly {
        match factors {
            [] => vec![1],
            [one] => one.as_ref().to_vec(),
            _ => self.mul(&self.product(&factors[..factors.len() / 2]), &self.product(&factors[factors.len() / 2..])),
        }
    }
}
