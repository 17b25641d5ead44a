//! Finite fields of any size that are chosen at run time, and elliptic curves over them.
//!
//! Every element is coded as a natural number, with 0 and 1 for themselves. A reference to any of these fields is a
//! [`FiniteField`], so the polynomial algorithms of `modular` and `mpoly` serve them all.

mod binary;
pub mod elliptic;
mod extension;
mod prime;
mod small;
#[cfg(test)]
mod tests;

use fastrand::Rng;

pub use binary::{BinaryField, from_bits, sparse_irreducible, to_bits};
pub use extension::ExtensionField;
pub use prime::PrimeField;
pub use small::SmallField;

use super::int::limbs;
use super::linalg::Matrix;
use super::modular::{Field, FiniteField, Polys, long_power};
use super::{Int, MPoly, Rat, control};

/// Monic irreducible polynomials with their multiplicities.
pub type Factors = Vec<(Vec<Int>, u64)>;

/// The residues modulo a number or a polynomial. They are a field if that is prime, which only
/// [`Galois::is_field`] examines. The methods are those of [`FiniteField`].
pub trait Galois: Send + Sync + 'static {
    fn prime(&self) -> Int;
    fn size(&self) -> Int;
    /// The degree over the field that this one is built on.
    fn degree(&self) -> usize;
    fn is_field(&self) -> bool;
    fn plus(&self, a: &Int, b: &Int) -> Int;
    fn minus(&self, a: &Int, b: &Int) -> Int;
    fn times(&self, a: &Int, b: &Int) -> Int;
    /// The inverse of a unit.
    fn reciprocal(&self, a: &Int) -> Option<Int>;
    fn drawn(&self, rng: &mut Rng) -> Int;
    fn inner(&self, a: &[Int], b: &[Int]) -> Int;
    /// The first `len` coefficients of the product of two long polynomials.
    fn long_product(&self, a: &[Int], b: &[Int], len: usize) -> Option<Vec<Int>>;

    /// The image of an integer.
    fn integer(&self, n: &Int) -> Int {
        n.modulo(&self.prime())
    }

    /// The factors of a non-zero polynomial, if the elements fit words.
    fn word_factors(&self, _: &[Int]) -> Option<Factors> {
        None
    }

    /// The product of sparse polynomials, if there is a better way than term by term.
    fn sparse_product(&self, _: &MPoly<Int>, _: &MPoly<Int>) -> Option<MPoly<Int>> {
        None
    }
}

/// Below this length of a factor, a product of polynomials is made of inner products.
const LONG_FACTOR: usize = 8;

impl dyn Galois {
    /// The image of a fraction whose denominator is a unit.
    pub fn fraction(&self, q: &Rat) -> Option<Int> {
        Some(self.times(&self.integer(q.num()), &self.reciprocal(&self.integer(q.den()))?))
    }

    /// A power; a negative one needs a unit.
    pub fn power(&self, a: &Int, exponent: &Int) -> Option<Int> {
        let base = if exponent.is_negative() { self.reciprocal(a)? } else { a.clone() };
        Some(long_power(&base, &exponent.abs(), Int::ONE, |a, b| self.times(a, b)))
    }

    /// The factors of a non-zero polynomial over a field.
    pub fn factors(&self, f: &[Int]) -> Factors {
        self.word_factors(f).unwrap_or_else(|| Polys(self).factors(f))
    }

    /// Gauss and Jordan's reduction to the echelon form, over a field. Returns the columns of the pivots.
    pub fn reduce_rows(&self, matrix: &mut Matrix<Int>) -> Vec<usize> {
        let mut pivots = Vec::new();
        for column in 0..matrix.cols() {
            let top = pivots.len();
            let Some(found) = (top..matrix.rows()).find(|&i| !matrix[(i, column)].is_zero()) else { continue };
            matrix.swap_rows(top, found);
            let unit = self.inverse(&matrix[(top, column)]);
            matrix.row_mut(top).iter_mut().for_each(|entry| *entry = self.times(entry, &unit));
            for i in (0..matrix.rows()).filter(|&i| i != top) {
                control::checkpoint();
                let (row, pivot_row) = matrix.two_rows(i, top);
                let factor = self.negated(&row[column]);
                self.add_multiple(&mut row[column..], &pivot_row[column..], &factor);
            }
            pivots.push(column);
        }
        pivots
    }

