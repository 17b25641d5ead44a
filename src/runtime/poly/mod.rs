//! Polynomials and rational functions in named variables, and the way to and from `algebra`.
//!
//! A caller collects variables with [`variables`], converts with [`to_qmpoly`] or [`to_general`],
//! computes, and comes back with [`Poly::rational`], [`Poly::integral`] or [`Poly::general`].

mod calculus;
mod frac;
mod substitute;

use std::borrow::Cow;
use std::rc::Rc;

use smallvec::SmallVec;

pub use frac::{Frac, fraction_parts, reduced};
pub use substitute::replace_vars;

use super::{Value, Var};
use crate::algebra::{MPoly, QMPoly, QPoly, Rat, ZMPoly};

/// A polynomial in which each of its variables, at least one, occurs.
pub struct Poly {
    /// Main variable first, in the order that held when the polynomial was made.
    vars: Rc<[Var]>,
    body: Body,
}

pub enum Body {
    Rational(QMPoly),
    /// Some coefficient is a number that is not rational.
    General(MPoly<Value>),
}

/// Where each of `from` is among `to`.
fn places(from: &[Var], to: &[Var]) -> SmallVec<[Option<usize>; 8]> {
    // Both are mostly in order, so each search starts after the last hit.
    let mut next = 0;
    let place =
        |var: &Var| (next..to.len()).chain(0..next).find(|&place| to[place] == *var).inspect(|place| next = place + 1);
    from.iter().map(place).collect()
}

/// `poly` without the variables that do not occur and with the rest in order; `None` if it is so already.
fn tidied<C: Clone>(vars: &[Var], poly: &MPoly<C>) -> Option<(Rc<[Var]>, MPoly<C>)> {
    let occurs = poly.occurring();
    if vars.is_sorted() && !occurs.contains(&false) {
        return None;
    }
    let mut kept: SmallVec<[Var; 8]> =
        (0..vars.len()).filter(|&var| occurs[var]).map(|var| vars[var].clone()).collect();
    kept.sort();
    let poly = poly.renumbered(kept.len(), &places(vars, &kept));
    Some((kept.into_iter().collect(), poly))
}

impl Poly {
    pub fn variable(var: &Var) -> Value {
        Value::Poly(Rc::new(Poly { vars: Rc::new([var.clone()]), body: Body::Rational(ZMPoly::variable(1, 0).into()) }))
    }

    /// The value of `poly`, whose variable `i` is `vars[i]`. They are distinct, in any order.
    pub fn rational(vars: &[Var], poly: QMPoly) -> Value {
        Poly::shared_rational(vars, || vars.into(), poly)
    }

    fn shared_rational(vars: &[Var], share: impl FnOnce() -> Rc<[Var]>, poly: QMPoly) -> Value {
        if poly.num().is_constant() {
            return Rat::reduced(poly.num().lead().clone(), poly.den().clone()).into();
        }
        let (vars, poly) = match tidied(vars, poly.num()) {
            Some((vars, num)) => (vars, QMPoly::reduced(num, poly.den().clone())),
            None => (share(), poly),
        };
        Value::Poly(Rc::new(Poly { vars, body: Body::Rational(poly) }))
    }

    /// [`Poly::rational`] for integer coefficients.
    pub fn integral(vars: &[Var], poly: ZMPoly) -> Value {
        Poly::rational(vars, poly.into())
    }

    /// [`Poly::rational`] for a dense polynomial in one variable.
    pub fn dense(var: &Var, poly: &QPoly) -> Value {
        Poly::rational(std::slice::from_ref(var), QMPoly::from_dense(1, 0, poly))
    }

    /// [`Poly::rational`] for coefficients that are any numbers.
    pub fn general(vars: &[Var], poly: MPoly<Value>) -> Value {
        if poly.is_constant() {
            return poly.coeffs().first().cloned().unwrap_or_default();
        }
        if poly.coeffs().iter().all(|coeff| matches!(coeff, Value::Int(_) | Value::Rat(_))) {
            return Poly::rational(vars, QMPoly::from_fractions(&poly.filter_map(Value::to_rat)));
        }
        let (vars, poly) = tidied(vars, &poly).unwrap_or_else(|| (vars.into(), poly));
        Value::Poly(Rc::new(Poly { vars, body: Body::General(poly) }))
    }

