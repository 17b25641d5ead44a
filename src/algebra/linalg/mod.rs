//! Exact linear algebra: modulo a prime, over Z and Q, and fraction-free over any integral domain.

pub mod bareiss;
mod dixon;
mod integer;
mod lifting;
mod matrix;
mod mod_p;
mod normal_forms;
mod pencil;
mod polynomial;
mod span;
#[cfg(test)]
mod tests;
mod vector;

pub use lifting::lift_images;
pub use matrix::Matrix;

pub use polynomial::det_by_minors;
pub use span::Span;
pub use vector::{QVector, dot_integers};
