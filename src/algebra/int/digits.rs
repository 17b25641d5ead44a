//! Between an [`Int`] and its digits.

use std::ops::Deref;

use num_bigint::{BigInt, BigUint, Sign};

use super::Int;
use super::Repr::{Big, Small};
use super::block::Block;
use super::limbs::{self, Limbs};

/// The 64-bit digits of a magnitude, lowest first; none for 0.
pub enum Digits<'a> {
    Word(u64),
    Many(&'a [u64]),
}

impl Deref for Digits<'_> {
    type Target = [u64];
    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Digits::Word(word) => &std::slice::from_ref(word)[..usize::from(*word != 0)],
            Digits::Many(digits) => digits,
        }
    }
}

/// The value of a sign and digits without high zeros, if it fits a word.
#[inline]
fn word(negative: bool, digits: &[u64]) -> Option<i64> {
    match *digits {
        [] => Some(0),
        [limb] if negative => 0i64.checked_sub_unsigned(limb),
        [limb] => i64::try_from(limb).ok(),
        _ => None,
    }
}

impl Int {
    #[inline]
    pub(crate) fn limbs(&self) -> Digits<'_> {
        match &self.0 {
            Small(n) => Digits::Word(n.unsigned_abs()),
            Big(n) => Digits::Many(n.digits()),
        }
    }

    /// A copy of [`Int::limbs`] to work on.
    #[inline]
    pub(crate) fn to_limbs(&self) -> Limbs {
        Limbs::from_slice(&self.limbs())
    }

    /// The number of [`Int::limbs`].
    #[inline]
    pub(crate) fn limb_count(&self) -> usize {
        self.limbs().len()
    }

    /// The inverse of [`Int::limbs`]; high zero digits are allowed.
    #[inline]
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64]) -> Int {
        let limbs = limbs::trimmed(limbs);
        word(negative, limbs).map_or_else(|| Int::copied(negative, limbs), Int::new)
    }

    /// For digits that do not fit a word.
    fn copied(negative: bool, limbs: &[u64]) -> Int {
        let mut block = Block::zeroed(limbs.len());
        block.rewrite(limbs.len(), |out| {
            out.copy_from_slice(limbs);
            negative
        });
        Int(Big(block))
    }

    /// The value of digits in two's complement, which it spoils.
    pub(crate) fn from_twos_complement(limbs: &mut [u64]) -> Int {
        let negative = limbs.last().is_some_and(|top| top >> 63 == 1);
        if negative {
            limbs::negate(limbs);
        }
        Int::from_limbs(negative, limbs)
    }

    /// Lets `write` turn `len` zeros into the magnitude, and tell whether the number is negative.
    #[inline]
    pub(crate) fn build(len: usize, write: impl FnOnce(&mut [u64]) -> bool) -> Int {
        let mut block = Block::zeroed(len);
        block.rewrite(len, write);
        let mut built = Int(Big(block));
        built.shrink();
        built
    }

    /// [`Int::build`] on the digits of a large number, if it has no other owner and room for `len`.
    #[inline]
    pub(super) fn rewrite(&mut self, len: usize, write: impl FnOnce(&mut [u64]) -> bool) -> bool {
        let Big(block) = &mut self.0 else { return false };
        let done = block.rewrite(len, write);
        if done {
            self.shrink();
        }
        done
    }

    /// Gives up a block that has become a word, or mostly empty.
    #[inline]
    fn shrink(&mut self) {
        if let Big(block) = &self.0
            && (word(block.is_negative(), block.digits()).is_some() || block.room() > 2 * block.digits().len() + 8)
        {
            *self = Int::from_limbs(block.is_negative(), block.digits());
        }
    }

    pub(crate) fn to_big(&self) -> BigInt {
        let halves = self.limbs().iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect();
        BigInt::from_biguint(if self.is_negative() { Sign::Minus } else { Sign::Plus }, BigUint::new(halves))
    }

    pub(crate) fn to_i128(&self) -> Option<i128> {
        let size = match *self.limbs() {
            [] => 0,
            [low] => u128::from(low),
            [low, high] => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        if self.is_negative() { 0i128.checked_sub_unsigned(size) } else { size.try_into().ok() }
    }

    /// The nearest double, or an infinity.
    pub(crate) fn to_f64(&self) -> f64 {
        let Big(block) = &self.0 else { return self.to_i64().unwrap_or(0) as f64 };
        let dropped = self.bits() - 64;
        let top = limbs::word_at(block.digits(), dropped) | u64::from(self.trailing_zeros() < dropped);
        self.signum() as f64 * libm::ldexp(top as f64, dropped.min(2048) as i32)
    }

    fn from_double_word(negative: bool, size: u128) -> Int {
        Int::from_limbs(negative, &[size as u64, (size >> 64) as u64])
    }
}

impl From<BigInt> for Int {
    fn from(n: BigInt) -> Int {
        Int::from_limbs(n.sign() == Sign::Minus, &n.magnitude().to_u64_digits())
    }
}

impl From<u128> for Int {
    #[inline]
    fn from(n: u128) -> Int {
        i64::try_from(n).map_or_else(|_| Int::from_double_word(false, n), Int::new)
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(n: i128) -> Int {
        i64::try_from(n).map_or_else(|_| Int::from_double_word(n < 0, n.unsigned_abs()), Int::new)
    }
}

macro_rules! from_primitive {
    ($($type:ty)*) => {$(
        impl From<$type> for Int {
            #[inline]
            fn from(n: $type) -> Int {
                Int::from(n as i128)
            }
        }
    )*};
}

from_primitive!(i32 u32 i64 u64 usize);
