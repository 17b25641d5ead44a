//! Correctly rounded field operations and integer powers.

use super::{BigFloat, Rounding};
use crate::algebra::int::limbs::{self, WordDivisor};
use crate::algebra::{Int, control, ring};

impl BigFloat {
    /// The sum, at the larger precision.
    pub fn add(&self, other: &BigFloat, rounding: Rounding) -> BigFloat {
        self.add_to_bits(other, self.bits().max(other.bits()), rounding)
    }

    /// The difference, at the larger precision.
    pub fn sub(&self, other: &BigFloat, rounding: Rounding) -> BigFloat {
        self.sub_to_bits(other, self.bits().max(other.bits()), rounding)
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
        self.sum(other, false, bits, bits, rounding)
    }

    pub(crate) fn sub_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        self.sum(other, true, bits, bits, rounding)
    }

    /// The exact sum, except that of a term beyond the other's first `places` bits only the sign is kept.
    pub(crate) fn add_keeping_sign(&self, other: &BigFloat, places: u64) -> BigFloat {
        self.sum(other, false, places, places + self.width() + other.width() + 8, Rounding::Nearest)
    }

    fn sum(&self, other: &BigFloat, subtract: bool, places: u64, bits: u64, rounding: Rounding) -> BigFloat {
        let mut terms = [(self, self.is_negative()), (other, other.is_negative() != subtract)];
        if self.is_zero() || !other.is_zero() && self.magnitude() < other.magnitude() {
            terms.swap(0, 1);
        }
        let [(large, is_negative), (small, small_is_negative)] = terms;
        if small.is_zero() {
            return BigFloat::from_digits(is_negative, large.digits(), large.exponent(), bits, rounding);
        }
        // Below this place only the sign of `small` can affect the rounding.
        let place = large.exponent().min(large.magnitude() - places as i64) - 3;
        let (digits, exponent) =
            if small.magnitude() <= place { (&[1][..], place) } else { (small.digits(), small.exponent()) };
        let low = exponent.min(large.exponent());
        let len = (large.magnitude() - low) as usize / 64 + 2;
        limbs::with_zeros(2 * len, |both| {
            let (sum, term) = both.split_at_mut(len);
            limbs::deposit(sum, (large.exponent() - low) as u64, large.digits().iter().copied());
            limbs::deposit(term, (exponent - low) as u64, digits.iter().copied());
            let crossed_zero =
                if is_negative == small_is_negative { limbs::add(sum, term) } else { limbs::sub(sum, term) };
            if crossed_zero {
                limbs::negate(sum);
            }
            BigFloat::from_digits(is_negative != crossed_zero, sum, low, bits, rounding)
        })
    }

    pub(crate) fn mul_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        if self.is_zero() || other.is_zero() {
            return BigFloat::from_digits(false, &[], 0, bits, rounding);
        }
        let (negative, exponent) = (self.is_negative() != other.is_negative(), self.exponent() + other.exponent());
        let (a, b) = (self.digits(), other.digits());
        limbs::reserve_product(a, b);
        limbs::with_zeros(a.len() + b.len(), |product| {
            limbs::mul_into(product, a, b);
            BigFloat::from_digits(negative, product, exponent, bits, rounding)
        })
    }

    pub(crate) fn div_to_bits(&self, other: &BigFloat, bits: u64, rounding: Rounding) -> BigFloat {
        let (negative, exponent) = (self.is_negative() != other.is_negative(), self.exponent() - other.exponent());
        let divisor = match other.digits() {
            [] => control::refuse("division by zero"),
            [1] => return BigFloat::from_digits(negative, self.digits(), exponent, bits, rounding),
            divisor => divisor,
        };
        // The quotient gets three spare bits, of which the last stands for the remainder.
        let shift = (bits + 3 + other.width()).saturating_sub(self.width());
        let rounded = |quotient: &mut [u64], is_inexact: bool| {
            quotient[0] |= u64::from(is_inexact);
            BigFloat::from_digits(negative, quotient, exponent - shift as i64, bits, rounding)
        };
        if let [word] = *divisor {
            return limbs::with_zeros((self.width() + shift) as usize / 64 + 2, |digits| {
                limbs::deposit(digits, shift, self.digits().iter().copied());
                let rest = WordDivisor::new(word).divide(digits);
                rounded(digits, rest != 0)
            });
        }
        let (n, normalizing) = (divisor.len(), 64 * divisor.len() as u64 - other.width());
        let len = (self.width() + shift + normalizing) as usize / 64 + 1;
        limbs::with_zeros(2 * len + 2, |all| {
            let (dividend, rest) = all.split_at_mut(len + 1);
            let (normalized, quotient) = rest.split_at_mut(n + 1);
            limbs::deposit(dividend, shift + normalizing, self.digits().iter().copied());
            limbs::deposit(normalized, normalizing, divisor.iter().copied());
            limbs::div_normalized(quotient, &mut dividend[..len], &normalized[..n]);
            rounded(quotient, dividend[..n].iter().any(|&digit| digit != 0))
        })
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
