//! Dense polynomials in one variable over a finite field.

pub mod binary;
mod euclid;
mod factor;
mod grid;
mod residues;
mod squarefree;
#[cfg(test)]
mod tests;

use super::{Field, FiniteField, Zp};
use crate::algebra::{ZPoly, control};

pub use grid::Grid;
pub use residues::Residues;

/// Coefficients from the constant term up, the last one not zero.
pub type Poly = Vec<u64>;

/// A [`Poly`] over a field of any size.
pub type Dense<F> = Vec<<F as FiniteField>::Element>;

/// The arithmetic of polynomials over a field.
#[derive(Clone, Copy, Debug)]
pub struct Polys<F>(pub F);

/// From this length of both quotient and divisor on, division goes by Newton's iteration.
const NEWTON_LEN: usize = 200;

/// Without its high zero coefficients.
pub fn trimmed<C: Default + PartialEq>(mut a: Vec<C>) -> Vec<C> {
    while a.last() == Some(&C::default()) {
        a.pop();
    }
    a
}

/// The leading coefficient; 0 for zero.
pub fn lead<C: Clone + Default>(a: &[C]) -> C {
    a.last().cloned().unwrap_or_default()
}

fn reversed<C: Clone>(a: &[C]) -> Vec<C> {
    a.iter().rev().cloned().collect()
}

fn truncated<C>(a: &[C], len: usize) -> &[C] {
    &a[..len.min(a.len())]
}

impl Polys<Zp> {
    /// The image of an integer polynomial.
    pub fn image(self, a: &ZPoly) -> Poly {
        trimmed(a.coeffs().iter().map(|c| self.0.int(c)).collect())
    }
}

impl<F: Field> Polys<F> {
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
}

impl<F: FiniteField> Polys<F> {
    fn termwise(
        self,
        a: &[F::Element],
        b: &[F::Element],
        operation: impl Fn(F, &F::Element, &F::Element) -> F::Element,
    ) -> Dense<F> {
        let mut out = a.to_vec();
        out.resize(a.len().max(b.len()), F::ZERO);
        out.iter_mut().zip(b).for_each(|(x, y)| *x = operation(self.0, x, y));
        trimmed(out)
    }

    pub fn add(self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        self.termwise(a, b, F::plus)
    }

    pub fn sub(self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        self.termwise(a, b, F::minus)
    }

    pub fn scaled(self, a: &[F::Element], factor: F::Element) -> Dense<F> {
        trimmed(a.iter().map(|c| self.0.times(c, &factor)).collect())
    }

    pub fn monic(self, a: &[F::Element]) -> Dense<F> {
        self.scaled(a, self.0.inverse(&lead(a)))
    }

    pub fn derivative(self, a: &[F::Element]) -> Dense<F> {
        trimmed((0..).zip(a).skip(1).map(|(k, c)| self.0.times(c, &self.0.natural(k))).collect())
    }

    /// The product; high zeros in the factors stay in it.
    pub fn mul(self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        let len = a.len() + b.len() - 1;
        self.0.polynomial_product(a, b, len).unwrap_or_else(|| self.convolve(a, b, len))
    }

    /// Exactly the first `len` coefficients of the product.
    pub fn mul_series(self, a: &[F::Element], b: &[F::Element], len: usize) -> Dense<F> {
        let (a, b) = (truncated(a, len), truncated(b, len));
        let mut out = self.0.polynomial_product(a, b, len).unwrap_or_else(|| self.convolve(a, b, len));
        out.resize(len, F::ZERO);
        out
    }

    fn convolve(self, a: &[F::Element], b: &[F::Element], len: usize) -> Dense<F> {
        let backwards = reversed(b);
        let coefficient = |k: usize| {
            control::checkpoint();
            let first = (k + 1).saturating_sub(b.len());
            a.get(first..(k + 1).min(a.len()))
                .map_or(F::ZERO, |part| self.0.inner(part, &backwards[b.len() + first - k - 1..]))
        };
        (0..len).map(coefficient).collect()
    }

    /// The first `len` coefficients of `1 / a`, by Newton's iteration. `a[0]` is not zero.
    pub fn inverse_series(self, a: &[F::Element], len: usize) -> Dense<F> {
        if len <= 1 {
            return vec![self.0.inverse(&a[0]); len];
        }
        let mut inverse = self.inverse_series(a, len.div_ceil(2));
        let error = self.mul_series(a, &inverse, len).split_off(inverse.len());
        let correction = self.mul_series(&inverse, &error, error.len());
        inverse.extend(correction.iter().map(|c| self.0.negated(c)));
        inverse
    }

    /// The quotient by a non-zero divisor.
    pub fn div(self, a: &[F::Element], divisor: &[F::Element]) -> Dense<F> {
        let degree = divisor.len() - 1;
        let Some(top) = a.get(degree..) else { return Vec::new() };
        let backwards = reversed(&divisor[divisor.len().saturating_sub(top.len())..]);
        if top.len().min(degree) >= NEWTON_LEN {
            return self.div_by_inverse(top, &self.inverse_series(&backwards, top.len()));
        }
        let (mut quotient, inverse) = (top.to_vec(), self.0.inverse(&divisor[degree]));
        for k in (0..top.len()).rev() {
            control::checkpoint();
            let rest = self.0.minus(&top[k], &self.0.inner(truncated(&quotient[k + 1..], degree), &backwards[1..]));
            quotient[k] = if inverse == F::UNITY { rest } else { self.0.times(&rest, &inverse) };
        }
        quotient
    }

    /// The quotient from the dividend's top part and the series inverse of the reversed divisor.
    fn div_by_inverse(self, top: &[F::Element], inverse: &[F::Element]) -> Dense<F> {
        reversed(&self.mul_series(&reversed(top), inverse, top.len()))
    }

    /// `a - quotient * divisor`, known to be shorter than the divisor.
    fn remainder(self, a: &[F::Element], quotient: &[F::Element], divisor: &[F::Element]) -> Dense<F> {
        let low = truncated(a, divisor.len() - 1);
        if quotient.len() > 4 {
            return self.sub(low, &self.mul_series(quotient, divisor, low.len()));
        }
        let mut rest = low.to_vec();
        for (k, c) in quotient.iter().enumerate().take(low.len()) {
            self.0.add_multiple(&mut rest[k..], divisor, &self.0.negated(c));
        }
        trimmed(rest)
    }

    /// Quotient and remainder by a non-zero divisor.
    pub fn div_rem(self, a: &[F::Element], divisor: &[F::Element]) -> (Dense<F>, Dense<F>) {
        let quotient = self.div(a, divisor);
        let rest = self.remainder(a, &quotient, divisor);
        (quotient, rest)
    }

    pub fn rem(self, a: &[F::Element], divisor: &[F::Element]) -> Dense<F> {
        self.div_rem(a, divisor).1
    }

    /// The product of all `factors`, by halves.
    pub fn product<P: AsRef<[F::Element]>>(self, factors: &[P]) -> Dense<F> {
        match factors {
            [] => vec![F::UNITY],
            [one] => one.as_ref().to_vec(),
            _ => self.mul(&self.product(&factors[..factors.len() / 2]), &self.product(&factors[factors.len() / 2..])),
        }
    }
}
