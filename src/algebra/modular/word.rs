//! The integers modulo one machine word.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::algebra::int::limbs::WordDivisor;
use crate::algebra::{Int, Rat};

/// Z/p for `2 <= p < 2^63`. Residues are plain words in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zp {
    p: u64,
    divisor: WordDivisor,
}

impl Zp {
    pub fn new(p: u64) -> Zp {
        debug_assert!((2..1 << 63).contains(&p));
        Zp { p, divisor: WordDivisor::new(p) }
    }

    #[inline]
    pub fn modulus(self) -> u64 {
        self.p
    }

    /// Reduces `n < p 2^64`.
    #[inline]
    pub fn reduce(self, n: u128) -> u64 {
        self.divisor.div_rem(n).1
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

    /// `floor(factor 2^64 / p)`, which makes products by `factor` cheaper.
    #[inline]
    pub fn ratio(self, factor: u64) -> u64 {
        self.divisor.div_rem(u128::from(factor) << 64).0
    }

    /// Shoup's product of any word and `factor`, whose [`Zp::ratio`] is given.
    #[inline]
    pub fn mul_by_ratio(self, a: u64, factor: u64, ratio: u64) -> u64 {
        let rest = a.wrapping_mul(factor).wrapping_sub(a.carrying_mul(ratio, 0).1.wrapping_mul(self.p));
        rest.min(rest.wrapping_sub(self.p))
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
        let magnitude = match n.to_i64() {
            Some(word) => self.reduce(word.unsigned_abs().into()),
            None => self.divisor.remainder(&n.limbs()),
        };
        if n.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    /// The image of a fraction, unless p divides its denominator.
    pub fn rat(self, q: &Rat) -> Option<u64> {
        Some(self.mul(self.int(q.num()), self.inv(self.int(q.den()))?))
    }
}

/// A proven primality test.
pub fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 24] =
        [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97];
    (n < 100 || SMALL.iter().all(|&p| !n.is_multiple_of(p))) && num_prime::nt_funcs::is_prime64(n)
}

/// The prime fields of odd characteristic below `bound <= 2^63`, largest first.
pub fn primes_below(bound: u64) -> impl Iterator<Item = Zp> {
    (1..bound / 2).rev().map(|half| 2 * half + 1).filter(|&n| is_prime(n)).map(Zp::new)
}

/// A prime of 62 bits that depends on all of `input`, for a choice that no later step checks. Input can be made of
/// multiples of [`large_primes`], but hardly of this one.
pub fn prime_drawn_from(input: &(impl Hash + ?Sized)) -> Zp {
    let bound = fastrand::Rng::with_seed(FxBuildHasher.hash_one(input)).u64(3 << 60..1 << 62);
    primes_below(bound).next().expect("there are odd primes below 2^61")
}

/// Each of [`large_primes`] has more bits than this.
pub const LARGE_PRIME_BITS: f64 = 61.99;

/// [`primes_below`] 2^62, of which the first need no search.
pub fn large_primes() -> impl Iterator<Item = Zp> {
    const BOUND: u64 = 1 << 62;
    const GAPS: [u64; 32] = [
        57, 87, 117, 143, 153, 167, 171, 195, 203, 273, 287, 317, 443, 483, 495, 575, 581, 603, 633, 663, 765, 773,
        777, 791, 813, 831, 923, 981, 993, 1001, 1007, 1017,
    ];
    GAPS.iter().map(|gap| Zp::new(BOUND - gap)).chain(primes_below(BOUND - GAPS[31]))
}
