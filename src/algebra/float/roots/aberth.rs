//! The Aberth-Ehrlich iteration: Newton's method on all roots at once, with the points repelling each other.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::algebra::control;
use crate::algebra::float::{Ball, BigFloat, Complex};

const MAX_SWEEPS: usize = 100;

fn to_double(z: &Complex) -> Complex64 {
    Complex64::new(z.re.to_f64(), z.im.to_f64())
}

fn from_double(z: Complex64) -> Complex {
    let [re, im] = [z.re, z.im].map(|part| Ball::exact(&BigFloat::from_f64(part, 53), 64));
    Complex::new(re, im)
}

/// Bini's starting points: on circles whose radii are the slopes of the Newton polygon.
fn on_circles(coeffs: &[Complex]) -> Vec<Complex> {
    let slope = |a: usize, b: usize| (coeffs[a].upper() - coeffs[b].upper()) / (b - a) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for k in (0..coeffs.len()).filter(|&k| !coeffs[k].is_zero()) {
        while matches!(hull[..], [.., a, b] if slope(a, b) >= slope(b, k) - 1e-6) {
            hull.pop();
        }
        hull.push(k);
    }
    let mut points = vec![Complex::from(0); hull.first().copied().unwrap_or(0)];
    for edge in hull.windows(2) {
        let (radius, count) = (slope(edge[0], edge[1]), edge[1] - edge[0]);
        let angle = |k: usize| TAU * (k as f64 / count as f64 + edge[0] as f64 / coeffs.len() as f64) + 0.7;
        let point = |k| from_double(Complex64::from_polar(radius.fract().exp2(), angle(k))).scaled(radius as i64);
        points.extend((0..count).map(point));
    }
    points
}

/// First approximations: the iteration in doubles, where their range allows it.
pub(super) fn start(coeffs: &[Complex]) -> Vec<Complex> {
    let circles = on_circles(coeffs);
    let top = coeffs.iter().map(Complex::upper).fold(0.0, f64::max) as i64;
    if top > 900 {
        return circles;
    }
    let doubles: Vec<_> = coeffs.iter().map(|c| to_double(&c.scaled(-top))).collect();
    let mut points: Vec<_> = circles.iter().map(to_double).collect();
    let mut moving: Vec<_> = (0..points.len()).collect();
    for _ in 0..MAX_SWEEPS {
        moving.retain(|&i| {
            control::checkpoint();
            let (z, zero) = (points[i], Complex64::ZERO);
            let horner = |(p, slope, size): (_, _, f64), c: &Complex64| {
                (p * z + c, slope * z + p, size * z.norm() + c.l1_norm())
            };
            let (value, slope, size): (Complex64, Complex64, _) = doubles.iter().rev().fold((zero, zero, 0.0), horner);
            let repulsion: Complex64 = points.iter().filter(|&&other| other != z).map(|other| (z - other).finv()).sum();
            let next = z - (slope.fdiv(value) - repulsion).finv();
            let improves = next.is_finite() && value.norm() > size * 1e-14;
            points[i] = if improves { next } else { z };
            improves
        });
    }
    points.into_iter().map(from_double).collect()
}

/// A precision that tells well-conditioned roots apart. Horner's rule on rectangles loses up to a bit for each degree.
pub(super) fn rough_bits(coeffs: &[Complex]) -> u64 {
    128 + coeffs.len() as u64
}

fn rounded(coeffs: &[Complex], bits: u64) -> Vec<Complex> {
    coeffs.iter().map(|c| c.at(bits)).collect()
}

fn derivative(coeffs: &[Complex]) -> Vec<Complex> {
    coeffs.iter().zip(0..).skip(1).map(|(c, k)| c * k).collect()
}

/// Takes points that have converged at `known` bits to `bits` bits, by Newton's steps at doubling precisions. Each
/// step needs the derivative only at the precision before. `lost` bits go to cancellation, at any precision.
pub(super) fn polish(coeffs: &[Complex], points: &mut [Complex], known: u64, bits: u64, lost: u64) {
    let half = (bits + lost) / 2 + 8;
    if half > known && half + lost / 2 < bits {
        polish(coeffs, points, known, half, lost);
    }
    let (coeffs, slopes) = (rounded(coeffs, bits), derivative(&rounded(coeffs, half)));
    for point in points {
        let centre = |z: &Complex, bits| z.at(bits).map(Ball::centre);
        let (value, slope) = (centre(point, bits).horner(&coeffs), centre(point, half).horner(&slopes));
        if slope.lower().is_finite() {
            *point = centre(&(centre(point, bits) - centre(&value, half) / centre(&slope, half)), bits);
        }
    }
}

/// Iterates at `bits` bits until rounding errors hide each `p(z)`.
/// Returns the binary logarithms of the radii `n |p(z) / p'(z)|`; each such disc holds a root.
pub(super) fn refine(coeffs: &[Complex], points: &mut [Complex], bits: u64) -> Vec<f64> {
    let rough_bits = bits.min(rough_bits(coeffs));
    let (rough_slopes, coeffs) = (derivative(&rounded(coeffs, rough_bits)), rounded(coeffs, bits));
    let slopes = derivative(&coeffs);
    let centre = |z: Complex| z.at(bits).map(Ball::centre);
    let mut radii = vec![f64::INFINITY; points.len()];
    let mut moving: Vec<_> = (0..points.len()).collect();
    for _ in 0..MAX_SWEEPS {
        moving.retain(|&i| {
            let z = centre(points[i].clone());
            let value = z.horner(&coeffs);
            let is_hidden = value.is_zero() || value.lower() < value.upper() - 2.0;
            // For the radius alone, a few correct bits of the derivative serve.
            let rough = is_hidden.then(|| z.at(rough_bits).horner(&rough_slopes));
            let slope = rough.filter(|slope| slope.lower() > slope.upper() - 1.0).unwrap_or_else(|| z.horner(&slopes));
            let radius = value.upper() - slope.lower() + (points.len() as f64).log2();
            if is_hidden || radius < z.lower() - bits as f64 + 8.0 {
                (points[i], radii[i]) = (z, if radius.is_nan() { f64::INFINITY } else { radius });
                return false;
            }
            // The repulsion only steers, so a low precision serves.
            let others = points.iter().enumerate().filter(|&(j, _)| j != i).map(|(_, other)| (&z - other).at(62));
            let repulsion = others.fold(Complex::from(0), |sum, gap| sum + gap.recip()).map(Ball::centre);
            let step = centre(centre(slope) / centre(value) - repulsion).recip();
            points[i] = centre(z - step);
            true
        });
    }
    radii
}
