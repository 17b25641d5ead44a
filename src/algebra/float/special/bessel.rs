//! Bessel functions of the orders 0 and 1, and Airy's function, for real arguments.

use super::gamma::{euler, gamma};
use crate::algebra::control;
use crate::algebra::float::Complex;
use crate::algebra::float::elementary::{abs, exp, log, pow, sqrt};
use crate::algebra::float::series::{asymptotic, hypergeometric, is_large, next_term};

/// Hankel's function `J + i Y` for a large positive `x`.
fn hankel(order: i64, x: &Complex) -> Complex {
    let phase = exp(&x.times_i()) * exp(&(x.pi() * -(2 * order + 1)).scaled(-2).times_i());
    let series = asymptotic((1 + 2 * order, 2), (1 - 2 * order, 2), &-x.scaled(1).times_i());
    sqrt(&(x.pi() * x).recip().scaled(1)) * phase * series
}

/// `J_0` or `J_1`.
pub fn bessel_j(order: i64, x: &Complex) -> Complex {
    if is_large(x) {
        let sign = if order == 1 && x.re.leans_negative() { -1 } else { 1 };
        return (hankel(order, &abs(x)).re * sign).into();
    }
    x.scaled(-1).powi(order) * hypergeometric(&[], &[(order + 1, 1)], &-(x * x).scaled(-2))
}

/// `Y_0` or `Y_1` (DLMF 10.8.1), for `x > 0`.
pub fn bessel_y(order: i64, x: &Complex) -> Complex {
    if x.re.may_be_zero() || x.re.leans_negative() {
        return Complex::unknown();
    }
    if is_large(x) {
        return hankel(order, x).im.into();
    }
    let z = -(x * x).scaled(-2);
    let (mut term, mut harmonic, mut sum) = (x.scaled(-1).powi(order), x.constant(order), x.constant(0));
    let mut k = 0;
    while (k as f64) < x.re.to_f64() + 2.0 || term.upper() > -(x.bits() as f64) {
        control::checkpoint();
        sum += &(&term * &harmonic);
        term = next_term(&term, k, &[], &[(order + 1, 1)], &z);
        k += 1;
        harmonic += &(x.constant(2 * k + order) / (k * (k + order)));
    }
    let sum = sum.widened((term * harmonic).upper() + 1.0, true);
    (((log(&x.scaled(-1)) + euler(x)) * bessel_j(order, x) - x.constant(order) / x).scaled(1) - sum) / x.pi()
}

/// Airy's function `Ai`.
pub fn airy_ai(x: &Complex) -> Complex {
    let root = sqrt(x);
    let zeta = (x * &root).scaled(1) / 3;
    if is_large(&zeta) {
        let wave = exp(&-&zeta) * asymptotic((1, 6), (5, 6), &zeta.scaled(1)) / sqrt(&(x.pi() * root));
        return if x.re.leans_negative() { wave.re.into() } else { wave.scaled(-1) };
    }
    let part = |thirds: i64, below: i64| {
        let third = x.constant(thirds) / 3;
        hypergeometric(&[], &[(below, 3)], &(x.powi(3) / 9)) / (pow(&x.constant(3), &third) * gamma(&third))
    };
    part(2, 2) - x * part(1, 4)
}
