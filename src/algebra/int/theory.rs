//! Elementary number theory on [`Int`].

use super::Repr::{Big, Small};
use super::{Int, half_gcd, limbs};
use crate::algebra::{control, ring};

impl Int {
    /// The non-negative greatest common divisor.
    pub(crate) fn gcd(&self, other: &Int) -> Int {
        let words = |a: u64, b: u64| Int::from(limbs::word_gcd(a, b));
        match (&self.0, &other.0) {
            (Small(1 | -1), _) | (_, Small(1 | -1)) => Int::ONE,
            (Small(0), _) => other.abs(),
            (_, Small(0)) => self.abs(),
            (Small(a), Small(b)) => words(a.unsigned_abs(), b.unsigned_abs()),
            (_, Small(b)) => words(self.mod_u64(b.unsigned_abs()), b.unsigned_abs()),
            (Small(_), Big(_)) => other.gcd(self),
            (Big(a), Big(b)) if a.digits() == b.digits() => self.abs(),
            (Big(_), Big(_)) => half_gcd::gcd(self, other),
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
        if self.is_zero() || other.is_zero() { Int::ZERO } else { (self * other.divided(&self.gcd(other))).abs() }
    }

    pub(crate) fn pow(&self, exponent: u64) -> Int {
        if self.is_one() {
            return Int::ONE;
        }
        if let Some(word) = self.to_i64().and_then(|word| word.checked_pow(exponent.try_into().ok()?)) {
            return Int::new(word);
        }
        if self.bits() > 1 {
            control::reserve((self.bits() - 1) as f64 * exponent as f64 / 2.0);
        }
        let twos = self.trailing_zeros();
        &ring::power(&(self >> twos), exponent, Int::ONE, |a, b| a * b) << (twos * exponent)
    }

    /// The `degree`-th root of the magnitude, rounded down. `degree` is positive.
    pub(crate) fn root(&self, degree: usize) -> Int {
        let (n, k) = (self.abs(), degree as u64);
        if degree == 1 || n.bits() <= k {
            return if degree == 1 { n } else { Int::new(n.signum()) };
        }
        if let (Some(word), 2) = (n.to_u64(), degree) {
            return Int::from(word.isqrt());
        }
        // The crate cannot be interrupted, so it takes only what lasts a moment.
        if degree == 2 && n.bits() < 1 << 24 {
            let root = dashu_int::ops::SquareRoot::sqrt(&dashu_int::UBig::from_words(&n.limbs()));
            return Int::from_limbs(false, root.as_words());
        }
        let size = n.bits().div_ceil(k);
        if size <= 2 * u64::from(k.ilog2()) + 4 {
            let try_bit = |root: Int, bit| Some(&root + (&Int::ONE << bit)).filter(|r| r.pow(k) <= n).unwrap_or(root);
            return (0..size).rev().fold(Int::ZERO, try_bit);
        }
        // The root of the upper half is a start from above, where Newton's iteration descends.
        let dropped = size / 2 - 1;
        let mut root = &((&n >> (dropped * k)).root(degree) + Int::ONE) << dropped;
        while root.pow(k) > n {
            root = (&n / root.pow(k - 1) + root * Int::from(k - 1)) / Int::from(k);
        }
        root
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

    /// The product of all `factors`, by halves.
    pub(crate) fn product_of(factors: &[Int]) -> Int {
        if factors.len() <= 8 {
            return factors.iter().fold(Int::ONE, |product, factor| product * factor);
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        Int::product_of(left) * Int::product_of(right)
    }

    /// From Legendre's exponents of the primes, squaring once for each of their bits.
    pub(crate) fn factorial(n: u64) -> Int {
        if n <= 20 {
            return Int::from((1..=n).product::<u64>());
        }
        control::reserve(n as f64 * (n as f64).log2() / 2.0);
        let exponent = |p: u64| std::iter::successors(Some(n / p), |&m| (m >= p).then_some(m / p)).sum::<u64>();
        let powers: Vec<(u64, u64)> = odd_primes(n).map(|p| (p, exponent(p))).collect();
        let odd_part = (0..=n.ilog2()).rev().fold(Int::ONE, |part, bit| {
            let chosen = powers.iter().take_while(|(_, e)| e >> bit != 0).filter(|(_, e)| e >> bit & 1 == 1);
            &part * &part * Int::product_of(&chosen.map(|&(p, _)| Int::from(p)).collect::<Vec<_>>())
        });
        &odd_part << exponent(2)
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

/// The odd primes up to `limit`, by the sieve of Eratosthenes.
fn odd_primes(limit: u64) -> impl Iterator<Item = u64> {
    let mut composite = vec![false; limit as usize / 2 + 1];
    (3..=limit).step_by(2).filter(move |&n| {
        control::checkpoint();
        let is_prime = !composite[n as usize / 2];
        if is_prime {
            composite
                .iter_mut()
                .skip(n.saturating_mul(n) as usize / 2)
                .step_by(n as usize)
                .for_each(|mark| *mark = true);
        }
        is_prime
    })
}
