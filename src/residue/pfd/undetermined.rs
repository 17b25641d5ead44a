//! `pfd1`: one linear system, with an unknown for each coefficient of each numerator.

use super::product;
use crate::algebra::{MathError, control};
use crate::residue::denominator::Denominator;
use crate::residue::univariate::{Univariate, from_constants, solve};

/// Solves `num = sum of a_k Den / f^k`.
pub fn numerators<P: Univariate>(num: &P, den: &Denominator<P>) -> Result<Vec<Vec<P>>, MathError> {
    let size: f64 = den.factors().iter().map(|factor| (factor.order * factor.poly.degree()) as f64).sum();
    control::reserve(32.0 * size * size);
    let mut columns = Vec::new();
    for (index, factor) in den.factors().iter().enumerate() {
        let mut cofactor = product(num, den.others(index));
        for _ in 0..factor.order {
            columns.extend((0..factor.poly.degree()).map(|j| cofactor.shifted(j)));
            cofactor = cofactor.times(&factor.poly);
        }
    }
    let mut unknowns = if columns.is_empty() { Vec::new() } else { solve(&columns, num)? }.into_iter();
    let mut next = |count| from_constants(num, &unknowns.by_ref().take(count).collect::<Vec<P>>());
    Ok(den.factors().iter().map(|factor| (0..factor.order).map(|_| next(factor.poly.degree())).collect()).collect())
}
