//! The order in which factors are listed.

use std::cmp::Ordering;
use std::ops::Range;

use crate::algebra::MPoly;

/// Compares non-zero polynomials term by term from the top of the first variable: by exponent, and then
/// recursively by coefficient. The one that runs out of terms first is smaller.
pub fn compare<C: Ord>(a: &MPoly<C>, b: &MPoly<C>) -> Ordering {
    compare_parts(a, 0..a.len(), b, 0..b.len(), 0)
}

/// Compares two runs of terms, within each of which the exponents before `var` are constant.
fn compare_parts<C: Ord>(a: &MPoly<C>, mut i: Range<usize>, b: &MPoly<C>, mut j: Range<usize>, var: usize) -> Ordering {
    if var == a.nvars() {
        return a.coeffs()[i].cmp(&b.coeffs()[j]);
    }
    let top_group = |f: &MPoly<C>, run: &mut Range<usize>| {
        let start = run.start;
        run.start = run.clone().find(|&k| f.exps(k)[var] != f.exps(start)[var]).unwrap_or(run.end);
        start..run.start
    };
    while !i.is_empty() && !j.is_empty() {
        let by_exponent = a.exps(i.start)[var].cmp(&b.exps(j.start)[var]);
        let order = by_exponent.then_with(|| compare_parts(a, top_group(a, &mut i), b, top_group(b, &mut j), var + 1));
        if order.is_ne() {
            return order;
        }
    }
    i.len().cmp(&j.len())
}