    /// A polynomial over Q in the variables of this one.
    pub fn with_rational(&self, poly: QMPoly) -> Value {
        Poly::shared_rational(&self.vars, || self.vars.clone(), poly)
    }

    pub fn vars(&self) -> &[Var] {
        &self.vars
    }

    pub fn main_var(&self) -> &Var {
        &self.vars[0]
    }

    /// The number of `var` among [`Poly::vars`].
    pub fn place(&self, var: &Var) -> Option<usize> {
        self.vars.iter().position(|own| own == var)
    }

    pub fn body(&self) -> &Body {
        &self.body
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        match &self.body {
            Body::Rational(poly) => poly.num().len(),
            Body::General(poly) => poly.len(),
        }
    }

    /// The exponents of a term, counted from the highest.
    pub fn exps(&self, term: usize) -> &[u64] {
        match &self.body {
            Body::Rational(poly) => poly.num().exps(term),
            Body::General(poly) => poly.exps(term),
        }
    }

    /// The coefficient of a term.
    pub fn coeff(&self, term: usize) -> Value {
        match &self.body {
            Body::Rational(poly) if poly.den().is_one() => poly.num().coeffs()[term].clone().into(),
            Body::Rational(poly) => Rat::new(poly.num().coeffs()[term].clone(), poly.den().clone()).into(),
            Body::General(poly) => poly.coeffs()[term].clone(),
        }
    }

    pub fn as_var(&self) -> Option<&Var> {
        (self.len() == 1 && self.exps(0) == [1] && self.coeff(0).is_one()).then(|| self.main_var())
    }

    pub fn degree(&self, var: &Var) -> u64 {
        self.place(var).map_or(0, |place| match &self.body {
            Body::Rational(poly) => poly.num().degree(place),
            Body::General(poly) => poly.degree(place),
        })
    }

    /// The coefficient of the variable at `place` to the power `exponent`.
    pub fn coefficient(&self, place: usize, exponent: u64) -> Value {
        match &self.body {
            Body::Rational(poly) => self.with_rational(poly.map(|num| num.coefficient(place, exponent))),
            Body::General(poly) => Poly::general(&self.vars, poly.coefficient(place, exponent)),
        }
    }

    /// The non-zero coefficients in the variable at `place`, with their exponents, highest first.
    pub fn coefficients_in(&self, place: usize) -> Vec<(u64, Value)> {
        match &self.body {
            Body::Rational(poly) => {
                let parts = poly.num().coefficients_in(place).into_iter();
                parts
                    .map(|(exponent, part)| (exponent, self.with_rational(QMPoly::new(part, poly.den().clone()))))
                    .collect()
            }
            Body::General(poly) => poly
                .coefficients_in(place)
                .into_iter()
                .map(|(exponent, part)| (exponent, Poly::general(&self.vars, part)))
                .collect(),
        }
    }

    /// Adds `term`, or with `negative` subtracts it, if it is one term over Q that changes no other. Tells whether it did.
    pub(super) fn absorb(&mut self, term: &Value, negative: bool) -> bool {
        let (Body::Rational(body), Value::Poly(single)) = (&mut self.body, term) else { return false };
        if single.len() > 1 || !self.vars.is_sorted() {
            return false;
        }
        to_qmpoly(term, &self.vars).is_some_and(|term| {
            let coeff = Rat::reduced(term.num().lead().clone(), term.den().clone());
            body.absorb(term.num().exps(0), &if negative { -coeff } else { coeff })
        })
    }

    /// Maps each numeric coefficient to a number.
    pub fn map_coeffs(&self, mut map: impl FnMut(Value) -> super::Result<Value>) -> super::Result<Value> {
        let mut image = MPoly::with_capacity(self.vars.len(), self.len());
        for term in 0..self.len() {
            image.push_nonzero(self.exps(term), map(self.coeff(term))?);
        }
        Ok(Poly::general(&self.vars, image))
    }
}

