//! The total order on values, behind `<`, `==` and `qsort`.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::number::{complex_parts, exact_value, is_negative};
use crate::algebra::Int;
use crate::runtime::poly::{Body, common_vars, compare_wide, to_general};
use crate::runtime::print::descend;
use crate::runtime::{List, Poly, UNKNOWN_MODULUS, Value, Vector, finite};

/// Zero is below everything but negative numbers; other kinds compare by their type codes.
pub fn compare(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::List(a), Value::List(b)) => lists(a, b),
        _ if a.is_number() && b.is_number() => numbers(a, b),
        (Value::Void, _) if b.is_zero() => Greater,
        (_, Value::Void) if a.is_zero() => Less,
        _ if a.type_code() != b.type_code() => a.type_code().cmp(&b.type_code()),
        (Value::Poly(_), Value::Poly(_)) if let Some(order) = compare_wide(a, b) => order,
        (Value::Poly(left), Value::Poly(right)) if left.vars() == right.vars() && left.vars().is_sorted() => {
            terms(left, right)
        }
        (Value::Poly(_), Value::Poly(_)) => polynomials(a, b),
        (Value::Frac(a), Value::Frac(b)) => compare(&a.num, &b.num).then_with(|| compare(&a.den, &b.den)),
        (Value::Vector(a), Value::Vector(b)) => vectors(a, b),
        (Value::Matrix(a), Value::Matrix(b)) => (a.height(), a.width())
            .cmp(&(b.height(), b.width()))
            .then_with(|| first_difference(a.rows().iter().zip(b.rows()).map(|(a, b)| vectors(a, b)))),
        (Value::Str(a), Value::Str(b)) => a.cmp(b),
        (Value::Struct(a), Value::Struct(b)) => {
            a.declared.index.cmp(&b.declared.index).then_with(|| vectors(&a.fields, &b.fields))
        }
        (Value::Dist(a), Value::Dist(b)) => a.compare(b),
        (Value::UInt(a), Value::UInt(b)) => a.cmp(b),
        (Value::Bytes(a), Value::Bytes(b)) | (Value::TextBuffer(a), Value::TextBuffer(b)) => {
            a.borrow().cmp(&b.borrow())
        }
        (Value::Quote(a), Value::Quote(b)) => a.compare(b),
        (Value::Object(a), _) => a.compare(b),
        _ => Equal,
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::List(a), Value::List(b)) if a.is_empty() || b.is_empty() => a.is_same(b),
            (Value::Poly(a), Value::Poly(b)) if Rc::ptr_eq(a, b) => true,
            (Value::Poly(a), Value::Poly(b))
                if a.len() != b.len() || a.vars().len() != b.vars().len() || !b.vars().contains(a.main_var()) =>
            {
                false
            }
            _ => compare(self, other).is_eq(),
        }
    }
}

fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
    orders.find(|order| order.is_ne()).unwrap_or(Equal)
}

fn items<'a>(a: impl Iterator<Item = &'a Value>, b: impl Iterator<Item = &'a Value>) -> Ordering {
    first_difference(a.zip(b).map(|(a, b)| if a.may_nest() { descend(|| compare(a, b)) } else { compare(a, b) }))
}

/// By length, found by walking only as far as the shorter list goes, and then by items.
fn lists(a: &List, b: &List) -> Ordering {
    if a.is_same(b) {
        return Equal;
    }
    a.iter().map(drop).cmp(b.iter().map(drop)).then_with(|| items(a.iter(), b.iter()))
}

fn vectors(a: &Vector, b: &Vector) -> Ordering {
    if a.address() == b.address() {
        return Equal;
    }
    a.len().cmp(&b.len()).then_with(|| items(a.items().iter(), b.items().iter()))
}

/// Term by term from the top: the larger monomial wins, then the larger coefficient, then the longer polynomial.
fn terms(a: &Poly, b: &Poly) -> Ordering {
    let coeffs = |term: usize| match (a.body(), b.body()) {
        (Body::Rational(a), Body::Rational(b)) if a.den() == b.den() => {
            a.num().coeffs()[term].cmp(&b.num().coeffs()[term])
        }
        _ => compare(&a.coeff(term), &b.coeff(term)),
    };
    let order = |term| a.exps(term).cmp(b.exps(term)).then_with(|| coeffs(term));
    first_difference((0..a.len().min(b.len())).map(order)).then(a.len().cmp(&b.len()))
}

