//! The series of a polynomial at a point.

use rustc_hash::FxHashMap;

use super::laurent::{MAX_ORDER, checked_order};
use super::{Laurent, Point};
use crate::algebra::constant::{Constant, Polynomial};
use crate::algebra::{Int, control};

/// A sum that is this many bits smaller than its largest term may be nothing but the rounding of 15-digit decimals.
pub const DECIMAL_BITS: f64 = 43.0;

/// The binary logarithm of the size of a constant.
pub fn size(value: &Constant) -> f64 {
    value.enclose(128).upper()
}

/// Whether a sum has lost about all the digits of a decimal by cancellation.
pub fn is_lost(sum: &Constant, terms: impl IntoIterator<Item = Constant>) -> bool {
    let bound = size(sum) + DECIMAL_BITS;
    terms.into_iter().any(|term| size(&term) > bound)
}

/// `len` terms of the series from its first, in the local variable to the power `1/sheets`, and the summands of
/// the first coefficient.
pub fn expand(terms: &[(u64, Constant)], point: &Point, sheets: usize, len: usize) -> (Laurent, Vec<Constant>) {
    let count = len.div_ceil(sheets);
    let (start, coeffs, summands) = match point {
        Point::Finite(at) if !at.is_zero() => shifted(terms, at, count),
        _ => {
            let sign = if matches!(point, Point::Infinity) { -1 } else { 1 };
            let order = |exponent: u64| checked_order(sign * i128::from(exponent));
            let start = terms.iter().map(|(exponent, _)| order(*exponent)).min().unwrap_or(0);
            let placed = terms.iter().map(|(exponent, coeff)| ((order(*exponent) - start) as u64, coeff.clone()));
            let kept: Vec<_> = placed.filter(|(place, _)| *place < count as u64).collect();
            (start, Polynomial::from_terms(&kept), Vec::new())
        }
    };
    if coeffs.is_zero() {
        return (Laurent::new(0, coeffs, MAX_ORDER / 4), summands);
    }
    let start = checked_order(i128::from(start) * sheets as i128);
    let spread = coeffs.rearranged(coeffs.degree() * sheets + 1, |k| (k % sheets == 0).then_some(k / sheets));
    (Laurent::new(start, spread, start + len as i64), summands)
}

/// The order of the zero at `at`, the next `count` Taylor coefficients `sum of c_k binomial(k, j) at^(k-j)`, and the
/// summands of the first.
fn shifted(terms: &[(u64, Constant)], at: &Constant, count: usize) -> (i64, Polynomial, Vec<Constant>) {
    let mut powers: FxHashMap<u64, Constant> = FxHashMap::default();
    let mut live: Vec<(u64, &Constant, Int)> = terms.iter().map(|(k, coeff)| (*k, coeff, Int::ONE)).collect();
    let (mut start, mut coeffs, mut summands) = (0, Vec::new(), Vec::new());
    for j in 0.. {
        live.retain(|(k, ..)| *k >= j);
        if live.is_empty() || coeffs.len() == count {
            break;
        }
        let mut pairs = Vec::new();
        for (k, coeff, binomial) in &mut live {
            control::checkpoint();
            let power = powers.entry(*k - j).or_insert_with(|| at.pow(*k - j));
            pairs.push((coeff.scaled(&binomial.clone().into()), power.clone()));
            *binomial = (&*binomial * Int::from(*k - j)).divided(&Int::from(j + 1));
        }
        let coeff = Constant::dot(pairs.iter().map(|(a, b)| (a, b)));
        if coeffs.is_empty() && coeff.is_zero() {
            start += 1;
            continue;
        }
        if coeffs.is_empty() {
            summands = pairs.iter().map(|(a, b)| a * b).collect();
        }
        coeffs.push(coeff);
    }
    (start, Polynomial::new(coeffs), summands)
}
