//! The arithmetic operators on [`Int`]. Assigning forms reuse an unshared left operand.

use std::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Div, Mul, MulAssign, Neg, Rem, Shl, Shr, Sub, SubAssign};

use super::Repr::{Big, Small};
use super::limbs::WordDivisor;
use super::{Int, large};
use crate::algebra::control;
use crate::algebra::ring::forward_operator;

impl Int {
    /// `self += a * b`.
    #[inline]
    pub(crate) fn add_mul(&mut self, a: &Int, b: &Int) {
        match (&self.0, &a.0, &b.0) {
            (Small(c), Small(a), Small(b)) => *self = Int::from(i128::from(*a) * i128::from(*b) + i128::from(*c)),
            _ => large::add_product(self, false, a, b),
        }
    }

    /// `self -= a * b`.
    #[inline]
    pub(crate) fn sub_mul(&mut self, a: &Int, b: &Int) {
        match (&self.0, &a.0, &b.0) {
            (Small(c), Small(a), Small(b)) => *self = Int::from(i128::from(*c) - i128::from(*a) * i128::from(*b)),
            _ => large::add_product(self, true, a, b),
        }
    }

    /// The truncated quotient and its remainder. `divisor` is not zero.
    #[inline]
    pub(crate) fn div_rem(&self, divisor: &Int) -> (Int, Int) {
        match (&self.0, &divisor.0) {
            (_, Small(1)) => (self.clone(), Int::ZERO),
            (_, Small(-1)) => (-self, Int::ZERO),
            (Small(a), Small(b)) => (Int::new(a / b), Int::new(a % b)),
            _ => large::div_rem(self, divisor),
        }
    }

    /// The quotient rounded down, and the remainder with the divisor's sign.
    pub(crate) fn div_mod_floor(&self, divisor: &Int) -> (Int, Int) {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.signum() * divisor.signum() < 0 {
            (quotient - Int::ONE, remainder + divisor)
        } else {
            (quotient, remainder)
        }
    }

    /// The remainder in `0..|modulus|`.
    pub(crate) fn modulo(&self, modulus: &Int) -> Int {
        let remainder = self % modulus;
        if remainder.is_negative() { remainder + modulus.abs() } else { remainder }
    }

    /// The remainder in `0..modulus`.
    #[inline]
    pub(crate) fn mod_u64(&self, modulus: u64) -> u64 {
        let magnitude = match &self.0 {
            Small(n) => n.unsigned_abs() % modulus,
            Big(n) => WordDivisor::new(modulus).remainder(n.digits()),
        };
        if self.is_negative() && magnitude != 0 { modulus - magnitude } else { magnitude }
    }

    /// The quotient, if `divisor` is not zero and divides exactly.
    pub(crate) fn exact_div(&self, divisor: &Int) -> Option<Int> {
        match (&self.0, &divisor.0) {
            (_, Small(0)) => None,
            (_, Small(1)) => Some(self.clone()),
            (Big(_), _) => large::exact_div(self, divisor, false),
            _ => {
                let (quotient, remainder) = self.div_rem(divisor);
                remainder.is_zero().then_some(quotient)
            }
        }
    }

    /// The quotient by a known divisor, which is faster than `/`.
    #[inline]
    pub(crate) fn divided(&self, divisor: &Int) -> Int {
        debug_assert!(self.exact_div(divisor).is_some());
        match (&self.0, &divisor.0) {
            (_, Small(1)) => self.clone(),
            (Small(_), _) => self / divisor,
            (Big(a), Big(b)) if a == b => Int::ONE,
            (Big(_), _) => large::exact_div(self, divisor, true).unwrap_or_default(),
        }
    }

