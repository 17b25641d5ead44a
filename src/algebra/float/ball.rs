//! Real numbers known up to a bounded error.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{BigFloat, Rounding::Nearest};
use crate::algebra::int::limbs;
use crate::algebra::ring::{forward_operator, forward_ring_operators};
use crate::algebra::{Int, Rat};

/// The binary logarithm of 0.
pub(super) const NOTHING: f64 = f64::NEG_INFINITY;

/// The logarithm of an upper bound on a sum, from the logarithms of its terms.
pub(super) fn log_sum(a: f64, b: f64) -> f64 {
    let (high, low) = if a > b { (a, b) } else { (b, a) };
    if high.is_infinite() {
        return high;
    }
    // A Padé approximant bounds ln(1 + t) from above.
    let t = if low < high - 30.0 { 0.0 } else { (low - high).exp2() };
    let excess = t * (6.0 + t) / (6.0 + 4.0 * t) * std::f64::consts::LOG2_E;
    high + excess + 1e-8 + high.abs() * 1e-15
}

/// The logarithm of a product in which zero beats infinity.
fn log_product(a: f64, b: f64) -> f64 {
    if a == NOTHING || b == NOTHING { NOTHING } else { a + b }
}

/// An interval `mid ± 2^error`. Each operation encloses all its possible results, at the larger precision.
/// An operation outside its domain gives an infinite error.
#[derive(Clone, Debug)]
pub struct Ball {
    mid: BigFloat,
    /// `log2 |mid|`.
    size: f64,
    error: f64,
}

impl Ball {
    pub(super) fn new(mid: BigFloat, error: f64) -> Ball {
        let dropped = mid.width().saturating_sub(64);
        let size = (limbs::word_at(mid.digits(), dropped) as f64).log2() + (mid.exponent() + dropped as i64) as f64;
        Ball { mid, size, error: if error.is_nan() { f64::INFINITY } else { error } }
    }

    /// The ball around a result that was rounded unless it is `exact`.
    fn rounded(mid: BigFloat, exact: bool, error: f64) -> Ball {
        let last_place = if exact || mid.is_zero() { NOTHING } else { (mid.magnitude() - mid.bits() as i64) as f64 };
        Ball::new(mid, log_sum(error, last_place))
    }

    /// Exactly `value`, for work at no less than `bits` bits.
    pub fn exact(value: &BigFloat, bits: u64) -> Ball {
        Ball::new(value.with_bits(bits.max(value.width()), Nearest), NOTHING)
    }

    /// A fraction, for work at `bits` bits.
    pub fn from_rat(value: &Rat, bits: u64) -> Ball {
        (Ball::from(value.num()).at(bits)) / Ball::from(value.den())
    }

    /// Any real number.
    pub(super) fn unknown() -> Ball {
        Ball::from(0).widened(f64::INFINITY)
    }

    /// The same ball at another working precision.
    pub fn at(&self, bits: u64) -> Ball {
        Ball::rounded(self.mid.with_bits(bits, Nearest), self.mid.width() <= bits, self.error)
    }

    /// The ball with `2^error` added to its radius.
    pub(super) fn widened(self, error: f64) -> Ball {
        Ball { error: if error.is_nan() { f64::INFINITY } else { log_sum(self.error, error) }, ..self }
    }

    /// The midpoint, as an exact ball.
    pub(super) fn centre(&self) -> Ball {
        Ball { error: NOTHING, ..self.clone() }
    }

    /// The midpoint.
    pub fn mid(&self) -> &BigFloat {
        &self.mid
    }

    /// The working precision.
    pub fn bits(&self) -> u64 {
        self.mid.bits()
    }

    /// The binary logarithm of the radius.
    pub(super) fn error(&self) -> f64 {
        self.error
    }

    /// The binary logarithm of an upper bound on the absolute value.
    pub(super) fn upper(&self) -> f64 {
        log_sum(self.size, self.error)
    }

    /// The binary logarithm of a lower bound on the absolute value; [`NOTHING`] unless the ball is well clear of 0.
    pub(super) fn lower(&self) -> f64 {
        if self.error + 1.0 >= self.size {
            return NOTHING;
        }
        self.size - 2.0 * (self.error - self.size).exp2() - 1e-8 - self.size.abs() * 1e-15
    }

    pub(super) fn is_exact(&self) -> bool {
        self.error == NOTHING
    }

    /// Whether this is exactly 0.
    pub fn is_zero(&self) -> bool {
        self.is_exact() && self.mid.is_zero()
    }