    /// The product of sparse polynomials.
    pub fn product(&self, a: &MPoly<Int>, b: &MPoly<Int>) -> MPoly<Int> {
        self.sparse_product(a, b).unwrap_or_else(|| a.times_in(b, self))
    }
}

impl FiniteField for &dyn Galois {
    type Element = Int;
    const ZERO: Int = Int::ZERO;
    const UNITY: Int = Int::ONE;

    fn prime(self) -> Int {
        Galois::prime(self)
    }

    fn size(self) -> Int {
        Galois::size(self)
    }

    fn natural(self, n: u64) -> Int {
        self.integer(&n.into())
    }

    fn plus(self, a: &Int, b: &Int) -> Int {
        Galois::plus(self, a, b)
    }

    fn minus(self, a: &Int, b: &Int) -> Int {
        Galois::minus(self, a, b)
    }

    fn times(self, a: &Int, b: &Int) -> Int {
        Galois::times(self, a, b)
    }

    fn inverse(self, a: &Int) -> Int {
        if a.is_zero() || a.is_one() {
            return a.clone();
        }
        self.reciprocal(a).unwrap_or_else(|| control::refuse("division by a zero divisor: the modulus is not prime"))
    }

    fn drawn(self, rng: &mut Rng) -> Int {
        Galois::drawn(self, rng)
    }

    fn cross(self, a: &Int, b: &Int, c: &Int, d: &Int) -> Int {
        Galois::inner(self, &[a.clone(), c.clone()], &[b.clone(), d.clone()])
    }

    fn inner(self, a: &[Int], b: &[Int]) -> Int {
        Galois::inner(self, a, b)
    }

    fn add_multiple(self, target: &mut [Int], a: &[Int], factor: &Int) {
        target.iter_mut().zip(a).for_each(|(sum, x)| *sum = Galois::plus(self, sum, &Galois::times(self, x, factor)));
    }

    fn polynomial_product(self, a: &[Int], b: &[Int], len: usize) -> Option<Vec<Int>> {
        (a.len().min(b.len()) >= LONG_FACTOR).then(|| self.long_product(a, b, len.min(a.len() + b.len() - 1)))?
    }
}

/// The code of an element of a field whose order fits a word.
pub fn word(a: &Int) -> u64 {
    a.to_u64().unwrap_or(0)
}

fn words(f: &[Int]) -> Vec<u64> {
    f.iter().map(word).collect()
}

fn integers(f: &[u64]) -> Vec<Int> {
    f.iter().map(|&c| c.into()).collect()
}

fn factors_in_words(field: impl Field, f: &[Int]) -> Factors {
    Polys(field).factors(&words(f)).iter().map(|(factor, multiplicity)| (integers(factor), *multiplicity)).collect()
}

/// A random natural number below `2^bits`.
fn random_bits(rng: &mut Rng, bits: u64) -> Int {
    let digits: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    &Int::from_limbs(false, &digits) >> (bits.next_multiple_of(64) - bits)
}

/// The natural number that has `parts`, lowest first, in slots of `width` bits.
fn packed(parts: &[Int], width: u64) -> Vec<u64> {
    control::reserve(parts.len() as f64 * width as f64 / 8.0);
    let mut digits = vec![0; (parts.len() as u64 * width / 64) as usize + 2];
    for (slot, part) in (0..).zip(parts) {
        limbs::deposit(&mut digits, slot * width, part.limbs().iter().copied());
    }
    digits
}

/// The digits in one slot of [`packed`].
fn slot(digits: &[u64], index: usize, width: u64) -> limbs::Limbs {
    let mut part = limbs::zeros(width.div_ceil(64) as usize);
    limbs::extract(&mut part, digits, index as u64 * width);
    if let Some(top) = part.last_mut() {
        *top &= u64::MAX >> (width.next_multiple_of(64) - width);
    }
    part
}
