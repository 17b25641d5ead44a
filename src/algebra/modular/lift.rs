//! Chinese remaindering and rational reconstruction.

use super::Zp;
use crate::algebra::{Int, Rat, control};

/// A vector of integers known modulo a growing product of primes, in the symmetric range.
#[derive(Clone, Debug)]
pub struct Crt {
    pub values: Vec<Int>,
    pub modulus: Int,
}

impl Crt {
    /// `len` values of which nothing is known yet.
    pub fn new(len: usize) -> Crt {
        Crt { values: vec![Int::ZERO; len], modulus: Int::ONE }
    }

    /// Takes in the images modulo a new odd prime, and tells whether any value changed.
    pub fn absorb(&mut self, field: Zp, images: &[u64]) -> bool {
        control::checkpoint();
        let Some(inverse) = field.inv(field.int(&self.modulus)) else { return false };
        let (p, mut changed) = (field.modulus(), false);
        for (value, &image) in self.values.iter_mut().zip(images) {
            let step = field.mul(field.sub(image, field.int(value)), inverse);
            if step != 0 {
                changed = true;
                value.add_mul(&self.modulus, &Int::new(step as i64 - if step > p / 2 { p as i64 } else { 0 }));
            }
        }
        self.modulus *= &Int::from(p);
        changed
    }

    /// The values as small fractions: numerators over one common denominator.
    pub fn rationals(&self) -> Option<(Vec<Int>, Int)> {
        let mut den = Int::ONE;
        let mut parts = Vec::with_capacity(self.values.len());
        for value in &self.values {
            // Later values mostly share the denominator found so far, and then cost one product.
            let (num, extra) = rational_reconstruction(&(value * &den), &self.modulus)?.into_parts();
            den *= &extra;
            if 2 * den.bits() > self.modulus.bits() + 1 {
                return None;
            }
            parts.push((num, den.clone()));
        }
        Some((parts.into_iter().map(|(num, own)| num * (&den / own)).collect(), den))
    }
}

/// The fraction congruent to `value` whose parts are both below about `sqrt(modulus / 2)`.
pub fn rational_reconstruction(value: &Int, modulus: &Int) -> Option<Rat> {
    let bound = modulus.bits().saturating_sub(2) / 2;
    let (mut r, mut s) = ((modulus.clone(), value.modulo(modulus)), (Int::ZERO, Int::ONE));
    while r.1.bits() > bound {
        control::checkpoint();
        let (quotient, remainder) = r.0.div_rem(&r.1);
        r = (r.1, remainder);
        s.0.sub_mul(&quotient, &s.1);
        s = (s.1, s.0);
    }
    (s.1.bits() <= bound.max(1) && r.1.gcd(&s.1).is_one()).then(|| Rat::new(r.1, s.1))
}
