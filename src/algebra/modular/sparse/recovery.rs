//! From monic images modulo primes back to a primitive polynomial over Z.

use crate::algebra::modular::{Crt, Zp};
use crate::algebra::{Int, MPoly, ZMPoly};

/// Coefficients are believed once they are this many bits shorter than the modulus.
const MARGIN_BITS: u64 = 10;

/// Collects the images of a factor of a known polynomial.
pub struct Recovery {
    /// The monomials of the images so far.
    support: MPoly<()>,
    crt: Crt,
    primes: usize,
    /// A modulus this long would have sufficed, had all images been right.
    limit: u64,
}

impl Recovery {
    pub fn for_factor_of(whole: &ZMPoly) -> Recovery {
        let bits = whole.coeffs().iter().map(Int::bits).max().unwrap_or(0);
        let limit = whole.degrees().into_iter().fold(2 * bits + 256, u64::saturating_add);
        Recovery { support: MPoly::zero(0), crt: Crt::new(0), primes: 0, limit }
    }

    /// Takes in an image, starting afresh if it contradicts the earlier ones, and returns a likely
    /// answer if there is one. The answer's leading coefficient divides `lead`.
    pub fn absorb(&mut self, field: Zp, image: &MPoly<u64>, lead: &Int) -> Option<ZMPoly> {
        let support = image.map_nonzero(|_| ());
        if support != self.support || self.crt.modulus.bits() > self.limit {
            (self.support, self.crt, self.primes) = (support, Crt::new(image.len()), 0);
        }
        self.crt.absorb(field, image.coeffs());
        self.primes += 1;
        let mut coeffs = self.scaled_by(lead).or_else(|| self.as_fractions())?.into_iter();
        Some(self.support.filter_map(|()| coeffs.next()).normalized())
    }

    fn scaled_by(&self, lead: &Int) -> Option<Vec<Int>> {
        let modulus = &self.crt.modulus;
        let is_short = |c: &Int| c.bits() + MARGIN_BITS < modulus.bits();
        is_short(lead).then(|| {
            self.crt.values.iter().map(|value| Some((value * lead).balanced(modulus)).filter(is_short)).collect()
        })?
    }

    fn as_fractions(&self) -> Option<Vec<Int>> {
        let (nums, den) = self.primes.is_power_of_two().then(|| self.crt.rationals())??;
        nums.iter().all(|num| num.bits() + den.bits() + MARGIN_BITS < self.crt.modulus.bits()).then_some(nums)
    }
}
