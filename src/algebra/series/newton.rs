//! Power series over Q by Newton's iteration, which doubles the number of right terms at each step.
//!
//! A step computes only the new terms: it finds the first terms of the defect in the defining equation, and turns
//! them into a correction by products of half the length. See Brent and Kung, *Fast algorithms for manipulating formal
//! power series* (1978), and Karp and Markstein, *High-precision division and square root* (1997).

use std::ops::Range;

use num_integer::gcd;

use crate::algebra::{Int, QPoly, ZPoly, control};

/// The lengths at which an iteration stops on its way from 1 to `len`, as `(known, wanted)`.
fn steps(len: usize) -> impl Iterator<Item = (usize, usize)> {
    let halves = std::iter::successors(Some(len), |&len| Some(len.div_ceil(2))).take_while(|&len| len > 1);
    halves.collect::<Vec<_>>().into_iter().rev().map(|wanted| (wanted.div_ceil(2), wanted))
}

/// The terms with exponents in the range, moved down to begin at 0.
fn window(f: &QPoly, range: Range<usize>) -> QPoly {
    if range.start == 0 && range.end >= f.num().len() {
        return f.clone();
    }
    f.map(|num| ZPoly::new(num.coeffs().iter().take(range.end).skip(range.start).cloned().collect()))
}

fn shifted(f: &QPoly, by: usize) -> QPoly {
    f.rearranged(|num| num.shifted(by))
}

/// The first exponent, and the gcd of the differences between exponents: 2 for an even or odd series.
fn lattice(f: &ZPoly) -> (usize, usize) {
    let mut support = (0..f.len()).filter(|&k| !f.coeff(k).is_zero());
    let first = support.next().unwrap_or(0);
    (first, support.fold(0, |step, k| gcd(step, k - first)))
}

/// [`window`] of the product. Exponents that cannot occur are left out of the multiplication.
fn product_window(a: &QPoly, b: &QPoly, range: Range<usize>) -> QPoly {
    control::checkpoint();
    let ((first_a, step_a), (first_b, step_b)) = (lattice(a.num()), lattice(b.num()));
    let (first, step) = (first_a + first_b, gcd(step_a, step_b).max(1));
    if a.is_zero() || b.is_zero() || first >= range.end {
        return QPoly::zero();
    }
    let (a, b) = (window(a, first_a..range.end - first_b), window(b, first_b..range.end - first_a));
    let packed = |f: &QPoly| ZPoly::new(f.num().coeffs().iter().step_by(step).cloned().collect());
    let product = (packed(&a) * packed(&b)).into_coeffs();
    let mut coeffs = vec![Int::ZERO; range.len().min(first + step * product.len())];
    for (exponent, coeff) in (first..range.end).step_by(step).zip(product).filter(|(k, _)| *k >= range.start) {
        coeffs[exponent - range.start] = coeff;
    }
    QPoly::new(ZPoly::new(coeffs), a.den() * b.den())
}

pub fn product(a: &QPoly, b: &QPoly, len: usize) -> QPoly {
    product_window(a, b, 0..len)
}

/// `t^-from` times the integral of `t^(from-1) f`.
fn integral_from(f: &QPoly, from: usize) -> QPoly {
    let divisors = || (from..).map(Int::from).zip(f.num().coeffs());
    let multiple = divisors().fold(Int::ONE, |multiple, (k, coeff)| multiple.lcm(&k.divided(&k.gcd(coeff))));
    let coeffs = divisors().map(|(k, coeff)| (coeff * &multiple).divided(&k)).inspect(|_| control::checkpoint());
    QPoly::new(ZPoly::new(coeffs.collect()), f.den() * &multiple)
}

/// The integral from 0.
pub fn integral(f: &QPoly) -> QPoly {
    shifted(&integral_from(f, 1), 1)
}

/// The reciprocal of a series, extended as more of the series becomes known.
struct Reciprocal {
    terms: QPoly,
    len: usize,
}

impl Reciprocal {
    fn new(f: &QPoly) -> Reciprocal {
        Reciprocal { terms: QPoly::constant(f.coeff(0).recip()), len: 1 }
    }

    /// At least `len` terms of `1/f`, by `h <- h - h (f h - 1)`.
    fn of(&mut self, f: &QPoly, len: usize) -> &QPoly {
        for (_, wanted) in steps(len) {
            if wanted > self.len {
                let defect = product_window(f, &self.terms, self.len..wanted);
                self.terms -= &shifted(&product(&self.terms, &defect, wanted - self.len), self.len);
                self.len = wanted;
            }
        }
        &self.terms
    }
}

/// `a / b`, with a reciprocal of only half the length.
pub fn quotient(a: &QPoly, b: &QPoly, len: usize) -> QPoly {
    let half = len.div_ceil(2);
    let mut reciprocal = Reciprocal::new(b);
    let inverse = reciprocal.of(b, half);
    let low = product(a, inverse, half);
    let defect = window(a, half..len) - product_window(b, &low, half..len);
    low + shifted(&product(&defect, inverse, len - half), half)
}

/// The solution of `y' = g' w(y)` that starts at `start`, where `weight(y, len)` gives `len` terms of `w(y)`.
/// If `y` is right to `t^m`, the correction is `w ∫ (g' w - y') / w`.
fn solve(g: &QPoly, start: QPoly, len: usize, weight: impl Fn(&QPoly, usize) -> QPoly) -> QPoly {
    let (slope, mut y) = (g.derivative(), start);
    let mut reciprocal = Reciprocal::new(&weight(&y, 1));
    for (known, wanted) in steps(len) {
        let (w, new) = (weight(&y, wanted), wanted - known);
        // The derivative of `y` has no terms this high.
        let defect = product_window(&slope, &w, known - 1..wanted - 1);
        let correction = integral_from(&product(&defect, reciprocal.of(&w, new), new), known);
        y += &shifted(&product(&w, &correction, new), known);
    }
    y
}

/// `exp(g)`, from `y' = g' y`.
pub fn exp(g: &QPoly, len: usize) -> QPoly {
    solve(g, QPoly::one(), len, |y, _| y.clone())
}

/// `tan g` or `tanh g`, from `y' = g' (1 - curvature y^2)`.
pub fn tan(g: &QPoly, curvature: i64, len: usize) -> QPoly {
    solve(g, QPoly::zero(), len, |y, len| QPoly::one() - product(y, y, len).scaled(&curvature.into()))
}