    /// Whether 0 is in the ball or next to it.
    pub fn may_be_zero(&self) -> bool {
        self.lower() == NOTHING
    }

    /// Whether the midpoint is negative.
    pub(super) fn leans_negative(&self) -> bool {
        self.mid.is_negative()
    }

    /// The value, if it is exactly an integer.
    pub(super) fn to_i64(&self) -> Option<i64> {
        (self.is_integer() && self.mid.magnitude() < 63).then(|| self.mid.to_int(Nearest).to_i64())?
    }

    pub(super) fn is_integer(&self) -> bool {
        self.is_exact() && self.mid.exponent() >= 0
    }

    /// The double nearest to the midpoint.
    pub(super) fn to_f64(&self) -> f64 {
        self.mid.to_f64()
    }

    pub(super) fn abs(&self) -> Ball {
        Ball { mid: self.mid.abs(), ..*self }
    }

    /// `self * 2^shift`.
    pub(super) fn scaled(&self, shift: i64) -> Ball {
        Ball::new(self.mid.scaled(shift), log_sum(self.error + shift as f64, NOTHING))
    }

    pub(super) fn sqrt(&self) -> Ball {
        if self.may_be_zero() {
            return Ball::from(0).at(self.bits()).widened(self.upper() / 2.0);
        }
        if self.leans_negative() {
            return Ball::unknown();
        }
        let (mantissa, exponent) = (self.mid.mantissa(), self.mid.exponent());
        let shift = (2 * self.bits() + 4 - mantissa.bits()) as i64;
        let shift = shift + ((exponent - shift) & 1);
        let square = &mantissa << shift as u64;
        let root = square.root(2);
        let exact = root.trailing_zeros() >= 3 && &root * &root == square;
        let mid = BigFloat::from_parts(&root, (exponent - shift) / 2, self.bits(), Nearest);
        Ball::rounded(mid, exact, self.error - self.lower() / 2.0 - 1.0)
    }
}

impl From<&Int> for Ball {
    fn from(n: &Int) -> Ball {
        Ball::new(BigFloat::from_parts(n, 0, n.bits().max(64), Nearest), NOTHING)
    }
}

impl From<i64> for Ball {
    fn from(n: i64) -> Ball {
        Ball::from(&Int::new(n))
    }
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: &Ball) -> Ball {
        let (a, b) = (&self.mid, &other.mid);
        let sum = a.add(b, Nearest);
        let span = a.magnitude().max(b.magnitude()) + 1 - a.exponent().min(b.exponent());
        let exact = a.is_zero() || b.is_zero() || span <= sum.bits() as i64;
        Ball::rounded(sum, exact, log_sum(self.error, other.error))
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: &Ball) -> Ball {
        self + -other
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: &Ball) -> Ball {
        let product = self.mid.mul(&other.mid, Nearest);
        // Rounding an odd mantissa raises its exponent.
        let exact = product.exponent() == self.mid.exponent() + other.mid.exponent();
        let error = log_sum(log_product(self.upper(), other.error), log_product(other.size, self.error));
        Ball::rounded(product, exact, error)
    }
}

impl Div for &Ball {
    type Output = Ball;
    fn div(self, other: &Ball) -> Ball {
        if other.may_be_zero() {
            return Ball::unknown();
        }
        let quotient = self.mid.div(&other.mid, Nearest);
        let (a, b, q) = (&self.mid, &other.mid, &quotient);
        let may_be_exact = self.is_exact() && other.is_exact() && q.width() + b.width() <= a.width() + 1;
        let exact = may_be_exact && q.mantissa() * b.mantissa() == a.mantissa();
        let error = log_sum(self.error, log_product(self.size - other.size, other.error)) - other.lower();
        Ball::rounded(quotient, exact, error)
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { mid: self.mid.neg(), ..*self }
    }
}

forward_ring_operators!(Ball);
forward_operator!(Ball, Div div, DivAssign div_assign);

/// Lets a machine integer be the right operand of each operator.
macro_rules! with_integers {
    ($type:ty) => {
        with_integers!($type, Add add, Sub sub, Mul mul, Div div);
    };
    ($type:ty, $($op:ident $method:ident),*) => {$(
        impl $op<i64> for &$type {
            type Output = $type;
            fn $method(self, n: i64) -> $type {
                self.$method(&<$type>::from(n))
            }
        }
        impl $op<i64> for $type {
            type Output = $type;
            fn $method(self, n: i64) -> $type {
                (&self).$method(n)
            }
        }
    )*};
}

with_integers!(Ball);
pub(super) use with_integers;
