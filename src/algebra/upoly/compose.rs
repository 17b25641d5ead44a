//! The composition `f(g)`, by divide and conquer: `f = low + x^h high` gives `low(g) + g^h high(g)`.
//!
//! Each level costs about one product of the size of the result, where Horner's rule costs one pass over the result
//! for each coefficient. See Hart and Novocin, *Practical divide-and-conquer algorithms for polynomial arithmetic* (2011).

use super::{QPoly, ZPoly};
use crate::algebra::{Int, control};

/// Blocks of this many coefficients take Horner's rule. `benches/scan` times it in the rows for `subst`.
const HORNER_LEN: usize = 32;

/// `sum of coeffs[k] inner^k`.
fn horner(coeffs: &[Int], inner: &ZPoly) -> ZPoly {
    control::checkpoint();
    coeffs.iter().rev().fold(ZPoly::ZERO, |sum, coeff| sum * inner + ZPoly::constant(coeff.clone()))
}

/// Composes any number of polynomials with one inner polynomial, whose powers it keeps.
pub struct Composer<'a> {
    inner: &'a QPoly,
    /// The numerator of the inner polynomial to the powers `HORNER_LEN 2^k`.
    powers: Vec<ZPoly>,
}

impl<'a> Composer<'a> {
    pub fn new(inner: &'a QPoly) -> Composer<'a> {
        Composer { inner, powers: Vec::new() }
    }

    /// `d^degree outer(inner)`, where `d` is the denominator of the inner polynomial and `degree` is at least that of
    /// the outer one.
    pub fn cleared(&mut self, outer: &ZPoly, degree: usize) -> ZPoly {
        let (num, den) = (self.inner.num(), self.inner.den());
        let bits = degree as f64 * (num.max_bits().max(den.bits()) as f64 + (num.len() as f64).log2() - 1.0);
        control::reserve(outer.degree() as f64 * num.degree() as f64 * (bits / 8.0 + 16.0));
        let (mut coeffs, mut scale) = (outer.coeffs().to_vec(), den.pow((degree - outer.degree()) as u64));
        for coeff in coeffs.iter_mut().rev().filter(|_| !den.is_one()) {
            *coeff *= &scale;
            scale *= den;
        }
        let mut blocks: Vec<ZPoly> = coeffs.chunks(HORNER_LEN).map(|block| horner(block, num)).collect();
        let mut level = 0;
        while blocks.len() > 1 {
            if level == self.powers.len() {
                self.powers.push(num.pow((HORNER_LEN as u64) << level));
            }
            let join = |pair: &[ZPoly]| {
                pair.get(1).map_or_else(|| pair[0].clone(), |high| high * &self.powers[level] + &pair[0])
            };
            blocks = blocks.chunks(2).map(join).collect();
            level += 1;
        }
        blocks.pop().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::awkward;

    #[test]
    fn halving_agrees_with_horners_rule() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for degree in [0, 1, 31, 32, 33, 64, 100] {
            let inner =
                QPoly::new(ZPoly::from_i64s(&[rng.i64(-9..9), rng.i64(1..9), rng.i64(0..2)]), Int::new(rng.i64(1..4)));
            let outer = awkward::dense(rng, degree);
            let step = |sum: QPoly, coeff: &Int| sum * &inner + QPoly::constant(coeff.clone().into());
            let composed =
                QPoly::new(Composer::new(&inner).cleared(&outer, degree + 2), inner.den().pow(degree as u64 + 2));
            assert_eq!(composed, outer.coeffs().iter().rev().fold(QPoly::zero(), step));
        }
    }
}
