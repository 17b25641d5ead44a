//! The integers modulo one machine word.

use crate::algebra::{Int, Rat};

/// Z/p for `2 <= p < 2^63`. Residues are plain words in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zp {
    p: u64,
    shift: u32,
    /// `floor((2^128 - 1) / (p << shift)) - 2^64`, for Moeller and Granlund's division.
    reciprocal: u64,
}

impl Zp {
    pub fn new(p: u64) -> Zp {
        debug_assert!((2..1 << 63).contains(&p));
        let shift = p.leading_zeros();
        Zp { p, shift, reciprocal: (u128::MAX / u128::from(p << shift)) as u64 }
    }

    #[inline]
    pub fn modulus(self) -> u64 {
        self.p
    }

    /// Reduces `n < p 2^64`.
    #[inline]
    pub fn reduce(self, n: u128) -> u64 {
        let (n, divisor) = (n << self.shift, self.p << self.shift);
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (n as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 { rest.wrapping_add(divisor) } else { rest };
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(self.p))
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    pub fn pow(self, a: u64, exponent: u64) -> u64 {
        crate::algebra::ring::power(&a, exponent, 1, |a, b| self.mul(*a, *b))
    }

    /// The inverse, if `a` is a unit.
    pub fn inv(self, a: u64) -> Option<u64> {
        let (mut r, mut s) = ((self.p, a), (0i64, 1i64));
        while let Some(quotient) = r.0.checked_div(r.1) {
            r = (r.1, r.0 - quotient * r.1);
            s = (s.1, s.0 - quotient as i64 * s.1);
        }
        (r.0 == 1).then(|| s.0.rem_euclid(self.p as i64) as u64)
    }

    /// The image of an integer.
    #[inline]
    pub fn int(self, n: &Int) -> u64 {
        n.mod_u64(self.p)
    }

    /// The image of a fraction, unless p divides its denominator.
    pub fn rat(self, q: &Rat) -> Option<u64> {
        Some(self.mul(self.int(q.num()), self.inv(self.int(q.den()))?))
    }
}

/// A proven primality test.
pub fn is_prime(n: u64) -> bool {
    num_prime::nt_funcs::is_prime64(n)
}

/// The prime fields of odd characteristic below `bound <= 2^63`, largest first.
pub fn primes_below(bound: u64) -> impl Iterator<Item = Zp> {
    (1..bound / 2).rev().map(|half| 2 * half + 1).filter(|&n| is_prime(n)).map(Zp::new)
}
