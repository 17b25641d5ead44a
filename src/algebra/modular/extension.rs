//! Finite fields of order q^k, which supply the evaluation points that a small field lacks.

use fastrand::Rng;

use super::{Field, Polys};

/// `B[t]` modulo an irreducible `t^degree - tail`. An element packs its coefficients, lowest first.
///
/// The elements of the base are the words below its order.
#[derive(Clone, Copy, Debug)]
pub struct Extension<B> {
    base: B,
    degree: u32,
    /// The bits of a packed coefficient.
    width: u32,
    tail: u64,
}

impl<B: Field> Extension<B> {
    /// A field with at least `2^bits` elements, or else the largest that fits a word, if that is an extension.
    pub fn new(base: B, bits: u32, rng: &mut Rng) -> Option<Self> {
        let width = 64 - (base.order() - 1).leading_zeros();
        let degree = ((f64::from(bits) / (base.order() as f64).log2()).ceil() as u32).max(2).min(62 / width);
        let mut field = Extension { base, degree, width, tail: 0 };
        if degree < 2 {
            return None;
        }
        loop {
            field.tail = field.random(rng);
            let modulus: Vec<u64> = field.digits(field.tail).map(|c| base.neg(c)).chain([1]).collect();
            if Polys(base).is_irreducible(&modulus) {
                return Some(field);
            }
        }
    }

    fn digits(self, a: u64) -> impl Iterator<Item = u64> {
        (0..self.degree).map(move |k| a >> (k * self.width) & ((1 << self.width) - 1))
    }

    fn pack(self, digits: impl Iterator<Item = u64>) -> u64 {
        digits.zip(0..self.degree).fold(0, |packed, (digit, k)| packed | digit << (k * self.width))
    }

    /// The product, with nothing but the operations of the base.
    fn mul_by_horner(self, a: u64, b: u64) -> u64 {
        let (base, mask) = (self.base, (1 << self.width) - 1);
        let top = (self.degree - 1) * self.width;
        (0..self.degree).rev().fold(0, |sum, k| {
            let (carried, factor) = (sum >> top, a >> (k * self.width) & mask);
            let digits = self.digits(sum << self.width).zip(self.digits(self.tail)).zip(self.digits(b));
            self.pack(digits.map(|((own, tail), y)| base.add(own, base.mul_sum(carried, tail, factor, y))))
        })
    }

    fn digitwise(self, a: u64, b: u64, operation: impl Fn(B, u64, u64) -> u64) -> u64 {
        if self.width == 1 {
            return a ^ b;
        }
        self.pack(self.digits(a).zip(self.digits(b)).map(|(x, y)| operation(self.base, x, y)))
    }
}

impl<B: Field> Field for Extension<B> {
    fn characteristic(self) -> u64 {
        self.base.characteristic()
    }

    fn order(self) -> u64 {
        self.base.order().pow(self.degree)
    }

    fn add(self, a: u64, b: u64) -> u64 {
        self.digitwise(a, b, B::add)
    }

    fn sub(self, a: u64, b: u64) -> u64 {
        self.digitwise(a, b, B::sub)
    }

    fn mul(self, a: u64, b: u64) -> u64 {
        if self.width == 1 {
            let modulus = 1 << self.degree | self.tail;
            let step = |sum: u64, k| (sum << 1) ^ ((sum >> (self.degree - 1)) * modulus) ^ ((a >> k & 1) * b);
            return (0..64 - a.leading_zeros()).rev().fold(0, step);
        }
        if self.base.order() != self.base.characteristic() {
            return self.mul_by_horner(a, b);
        }
        // No sum overflows: it has fewer than `2 degree` products, and `degree * width <= 62`.
        let mut sums = [0u64; 62];
        let add_multiple = |sums: &mut [u64], factor: u64, element: u64| {
            sums.iter_mut().zip(self.digits(element)).for_each(|(sum, digit)| *sum += factor * digit);
        };
        self.digits(a).enumerate().filter(|&(_, x)| x != 0).for_each(|(k, x)| add_multiple(&mut sums[k..], x, b));
        for k in (0..self.degree as usize - 1).rev() {
            let top = sums[k + self.degree as usize] % self.base.order();
            add_multiple(&mut sums[k..], top, self.tail);
        }
        self.pack(sums.iter().map(|sum| sum % self.base.order()))
    }

    fn random(self, rng: &mut Rng) -> u64 {
        self.pack(std::iter::repeat_with(|| self.base.random(rng)))
    }
}
