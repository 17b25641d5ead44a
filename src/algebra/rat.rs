//! Rational numbers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_rational::Ratio;

use super::Int;
use super::ring::{forward_operator, forward_ring_operators};

/// A fraction in lowest terms with a positive denominator.
///
/// The operators are Henrici's, which take gcds of the operands' parts and never of the larger result.
#[derive(Clone)]
pub struct Rat(Ratio<Int>);

impl Rat {
    /// 0.
    pub const ZERO: Rat = Rat::reduced(Int::ZERO, Int::ONE);
    /// 1.
    pub const ONE: Rat = Rat::reduced(Int::ONE, Int::ONE);

    /// `num / den`; `den` is not zero.
    pub(crate) fn new(num: Int, den: Int) -> Rat {
        let gcd = num.gcd(&den);
        let gcd = if den.is_negative() { -gcd } else { gcd };
        if gcd.is_one() { Rat::reduced(num, den) } else { Rat::reduced(num.divided(&gcd), den.divided(&gcd)) }
    }

    /// A fraction known to be in lowest terms with `den > 0`.
    pub(crate) const fn reduced(num: Int, den: Int) -> Rat {
        Rat(Ratio::new_raw(num, den))
    }

    /// The numerator.
    pub fn num(&self) -> &Int {
        self.0.numer()
    }

    /// The denominator, which is positive.
    pub fn den(&self) -> &Int {
        self.0.denom()
    }

    pub(crate) fn into_parts(self) -> (Int, Int) {
        self.0.into_raw()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.num().is_zero()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.num().is_one() && self.is_integer()
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.den().is_one()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.num().is_negative()
    }

    pub(crate) fn abs(&self) -> Rat {
        Rat::reduced(self.num().abs(), self.den().clone())
    }

    /// The reciprocal of a non-zero number.
    pub(crate) fn recip(&self) -> Rat {
        debug_assert!(!self.is_zero());
        Rat::reduced(self.den() * Int::new(self.num().signum()), self.num().abs())
    }

    pub(crate) fn pow(&self, exponent: u64) -> Rat {
        Rat::reduced(self.num().pow(exponent), self.den().pow(exponent))
    }

    #[cfg(test)]
    pub(crate) fn floor(&self) -> Int {
        self.num().div_mod_floor(self.den()).0
    }

    /// The exact value of a finite double.
    pub(crate) fn from_f64(value: f64) -> Option<Rat> {
        let (num, den) = Ratio::from_float(value)?.into_raw();
        Some(Rat::reduced(num.into(), den.into()))
    }

    fn add_or_sub(&self, other: &Rat, combine: impl Fn(Int, Int) -> Int) -> Rat {
        let common = self.den().gcd(other.den());
        let (left, right) = (self.den().divided(&common), other.den().divided(&common));
        let num = combine(self.num() * right, other.num() * &left);
        if num.is_zero() {
            return Rat::ZERO;
        }
        let cancel = num.gcd(&common);
        Rat::reduced(num.divided(&cancel), left * other.den().divided(&cancel))
    }
}

impl Add for &Rat {
    type Output = Rat;
    fn add(self, other: &Rat) -> Rat {
        self.add_or_sub(other, |a, b| a + b)
    }
}

impl Sub for &Rat {
    type Output = Rat;
    fn sub(self, other: &Rat) -> Rat {
        self.add_or_sub(other, |a, b| a - b)
    }
}

impl Mul for &Rat {
    type Output = Rat;
    fn mul(self, other: &Rat) -> Rat {
        let (g, h) = (self.num().gcd(other.den()), other.num().gcd(self.den()));
        Rat::reduced(self.num().divided(&g) * other.num().divided(&h), self.den().divided(&h) * other.den().divided(&g))
    }
}

/// The divisor is not zero.
impl Div for &Rat {
    type Output = Rat;
    fn div(self, other: &Rat) -> Rat {
        Mul::mul(self, &other.recip())
    }
}

impl Neg for &Rat {
    type Output = Rat;
    fn neg(self) -> Rat {
        Rat::reduced(-self.num(), self.den().clone())
    }
}

forward_ring_operators!(Rat);
forward_operator!(Rat, Div div, DivAssign div_assign);

impl From<Int> for Rat {
    fn from(n: Int) -> Rat {
        Rat::reduced(n, Int::ONE)
    }
}

impl From<i64> for Rat {
    fn from(n: i64) -> Rat {
        Int::new(n).into()
    }
}

impl Default for Rat {
    fn default() -> Rat {
        Rat::ZERO
    }
}

impl PartialEq for Rat {
    fn eq(&self, other: &Rat) -> bool {
        self.num() == other.num() && self.den() == other.den()
    }
}

impl Eq for Rat {}

impl Ord for Rat {
    fn cmp(&self, other: &Rat) -> Ordering {
        if self.den() == other.den() || self.num().signum() != other.num().signum() {
            return self.num().cmp(other.num());
        }
        (self.num() * other.den()).cmp(&(other.num() * self.den()))
    }
}

impl PartialOrd for Rat {
    fn partial_cmp(&self, other: &Rat) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_integer() { self.num().fmt(f) } else { write!(f, "{}/{}", self.num(), self.den()) }
    }
}

impl fmt::Debug for Rat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
