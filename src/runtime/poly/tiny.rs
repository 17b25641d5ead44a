//! Sums and products of polynomials with a few terms, in a few variables, whose coefficients are machine integers.
//!
//! Scripts do millions of these. The general route spends its time allocating each operand anew in the common
//! variables; here the terms lie on the stack, and only the result is allocated.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Body, Poly, Store};
use crate::algebra::{Int, QMPoly, ZMPoly};
use crate::runtime::{Value, Var};
use crate::syntax::ast::Arith;

/// The most terms of an operand, and the most products of two terms.
const TERMS: usize = 8;
const PRODUCTS: usize = 16;
/// The most variables. Each has a field of so many bits, whose top bit stays free for the carry of a product.
const VARS: usize = 4;
const FIELD_BITS: usize = 32;

/// The exponents packed so that they compare as the terms do, and the coefficient.
type Term = (u128, i64);
type Terms = SmallVec<[Term; PRODUCTS]>;

fn field(packed: u128, place: usize) -> u64 {
    u64::from((packed >> (FIELD_BITS * (VARS - 1 - place))) as u32)
}

/// The variables and the terms of a tiny polynomial.
fn parts(poly: &Poly) -> Option<(&[Var], &ZMPoly)> {
    let Store::Rows(Body::Rational(body)) = &poly.store else { return None };
    (body.den().is_one() && body.num().len() <= TERMS && poly.vars.len() <= VARS).then(|| (&*poly.vars, body.num()))
}

/// Appends the terms of `value` in the variables `vars`, which include its own.
fn pack(value: &Value, vars: &[&Var], terms: &mut Terms) -> Option<()> {
    let Value::Poly(poly) = value else { return value.small().map(|n| terms.push((0, n))) };
    let (own, body) = parts(poly)?;
    let mut shifts = [0; VARS];
    for (shift, var) in shifts.iter_mut().zip(own) {
        *shift = FIELD_BITS * (VARS - 1 - vars.iter().position(|other| *other == var)?);
    }
    for (exps, coeff) in body.terms() {
        let mut packed = 0;
        for (&exponent, shift) in exps.iter().zip(shifts) {
            (exponent < 1 << (FIELD_BITS - 1)).then_some(())?;
            packed |= u128::from(exponent) << shift;
        }
        terms.push((packed, coeff.to_i64()?));
    }
    Some(())
}

/// Sorts the terms, adds those with equal exponents, and drops zeros; `None` on overflow.
fn collect(terms: &mut Terms) -> Option<()> {
    terms.sort_unstable_by_key(|term| std::cmp::Reverse(term.0));
    for next in 1..terms.len() {
        if terms[next - 1].0 == terms[next].0 {
            terms[next].1 = terms[next].1.checked_add(std::mem::take(&mut terms[next - 1].1))?;
        }
    }
    terms.retain(|term| term.1 != 0);
    Some(())
}

/// The value of collected terms. It shares its list of variables with an operand where it can.
fn unpack(terms: &[Term], vars: &[&Var], operands: [&Value; 2]) -> Value {
    let occurring = terms.iter().fold(0, |all, term| all | term.0);
    if occurring == 0 {
        return terms.first().map_or(Value::ZERO, |term| term.1.into());
    }
    let places: SmallVec<[usize; VARS]> = (0..vars.len()).filter(|&place| field(occurring, place) != 0).collect();
    let (mut body, mut exps) = (ZMPoly::with_capacity(places.len(), terms.len()), [0; VARS]);
    for &(packed, coeff) in terms {
        exps.iter_mut().zip(&places).for_each(|(exponent, &place)| *exponent = field(packed, place));
        body.push(&exps[..places.len()], Int::new(coeff));
    }
    let used = || places.iter().map(|&place| vars[place]);
    let shared = operands.into_iter().find_map(|operand| match operand {
        Value::Poly(poly) if poly.vars.iter().eq(used()) => Some(Rc::clone(&poly.vars)),
        _ => None,
    });
    Poly::stored(shared.unwrap_or_else(|| used().cloned().collect()), Store::Rows(Body::Rational(QMPoly::from(body))))
}

/// `a + b`, `a - b` or `a * b`, if both are tiny.
pub(in crate::runtime) fn combine(op: Arith, a: &Value, b: &Value) -> Option<Value> {
    let mut vars: SmallVec<[&Var; 2 * VARS]> = SmallVec::new();
    for operand in [a, b] {
        match operand {
            Value::Poly(poly) => vars.extend(parts(poly)?.0),
            number => drop(number.small()?),
        }
    }
    vars.sort_unstable();
    vars.dedup();
    (vars.len() <= VARS).then_some(())?;
    let mut terms = Terms::new();
    pack(a, &vars, &mut terms)?;
    let left = terms.len();
    pack(b, &vars, &mut terms)?;
    match op {
        Arith::Add => {}
        Arith::Sub => terms[left..].iter_mut().try_for_each(|term| term.1.checked_neg().map(|n| term.1 = n))?,
        Arith::Mul if left * (terms.len() - left) <= PRODUCTS => {
            let mut products = Terms::new();
            for (i, j) in (0..left).flat_map(|i| (left..terms.len()).map(move |j| (i, j))) {
                products.push((terms[i].0 + terms[j].0, terms[i].1.checked_mul(terms[j].1)?));
            }
            collect(&mut products)?;
            return Some(unpack(&products, &vars, [a, b]));
        }
        _ => return None,
    }
    collect(&mut terms)?;
    Some(unpack(&terms, &vars, [a, b]))
}

impl Poly {
    /// The value with the machine integer `point` for the variable at `place`, if all stays tiny.
    pub(super) fn evaluate_tiny(&self, place: usize, point: i64) -> Option<Value> {
        let (vars, body) = parts(self).filter(|(vars, _)| vars.is_sorted())?;
        let mut terms = Terms::new();
        for (exps, coeff) in body.terms() {
            let kept = |packed: u128, at: usize| {
                let exponent = exps.get(at).filter(|_| at != place).map_or(Ok(0), |&e| u32::try_from(e)).ok()?;
                Some(packed << FIELD_BITS | u128::from(exponent))
            };
            let power = point.checked_pow(exps[place].try_into().ok()?)?;
            terms.push(((0..VARS).try_fold(0, kept)?, coeff.to_i64()?.checked_mul(power)?));
        }
        collect(&mut terms)?;
        Some(unpack(&terms, &vars.iter().collect::<SmallVec<[&Var; VARS]>>(), [&Value::ZERO; 2]))
    }
}
