//! From values to the polynomials of `algebra`, in given variables.

use std::borrow::Cow;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Body, Poly};
use crate::algebra::{MPoly, QMPoly, QPoly};
use crate::runtime::print::descend;
use crate::runtime::{Value, Var};

/// Where each of `from` is among `to`.
pub(super) fn places(from: &[Var], to: &[Var]) -> SmallVec<[Option<usize>; 8]> {
    // Both are mostly in order, so each search starts after the last hit.
    let mut next = 0;
    let place =
        |var: &Var| (next..to.len()).chain(0..next).find(|&place| to[place] == *var).inspect(|place| next = place + 1);
    from.iter().map(place).collect()
}

/// The variables in some values, main variable first. Containers are searched; forms are not entered.
pub fn variables<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Var> {
    fn collect(value: &Value, found: &mut Vec<Var>) {
        let mut inner = |item: &Value| descend(|| collect(item, found));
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
    let Body::Rational(body) = poly.body() else { return None };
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
    let body = poly.separate().map(Cow::Borrowed).unwrap_or_else(|| match poly.body() {
        Body::General(body) => Cow::Borrowed(body),
        Body::Rational(body) if body.num().len() == 1 => Cow::Owned(body.num().map_nonzero(|_| poly.coeff(0))),
        Body::Rational(body) => Cow::Owned(body.to_fractions().map_nonzero(|coeff| coeff.clone().into())),
    });
    if *poly.vars == *vars {
        return Some(body);
    }
    let places = places(&poly.vars, vars);
    (!places.contains(&None)).then(|| Cow::Owned(body.renumbered(vars.len(), &places)))
}

/// The variables of two polynomials or numbers, in order.
pub(in crate::runtime) fn common_vars(a: &Value, b: &Value) -> Rc<[Var]> {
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
