//! The operations on which `num-bigint` is slow for large operands, handed to `dashu-int`.

use dashu_int::ops::{DivRem, Gcd};
use dashu_int::{IBig, Sign, UBig};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::Int;
use crate::algebra::control;

/// Operands of at least this many bits repay the conversion.
const HANDOVER_BITS: u64 = 2048;

fn magnitude(n: &BigInt) -> UBig {
    UBig::from_words(&n.magnitude().to_u64_digits())
}

pub(super) fn to_dashu(n: &BigInt) -> IBig {
    IBig::from_parts(Sign::from(n.is_negative()), magnitude(n))
}

fn from_dashu(n: &IBig) -> Int {
    let (sign, words) = n.as_sign_words();
    Int::from_limbs(sign == Sign::Negative, words)
}

pub(super) fn parse(digits: &str, radix: u32) -> Option<Int> {
    UBig::from_str_radix(digits, radix).ok().map(|n| Int::from_limbs(false, n.as_words()))
}

pub(super) fn mul(a: &BigInt, b: &BigInt) -> Int {
    if a.bits().min(b.bits()) < HANDOVER_BITS {
        return Int::from(a * b);
    }
    control::checkpoint();
    control::reserve((a.bits() + b.bits()) as f64 / 2.0);
    if std::ptr::eq(a, b) {
        return Int::from_limbs(false, magnitude(a).sqr().as_words());
    }
    from_dashu(&(to_dashu(a) * to_dashu(b)))
}

pub(super) fn div_rem(a: &BigInt, b: &BigInt) -> (Int, Int) {
    if b.bits() < HANDOVER_BITS {
        let (quotient, remainder) = a.div_rem(b);
        return (quotient.into(), remainder.into());
    }
    control::checkpoint();
    let (quotient, remainder) = to_dashu(a).div_rem(to_dashu(b));
    (from_dashu(&quotient), from_dashu(&remainder))
}

pub(super) fn gcd(a: &BigInt, b: &BigInt) -> Int {
    control::checkpoint();
    Int::from_limbs(false, magnitude(a).gcd(magnitude(b)).as_words())
}

/// `(g, s, t)` with `g = s a + t b`, for `a` and `b` not both zero.
pub(super) fn extended_gcd(a: &BigInt, b: &BigInt) -> (Int, Int, Int) {
    use dashu_int::ops::ExtendedGcd;
    let (g, s, t) = to_dashu(a).gcd_ext(to_dashu(b));
    (Int::from_limbs(false, g.as_words()), from_dashu(&s), from_dashu(&t))
}

pub(super) fn root(n: &BigInt, degree: usize) -> Int {
    Int::from_limbs(false, magnitude(n).nth_root(degree).as_words())
}
