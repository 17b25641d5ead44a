//! The finite fields of `setmod_ff`. `docs/finite-fields.md` describes them.
//!
//! Earlier releases let scripts define these names, so none is reserved.

mod convert;
mod curves;
mod factoring;
mod fields;
mod univariate;

pub(super) use univariate::{euclid, inverse_series, quotient_and_remainder};

use super::Topic;
use crate::runtime::finite::{Field, travel};
use crate::runtime::poly::variables;
use crate::runtime::travel::{Carried, ObjectReader, portable};
use crate::runtime::{Args, Error, Interp, Result, Var};

pub(super) const TOPICS: &[Topic] =
    &[fields::TOPIC, convert::TOPIC, univariate::TOPIC, factoring::TOPIC, curves::TOPIC];

pub(super) const CARRIED: &[Carried] = &[travel::CARRIED, Carried::state::<Names>()];
pub(super) const READERS: &[ObjectReader] = &[travel::READER];

/// The current field, or the error that there is none.
pub(super) fn current(it: &mut Interp) -> Result<Field> {
    it.finite_field().ok_or_else(|| Error::new("no finite field is set").hint("call setmod_ff first"))
}

/// The highest variable in the present order.
fn first_variable(it: &mut Interp) -> Var {
    it.vars.order().first().cloned().unwrap_or_else(|| it.vars.named("x"))
}

/// The variables in which elements are written as polynomials: those of the latest conversions.
#[derive(Clone, Default)]
struct Names {
    binary: Option<Var>,
    extension: Option<Var>,
}

portable!(Names { binary, extension });

impl Args<'_> {
    /// The variable of a polynomial that has exactly one.
    fn sole_variable(&self, index: usize) -> Result<Var> {
        let vars = variables([self.poly(index)?]);
        <[Var; 1]>::try_from(vars).map(|[var]| var).map_err(|_| self.expected(index, "a polynomial in one variable"))
    }
}
