//! Integers: a machine word inline, and a shared `BigInt` beyond that.

mod large;
mod ops;
mod theory;
mod traits;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Signed, ToPrimitive};

/// An integer of any size. Cloning is cheap, and `/` and `%` truncate as Rust's do.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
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
            Big(n) => n.to_u64(),
        }
    }

    /// The nearest double, or an infinity.
    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(n) => *n as f64,
            Big(n) => n.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The value as a `BigInt`, borrowed where it is one already.
    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(n) => Cow::Owned(BigInt::from(*n)),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// The 64-bit digits of the magnitude, lowest first; none for 0.
    pub(crate) fn limbs(&self) -> Vec<u64> {
        match &self.0 {
            Small(0) => Vec::new(),
            Small(n) => vec![n.unsigned_abs()],
            Big(n) => n.magnitude().to_u64_digits(),
        }
    }

    /// The inverse of [`Int::limbs`]; high zero digits are allowed.
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64]) -> Int {
        let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)];
        match *limbs {
            [] => Int::ZERO,
            [limb] => Int::from(if negative { -i128::from(limb) } else { i128::from(limb) }),
            _ => {
                let halves: Vec<[u32; 2]> = limbs.iter().map(|&limb| [limb as u32, (limb >> 32) as u32]).collect();
                let sign = if negative { Sign::Minus } else { Sign::Plus };
                Int::from(BigInt::from_biguint(sign, BigUint::from_slice(halves.as_flattened())))
            }
        }
    }

    /// Reads unsigned digits in a radix from 2 to 36.
    pub(crate) fn parse(digits: &str, radix: u32) -> Option<Int> {
        if !digits.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        i64::from_str_radix(digits, radix).map(Int::new).ok().or_else(|| large::parse(digits, radix))
    }

    /// The digits of the magnitude in a radix from 2 to 36.
    pub(crate) fn magnitude_in_radix(&self, radix: u32) -> String {
        self.big().magnitude().to_str_radix(radix)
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
            Big(n) => n.magnitude().bit(0),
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
            Big(n) => n.bits(),
        }
    }

    /// The exponent of 2 in a non-zero integer; 0 for 0.
    pub(crate) fn trailing_zeros(&self) -> u64 {
        match &self.0 {
            Small(0) => 0,
            Small(n) => u64::from(n.trailing_zeros()),
            Big(n) => n.trailing_zeros().unwrap_or(0),
        }
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Int {
        Int::ZERO
    }
}

impl From<BigInt> for Int {
    #[inline]
    fn from(n: BigInt) -> Int {
        n.to_i64().map_or_else(|| Int(Big(Arc::new(n))), Int::new)
    }
}

macro_rules! from_primitive {
    ($($type:ty)*) => {$(
        impl From<$type> for Int {
            #[inline]
            fn from(n: $type) -> Int {
                n.to_i64().map_or_else(|| Int(Big(Arc::new(BigInt::from(n)))), Int::new)
            }
        }
    )*};
}

from_primitive!(i32 u32 i64 u64 usize i128 u128);

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(_), Small(_)) => self.signum().cmp(&0),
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

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Small(n) => n.fmt(f),
            Big(n) => large::to_dashu(n).fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
