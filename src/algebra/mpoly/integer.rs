//! Sparse polynomials over Z and Q.

use std::ops::{Add, Mul, Neg, Sub};

use super::MPoly;
use crate::algebra::over_q::{Integral, OverQ, common_denominator};
use crate::algebra::ring::forward_ring_operators;
use crate::algebra::{Int, QPoly, Rat, ZPoly, control};

/// A sparse polynomial over Z.
pub type ZMPoly = MPoly<Int>;
/// A sparse polynomial over Q.
pub type QMPoly = OverQ<ZMPoly>;

impl ZMPoly {
    /// The monomials in the other variables, each with its coefficient as a dense polynomial in `var`.
    pub fn dense_parts(&self, var: usize) -> Vec<(Vec<u64>, ZPoly)> {
        let mut groups = std::collections::BTreeMap::new();
        for (exps, coeff) in self.terms() {
            let mut monomial = exps.to_vec();
            let exponent = std::mem::take(&mut monomial[var]);
            groups.entry(monomial).or_insert_with(|| ZMPoly::zero(1)).push(&[exponent], coeff.clone());
        }
        groups.into_iter().map(|(monomial, part)| (monomial, part.to_dense(0))).collect()
    }

    /// The coefficient of the highest term; 0 for zero.
    pub fn lead(&self) -> &Int {
        static ZERO: Int = Int::ZERO;
        self.coeffs.first().unwrap_or(&ZERO)
    }

    /// The primitive multiple with a positive leading coefficient.
    pub fn normalized(&self) -> ZMPoly {
        let primitive = self.split_content().1;
        if primitive.lead().is_negative() { -primitive } else { primitive }
    }

    /// A dense polynomial as one in the variable `var`.
    pub fn from_dense(nvars: usize, var: usize, dense: &ZPoly) -> ZMPoly {
        let mut out = ZMPoly::with_capacity(nvars, dense.len());
        let mut exps = vec![0; nvars];
        for (exponent, coeff) in dense.coeffs().iter().enumerate().rev() {
            exps[var] = exponent as u64;
            out.push_nonzero(&exps, coeff.clone());
        }
        out
    }

    /// The dense form of a polynomial in which only `var` occurs.
    pub fn to_dense(&self, var: usize) -> ZPoly {
        control::reserve(16.0 * self.degree(var) as f64);
        let mut coeffs = vec![Int::ZERO; self.degree(var) as usize + 1];
        self.terms().for_each(|(exps, coeff)| coeffs[exps[var] as usize] = coeff.clone());
        ZPoly::new(coeffs)
    }
}

impl Integral for ZMPoly {
    fn integers(&self) -> &[Int] {
        &self.coeffs
    }

    fn map_integers(&self, map: impl FnMut(&Int) -> Int) -> ZMPoly {
        self.map_nonzero(map)
    }

    fn zero_like(&self) -> ZMPoly {
        ZMPoly::zero(self.nvars)
    }

    fn combine(&self, a: &Int, other: &ZMPoly, b: &Int) -> ZMPoly {
        match (a.to_i64(), b.to_i64()) {
            (Some(1), Some(1)) => self.plus(other),
            (Some(1), Some(-1)) => self.minus(other),
            _ => self.merge(other, |x| x * a, |y| y * b, |x, y| x * a + y * b),
        }
    }

    fn product(&self, other: &ZMPoly) -> ZMPoly {
        self * other
    }

    fn power(&self, exponent: u64) -> ZMPoly {
        self.pow(exponent)
    }
}

impl Add for &ZMPoly {
    type Output = ZMPoly;
    fn add(self, other: &ZMPoly) -> ZMPoly {
        self.plus(other)
    }
}

impl Sub for &ZMPoly {
    type Output = ZMPoly;
    fn sub(self, other: &ZMPoly) -> ZMPoly {
        self.minus(other)
    }
}

impl Mul for &ZMPoly {
    type Output = ZMPoly;
    fn mul(self, other: &ZMPoly) -> ZMPoly {
        self.multiply(other)
    }
}

impl Neg for &ZMPoly {
    type Output = ZMPoly;
    fn neg(self) -> ZMPoly {
        self.negated()
    }
}

forward_ring_operators!(ZMPoly);
forward_ring_operators!(QMPoly);

impl QMPoly {
    pub fn constant(nvars: usize, value: &Rat) -> QMPoly {
        QMPoly::reduced(ZMPoly::constant(nvars, value.num().clone()), value.den().clone())
    }

    /// From a polynomial that has a fraction at each term.
    pub fn from_fractions(poly: &MPoly<Rat>) -> QMPoly {
        let (coeffs, den) = common_denominator(&poly.coeffs);
        QMPoly::reduced(MPoly { nvars: poly.nvars, exps: poly.exps.clone(), coeffs }, den)
    }

    /// With a fraction in lowest terms at each term.
    pub fn to_fractions(&self) -> MPoly<Rat> {
        self.num().map_nonzero(|c| Rat::new(c.clone(), self.den().clone()))
    }

    /// A dense polynomial as one in the variable `var`.
    pub fn from_dense(nvars: usize, var: usize, dense: &QPoly) -> QMPoly {
        dense.rearranged(|num| ZMPoly::from_dense(nvars, var, num))
    }

    /// The dense form of a polynomial in which only `var` occurs.
    pub fn to_dense(&self, var: usize) -> QPoly {
        self.rearranged(|num| num.to_dense(var))
    }
}
