//! Questions about one function of one variable, whose coefficients are any [constants](crate::algebra::constant).
//!
//! Every answer here rests on the principal parts of a rational function, which come from the paper's recurrence.
//! Only a function whose denominator is not a polynomial needs [`crate::algebra::series`] for its pole.

mod at_point;
mod decimals;
mod integral;
mod laplace;
mod meromorphic;
mod poles;
mod rational;
mod sum;

pub use at_point::residue_at;
pub use decimals::check_poles;
pub use integral::real_integral;
pub use laplace::inverse_laplace;
pub use meromorphic::Meromorphic;
pub use poles::Region;
pub use rational::{RationalFunction, is_separated};
pub use sum::residue_sum;

use crate::algebra::MathError;
use crate::algebra::constant::{Polynomial, Trouble};
use crate::algebra::series::{NodeId, Obstacle};

/// Why a question has no answer, with what was found.
#[derive(Clone, Debug)]
pub enum Refusal {
    Series(Obstacle),
    /// A root of this factor lies on the contour, as far as thousands of digits tell.
    OnContour(Polynomial),
    /// The roots of this factor must be told apart, but its degree is above 2 and it has no numerical coefficients.
    RootsUnknown(Polynomial),
    /// The rounding of decimals may have split a multiple pole near this number.
    SplitPole(f64, f64),
    /// The integrand does not fall off fast enough.
    Divergent,
    /// This part of an integrand is not a sine, cosine or exponential that stays bounded on the real line.
    NotHarmonic(NodeId),
    /// A Laplace transform has this polynomial part.
    Improper(Polynomial),
}

impl From<Obstacle> for Refusal {
    fn from(obstacle: Obstacle) -> Refusal {
        Refusal::Series(obstacle)
    }
}

impl From<Trouble> for Refusal {
    fn from(trouble: Trouble) -> Refusal {
        Refusal::Series(trouble.into())
    }
}

impl From<MathError> for Refusal {
    fn from(error: MathError) -> Refusal {
        Refusal::Series(error.into())
    }
}

type Result<T> = std::result::Result<T, Refusal>;
