//! Sums, products and powers of polynomials, in the form that suits each.

use super::{Body, Poly, common_vars, separate, to_general, to_qmpoly, wide};
use crate::algebra::{Rat, control};
use crate::runtime::{Value, finite};
use crate::syntax::ast::Arith;

/// `a + b`, `a - b` or else `a * b`, for two polynomials or numbers; over Q where both allow it.
pub(in crate::runtime) fn combine(op: Arith, a: &Value, b: &Value) -> Option<Value> {
    let vars = common_vars(a, b);
    if vars.len() > wide::NARROW
        && let Some(result) = wide::combine(op, a, b, &vars)
    {
        return Some(result);
    }
    if let Some(result) = separate::combine(op, a, b, &vars) {
        return Some(result);
    }
    if let Some((left, right)) = to_qmpoly(a, &vars).and_then(|a| Some((a, to_qmpoly(b, &vars)?))) {
        let mut result = Poly::shared_rational(
            &vars,
            || vars.clone(),
            match op {
                Arith::Add => &*left + &*right,
                Arith::Sub => &*left - &*right,
                _ => &*left * &*right,
            },
        );
        if matches!(op, Arith::Add | Arith::Sub) {
            separate::count_growth(&mut result, a, b);
        }
        return Some(result);
    }
    let (a, b) = (to_general(a, &vars)?, to_general(b, &vars)?);
    let result = match op {
        Arith::Add => a.plus(&b),
        Arith::Sub => a.minus(&b),
        _ => finite::product(&a, &b).unwrap_or_else(|| a.times(&b)),
    };
    Some(Poly::general(&vars, result))
}

impl Poly {
    /// The product with a number, if the polynomial is over Q.
    pub fn scaled(&self, factor: &Rat) -> Option<Value> {
        if let Some(terms) = self.wide() {
            return Some(wide::value(&self.vars, terms.scaled(factor)));
        }
        if let Body::Rational(body) = self.body() { Some(self.with_rational(body.scaled(factor))) } else { None }
    }

    /// The positive content and the primitive part, if the polynomial is over Q.
    pub fn split_content(&self) -> Option<(Rat, Value)> {
        if let Some((content, primitive)) = self.wide().map(|terms| terms.split_content()) {
            return Some((content, wide::value(&self.vars, primitive.into())));
        }
        let Body::Rational(body) = self.body() else { return None };
        let (content, primitive) = body.split_content();
        Some((content, self.with_rational(primitive.into())))
    }

    pub fn negated(&self) -> Value {
        if let Some(terms) = self.wide() {
            return wide::value(&self.vars, -terms);
        }
        match self.body() {
            Body::Rational(body) => self.with_rational(-body),
            Body::General(body) => Poly::general(&self.vars, body.negated()),
        }
    }

    pub fn power(&self, exponent: u64) -> Value {
        wide::power(self, exponent).unwrap_or_else(|| match self.body() {
            Body::Rational(body) => self.with_rational(body.pow(exponent)),
            Body::General(body) => {
                control::reserve(if body.len() > 1 { 32.0 * exponent as f64 } else { 0.0 });
                Poly::general(&self.vars, finite::power(body, exponent).unwrap_or_else(|| body.raised(exponent)))
            }
        })
    }
}
