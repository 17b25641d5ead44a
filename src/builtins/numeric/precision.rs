//! Precisions, and the way between values and the numbers of `algebra::float`.

use crate::algebra::float::{BigFloat, Complex, Parts, Target};
use crate::runtime::bigfloat::digits_of_bits;
use crate::runtime::{Args, Error, Interp, Result, Value};

/// The highest precision, about ten million digits.
pub const MAX_BITS: u64 = 1 << 25;

/// The bits that Risa/Asir takes for a number of digits.
pub fn bits_of_digits(digits: i64) -> u64 {
    (digits.max(0) as u64).saturating_mul(332_193) / 100_000
}

/// `bits`, unless it is over the limit.
pub fn allowed(bits: u64) -> Result<u64> {
    let message = || format!("the precision is too high: the limit is {} digits", digits_of_bits(MAX_BITS));
    if bits > MAX_BITS { Err(Error::new(message())) } else { Ok(bits) }
}

/// The present precision and rounding, or the precision that an optional argument gives in the `unit`'s terms.
pub fn target(it: &Interp, args: &Args, index: usize, unit: fn(i64) -> u64) -> Result<Target> {
    let asked = if index < args.len() { allowed(unit(args.small(index)?))? } else { 0 };
    Ok(Target { bits: if asked == 0 { it.floats.bits } else { asked }, rounding: it.floats.rounding.get() })
}

/// The real and the imaginary part of a number.
pub fn split(z: &Value) -> (&Value, &Value) {
    match z {
        Value::Complex(z) => (&z.re, &z.im),
        _ => (z, const { &Value::ZERO }),
    }
}

/// A finite real number as a bigfloat. Only a fraction is rounded.
pub fn to_bigfloat(x: &Value, target: Target) -> Option<BigFloat> {
    match x {
        Value::Int(n) => Some(BigFloat::exact(n, 0)),
        Value::Rat(q) => Some(BigFloat::from_rat(q, target.bits, target.rounding)),
        Value::Float(x) => x.is_finite().then(|| BigFloat::from_f64(*x, 53)),
        Value::BigFloat(x) => Some(x.value.clone()),
        _ => None,
    }
}

/// A real or complex number as an argument for a result of the precision `target`.
/// As in Risa/Asir, a fraction is rounded first, but never to fewer bits than the result has.
pub fn to_parts(it: &Interp, z: &Value, target: Target) -> Option<Parts> {
    let (target, (re, im)) = (Target { bits: target.bits.max(it.floats.bits), ..target }, split(z));
    Some((to_bigfloat(re, target)?, to_bigfloat(im, target)?))
}

pub fn from_parts(it: &Interp, (re, im): Parts) -> Value {
    Value::complex(it.bigfloat(re), it.bigfloat(im))
}

/// The value of `f` at argument `index`, which may be complex.
pub fn apply(it: &Interp, args: &Args, index: usize, target: Target, f: fn(&Complex) -> Complex) -> Result<Value> {
    let z = args.read(index, "a finite number", |z| to_parts(it, z, target))?;
    let value =
        target.apply(f, &z).map_err(|_| Error::new(format!("there is no finite value at {}", args[index].brief())));
    Ok(from_parts(it, value?))
}
