//! The inverse Laplace transform of a rational function: the sum of all residues of `F(s) exp(s t)`.
//!
//! At a root `r` the residue is `p(r) exp(r t)` for a polynomial `p`. Two roots `σ ± i ω` together give
//! `exp(σ t) ((p(r) + p(r')) cos(ω t) + i (p(r) - p(r')) sin(ω t))`, which is real if `F` is.

use super::poles::{self, Pole};
use super::{RationalFunction, Refusal, Result};
use crate::algebra::constant::{Constant, Field, Function};
use crate::residue::fraction::Question;
use crate::residue::pfd::Method;

/// The function of the parameter `time` whose transform is `transform`.
pub fn inverse_laplace(field: &mut Field, transform: &RationalFunction, time: &Constant) -> Result<Constant> {
    if transform.degree() >= Some(0) {
        let mut rows = transform.rows(Question::PartialFractions(Method::Differential))?;
        return Err(Refusal::Improper(rows.remove(rows.len() - 1).remove(0)));
    }
    // Each mode keeps its own exponential and wave: `sin(2 t)` is not to become `2 sin(t) cos(t)`.
    let growth = |field: &mut Field, rate: &Constant| match rate.is_zero() {
        true => Constant::ONE,
        false => field.verbatim(Function::Exp, &(rate * time)),
    };
    let mut modes = Vec::new();
    for (index, factor) in transform.den.factors().iter().enumerate() {
        let amplitude = transform.exponential_residue(index, time)?;
        for pole in poles::of(field, &factor.poly, false)? {
            modes.push(match pole {
                Pole::Single(root) => amplitude.eval(&root) * growth(field, &root),
                Pole::Pair(upper, lower) => {
                    let (i, half) = (field.i(), Constant::ratio(1, 2));
                    let (above, below) = (amplitude.eval(&upper), amplitude.eval(&lower));
                    let angle = (&lower - &upper) * &i * &half * time;
                    let cosine = (&above + &below) * field.verbatim(Function::Cos, &angle);
                    let sine = (above - below) * i * field.verbatim(Function::Sin, &angle);
                    (cosine + sine) * growth(field, &((upper + lower) * half))
                }
            });
        }
    }
    Ok(Constant::sum(&modes))
}
