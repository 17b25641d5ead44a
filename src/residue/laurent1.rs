//! Method 1 of the paper: the Noether operator by undetermined coefficients.

use super::denominator::Factor;
use super::univariate::{Univariate, from_constants, solve};
use crate::algebra::{MathError, QPoly, control};

/// The numerator over `f^(k+1)` of `-d/dx (num / f^k)`.
fn minus_derivative(num: &QPoly, f: &QPoly, k: usize) -> QPoly {
    control::checkpoint();
    (num * f.derivative()).times_integer(k as i64) - num.derivative() * f
}

/// `[a_0, ..., a_(l-1)]` with `[h / f^l] = sum of (-d/dx)^(l-1-i) a_i [f'/f]`, from a linear system with an
/// unknown for each coefficient. The answer is checked by applying the operator.
pub fn operator(factor: &Factor<QPoly>, h: &QPoly) -> Result<Vec<QPoly>, MathError> {
    let (f, order, degree) = (&factor.poly, factor.order, factor.poly.degree());
    control::reserve(32.0 * (order as f64 * degree as f64).powi(2));
    let mut images: Vec<QPoly> = (0..degree).map(|j| f.derivative().shifted(j).modulo(f)).collect();
    let mut columns = Vec::new();
    for k in 1..=order {
        let padding = f.raised(order - k);
        columns.extend(images.iter().map(|num| num * &padding));
        images = images.iter().map(|num| minus_derivative(num, f, k)).collect();
    }
    let unknowns = solve(&columns, &h.modulo(&factor.expanded()))?;
    let operator: Vec<QPoly> = unknowns.chunks(degree).rev().map(|a| from_constants(f, a)).collect();
    if !(apply(&operator, f) - h).modulo(&factor.expanded()).is_zero() {
        return Err(MathError::new("the check failed: the operator does not give back the fraction"));
    }
    Ok(operator)
}

/// The numerator over `f^l` of the operator applied to `f'/f`.
fn apply(operator: &[QPoly], f: &QPoly) -> QPoly {
    let (mut num, mut simple_pole) = (QPoly::zero(), f.derivative());
    for (k, a) in operator.iter().enumerate() {
        num = minus_derivative(&num, f, k) + a * &simple_pole;
        simple_pole *= f;
    }
    num
}
