//! Minimal polynomials by Wiedemann's method.
//!
//! For a random linear form `l`, the sequence `l(1), l(u), l(u^2), ...` has the minimal polynomial of `u` as its shortest
//! recurrence. That takes two products by `u` for each degree, and no elimination. Bad luck can only lower the degree,
//! so a recurrence that `u` satisfies exactly is the minimal polynomial.

use super::algebra::{Algebra, Quotient};
use crate::algebra::groebner::TermOrder;
use crate::algebra::linalg::{QVector, lift_images};
use crate::algebra::modular::{Field, Recurrence};
use crate::algebra::{QMPoly, ZPoly, Zp};

/// Below this dimension, elimination is as fast.
const RECURRENCE_DIMENSION: usize = 48;

impl Algebra<Zp> {
    /// The monic minimal polynomial or, with a chance of about its degree in p, one of lower degree.
    pub(super) fn likely_minimal_polynomial(&self, element: &QMPoly) -> Vec<u64> {
        let (field, multiplier) = (self.field(), self.multiplier(element));
        let mut rng = fastrand::Rng::with_seed(field.modulus());
        let form: Vec<u64> = (0..self.dimension()).map(|_| field.random(&mut rng)).collect();
        let (mut recurrence, mut power) = (Recurrence::new(field), self.one());
        while !recurrence.is_settled() {
            recurrence.push(field.dot(&form, &power));
            power = self.times(&multiplier, &power);
        }
        recurrence.polynomial().to_vec()
    }
}

impl Quotient {
    /// The primitive minimal polynomial, with a positive leading coefficient.
    pub fn minimal_polynomial(&self, element: &QMPoly) -> ZPoly {
        if self.dimension() < RECURRENCE_DIMENSION {
            return self.minimal_polynomial_by_elimination(element);
        }
        let image = |field: Zp| {
            let algebra = self.modulo(field).filter(|_| field.int(element.den()) != 0)?;
            let minimal = algebra.likely_minimal_polynomial(element);
            Some((std::cmp::Reverse(minimal.len()), vec![minimal]))
        };
        let multiplier = self.multiplier(element);
        lift_images(image, |_, mut candidates: Vec<QVector>| {
            let coeffs = candidates.pop()?.nums;
            self.evaluate(&coeffs, &multiplier, &self.one()).is_zero().then(|| ZPoly::new(coeffs))
        })
    }

    fn minimal_polynomial_by_elimination(&self, element: &QMPoly) -> ZPoly {
        self.annihilator(&self.one(), std::slice::from_ref(element), &TermOrder::lex())[0].to_dense(0)
    }
}

#[test]
fn the_recurrence_is_the_polynomial_that_elimination_finds() {
    use crate::algebra::{Int, ZMPoly};
    let rng = &mut fastrand::Rng::with_seed(1);
    let [x, y] = [0, 1].map(|var| ZMPoly::variable(2, var));
    for round in 0..6 {
        let mut number = || ZMPoly::constant(2, Int::new(rng.i64(1..9)));
        let equations = vec![(x.pow(4) * number() - &x * &y - number()).pow(2), y.pow(7) - &y * number()];
        let algebra = Quotient::new(2, equations, TermOrder::lex()).unwrap();
        let element = QMPoly::new([&x + &y, y.pow(2), &x * &y + number()][round % 3].clone(), Int::new(3));
        assert_eq!(algebra.minimal_polynomial(&element), algebra.minimal_polynomial_by_elimination(&element));
    }
}
