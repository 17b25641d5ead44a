//! The operator that annihilates `[1/q]`, and reduction to simple poles by its adjoint.

use crate::algebra::{MathError, QPoly, control, gcd};
use crate::residue::univariate::{Univariate, from_constants, solve};

/// `P = squarefree d/dz + logarithmic` (D-modules paper, Proposition 2).
pub struct Operator {
    /// `gcd(q, q')`, primitive.
    pub repeated: QPoly,
    /// `q / gcd(q, q')`.
    pub squarefree: QPoly,
    /// `q' / gcd(q, q')`.
    pub logarithmic: QPoly,
}

impl Operator {
    /// For a non-zero `q`.
    pub fn new(q: &QPoly) -> Operator {
        let repeated = QPoly::from(gcd::univariate(q.num(), q.derivative().num()));
        Operator { squarefree: q.div_rem(&repeated).0, logarithmic: q.derivative().div_rem(&repeated).0, repeated }
    }

    /// `P* u = logarithmic u - (squarefree u)'`. Over `q` it has no residue (Theorem 4).
    fn adjoint(&self, u: &QPoly) -> QPoly {
        &self.logarithmic * u - (&self.squarefree * u).derivative()
    }

    /// The `b` of degree below `roots` with `h = P* a + weight b` modulo `modulus`, by undetermined coefficients.
    /// The modulus is the part of `q` that has these roots, and `weight / modulus` has a simple pole at each.
    pub fn simple_part(&self, h: &QPoly, modulus: &QPoly, weight: &QPoly, roots: usize) -> Result<QPoly, MathError> {
        if roots == 0 {
            return Ok(QPoly::zero());
        }
        control::reserve(32.0 * (modulus.degree() as f64).powi(2));
        let exact = (0..modulus.degree() - roots).map(|j| self.adjoint(&QPoly::one().shifted(j)));
        let basis: Vec<QPoly> = exact.chain((0..roots).map(|j| weight.shifted(j))).map(|v| v.modulo(modulus)).collect();
        Ok(from_constants(h, &solve(&basis, &h.modulo(modulus))?[basis.len() - roots..]))
    }
}
