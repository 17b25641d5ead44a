//! Integer polynomials as flat tables of signed digits.
//!
//! A product of two digits leaves room in an `i128` for a thousand more, so sums of products need neither
//! carries nor allocation, and a sign costs nothing.

use crate::algebra::{Int, ZPoly};

/// The radix is `2^BITS`.
pub const BITS: u32 = 58;

/// The remainder of `n` modulo the radix, in `-radix/2..radix/2`.
#[inline]
pub fn low_digit(n: i64) -> i64 {
    (n << (64 - BITS)) >> (64 - BITS)
}

/// Splits off the lowest digit: `(digit, carry)`.
#[inline]
pub fn split(n: i128) -> (i64, i128) {
    (low_digit(n as i64), (n + (1 << (BITS - 1))) >> BITS)
}

/// The length without high zeros.
pub fn trimmed_len(digits: &[i64]) -> usize {
    digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)
}

/// The digits of an integer, lowest first.
pub fn of_integer(n: &Int) -> Vec<i64> {
    let sign = i128::from(n.signum());
    let (mut digits, mut pending, mut filled) = (Vec::new(), 0i128, 0);
    for limb in n.limbs().into_iter().chain([0, 0]) {
        pending += (sign * i128::from(limb)) << filled;
        filled += 64;
        while filled >= BITS {
            let (digit, carry) = split(pending);
            digits.push(digit);
            (pending, filled) = (carry, filled - BITS);
        }
    }
    digits.truncate(trimmed_len(&digits));
    digits
}

/// The integer with these digits. Each is below the radix in size, so the highest decides the sign.
pub fn to_integer(digits: &[i64]) -> Int {
    let digits = &digits[..trimmed_len(digits)];
    let sign = digits.last().map_or(0, |top| top.signum());
    let (mut limbs, mut pending, mut filled) = (Vec::with_capacity(digits.len() + 1), 0i128, 0);
    for digit in digits {
        pending += i128::from(digit * sign) * i128::from(1u64 << filled);
        filled += BITS;
        if filled >= 64 {
            limbs.push(pending as u64);
            (pending, filled) = (pending >> 64, filled - 64);
        }
    }
    limbs.push(pending as u64);
    Int::from_limbs(sign < 0, &limbs)
}

/// A polynomial: a row of digits for each coefficient, constant term first.
#[derive(Clone, Debug, Default)]
pub struct Table {
    digits: Vec<i64>,
    stride: usize,
    rows: usize,
    /// How many digits of a row are in use.
    width: usize,
}

impl Table {
    /// From rows of `stride` digits each.
    pub fn new(digits: Vec<i64>, stride: usize) -> Table {
        let stride = stride.max(1);
        let width = digits.chunks(stride).map(trimmed_len).max().unwrap_or(0);
        Table { rows: trimmed_len(&digits).div_ceil(stride), digits, stride, width }
    }

    pub fn of_integers(coeffs: &[Int]) -> Table {
        let rows: Vec<Vec<i64>> = coeffs.iter().map(of_integer).collect();
        let stride = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let mut digits = vec![0; rows.len() * stride];
        digits.chunks_mut(stride).zip(rows).for_each(|(place, row)| place[..row.len()].copy_from_slice(&row));
        Table::new(digits, stride)
    }

    pub fn constant(n: &Int) -> Table {
        Table::of_integers(std::slice::from_ref(n))
    }

    pub fn to_poly(&self) -> ZPoly {
        ZPoly::new((0..self.rows).map(|i| to_integer(self.row(i))).collect())
    }

    pub fn is_one(&self) -> bool {
        self.rows == 1 && self.row(0) == [1]
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[i64] {
        &self.digits[i * self.stride..][..self.width]
    }
}
