//! Rational functions, which cancel only when asked to.

use std::rc::Rc;

use super::{Poly, to_qmpoly, variables};
use crate::algebra::{QMPoly, Rat, gcd};
use crate::runtime::Value;

/// A quotient of polynomials or numbers, neither of them zero, exactly as it was computed.
pub struct Frac {
    pub num: Value,
    pub den: Value,
    /// Whether [`reduced`] made it, so that reducing again is free.
    lowest: bool,
}

impl Frac {
    /// `num / den` as stored, even with a constant `den`, which is not zero.
    pub fn uncancelled(num: Value, den: Value) -> Value {
        if num.is_zero() { num } else { Value::Frac(Rc::new(Frac { num, den, lowest: false })) }
    }
}

/// The stored numerator and denominator; a polynomial or number has denominator 1.
pub fn fraction_parts(value: &Value) -> (&Value, Value) {
    match value {
        Value::Frac(frac) => (&frac.num, frac.den.clone()),
        _ => (value, Value::ONE),
    }
}

/// What `red` gives: lowest terms, with a primitive integral denominator whose leading coefficient is positive.
pub fn reduced(value: &Value) -> Value {
    let Value::Frac(frac) = value else { return value.clone() };
    if frac.lowest {
        return value.clone();
    }
    let vars = variables([value]);
    let (Some(num), Some(den)) = (to_qmpoly(&frac.num, &vars), to_qmpoly(&frac.den, &vars)) else {
        return if frac.den.is_number() {
            crate::runtime::arith::div(&frac.num, &frac.den).unwrap_or(value.clone())
        } else {
            value.clone()
        };
    };
    let ((num_content, num), (den_content, den)) = (num.split_content(), den.split_content());
    let (_, num, den) = gcd::with_cofactors(&num, &den);
    let sign = Rat::from(den.lead().signum());
    let num = Poly::rational(&vars, QMPoly::from(num).scaled(&(num_content / den_content * &sign)));
    let den = Poly::integral(&vars, if sign.is_negative() { -den } else { den });
    if den.is_one() { num } else { Value::Frac(Rc::new(Frac { num, den, lowest: true })) }
}
