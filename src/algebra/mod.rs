//! Exact algebra that knows nothing of the Asir language.

#[cfg(test)]
pub(crate) mod awkward;
pub mod constant;
pub mod control;
mod error;
pub mod factor;
pub mod float;
pub mod galois;
pub mod gcd;
pub mod groebner;
pub mod ideal;
pub mod instructions;
pub mod int;
pub mod linalg;
pub mod memory;
pub mod modular;
pub mod mpoly;
pub mod number_field;
pub mod number_theory;
pub mod over_q;
pub mod plane;
mod rat;
pub mod ring;
pub mod series;
pub mod upoly;

pub use error::MathError;
pub use int::Int;
pub use modular::Zp;
pub use mpoly::{MPoly, QMPoly, ZMPoly};
pub use over_q::Integral;
pub use rat::Rat;
pub use ring::Ring;
pub use upoly::{QPoly, ZPoly};
