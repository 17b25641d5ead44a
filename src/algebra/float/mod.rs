//! Floating-point numbers of any precision.

mod arithmetic;
mod bigfloat;
mod decimal;

pub use bigfloat::{BigFloat, Rounding};
pub use decimal::format_g;
