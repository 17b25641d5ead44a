//! Cyclotomic factors, which split into very many factors modulo every prime and are better found directly.

use std::f64::consts::TAU;

use crate::algebra::{Int, ZPoly, control};

/// Euler's function below `limit`.
fn totients(limit: usize) -> Vec<usize> {
    let mut table: Vec<usize> = (0..limit).collect();
    for p in 2..limit {
        control::checkpoint();
        if table[p] == p {
            table.iter_mut().skip(p).step_by(p).for_each(|phi| *phi -= *phi / p);
        }
    }
    table
}

/// The cyclotomic polynomial of the given order and degree: the product of `(1 - x^(order/d))^mu(d)`.
fn cyclotomic(order: usize, degree: usize) -> ZPoly {
    let mut binomials = vec![(order, true)];
    for p in num_prime::nt_funcs::factorize64(order as u64).into_keys() {
        binomials.extend(binomials.clone().into_iter().map(|(k, multiplies)| (k / p as usize, !multiplies)));
    }
    let mut coeffs = vec![0i64; degree + 1];
    coeffs[0] = if order == 1 { -1 } else { 1 };
    for (k, multiplies) in binomials {
        if multiplies {
            (k..=degree).rev().for_each(|i| coeffs[i] = coeffs[i].wrapping_sub(coeffs[i - k]));
        } else {
            (k..=degree).for_each(|i| coeffs[i] = coeffs[i].wrapping_add(coeffs[i - k]));
        }
    }
    ZPoly::from_i64s(&coeffs)
}

/// The absolute value at `exp(2 pi i / order)`, for terms that ascend.
fn size_at_root(terms: &[(usize, f64)], order: usize) -> f64 {
    let (mut value, mut last, mut gap, mut turn) = ((0.0, 0.0), 0, 0, (0.0, 1.0));
    for &(exponent, c) in terms {
        if exponent - last != gap {
            gap = exponent - last;
            turn = (TAU * (gap % order) as f64 / order as f64).sin_cos();
        }
        (value, last) = ((value.0 * turn.1 - value.1 * turn.0 + c, value.0 * turn.0 + value.1 * turn.1), exponent);
    }
    value.0.hypot(value.1)
}

/// Divides cyclotomic factors out of a square-free polynomial, if it is symmetric as their products are.
/// Floating point only picks the candidates.
pub fn split_off(f: &mut ZPoly) -> Vec<ZPoly> {
    let coeffs = f.coeffs();
    if !f.lead().is_one() || f.max_bits() > 30 || !coeffs.iter().map(Int::abs).eq(coeffs.iter().rev().map(Int::abs)) {
        return Vec::new();
    }
    let terms: Vec<(usize, f64)> = coeffs.iter().map(Int::to_f64).enumerate().filter(|&(_, c)| c != 0.0).collect();
    let tolerance = 1e-11 * terms.iter().map(|(_, c)| c.abs()).sum::<f64>();
    let mut factors = Vec::new();
    control::reserve(48.0 * f.len() as f64);
    for (order, degree) in totients(6 * f.len()).into_iter().enumerate().skip(1) {
        control::checkpoint();
        if degree <= f.degree() && size_at_root(&terms, order) < tolerance {
            let factor = cyclotomic(order, degree);
            if let Some(rest) = f.exact_div(&factor) {
                *f = rest;
                factors.push(factor);
            }
        }
    }
    factors
}