/// The variables in some values, main variable first. Containers are searched; forms are not entered.
pub fn variables<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Var> {
    fn collect(value: &Value, found: &mut Vec<Var>) {
        let mut inner = |item: &Value| super::print::descend(|| collect(item, found));
        match value {
            Value::Poly(poly) => {
                found.extend(poly.vars().iter().cloned());
                if found.len() > 64 && found.capacity() - found.len() < poly.vars().len() {
                    found.sort();
                    found.dedup();
                }
            }
            Value::Frac(frac) => [&frac.num, &frac.den].into_iter().for_each(inner),
            Value::List(list) => list.iter().for_each(inner),
            Value::Vector(vector) => vector.items().iter().for_each(inner),
            Value::Matrix(matrix) => matrix.rows().iter().for_each(|row| row.items().iter().for_each(&mut inner)),
            Value::Dist(dist) => dist.coeffs().iter().for_each(inner),
            _ => {}
        }
    }
    let mut found = Vec::new();
    values.into_iter().for_each(|value| collect(value, &mut found));
    found.sort();
    found.dedup();
    found
}

/// A polynomial or number over Q, with `vars[i]` as variable `i`; `None` for anything else or another variable.
pub fn to_qmpoly<'a>(value: &'a Value, vars: &[Var]) -> Option<Cow<'a, QMPoly>> {
    let Value::Poly(poly) = value else { return Some(Cow::Owned(QMPoly::constant(vars.len(), &value.to_rat()?))) };
    let Body::Rational(body) = &poly.body else { return None };
    if *poly.vars == *vars {
        return Some(Cow::Borrowed(body));
    }
    let places = places(&poly.vars, vars);
    (!places.contains(&None)).then(|| Cow::Owned(body.rearranged(|num| num.renumbered(vars.len(), &places))))
}

/// [`to_qmpoly`] in one variable, made dense.
pub fn to_qpoly(value: &Value, var: &Var) -> Option<QPoly> {
    to_qmpoly(value, std::slice::from_ref(var)).map(|poly| poly.to_dense(0))
}

/// [`to_qmpoly`] for coefficients that are any numbers.
pub fn to_general<'a>(value: &'a Value, vars: &[Var]) -> Option<Cow<'a, MPoly<Value>>> {
    let Value::Poly(poly) = value else {
        return value.is_number().then(|| Cow::Owned(MPoly::constant(vars.len(), value.clone())));
    };
    let body = match &poly.body {
        Body::General(body) => Cow::Borrowed(body),
        Body::Rational(body) => Cow::Owned(body.to_fractions().map_nonzero(|coeff| coeff.clone().into())),
    };
    if *poly.vars == *vars {
        return Some(body);
    }
    let places = places(&poly.vars, vars);
    (!places.contains(&None)).then(|| Cow::Owned(body.renumbered(vars.len(), &places)))
}

/// The variables of two polynomials or numbers, in order.
pub(super) fn common_vars(a: &Value, b: &Value) -> Rc<[Var]> {
    let covers = |wide: &Poly, narrow: &[Var]| {
        wide.vars.len() >= narrow.len()
            && wide.vars.is_sorted()
            && narrow.iter().all(|var| wide.vars.binary_search(var).is_ok())
    };
    match (a, b) {
        (Value::Poly(a), Value::Poly(b)) if covers(a, &b.vars) => a.vars.clone(),
        (Value::Poly(a), Value::Poly(b)) if covers(b, &a.vars) => b.vars.clone(),
        (Value::Poly(poly), other) | (other, Value::Poly(poly)) if other.is_number() && covers(poly, &[]) => {
            poly.vars.clone()
        }
        _ => {
            let mut vars: SmallVec<[&Var; 8]> = [a, b]
                .into_iter()
                .flat_map(|value| if let Value::Poly(poly) = value { poly.vars() } else { &[] })
                .collect();
            vars.sort();
            vars.dedup();
            vars.into_iter().cloned().collect()
        }
    }
}

/// Combines two polynomials or numbers in their common variables, over Q where both allow it.
pub(super) fn combine(
    a: &Value,
    b: &Value,
    rational: impl FnOnce(&QMPoly, &QMPoly) -> QMPoly,
    general: impl FnOnce(&MPoly<Value>, &MPoly<Value>) -> MPoly<Value>,
) -> Option<Value> {
    let vars = common_vars(a, b);
    if let Some((a, b)) = to_qmpoly(a, &vars).and_then(|a| Some((a, to_qmpoly(b, &vars)?))) {
        return Some(Poly::shared_rational(&vars, || vars.clone(), rational(&a, &b)));
    }
    Some(Poly::general(&vars, general(&*to_general(a, &vars)?, &*to_general(b, &vars)?)))
}
