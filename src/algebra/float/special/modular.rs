//! Modular functions on the upper half plane.

use crate::algebra::control;
use crate::algebra::float::Complex;
use crate::algebra::float::elementary::exp;

/// `q = e^(2 pi i tau)`.
fn nome(tau: &Complex) -> Complex {
    exp(&(tau.pi() * tau).scaled(1).times_i())
}

/// The product of `1 - q^n` over `n >= 1`, by Euler's pentagonal series: Dedekind's function without `q^(1/24)`.
pub fn eta(tau: &Complex) -> Complex {
    if tau.im.may_be_zero() || tau.im.leans_negative() {
        return Complex::unknown();
    }
    let q = nome(tau);
    let decay = tau.im.to_f64().min(1e9) * 9.0;
    let mut sum = tau.constant(1);
    let mut n = 1;
    while decay * ((n * (3 * n - 1) / 2) as f64) < tau.bits() as f64 || n == 1 {
        control::checkpoint();
        sum += &(q.powi(n * (3 * n - 1) / 2) * (q.powi(n) + 1) * (1 - 2 * (n % 2)));
        n += 1;
    }
    let geometric_tail = -(-(-decay).exp2()).ln_1p() * std::f64::consts::LOG2_E;
    sum.widened(geometric_tail + 1.0 - decay * (n * (3 * n - 1) / 2) as f64, q.is_real())
}

/// Klein's invariant `j = (256 f + 1)^3 / f`, where `f = Delta(2 tau) / Delta(tau)`.
pub fn j_invariant(tau: &Complex) -> Complex {
    let f = nome(tau) * (eta(&tau.scaled(1)) / eta(tau)).powi(24);
    (f.scaled(8) + 1).powi(3) / f
}
