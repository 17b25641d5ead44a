//! Integers: a machine word inline, and shared digits beyond that.

mod block;

mod digits;
mod half_gcd;
mod large;
pub mod limbs;
mod ops;
mod radix;
mod sum;
#[cfg(test)]
mod tests;
mod theory;
mod traits;

use std::cmp::Ordering;

use block::Block;

pub use sum::{Operand, Sum};

/// An integer of any size. Cloning is cheap, and `/` and `%` truncate as Rust's do.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Block),
}

use Repr::{Big, Small};

impl Int {
    /// 0.
    pub const ZERO: Int = Int(Small(0));
    /// 1.
    pub const ONE: Int = Int(Small(1));

    #[inline]
    pub(crate) const fn new(n: i64) -> Int {
        Int(Small(n))
    }

    /// The value, if it fits a machine word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(n) => Some(n),
            Big(_) => None,
        }
    }

    pub(crate) fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Small(n) => u64::try_from(*n).ok(),
            Big(n) => n.digits().try_into().ok().filter(|_| !n.is_negative()).map(|[word]: [u64; 1]| word),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// -1, 0 or 1.
    #[inline]
    pub(crate) fn signum(&self) -> i64 {
        match &self.0 {
            Small(n) => n.signum(),
            Big(n) if n.is_negative() => -1,
            Big(_) => 1,
        }
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        self.signum() < 0
    }

    pub(crate) fn is_odd(&self) -> bool {
        match &self.0 {
            Small(n) => n & 1 == 1,
            Big(n) => n.digits()[0] & 1 == 1,
        }
    }

    pub(crate) fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the magnitude in bits; 0 for 0.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Big(n) => limbs::bits(n.digits()),
        }
    }

    /// The exponent of 2 in a non-zero integer; 0 for 0.
    pub(crate) fn trailing_zeros(&self) -> u64 {
        match &self.0 {
            Small(0) => 0,
            Small(n) => u64::from(n.trailing_zeros()),
            Big(n) => limbs::twos(n.digits()),
        }
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Int {
        Int::ZERO
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) if a.is_negative() && b.is_negative() => limbs::compare(b.digits(), a.digits()),
            (Big(a), Big(b)) if !a.is_negative() && !b.is_negative() => limbs::compare(a.digits(), b.digits()),
            (Big(_), _) => self.signum().cmp(&0),
            (Small(_), Big(_)) => 0.cmp(&other.signum()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
