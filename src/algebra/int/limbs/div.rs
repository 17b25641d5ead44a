//! Quotients and remainders: by a word, by Knuth's algorithm D, and by halving the quotient.

use std::cmp::Ordering;

use super::{Limbs, add, compare, deposit, has_ifma, product, sub, sub_mul_word, sub_word, zeros};

/// Quotients of this many digits are halved, which pays as soon as products beat their rows.
fn recursive_limbs() -> usize {
    if has_ifma() { 12 } else { 64 }
}

/// A non-zero word with its reciprocal, for Moeller and Granlund's division.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordDivisor {
    /// The divisor, shifted up to the top bit.
    normalized: u64,
    shift: u32,
    /// `floor((2^128 - 1) / normalized) - 2^64`.
    reciprocal: u64,
}

impl WordDivisor {
    #[inline]
    pub fn new(divisor: u64) -> WordDivisor {
        let shift = divisor.leading_zeros();
        let normalized = divisor << shift;
        let reciprocal = ((u128::from(!normalized) << 64 | u128::from(u64::MAX)) / u128::from(normalized)) as u64;
        WordDivisor { normalized, shift, reciprocal }
    }

    /// Divides `n < normalized 2^64` by the normalized divisor.
    #[inline]
    fn step(self, n: u128) -> (u64, u64) {
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (n as u64).wrapping_sub(quotient.wrapping_mul(self.normalized));
        let (quotient, rest) = std::hint::select_unpredictable(
            rest > estimate as u64,
            (quotient.wrapping_sub(1), rest.wrapping_add(self.normalized)),
            (quotient, rest),
        );
        if rest >= self.normalized { (quotient + 1, rest - self.normalized) } else { (quotient, rest) }
    }

    /// Divides `n < divisor 2^64`.
    #[inline]
    pub fn div_rem(self, n: u128) -> (u64, u64) {
        let (quotient, rest) = self.step(n << (self.shift & 63));
        (quotient, rest >> self.shift)
    }

    /// Replaces `a` by the quotient, and returns the remainder.
    pub fn divide(self, a: &mut [u64]) -> u64 {
        let mut rest = 0;
        for limb in a.iter_mut().rev() {
            (*limb, rest) = self.step(u128::from(rest) << 64 | u128::from(*limb) << (self.shift & 63));
        }
        rest >> self.shift
    }

    /// The remainder of a number.
    #[inline]
    pub fn remainder(self, digits: &[u64]) -> u64 {
        let digits = digits.iter().copied();
        let fold = |rest: u64, limb: u64| self.div_rem(u128::from(rest) << 64 | u128::from(limb)).1;
        if digits.len() < 12 || self.shift == 0 {
            return digits.rev().fold(0, fold);
        }
        // Two words stay congruent to the digits read so far, at the latency of one product each.
        let base = fold(fold(0, 1), 0);
        let (base, square) = (u128::from(base), u128::from(fold(base, 0)));
        let sum = digits
            .rev()
            .fold(0, |sum: u128, limb| (sum >> 64) * square + (u128::from(sum as u64) * base + u128::from(limb)));
        fold(fold(0, (sum >> 64) as u64), sum as u64)
    }
}

pub(super) fn shift_down(a: &mut [u64], shift: u32) {
    if shift == 0 {
        return;
    }
    for i in 1..a.len() {
        a[i - 1] = a[i - 1] >> shift | a[i] << (64 - shift);
    }
    if let Some(top) = a.last_mut() {
        *top >>= shift;
    }
}

/// Quotient and remainder, possibly with high zeros. The top digit of `divisor` is not zero.
pub fn div_rem(a: &[u64], divisor: &[u64]) -> (Limbs, Limbs) {
    let n = divisor.len();
    if a.len() < n {
        return (Limbs::new(), Limbs::from_slice(a));
    }
    if let [word] = *divisor {
        let mut quotient = Limbs::from_slice(a);
        let rest = WordDivisor::new(word).divide(&mut quotient);
        return (quotient, Limbs::from_slice(&[rest]));
    }
    let shift = divisor[n - 1].leading_zeros();
    let shifted = |digits: &[u64]| {
        let mut out = zeros(digits.len() + 1);
        deposit(&mut out, u64::from(shift), digits.iter().copied());
        out
    };
    let (mut rest, divisor) = (shifted(a), shifted(divisor));
    let mut quotient = zeros(rest.len() - n);
    div_normalized(&mut quotient, &mut rest, &divisor[..n]);
    rest.truncate(n);
    shift_down(&mut rest, shift);
    (quotient, rest)
}

/// Divides `a`, as long as `quotient` and `divisor` together and with its top part below the divisor. That has at
/// least two digits, and its top bit set. The remainder is left in the low digits of `a`.
pub fn div_normalized(quotient: &mut [u64], a: &mut [u64], divisor: &[u64]) {
    divide(quotient, a, divisor, WordDivisor::new(divisor[divisor.len() - 1]));
}

fn divide(quotient: &mut [u64], a: &mut [u64], divisor: &[u64], top: WordDivisor) {
    let (m, n) = (quotient.len(), divisor.len());
    let least = recursive_limbs();
    if n < least || m < least / 3 || (m < least && n < 2 * least) {
        return schoolbook(quotient, a, divisor, top);
    }
    if m >= n {
        let (low, high) = quotient.split_at_mut(m / 2);
        divide(high, &mut a[m / 2..], divisor, top);
        return divide(low, &mut a[..m / 2 + n], divisor, top);
    }
    // The top `m` digits of the divisor give a quotient that is at most two too large.
    let (low, high) = divisor.split_at(n - m);
    if compare(&a[n..], high) == Ordering::Less {
        divide(quotient, &mut a[n - m..], high, top);
        a[n] = 0;
    } else {
        quotient.fill(u64::MAX);
        a[n] = u64::from(add(&mut a[n - m..n], high));
    }
    let mut negative = sub(&mut a[..=n], &product(quotient, low));
    while negative {
        sub_word(quotient, 1);
        negative = !add(&mut a[..=n], divisor);
    }
}

fn schoolbook(quotient: &mut [u64], a: &mut [u64], divisor: &[u64], top: WordDivisor) {
    let n = divisor.len();
    let wide = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut a[i..=i + n];
        *digit = u64::MAX;
        if window[n] < top.normalized {
            let (guess, rest) = top.step(wide(window[n], window[n - 1]));
            let too_large = u128::from(guess) * u128::from(divisor[n - 2]) > wide(rest, window[n - 2]);
            *digit = guess - u64::from(too_large);
        }
        let borrow = sub_mul_word(window, divisor, *digit);
        let mut negative = sub_word(&mut window[n..], borrow);
        while negative {
            *digit -= 1;
            negative = !add(window, divisor);
        }
    }
}