    /// The remainder of least absolute value by a positive modulus.
    pub(crate) fn balanced(&self, modulus: &Int) -> Int {
        if self.bits() + 1 < modulus.bits() {
            return self.clone();
        }
        let remainder = self.modulo(modulus);
        if &remainder << 1 > *modulus { remainder - modulus } else { remainder }
    }
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: &Int) -> Int {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.checked_add(*b).map_or_else(|| Int::from(*a as i128 + *b as i128), Int::new),
            (Big(_), Small(0)) => self.clone(),
            (Small(0), Big(_)) => other.clone(),
            _ => large::sum((self.is_negative(), &self.limbs()), (other.is_negative(), &other.limbs())),
        }
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: &Int) -> Int {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.checked_sub(*b).map_or_else(|| Int::from(*a as i128 - *b as i128), Int::new),
            (Big(_), Small(0)) => self.clone(),
            _ => large::sum((self.is_negative(), &self.limbs()), (!other.is_negative(), &other.limbs())),
        }
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: &Int) -> Int {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.checked_mul(*b).map_or_else(|| Int::from(*a as i128 * *b as i128), Int::new),
            (Big(_), Small(1)) => self.clone(),
            (Small(1), Big(_)) => other.clone(),
            (Big(_), Small(0)) | (Small(0), Big(_)) => Int::ZERO,
            _ => large::mul(self, other),
        }
    }
}

impl Div for &Int {
    type Output = Int;
    fn div(self, other: &Int) -> Int {
        self.div_rem(other).0
    }
}

impl Rem for &Int {
    type Output = Int;
    fn rem(self, other: &Int) -> Int {
        match (&self.0, &other.0) {
            (Big(a), Small(b)) => {
                let magnitude = WordDivisor::new(b.unsigned_abs()).remainder(a.digits());
                Int::from_limbs(self.is_negative(), &[magnitude])
            }
            _ => self.div_rem(other).1,
        }
    }
}

forward_operator!(Int, Div div, DivAssign div_assign);
forward_operator!(Int, Rem rem, RemAssign rem_assign);

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        match (&self.0, &other.0) {
            (_, Small(0)) => {}
            (Small(_), _) => *self = &*self + other,
            (Big(_), _) => large::add(self, (other.is_negative(), &other.limbs())),
        }
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        match (&self.0, &other.0) {
            (_, Small(0)) => {}
            (Small(_), _) => *self = &*self - other,
            (Big(_), _) => large::add(self, (!other.is_negative(), &other.limbs())),
        }
    }
}

impl MulAssign<&Int> for Int {
    #[inline]
    fn mul_assign(&mut self, other: &Int) {
        match (&self.0, &other.0) {
            (_, Small(1)) => {}
            (Big(_), &Small(word)) => large::scale(self, word),
            _ => *self = &*self * other,
        }
    }
}

macro_rules! by_value {
    ($op:ident $method:ident, $assign_method:ident) => {
        impl $op<&Int> for Int {
            type Output = Int;
            #[inline]
            fn $method(mut self, other: &Int) -> Int {
                self.$assign_method(other);
                self
            }
        }
        impl $op for Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: Int) -> Int {
                self.$method(&other)
            }
        }
        impl $op<Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: Int) -> Int {
                self.$method(&other)
            }
        }
    };
}

by_value!(Add add, add_assign);
by_value!(Sub sub, sub_assign);
by_value!(Mul mul, mul_assign);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        match &self.0 {
            Small(n) => Int::from(-i128::from(*n)),
            Big(n) => Int::from_limbs(!n.is_negative(), n.digits()),
        }
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(mut self) -> Int {
        let negative = !self.is_negative();
        if self.rewrite(self.limb_count(), |_| negative) { self } else { -&self }
    }
}

impl Shl<u64> for &Int {
    type Output = Int;
    fn shl(self, count: u64) -> Int {
        match self.0 {
            _ if count == 0 || self.is_zero() => self.clone(),
            Small(n) if count < 64 => Int::from(i128::from(n) << count),
            _ => {
                control::reserve(count as f64 / 8.0);
                large::shift_up(self, count)
            }
        }
    }
}

/// Rounds down, as on two's complement.
impl Shr<u64> for &Int {
    type Output = Int;
    fn shr(self, count: u64) -> Int {
        match &self.0 {
            Small(n) => Int::new(n >> count.min(63)),
            Big(_) if count == 0 => self.clone(),
            Big(_) => large::shift_down(self, count),
        }
    }
}

macro_rules! twos_complement {
    ($($op:ident $method:ident),*) => {$(
        impl $op for &Int {
            type Output = Int;
            fn $method(self, other: &Int) -> Int {
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => Int::new(a.$method(b)),
                    _ => Int::from(self.to_big().$method(other.to_big())),
                }
            }
        }
    )*};
}

twos_complement!(BitAnd bitand, BitOr bitor, BitXor bitxor);
