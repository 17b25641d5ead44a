//! Derivatives of polynomials and rational functions, through function forms.

use super::{Body, Poly, reduced, wide};
use crate::runtime::arith::{add, div, mul, sub};
use crate::runtime::print::descend;
use crate::runtime::{Interp, Result, Value, Var};

impl Poly {
    /// The derivative by the variable at `place`, all others being independent of it.
    pub fn partial(&self, place: usize) -> Value {
        if let Some(terms) = self.wide() {
            return wide::value(&self.vars, terms.map(|num| num.derivative(place)));
        }
        match self.body() {
            Body::Rational(poly) => self.with_rational(poly.map(|num| num.derivative(place))),
            Body::General(poly) => Poly::general(&self.vars, poly.derivative(place)),
        }
    }
}

impl Interp {
    /// What `diff` gives for a number, polynomial or rational function. A quotient is reduced first, not afterwards.
    pub fn derivative(&mut self, value: &Value, by: &Var) -> Result<Value> {
        self.uncancelled_derivative(&reduced(value), by)
    }

    /// The derivative of a quotient as it stands.
    pub fn uncancelled_derivative(&mut self, value: &Value, by: &Var) -> Result<Value> {
        match value {
            Value::Poly(poly) => {
                let mut sum = Value::ZERO;
                for (place, var) in poly.vars().iter().enumerate().filter(|(_, var)| *var == by || var.form().is_some())
                {
                    let inner = if var == by { Value::ONE } else { descend(|| self.form_derivative(var, by))? };
                    if !inner.is_zero() {
                        sum = add(&sum, &mul(&poly.partial(place), &inner)?)?;
                    }
                }
                Ok(sum)
            }
            Value::Frac(frac) => {
                let (num, den) = (self.derivative(&frac.num, by)?, self.derivative(&frac.den, by)?);
                div(&reduced(&sub(&mul(&num, &frac.den)?, &mul(&frac.num, &den)?)?), &mul(&frac.den, &frac.den)?)
            }
            _ => Ok(Value::ZERO),
        }
    }
}
