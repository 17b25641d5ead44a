//! Polynomials and rational functions in named variables, and the way to and from `algebra`.
//!
//! A caller collects variables with [`variables`], converts with [`to_qmpoly`] or [`to_general`],
//! computes, and comes back with [`Poly::rational`], [`Poly::integral`] or [`Poly::general`].

mod arithmetic;
mod calculus;
mod convert;
mod frac;
mod growing;
mod separate;
mod substitute;
pub(super) mod tiny;
mod travel;
mod wide;

use std::rc::Rc;

use smallvec::SmallVec;

pub(super) use arithmetic::combine;
pub(super) use convert::common_vars;
use convert::places;
pub use convert::{to_general, to_qmpoly, to_qpoly, variables};
pub use frac::{Frac, fraction_parts, reduced};
pub use substitute::replace_vars;
use wide::Wide;
pub(super) use wide::compare_wide;

use super::{Value, Var};
use crate::algebra::mpoly::QWidePoly;
use crate::algebra::{Int, Integral, MPoly, QMPoly, QPoly, Rat, ZMPoly};

/// A polynomial in which each of its variables, at least one, occurs.
pub struct Poly {
    /// Main variable first, in the order that held when the polynomial was made.
    vars: Rc<[Var]>,
    store: Store,
    /// How often a short term has lengthened the denominator of this sum; see [`separate`].
    growths: u8,
}

enum Store {
    Rows(Body),
    Wide(Box<Wide>),
    Sum(Box<growing::Sum>),
    Separate(Box<separate::Separate>),
}

/// The terms, each with an exponent for every variable.
pub enum Body {
    Rational(QMPoly),
    /// Some coefficient is a number that is not rational.
    General(MPoly<Value>),
}

/// `poly` without the variables that do not occur and with the rest in order. `share` gives all of `vars`.
fn tidied<C: Clone>(vars: &[Var], share: impl FnOnce() -> Rc<[Var]>, poly: MPoly<C>) -> (Rc<[Var]>, MPoly<C>) {
    let in_order = vars.is_sorted();
    let used: SmallVec<[usize; 8]> = (0..vars.len()).filter(|&var| poly.has_variable(var)).collect();
    if in_order && used.len() == vars.len() {
        return (share(), poly);
    }
    let kept = used.iter().map(|&var| vars[var].clone());
    if in_order {
        return (kept.collect(), poly.restricted(&used));
    }
    let mut kept: Vec<Var> = kept.collect();
    kept.sort();
    let poly = poly.renumbered(kept.len(), &places(vars, &kept));
    (kept.into(), poly)
}

impl Poly {
    fn stored(vars: Rc<[Var]>, store: Store) -> Value {
        Value::Poly(Rc::new(Poly { vars, store, growths: 0 }))
    }

    pub fn variable(var: &Var) -> Value {
        let store = Store::Rows(Body::Rational(ZMPoly::variable(1, 0).into()));
        Poly::stored(Rc::new([var.clone()]), store)
    }

    /// The value of `poly`, whose variable `i` is `vars[i]`. They are distinct, in any order.
    pub fn rational(vars: &[Var], poly: QMPoly) -> Value {
        Poly::shared_rational(vars, || vars.into(), poly)
    }

    fn shared_rational(vars: &[Var], share: impl FnOnce() -> Rc<[Var]>, poly: QMPoly) -> Value {
        if poly.num().is_constant() {
            return Rat::reduced(poly.num().lead().clone(), poly.den().clone()).into();
        }
        let (num, den) = poly.into_parts();
        let (vars, num) = tidied(vars, share, num);
        let poly = QMPoly::reduced(num, den);
        let wide = (vars.len() > wide::NARROW).then(|| Wide::new(&poly)).flatten();
        let store = wide.map_or_else(|| Store::Rows(Body::Rational(poly)), |wide| Store::Wide(Box::new(wide)));
        Poly::stored(vars, store)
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
        Poly::shared_general(vars, || vars.into(), poly)
    }

    fn shared_general(vars: &[Var], share: impl FnOnce() -> Rc<[Var]>, poly: MPoly<Value>) -> Value {
        if poly.is_constant() {
            return poly.coeffs().first().cloned().unwrap_or_default();
        }
        if poly.coeffs().iter().all(|coeff| matches!(coeff, Value::Int(_) | Value::Rat(_))) {
            return Poly::rational(vars, QMPoly::from_fractions(&poly.filter_map(Value::to_rat)));
        }
        let (vars, poly) = tidied(vars, share, poly);
        Poly::stored(vars, Store::Rows(Body::General(poly)))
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
        match &self.store {
            Store::Rows(body) => body,
            Store::Wide(wide) => wide.body(self.vars.len()),
            Store::Sum(sum) => sum.body(),
            Store::Separate(own) => own.body(),
        }
    }

