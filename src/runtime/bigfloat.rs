//! Bigfloats as values.

use std::cell::Cell;
use std::rc::Rc;

use super::{Error, Interp, Result, Value};
use crate::algebra::Rat;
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

fn wrap(value: BigFloat, rounding: &Rc<Cell<Rounding>>) -> Value {
    if value.is_zero() { Value::ZERO } else { Value::BigFloat(Rc::new(Real { value, rounding: rounding.clone() })) }
}

impl Interp {
    pub fn bigfloat(&self, value: BigFloat) -> Value {
        wrap(value, &self.floats.rounding)
    }

    /// The bigfloat nearest to `value` at the present precision.
    pub fn bigfloat_from(&self, value: &Rat) -> Value {
        self.bigfloat(BigFloat::from_rat(value, self.floats.bits, self.floats.rounding.get()))
    }
}

impl Real {
    /// Another bigfloat of the same interpreter.
    pub fn with(&self, value: BigFloat) -> Value {
        wrap(value, &self.rounding)
    }

    /// `a op b` for real numbers of which one is `self`. A divisor is not zero.
    pub(super) fn arith(&self, op: Arith, a: &Value, b: &Value) -> Result<Value> {
        let (bits, mode) = (self.value.bits(), self.rounding.get());
        if let (Value::BigFloat(a), Value::BigFloat(b)) = (a, b) {
            let (a, b) = (&a.value, &b.value);
            return Ok(self.with(match op {
                Arith::Add => a.add(b, mode),
                Arith::Sub => a.sub(b, mode),
                Arith::Mul => a.mul(b, mode),
                _ => a.div(b, mode),
            }));
        }
        let exact = |x: &Value| super::arith::exact_value(x).ok_or_else(|| Error::new("a bigfloat cannot be infinite"));
        let (a, b) = (exact(a)?, exact(b)?);
        let result = match op {
            Arith::Add => a + b,
            Arith::Sub => a - b,
            Arith::Mul => a * b,
            _ => a / b,
        };
        Ok(self.with(BigFloat::from_rat(&result, bits, mode)))
    }

    pub(super) fn power(&self, exponent: i64) -> Value {
        self.with(self.value.pow(exponent, self.rounding.get()))
    }

    /// The digits that its bits justify.
    pub fn digits(&self) -> usize {
        ((self.value.bits() as f64 * 0.30103) as usize).max(1)
    }
}
