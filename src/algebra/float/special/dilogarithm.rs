//! The dilogarithm.

use crate::algebra::float::Complex;
use crate::algebra::float::elementary::log;
use crate::algebra::float::series::{bernoulli_sum, hypergeometric};

/// `Li_2(z)`, continuous from below on the cut `z > 1`.
pub fn dilog(z: &Complex) -> Complex {
    let zeta_two = || z.pi() * z.pi() / 6;
    if z.to_i64() == Some(1) {
        return zeta_two();
    }
    if z.upper() < -1.0 {
        return z * hypergeometric(&[(1, 1); 3], &[(2, 1); 2], z);
    }
    if z.norm().to_f64() > 1.01 {
        return -dilog(&z.recip()) - zeta_two() - log(&-z).powi(2).scaled(-1);
    }
    let rest = -z + 1;
    if z.re.to_f64() > 0.51 {
        return zeta_two() - dilog(&rest) - log(z) * log(&rest);
    }
    // The sum of B_n u^(n+1) / (n+1)!, whose terms fall by (u / 2 pi)^2 < 1/16.
    let u = -log(&rest);
    let (square, mut weight) = (&u * &u, u.clone());
    let (sum, last) = bernoulli_sum(z.bits() as usize / 4 + 2, z.bits(), |k| {
        weight = &weight * &square / (2 * k * (2 * k + 1));
        weight.clone()
    });
    (u - square.scaled(-2) + sum).widened(last.upper() + 1.0, z.is_real())
}
