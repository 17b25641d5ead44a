//! Algorithm A1 of the D-modules paper: a fraction with simple poles and the same residues.

use super::graph;
use super::reduction::Operator;
use crate::algebra::ideal::Quotient;
use crate::algebra::{MathError, QMPoly, QPoly, ZMPoly};
use crate::residue::univariate::Univariate;

/// `num / den` with `den` squarefree.
pub struct SimplePoles {
    pub num: QPoly,
    pub den: QPoly,
}

impl SimplePoles {
    /// Writes `h = P* a + gcd(q, q') b`, so that `h/q` has the residues of `b / q_s`. `q` is not zero.
    pub fn new(h: &QPoly, q: &QPoly) -> Result<SimplePoles, MathError> {
        let operator = Operator::new(q);
        let num = operator.simple_part(h, q, &operator.repeated, operator.squarefree.degree())?;
        Ok(SimplePoles { num, den: operator.squarefree })
    }

    /// The localization: `b B / f` has the same residues at the roots of `f`, where `B` inverts `q_s / f` modulo `f`.
    pub fn localized(&self, f: &QPoly) -> Result<SimplePoles, MathError> {
        match (f.degree() > 0).then(|| self.den.div_rem(f)) {
            Some((others, rest)) if rest.is_zero() => {
                Ok(SimplePoles { num: self.num.times_mod(&others.invert(f)?, f), den: f.clone() })
            }
            _ => Err(MathError::new("the factor must be squarefree, not constant, and divide the denominator")),
        }
    }

    /// The lexicographic basis of `<den, num - t den'>`.
    pub fn basis(&self) -> Result<Vec<ZMPoly>, MathError> {
        if self.den.degree() == 0 {
            return Ok(vec![ZMPoly::one(2)]);
        }
        let residue = self.num.times_mod(&self.den.derivative().invert(&self.den)?, &self.den);
        graph(&Quotient::of(1, &[ZMPoly::from_dense(1, 0, self.den.num())])?, QMPoly::from_dense(1, 0, &residue))
    }
}
