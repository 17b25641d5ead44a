//! The error function and the exponential integral.

use super::gamma::euler;
use crate::algebra::float::Complex;
use crate::algebra::float::elementary::{abs, exp, log, sqrt};
use crate::algebra::float::series::{asymptotic, hypergeometric, is_large};

/// The error function, `2 z e^(-z^2) 1F1(1; 3/2; z^2) / sqrt(pi)`.
pub fn erf(z: &Complex) -> Complex {
    let square = z * z;
    if is_large(&square) {
        let value = -erfc(z) + 1;
        return if z.re.is_zero() { Complex::new(z.re.clone(), value.im) } else { value };
    }
    z.scaled(1) * exp(&-&square) * hypergeometric(&[(1, 1)], &[(3, 2)], &square) / sqrt(&z.pi())
}

/// `1 - erf(z)`.
pub fn erfc(z: &Complex) -> Complex {
    let square = z * z;
    if !is_large(&square) {
        return -erf(z) + 1;
    }
    if z.re.leans_negative() {
        return -erfc(&-z) + 2;
    }
    let value = exp(&-&square) * asymptotic((1, 2), (1, 1), &square) / (z * sqrt(&z.pi()));
    if z.re.is_zero() { Complex::new(z.constant(1).re, value.im) } else { value }
}

/// `Ei(x) = gamma + log|x| + x 2F2(1, 1; 2, 2; x)` for a real `x`.
pub fn exponential_integral(x: &Complex) -> Complex {
    if is_large(x) {
        return exp(x) / x * asymptotic((1, 1), (1, 1), &-x);
    }
    euler(x) + log(&abs(x)) + x * hypergeometric(&[(1, 1), (1, 1)], &[(2, 1), (2, 1)], x)
}
