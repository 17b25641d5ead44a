//! The integers modulo a prime of any size. Sums of products are reduced only once.

use std::sync::OnceLock;

use fastrand::Rng;

use super::{Factors, Galois, factors_in_words, random_bits, word};
use crate::algebra::int::limbs;
use crate::algebra::{Int, MPoly, ZPoly, Zp, number_theory};

/// An element is its residue in `0..p`.
pub struct PrimeField {
    modulus: Int,
    /// The same ring, if the modulus is below 2^63.
    words: Option<Zp>,
    is_prime: OnceLock<bool>,
}

impl PrimeField {
    /// The modulus is at least 2.
    pub fn new(modulus: Int) -> PrimeField {
        PrimeField { words: modulus.to_i64().map(|p| Zp::new(p as u64)), modulus, is_prime: OnceLock::new() }
    }
}

impl Galois for PrimeField {
    fn prime(&self) -> Int {
        self.modulus.clone()
    }

    fn size(&self) -> Int {
        self.modulus.clone()
    }

    fn degree(&self) -> usize {
        1
    }

    fn is_field(&self) -> bool {
        *self.is_prime.get_or_init(|| number_theory::is_prime(&self.modulus))
    }

    fn integer(&self, n: &Int) -> Int {
        if !n.is_negative() && *n < self.modulus { n.clone() } else { n.modulo(&self.modulus) }
    }

    fn plus(&self, a: &Int, b: &Int) -> Int {
        let mut sum = a + b;
        if sum >= self.modulus {
            sum -= &self.modulus;
        }
        sum
    }

    fn minus(&self, a: &Int, b: &Int) -> Int {
        let mut difference = a - b;
        if difference.is_negative() {
            difference += &self.modulus;
        }
        difference
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        match self.words {
            Some(ring) => ring.mul(word(a), word(b)).into(),
            None => (a * b).modulo(&self.modulus),
        }
    }

    fn reciprocal(&self, a: &Int) -> Option<Int> {
        match self.words {
            Some(ring) => ring.inv(word(a)).map(Int::from),
            None => a.inverse_mod(&self.modulus).map(|inverse| self.integer(&inverse)),
        }
    }

    /// With 64 spare bits, no bias can be seen.
    fn drawn(&self, rng: &mut Rng) -> Int {
        random_bits(rng, self.modulus.bits() + 64).modulo(&self.modulus)
    }

    fn inner(&self, a: &[Int], b: &[Int]) -> Int {
        let mut sum = limbs::zeros(2 * self.modulus.limb_count() + 1);
        a.iter().zip(b).for_each(|(x, y)| limbs::add_product(&mut sum, false, &x.limbs(), &y.limbs()));
        Int::from_limbs(false, &sum).modulo(&self.modulus)
    }

    fn long_product(&self, a: &[Int], b: &[Int], len: usize) -> Option<Vec<Int>> {
        let left = ZPoly::new(a.to_vec());
        let product = if std::ptr::eq(a, b) { &left * &left } else { &left * &ZPoly::new(b.to_vec()) };
        Some((0..len).map(|k| product.coeff(k).modulo(&self.modulus)).collect())
    }

    fn word_factors(&self, f: &[Int]) -> Option<Factors> {
        Some(factors_in_words(self.words?, f))
    }

    fn sparse_product(&self, a: &MPoly<Int>, b: &MPoly<Int>) -> Option<MPoly<Int>> {
        Some((a * b).map(|c| c.modulo(&self.modulus)))
    }
}
