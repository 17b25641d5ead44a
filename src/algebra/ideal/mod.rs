//! Ideals of polynomial rings over Q: their operations and their decomposition. Minimal primes also over GF(p).

mod dimension;
mod fibre;
mod frobenius;
mod jacobian;
pub mod local;
mod operations;
mod primary;
mod primes;
mod ratio;
pub mod sampling;
#[cfg(test)]
mod tests;
mod zero_dim;

pub use operations::Ideal;
pub use ratio::Ratio;
pub use zero_dim::{Algebra, Component, Quotient};
