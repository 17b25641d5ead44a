//! Special functions of a complex ball. At a pole the result is unbounded.

mod bessel;
mod dilogarithm;
mod gamma;
mod integrals;
mod modular;
mod zeta;

pub use bessel::{airy_ai, bessel_j, bessel_y};
pub use dilogarithm::dilog;
pub use gamma::{digamma, factorial, gamma, log_gamma};
pub use integrals::{erf, erfc, exponential_integral};
pub use modular::{eta, j_invariant};
pub use zeta::zeta;
