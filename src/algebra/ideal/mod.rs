//! Ideals of polynomial rings over Q: their operations and their decomposition.

mod dimension;
mod fibre;
mod jacobian;
mod operations;
mod primary;
mod primes;
#[cfg(test)]
mod tests;
mod zero_dim;

pub use operations::Ideal;
pub use zero_dim::{Algebra, Component, Quotient};
