//! Dense polynomials in one variable over Z and Q.

pub mod compose;
mod div;
pub mod mul;
#[cfg(test)]
mod tests;

use std::ops::{Add, Mul, Neg, Sub};

use super::over_q::{Integral, OverQ, common_denominator};
use super::ring::forward_ring_operators;
use super::{Int, Rat, ZMPoly};

/// A polynomial over Z: coefficients from the constant term up, the last one not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ZPoly(Vec<Int>);

/// A polynomial over Q.
pub type QPoly = OverQ<ZPoly>;

impl ZPoly {
    pub const ZERO: ZPoly = ZPoly(Vec::new());

    /// From coefficients, constant term first.
    pub fn new(mut coeffs: Vec<Int>) -> ZPoly {
        while coeffs.last().is_some_and(Int::is_zero) {
            coeffs.pop();
        }
        ZPoly(coeffs)
    }

    pub fn from_i64s(coeffs: &[i64]) -> ZPoly {
        ZPoly::new(coeffs.iter().map(|&c| Int::new(c)).collect())
    }

    pub fn constant(c: Int) -> ZPoly {
        ZPoly::new(vec![c])
    }

    pub fn one() -> ZPoly {
        ZPoly::constant(Int::ONE)
    }

    pub fn coeffs(&self) -> &[Int] {
        &self.0
    }

    pub fn into_coeffs(self) -> Vec<Int> {
        self.0
    }

    /// The coefficient of `x^k`.
    pub fn coeff(&self, k: usize) -> &Int {
        static ZERO: Int = Int::ZERO;
        self.0.get(k).unwrap_or(&ZERO)
    }

    /// The number of coefficients: the degree plus one, and 0 for zero.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The degree, with 0 for zero.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The leading coefficient; 0 for zero.
    pub fn lead(&self) -> &Int {
        self.coeff(self.degree())
    }

    /// The bit length of the largest coefficient.
    pub fn max_bits(&self) -> u64 {
        self.0.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// The primitive multiple with a positive leading coefficient.
    pub fn normalized(&self) -> ZPoly {
        let primitive = self.split_content().1;
        if primitive.lead().is_negative() { -primitive } else { primitive }
    }

    /// The product with `x^k`.
    pub fn shifted(&self, k: usize) -> ZPoly {
        ZPoly::new(std::iter::repeat_n(Int::ZERO, k).chain(self.0.iter().cloned()).collect())
    }

    pub fn derivative(&self) -> ZPoly {
        ZPoly(self.0.iter().enumerate().skip(1).map(|(k, c)| c * Int::from(k)).collect())
    }

    pub fn eval(&self, point: &Int) -> Int {
        self.0.iter().rev().fold(Int::ZERO, |value, c| value * point + c)
    }

    pub fn pow(&self, exponent: u64) -> ZPoly {
        ZMPoly::from_dense(1, 0, self).pow(exponent).to_dense(0)
    }
}

impl Integral for ZPoly {
    fn integers(&self) -> &[Int] {
        &self.0
    }

    fn map_integers(&self, map: impl FnMut(&Int) -> Int) -> ZPoly {
        ZPoly(self.0.iter().map(map).collect())
    }

    fn zero_like(&self) -> ZPoly {
        ZPoly::ZERO
    }

    fn combine(&self, a: &Int, other: &ZPoly, b: &Int) -> ZPoly {
        ZPoly::new((0..self.len().max(other.len())).map(|k| self.coeff(k) * a + other.coeff(k) * b).collect())
    }

    fn product(&self, other: &ZPoly) -> ZPoly {
        self * other
    }

    fn power(&self, exponent: u64) -> ZPoly {
        self.pow(exponent)
    }
}

impl Add for &ZPoly {
    type Output = ZPoly;
    fn add(self, other: &ZPoly) -> ZPoly {
        ZPoly::new((0..self.len().max(other.len())).map(|k| self.coeff(k) + other.coeff(k)).collect())
    }
}

impl Sub for &ZPoly {
    type Output = ZPoly;
    fn sub(self, other: &ZPoly) -> ZPoly {
        ZPoly::new((0..self.len().max(other.len())).map(|k| self.coeff(k) - other.coeff(k)).collect())
    }
}

impl Mul for &ZPoly {
    type Output = ZPoly;
    fn mul(self, other: &ZPoly) -> ZPoly {
        ZPoly(mul::product(&self.0, &other.0))
    }
}

impl Neg for &ZPoly {
    type Output = ZPoly;
    fn neg(self) -> ZPoly {
        self.map_integers(|c| -c)
    }
}

forward_ring_operators!(ZPoly);
forward_ring_operators!(QPoly);

impl QPoly {
    pub fn zero() -> QPoly {
        ZPoly::ZERO.into()
    }

    pub fn one() -> QPoly {
        ZPoly::one().into()
    }

    pub fn constant(c: Rat) -> QPoly {
        QPoly::from_rats(&[c])
    }

    /// From coefficients, constant term first.
    pub fn from_rats(coeffs: &[Rat]) -> QPoly {
        let (nums, den) = common_denominator(coeffs);
        QPoly::reduced(ZPoly::new(nums), den)
    }

    /// The degree, with 0 for zero.
    pub fn degree(&self) -> usize {
        self.num().degree()
    }

    /// The coefficient of `x^k`.
    pub fn coeff(&self, k: usize) -> Rat {
        Rat::new(self.num().coeff(k).clone(), self.den().clone())
    }

    pub fn derivative(&self) -> QPoly {
        self.map(ZPoly::derivative)
    }
}
