//! Bigfloats as values.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use super::{Error, Interp, Result, Value};
use crate::algebra::Int;
use crate::algebra::float::{BigFloat, Rounding};
use crate::syntax::ast::Arith;

/// A non-zero bigfloat. It shares its interpreter's rounding mode, so arithmetic needs no context.
pub struct Real {
    pub value: BigFloat,
    rounding: Rc<Cell<Rounding>>,
}

/// What `setprec` and `setround` set.
pub struct FloatContext {
    pub bits: u64,
    pub rounding: Rc<Cell<Rounding>>,
}

impl Default for FloatContext {
    fn default() -> Self {
        FloatContext { bits: 53, rounding: Rc::default() }
    }
}

/// The digits that a number of bits justifies, by Risa/Asir's five-place logarithm.
pub fn digits_of_bits(bits: u64) -> u64 {
    bits * 30_103 / 100_000
}

fn wrap(value: BigFloat, rounding: &Rc<Cell<Rounding>>) -> Value {
    if value.is_zero() { Value::ZERO } else { Value::BigFloat(Rc::new(Real { value, rounding: rounding.clone() })) }
}

/// A real number as the bigfloat that it is exactly, unless it is a fraction.
#[inline]
fn binary(x: &Value) -> Option<Cow<'_, BigFloat>> {
    match x {
        Value::BigFloat(x) => Some(Cow::Borrowed(&x.value)),
        Value::Float(x) => Some(Cow::Owned(BigFloat::from_f64(*x, 53))),
        Value::Int(n) => Some(Cow::Owned(BigFloat::exact(n, 0))),
        _ => None,
    }
}

/// A real number as an exact numerator and denominator.
fn quotient(x: &Value) -> Result<(BigFloat, BigFloat)> {
    match (x, binary(x)) {
        (Value::Rat(q), _) => Ok((BigFloat::exact(q.num(), 0), BigFloat::exact(q.den(), 0))),
        (_, Some(whole)) => Ok((whole.into_owned(), BigFloat::exact(&Int::ONE, 0))),
        _ => Err(Error::new(format!("a bigfloat cannot be combined with {}", x.brief()))),
    }
}

impl Interp {
    pub fn bigfloat(&self, value: BigFloat) -> Value {
        wrap(value, &self.floats.rounding)
    }
}

impl Real {
    /// Another bigfloat of the same interpreter.
    pub fn with(&self, value: BigFloat) -> Value {
        wrap(value, &self.rounding)
    }

    /// `left op right` at this number's precision, or at `bits` if that is more. A divisor is not zero.
    pub(super) fn binary_arith(&self, op: Arith, left: &BigFloat, right: &BigFloat, bits: u64) -> Value {
        let (bits, mode) = (self.value.bits().max(bits), self.rounding.get());
        self.with(match op {
            Arith::Add => left.add_to_bits(right, bits, mode),
            Arith::Sub => left.sub_to_bits(right, bits, mode),
            Arith::Mul => left.mul_to_bits(right, bits, mode),
            _ => left.div_to_bits(right, bits, mode),
        })
    }

    /// `a op b` for real numbers of which one is `self`. A divisor is not zero.
    pub(super) fn arith(&self, op: Arith, a: &Value, b: &Value) -> Result<Value> {
        let (bits, mode) = (self.value.bits(), self.rounding.get());
        if let (Value::Float(x), _) | (_, Value::Float(x)) = (a, b)
            && !x.is_finite()
        {
            let sign = Value::Float(if self.value.is_negative() { -1.0 } else { 1.0 });
            let [a, b] = [a, b].map(|x| if let Value::Float(_) = x { x } else { &sign });
            return super::arith::apply(op, a, b);
        }
        if let (Some(left), Some(right)) = (binary(a), binary(b)) {
            let other = if let Value::BigFloat(y) = b { y.value.bits() } else { 0 };
            return Ok(self.binary_arith(op, &left, &right, other));
        }
        // With a = p/r and b = q/s, only the last operation on the parts rounds.
        let ((p, r), (q, s)) = (quotient(a)?, quotient(b)?);
        let times = |x: &BigFloat, y: &BigFloat| x.mul_to_bits(y, u64::MAX >> 2, mode);
        let (num, den) = match op {
            Arith::Mul => (times(&p, &q), times(&r, &s)),
            Arith::Div => (times(&p, &s), times(&r, &q)),
            _ => {
                let (left, right, den) = (times(&p, &s), times(&q, &r), times(&r, &s));
                let right = if op == Arith::Add { right } else { right.neg() };
                // A term below all these places can only tip the rounding.
                let places = bits + 8 + [&left, &right, &den].iter().map(|x| x.width()).sum::<u64>();
                (left.add_keeping_sign(&right, places), den)
            }
        };
        Ok(self.with(num.div_to_bits(&den, bits, mode)))
    }

    pub(super) fn power(&self, exponent: i64) -> Value {
        self.with(self.value.pow(exponent, self.rounding.get()))
    }

    /// The digits that its bits justify.
    pub fn digits(&self) -> usize {
        digits_of_bits(self.value.bits()).max(1) as usize
    }
}
