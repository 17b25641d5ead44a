//! The finite fields that are chosen at run time.

use std::sync::Arc;

use super::{Domain, Linear, SmallPrime};
use crate::algebra::Int;
use crate::algebra::galois::Galois;
use crate::algebra::modular::FiniteField;

/// Coefficients are the codes of elements.
#[derive(Clone)]
pub struct GaloisField(pub Arc<dyn Galois>);

impl Domain for GaloisField {
    type Coeff = Int;
    type Sum = Int;
    type Multiplier = Int;

    fn integer(&self, n: &Int) -> Int {
        self.0.integer(n)
    }

    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        (*self.0).times(a, b)
    }

    fn multiplier(&self, a: &Int) -> Int {
        a.clone()
    }

    fn add_product(&self, sum: &mut Int, a: &Int, b: &Int) {
        *sum = (*self.0).plus(sum, &self.times(a, b));
    }

    fn take(&self, sum: &mut Int) -> Int {
        std::mem::take(sum)
    }

    fn cancel(&self, value: &Int, head: &Int) -> (Option<Int>, Int) {
        let negated = (&*self.0).negated(value);
        (None, if head.is_one() { negated } else { self.times(&negated, &(&*self.0).inverse(head)) })
    }

    fn normalize(&self, coeffs: &mut [Int]) {
        if let Some(inverse) = coeffs.first().filter(|head| !head.is_one()).map(|head| (&*self.0).inverse(head)) {
            coeffs.iter_mut().for_each(|c| *c = self.times(c, &inverse));
        }
    }

    fn words(&self, a: &Int) -> u64 {
        a.bits() / 64 + 1
    }

    fn swells(&self) -> bool {
        false
    }

    fn image(&self, _: &Int, _: SmallPrime) -> u32 {
        0
    }
}

impl Linear for GaloisField {}
