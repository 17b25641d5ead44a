//! The parts of complex numbers, and of expressions whose variables count as real.

use super::precision::split;
use crate::builtins::Topic;
use crate::runtime::arith::{div, mul, neg};
use crate::runtime::{Args, Builtin, Result, Value};

pub(super) const TOPIC: Topic = Topic {
    title: "Complex numbers",
    entries: &[
        Builtin::core("real(F)", "The real part; variables count as real.", "real((x+@i*y)^2);", |_, args| {
            linear(args, 0, real)
        }),
        Builtin::core("imag(F)", "The imaginary part; variables count as real.", "imag((x+@i*y)^2);", |_, args| {
            linear(args, 0, imaginary)
        }),
        Builtin::core("conj(F)", "The complex conjugate; variables count as real.", "conj(x+2*@i);", |_, args| {
            linear(args, 0, conjugate)
        }),
    ],
};

pub(super) fn real(z: &Value) -> Result<Value> {
    Ok(split(z).0.clone())
}

pub(super) fn imaginary(z: &Value) -> Result<Value> {
    Ok(split(z).1.clone())
}

pub(super) fn conjugate(z: &Value) -> Result<Value> {
    Ok(Value::complex(real(z)?, neg(split(z).1)?))
}

/// A map of numbers that is linear over the reals, extended to the expression in argument `index`.
pub(super) fn linear(args: &Args, index: usize, map: fn(&Value) -> Result<Value>) -> Result<Value> {
    let extend = |value: &Value, map: fn(&Value) -> Result<Value>| match value {
        Value::Poly(poly) => poly.map_coeffs(|coeff| map(&coeff)),
        _ => map(value),
    };
    let Value::Frac(frac) = args.scalar(index)? else { return extend(&args[index], map) };
    let mirror = Some(extend(&frac.den, conjugate)?).filter(|mirror| *mirror != frac.den).unwrap_or(Value::ONE);
    div(&extend(&mul(&frac.num, &mirror)?, map)?, &mul(&frac.den, &mirror)?)
}
