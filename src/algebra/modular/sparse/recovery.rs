//! From monic images modulo primes back to a primitive polynomial over Z.
//!
//! What comes back is a guess, which the caller must check. Our primes lie close to a power of two, so other powers of
//! two look small modulo several of them. After a wrong guess the caller goes on with more primes, and loses nothing.

use crate::algebra::modular::{Crt, Zp};
use crate::algebra::{Int, MPoly, ZMPoly};

/// Coefficients are worth a guess once they are this many bits shorter than the modulus.
const MARGIN_BITS: u64 = 10;

/// Collects the images of a factor of a known polynomial.
pub struct Recovery {
    /// The monomials that occur in any image so far.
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
        Recovery { support: MPoly::zero(whole.nvars()), crt: Crt::new(0), primes: 0, limit }
    }

    /// Takes in an image, and returns a likely answer if there is one. The answer's leading coefficient divides `lead`,
    /// and the prime does not.
    pub fn absorb(&mut self, field: Zp, image: &MPoly<u64>, lead: &Int) -> Option<ZMPoly> {
        if self.crt.modulus.bits() > self.limit {
            (self.support, self.crt, self.primes) = (MPoly::zero(image.nvars()), Crt::new(0), 0);
        }
        self.widen_to(image);
        self.crt.absorb(field, &spread(&self.support, image, image.coeffs()));
        self.primes += 1;
        let mut coeffs = self.scaled_by(lead).or_else(|| self.as_fractions())?.into_iter();
        Some(self.support.filter_map(|()| coeffs.next().filter(|c| !c.is_zero())).normalized())
    }

    /// Adds the monomials of `image` that are new. The earlier primes all divide their coefficients.
    fn widen_to(&mut self, image: &MPoly<u64>) {
        let seen = image.map_nonzero(|_| ());
        if self.support.is_zero() {
            (self.support, self.crt) = (seen, Crt::new(image.len()));
        } else if seen != self.support {
            let [old, new] = [&self.support, &seen].map(|support| support.map_nonzero(|()| Int::ONE));
            let union = (old + new).map_nonzero(|_| ());
            self.crt.values = spread(&union, &self.support, &self.crt.values);
            self.support = union;
        }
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

/// One value for each monomial of `whole`: `values` at those of `part`, and zero at the others.
fn spread<C, V: Clone + Default>(whole: &MPoly<()>, part: &MPoly<C>, values: &[V]) -> Vec<V> {
    if whole.len() == part.len() {
        return values.to_vec();
    }
    let mut given = part.terms().map(|(exps, _)| exps).zip(values).peekable();
    let mut value_at = |exps| given.next_if(|(own, _)| *own == exps).map(|(_, value)| value.clone());
    whole.terms().map(|(exps, ())| value_at(exps).unwrap_or_default()).collect()
}

#[test]
fn primes_that_divide_a_coefficient_count_like_any_other() {
    let primes: Vec<Zp> = crate::algebra::modular::large_primes().take(7).collect();
    let product = |first| primes[first..6].iter().step_by(2).fold(Int::ONE, |n, field| n * Int::from(field.modulus()));
    let f = ZMPoly::from_terms(1, [([2], Int::ONE), ([1], product(0)), ([0], product(1))]);
    let mut recovery = Recovery::for_factor_of(&f);
    let guesses: Vec<_> = primes.iter().map(|&field| recovery.absorb(field, &f.image(field), &Int::ONE)).collect();
    assert_eq!(guesses[3], Some(f));
}
