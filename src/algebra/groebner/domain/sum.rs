//! Sums of products of integers, formed in place.

use crate::algebra::Int;

/// Factors of at least this many words go to the subquadratic multiplication of [`Int`].
const SCHOOLBOOK_WORDS: u64 = 12;

/// An integer with its digits laid out.
pub struct Factor {
    value: Int,
    /// Empty for a value that fits a word.
    digits: Vec<u64>,
}

impl Factor {
    #[inline]
    pub fn new(value: &Int) -> Factor {
        Factor {
            digits: if value.to_i64().is_some() { Vec::new() } else { value.limbs().into_vec() },
            value: value.clone(),
        }
    }
}

/// `small + parts[0] - parts[1]`. Keeping the signs apart means that adding never compares or borrows.
#[derive(Clone, Default)]
pub struct ProductSum {
    small: i128,
    parts: [Vec<u64>; 2],
}

/// `sum += digits * factor * 2^(64 offset)`, where `sum` is longer than `offset + digits.len()`.
#[inline]
fn add_row(sum: &mut Vec<u64>, offset: usize, digits: &[u64], factor: u64) {
    let (low, high) = sum[offset..].split_at_mut(digits.len());
    let mut carry = 0;
    for (slot, &digit) in low.iter_mut().zip(digits) {
        (*slot, carry) = digit.carrying_mul_add(factor, *slot, carry);
    }
    for slot in high {
        let overflowed;
        (*slot, overflowed) = slot.overflowing_add(carry);
        if !overflowed {
            return;
        }
        carry = 1;
    }
    sum.push(carry);
}

impl ProductSum {
    #[inline]
    fn add_digits(&mut self, negative: bool, long: &[u64], short: impl ExactSizeIterator<Item = u64>) {
        let part = &mut self.parts[usize::from(negative)];
        if part.len() < long.len() + short.len() {
            part.resize(long.len() + short.len(), 0);
        }
        short.enumerate().for_each(|(offset, digit)| add_row(part, offset, long, digit));
    }

    #[inline]
    pub fn add_product(&mut self, a: &Factor, b: &Int) {
        if let (Some(a), Some(b)) = (a.value.to_i64(), b.to_i64())
            && let Some(sum) = self.small.checked_add(i128::from(a) * i128::from(b))
        {
            self.small = sum;
        } else {
            self.add_large_product(a, b);
        }
    }

    fn add_large_product(&mut self, a: &Factor, b: &Int) {
        let negative = a.value.is_negative() != b.is_negative();
        match (a.value.to_i64(), b.to_i64()) {
            (Some(a), _) => self.add_digits(negative, &b.limbs(), [a.unsigned_abs()].into_iter()),
            (_, Some(b)) => self.add_digits(negative, &a.digits, [b.unsigned_abs()].into_iter()),
            _ if a.digits.len() as u64 >= SCHOOLBOOK_WORDS && b.bits() >= 64 * SCHOOLBOOK_WORDS => {
                self.add_digits(negative, &(&a.value * b).limbs(), [1].into_iter());
            }
            _ => self.add_digits(negative, &a.digits, b.big().magnitude().iter_u64_digits()),
        }
    }

    /// Leaves the whole value in one part, and tells whether it is negative.
    fn settle(&mut self) -> bool {
        let small = std::mem::take(&mut self.small);
        if small != 0 {
            let size = small.unsigned_abs();
            self.add_digits(small < 0, &[size as u64, (size >> 64) as u64], [1].into_iter());
        }
        let [plus, minus] = &mut self.parts;
        let len = plus.len().max(minus.len());
        plus.resize(len, 0);
        minus.resize(len, 0);
        let negative = plus.iter().rev().lt(minus.iter().rev());
        let (larger, smaller) = if negative { (minus, plus) } else { (plus, minus) };
        let mut borrow = false;
        for (slot, digit) in larger.iter_mut().zip(smaller.drain(..)) {
            (*slot, borrow) = slot.borrowing_sub(digit, borrow);
        }
        larger.truncate(larger.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1));
        negative
    }

    fn is_small(&self) -> bool {
        self.parts.iter().all(Vec::is_empty)
    }

    #[inline]
    pub fn take(&mut self) -> Int {
        if self.is_small() {
            return Int::from(std::mem::take(&mut self.small));
        }
        let negative = self.settle();
        let value = Int::from_limbs(negative, &self.parts[usize::from(negative)]);
        self.parts[usize::from(negative)].clear();
        value
    }

    pub fn scale(&mut self, factor: &Factor) {
        let word = factor.value.to_i64();
        if self.is_small() || factor.digits.len() as u64 >= SCHOOLBOOK_WORDS {
            let value = self.take();
            return self.add_product(factor, &value);
        }
        let negative = self.settle();
        let mut digits = std::mem::take(&mut self.parts[usize::from(negative)]);
        let sign = negative != factor.value.is_negative();
        self.parts.swap(usize::from(sign), usize::from(!negative));
        match word {
            Some(word) => self.add_digits(sign, &digits, [word.unsigned_abs()].into_iter()),
            None => self.add_digits(sign, &digits, factor.digits.iter().copied()),
        }
        digits.clear();
        self.parts[usize::from(!sign)] = digits;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_agree_with_plain_arithmetic() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || {
            let len = [1, 1, 1, 2, 5, 60][random.usize(..6)];
            let digits: Vec<u64> =
                (0..len).map(|_| [u64::MAX, u64::MAX >> 1, random.u64(..)][random.usize(..3)]).collect();
            Int::from_limbs(random.bool(), &digits)
        };
        let (mut sum, mut expected) = (ProductSum::default(), Int::ZERO);
        for step in 0..5000 {
            let (a, b) = (draw(), draw());
            sum.add_product(&Factor::new(&a), &b);
            expected.add_mul(&a, &b);
            if step % 7 == 0 {
                sum.scale(&Factor::new(&b));
                expected *= &b;
            }
            if step % 11 == 0 {
                assert_eq!(sum.take(), std::mem::take(&mut expected));
            }
        }
    }
}
