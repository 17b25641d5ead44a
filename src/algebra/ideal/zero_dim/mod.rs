//! Zero-dimensional ideals, by linear algebra in the quotient ring.

mod algebra;
mod decompose;
mod fglm;
mod generators;
mod minimal;
mod modular;
mod scalars;
mod staircase;
#[cfg(test)]
mod tests;
mod univariate;

pub use algebra::{Algebra, Quotient};
pub use decompose::Component;
