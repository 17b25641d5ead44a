//! GF(2^n) as the polynomials over GF(2) modulo one of degree n, and the search for sparse irreducible ones.

use std::sync::OnceLock;

use fastrand::Rng;

use super::{Galois, packed, random_bits, slot};
use crate::algebra::int::limbs::Limbs;
use crate::algebra::modular::poly::binary::{Bits, Modulus, product};
use crate::algebra::{Int, control};

/// Bit `k` of an element is its coefficient of `t^k`.
pub struct BinaryField {
    modulus: Modulus,
    is_irreducible: OnceLock<bool>,
}

/// The polynomial whose coefficients are the binary digits of the magnitude.
pub fn to_bits(a: &Int) -> Bits {
    Bits(a.limbs().to_vec())
}

/// The inverse of [`to_bits`].
pub fn from_bits(a: &Bits) -> Int {
    Int::from_limbs(false, &a.0)
}

impl BinaryField {
    /// The modulus has a positive degree.
    pub fn new(modulus: &Int) -> BinaryField {
        BinaryField { modulus: Modulus::new(to_bits(modulus)), is_irreducible: OnceLock::new() }
    }

    /// The residue of any polynomial.
    pub fn reduced(&self, a: &Int) -> Int {
        if a.bits() as usize <= self.degree() {
            return a.clone();
        }
        let mut rest = to_bits(a);
        rest.divide(&self.modulus.f);
        from_bits(&rest)
    }

    /// The residue of a sum of products of residues.
    fn narrowed(&self, wide: Vec<u64>) -> Int {
        from_bits(&self.modulus.reduce(&Bits::new(wide)))
    }
}

impl Galois for BinaryField {
    fn prime(&self) -> Int {
        Int::new(2)
    }

    fn size(&self) -> Int {
        &Int::ONE << self.degree() as u64
    }

    fn degree(&self) -> usize {
        self.modulus.f.len() - 1
    }

    fn is_field(&self) -> bool {
        *self.is_irreducible.get_or_init(|| is_irreducible(&self.modulus))
    }

    fn plus(&self, a: &Int, b: &Int) -> Int {
        let (a, b) = (a.limbs(), b.limbs());
        let (long, short) = if a.len() >= b.len() { (&a, &b) } else { (&b, &a) };
        let mut sum = Limbs::from_slice(long);
        sum.iter_mut().zip(short.iter()).for_each(|(own, other)| *own ^= other);
        Int::from_limbs(false, &sum)
    }

    fn minus(&self, a: &Int, b: &Int) -> Int {
        self.plus(a, b)
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        self.narrowed(product(&a.limbs(), &b.limbs()))
    }

    /// Euclid's algorithm: each remainder is its cofactor times `a`.
    fn reciprocal(&self, a: &Int) -> Option<Int> {
        let (mut high, mut low) = ((self.modulus.f.clone(), Bits::default()), (to_bits(a), Bits(vec![1])));
        while low.0.len() > 1 {
            let quotient = high.0.divide(&low.0);
            high.1 = high.1.plus(&quotient.times(&low.1));
            std::mem::swap(&mut high, &mut low);
        }
        (low.0.len() == 1).then(|| from_bits(&low.1))
    }

    fn drawn(&self, rng: &mut Rng) -> Int {
        random_bits(rng, self.degree() as u64)
    }

    fn inner(&self, a: &[Int], b: &[Int]) -> Int {
        let mut sum = vec![0; 2 * self.modulus.f.0.len()];
        for (x, y) in a.iter().zip(b) {
            sum.iter_mut().zip(product(&x.limbs(), &y.limbs())).for_each(|(own, other)| *own ^= other);
        }
        self.narrowed(sum)
    }

    /// Kronecker's substitution into one product over GF(2). A square has only the squares of the terms.
    fn long_product(&self, a: &[Int], b: &[Int], len: usize) -> Option<Vec<Int>> {
        if std::ptr::eq(a, b) {
            return Some(
                (0..len).map(|k| if k % 2 == 0 { self.times(&a[k / 2], &a[k / 2]) } else { Int::ZERO }).collect(),
            );
        }
        let width = 2 * self.degree() as u64 - 1;
        let whole = product(&packed(a, width), &packed(b, width));
        Some((0..len).map(|k| self.narrowed(slot(&whole, k, width).to_vec())).collect())
    }
}

/// Ben-Or's test: a factor of degree `k` divides `t^(2^k) - t`. Most polynomials have a small one, so the gcd with
/// the product of these is taken whenever `k` has doubled.
fn is_irreducible(modulus: &Modulus) -> bool {
    let (t, last) = (Bits(vec![2]), (modulus.f.len() - 1) / 2);
    let (mut power, mut all) = (t.clone(), Bits(vec![1]));
    (1..=last).all(|k| {
        power = modulus.reduce(&power.squared());
        all = modulus.reduce(&all.times(&power.plus(&t)));
        !(k.is_power_of_two() || k == last) || modulus.f.gcd(&all).len() == 1
    })
}

/// The irreducible trinomial of this degree with the least middle term, or else the least such pentanomial.
pub fn sparse_irreducible(degree: u64) -> Option<Int> {
    control::reserve(8.0 * degree as f64);
    let with_ends = |middle: &[u64]| middle.iter().chain(&[degree]).fold(Int::ONE, |sum, &e| sum + (&Int::ONE << e));
    // A trinomial is irreducible together with its reverse. By Swan's theorem, none of a degree 8k is.
    let trinomials = (1..=degree / 2).filter(|_| !degree.is_multiple_of(8)).map(|m| with_ends(&[m]));
    let middles = (3..degree).flat_map(|a| (2..a).flat_map(move |b| (1..b).map(move |c| [a, b, c])));
    trinomials.chain(middles.map(|middle| with_ends(&middle))).find(|f| BinaryField::new(f).is_field())
}
