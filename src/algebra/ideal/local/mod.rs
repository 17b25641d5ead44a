//! The local algebra of an ideal at the origin, from a standard basis. No other zero of the ideal bears on it.

mod algebra;
mod coefficients;
mod length;
mod monomials;
mod standard_basis;

pub use algebra::LocalAlgebra;
pub use coefficients::{Accumulator, Coefficients, Ratios, Sparse};
pub use length::{Size, size};
pub use monomials::{Monomial, Terms};
