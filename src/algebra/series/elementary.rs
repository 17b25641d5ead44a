//! An elementary function of `c + g`, where `c` is a constant and `g` a power series without constant term.
//!
//! The addition theorems separate the constant from the series, so that a series over Q stays over Q for as long as
//! it can. An inverse function is its value at `c` plus the integral of its derivative.

use super::{Elementary, Laurent, power};
use crate::algebra::constant::{Constant, Field, Polynomial, Trouble};

/// `f(c + g)` to `len` terms, for the argument `c + g`.
pub struct Composition<'a> {
    pub field: &'a mut Field,
    pub c: Constant,
    pub g: Polynomial,
    pub len: usize,
}

/// `-1` for the circular functions and `1` for the hyperbolic ones: `f'' = curvature f` for their sines.
fn curvature(function: Elementary) -> i64 {
    use Elementary::*;
    if matches!(function, Sin | Cos | Tan | Asin | Acos | Atan) { -1 } else { 1 }
}

/// For an inverse function at `c`, a constant that is 0 at its branch points and negative on its cuts.
pub fn cut_indicator(function: Elementary, c: &Constant) -> Option<Constant> {
    match function {
        Elementary::Asin | Elementary::Acos | Elementary::Atanh => Some(Constant::ONE - c * c),
        Elementary::Atan | Elementary::Asinh => Some(Constant::ONE + c * c),
        Elementary::Acosh => Some(c - Constant::ONE),
        _ => None,
    }
}

impl Composition<'_> {
    fn series(&self, terms: Polynomial) -> Laurent {
        Laurent::new(0, terms, self.len as i64)
    }

    /// The cosine and the sine, or their hyperbolic forms.
    pub fn cos_sin(&mut self, function: Elementary) -> Result<[Laurent; 2], Trouble> {
        let curvature = curvature(function);
        let (cos_c, sin_c) =
            if curvature < 0 { self.field.cos_sin(&self.c)? } else { self.field.cosh_sinh(&self.c)? };
        let [cos, sin] = power::cos_sin(&self.g, curvature, self.len);
        let first = cos.scaled(&cos_c) + sin.scaled(&sin_c.scaled(&curvature.into()));
        Ok([self.series(first), self.series(sin.scaled(&cos_c) + cos.scaled(&sin_c))])
    }

    /// Any function that is analytic at `c`, but the tangents only at 0.
    pub fn apply(&mut self, function: Elementary) -> Result<Laurent, Trouble> {
        let terms = match function {
            Elementary::Cos | Elementary::Cosh => return self.cos_sin(function).map(|[cos, _]| cos),
            Elementary::Sin | Elementary::Sinh => return self.cos_sin(function).map(|[_, sin]| sin),
            Elementary::Tan | Elementary::Tanh => power::tan(&self.g, curvature(function), self.len),
            Elementary::Exp => power::exp(&self.g, self.len).scaled(&self.field.exp(&self.c)?),
            Elementary::Log => {
                power::log(&self.g.scaled(&self.c.recip()?), self.len) + Polynomial::from(self.field.log(&self.c)?)
            }
            _ => power::integral(&self.inverse_slope(function)?) + Polynomial::from(function.at(self.field, &self.c)?),
        };
        Ok(self.series(terms))
    }

    /// The derivative of an inverse function of `c + g`.
    fn inverse_slope(&mut self, function: Elementary) -> Result<Polynomial, Trouble> {
        let (x, len, one) = (&self.g + Polynomial::from(self.c.clone()), self.len - 1, Polynomial::one());
        let square = power::product(&x, &x, self.len);
        let bases = match function {
            Elementary::Atan => return Ok(power::quotient(&x.derivative(), &(one + square), len)),
            Elementary::Atanh => return Ok(power::quotient(&x.derivative(), &(one - square), len)),
            Elementary::Asinh => vec![one + square],
            Elementary::Acosh => vec![&x + &one, &x - &one],
            _ => vec![one - square],
        };
        let mut slope = if function == Elementary::Acos { -x.derivative() } else { x.derivative() };
        for base in bases {
            slope = power::product(&slope, &power_of(self.field, &base, &Constant::ratio(-1, 2), self.len)?, len);
        }
        Ok(slope)
    }
}

/// `len` terms of a power of a series whose constant term does not vanish.
pub fn power_of(field: &mut Field, base: &Polynomial, exponent: &Constant, len: usize) -> Result<Polynomial, Trouble> {
    let lead = base.coeff(0);
    let g = base.scaled(&lead.recip()?) - Polynomial::one();
    Ok(power::power(&g, exponent, len).scaled(&field.power(&lead, exponent)?))
}
