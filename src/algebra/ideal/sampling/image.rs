//! A vector of rational functions modulo one prime, from its values.
//!
//! A random combination of the entries has their common denominator. Once that is known, each sample gives the values
//! of all numerators.

use fastrand::Rng;

use super::denominator::Denominator;
use super::sparse::{Progression, Sample, Support, monomial_value};
use crate::algebra::Zp;
use crate::algebra::modular::Field;

/// The meaning of a list of coefficients: first those of the denominator, then those of each numerator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The number of numerators.
    pub len: usize,
    pub den: Support,
    /// The monomials that occur in any numerator.
    pub num: Support,
}

impl Layout {
    pub fn of_constants(nvars: usize, mut values: Vec<u64>) -> (Layout, Vec<u64>) {
        let layout = Layout { len: values.len(), den: vec![vec![0; nvars]], num: vec![vec![0; nvars]] };
        values.insert(0, 1);
        (layout, values)
    }
}

fn total_degree(support: &Support) -> usize {
    support.iter().map(|exps| exps.iter().sum::<u64>()).max().unwrap_or(0) as usize
}

/// The `len` functions of `nvars` variables that `sample` computes. The first coefficient is 1.
/// The layout of an earlier prime saves the search for the monomials, if it fits.
pub fn interpolate(
    field: Zp,
    nvars: usize,
    len: usize,
    sample: Sample,
    expected: Option<&Layout>,
    rng: &mut Rng,
) -> Option<(Layout, Vec<u64>)> {
    let points = Progression::random(field, nvars, rng);
    if let Some(image) = expected.and_then(|layout| over_one_monomial(field, len, sample, layout, &points)) {
        return Some(image);
    }
    let weights: Vec<u64> = (0..len).map(|_| field.random_unit(rng)).collect();
    let guess = expected.map_or(0, |layout| total_degree(&layout.num) + total_degree(&layout.den));
    let factored = Denominator::find(field, nvars, &|point| Some(field.dot(&sample(point)?, &weights)), guess, rng)?;
    let numerators = |point: &[u64]| Some(times(field, sample(point)?, factored.value(point)));
    let fitted = expected.and_then(|old| Some((old.num.clone(), points.fit(&numerators, len, &old.num)?)));
    let (num, nums) = fitted.or_else(|| points.search(&numerators, len, factored.degree_above, rng))?;
    let (den, coeffs) = factored.expanded();
    let scale = field.inv(*coeffs.first()?)?;
    let coeffs = coeffs.into_iter().chain(nums.into_iter().flatten()).map(|coeff| field.mul(coeff, scale));
    Some((Layout { len, den, num }, coeffs.collect()))
}

/// A denominator with one term is the same modulo all primes, so it needs no lines after the first.
fn over_one_monomial(
    field: Zp,
    len: usize,
    sample: Sample,
    layout: &Layout,
    points: &Progression,
) -> Option<(Layout, Vec<u64>)> {
    let [monomial] = &layout.den[..] else { return None };
    let numerators = |point: &[u64]| Some(times(field, sample(point)?, monomial_value(field, monomial, point)));
    let nums = points.fit(&numerators, len, &layout.num)?;
    Some((Layout { len, ..layout.clone() }, [1].into_iter().chain(nums.into_iter().flatten()).collect()))
}

fn times(field: Zp, values: Vec<u64>, factor: u64) -> Vec<u64> {
    values.into_iter().map(|value| field.mul(value, factor)).collect()
}
