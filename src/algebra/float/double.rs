//! Exact numbers as doubles.

use super::{BigFloat, Rounding};
use crate::algebra::Int;

/// `num / den` for a positive `den`, rounded toward zero as GMP and therefore Risa/Asir do.
#[inline]
pub fn truncated_quotient(num: &Int, den: &Int) -> f64 {
    if num.bits() > 53 || den.bits() > 53 {
        return BigFloat::exact(num, 0).div_to_bits(&BigFloat::exact(den, 0), 53, Rounding::TowardZero).to_f64();
    }
    let (size, den) = (num.to_f64().abs(), den.to_f64());
    let nearest = size / den;
    let too_large = den != 1.0 && nearest.mul_add(den, -size) > 0.0;
    if too_large { nearest.next_down() } else { nearest }.copysign(num.to_f64())
}
