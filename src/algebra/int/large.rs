//! Between [`Int`] and the digit kernels, which take over where `num-bigint` is slow.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};

use super::Int;
use super::Repr::{Big, Small};
use super::limbs::{self, Limbs};

/// Up to this many products of digits, copying the digits does not repay.
const DIRECT_PRODUCTS: usize = 120;

impl Int {
    /// The 64-bit digits of the magnitude, lowest first; none for 0.
    #[inline]
    pub(crate) fn limbs(&self) -> Limbs {
        match &self.0 {
            Small(0) => Limbs::new(),
            Small(n) => smallvec::smallvec![n.unsigned_abs()],
            Big(n) => {
                let digits = n.iter_u64_digits();
                let mut limbs = limbs::zeros(digits.len());
                limbs.iter_mut().zip(digits).for_each(|(limb, digit)| *limb = digit);
                limbs
            }
        }
    }

    /// The number of [`Int::limbs`].
    #[inline]
    pub(crate) fn limb_count(&self) -> usize {
        match &self.0 {
            Small(n) => usize::from(*n != 0),
            Big(n) => n.iter_u64_digits().len(),
        }
    }

    /// The inverse of [`Int::limbs`]; high zero digits are allowed.
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64]) -> Int {
        match limbs::trimmed(limbs) {
            [] => Int::ZERO,
            &[limb] => Int::from(if negative { -i128::from(limb) } else { i128::from(limb) }),
            limbs => {
                let sign = if negative { Sign::Minus } else { Sign::Plus };
                Int(Big(Arc::new(BigInt::from_biguint(sign, magnitude(limbs)))))
            }
        }
    }

    /// The value of digits in two's complement, which it spoils.
    pub(crate) fn from_twos_complement(limbs: &mut [u64]) -> Int {
        let negative = limbs.last().is_some_and(|top| top >> 63 == 1);
        if negative {
            limbs::negate(limbs);
        }
        Int::from_limbs(negative, limbs)
    }
}

/// `num-bigint` takes only 32-bit digits.
fn magnitude(limbs: &[u64]) -> BigUint {
    if cfg!(target_endian = "little") {
        // SAFETY: any 64-bit word is two aligned 32-bit words. The view saves a copy of every result.
        BigUint::from_slice(unsafe { limbs.align_to::<u32>().1 })
    } else {
        BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
    }
}

pub(super) fn mul(a: &Int, b: &Int) -> Int {
    let negative = a.is_negative() != b.is_negative();
    match (&a.0, &b.0) {
        (Big(x), Big(y)) if a.limb_count() * b.limb_count() <= DIRECT_PRODUCTS => Int(Big(Arc::new(&**x * &**y))),
        (Big(x), Big(y)) if Arc::ptr_eq(x, y) => {
            let digits = a.limbs();
            Int::from_limbs(false, &limbs::product(&digits, &digits))
        }
        _ => Int::from_limbs(negative, &limbs::product(&a.limbs(), &b.limbs())),
    }
}

/// The quotient of non-zero integers, if it is exact. If that is `known`, the low digits alone determine it.
pub(super) fn exact_div(a: &Int, b: &Int, known: bool) -> Option<Int> {
    let (negative, twos) = (a.is_negative() != b.is_negative(), b.trailing_zeros());
    let count = (a.bits().checked_sub(b.bits())? + 1).div_ceil(64) as usize;
    if count.min((b.bits() - twos).div_ceil(64) as usize) >= limbs::LOW_END_LIMBS {
        // Leading digits alone give a known quotient too, once it is rounded.
        let dropped = if known { b.bits().saturating_sub(64 * count as u64 + 64) } else { 0 };
        if dropped > 0 {
            let (a, b) = (&a.abs() >> dropped, &b.abs() >> dropped);
            return Some((a + (&b >> 1)) / if negative { -b } else { b });
        }
        let (quotient, remainder) = div_rem(a, b);
        return remainder.is_zero().then_some(quotient);
    }
    if a.trailing_zeros() < twos {
        return None;
    }
    let (mut digits, mut divisor) = (a.limbs(), b.limbs());
    let (digits, divisor) =
        (limbs::shifted_down(&mut digits, twos), limbs::trimmed(limbs::shifted_down(&mut divisor, twos)));
    let len = if known { count } else { digits.len() };
    let borrowed = divisor != [1] && limbs::cancel_low_digits(&mut digits[..len], divisor, count);
    (known || (!borrowed && limbs::trimmed(digits).len() <= count)).then(|| Int::from_limbs(negative, &digits[..count]))
}

pub(super) fn div_rem(a: &Int, b: &Int) -> (Int, Int) {
    if a.limb_count() < b.limb_count() {
        return (Int::ZERO, a.clone());
    }
    if a == b {
        return (Int::ONE, Int::ZERO);
    }
    let (quotient, remainder) = limbs::div_rem(&a.limbs(), &b.limbs());
    (Int::from_limbs(a.is_negative() != b.is_negative(), &quotient), Int::from_limbs(a.is_negative(), &remainder))
}