    /// The numerators of the coefficients and their common denominator, if the polynomial is over Q.
    pub fn over_q(&self) -> Option<(&[Int], &Int)> {
        match &self.store {
            Store::Wide(wide) => Some((wide.terms.num().integers(), wide.terms.den())),
            _ if let Body::Rational(poly) = self.body() => Some((poly.num().coeffs(), poly.den())),
            _ => None,
        }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        match &self.store {
            Store::Rows(Body::Rational(poly)) => poly.num().len(),
            Store::Rows(Body::General(poly)) => poly.len(),
            Store::Wide(wide) => wide.terms.num().len(),
            Store::Sum(sum) => sum.len,
            Store::Separate(own) => own.terms.len(),
        }
    }

    /// The exponents of a term, counted from the highest.
    pub fn exps(&self, term: usize) -> &[u64] {
        if let Some(terms) = self.separate() {
            return terms.exps(term);
        }
        match self.body() {
            Body::Rational(poly) => poly.num().exps(term),
            Body::General(poly) => poly.exps(term),
        }
    }

    /// The exponent of the variable at `place` in a term.
    pub fn exponent(&self, term: usize, place: usize) -> u64 {
        match &self.store {
            Store::Wide(wide) => wide.terms.num().exponent(term, place),
            _ => self.exps(term)[place],
        }
    }

    /// The first place from `start` on whose variable occurs in a term.
    pub fn next_place(&self, term: usize, start: usize) -> Option<usize> {
        match &self.store {
            Store::Wide(wide) => {
                wide.terms.num().monomial(term).iter().map(|power| power.var()).find(|&var| var >= start)
            }
            _ => self.exps(term)[start..].iter().position(|&e| e > 0).map(|skipped| start + skipped),
        }
    }

    /// The coefficient of a term.
    pub fn coeff(&self, term: usize) -> Value {
        if let Some(terms) = self.separate() {
            return terms.coeffs()[term].clone();
        }
        match self.over_q() {
            Some((nums, den)) if den.is_one() => nums[term].clone().into(),
            Some(([only], den)) => Rat::reduced(only.clone(), den.clone()).into(),
            Some((nums, den)) => Rat::new(nums[term].clone(), den.clone()).into(),
            None if let Body::General(poly) = self.body() => poly.coeffs()[term].clone(),
            None => Value::ZERO,
        }
    }

    pub fn as_var(&self) -> Option<&Var> {
        (self.vars.len() == 1 && self.len() == 1 && self.exps(0) == [1] && self.coeff(0).is_one())
            .then(|| self.main_var())
    }

    pub fn degree(&self, var: &Var) -> u64 {
        self.place(var).map_or(0, |place| match &self.store {
            Store::Wide(wide) => wide.terms.num().degree(place),
            Store::Separate(own) => own.terms.degree(place),
            _ => match self.body() {
                Body::Rational(poly) => poly.num().degree(place),
                Body::General(poly) => poly.degree(place),
            },
        })
    }

    /// The coefficient of the variable at `place` to the power `exponent`.
    pub fn coefficient(&self, place: usize, exponent: u64) -> Value {
        if let Some(terms) = self.wide() {
            return wide::value(&self.vars, terms.map(|num| num.coefficient(place, exponent)));
        }
        if let Some(terms) = self.separate() {
            return separate::value(&self.vars, terms.coefficient(place, exponent));
        }
        match self.body() {
            Body::Rational(poly) if poly.num().len() == 1 && poly.num().exps(0)[place] == exponent => {
                self.with_rational(poly.rearranged(|num| num.coefficient(place, exponent)))
            }
            Body::Rational(poly) if place == 0 => {
                Poly::rational(&self.vars[1..], poly.map(|num| num.main_coefficient(exponent)))
            }
            Body::Rational(poly) => self.with_rational(poly.map(|num| num.coefficient(place, exponent))),
            Body::General(poly) => Poly::general(&self.vars, poly.coefficient(place, exponent)),
        }
    }

    /// The non-zero coefficients in the variable at `place`, with their exponents, highest first.
    pub fn coefficients_in(&self, place: usize) -> Vec<(u64, Value)> {
        if let Some(terms) = self.wide() {
            let part =
                |(exponent, part)| (exponent, wide::value(&self.vars, QWidePoly::new(part, terms.den().clone())));
            return terms.num().coefficients_in(place).into_iter().map(part).collect();
        }
        if let Some(terms) = self.separate() {
            let part = |(exponent, part)| (exponent, separate::value(&self.vars, part));
            return terms.coefficients_in(place).into_iter().map(part).collect();
        }
        if self.len() == 1 {
            let exponent = self.exps(0)[place];
            return vec![(exponent, self.coefficient(place, exponent))];
        }
        match self.body() {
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

    /// Maps each numeric coefficient to a number.
    pub fn map_coeffs(&self, mut map: impl FnMut(Value) -> super::Result<Value>) -> super::Result<Value> {
        let mut image = MPoly::with_capacity(self.vars.len(), self.len());
        for term in 0..self.len() {
            image.push_nonzero(self.exps(term), map(self.coeff(term))?);
        }
        Ok(Poly::shared_general(&self.vars, || self.vars.clone(), image))
    }
}
