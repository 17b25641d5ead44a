//! Prime fields whose elements fit a machine word, while their products need two.

use super::{Domain, Found, Linear, SmallPrime};
use crate::algebra::groebner::basis::Basis;
use crate::algebra::groebner::echelon::Source;
use crate::algebra::groebner::row_by_row;
use crate::algebra::{Int, Zp};

/// Z/p for a prime `p < 2^63`.
#[derive(Clone, Copy, Debug)]
pub struct WordPrime(pub Zp);

impl Domain for WordPrime {
    type Coeff = u64;
    type Sum = u128;
    type Multiplier = u64;

    fn integer(&self, n: &Int) -> u64 {
        self.0.int(n)
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn times(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    fn multiplier(&self, a: &u64) -> u64 {
        *a
    }

    /// Sums stay below `p 2^64`.
    #[inline]
    fn add_product(&self, sum: &mut u128, a: &u64, b: &u64) {
        let total = *sum + u128::from(*a) * u128::from(*b);
        let high = (total >> 64) as u64;
        *sum = u128::from(high.min(high.wrapping_sub(self.0.modulus()))) << 64 | u128::from(total as u64);
    }

    #[inline]
    fn take(&self, sum: &mut u128) -> u64 {
        if *sum == 0 { 0 } else { self.0.reduce(std::mem::take(sum)) }
    }

    #[inline]
    fn cancel(&self, value: &u64, head: &u64) -> (Option<u64>, u64) {
        let negated = self.0.neg(*value);
        (None, if *head == 1 { negated } else { self.0.mul(negated, self.0.inv(*head).unwrap_or(0)) })
    }

    fn normalize(&self, coeffs: &mut [u64]) {
        if let Some(inverse) = coeffs.first().filter(|&&head| head != 1).and_then(|&head| self.0.inv(head)) {
            coeffs.iter_mut().for_each(|c| *c = self.0.mul(*c, inverse));
        }
    }

    fn words(&self, _: &u64) -> u64 {
        1
    }

    fn swells(&self) -> bool {
        false
    }

    fn image(&self, a: &u64, field: SmallPrime) -> u32 {
        field.integer(&Int::from(*a))
    }
}

impl Linear for WordPrime {
    fn reduce_batch(basis: &mut Basis<Self>, sources: &[Source]) -> Found<u64> {
        let prime = basis.domain.0.modulus();
        row_by_row::reduce_batch(basis, sources, prime)
    }
}
