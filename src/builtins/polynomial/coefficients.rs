//! A value as a polynomial in one variable, whose coefficients are values.

use crate::runtime::{Result, Value, Var, arith};

/// The non-zero coefficients of a polynomial or number, with their exponents, highest first.
pub fn split(value: &Value, var: &Var) -> Vec<(u64, Value)> {
    match value {
        Value::Poly(poly) if let Some(place) = poly.place(var) => poly.coefficients_in(place),
        _ if value.is_zero() => Vec::new(),
        _ => vec![(0, value.clone())],
    }
}

/// The inverse of [`split`].
pub fn join(parts: impl IntoIterator<Item = (u64, Value)>, var: &Var) -> Result<Value> {
    let base = Value::from(var);
    let term = |(exponent, coeff): (u64, Value)| arith::mul(&coeff, &arith::power(&base, &exponent.into())?);
    arith::sum(parts.into_iter().map(term).collect::<Result<_>>()?)
}

/// The highest variable of a polynomial in the present order; none for a number.
pub fn main_var(value: &Value) -> Option<&Var> {
    if let Value::Poly(poly) = value { poly.vars().iter().min() } else { None }
}

/// Maps each numeric coefficient of a polynomial, or a number itself, to a number.
pub fn map_numbers(value: &Value, mut map: impl FnMut(Value) -> Result<Value>) -> Result<Value> {
    if let Value::Poly(poly) = value { poly.map_coeffs(map) } else { map(value.clone()) }
}

/// The numeric coefficients of a polynomial, or a number itself.
pub fn numbers(value: &Value) -> Vec<Value> {
    if let Value::Poly(poly) = value {
        (0..poly.len()).map(|term| poly.coeff(term)).collect()
    } else {
        vec![value.clone()]
    }
}
