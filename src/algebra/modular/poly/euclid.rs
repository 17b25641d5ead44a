//! Euclid's algorithm over a finite field: gcd, resultant and modular inverse.

use super::{Dense, FiniteField, Polys, lead};
use crate::algebra::control;

/// Up to this length, scaling a polynomial is cheaper than inverting a coefficient.
const FRACTION_FREE_LEN: usize = 40;
/// From this length on, a gcd goes by halves; later for a prime that is small enough for vector instructions.
const HALF_GCD_LEN: usize = 1000;
const SMALL_PRIME_HALF_GCD_LEN: usize = 4000;
/// Below this length, the halves are found step by step.
const HALF_GCD_BASE: usize = 120;

/// Takes a pair of polynomials to a later pair of remainders.
type Steps<F> = [[Dense<F>; 2]; 2];

impl<F: FiniteField> Polys<F> {
    /// Replaces `a` by its remainder times a power of the divisor's leading coefficient, whose exponent it returns.
    fn reduce_scaled(self, a: &mut Dense<F>, divisor: &[F::Element]) -> u64 {
        control::checkpoint();
        if a.len() > divisor.len() + 2 {
            *a = self.rem(a, divisor);
            return 0;
        }
        if a.len() > FRACTION_FREE_LEN {
            let inverse = self.0.inverse(&lead(divisor));
            while let Some(shift) = a.len().checked_sub(divisor.len()) {
                let factor = self.0.times(&a.pop().unwrap_or_default(), &inverse);
                self.0.add_multiple(&mut a[shift..], &divisor[..divisor.len() - 1], &self.0.negated(&factor));
            }
            *a = super::trimmed(std::mem::take(a));
            return 0;
        }
        let (scale, mut steps) = (lead(divisor), 0);
        while let Some(shift) = a.len().checked_sub(divisor.len()) {
            let factor = self.0.negated(&a.pop().unwrap_or_default());
            let (low, high) = a.split_at_mut(shift);
            low.iter_mut().for_each(|c| *c = self.0.times(c, &scale));
            high.iter_mut().zip(divisor).for_each(|(c, d)| *c = self.0.cross(c, &scale, d, &factor));
            *a = super::trimmed(std::mem::take(a));
            steps += 1;
        }
        steps
    }

    /// The monic gcd.
    pub fn gcd(self, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while b.len() > 1 {
            self.reduce_scaled(&mut a, &b);
            (a, b) = (b, a);
            if b.len() >= HALF_GCD_LEN && (b.len() >= SMALL_PRIME_HALF_GCD_LEN || self.0.prime().bits() > 31) {
                [a, b] = self.apply(&self.half_gcd(&a, &b), &a, &b);
            }
        }
        if b.is_empty() { self.monic(&a) } else { vec![F::UNITY] }
    }

    fn apply(self, steps: &Steps<F>, a: &[F::Element], b: &[F::Element]) -> [Dense<F>; 2] {
        steps.each_ref().map(|[s, t]| self.add(&self.mul(s, a), &self.mul(t, b)))
    }

    /// The steps from `a` and the shorter `b` to the first remainder of less than half the degree.
    fn half_gcd(self, a: &[F::Element], b: &[F::Element]) -> Steps<F> {
        let (half, by_halves) = (a.len() / 2, a.len() >= HALF_GCD_BASE);
        let mut steps = [[vec![F::UNITY], vec![]], [vec![], vec![F::UNITY]]];
        let [mut a, mut b] = [a.to_vec(), b.to_vec()];
        if by_halves && b.len() > half {
            steps = self.half_gcd(&a[half..], &b[half..]);
            [a, b] = self.apply(&steps, &a, &b);
        }
        while b.len() > half {
            let (quotient, rest) = self.div_rem(&a, &b);
            (a, b) = (b, rest);
            steps[0] = [0, 1].map(|j| self.sub(&steps[0][j], &self.mul(&quotient, &steps[1][j])));
            steps.swap(0, 1);
            if by_halves && b.len() > half {
                let dropped = 2 * half + 1 - a.len();
                let later = self.half_gcd(&a[dropped..], &b[dropped..]);
                let [[s, u], [t, v]] = [0, 1].map(|j| self.apply(&later, &steps[0][j], &steps[1][j]));
                return [[s, t], [u, v]];
            }
        }
        steps
    }

    /// The resultant as a numerator and a denominator.
    pub fn resultant(self, mut a: Dense<F>, mut b: Dense<F>) -> (F::Element, F::Element) {
        let field = self.0;
        // A step divides by `lead(b)^(steps deg b)`. `pending` gathers the bases, and goes into the
        // denominator once for each unit by which the degree drops.
        let (mut num, mut den, mut pending) = (F::UNITY, F::UNITY, F::UNITY);
        while !a.is_empty() && !b.is_empty() {
            let (m, n) = (a.len() as u64 - 1, b.len() as u64 - 1);
            if n == 0 {
                return (field.times(&num, &field.raised(&b[0], m)), den);
            }
            let steps = self.reduce_scaled(&mut a, &b);
            let rest = a.len().saturating_sub(1) as u64;
            num = field
                .times(&if m & n & 1 == 1 { field.negated(&num) } else { num }, &field.raised(&lead(&b), m - rest));
            pending = field.times(&pending, &field.raised(&lead(&b), steps));
            den = field.times(&den, &field.raised(&pending, n.saturating_sub(rest)));
            (a, b) = (b, a);
        }
        (F::ZERO, F::UNITY)
    }

    /// The inverse of `a` modulo a longer polynomial and their resultant `res(modulus, a)`, unless that is zero.
    pub fn inverse(self, a: &[F::Element], modulus: &[F::Element]) -> Option<(Dense<F>, F::Element)> {
        let field = self.0;
        let (mut r, mut s, mut resultant) = ((modulus.to_vec(), a.to_vec()), (vec![], vec![F::UNITY]), F::UNITY);
        while r.1.len() > 1 {
            let (quotient, rest) = self.div_rem(&r.0, &r.1);
            let factor = field.raised(&lead(&r.1), (r.0.len() - rest.len()) as u64);
            resultant = field
                .times(&resultant, &if (r.0.len() | r.1.len()) & 1 == 0 { field.negated(&factor) } else { factor });
            s.0.resize(quotient.len() + s.1.len() - 1, F::ZERO);
            quotient.iter().enumerate().for_each(|(k, c)| field.add_multiple(&mut s.0[k..], &s.1, &field.negated(c)));
            (r, s) = ((r.1, rest), (s.1, s.0));
        }
        let unit = r.1.first()?;
        Some((
            self.scaled(&s.1, field.inverse(unit)),
            field.times(&resultant, &field.raised(unit, r.0.len() as u64 - 1)),
        ))
    }
}
