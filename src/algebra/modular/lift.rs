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
        common_fractions(&self.values, &self.modulus)
    }
}

/// Residues as small fractions: numerators over one common denominator.
pub fn common_fractions(values: &[Int], modulus: &Int) -> Option<(Vec<Int>, Int)> {
    let mut den = Int::ONE;
    let mut parts = Vec::with_capacity(values.len());
    for value in values {
        control::checkpoint();
        // Later values mostly share the denominator found so far, and then cost one product.
        let (num, extra) = rational_reconstruction(&(value * &den), modulus)?.into_parts();
        den *= &extra;
        if 2 * den.bits() > modulus.bits() + 1 {
            return None;
        }
        parts.push((num, den.clone()));
    }
    Some((parts.into_iter().map(|(num, own)| num * den.divided(&own)).collect(), den))
}

/// The fraction congruent to `value` whose parts are both below about `sqrt(modulus / 2)`.
fn rational_reconstruction(value: &Int, modulus: &Int) -> Option<Rat> {
    let bound = modulus.bits().saturating_sub(2) / 2;
    let value = value.balanced(modulus);
    if value.bits() <= bound {
        return Some(value.into());
    }
    let (num, den) = value.modulo(modulus).euclid_until(modulus, &((&Int::ONE << bound) - Int::ONE));
    let signed = |num: Int| if den.is_negative() { -num } else { num };
    (den.bits() <= bound.max(1) && num.gcd(&den).is_one()).then(|| Rat::reduced(signed(num), den.abs()))
}
