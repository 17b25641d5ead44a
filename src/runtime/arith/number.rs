//! The tower of numbers: an operation takes place in the higher kind of its two operands.

use super::{add, div, mul, sub, undefined};
use crate::algebra::{Int, Rat, Zp};
use crate::runtime::modulus::unknown_modulus;
use crate::runtime::{Error, Result, UNKNOWN_MODULUS, Value};
use crate::syntax::ast::Arith;

/// `+`, `-`, `*` or `/` on non-zero numbers.
pub(super) fn apply(op: Arith, a: &Value, b: &Value) -> Result<Value> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) if op == Arith::Div => Ok(Rat::new(a.clone(), b.clone()).into()),
        (Value::Int(_), Value::Int(_)) => super::apply(op, a, b),
        (Value::Rat(a), Value::Rat(b)) => Ok(field::<Rat>(op, a, b).into()),
        (Value::Rat(a), Value::Int(b)) => Ok(field::<Rat>(op, a, &b.clone().into()).into()),
        (Value::Int(a), Value::Rat(b)) => Ok(field::<Rat>(op, &a.clone().into(), b).into()),
        (Value::Object(_), _) | (_, Value::Object(_)) => super::other(op, a, b),
        (Value::Mod(_, modulus), _) | (_, Value::Mod(_, modulus)) if *modulus != UNKNOWN_MODULUS => {
            modular(op, a, b, *modulus)
        }
        (Value::Mod(..), _) | (_, Value::Mod(..)) => match op {
            // Converting between kinds of polynomials multiplies by 1.
            Arith::Mul if a.small() == Some(1) => Ok(b.clone()),
            Arith::Mul | Arith::Div if b.small() == Some(1) => Ok(a.clone()),
            _ => Err(unknown_modulus()),
        },
        (Value::Complex(_), _) | (_, Value::Complex(_)) => complex(op, a, b),
        (Value::Alg(_), _) | (_, Value::Alg(_)) => {
            let written = |x: &Value| if let Value::Alg(expression) = x { (**expression).clone() } else { x.clone() };
            Ok(Value::algebraic(super::apply(op, &written(a), &written(b))?))
        }
        (Value::BigFloat(x), _) | (_, Value::BigFloat(x)) => x.arith(op, a, b),
        _ => match (a.to_f64(), b.to_f64()) {
            (Some(a), Some(b)) => Ok(field(op, &a, &b).into()),
            _ => Err(undefined(op, a, b)),
        },
    }
}

/// `+`, `-`, `*` or `/` in a type that has all four.
#[inline]
pub fn field<T>(op: Arith, a: &T, b: &T) -> T
where
    for<'a> &'a T:
        std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<Output = T> + std::ops::Div<Output = T>,
{
    match op {
        Arith::Add => a + b,
        Arith::Sub => a - b,
        Arith::Mul => a * b,
        _ => a / b,
    }
}

fn modular(op: Arith, a: &Value, b: &Value, modulus: u32) -> Result<Value> {
    let ring = Zp::new(modulus.into());
    let image = |x: &Value| match x {
        Value::Mod(residue, _) => Ok(ring.int(&Int::from(*residue))),
        _ => ring.rat(&x.to_rat().ok_or_else(|| undefined(op, a, b))?).ok_or_else(Error::division_by_zero),
    };
    let (a, b) = (image(a)?, image(b)?);
    let residue = match op {
        Arith::Add => ring.add(a, b),
        Arith::Sub => ring.sub(a, b),
        Arith::Mul => ring.mul(a, b),
        _ => ring.mul(a, ring.inv(b).ok_or_else(Error::division_by_zero)?),
    };
    Ok(Value::modular(residue as u32, modulus))
}

pub(super) fn complex_parts(z: &Value) -> (&Value, Value) {
    match z {
        Value::Complex(z) => (&z.re, z.im.clone()),
        _ => (z, Value::ZERO),
    }
}

fn complex(op: Arith, left: &Value, right: &Value) -> Result<Value> {
    let ((a, b), (c, d)) = (complex_parts(left), complex_parts(right));
    let (b, d) = (&b, &d);
    Ok(match op {
        Arith::Mul => Value::complex(sub(&mul(a, c)?, &mul(b, d)?)?, add(&mul(a, d)?, &mul(b, c)?)?),
        Arith::Div if d.is_zero() => Value::complex(div(a, c)?, div(b, c)?),
        Arith::Div => {
            let norm = add(&mul(c, c)?, &mul(d, d)?)?;
            Value::complex(div(&add(&mul(a, c)?, &mul(b, d)?)?, &norm)?, div(&sub(&mul(b, c)?, &mul(a, d)?)?, &norm)?)
        }
        _ => Value::complex(super::apply(op, a, c)?, super::apply(op, b, d)?),
    })
}

/// A finite real number as the fraction that it is exactly.
pub fn exact_value(x: &Value) -> Option<Rat> {
    match x {
        Value::Float(x) => Rat::from_f64(*x),
        Value::BigFloat(x) => Some(x.value.to_rat()),
        _ => x.to_rat(),
    }
}

/// Whether the value is a real number below zero.
pub fn is_negative(x: &Value) -> bool {
    match x {
        Value::Int(n) => n.is_negative(),
        Value::Rat(q) => q.is_negative(),
        Value::Float(x) => *x < 0.0,
        Value::BigFloat(x) => x.value.is_negative(),
        _ => false,
    }
}
