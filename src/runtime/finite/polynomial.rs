//! Products of polynomials whose coefficients are elements, by the kernels of `algebra` and not value by value.

use super::{Field, Number};
use crate::algebra::modular::Polys;
use crate::algebra::{Int, MPoly, ZMPoly, ZPoly, ring};
use crate::runtime::Value;
use crate::runtime::poly::Body;

/// Below this many products of terms, converting costs more than it saves.
const FEW_PRODUCTS: usize = 6;
/// A polynomial in one variable is dense if its degree is below this many times its number of terms.
const DENSE_RATIO: u64 = 8;

/// The field of some numbers, if all are elements of one kind.
fn common_field(numbers: &[Value]) -> Option<Field> {
    let first = numbers.first()?.as_object::<Number>()?;
    let is_alike =
        |value: &Value| value.as_object().is_some_and(|own: &Number| own.written().kind() == first.written().kind());
    numbers.iter().all(is_alike).then(|| first.field().ok())?
}

/// The field of an element, or of a polynomial whose coefficients are all elements of one kind.
pub fn field_of(value: &Value) -> Option<Field> {
    match value {
        Value::Poly(poly)
            if poly.over_q().is_none()
                && let Body::General(body) = poly.body() =>
        {
            common_field(body.coeffs())
        }
        _ => common_field(std::slice::from_ref(value)),
    }
}

/// Whether [`field_of`] finds a field.
pub fn is_over_field(value: &Value) -> bool {
    field_of(value).is_some()
}

fn times(field: &Field, a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
    let is_dense = |f: &ZMPoly| f.nvars() == 1 && f.degree(0) < DENSE_RATIO * f.len() as u64;
    if !is_dense(a) || !is_dense(b) {
        return field.galois().product(a, b);
    }
    let (left, right) = (a.to_dense(0), (!std::ptr::eq(a, b)).then(|| b.to_dense(0)));
    let product = Polys(field.galois()).mul(left.coeffs(), right.as_ref().unwrap_or(&left).coeffs());
    ZMPoly::from_dense(1, 0, &ZPoly::new(product))
}

fn values(field: &Field, poly: &MPoly<Int>) -> MPoly<Value> {
    poly.map_nonzero(|code| field.value(code.clone()))
}

/// The product, if one factor is over a field and the other has a value there, and they are not tiny.
pub fn product(a: &MPoly<Value>, b: &MPoly<Value>) -> Option<MPoly<Value>> {
    if a.len().min(b.len()) < 2 || a.len() * b.len() < FEW_PRODUCTS {
        return None;
    }
    let field = common_field(a.coeffs()).or_else(|| common_field(b.coeffs()))?;
    Some(values(&field, &times(&field, &field.sparse(a).ok()?, &field.sparse(b).ok()?)))
}

/// The power of a polynomial of several terms over a field, for a positive exponent.
pub fn power(base: &MPoly<Value>, exponent: u64) -> Option<MPoly<Value>> {
    let field = common_field(base.coeffs()).filter(|_| base.len() > 1 && exponent > 0)?;
    let power = ring::power(&field.sparse(base).ok()?, exponent, ZMPoly::one(base.nvars()), |a, b| times(&field, a, b));
    Some(values(&field, &power))
}
