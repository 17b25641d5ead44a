//! The polynomials over a finite field modulo an irreducible one.

use std::sync::{Arc, OnceLock};

use fastrand::Rng;

use super::{Galois, packed, slot};
use crate::algebra::modular::Polys;
use crate::algebra::modular::poly::trimmed;
use crate::algebra::{Int, control};

/// An element packs the codes of its coefficients, lowest first.
pub struct ExtensionField {
    base: Arc<dyn Galois>,
    /// Monic.
    modulus: Vec<Int>,
    /// The bits of a packed coefficient.
    width: u64,
    is_field: OnceLock<bool>,
}

impl ExtensionField {
    /// The modulus has a positive degree.
    pub fn new(base: Arc<dyn Galois>, modulus: &[Int]) -> ExtensionField {
        let (modulus, width) = (Polys(&*base).monic(modulus), base.size().bits());
        ExtensionField { base, modulus, width, is_field: OnceLock::new() }
    }

    fn ring(&self) -> Polys<&dyn Galois> {
        Polys(&*self.base)
    }

    /// The monic defining polynomial.
    pub fn modulus(&self) -> &[Int] {
        &self.modulus
    }

    /// The residue of any polynomial over the base.
    pub fn element(&self, f: &[Int]) -> Int {
        if f.len() < self.modulus.len() {
            return Int::from_limbs(false, &packed(f, self.width));
        }
        self.element(&self.ring().rem(f, &self.modulus))
    }

    /// The polynomial of least degree that stands for an element.
    pub fn coefficients(&self, a: &Int) -> Vec<Int> {
        let (digits, len) = (a.limbs(), a.bits().div_ceil(self.width) as usize);
        (0..len).map(|k| Int::from_limbs(false, &slot(&digits, k, self.width))).collect()
    }
}

impl Galois for ExtensionField {
    fn prime(&self) -> Int {
        self.base.prime()
    }

    fn size(&self) -> Int {
        self.base.size().pow(self.degree() as u64)
    }

    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    fn is_field(&self) -> bool {
        *self.is_field.get_or_init(|| self.base.is_field() && self.ring().is_irreducible(&self.modulus))
    }

    fn plus(&self, a: &Int, b: &Int) -> Int {
        self.element(&self.ring().add(&self.coefficients(a), &self.coefficients(b)))
    }

    fn minus(&self, a: &Int, b: &Int) -> Int {
        self.element(&self.ring().sub(&self.coefficients(a), &self.coefficients(b)))
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        self.element(&self.ring().mul(&self.coefficients(a), &self.coefficients(b)))
    }

    fn reciprocal(&self, a: &Int) -> Option<Int> {
        Some(self.element(&self.ring().inverse(&self.coefficients(a), &self.modulus)?.0))
    }

    fn drawn(&self, rng: &mut Rng) -> Int {
        self.element(&(0..self.degree()).map(|_| self.base.drawn(rng)).collect::<Vec<_>>())
    }

    fn inner(&self, a: &[Int], b: &[Int]) -> Int {
        let ring = self.ring();
        let product = |(x, y)| ring.mul(&self.coefficients(x), &self.coefficients(y));
        self.element(&a.iter().zip(b).map(product).fold(Vec::new(), |sum, product| ring.add(&sum, &product)))
    }

    /// Kronecker's substitution into one product over the base.
    fn long_product(&self, a: &[Int], b: &[Int], len: usize) -> Option<Vec<Int>> {
        let stride = 2 * self.degree() - 1;
        control::reserve(64.0 * stride as f64 * (a.len() + b.len()) as f64);
        let spread = |f: &[Int]| -> Vec<Int> {
            let padded = |c| self.coefficients(c).into_iter().chain(std::iter::repeat(Int::ZERO)).take(stride);
            f.iter().flat_map(padded).collect()
        };
        let whole = self.ring().mul_series(&spread(a), &spread(b), len * stride);
        Some(whole.chunks(stride).map(|part| self.element(&trimmed(part.to_vec()))).collect())
    }
}
