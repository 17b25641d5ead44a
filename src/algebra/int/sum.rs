//! Sums of many products, without an allocation for each.

use super::{Int, limbs};

/// An integer with its digits at hand, to be used in many products.
#[derive(Clone, Debug)]
pub struct Operand {
    negative: bool,
    digits: smallvec::SmallVec<[u64; 3]>,
}

impl From<&Int> for Operand {
    #[inline]
    fn from(n: &Int) -> Operand {
        let digits = match *n.limbs() {
            [] => smallvec::SmallVec::new(),
            [word] => smallvec::SmallVec::from_buf_and_len([word, 0, 0], 1),
            ref digits => smallvec::SmallVec::from_slice(digits),
        };
        Operand { negative: n.is_negative(), digits }
    }
}

impl Operand {
    pub fn negated(self) -> Operand {
        Operand { negative: !self.negative, ..self }
    }
}

/// A running sum of products.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    /// The products of words, while they fit.
    small: i128,
    /// The rest in two's complement, with a digit to spare for carries; empty for none.
    large: Vec<u64>,
}

impl Sum {
    /// The digits of the rest, extended to hold a term of `len` digits.
    #[inline]
    fn room(&mut self, len: usize) -> &mut [u64] {
        if self.large.len() <= len {
            let sign = self.large.last().map_or(0, |&top| (top as i64 >> 63) as u64);
            self.large.resize(len + 1, sign);
        }
        &mut self.large
    }

    fn add_large(&mut self, negative: bool, digits: &[u64]) {
        let sum = self.room(digits.len());
        _ = if negative { limbs::sub(sum, digits) } else { limbs::add(sum, digits) };
    }

    #[inline]
    pub fn add(&mut self, n: &Int) {
        match n.to_i64().and_then(|word| self.small.checked_add(word.into())) {
            Some(sum) => self.small = sum,
            None => self.add_large(n.is_negative(), &n.limbs()),
        }
    }

    /// `self += a * b`.
    #[inline]
    pub fn add_mul(&mut self, a: &Operand, b: &Operand) {
        self.add_digits(a.negative != b.negative, &a.digits, &b.digits);
    }

    /// `self += a * b`, for a `b` that is used once.
    #[inline]
    pub fn add_mul_int(&mut self, a: &Operand, b: &Int) {
        match b.to_i64() {
            Some(word) => self.add_digits(a.negative != (word < 0), &a.digits, &[word.unsigned_abs()]),
            None => self.add_digits(a.negative != b.is_negative(), &a.digits, &b.limbs()),
        }
    }

    /// `self *= factor`.
    pub fn scale(&mut self, factor: &Operand) {
        if self.large.is_empty() {
            let value = self.take();
            return self.add_mul_int(factor, &value);
        }
        let negative = self.settle();
        let digits = limbs::Limbs::from_slice(limbs::trimmed(&self.large));
        self.large.clear();
        self.add_digits(negative != factor.negative, &factor.digits, &digits);
    }

    #[inline]
    fn add_digits(&mut self, negative: bool, a: &[u64], b: &[u64]) {
        if let (&[x], &[y]) = (a, b) {
            let product = u128::from(x) * u128::from(y);
            let sum = if negative {
                self.small.checked_sub_unsigned(product)
            } else {
                self.small.checked_add_unsigned(product)
            };
            if let Some(sum) = sum {
                self.small = sum;
                return;
            }
        }
        let sum = self.room(a.len() + b.len());
        match (a, b) {
            (&[word], long) | (long, &[word]) => _ = limbs::add_multiple(sum, negative, long, word),
            _ => limbs::add_product(sum, negative, a, b),
        }
    }

    /// The value. The sum starts again from zero, and keeps its buffer.
    #[inline]
    pub fn take(&mut self) -> Int {
        if self.large.is_empty() {
            return Int::from(std::mem::take(&mut self.small));
        }
        let value = Int::from_limbs(self.settle(), &self.large);
        self.large.clear();
        value
    }

    /// Leaves the magnitude of the whole sum in the digits, and tells whether the sum is negative.
    fn settle(&mut self) -> bool {
        let small = std::mem::take(&mut self.small);
        if small != 0 {
            let size = small.unsigned_abs();
            self.add_large(small < 0, &[size as u64, (size >> 64) as u64]);
        }
        let negative = self.large.last().is_some_and(|top| top >> 63 == 1);
        if negative {
            limbs::negate(&mut self.large);
        }
        negative
    }
}
