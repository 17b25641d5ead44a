//! Whether the origin is an isolated zero, and the length of its local algebra.
//!
//! The order of truncation rises until the standard basis closes. That never happens at a point on a curve of zeros.
//! Such a point shows when the length passes Bezout's bound, or else in a full standard basis by Lazard's method.
//! The latter depends on the whole system, so it is put off until the truncated ones have taken much work.

use super::monomials::MAX_DEGREE;
use super::standard_basis::StandardBasis;
use crate::algebra::groebner::{self, TermOrder, leading_term};
use crate::algebra::ideal::sampling::{Place, Sampler};
use crate::algebra::{Int, MPoly, MathError, ZMPoly, Zp, control};

/// The terms that a truncated basis may handle, in some hundredths of a second, before the point is suspected.
const PATIENCE: u64 = 2_000_000;

/// The measures of a local algebra.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Its dimension; 0 if the origin is no zero.
    pub length: usize,
    /// The least degree whose monomials all lie in the ideal.
    pub depth: u32,
}

/// The size at the origin of the first `nmain` variables, for generic values of the others.
/// The length at any place is an upper bound, and this is the one at which three places agree.
pub fn size(generators: &[ZMPoly], nmain: usize) -> Result<Size, MathError> {
    Sampler::new(generators, nmain).vote(|place: &Place| {
        let images = generators.iter().map(|poly| place.specialize(poly, nmain)).filter(|image| !image.is_zero());
        size_modulo(place.field, nmain, &images.collect::<Vec<_>>())
            .ok_or_else(|| MathError::new("the point is not an isolated zero: a curve of zeros passes through it"))
    })
}

/// The least and the greatest degree of a term.
fn degree_range(poly: &MPoly<u64>) -> (f64, f64) {
    let degrees = poly.terms().map(|(exps, _)| exps.iter().map(|&e| e as f64).sum::<f64>());
    degrees.fold((f64::INFINITY, 0.0), |(low, high), degree| (low.min(degree), high.max(degree)))
}

fn size_modulo(field: Zp, nvars: usize, generators: &[MPoly<u64>]) -> Option<Size> {
    let (mut orders, mut degrees): (Vec<f64>, Vec<f64>) = generators.iter().map(degree_range).unzip();
    if orders.contains(&0.0) {
        return Some(Size { length: 0, depth: 0 });
    } else if generators.len() < nvars || misses_an_axis(nvars, generators.iter().flat_map(MPoly::terms).map(|t| t.0)) {
        return None;
    }
    orders.sort_by(f64::total_cmp);
    degrees.sort_by(|a, b| b.total_cmp(a));
    if generators.len() == nvars {
        control::reserve(100.0 * orders.iter().product::<f64>());
    }
    let bezout = degrees[..nvars].iter().product::<f64>() as usize;
    // Enough if the lowest forms have no common zero.
    let mut bound = orders[..nvars].iter().map(|order| order - 1.0).sum::<f64>() + 2.0;
    let mut is_isolated = false;
    loop {
        if bound > f64::from(MAX_DEGREE) {
            control::refuse("the order of the point is too large: the limit is 2^28");
        }
        let basis = StandardBasis::new(field, nvars, generators, bound as u32, bezout);
        if basis.is_closed {
            return Some(Size { length: basis.standard.len(), depth: basis.bound });
        } else if basis.standard.len() > bezout {
            return None;
        }
        if !is_isolated && basis.work > PATIENCE && bound > degrees.iter().sum() {
            is_isolated = has_finite_staircase(field, nvars, generators).then_some(true)?;
        }
        bound = (1.5 * bound).ceil();
    }
}

/// Whether some variable has no pure power among the monomials.
fn misses_an_axis<'a>(nvars: usize, monomials: impl Iterator<Item = &'a [u64]>) -> bool {
    let mut met = vec![false; nvars];
    for exps in monomials.filter(|exps| exps.iter().filter(|&&e| e > 0).count() == 1) {
        met.iter_mut().zip(exps).for_each(|(met, &e)| *met |= e > 0);
    }
    met.contains(&false)
}

fn has_finite_staircase(field: Zp, nvars: usize, generators: &[MPoly<u64>]) -> bool {
    let order = TermOrder::default().after_row(vec![-1; nvars]);
    let generators: Vec<ZMPoly> = generators.iter().map(|poly| poly.map_nonzero(|&c| Int::from(c))).collect();
    let basis = groebner::basis_mod(&generators, &order, field);
    !misses_an_axis(nvars, basis.iter().filter_map(|poly| Some(leading_term(poly, nvars, &order)?.0)))
}
