//! The complex roots of a polynomial, each in a certified enclosure.

mod aberth;
mod gaussian;

use std::cmp::Ordering;

use super::ball::log_sum;
use super::{Ball, Complex, Parts, Target};
use crate::algebra::{MathError, QPoly, ZPoly, control};

/// The roots of a squarefree polynomial, which remembers its approximations between precisions.
pub struct Roots {
    coeffs: Vec<Complex>,
    is_real: bool,
    points: Vec<Complex>,
    /// The precision that the iteration has needed so far.
    working: u64,
}

impl Roots {
    /// The roots of `re + i im`, which is squarefree and not zero.
    pub fn new(re: &ZPoly, im: &ZPoly) -> Roots {
        let length = re.len().max(im.len());
        let coeffs: Vec<_> = (0..length).map(|k| Complex::new(re.coeff(k).into(), im.coeff(k).into())).collect();
        Roots::of_balls(coeffs)
    }

    /// The roots of a squarefree polynomial whose coefficients, lowest first, lie in these balls.
    pub fn of_balls(coeffs: Vec<Complex>) -> Roots {
        Roots { points: aberth::start(&coeffs), is_real: coeffs.iter().all(Complex::is_real), coeffs, working: 0 }
    }

    /// Disjoint rectangles that hold one root each, to `bits` bits. The order is the same at every call.
    /// A real polynomial's real roots come out exactly real.
    pub fn enclose(&mut self, bits: u64) -> Vec<Complex> {
        self.enclose_with(bits, |_, _| ())
    }

    /// [`Roots::enclose`] for inexact coefficients, which `sharpen` computes anew at each working precision.
    pub fn enclose_with(&mut self, bits: u64, sharpen: impl Fn(&mut Vec<Complex>, u64)) -> Vec<Complex> {
        self.working = self.working.max(bits + self.coeffs.len() as u64 + 32);
        loop {
            sharpen(&mut self.coeffs, self.working);
            control::reserve(self.working as f64 * self.coeffs.len() as f64);
            self.approach();
            let radii = aberth::refine(&self.coeffs, &mut self.points, self.working);
            let tight = self.points.iter().zip(&radii).all(|(z, &radius)| radius <= z.lower() - bits as f64);
            if tight && self.are_isolated(&radii) {
                let enclosure = |(z, &radius): (&Complex, &f64)| {
                    // The disc's mirror image meets no other disc, so the root is its own conjugate.
                    let real = self.is_real && z.im.upper() <= radius;
                    if real { z.re.clone().into() } else { z.clone() }.widened(radius, real)
                };
                return self.points.iter().zip(&radii).map(enclosure).collect();
            }
            self.working += self.working / 2;
        }
    }

    /// Brings the first approximations near the working precision. The costly iteration runs only at the precision that
    /// separates the roots, and Newton's steps do the rest.
    fn approach(&mut self) {
        let mut bits = aberth::rough_bits(&self.coeffs);
        while 2 * bits < self.working && self.points.iter().all(|z| z.bits() < bits) {
            let radii = aberth::refine(&self.coeffs, &mut self.points, bits);
            let accuracy =
                self.points.iter().zip(&radii).map(|(z, radius)| z.lower() - radius).fold(bits as f64, f64::min);
            if accuracy > 64.0 && self.are_isolated(&radii) {
                return aberth::polish(&self.coeffs, &mut self.points, bits, self.working, bits - accuracy as u64);
            }
            bits *= 2;
        }
    }

    /// Whether the discs stay apart even at four times their size. Each holds a root, and then exactly one.
    fn are_isolated(&self, radii: &[f64]) -> bool {
        self.points.iter().enumerate().all(|(i, z)| {
            control::checkpoint();
            (0..i).all(|j| (z - &self.points[j]).lower() > log_sum(radii[i], radii[j]) + 2.0)
        })
    }
}

/// PARI's order: the real roots first and rising, then by the size of the imaginary part, conjugates together.
pub fn order(a: &Parts, b: &Parts) -> Ordering {
    a.1.abs().compare(&b.1.abs()).then_with(|| a.0.compare(&b.0)).then_with(|| a.1.compare(&b.1))
}

/// All roots of the non-zero polynomial `re + i im`, repeated by multiplicity, correctly rounded and in [`order`].
pub fn all(re: &QPoly, im: &QPoly, target: Target) -> Result<Vec<Parts>, MathError> {
    let mut found = Vec::new();
    for (re, im, multiplicity) in gaussian::squarefree_parts(re, im) {
        let mut roots = Roots::new(&re, &im);
        for root in target.values(re.max_bits().max(im.max_bits()), |bits| roots.enclose(bits))? {
            found.extend(std::iter::repeat_n(root, multiplicity as usize));
        }
    }
    found.sort_by(order);
    Ok(found)
}

/// The coefficients of a polynomial as balls of `bits` bits, for [`Complex::horner`].
pub fn coefficients(f: &QPoly, bits: u64) -> Vec<Complex> {
    let den = Ball::from(f.den()).at(bits);
    f.num().coeffs().iter().map(|c| (Ball::from(c).at(bits) / &den).into()).collect()
}
