//! The binary floating-point type, its rounding and its conversions.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::algebra::int::limbs;
use crate::algebra::{Int, Rat, control};

/// Which neighbour stands for a number that does not fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rounding {
    /// The closer one, and the even one of two that are equally close.
    #[default]
    Nearest,
    /// The one closer to 0.
    TowardZero,
    /// The greater one.
    Up,
    /// The smaller one.
    Down,
    /// The one further from 0.
    AwayFromZero,
}

impl Rounding {
    /// The modes in MPFR's numbering.
    pub const ALL: [Rounding; 5] = [Self::Nearest, Self::TowardZero, Self::Up, Self::Down, Self::AwayFromZero];

    /// Whether a non-zero magnitude is rounded away from 0 when its lowest `dropped` bits go.
    #[inline]
    fn grows(self, negative: bool, digits: &[u64], dropped: u64) -> bool {
        let twos = limbs::twos(digits);
        twos < dropped
            && match self {
                Rounding::Nearest => {
                    let around = limbs::word_at(digits, dropped - 1);
                    around & 1 == 1 && (twos < dropped - 1 || around & 2 == 2)
                }
                Rounding::TowardZero => false,
                Rounding::Up => !negative,
                Rounding::Down => negative,
                Rounding::AwayFromZero => true,
            }
    }
}

/// The first position from `start` on whose bit is `wanted`. There is one.
#[inline]
fn next_bit(digits: &[u64], mut start: u64, wanted: bool) -> u64 {
    loop {
        let word = limbs::word_at(digits, start) ^ if wanted { 0 } else { u64::MAX };
        if word != 0 {
            return start + u64::from(word.trailing_zeros());
        }
        start += 64;
    }
}

/// Magnitudes stay within `2^±MAX_EXPONENT`, so that sums of a few exponents cannot overflow.
pub(super) const MAX_EXPONENT: i64 = 1 << 60;

/// A finite number `mantissa * 2^exponent` that carries its own precision.
///
/// Every operation is correctly rounded, as in MPFR. There are no infinities and there is one zero.
/// `==` also compares the precisions; [`BigFloat::compare`] does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BigFloat {
    negative: bool,
    /// The magnitude of the mantissa: odd and of at most `bits` bits, or empty with a zero exponent.
    digits: SmallVec<[u64; 4]>,
    exponent: i64,
    bits: u64,
}

/// Abandons a computation whose result has no floating-point representation.
pub(super) fn out_of_range() -> ! {
    control::refuse("floating-point overflow or underflow: the binary exponent is beyond 2^60")
}

impl BigFloat {
    /// `±digits * 2^exponent`, rounded to `bits` bits.
    pub(super) fn from_digits(negative: bool, digits: &[u64], exponent: i64, bits: u64, mode: Rounding) -> BigFloat {
        let (bits, width) = (bits.max(1), limbs::bits(digits));
        if width == 0 {
            return BigFloat { negative: false, digits: SmallVec::new(), exponent: 0, bits };
        }
        if exponent.unsigned_abs() > MAX_EXPONENT as u64 {
            out_of_range();
        }
        // Adding 1 clears a run of ones and sets the bit above it, which is then the lowest of the odd mantissa.
        let excess = width.saturating_sub(bits);
        let lowest = next_bit(digits, excess, !mode.grows(negative, digits, excess));
        let len = width.saturating_sub(lowest).div_ceil(64).max(1) as usize;
        let kept = if len <= 4 {
            // Digits that are stored one by one are slow to move as a block, so these are found before any is stored.
            let word = |k: u64| limbs::word_at(digits, lowest + 64 * k);
            SmallVec::from_buf_and_len([word(0) | 1, word(1), word(2), word(3)], len)
        } else {
            let mut kept = vec![0; len];
            limbs::extract(&mut kept, digits, lowest);
            kept[0] |= 1;
            SmallVec::from_vec(kept)
        };
        BigFloat { negative, digits: kept, exponent: exponent + lowest as i64, bits }
    }

    /// `mantissa * 2^exponent`, rounded to `bits` bits.
    pub(crate) fn from_parts(mantissa: &Int, exponent: i64, bits: u64, rounding: Rounding) -> BigFloat {
        BigFloat::from_digits(mantissa.is_negative(), &mantissa.limbs(), exponent, bits, rounding)
    }

