//! Integers as rows of signed 28-bit digits.
//!
//! A product of two digits leaves room in 64 bits for a hundred more, so sums of products need no carries and
//! run on vector instructions. The digits are redundant: each may be as large as the radix.

use crate::algebra::Int;

/// The radix is `2^BITS`.
pub const BITS: u32 = 28;

/// The remainder modulo the radix, in `-radix/2..radix/2`.
#[inline(always)]
pub fn low_digit(n: i32) -> i32 {
    (n << (32 - BITS)) >> (32 - BITS)
}

/// Splits off the lowest digit: `(digit, carry)`.
#[inline(always)]
pub fn split(n: i64) -> (i32, i64) {
    (low_digit(n as i32), (n + (1 << (BITS - 1))) >> BITS)
}

/// The length without high zeros.
#[inline(always)]
pub fn trimmed_len(digits: &[i32]) -> usize {
    digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)
}

/// Enough digits for an integer of so many bits.
pub fn count(bits: u64) -> usize {
    (bits + 2).div_ceil(u64::from(BITS)) as usize
}

/// Writes the digits of `n`, lowest first.
pub fn write(n: &Int, digits: &mut [i32]) {
    let (limbs, sign, mut pending) = (n.limbs(), n.signum(), 0);
    let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(0));
    for (digit, start) in digits.iter_mut().zip((0..).step_by(BITS as usize)).take(count(n.bits())) {
        let field = ((limb(start / 64) | limb(start / 64 + 1) << 64) >> (start % 64)) as i64 & ((1 << BITS) - 1);
        (*digit, pending) = split(sign * field + pending);
    }
}

/// Two digits as one of twice the length.
#[inline(always)]
fn joined([low, high]: [i32; 2]) -> i64 {
    i64::from(low) + (i64::from(high) << BITS)
}

/// The integer with these digits, whose number is a multiple of 16.
pub fn read(digits: &[i32]) -> Int {
    let (mut limbs, mut pending) = (Vec::with_capacity(digits.len() / 16 * 7 + 1), 0);
    for block in digits.as_chunks::<2>().0.as_chunks::<8>().0 {
        let fields = block.map(|pair| {
            let value = joined(pair) + pending;
            pending = value >> (2 * BITS);
            value as u64 & ((1 << (2 * BITS)) - 1)
        });
        limbs.extend(std::array::from_fn::<_, 7, _>(|i| fields[i] >> (8 * i) | fields[i + 1] << (56 - 8 * i)));
    }
    limbs.push(pending as u64);
    Int::from_twos_complement(&mut limbs)
}

/// Exact division by an odd word, from the low end as Hensel does it, two digits at a time.
#[derive(Clone, Copy)]
pub struct OddDivisor {
    divisor: i64,
    /// The inverse modulo `2^56`, in the high bits.
    inverse: i64,
}

impl OddDivisor {
    const SLACK: u32 = 64 - 2 * BITS;

    /// For a divisor of at most 62 bits.
    pub fn new(divisor: i64) -> OddDivisor {
        let inverse = (0..5).fold(divisor, |x, _| x.wrapping_mul(2i64.wrapping_sub(x.wrapping_mul(divisor))));
        OddDivisor { divisor, inverse: inverse << Self::SLACK }
    }

    /// Divides an even number of digits, and returns the `pending` for those that follow. It is 0 at the start.
    #[inline(always)]
    pub fn divide(self, digits: &mut [i32], mut pending: i64) -> i64 {
        for pair in digits.as_chunks_mut::<2>().0 {
            let value = joined(*pair) + pending;
            let quotient = value.wrapping_mul(self.inverse);
            pending = (value >> (2 * BITS)) - ((i128::from(quotient) * i128::from(self.divisor)) >> 64) as i64;
            let (low, high) = split(quotient >> Self::SLACK);
            *pair = [low, high as i32];
        }
        pending
    }
}

/// Divides exactly by `2^count`, after [`OddDivisor::divide`]. The highest digit is 0.
#[inline(always)]
pub fn shift_down(digits: &mut [i32], count: u64) {
    let (places, bits) = ((count / u64::from(BITS)) as usize, (count % u64::from(BITS)) as u32);
    digits.rotate_left(places.min(digits.len()));
    if bits > 0 {
        for k in 1..digits.len() {
            digits[k - 1] = ((digits[k - 1] + (1 << (bits - 1))) >> bits) + low_digit(digits[k] << (BITS - bits));
        }
    }
}