/// [`terms`] for polynomials in different variables.
fn polynomials(a: &Value, b: &Value) -> Ordering {
    if let (Value::Poly(a), Value::Poly(b)) = (a, b)
        && let order @ (Less | Greater) = b.vars().iter().min().cmp(&a.vars().iter().min())
    {
        return order;
    }
    let vars = common_vars(a, b);
    let (Some(a), Some(b)) = (to_general(a, &vars), to_general(b, &vars)) else { return Equal };
    first_difference(a.terms().zip(b.terms()).map(|(a, b)| a.0.cmp(b.0).then_with(|| compare(a.1, b.1))))
        .then(a.len().cmp(&b.len()))
}

fn numbers(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Complex(_), _) | (_, Value::Complex(_)) => {
            let (a, b) = (complex_parts(a), complex_parts(b));
            compare(a.0, b.0).then_with(|| compare(&a.1, &b.1))
        }
        (Value::Alg(a), Value::Alg(b)) => compare(a, b),
        (Value::Object(_), _) | (_, Value::Object(_)) if let Some(order) = finite::compare(a, b) => order,
        (Value::Object(object), _) if a.number_code() == b.number_code() => object.compare(b),
        (Value::Mod(a, _), Value::Mod(b, _)) => a.cmp(b),
        (Value::Mod(residue, UNKNOWN_MODULUS), Value::Int(n)) => Int::from(*residue).cmp(n),
        (Value::Mod(residue, modulus), Value::Int(n)) => u64::from(*residue).cmp(&n.mod_u64((*modulus).into())),
        (Value::Int(_), Value::Mod(..)) => numbers(b, a).reverse(),
        (Value::Alg(_) | Value::Mod(..) | Value::Object(_), _)
        | (_, Value::Alg(_) | Value::Mod(..) | Value::Object(_)) => a.number_code().cmp(&b.number_code()),
        _ if a.is_zero() || b.is_zero() || is_negative(a) != is_negative(b) => {
            let sign = |x: &Value| if is_negative(x) { -1 } else { i32::from(!x.is_zero()) };
            sign(a).cmp(&sign(b))
        }
        (Value::BigFloat(a), Value::BigFloat(b)) => a.value.compare(&b.value),
        (Value::Float(_), Value::Int(_) | Value::Rat(_) | Value::Float(_))
        | (Value::Int(_) | Value::Rat(_), Value::Float(_)) => doubles(a, b),
        _ => exact_value(a).zip(exact_value(b)).map_or_else(|| doubles(a, b), |(a, b)| a.cmp(&b)),
    }
}

fn doubles(a: &Value, b: &Value) -> Ordering {
    a.to_f64().unwrap_or(0.0).total_cmp(&b.to_f64().unwrap_or(0.0))
}

/// A hash of numbers, polynomials and rational functions that ignores the variable order, but tells 1 from 1.0.
pub fn digest(values: &[Value]) -> u64 {
    let mut state = rustc_hash::FxHasher::default();
    for value in values {
        match value {
            Value::Poly(poly) => {
                let term = |term: usize| {
                    let powers = poly.vars().iter().zip(poly.exps(term)).map(|(var, exponent)| {
                        let mut state = rustc_hash::FxHasher::default();
                        var.hash(&mut state);
                        state.finish().wrapping_mul(*exponent)
                    });
                    powers.fold(1, u64::wrapping_add).wrapping_mul(digest(&[poly.coeff(term)]) | 1)
                };
                (0..poly.len()).map(term).fold(0, u64::wrapping_add).hash(&mut state);
            }
            Value::Frac(frac) => digest(&[frac.num.clone(), frac.den.clone()]).hash(&mut state),
            Value::Complex(z) => digest(&[z.re.clone(), z.im.clone()]).hash(&mut state),
            Value::Int(n) => n.hash(&mut state),
            Value::Rat(q) => (q.num(), q.den()).hash(&mut state),
            Value::BigFloat(x) => (x.value.mantissa(), x.value.magnitude()).hash(&mut state),
            _ => (value.number_code(), value.to_f64().map(f64::to_bits)).hash(&mut state),
        }
    }
    state.finish()
}
