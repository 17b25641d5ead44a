//! Truncated Laurent series of elementary functions, over exact constants.
//!
//! | File | Job |
//! | --- | --- |
//! | `expression.rs` | The function to expand, as a graph |
//! | `expand.rs` | Raises the working order until the answer is certain |
//! | `evaluate.rs` | One pass over the graph at one working order |
//! | `elementary.rs`, `taylor.rs` | The series of a function of a series, and of a polynomial |
//! | `laurent.rs` | Laurent series that know their own order |
//! | `power.rs` | Power series; picks between `newton.rs` and `plain.rs` |
//! | `fractions.rs` | The coefficients of a series over Q in lowest terms |
//! | `coefficient.rs` | One far coefficient of a rational function |

pub mod coefficient;
mod elementary;
mod evaluate;
mod expand;
mod expression;
mod fractions;
mod laurent;
mod newton;
mod plain;
mod power;
mod taylor;
#[cfg(test)]
mod tests;

pub use expand::{Point, expand};
pub use expression::{Elementary, Expression, Node, NodeId};
pub use laurent::Laurent;

use super::MathError;
use super::constant::Trouble;

/// Why a function has no Laurent series that can be given. Each cause names the part of the expression at fault.
#[derive(Clone, Debug)]
pub enum Obstacle {
    BranchPoint(NodeId),
    /// The point is on the branch cut of an inverse trigonometric or hyperbolic function.
    BranchCut(NodeId),
    EssentialSingularity(NodeId),
    /// This divisor, or argument of a logarithm, is identically zero.
    Zero(NodeId),
    /// It vanishes to the given order, the highest that was tried.
    Vanishes(NodeId, i64),
    /// Its leading coefficient is so small that the rounding of decimals may be all there is to it.
    Rounding(NodeId),
    Constant(Trouble),
}

impl From<Trouble> for Obstacle {
    fn from(trouble: Trouble) -> Obstacle {
        Obstacle::Constant(trouble)
    }
}

impl From<MathError> for Obstacle {
    fn from(error: MathError) -> Obstacle {
        Obstacle::Constant(error.into())
    }
}
