//! `pfd2`: the extended Euclidean algorithm modulo each power.

use super::digits;
use crate::algebra::MathError;
use crate::residue::denominator::Denominator;
use crate::residue::univariate::Univariate;

/// The digits in base `f` of `num / g` modulo `f^l`, where `g` is the rest of the denominator.
pub fn numerators<P: Univariate>(num: &P, den: &Denominator<P>, index: usize) -> Result<Vec<P>, MathError> {
    let factor = &den.factors()[index];
    let modulus = factor.expanded();
    let mut part = num.modulo(&modulus);
    for other in den.others(index) {
        part = part.times_mod(&other.poly.invert(&modulus)?.raised_mod(other.order, &modulus), &modulus);
    }
    Ok(digits(&part, factor))
}
