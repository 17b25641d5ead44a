//! A polynomial over Z on a box, in the Bernstein basis.
//!
//! Its values lie between its least and its greatest coefficient, and those at the corners are coefficients. De
//! Casteljau's algorithm gives the coefficients on both halves by taking means, which is stable in doubles. When they
//! have become so small that the inherited error matters, they are computed anew from the integers. So cancellation,
//! however severe, never blurs a curve.

use super::Span;
use super::zeros::{CORNERS, Patch, Place, halves};
use crate::algebra::float::truncated_quotient;
use crate::algebra::{Int, Rat, ZMPoly, ZPoly, control, over_q};

/// The greatest degree in one variable, and the greatest number of additions for halving a box along both axes.
const MAX_DEGREE: u64 = 400;
const MAX_COST: u64 = 600_000;
/// The error, relative to the largest coefficient, at which the coefficients are computed anew.
const MAX_ERROR: f64 = 1e-7;

pub struct Bernstein<'a> {
    poly: &'a ZMPoly,
    frame: [Span; 2],
    place: Place,
    /// The number of coefficients along each axis.
    sizes: [usize; 2],
    /// Those of a positive multiple of the polynomial; the index of the second axis runs fastest.
    coeffs: Vec<f64>,
    /// A bound on the error of each.
    error: f64,
}

/// The coefficients of `sum a_k (p + r t)^k (q + q t)^(n-k)` for each row `a`. The one of `t^j` is `binomial(n,j) q^n`
/// times the Bernstein coefficient on `p/q..=r/q`.
fn transformed(rows: Vec<Vec<Int>>, ends: &[Rat; 2]) -> Vec<Vec<Int>> {
    let (numerators, q) = over_q::common_denominator(ends);
    let (point, one) = (ZPoly::new(numerators), ZPoly::new(vec![q.clone(), q]));
    let size = rows[0].len();
    let powers: Vec<ZPoly> = std::iter::successors(Some(ZPoly::one()), |power| Some(power * &one)).take(size).collect();
    let transform = |row: Vec<Int>| {
        let step = |sum: ZPoly, (coeff, power): (Int, &ZPoly)| {
            control::checkpoint();
            &sum * &point + power * &ZPoly::constant(coeff)
        };
        let sum = row.into_iter().rev().zip(&powers).fold(ZPoly::default(), step);
        (0..size).map(|j| sum.coeff(j).clone()).collect()
    };
    rows.into_iter().map(transform).collect()
}

impl<'a> Bernstein<'a> {
    /// A non-zero polynomial in two variables on a rectangle. `None` if its degree is too high for this method.
    pub fn new(poly: &'a ZMPoly, frame: [Span; 2]) -> Option<Bernstein<'a>> {
        let (m, n) = (poly.degree(0), poly.degree(1));
        let is_feasible = m.max(n) <= MAX_DEGREE && (m + 1) * (n + 1) * (m + n) <= MAX_COST;
        is_feasible.then(|| Bernstein::exact(poly, frame, Place::default()))
    }

    fn exact(poly: &'a ZMPoly, frame: [Span; 2], place: Place) -> Bernstein<'a> {
        let sizes = [0, 1].map(|axis| poly.degree(axis) as usize + 1);
        let ends = |axis: usize| {
            let [low, high] = [frame[axis].low, frame[axis].high].map(|end| Rat::from_f64(end).unwrap_or_default());
            let step = (high - &low) * Rat::new(Int::ONE, &Int::ONE << u64::from(place[axis].level));
            [0, 1].map(|side| &low + &step * Rat::from(Int::from(place[axis].index + side)))
        };
        let mut by_y = vec![vec![Int::ZERO; sizes[0]]; sizes[1]];
        poly.terms().for_each(|(exps, coeff)| by_y[exps[1] as usize][exps[0] as usize] = coeff.clone());
        let by_y = transformed(by_y, &ends(0));
        let by_x = (0..sizes[0]).map(|i| by_y.iter().map(|row| row[i].clone()).collect()).collect();
        let scaled: Vec<Int> = transformed(by_x, &ends(1)).into_iter().flatten().collect();

        let [across, along] =
            sizes.map(|size| (0..size as u64).map(|k| Int::binomial(size as u64 - 1, k)).collect::<Vec<_>>());
        let weights = across.iter().flat_map(|a| along.iter().map(move |b| a * b));
        let bits = scaled.iter().map(Int::bits).max().unwrap_or(0);
        let coeffs: Vec<f64> =
            scaled.iter().zip(weights).map(|(c, weight)| truncated_quotient(c, &(&weight << bits))).collect();
        Bernstein { poly, frame, place, sizes, error: f64::EPSILON * largest(&coeffs), coeffs }
    }

    /// The distance between neighbours along an axis, and where each line of coefficients along it starts.
    fn lines(&self, axis: usize) -> (usize, impl Iterator<Item = usize>) {
        let strides = [self.sizes[1], 1];
        (strides[axis], (0..self.sizes[1 - axis]).map(move |k| k * strides[1 - axis]))
    }
}

fn largest(coeffs: &[f64]) -> f64 {
    coeffs.iter().fold(0.0, |largest, coeff| coeff.abs().max(largest))
}

impl Patch for Bernstein<'_> {
    const FINEST: u32 = 60;

    fn place(&self) -> Place {
        self.place
    }

    fn split(&self, axis: usize) -> [Self; 2] {
        let (mut lower, mut upper) = (self.coeffs.clone(), self.coeffs.clone());
        let (size, (stride, starts)) = (self.sizes[axis], self.lines(axis));
        for start in starts {
            for round in 1..size {
                for at in (0..size - round).map(|k| start + k * stride) {
                    upper[at] = 0.5 * (upper[at] + upper[at + stride]);
                }
                lower[start + round * stride] = upper[start];
            }
        }
        let error = self.error + size as f64 * f64::EPSILON * largest(&self.coeffs);
        let half = |coeffs: Vec<f64>, place| {
            if error > MAX_ERROR * largest(&coeffs) {
                Bernstein::exact(self.poly, self.frame, place)
            } else {
                Bernstein { place, coeffs, error, ..*self }
            }
        };
        let places = halves(self.place, axis);
        [half(lower, places[0]), half(upper, places[1])]
    }

    fn may_vanish(&self) -> bool {
        self.coeffs.iter().any(|&c| c <= self.error) && self.coeffs.iter().any(|&c| c >= -self.error)
    }

    fn corners(&self) -> [f64; 4] {
        let [across, along] = self.sizes;
        let values = CORNERS.map(|[x, y]| self.coeffs[x * (across - 1) * along + y * (along - 1)]);
        values.map(|value| if value.abs() <= self.error { 0.0 } else { value })
    }

    fn variation(&self) -> [f64; 2] {
        [0, 1].map(|axis| {
            let (stride, starts) = self.lines(axis);
            let places = starts.flat_map(|start| (1..self.sizes[axis]).map(move |k| start + k * stride));
            places.map(|at| (self.coeffs[at] - self.coeffs[at - stride]).abs()).fold(0.0, f64::max)
        })
    }
}
