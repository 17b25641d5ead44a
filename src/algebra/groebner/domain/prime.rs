//! Prime fields whose products fit a machine word.

use super::{Domain, Found, Linear};
use crate::algebra::groebner::basis::Basis;
use crate::algebra::groebner::echelon::{self, Source};
use crate::algebra::groebner::{f4, matrix};
use crate::algebra::{Int, Zp};

/// Z/p for a prime `p < 2^31`.
#[derive(Clone, Copy, Debug)]
pub struct SmallPrime(Zp);

impl SmallPrime {
    pub fn new(field: Zp) -> Option<SmallPrime> {
        (field.modulus() < 1 << 31).then_some(SmallPrime(field))
    }

    pub fn field(self) -> Zp {
        self.0
    }

    pub(crate) fn inverse(self, a: u32) -> u32 {
        self.0.inv(a.into()).unwrap_or(0) as u32
    }
}

impl Domain for SmallPrime {
    type Coeff = u32;
    type Sum = u64;
    type Multiplier = u64;

    #[inline]
    fn integer(&self, n: &Int) -> u32 {
        n.to_u64().filter(|&n| n < self.0.modulus()).unwrap_or_else(|| self.0.int(n)) as u32
    }

    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    #[inline]
    fn times(&self, a: &u32, b: &u32) -> u32 {
        self.0.mul((*a).into(), (*b).into()) as u32
    }

    fn multiplier(&self, a: &u32) -> u64 {
        (*a).into()
    }

    /// Sums stay below `p 2^32`.
    #[inline]
    fn add_product(&self, sum: &mut u64, a: &u64, b: &u32) {
        let total = *sum + a * u64::from(*b);
        *sum = total.min(total.wrapping_sub(self.0.modulus() << 32));
    }

    #[inline]
    fn take(&self, sum: &mut u64) -> u32 {
        self.0.reduce(std::mem::take(sum).into()) as u32
    }

    #[inline]
    fn cancel(&self, value: &u32, head: &u32) -> (Option<u32>, u32) {
        let negated = self.0.neg((*value).into()) as u32;
        (None, if *head == 1 { negated } else { self.times(&negated, &self.inverse(*head)) })
    }

    fn normalize(&self, coeffs: &mut [u32]) {
        if let Some(inverse) = coeffs.first().filter(|&&head| head != 1).map(|&head| self.inverse(head)) {
            coeffs.iter_mut().for_each(|c| *c = self.times(c, &inverse));
        }
    }

    fn words(&self, _: &u32) -> u64 {
        1
    }

    fn swells(&self) -> bool {
        false
    }

    fn image(&self, a: &u32, _: SmallPrime) -> u32 {
        *a
    }
}

impl Linear for SmallPrime {
    fn reduce_batch(basis: &mut Basis<Self>, sources: &[Source]) -> Found<u32> {
        if f4::repays(basis, sources) {
            f4::reduce_batch(basis, sources, |&field, matrix| matrix::echelon(field, matrix))
        } else {
            echelon::one_by_one(basis, sources)
        }
    }
}
