//! Exact constants: rational functions of parameters, algebraic numbers and values of elementary functions.
//!
//! A [`Field`] adjoins generators one after another: `a`, `i`, `2^(1/2)`, `pi`, `exp(a)`, `sin(1)`. An algebraic
//! generator comes with an equation over the earlier ones. A [`Constant`] is a polynomial in the generators, reduced
//! by these equations, over a denominator that is kept in factors.
//!
//! The zero test is sound because it never trusts that the equations are all there are:
//!
//! - Every equation is true, so a constant that reduces to 0 is 0.
//! - Any other constant must be proved non-zero, by algebra or by ball arithmetic (`zero.rs`).
//! - What is neither is [`Trouble::Undecided`].
//!
//! To make the third case rare, a new value is first sought among the old: `exp(2)` is the square of `exp(1)`, and
//! `sin(pi/3)` is `3^(1/2)/2`. See D. Richardson, *How to recognize zero*, J. Symbolic Comput. 24 (1997).

mod arithmetic;
mod basis;
mod divisor;
mod enclose;
pub mod euclid;
mod exponential;
mod factor;
mod field;
mod generator;
mod parts;
mod polynomial;
mod radical;
mod roots;
#[cfg(test)]
mod tests;
mod trigonometric;
mod zero;

pub use arithmetic::Constant;
pub use divisor::Divisor;
pub use enclose::precisions;
pub use field::Field;
pub use generator::{Function, Generator, Meaning};
pub use polynomial::Polynomial;
pub use roots::NumericRoots;

use super::MathError;

/// Why a computation with constants has no result.
#[derive(Clone, Debug)]
pub enum Trouble {
    /// This constant could be shown neither zero nor non-zero.
    Undecided(Constant),
    /// The sign of this constant matters, and depends on parameters or on the choice of a root.
    UnknownSign(Constant),
    /// A value does not exist, such as `log(0)`.
    Undefined(MathError),
}

impl From<MathError> for Trouble {
    fn from(error: MathError) -> Trouble {
        Trouble::Undefined(error)
    }
}

type Result<T> = std::result::Result<T, Trouble>;
