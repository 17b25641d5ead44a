//! One coefficient of a rational function, in about `log n` products of polynomials.
//!
//! `P(z)/Q(z) = P(z) Q(-z) / V(z^2)`, so coefficient `n` is coefficient `n/2` of `U/V`, where `U` is the even or the odd
//! half of `P(z) Q(-z)`. See Bostan and Mori, *A simple and fast algorithm for computing the N-th term of a linearly
//! recurrent sequence* (2021).

use super::{Expression, Node, NodeId, Obstacle, Point, expand};
use crate::algebra::constant::{Constant, Field, Polynomial, Trouble};
use crate::algebra::number_theory::power_mod;
use crate::algebra::{Int, MathError, QPoly, Rat, ZPoly, control};

/// Numbers of this many bits are taken to double at each further step, which tells the size of the result early.
const GROWING_BITS: u64 = 1 << 16;

/// The halving works on dense polynomials. Above this degree the series, which keep them sparse, take over.
const MAX_DENSE_DEGREE: u64 = 1 << 22;

/// The coefficient of `z^n` in the Laurent series of `root` at 0, perhaps modulo a prime.
pub fn of(
    field: &mut Field,
    expression: &Expression,
    root: NodeId,
    n: &Int,
    prime: Option<&Int>,
) -> Result<Constant, Obstacle> {
    let is_dense = expression.total_degree(root) <= MAX_DENSE_DEGREE;
    let fraction = match expression[root] {
        Node::Quotient(num, den) if is_dense => expression.polynomial(num).zip(expression.polynomial(den)),
        _ => None,
    };
    if let (Some((num, den)), Some(prime)) = (&fraction, prime)
        && let Some((num, den)) = num.as_rational().zip(den.as_rational())
        && let Some(coefficient) = modular(num, den, n, prime)?
    {
        return Ok(coefficient.into());
    }
    let coefficient = match (&fraction, &expression[root]) {
        (Some((num, den)), _) => exact(num, den, n)?,
        (_, Node::Polynomial(terms)) => {
            terms.iter().find(|(k, _)| Int::from(*k) == *n).map_or(Constant::ZERO, |(_, c)| c.clone())
        }
        _ => {
            let n = n.to_i64().unwrap_or(i64::MAX);
            expand(field, expression, root, &Point::Finite(Constant::ZERO), n)?.coeff(n)
        }
    };
    let Some(prime) = prime else { return Ok(coefficient) };
    let rational = coefficient
        .as_rat()
        .ok_or_else(|| MathError::new("the coefficient is not rational, so it has no value modulo a prime"))?;
    Ok(reduced(rational, prime)?.into())
}

/// Coefficient `n` of `num/den`, where the constant term of `den` is 1. `reduce` is applied to each product.
fn halving(mut num: Polynomial, mut den: Polynomial, n: &Int, reduce: impl Fn(Polynomial) -> Polynomial) -> Constant {
    let half = |poly: &Polynomial, parity: usize| poly.rearranged(poly.len().div_ceil(2), |k| Some(2 * k + parity));
    let mut n = n.clone();
    while !n.is_zero() && !num.is_zero() {
        control::checkpoint();
        if let Some(last) = n.to_u64().and_then(|n| usize::try_from(n).ok()?.checked_add(1)) {
            (num, den) = (num.truncated(last), den.truncated(last));
        }
        let bits = den.height();
        if bits > GROWING_BITS {
            control::reserve(bits as f64 * (n.bits() as f64).exp2() / den.len() as f64 / 8.0);
        }
        let even = den.rearranged(den.len(), |k| (k % 2 == 0).then_some(k));
        let mirrored = &even + &even - &den;
        num = reduce(half(&(num * &mirrored), n.is_odd().into()));
        den = reduce(half(&(den * mirrored), 0));
        n = &n >> 1;
    }
    num.coeff(0)
}

/// `(order, p, q)` with `num/den = p / (z^order q)`, where the constant term of `q` is 1.
fn normalized(num: &Polynomial, den: &Polynomial) -> Result<(usize, Polynomial, Polynomial), Trouble> {
    if den.is_zero() {
        return Err(MathError::new("division by zero").into());
    }
    // A common factor could grow where the coefficients do not.
    let common = den.gcd(num)?;
    let (num, den) = (num.div_rem(&common).0, den.div_rem(&common).0);
    let order = den.support().next().unwrap_or_default();
    let scale = den.coeff(order).recip()?;
    Ok((order, num.scaled(&scale), den.lowered(order).scaled(&scale)))
}

/// The coefficient of `z^n` in the Laurent series of `num/den` at 0.
fn exact(num: &Polynomial, den: &Polynomial, n: &Int) -> Result<Constant, Trouble> {
    let (order, num, den) = normalized(num, den)?;
    let n = n + Int::from(order);
    if n.is_negative() {
        return Ok(Constant::ZERO);
    }
    Ok(halving(num, den, &n, |poly| poly))
}

/// A fraction modulo a prime.
fn reduced(value: &Rat, prime: &Int) -> Result<Int, MathError> {
    if value.den().modulo(prime).is_zero() {
        return Err(MathError::new(format!("the coefficient has a denominator that {prime} divides")));
    }
    Ok((value.num() * power_mod(value.den(), &(prime - Int::new(2)), prime)).modulo(prime))
}

/// [`exact`] modulo a prime; `None` if the prime divides a denominator of the series, though perhaps not this one.
fn modular(num: &QPoly, den: &QPoly, n: &Int, prime: &Int) -> Result<Option<Int>, Trouble> {
    let (order, num, den) = normalized(&num.clone().into(), &den.clone().into())?;
    let image = |poly: &Polynomial| {
        let poly = poly.as_rational()?;
        let unit = reduced(&Rat::new(Int::ONE, poly.den().clone()), prime).ok()?;
        let coeffs = poly.num().coeffs().iter().map(|coeff| (coeff * &unit).modulo(prime));
        Some(Polynomial::from(QPoly::from(ZPoly::new(coeffs.collect()))))
    };
    let (Some(num), Some(den), n) = (image(&num), image(&den), n + Int::from(order)) else { return Ok(None) };
    if n.is_negative() {
        return Ok(Some(Int::ZERO));
    }
    let coefficient = halving(num, den, &n, |poly| image(&poly).unwrap_or(poly));
    Ok(coefficient.as_rat().map(|value| value.num().clone()))
}