    /// `mantissa * 2^exponent`, with just the precision that it needs.
    pub(crate) fn exact(mantissa: &Int, exponent: i64) -> BigFloat {
        BigFloat::from_parts(mantissa, exponent, mantissa.bits(), Rounding::Nearest)
    }

    /// A fraction, rounded to `bits` bits.
    pub fn from_rat(value: &Rat, bits: u64, rounding: Rounding) -> BigFloat {
        BigFloat::exact(value.num(), 0).div_to_bits(&BigFloat::exact(value.den(), 0), bits, rounding)
    }

    /// A double, rounded to the nearest number of `bits` bits. Infinities and NaN stop the computation.
    pub fn from_f64(value: f64, bits: u64) -> BigFloat {
        if !value.is_finite() {
            control::refuse("a bigfloat cannot be infinite or NaN");
        }
        let (fraction, exponent) = libm::frexp(value);
        let magnitude = (fraction.abs() * (1u64 << 53) as f64) as u64;
        BigFloat::from_digits(value < 0.0, &[magnitude], i64::from(exponent) - 53, bits, Rounding::Nearest)
    }

    /// The same number at another precision.
    pub fn with_bits(&self, bits: u64, rounding: Rounding) -> BigFloat {
        if self.width() <= bits {
            return BigFloat { bits: bits.max(1), ..self.clone() };
        }
        BigFloat::from_digits(self.negative, &self.digits, self.exponent, bits, rounding)
    }

    /// The exact value.
    pub fn to_rat(&self) -> Rat {
        match u64::try_from(self.exponent) {
            Ok(shift) => Rat::from(&self.mantissa() << shift),
            Err(_) => Rat::reduced(self.mantissa(), &Int::ONE << self.exponent.unsigned_abs()),
        }
    }

    /// A neighbouring integer.
    pub fn to_int(&self, rounding: Rounding) -> Int {
        if let Ok(shift) = u64::try_from(self.exponent) {
            return &self.mantissa() << shift;
        }
        // All numbers below 1/2 round alike.
        let shift = self.exponent.unsigned_abs().min(self.width() + 1);
        let magnitude = &self.mantissa().abs() >> shift;
        let magnitude = magnitude + Int::new(rounding.grows(self.negative, &self.digits, shift).into());
        if self.negative { -magnitude } else { magnitude }
    }

    /// The nearest double, or an infinity.
    pub fn to_f64(&self) -> f64 {
        let last_place = (self.magnitude() - 53).max(-1074);
        let mantissa = BigFloat { exponent: self.exponent - last_place, ..self.clone() }.to_int(Rounding::Nearest);
        libm::ldexp(mantissa.to_f64(), last_place.min(2000) as i32)
    }

    /// The precision.
    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The odd (or zero) `m` of `m * 2^e`.
    pub(crate) fn mantissa(&self) -> Int {
        Int::from_limbs(self.negative, &self.digits)
    }

    /// The digits of `|m|`.
    pub(super) fn digits(&self) -> &[u64] {
        &self.digits
    }

    /// The length of `m` in bits.
    pub(crate) fn width(&self) -> u64 {
        self.digits.last().map_or(0, |top| 64 * self.digits.len() as u64 - u64::from(top.leading_zeros()))
    }

    /// The `e` of `m * 2^e`, with `m` odd.
    pub(crate) fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The `e` with `2^(e-1) <= |self| < 2^e`; 0 for 0.
    pub(crate) fn magnitude(&self) -> i64 {
        self.exponent + self.width() as i64
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// `-self`.
    pub fn neg(&self) -> BigFloat {
        BigFloat { negative: !self.negative && !self.is_zero(), ..self.clone() }
    }

    /// `|self|`.
    pub fn abs(&self) -> BigFloat {
        BigFloat { negative: false, ..self.clone() }
    }

    /// `self * 2^shift`.
    pub(crate) fn scaled(&self, shift: i64) -> BigFloat {
        let exponent = self.exponent.saturating_add(shift);
        BigFloat::from_digits(self.negative, &self.digits, exponent, self.bits, Rounding::Nearest)
    }

    /// Orders by value.
    pub fn compare(&self, other: &BigFloat) -> Ordering {
        let difference = self.sub_to_bits(other, 1, Rounding::Nearest);
        if difference.negative { Ordering::Less } else { difference.width().cmp(&0) }
    }
}
