//! The gcd of polynomials of high degree whose cofactors have low degrees, from their highest terms alone.
//!
//! If the exponents of g have a gap that is wider than the degrees of u and v, the terms of `g u` and `g v` above it are
//! `h u` and `h v` for one h. These give coprime candidates for u and v, and `a v = b u` proves them right.

use super::domain::{Cofactors, Domain};
use crate::algebra::MPoly;

/// Degrees up to this one are low: an image in one variable then takes about a millisecond.
const LOW_DEGREE: u64 = 1000;
/// A gap is taken for one of g if it is this many times as wide as the range of the exponents above it.
const GAP_RATIO: u64 = 8;
/// A longer candidate is not worth the products that check it.
const MAX_COFACTOR_TERMS: usize = 1000;

/// The terms of each polynomial above a wide gap that they all have, in each variable of high degree.
/// `None` if there is no such variable, or it has no such gap.
pub fn highest_terms<C: Clone, const N: usize>(polys: [&MPoly<C>; N]) -> Option<[MPoly<C>; N]> {
    let is_high = |var: usize| polys.iter().any(|f| f.degree(var) > LOW_DEGREE);
    let first = (0..polys[0].nvars()).find(|&var| is_high(var))?;
    let mut tops = polys.map(MPoly::clone);
    for var in (first..polys[0].nvars()).filter(|&var| is_high(var)) {
        let mut depths = Vec::new();
        for top in &tops {
            let degree = top.degree(var);
            depths.extend(top.terms().map(|(exps, _)| degree - exps[var]));
        }
        depths.sort_unstable();
        if depths.last().is_some_and(|&depth| depth > LOW_DEGREE) {
            let is_gap = |pair: &&[u64]| pair[0] <= LOW_DEGREE && pair[1] > GAP_RATIO * (pair[0] + 1);
            let depth = depths.windows(2).rfind(is_gap)?[0];
            tops = tops.map(|top| top.not_below(var, top.degree(var).saturating_sub(depth)));
        }
    }
    let is_cut = tops.iter().zip(polys).any(|(top, whole)| top.len() < whole.len());
    is_cut.then_some(tops)
}

/// [`Domain::cofactors`] of non-zero polynomials, if their highest terms show them.
pub fn cofactors<D: Domain>(domain: D, pair: [&MPoly<D::Coeff>; 2]) -> Option<Cofactors<D::Coeff>> {
    let [a, b] = highest_terms(pair)?;
    let (_, [u, v]) = domain.cofactors(&a, &b);
    if u.len().max(v.len()) > MAX_COFACTOR_TERMS || domain.times(pair[0], &v) != domain.times(pair[1], &u) {
        return None;
    }
    let gcd = domain.normalized(&domain.divided(pair[0], &domain.normalized(&u)));
    let cofactors = pair.map(|f| domain.divided(f, &gcd));
    Some((gcd, cofactors))
}
