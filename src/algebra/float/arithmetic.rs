//! Correctly rounded field operations and integer powers.

use super::{BigFloat, Rounding};
use crate::algebra::int::limbs::{self, Limbs};
use crate::algebra::{Int, control, ring};

/// `digits << shift`, in `length` digits and two to spare.
fn shifted_up(digits: &[u64], shift: u64, length: u64) -> Limbs {
    let mut shifted = limbs::zeros(length as usize + 2);
    limbs::deposit(&mut shifted, shift, digits.iter().copied());
    shifted
}

impl BigFloat {
    /// The sum, at the larger precision.
    pub fn add(&self, other: &BigFloat, rounding: Rounding) -> BigFloat {
        self.add_to_bits(other, self.bits().max(other.bits()), rounding)
    }

    /// The difference, at the larger precision.
    pub fn sub(&self, other: &BigFloat, rounding: Rounding) -> BigFloat {
        self.add(&other.neg(), rounding)
    }

    /// The product, at the larger precision.
    pub fn mul(&self, other: &BigFloat, rounding: Rounding) -> BigFloat {
        self.mul_to_bits(other, self.bits().max(other.bits()), rounding)
    }

    /// The quotient, at the larger precision. A zero divisor stops the computation.
    pub fn div(&self, other: &BigFloat, rounding: Rounding) -> BigFloat {
        self.div_to_bits(other, self.bits().max(other.bits()), rounding)
    }

    pub(crate) fn add_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        self.sum(other, bits, bits, rounding)
    }

    /// The exact sum, except that of a term beyond the other's first `places` bits only the sign is kept.
    pub(crate) fn add_keeping_sign(&self, other: &BigFloat, places: u64) -> BigFloat {
        self.sum(other, places, places + self.width() + other.width() + 8, Rounding::Nearest)
    }

    fn sum(&self, other: &BigFloat, places: u64, bits: u64, rounding: Rounding) -> BigFloat {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.with_bits(bits, rounding);
        }
        let (large, small) = if self.magnitude() >= other.magnitude() { (self, other) } else { (other, self) };
        // Below this place only the sign of `small` can affect the rounding.
        let place = large.exponent().min(large.magnitude() - places as i64) - 3;
        let (digits, exponent) =
            if small.magnitude() <= place { (&[1][..], place) } else { (small.digits(), small.exponent()) };
        let low = exponent.min(large.exponent());
        let length = (large.magnitude() - low) as u64 / 64 + 1;
        let mut sum = shifted_up(large.digits(), (large.exponent() - low) as u64, length);
        let term = shifted_up(digits, (exponent - low) as u64, length);
        let combine = if large.is_negative() == small.is_negative() { limbs::add } else { limbs::sub };
        let crossed_zero = combine(&mut sum, &term);
        if crossed_zero {
            limbs::negate(&mut sum);
        }
        BigFloat::from_digits(large.is_negative() != crossed_zero, &mut sum, low, bits, rounding)
    }

    pub(crate) fn mul_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        if self.is_zero() || other.is_zero() {
            return BigFloat::from_digits(false, &mut [], 0, bits, rounding);
        }
        let (negative, exponent) = (self.is_negative() != other.is_negative(), self.exponent() + other.exponent());
        BigFloat::from_digits(negative, &mut limbs::product(self.digits(), other.digits()), exponent, bits, rounding)
    }

    pub(crate) fn div_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        let (negative, exponent) = (self.is_negative() != other.is_negative(), self.exponent() - other.exponent());
        match other.digits() {
            [] => control::refuse("division by zero"),
            [1] => BigFloat::from_digits(negative, &mut Limbs::from_slice(self.digits()), exponent, bits, rounding),
            divisor => {
                let shift = (bits + 3 + other.width()).saturating_sub(self.width());
                let dividend = shifted_up(self.digits(), shift, (self.width() + shift) / 64 + 1);
                let (mut quotient, rest) = limbs::div_rem(limbs::trimmed(&dividend), divisor);
                // The last of the spare bits stands for the remainder.
                if let Some(lowest) = quotient.first_mut() {
                    *lowest |= u64::from(!limbs::trimmed(&rest).is_empty());
                }
                BigFloat::from_digits(negative, &mut quotient, exponent - shift as i64, bits, rounding)
            }
        }
    }

    /// An integer power, at this number's precision. A negative power of zero stops the computation.
    pub fn pow(&self, exponent: i64, rounding: Rounding) -> BigFloat {
        let one = BigFloat::exact(&Int::ONE, 0);
        let mut working = self.bits() + 96;
        loop {
            let [low, high] = [Rounding::TowardZero, Rounding::AwayFromZero].map(|side| {
                let bound = self.power_bound(exponent.unsigned_abs(), working, side);
                if exponent < 0 {
                    one.div_to_bits(&bound, self.bits(), rounding)
                } else {
                    bound.with_bits(self.bits(), rounding)
                }
            });
            if low == high {
                return low;
            }
            working *= 2;
        }
    }

    /// A power with every product rounded to the same `side`, which bounds its magnitude.
    pub(super) fn power_bound(&self, exponent: u64, bits: u64, side: Rounding) -> BigFloat {
        ring::power(self, exponent, BigFloat::exact(&Int::ONE, 0), |a, b| a.mul_to_bits(b, bits, side))
    }
}
