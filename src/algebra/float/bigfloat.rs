//! The binary floating-point type, its rounding and its conversions.

use std::cmp::Ordering;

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

    /// `n / 2^shift`, rounded to an integer.
    pub(super) fn shift_right(self, n: &Int, shift: u64) -> Int {
        if n.is_zero() || n.trailing_zeros() >= shift {
            return n >> shift;
        }
        let halves = n >> (shift - 1);
        let floor = &halves >> 1;
        let up = match self {
            Rounding::Nearest => halves.is_odd() && (n.trailing_zeros() < shift - 1 || floor.is_odd()),
            Rounding::TowardZero => n.is_negative(),
            Rounding::Up => true,
            Rounding::Down => false,
            Rounding::AwayFromZero => !n.is_negative(),
        };
        if up { floor + Int::ONE } else { floor }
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
    /// Odd and of at most `bits` bits, or zero with a zero exponent.
    mantissa: Int,
    exponent: i64,
    bits: u64,
}

/// Abandons a computation whose result has no floating-point representation.
pub(super) fn out_of_range() -> ! {
    control::refuse("floating-point overflow or underflow: the binary exponent is beyond 2^60")
}

impl BigFloat {
    /// `mantissa * 2^exponent`, rounded to `bits` bits.
    pub(crate) fn from_parts(mantissa: &Int, exponent: i64, bits: u64, rounding: Rounding) -> BigFloat {
        let bits = bits.max(1);
        if mantissa.is_zero() {
            return BigFloat { mantissa: Int::ZERO, exponent: 0, bits };
        }
        if exponent.unsigned_abs() > MAX_EXPONENT as u64 {
            out_of_range();
        }
        let excess = mantissa.bits().saturating_sub(bits);
        let rounded = rounding.shift_right(mantissa, excess);
        let twos = rounded.trailing_zeros();
        BigFloat { mantissa: &rounded >> twos, exponent: exponent + (excess + twos) as i64, bits }
    }

    /// `mantissa * 2^exponent`, with just the precision that it needs.
    pub(crate) fn exact(mantissa: &Int, exponent: i64) -> BigFloat {
        BigFloat::from_parts(mantissa, exponent, mantissa.bits(), Rounding::Nearest)
    }

    /// `num / den * 2^exponent`, rounded; `den` is not zero.
    pub(super) fn from_quotient(num: &Int, den: &Int, exponent: i64, bits: u64, rounding: Rounding) -> BigFloat {
        if den.is_one() {
            return BigFloat::from_parts(num, exponent, bits, rounding);
        }
        let shift = (bits + 2 + den.bits()).saturating_sub(num.bits());
        let (quotient, remainder) = (num << shift).div_rem(den);
        let sticky = Int::new(remainder.signum() * den.signum());
        BigFloat::from_parts(&((&quotient << 1) + sticky), exponent - shift as i64 - 1, bits, rounding)
    }

    /// A fraction, rounded to `bits` bits.
    pub fn from_rat(value: &Rat, bits: u64, rounding: Rounding) -> BigFloat {
        BigFloat::from_quotient(value.num(), value.den(), 0, bits, rounding)
    }

    /// A double, rounded to the nearest number of `bits` bits. Infinities and NaN stop the computation.
    pub fn from_f64(value: f64, bits: u64) -> BigFloat {
        if !value.is_finite() {
            control::refuse("a bigfloat cannot be infinite or NaN");
        }
        let (fraction, exponent) = libm::frexp(value);
        let mantissa = Int::new(libm::ldexp(fraction, 53) as i64);
        BigFloat::from_parts(&mantissa, i64::from(exponent) - 53, bits, Rounding::Nearest)
    }

    /// The same number at another precision.
    pub fn with_bits(&self, bits: u64, rounding: Rounding) -> BigFloat {
        BigFloat::from_parts(&self.mantissa, self.exponent, bits, rounding)
    }

    /// The exact value.
    pub fn to_rat(&self) -> Rat {
        match u64::try_from(self.exponent) {
            Ok(shift) => Rat::from(&self.mantissa << shift),
            Err(_) => Rat::reduced(self.mantissa.clone(), &Int::ONE << self.exponent.unsigned_abs()),
        }
    }

    /// A neighbouring integer.
    pub fn to_int(&self, rounding: Rounding) -> Int {
        match u64::try_from(self.exponent) {
            Ok(shift) => &self.mantissa << shift,
            Err(_) => rounding.shift_right(&self.mantissa, self.exponent.unsigned_abs()),
        }
    }

    /// The nearest double, or an infinity.
    pub fn to_f64(&self) -> f64 {
        let last_place = (self.magnitude() - 53).max(-1074).max(self.exponent);
        let mantissa = Rounding::Nearest.shift_right(&self.mantissa, (last_place - self.exponent) as u64);
        libm::ldexp(mantissa.to_f64(), last_place.min(2000) as i32)
    }

    /// The precision.
    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The odd (or zero) `m` of `m * 2^e`.
    pub(crate) fn mantissa(&self) -> &Int {
        &self.mantissa
    }

    /// The `e` of `m * 2^e`, with `m` odd.
    pub(crate) fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The `e` with `2^(e-1) <= |self| < 2^e`; 0 for 0.
    pub(crate) fn magnitude(&self) -> i64 {
        self.exponent + self.mantissa.bits() as i64
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.mantissa.is_negative()
    }

    /// `-self`.
    pub fn neg(&self) -> BigFloat {
        BigFloat { mantissa: -&self.mantissa, ..*self }
    }

    /// `|self|`.
    pub fn abs(&self) -> BigFloat {
        BigFloat { mantissa: self.mantissa.abs(), ..*self }
    }

    /// `self * 2^shift`.
    pub(crate) fn scaled(&self, shift: i64) -> BigFloat {
        BigFloat::from_parts(&self.mantissa, self.exponent.saturating_add(shift), self.bits, Rounding::Nearest)
    }

    /// Orders by value.
    pub fn compare(&self, other: &BigFloat) -> Ordering {
        let sign = self.mantissa.signum();
        let by_size = || (sign * self.magnitude()).cmp(&(sign * other.magnitude()));
        sign.cmp(&other.mantissa.signum()).then_with(by_size).then_with(|| {
            let low = self.exponent.min(other.exponent);
            (&self.mantissa << (self.exponent - low) as u64).cmp(&(&other.mantissa << (other.exponent - low) as u64))
        })
    }
}
