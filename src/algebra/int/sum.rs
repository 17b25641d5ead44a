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
        let digits = match n.to_i64() {
            Some(word) => smallvec::SmallVec::from_buf_and_len([word.unsigned_abs(), 0, 0], usize::from(word != 0)),
            None if n.limb_count() <= 3 => n.big().iter_u64_digits().collect(),
            None => n.big().magnitude().to_u64_digits().into(),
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
    /// The other positive and negative products, each part with a digit to spare for carries.
    parts: [Vec<u64>; 2],
}

impl Sum {
    fn part(&mut self, negative: bool, len: usize) -> &mut [u64] {
        let part = &mut self.parts[usize::from(negative)];
        if part.len() <= len {
            part.resize(len + 1, 0);
        }
        part
    }

    #[inline]
    pub fn add(&mut self, n: &Int) {
        match n.to_i64().and_then(|word| self.small.checked_add(word.into())) {
            Some(sum) => self.small = sum,
            None => _ = limbs::add(self.part(n.is_negative(), n.limb_count()), &n.limbs()),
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
        if self.parts.iter().all(Vec::is_empty) {
            let value = self.take();
            return self.add_mul_int(factor, &value);
        }
        let negative = self.settle();
        let digits = limbs::Limbs::from_slice(limbs::trimmed(&self.parts[usize::from(negative)]));
        self.parts.iter_mut().for_each(Vec::clear);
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
        limbs::add_product(self.part(negative, a.len() + b.len()), a, b);
    }

    /// The value. The sum starts again from zero, and keeps its buffers.
    #[inline]
    pub fn take(&mut self) -> Int {
        if self.parts.iter().all(Vec::is_empty) {
            return Int::from(std::mem::take(&mut self.small));
        }
        let negative = self.settle();
        let value = Int::from_limbs(negative, &self.parts[usize::from(negative)]);
        self.parts.iter_mut().for_each(Vec::clear);
        value
    }

    /// Moves the whole value into the part of its sign, and tells whether that is the negative one.
    fn settle(&mut self) -> bool {
        let small = std::mem::take(&mut self.small);
        let size = small.unsigned_abs();
        limbs::add(self.part(small < 0, 2), &[size as u64, (size >> 64) as u64]);
        let [positive, negative] = &mut self.parts;
        let is_negative = limbs::compare(positive, negative).is_lt();
        let (large, small) = if is_negative { (negative, positive) } else { (positive, negative) };
        limbs::sub(large, limbs::trimmed(small));
        is_negative
    }
}
