//! Arithmetic and comparison on values.

mod compare;
mod linear;
mod number;

use std::rc::Rc;

pub use compare::{compare, digest};
pub use number::{exact_value, field, is_negative};

use super::poly::{self, Body, fraction_parts};
use super::quote::Quote;
use super::{Error, Frac, Result, Value, finite};
use crate::algebra::{Int, Ring, control, ring};
use crate::syntax::ast::{Arith, BinaryOp};

pub fn add(a: &Value, b: &Value) -> Result<Value> {
    apply(Arith::Add, a, b)
}

pub fn sub(a: &Value, b: &Value) -> Result<Value> {
    apply(Arith::Sub, a, b)
}

pub fn mul(a: &Value, b: &Value) -> Result<Value> {
    apply(Arith::Mul, a, b)
}

pub fn div(a: &Value, b: &Value) -> Result<Value> {
    apply(Arith::Div, a, b)
}

/// `a op b`. A symbolic power needs [`Interp::power`](super::Interp::power).
pub fn apply(op: Arith, a: &Value, b: &Value) -> Result<Value> {
    match (op, a, b) {
        (Arith::Add, Value::Int(a), Value::Int(b)) => Ok((a + b).into()),
        (Arith::Sub, Value::Int(a), Value::Int(b)) => Ok((a - b).into()),
        (Arith::Mul, Value::Int(a), Value::Int(b)) => Ok((a * b).into()),
        (Arith::Div | Arith::Rem, ..) if b.is_zero() => Err(Error::division_by_zero()),
        (Arith::Pow, _, Value::Int(exponent)) => power(a, exponent),
        (Arith::Pow, ..) => other(op, a, b),
        (Arith::Rem, ..) => remainder(a, b),
        (_, Value::BigFloat(x), Value::BigFloat(y)) => Ok(x.binary_arith(op, &x.value, &y.value, y.value.bits())),
        (Arith::Add | Arith::Sub, ..) if b.is_zero() => Ok(a.clone()),
        (Arith::Add, ..) if a.is_zero() => Ok(b.clone()),
        (Arith::Sub, ..) if a.is_zero() => neg(b),
        (_, Value::Vector(_) | Value::Matrix(_), _) | (_, _, Value::Vector(_) | Value::Matrix(_)) => other(op, a, b),
        _ if a.is_zero() || b.is_zero() => Ok(Value::ZERO),
        _ if !a.is_scalar() || !b.is_scalar() => other(op, a, b),
        (_, Value::Frac(_), _) | (_, _, Value::Frac(_)) | (Arith::Div, _, Value::Poly(_)) => fractions(op, a, b),
        (_, Value::Poly(_), _) | (_, _, Value::Poly(_)) => polynomials(op, a, b),
        _ => number::apply(op, a, b),
    }
}

/// Operations that involve something other than numbers, polynomials and rational functions.
pub(super) fn other(op: Arith, a: &Value, b: &Value) -> Result<Value> {
    let result = match (a, b) {
        (Value::Vector(_) | Value::Matrix(_), _) | (_, Value::Vector(_) | Value::Matrix(_)) => linear::apply(op, a, b),
        (Value::Str(a), Value::Str(b)) if op == Arith::Add => {
            control::reserve((a.len() + b.len()) as f64);
            Some(Ok(Value::string([&a[..], &b[..]].concat())))
        }
        (Value::Quote(_), _) | (_, Value::Quote(_)) => Some(Quote::combine(BinaryOp::Arith(op), a, b)),
        (Value::Dist(dist), _) | (_, Value::Dist(dist)) => dist.arith(op, a, b),
        (Value::Object(object), _) | (_, Value::Object(object)) => object.arith(op, a, b),
        _ => None,
    };
    result.unwrap_or_else(|| Err(undefined(op, a, b)))
}

fn undefined(op: Arith, a: &Value, b: &Value) -> Error {
    let error =
        Error::new(format!("`{}` is not defined for {} and {}", BinaryOp::Arith(op).symbol(), a.kind(), b.kind()));
    match (op, a, b) {
        (Arith::Add, Value::List(_), Value::List(_)) => {
            error.hint("append(A,B) joins lists, and ltov(L) makes a vector")
        }
        (Arith::Add, Value::Str(_), _) | (Arith::Add, _, Value::Str(_)) => {
            error.hint("rtostr(X) turns a value into a string")
        }
        (_, Value::List(_), _) | (_, _, Value::List(_)) => error.hint("ltov(L) makes a vector, which has arithmetic"),
        _ => error,
    }
}

