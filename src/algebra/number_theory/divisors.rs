//! The functions of an integer that follow from its primes.

use super::{factor, power_mod};
use crate::algebra::{Int, control};

/// Distinct primes, rising, with their exponents.
#[derive(Debug, PartialEq, Eq)]
pub struct Factorization(pub Vec<(Int, u64)>);

impl Factorization {
    /// The multiplicative function with the given values at prime powers.
    fn multiplicative(&self, local: impl Fn(&Int, u64) -> Int) -> Int {
        self.0.iter().fold(Int::ONE, |product, (p, exponent)| product * local(p, *exponent))
    }

    /// Euler's function.
    pub fn totient(&self) -> Int {
        self.multiplicative(|p, exponent| p.pow(exponent - 1) * (p - Int::ONE))
    }

    /// Moebius' function.
    pub fn moebius(&self) -> Int {
        self.multiplicative(|_, exponent| Int::new(if exponent == 1 { -1 } else { 0 }))
    }

    /// The number of positive divisors.
    pub fn divisor_count(&self) -> Int {
        self.multiplicative(|_, exponent| Int::from(exponent + 1))
    }

    /// The sum of the positive divisors.
    pub fn divisor_sum(&self) -> Int {
        self.multiplicative(|p, exponent| (p.pow(exponent + 1) - Int::ONE) / (p - Int::ONE))
    }

    /// The positive divisors, rising.
    pub fn divisors(&self) -> Vec<Int> {
        let bits: u64 = self.0.iter().map(|(p, exponent)| p.bits() * exponent).sum();
        control::reserve(self.divisor_count().to_f64() * (64 + bits / 8) as f64);
        let mut divisors = vec![Int::ONE];
        for (p, exponent) in &self.0 {
            for k in 0..divisors.len() * *exponent as usize {
                control::checkpoint();
                divisors.push(&divisors[k] * p);
            }
        }
        divisors.sort();
        divisors
    }

    /// The least generator of the units modulo this number, if they are cyclic.
    pub fn primitive_root(&self) -> Option<Int> {
        let odd = |p: &Int| p.is_odd();
        match &self.0[..] {
            [(p, exponent)] if odd(p) || *exponent <= 2 => {}
            [(two, 1), _] if !odd(two) => {}
            _ => return None,
        }
        let (n, order) = (self.multiplicative(Int::pow), self.totient());
        let primes = factor(&order).0;
        let generates = |g: &Int| primes.iter().all(|(q, _)| !power_mod(g, &(&order / q), &n).is_one());
        (1..).map(Int::new).find(|g| g.gcd(&n).is_one() && generates(g))
    }
}
