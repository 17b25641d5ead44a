//! Exact residues, by the algorithms of Tajima, Nakamura and Shoji.
//!
//! In the comments, "the paper" is Shoji and Tajima's *A fast residue algorithm*. A pole is a root of a
//! squarefree polynomial `f`, and a value there is a polynomial modulo `f`.

pub mod api;
pub mod denominator;
pub mod fraction;
pub mod function;
mod kernel;
pub mod laurent1;
pub mod laurent2;
pub mod numerator;
mod parametric;
pub mod pfd;
pub mod point;
pub mod power;
pub mod residue_g;
mod series;
pub mod snoether;
#[cfg(test)]
mod tests;
pub mod univariate;
