//! Polynomials over Q whose coefficients each keep their own denominator.
//!
//! One common denominator makes products fast, but a series that gains a longer denominator with each term would be
//! rescaled at each step, and each coefficient would cost a long gcd. Such a sum keeps its fractions apart, and gets a
//! common denominator only when an operation asks for one. From then on it keeps that.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Body, Poly, Store, tidied, to_general, wide};
use crate::algebra::{Int, MPoly, QMPoly};
use crate::runtime::{Value, Var};
use crate::syntax::ast::Arith;

/// A denominator of up to this many bits costs little more than a word. `benches/scan` has rows for denominators.
const SHORT_BITS: u64 = 256;

/// A sum is taken apart once this many short terms have each lengthened its denominator.
const GROWTHS: u8 = 8;

/// The count of a sum whose common denominator has been needed.
const SETTLED: u8 = u8::MAX;

/// The most terms of a short operand.
const SHORT_TERMS: usize = 2;

pub(super) struct Separate {
    /// The coefficients are integers and fractions.
    pub terms: MPoly<Value>,
    common: OnceCell<Body>,
}

impl Separate {
    pub fn body(&self) -> &Body {
        self.common.get_or_init(|| Body::Rational(QMPoly::from_fractions(&self.terms.filter_map(Value::to_rat))))
    }
}

/// The value of rational terms, which stay apart if some denominator is long.
pub(super) fn value(vars: &[Var], terms: MPoly<Value>) -> Value {
    let is_long = |coeff: &Value| matches!(coeff, Value::Rat(q) if q.den().bits() > SHORT_BITS);
    if terms.len() < 2 || !terms.coeffs().iter().any(is_long) {
        return Poly::general(vars, terms);
    }
    let (vars, terms) = tidied(vars, || vars.into(), terms);
    Poly::stored(vars, Store::Separate(Box::new(Separate { terms, common: OnceCell::new() })))
}

/// The number of terms and the denominator of a rational number, or of a polynomial over Q that has only one.
fn shape(value: &Value) -> Option<(usize, &Int)> {
    static ONE: Int = Int::ONE;
    match value {
        Value::Int(_) => Some((1, &ONE)),
        Value::Rat(q) => Some((1, q.den())),
        Value::Poly(poly) => match &poly.store {
            Store::Rows(Body::Rational(body)) => Some((body.num().len(), body.den())),
            Store::Sum(sum) => Some((sum.len, &sum.den)),
            _ => None,
        },
        _ => None,
    }
}

fn is_apart(value: &Value) -> bool {
    matches!(value, Value::Poly(poly) if poly.apart().is_some())
}

fn growths(value: &Value) -> u8 {
    match value {
        Value::Poly(poly) if poly.separate().is_some() && poly.apart().is_none() => SETTLED,
        Value::Poly(poly) => poly.growths,
        _ => 0,
    }
}

/// `a + b`, `a - b` or else `a * b` with the fractions apart, if that suits the operands.
pub(super) fn combine(op: Arith, a: &Value, b: &Value, vars: &[Var]) -> Option<Value> {
    let is_sum = matches!(op, Arith::Add | Arith::Sub);
    let suits = |long: &Value, short: &Value| match (shape(long), shape(short)) {
        (_, None) => is_sum && is_apart(long) && is_apart(short),
        (None, Some((terms, _))) => is_apart(long) && terms <= if is_sum { SHORT_TERMS } else { 1 },
        (Some((len, own)), Some((terms, den))) => {
            let is_ripe = len == 1 && terms == 1 || (GROWTHS..SETTLED).contains(&growths(long)) && terms <= SHORT_TERMS;
            is_sum && den.bits().max(own.bits()) > SHORT_BITS && is_ripe && own != den
        }
    };
    if vars.len() > wide::NARROW || !(suits(a, b) || suits(b, a)) {
        return None;
    }
    let (a, b) = (to_general(a, vars)?, to_general(b, vars)?);
    Some(value(
        vars,
        match op {
            Arith::Add => a.plus(&b),
            Arith::Sub => a.minus(&b),
            _ => a.times(&b),
        },
    ))
}

/// Records in a new `sum` of `a` and `b` how often short terms have lengthened its denominator.
pub(super) fn count_growth(sum: &mut Value, a: &Value, b: &Value) {
    let Some((_, den)) = shape(sum).filter(|(_, den)| !den.is_one()) else { return };
    let len = |value: &Value| if let Value::Poly(poly) = value { poly.len() } else { 1 };
    let (long, short) = if len(a) >= len(b) { (a, b) } else { (b, a) };
    let has_grown = len(short) <= SHORT_TERMS && shape(long).is_some_and(|(_, own)| own != den);
    let count = growths(long) + u8::from(has_grown && growths(long) < GROWTHS);
    if let Value::Poly(poly) = sum
        && let Some(poly) = Rc::get_mut(poly)
    {
        poly.growths = count;
    }
}

impl Poly {
    /// The terms with their own fractions, if they are at hand.
    pub(super) fn separate(&self) -> Option<&MPoly<Value>> {
        if let Store::Separate(own) = &self.store { Some(&own.terms) } else { None }
    }

    /// The same, as long as no common denominator has been needed.
    fn apart(&self) -> Option<&MPoly<Value>> {
        self.separate().filter(|_| matches!(&self.store, Store::Separate(own) if own.common.get().is_none()))
    }

    /// The exponents and the coefficient of `term`, if it is a single rational term that [`Poly::insert`] can take.
    pub(in crate::runtime) fn new_term(&self, term: &Value) -> Option<(Vec<u64>, Value)> {
        let terms = self.apart().filter(|_| self.vars.is_sorted() && matches!(shape(term), Some((1, _))))?;
        let term = to_general(term, &self.vars)?;
        let (exps, coeff) = term.terms().next()?;
        (!terms.has_monomial(exps)).then(|| (exps.to_vec(), coeff.clone()))
    }

    /// Takes in a [`Poly::new_term`]. It is never stopped halfway.
    pub(in crate::runtime) fn insert(&mut self, exps: &[u64], coeff: Value) {
        if let Store::Separate(own) = &mut self.store {
            own.terms.insert_term(exps, coeff);
        }
    }
}
