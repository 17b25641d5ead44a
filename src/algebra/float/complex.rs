//! Complex numbers known up to a bounded error in each part.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::ball::{log_sum, with_integers};
use super::{Ball, Parts};
use crate::algebra::ring::{self, forward_operator, forward_ring_operators};
use crate::algebra::{Int, control};

/// A rectangle in the complex plane. A part that is exactly zero stays so wherever the operation allows it.
#[derive(Clone, Debug)]
pub struct Complex {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

impl Complex {
    pub(super) fn new(re: Ball, im: Ball) -> Complex {
        Complex { re, im }
    }

    /// Exactly `parts`, for work at no less than `bits` bits.
    pub fn exact(parts: &Parts, bits: u64) -> Complex {
        Complex::new(Ball::exact(&parts.0, bits), Ball::exact(&parts.1, bits))
    }

    /// Any complex number.
    pub(super) fn unknown() -> Complex {
        Complex::new(Ball::unknown(), Ball::unknown())
    }

    pub(super) fn map(&self, f: impl Fn(&Ball) -> Ball) -> Complex {
        Complex::new(f(&self.re), f(&self.im))
    }

    /// The working precision.
    pub fn bits(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }

    pub(super) fn at(&self, bits: u64) -> Complex {
        self.map(|part| part.at(bits))
    }

    /// The integer `n` at this working precision.
    pub(super) fn constant(&self, n: i64) -> Complex {
        Complex::from(Ball::from(n).at(self.bits().max(64)))
    }

    /// Pi at this working precision.
    pub(super) fn pi(&self) -> Complex {
        Ball::pi(self.bits()).into()
    }

    /// Whether the imaginary part is exactly 0.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether 0 is in the rectangle or next to it.
    pub fn may_be_zero(&self) -> bool {
        self.re.may_be_zero() && self.im.may_be_zero()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.re.is_zero() && self.is_real()
    }

    pub(super) fn to_i64(&self) -> Option<i64> {
        self.re.to_i64().filter(|_| self.is_real())
    }

    /// The binary logarithm of an upper bound on the modulus.
    pub fn upper(&self) -> f64 {
        log_sum(2.0 * self.re.upper(), 2.0 * self.im.upper()) / 2.0
    }

    /// The binary logarithm of a lower bound on the modulus.
    pub fn lower(&self) -> f64 {
        self.re.lower().max(self.im.lower())
    }

    /// Adds `2^error` to the radius of the real part, and of the other unless the result is known to be `real`.
    pub(super) fn widened(self, error: f64, real: bool) -> Complex {
        Complex::new(self.re.widened(error), if real { self.im } else { self.im.widened(error) })
    }

    pub(super) fn scaled(&self, shift: i64) -> Complex {
        self.map(|part| part.scaled(shift))
    }

    /// The complex conjugate.
    pub fn conj(&self) -> Complex {
        Complex::new(self.re.clone(), -&self.im)
    }

    pub(super) fn times_i(&self) -> Complex {
        Complex::new(-&self.im, self.re.clone())
    }

    /// The square of the modulus.
    pub fn norm(&self) -> Ball {
        &self.re * &self.re + &self.im * &self.im
    }

    pub(super) fn modulus(&self) -> Ball {
        match (self.re.is_zero(), self.is_real()) {
            (_, true) => self.re.abs(),
            (true, _) => self.im.abs(),
            _ => self.norm().sqrt(),
        }
    }

    pub(super) fn recip(&self) -> Complex {
        self.constant(1) / self
    }

    /// An integer power.
    pub fn powi(&self, exponent: i64) -> Complex {
        let power = ring::power(self, exponent.unsigned_abs(), self.constant(1), |a, b| a * b);
        if exponent < 0 { power.recip() } else { power }
    }

    /// The value here of the polynomial with these coefficients, lowest first.
    pub fn horner(&self, coeffs: &[Complex]) -> Complex {
        coeffs.iter().rev().fold(self.constant(0), |value, coeff| {
            control::checkpoint();
            value * self + coeff
        })
    }
}

impl From<Ball> for Complex {
    fn from(re: Ball) -> Complex {
        Complex::new(re, Ball::from(0))
    }
}

impl From<&Int> for Complex {
    fn from(n: &Int) -> Complex {
        Ball::from(n).into()
    }
}

impl From<i64> for Complex {
    fn from(n: i64) -> Complex {
        Ball::from(n).into()
    }
}

impl Add for &Complex {
    type Output = Complex;
    fn add(self, other: &Complex) -> Complex {
        Complex::new(&self.re + &other.re, if other.is_real() { self.im.clone() } else { &self.im + &other.im })
    }
}

impl Sub for &Complex {
    type Output = Complex;
    fn sub(self, other: &Complex) -> Complex {
        self + -other
    }
}

impl Mul for &Complex {
    type Output = Complex;
    fn mul(self, other: &Complex) -> Complex {
        match (self.is_real(), other.is_real()) {
            (true, true) => (&self.re * &other.re).into(),
            (true, false) => other.map(|part| part * &self.re),
            (false, true) => self.map(|part| part * &other.re),
            _ => Complex::new(&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re),
        }
    }
}

impl Div for &Complex {
    type Output = Complex;
    fn div(self, other: &Complex) -> Complex {
        match (self.is_real(), other.is_real()) {
            (true, true) => (&self.re / &other.re).into(),
            (false, true) => self.map(|part| part / &other.re),
            _ => self * other.conj() / Complex::from(other.norm()),
        }
    }
}

impl Neg for &Complex {
    type Output = Complex;
    fn neg(self) -> Complex {
        self.map(|part| -part)
    }
}

forward_ring_operators!(Complex);
forward_operator!(Complex, Div div, DivAssign div_assign);
with_integers!(Complex);