/// `+`, `-`, `*` and division by a number, on non-zero polynomials and numbers.
fn polynomials(op: Arith, a: &Value, b: &Value) -> Result<Value> {
    if let Some(result) = poly::tiny::combine(op, a, b) {
        return Ok(result);
    }
    if let (Arith::Mul, Value::Poly(poly), number)
    | (Arith::Mul, number, Value::Poly(poly))
    | (Arith::Div, Value::Poly(poly), number) = (op, a, b)
    {
        match number.to_rat() {
            Some(factor) if factor.is_one() => return Ok(Value::Poly(poly.clone())),
            Some(factor)
                if let Some(scaled) = poly.scaled(&if op == Arith::Div { factor.recip() } else { factor.clone() }) =>
            {
                return Ok(scaled);
            }
            None if op == Arith::Div && finite::is_over_field(number) => return mul(a, &power(number, &Int::new(-1))?),
            _ if op == Arith::Div => return poly.map_coeffs(|coeff| div(&coeff, number)),
            None if matches!(number, Value::Float(_) | Value::BigFloat(_)) && poly.len() == 1 => {
                return poly.map_coeffs(|coeff| mul(&coeff, number));
            }
            _ => {}
        }
    }
    poly::combine(op, a, b).ok_or_else(|| undefined(op, a, b))
}

/// The schoolbook rules, with no cancelling and no search for a common denominator.
fn fractions(op: Arith, a: &Value, b: &Value) -> Result<Value> {
    let ((a, a_den), (b, b_den)) = (fraction_parts(a), fraction_parts(b));
    Ok(match op {
        Arith::Mul => Frac::uncancelled(mul(a, b)?, nonzero(mul(&a_den, &b_den)?)?),
        Arith::Div => Frac::uncancelled(mul(a, &b_den)?, nonzero(mul(&a_den, b)?)?),
        _ => Frac::uncancelled(apply(op, &mul(a, &b_den)?, &mul(b, &a_den)?)?, nonzero(mul(&a_den, &b_den)?)?),
    })
}

/// A product of denominators vanishes if floats underflow or a modulus is composite.
fn nonzero(den: Value) -> Result<Value> {
    if den.is_zero() { Err(Error::division_by_zero()) } else { Ok(den) }
}

/// `%`, which leaves an integer, or each coefficient, in `0..|modulus|`.
fn remainder(a: &Value, modulus: &Value) -> Result<Value> {
    let whole = || Error::new("`%` needs an integer or a polynomial with integer coefficients");
    match (a, modulus) {
        (Value::Int(a), Value::Int(modulus)) => Ok(a.modulo(modulus).into()),
        (Value::Poly(poly), Value::Int(modulus)) => match poly.body() {
            Body::Rational(body) if body.den().is_one() => {
                Ok(poly.with_rational(body.num().map(|c| c.modulo(modulus)).into()))
            }
            _ => Err(whole()),
        },
        _ if a.is_zero() => Ok(Value::ZERO),
        _ if a.is_number() && modulus.is_number() => Err(whole()),
        _ => other(Arith::Rem, a, modulus),
    }
}

pub fn neg(a: &Value) -> Result<Value> {
    Ok(match a {
        Value::Int(n) => (-n).into(),
        Value::Rat(q) => (-&**q).into(),
        Value::Float(x) => Value::Float(-x),
        Value::BigFloat(x) => x.with(x.value.neg()),
        Value::Alg(expression) => Value::algebraic(neg(expression)?),
        Value::Complex(z) => Value::complex(neg(&z.re)?, neg(&z.im)?),
        Value::Mod(_, super::UNKNOWN_MODULUS) => return Err(super::modulus::unknown_modulus()),
        Value::Mod(residue, modulus) => Value::Mod(modulus - residue, *modulus),
        Value::Poly(poly) => poly.negated(),
        Value::Frac(frac) => Frac::uncancelled(neg(&frac.num)?, frac.den.clone()),
        Value::Vector(_) | Value::Matrix(_) => return a.map_items(neg).unwrap_or(Ok(Value::ZERO)),
        Value::Dist(dist) => dist.map_coeffs(neg)?,
        Value::Quote(quote) => Value::Quote(Rc::new(Quote::Minus(quote.clone()))),
        Value::Object(_) if a.is_number() => mul(&Value::from(-1), a)?,
        _ => return Err(Error::new(format!("`-` is not defined for {}", a.kind()))),
    })
}

