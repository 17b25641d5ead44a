//! Correctly rounded field operations and integer powers.

use super::{BigFloat, Rounding};
use crate::algebra::{Int, control, ring};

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
        let (sum, exponent) = self.sum_parts(other, bits);
        BigFloat::from_parts(&sum, exponent, bits, rounding)
    }

    /// The exact sum, except that of a term beyond the other's first `places` bits only the sign is kept.
    pub(crate) fn add_keeping_sign(&self, other: &BigFloat, places: u64) -> BigFloat {
        let (sum, exponent) = self.sum_parts(other, places);
        BigFloat::exact(&sum, exponent)
    }

    fn sum_parts(&self, other: &BigFloat, bits: u64) -> (Int, i64) {
        if self.is_zero() || other.is_zero() {
            return (self.mantissa() + other.mantissa(), self.exponent() + other.exponent());
        }
        let (large, small) = if self.magnitude() >= other.magnitude() { (self, other) } else { (other, self) };
        // Below this place only the sign of `small` can affect the rounding.
        let place = large.exponent().min(large.magnitude() - bits as i64) - 3;
        let sign = Int::new(small.mantissa().signum());
        let (mantissa, exponent) =
            if small.magnitude() <= place { (&sign, place) } else { (small.mantissa(), small.exponent()) };
        let low = exponent.min(large.exponent());
        let sum = (large.mantissa() << (large.exponent() - low) as u64) + (mantissa << (exponent - low) as u64);
        (sum, low)
    }

    pub(crate) fn mul_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        BigFloat::from_parts(&(self.mantissa() * other.mantissa()), self.exponent() + other.exponent(), bits, rounding)
    }

    pub(crate) fn div_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        if other.is_zero() {
            control::refuse("division by zero");
        }
        BigFloat::from_quotient(self.mantissa(), other.mantissa(), self.exponent() - other.exponent(), bits, rounding)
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
