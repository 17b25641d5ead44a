//! Floating-point numbers of any precision.
//!
//! [`BigFloat`] is the number that users see. Functions are computed on [`Ball`]s and [`Complex`] balls, which carry
//! a bound on their error, at a rising precision until a [`Target`] can tell the correctly rounded result.

mod arithmetic;
mod ball;
mod bigfloat;
mod complex;
mod decimal;
mod double;
pub mod elementary;
mod real;
pub mod roots;
pub mod runge_kutta;
mod series;
pub mod special;
mod taylor;
#[cfg(test)]
mod tests;
mod ziv;

pub use ball::Ball;
pub use bigfloat::{BigFloat, Rounding};
pub use complex::Complex;
pub use decimal::format_g;
pub use double::truncated_quotient;
pub use ziv::{Parts, Target};
