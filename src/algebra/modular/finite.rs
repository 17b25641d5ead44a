//! What dense polynomials need of a finite field of any size. A [`Field`] is one whose elements are words.

use fastrand::Rng;

use super::Field;
use crate::algebra::{Int, control};

/// A finite field in which each element has one form.
pub trait FiniteField: Copy + Send + Sync {
    /// The default is zero.
    type Element: Clone + Default + PartialEq + Send + Sync;
    const ZERO: Self::Element;
    const UNITY: Self::Element;

    /// The characteristic.
    fn prime(self) -> Int;
    /// The number of elements.
    fn size(self) -> Int;
    /// The sum of `n` ones.
    fn natural(self, n: u64) -> Self::Element;
    fn plus(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn minus(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn times(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The inverse of a non-zero element, and zero for zero.
    fn inverse(self, a: &Self::Element) -> Self::Element;
    fn drawn(self, rng: &mut Rng) -> Self::Element;
    /// `a b + c d`.
    fn cross(self, a: &Self::Element, b: &Self::Element, c: &Self::Element, d: &Self::Element) -> Self::Element;
    /// The sum of the products at equal places.
    fn inner(self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element;
    /// `target += factor * a`.
    fn add_multiple(self, target: &mut [Self::Element], a: &[Self::Element], factor: &Self::Element);
    /// The product of two polynomials, or at least its first `len` coefficients, if the field has a better way than
    /// inner products for these.
    fn polynomial_product(self, a: &[Self::Element], b: &[Self::Element], len: usize) -> Option<Vec<Self::Element>>;

    #[inline]
    fn negated(self, a: &Self::Element) -> Self::Element {
        self.minus(&Self::ZERO, a)
    }

    fn raised(self, a: &Self::Element, exponent: u64) -> Self::Element {
        crate::algebra::ring::power(a, exponent, Self::UNITY, |a, b| self.times(a, b))
    }
}

/// `base^exponent` by repeated squaring, for a natural number of any size.
pub fn long_power<T: Clone>(base: &T, exponent: &Int, one: T, mut times: impl FnMut(&T, &T) -> T) -> T {
    let Some(top) = exponent.bits().checked_sub(1) else { return one };
    let digits = exponent.limbs();
    (0..top as usize).rev().fold(base.clone(), |power, bit| {
        control::checkpoint();
        let square = times(&power, &power);
        if digits[bit / 64] >> (bit % 64) & 1 == 1 { times(&square, base) } else { square }
    })
}

impl<F: Field> FiniteField for F {
    type Element = u64;
    const ZERO: u64 = 0;
    const UNITY: u64 = 1;

    fn prime(self) -> Int {
        self.characteristic().into()
    }

    fn size(self) -> Int {
        self.order().into()
    }

    #[inline]
    fn natural(self, n: u64) -> u64 {
        n % self.characteristic()
    }

    #[inline]
    fn plus(self, a: &u64, b: &u64) -> u64 {
        self.add(*a, *b)
    }

    #[inline]
    fn minus(self, a: &u64, b: &u64) -> u64 {
        self.sub(*a, *b)
    }

    #[inline]
    fn times(self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }

    #[inline]
    fn inverse(self, a: &u64) -> u64 {
        self.recip(*a)
    }

    fn drawn(self, rng: &mut Rng) -> u64 {
        self.random(rng)
    }

    #[inline]
    fn cross(self, a: &u64, b: &u64, c: &u64, d: &u64) -> u64 {
        self.mul_sum(*a, *b, *c, *d)
    }

    #[inline]
    fn inner(self, a: &[u64], b: &[u64]) -> u64 {
        self.dot(a, b)
    }

    #[inline]
    fn add_multiple(self, target: &mut [u64], a: &[u64], factor: &u64) {
        self.add_scaled(target, a, *factor);
    }

    #[inline]
    fn polynomial_product(self, a: &[u64], b: &[u64], _: usize) -> Option<Vec<u64>> {
        self.fast_product(a, b)
    }
}