/// A power with a whole exponent.
pub fn power(base: &Value, exponent: &Int) -> Result<Value> {
    if let Value::Matrix(matrix) = base {
        return linear::power(matrix, exponent);
    }
    if let Some(element) = base.as_object::<finite::Number>() {
        return element.power(base, exponent);
    }
    match (exponent.to_i64(), base.small()) {
        (Some(0), _) | (_, Some(1)) => return Ok(Value::ONE),
        (Some(1), _) if base.is_scalar() => return Ok(base.clone()),
        (_, Some(0)) => return if exponent.is_negative() { Err(Error::division_by_zero()) } else { Ok(Value::ZERO) },
        (_, Some(-1)) => return Ok(Value::from(if exponent.is_odd() { -1 } else { 1 })),
        _ if !base.is_scalar() => return other(Arith::Pow, base, &exponent.clone().into()),
        _ => {}
    }
    let Some(exponent) = exponent.to_i64() else {
        return Err(Error::new("the exponent is too large: the limit is 2^63-1"));
    };
    let count = exponent.unsigned_abs();
    let raised = match base {
        Value::Float(x) => {
            let raised = ring::power(x, count, 1.0, |a, b| a * b);
            return Ok(if exponent < 0 { raised.recip() } else { raised }.into());
        }
        Value::BigFloat(x) => return Ok(x.power(exponent)),
        Value::Int(n) => n.pow(count).into(),
        Value::Rat(q) => q.pow(count).into(),
        Value::Alg(expression) => return Ok(Value::algebraic(power(expression, &exponent.into())?)),
        Value::Poly(poly) => poly.power(count),
        Value::Frac(frac) => {
            let (num, den) = (power(&frac.num, &count.into())?, power(&frac.den, &count.into())?);
            let (num, den) = if exponent < 0 { (den, num) } else { (num, den) };
            return Ok(Frac::uncancelled(num, nonzero(den)?));
        }
        _ => repeated_product(base, count, Value::ONE)?,
    };
    if exponent < 0 { div(&Value::ONE, &raised) } else { Ok(raised) }
}

/// `base^count` by repeated squaring, and `one` if `count` is 0.
pub fn repeated_product(base: &Value, count: u64, one: Value) -> Result<Value> {
    let Some(top) = count.checked_ilog2() else { return Ok(one) };
    (0..top).rev().try_fold(base.clone(), |result, bit| {
        control::checkpoint();
        let square = mul(&result, &result)?;
        if count >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}

/// The sum from the left. Polynomials over Q or a finite field are added in pairs, which gives the same in less time.
pub fn sum(mut terms: Vec<Value>) -> Result<Value> {
    let exact = |term: &Value| match term {
        Value::Poly(poly) => poly.over_q().is_some() || finite::is_over_field(term),
        Value::Object(_) => finite::is_over_field(term),
        Value::Dist(dist) => dist.coeffs().iter().all(|coeff| matches!(coeff, Value::Int(_) | Value::Rat(_))),
        _ => matches!(term, Value::Int(_) | Value::Rat(_)),
    };
    if terms.len() > 8 && terms.iter().all(exact) {
        while terms.len() > 2 {
            terms = terms
                .chunks(2)
                .map(|pair| add(&pair[0], pair.get(1).unwrap_or(&Value::ZERO)))
                .collect::<Result<_>>()?;
        }
    }
    terms.iter().try_fold(Value::ZERO, |total, term| add(&total, term))
}

/// The value of an operation where no error can be returned, such as inside a polynomial kernel.
fn or_refuse(result: Result<Value>) -> Value {
    result.unwrap_or_else(|error| control::refuse(error.message()))
}

impl Ring for Value {
    fn zero() -> Value {
        Value::ZERO
    }
    fn from_int(n: Int) -> Value {
        n.into()
    }
    fn is_zero(&self) -> bool {
        Value::is_zero(self)
    }
    fn plus(&self, other: &Value) -> Value {
        or_refuse(add(self, other))
    }
    fn minus(&self, other: &Value) -> Value {
        or_refuse(sub(self, other))
    }
    fn times(&self, other: &Value) -> Value {
        or_refuse(mul(self, other))
    }
    fn negated(&self) -> Value {
        or_refuse(neg(self))
    }
}
