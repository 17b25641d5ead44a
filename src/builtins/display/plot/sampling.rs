//! Sampling functions of one variable into lines that fit a frame.

use std::f64::consts::PI;

use super::picture::clipped;
use crate::algebra::control;
use crate::algebra::plane::{Point, Span};

const SAMPLES: usize = 720;
/// A polar curve gets this many samples for each half turn, within these bounds.
const POLAR_SAMPLES: (f64, f64, f64) = (1000.0, 2000.0, 200_000.0);

/// Whether `f` grows without bound somewhere within `radius` of `x`.
fn has_pole(f: impl Fn(f64) -> f64, mut x: f64, mut radius: f64, typical: f64) -> bool {
    let sampled = f(x);
    // A sample may hit the pole itself, where rounding leaves a huge finite value.
    let is_huge = sampled > 1e12 * typical.abs().max(1.0);
    if is_huge && [-1e-6, 1e-6].iter().any(|step| f(x + step * radius).abs() < 1e-3 * sampled) {
        return true;
    }
    for _ in 0..40 {
        radius /= 2.0;
        x = [x - radius, x + radius].into_iter().fold(x, |best, next| if f(next) > f(best) { next } else { best });
    }
    f(x) - sampled > 1000.0 * (sampled - typical) || is_huge && f(x) > sampled
}

/// The greatest sampled value, leaving out the approach to a pole. `None` if there is no finite value.
fn top(f: impl Fn(f64) -> f64, x: Span) -> Option<f64> {
    let inside = |at: f64| f(at.clamp(x.low, x.high));
    let mut samples: Vec<_> = abscissas(x, SAMPLES).map(|at| (f(at), at)).filter(|(y, _)| y.is_finite()).collect();
    samples.sort_by(|a, b| b.0.total_cmp(&a.0));
    let &(highest, at) = samples.first()?;
    let quantile = |share: usize| samples[samples.len() / share].0;
    let unbounded = has_pole(inside, at, 2.0 * x.width() / SAMPLES as f64, quantile(2));
    Some(if unbounded { quantile(25) } else { highest })
}

fn abscissas(x: Span, steps: usize) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |k| {
        control::checkpoint();
        x.at(k as f64 / steps as f64)
    })
}

/// Whether a step of `f` from `a` to `b` survives repeated bisection. Values are fractions of the frame.
fn jumps(f: impl Fn(f64) -> f64, mut a: f64, mut b: f64) -> bool {
    for _ in 0..30 {
        if (f(a) - f(b)).abs() < 0.02 {
            return false;
        }
        let middle = a.midpoint(b);
        *(if (f(a) - f(middle)).abs() > (f(b) - f(middle)).abs() { &mut b } else { &mut a }) = middle;
    }
    true
}

/// A range that suits the values of all functions over `x`. `None` if no value is a finite real.
pub(super) fn heights(functions: &[impl Fn(f64) -> f64], x: Span) -> Option<Span> {
    let high = functions.iter().filter_map(|f| top(f, x)).reduce(f64::max)?;
    let low = -functions.iter().filter_map(|f| top(|at| -f(at), x)).reduce(f64::max)?;
    let flat = high - low <= 1e-13 * high.abs();
    let margin = if flat { high.abs().max(1.0) } else { (high - low) / 50.0 };
    Some(Span { low: low - margin, high: high + margin })
}

/// The curve through `place(t, f(t))`, cut where `f` is undefined or jumps, and where it leaves the frame.
/// The values of `f` are on the scale of the frame.
fn pieces(f: impl Fn(f64) -> f64, place: impl Fn(f64, f64) -> Point, t: Span, steps: usize) -> Vec<Vec<Point>> {
    let samples: Vec<_> = abscissas(t, steps).map(|at| (at, place(at, f(at)))).collect();
    let mut lines: Vec<Vec<Point>> = Vec::new();
    for pair in samples.windows(2) {
        let Some([from, to]) = clipped(pair[0].1, pair[1].1).filter(|_| !jumps(&f, pair[0].0, pair[1].0)) else {
            continue;
        };
        match lines.last_mut().filter(|line| line.last() == Some(&from)) {
            Some(line) => line.push(to),
            None => lines.push(vec![from, to]),
        }
    }
    lines
}

/// The unbroken pieces of the graph of `f`.
pub(super) fn graph(f: impl Fn(f64) -> f64, [x, y]: [Span; 2]) -> Vec<Vec<Point>> {
    pieces(|at| y.fraction(f(at)), |at, height| (x.fraction(at), height), x, SAMPLES)
}

/// The unbroken pieces of the curve with the radius `f`.
pub(super) fn polar(f: impl Fn(f64) -> f64, angles: Span, [x, y]: [Span; 2]) -> Vec<Vec<Point>> {
    let (density, least, most) = POLAR_SAMPLES;
    let steps = (density * angles.width() / PI).clamp(least, most) as usize;
    let place = |angle: f64, r: f64| (x.fraction(r * x.width() * angle.cos()), y.fraction(r * x.width() * angle.sin()));
    pieces(|angle| f(angle) / x.width(), place, angles, steps)
}
