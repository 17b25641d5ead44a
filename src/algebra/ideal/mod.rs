//! Ideals of polynomial rings over Q.

mod zero_dim;

pub use zero_dim::{Algebra, Component, Multiplier, Parametrization, Quotient};
