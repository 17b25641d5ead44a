//! Shortcuts for factoring few terms of high degrees over Z, where dense images would be out of reach.
//!
//! Each either proves a polynomial irreducible or finds a proper divisor. None is bound to succeed.

use std::collections::BTreeMap;

use crate::algebra::gcd::{self, Integers};
use crate::algebra::{ZMPoly, control};

/// Up to this many terms, all pairs of them are compared.
const MAX_TERMS: usize = 400;

/// The irreducible factors of `f`, if a shortcut applies. `f` is as [`super::sparse::irreducibles`] wants it, and
/// primitive in `main`.
pub fn irreducibles(f: &ZMPoly, main: usize) -> Option<Vec<ZMPoly>> {
    if !gcd::is_high_and_sparse(&f.degrees(), f.len()) {
        return None;
    }
    let divisor = repeated_pattern(f).or_else(|| of_highest_terms(f)).or_else(|| of_deflated(f));
    let Some(divisor) = divisor else { return is_eisenstein(f, main).then(|| vec![f.clone()]) };
    Some([f / &divisor, divisor].into_iter().flat_map(|part| super::sparse::irreducibles(Integers, part)).collect())
}

/// Without its monomial and constant factors.
fn stripped(f: &ZMPoly) -> ZMPoly {
    let lowest = f.exponent_lattice().0;
    f.map_exponents(|var, e| e - lowest[var]).normalized()
}

/// Whether `divisor` divides `f` with a quotient of no more terms than `f`. An inexact division may go on far longer.
fn divides_shortly(divisor: &ZMPoly, f: &ZMPoly) -> bool {
    let (mut rest, lead) = (f.clone(), divisor.leading_term());
    for _ in 0..f.len() {
        let Some(term) = rest.leading_term().exact_div(&lead) else { return false };
        rest -= &(term * divisor);
        if rest.is_zero() {
            return true;
        }
    }
    false
}

/// A proper divisor whose terms show in `f`. Where the products of terms in `g h` are distinct, each two terms of h give
/// two copies of g, one a shift of the other. So g is likely to be the set of terms that some shift takes to terms.
fn repeated_pattern(f: &ZMPoly) -> Option<ZMPoly> {
    if f.len() > MAX_TERMS {
        return None;
    }
    let mut by_shift = BTreeMap::<Vec<i64>, Vec<[usize; 2]>>::new();
    for high in 0..f.len() {
        control::checkpoint();
        for low in high + 1..f.len() {
            let shift = f.exps(high).iter().zip(f.exps(low)).map(|(&a, &b)| a as i64 - b as i64).collect();
            by_shift.entry(shift).or_default().push([high, low]);
        }
    }
    let mut groups: Vec<_> = by_shift.into_values().filter(|pairs| pairs.len() > 1).collect();
    groups.sort_by_key(|pairs| std::cmp::Reverse(pairs.len()));
    let copy = |pairs: &[[usize; 2]], end: usize| {
        let terms = pairs.iter().map(|pair| (f.exps(pair[end]), f.coeffs()[pair[end]].clone()));
        stripped(&ZMPoly::from_terms(f.nvars(), terms))
    };
    let mut candidates = groups.iter().take(MAX_TERMS).flat_map(|pairs| [copy(pairs, 0), copy(pairs, 1)]);
    candidates.find(|candidate| divides_shortly(candidate, f))
}

/// A proper divisor of low degrees. It divides the terms above each wide gap in the exponents of its cofactor.
fn of_highest_terms(f: &ZMPoly) -> Option<ZMPoly> {
    let [top] = gcd::highest_terms([f])?;
    Some(gcd::multivariate(f, &stripped(&top))).filter(|divisor| !divisor.is_constant())
}

/// A proper divisor in the same powers of the variables as `f`.
fn of_deflated(f: &ZMPoly) -> Option<ZMPoly> {
    let steps: Vec<u64> = f.exponent_lattice().1.into_iter().map(|step| step.max(1)).collect();
    if steps.iter().all(|&step| step == 1) {
        return None;
    }
    let factors = super::sparse::irreducibles(Integers, f.map_exponents(|var, e| e / steps[var]));
    (factors.len() > 1).then(|| factors[0].inflated(&steps))
}

/// Eisenstein's criterion in `main`, from either end: an irreducible polynomial divides all coefficients but the first,
/// and the last only once.
fn is_eisenstein(f: &ZMPoly, main: usize) -> bool {
    let parts: Vec<ZMPoly> = f.coefficients_in(main).into_iter().map(|(_, part)| part).collect();
    let [first, middle @ .., last] = &parts[..] else { return false };
    [first, last].into_iter().any(|end| {
        let common = middle.iter().fold(end.clone(), |common, part| gcd::multivariate(&common, part));
        let mut simple = super::squarefree(end).factors.into_iter().filter(|(_, exponent)| *exponent == 1);
        simple.any(|(factor, _)| !gcd::multivariate(&factor, &common).is_constant())
    })
}
