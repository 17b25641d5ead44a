//! Refusing a denominator in which the rounding of decimals may have split a multiple root.
//!
//! A relative error `e` in the coefficients `d_k` moves a simple root `r` by about `e Σ |d_k| |r|^k / |D'(r)|`.
//! If an error of that size had split an `m`-fold root, this would be at least `1/(2π)` of the distance between the
//! parts. So a simple root that can move an eighth of the way to its nearest neighbour is not to be trusted.

use super::{Refusal, Result};
use crate::algebra::constant::{Constant, NumericRoots, Polynomial};
use crate::algebra::float::Complex;

/// The binary logarithm of `1e-14`, the largest relative size of a unit in the 15th digit.
const LAST_DIGIT: f64 = -46.5;

/// The binary logarithm of the eighth.
const SAFE_FRACTION: f64 = -3.0;

/// Enough to hold the roots apart that 15 digits can, at any degree in use.
const WORKING_BITS: u64 = 256;

/// Checks the simple roots of a denominator whose coefficients were rounded. Parameters take generic values.
pub fn check_poles(den: &Polynomial) -> Result<()> {
    // A root at 0 comes from missing terms, which rounding does not touch.
    let den = den.lowered(den.support().next().unwrap_or(0));
    let mut roots: Vec<(Complex, u64)> = Vec::new();
    for (part, multiplicity) in den.squarefree_parts()? {
        let own = NumericRoots::new(&part);
        roots.extend((0..part.degree()).map(|index| (own.enclose(index, WORKING_BITS), multiplicity)));
    }
    let size = |value: &Constant| value.enclose(WORKING_BITS).upper();
    let sizes: Vec<f64> = den.coefficients().iter().map(size).collect();
    for (index, (root, _)) in roots.iter().enumerate().filter(|(_, (_, multiplicity))| *multiplicity == 1) {
        let others = roots.iter().enumerate().filter(|&(other, _)| other != index);
        let gaps: Vec<(f64, f64)> = others.map(|(_, (other, m))| ((root - other).lower(), *m as f64)).collect();
        let slope = size(&den.lead()) + gaps.iter().map(|(gap, multiplicity)| gap * multiplicity).sum::<f64>();
        let terms: Vec<f64> = sizes.iter().zip(0..).map(|(size, k)| size + f64::from(k) * root.upper()).collect();
        let largest = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let total = largest + terms.iter().map(|term| (term - largest).exp2()).sum::<f64>().log2();
        let nearest = gaps.iter().map(|&(gap, _)| gap).fold(f64::INFINITY, f64::min);
        if LAST_DIGIT + total - slope >= nearest + SAFE_FRACTION {
            return Err(Refusal::SplitPole(root.re.mid().to_f64(), root.im.mid().to_f64()));
        }
    }
    Ok(())
}
