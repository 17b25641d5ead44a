//! The gamma function and its relatives, by Stirling's series after a shift to the right.

use std::f64::consts::TAU;

use crate::algebra::float::elementary::{cos, exp, log, sin};
use crate::algebra::float::series::bernoulli_sum;
use crate::algebra::float::{Ball, Complex};
use crate::algebra::{Int, control};

fn is_pole(z: &Complex) -> bool {
    z.is_real() && z.re.is_integer() && (z.re.leans_negative() || z.re.is_zero()) || z.upper() == f64::INFINITY
}

/// How far `z` must move to the right for Stirling's series to be short.
fn shift(z: &Complex) -> i64 {
    let reach = z.bits() as f64 / 2.0 + 8.0;
    let goal = if z.im.to_f64().abs() > reach { 1.0 } else { reach };
    (goal - z.re.to_f64()).ceil().max(0.0) as i64
}

/// The sum of `B_2k / (divisor(k) z^2k)` with its remainder, for `Re z > 0`.
/// That is at most `sec^(2k+1)(arg z / 2) <= 2^(k+1)` times the first term left out (DLMF 5.11).
fn stirling(z: &Complex, divisor: impl Fn(i64) -> i64) -> Complex {
    let (mut count, mut size) = (1, 0.0);
    while size > -(z.bits() as f64) && count < z.bits() as usize {
        size += 2.0 * ((2.0 * count as f64 / TAU).log2() - z.lower()) + 1.0;
        count += 1;
    }
    let (step, mut power) = ((z * z).recip(), z.constant(1));
    let (sum, last) = bernoulli_sum(count, z.bits(), |k| {
        power *= &step;
        &power / divisor(k)
    });
    sum.widened(last.upper() + count as f64 + 1.0, z.is_real())
}

/// `log Gamma(z)` for a large `z` with a positive real part.
fn large_log_gamma(z: &Complex) -> Complex {
    let constant = log(&z.pi().scaled(1)).scaled(-1);
    (z.scaled(1) - 1).scaled(-1) * log(z) - z + constant + stirling(z, |k| 2 * k * (2 * k - 1)) * z
}

/// `z (z + 1) ... (z + count - 1)`, as a balanced product, which keeps the rectangles small.
fn rising(z: &Complex, count: i64) -> Complex {
    control::checkpoint();
    match count {
        0 => z.constant(1),
        1 => z.clone(),
        _ => rising(z, count / 2) * rising(&(z + count / 2), count - count / 2),
    }
}

/// The gamma function.
pub fn gamma(z: &Complex) -> Complex {
    if is_pole(z) {
        return Complex::unknown();
    }
    if let Some(n) = z.to_i64().filter(|&n| n as u64 <= z.bits().max(1000)) {
        return Complex::from(&Int::factorial(n as u64 - 1)).at(z.bits());
    }
    if z.re.leans_negative() {
        return z.pi() / (sin(&(z.pi() * z)) * gamma(&(-z + 1)));
    }
    let shift = shift(z);
    exp(&large_log_gamma(&(z + shift))) / rising(z, shift)
}

/// `Gamma(z + 1)`.
pub fn factorial(z: &Complex) -> Complex {
    gamma(&(z + 1))
}

/// The logarithm of the gamma function that is continuous off the negative axis.
pub fn log_gamma(z: &Complex) -> Complex {
    if is_pole(z) {
        return Complex::unknown();
    }
    if matches!(z.to_i64(), Some(1 | 2)) {
        return z.constant(0);
    }
    if z.im.leans_negative() {
        return log_gamma(&z.conj()).conj();
    }
    if z.re.leans_negative() {
        // In the upper half plane, sin(pi z) = (i/2) e^(-i pi z) (1 - e^(2 i pi z)), and the last factor avoids the cut.
        let turn = (z.pi() * z).times_i();
        let log_sine = log(&(-exp(&turn.scaled(1)) + 1)) - turn + z.pi().scaled(-1).times_i();
        return log(&z.pi().scaled(1)) - log_sine - log_gamma(&(-z + 1));
    }
    let shift = shift(z);
    let mut product = log(&rising(z, shift));
    let angles: f64 = (0..shift).map(|k| z.im.to_f64().atan2(z.re.to_f64() + k as f64)).sum();
    let turns = ((angles - product.im.to_f64()) / TAU).round() as i64;
    product.im += &(Ball::pi(z.bits()) * (2 * turns));
    large_log_gamma(&(z + shift)) - product
}

/// The logarithmic derivative of the gamma function.
pub fn digamma(z: &Complex) -> Complex {
    if is_pole(z) {
        return Complex::unknown();
    }
    if z.re.leans_negative() {
        let angle = z.pi() * z;
        return digamma(&(-z + 1)) - z.pi() * cos(&angle) / sin(&angle);
    }
    let shift = shift(z);
    let far = z + shift;
    let value = log(&far) - far.recip().scaled(-1) - stirling(&far, |k| 2 * k);
    (0..shift).fold(value, |value, k| {
        control::checkpoint();
        value - (z + k).recip()
    })
}

/// Euler's constant, at the working precision of `z`.
pub(super) fn euler(z: &Complex) -> Complex {
    -digamma(&z.constant(1))
}
