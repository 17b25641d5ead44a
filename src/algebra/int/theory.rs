//! Elementary number theory on [`Int`].

use super::Repr::{Big, Small};
use super::{Int, large};
use crate::algebra::{control, ring};

impl Int {
    /// The non-negative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Int) -> Int {
        let words = |a: u64, b: u64| Int::from(num_integer::gcd(a, b));
        match (&self.0, &other.0) {
            (Small(1 | -1), _) | (_, Small(1 | -1)) => Int::ONE,
            (Small(0), _) => other.abs(),
            (_, Small(0)) => self.abs(),
            (_, Small(b)) => words(self.mod_u64(b.unsigned_abs()), b.unsigned_abs()),
            (Small(_), Big(_)) => other.gcd(self),
            (Big(a), Big(b)) => large::gcd(a, b),
        }
    }

    /// The gcd of `start` and all `items`, which stops as soon as it is 1.
    pub(crate) fn gcd_all<'a>(start: Int, items: impl IntoIterator<Item = &'a Int>) -> Int {
        let mut gcd = start.abs();
        for item in items {
            if gcd.is_one() {
                break;
            }
            gcd = item.gcd(&gcd);
        }
        gcd
    }

    /// The non-negative least common multiple.
    pub(crate) fn lcm(&self, other: &Int) -> Int {
        if self.is_zero() || other.is_zero() { Int::ZERO } else { (self * (other / self.gcd(other))).abs() }
    }

    /// The inverse in `0..|modulus|`, if there is one.
    pub(crate) fn inverse_mod(&self, modulus: &Int) -> Option<Int> {
        if modulus.is_zero() {
            return None;
        }
        let (gcd, inverse, _) = large::extended_gcd(&self.modulo(modulus).big(), &modulus.big());
        gcd.is_one().then(|| inverse.modulo(modulus))
    }

    pub(crate) fn pow(&self, exponent: u64) -> Int {
        if self.bits() > 1 {
            control::reserve((self.bits() - 1) as f64 * exponent as f64 / 2.0);
        }
        let twos = self.trailing_zeros();
        &ring::power(&(self >> twos), exponent, Int::ONE, |a, b| a * b) << (twos * exponent)
    }

    /// The `degree`-th root of the magnitude, rounded down. `degree` is positive.
    pub(crate) fn root(&self, degree: usize) -> Int {
        large::root(&self.big(), degree)
    }

    /// The product of the integers in `low..=high`; 1 if there are none.
    pub(crate) fn range_product(low: u64, high: u64) -> Int {
        if high < low.saturating_add(16) {
            return (low..=high).fold(Int::ONE, |product, n| product * Int::from(n));
        }
        control::reserve((high - low) as f64 * (high as f64).log2() / 2.0);
        let middle = low.midpoint(high);
        Int::range_product(low, middle) * Int::range_product(middle + 1, high)
    }

    pub(crate) fn factorial(n: u64) -> Int {
        Int::range_product(2, n)
    }

    pub(crate) fn binomial(n: u64, k: u64) -> Int {
        if k > n {
            return Int::ZERO;
        }
        match k.min(n - k) {
            0 => Int::ONE,
            k => Int::range_product(n - k + 1, n) / Int::factorial(k),
        }
    }
}
