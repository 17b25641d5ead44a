//! The poles of a complex function and their residues, from its values alone.
//!
//! By the maximum principle, `|f|` has a local maximum only at a singularity, so each one on a grid is a candidate. On a
//! circle `c + w` around a pole `p` of order `m`, the values wind `-m` times around 0, and `log(f w^m)` is an analytic
//! function plus `-m log(1 - (p-c)/w)`. So the mean of `w log(f w^m)` is `m (p-c)`. The residue is the mean of `w f`.
//! Such means converge geometrically in the number of points. Branch points and essential singularities do not give
//! the same winding number and residue on circles of different sizes.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Span;
use crate::algebra::control;

const CIRCLE_POINTS: usize = 128;
/// The radii that are tried for a candidate, in cells. The smaller ones avoid a zero or another pole close by.
const RADII: [f64; 3] = [2.0, 1.0, 4.0];
/// The part of the greatest value on a circle that rounding errors may reach.
const NOISE: f64 = 1e-9;

pub struct Pole {
    pub place: Complex64,
    pub residue: Complex64,
}

/// The values of a function on a circle, each with its offset from the centre.
struct Circle(Vec<(Complex64, Complex64)>);

impl Circle {
    fn new(f: &impl Fn(Complex64) -> Complex64, centre: Complex64, radius: f64) -> Circle {
        let offset = |k: usize| Complex64::from_polar(radius, TAU * (k as f64 + 0.5) / CIRCLE_POINTS as f64);
        Circle((0..CIRCLE_POINTS).map(offset).map(|w| (w, f(centre + w))).collect())
    }

    /// The order of the pole within, and its offset from the centre.
    fn pole(&self) -> Option<(f64, Complex64)> {
        let turn = |k: usize| self.0[(k + 1) % CIRCLE_POINTS].1.fdiv(self.0[k].1).arg();
        let order = -((0..CIRCLE_POINTS).map(turn).sum::<f64>() / TAU).round();
        let (mut phase, mut sum) = (0.0, Complex64::ZERO);
        for (k, (w, value)) in self.0.iter().enumerate() {
            sum += w * Complex64::new(value.norm().ln(), phase);
            phase += turn(k) + order * TAU / CIRCLE_POINTS as f64;
        }
        (order > 0.0 && sum.is_finite()).then(|| (order, sum / (order * CIRCLE_POINTS as f64)))
    }

    /// The residue, and a bound on its rounding error.
    fn residue(&self) -> (Complex64, f64) {
        let terms = self.0.iter().map(|(w, value)| w * value);
        (
            terms.clone().sum::<Complex64>() / CIRCLE_POINTS as f64,
            NOISE * terms.map(|term| term.norm()).fold(0.0, f64::max),
        )
    }
}

/// `z` without the parts that are below `noise`.
fn chopped(z: Complex64, noise: f64) -> Complex64 {
    let part = |x: f64| if x.abs() <= noise { 0.0 } else { x };
    Complex64::new(part(z.re), part(z.im))
}

fn pole_near(f: &impl Fn(Complex64) -> Complex64, mut centre: Complex64, radius: f64) -> Option<Pole> {
    centre += Circle::new(f, centre, radius).pole()?.1;
    centre += Circle::new(f, centre, radius / 2.0).pole()?.1;
    let [wide, narrow] = [2.0, 32.0].map(|shrink| Circle::new(f, centre, radius / shrink));
    let ((residue, noise), (check, check_noise)) = (wide.residue(), narrow.residue());
    let agree = wide.pole()?.0 == narrow.pole()?.0 && (residue - check).norm() <= noise + check_noise;
    agree.then(|| Pole { place: chopped(centre, NOISE * radius), residue: chopped(residue, noise) })
}

/// The poles that show in `values`, which `f` takes at the centres of the cells of a grid over `frame`: in rows of
/// `columns`, from the top.
pub fn poles(f: impl Fn(Complex64) -> Complex64, frame: [Span; 2], values: &[Complex64], columns: usize) -> Vec<Pole> {
    let rows = values.len() / columns;
    let cell = (frame[0].width() / columns as f64).max(frame[1].width() / rows as f64);
    let sizes: Vec<f64> = values.iter().map(|z| if z.is_finite() { z.norm() } else { f64::INFINITY }).collect();
    let mut found: Vec<Pole> = Vec::new();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let near = |at: usize, count: usize| at.saturating_sub(1)..count.min(at + 2);
        let around =
            near(row, rows).flat_map(|i| near(column, columns).map(move |j| i * columns + j)).map(|k| sizes[k]);
        let size = sizes[row * columns + column];
        if around.clone().any(|other| other > size) || around.clone().all(|other| other >= size * (1.0 - NOISE)) {
            continue;
        }
        control::checkpoint();
        let [x, y] = [(column as f64 + 0.5) / columns as f64, 1.0 - (row as f64 + 0.5) / rows as f64];
        let start = Complex64::new(frame[0].at(x), frame[1].at(y));
        let pole = RADII.iter().find_map(|radius| pole_near(&f, start, radius * cell));
        let is_new = |pole: &Pole| found.iter().all(|known| (known.place - pole.place).norm() > cell / 2.0);
        found.extend(pole.filter(is_new));
    }
    found
}
