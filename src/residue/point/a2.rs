//! Algorithm A2 of the D-modules paper, which is also the core of Algorithm 1 of the shape basis paper.

use super::reduction::Operator;
use super::shape::Shape;
use super::{Residues, sorted};
use crate::algebra::{MathError, QMPoly, QPoly};
use crate::residue::denominator::Denominator;
use crate::residue::univariate::Univariate;

/// Writes `h = P* a + q' b` modulo `q`. At a root of multiplicity `mu`, the residue of `h/q` is then `mu b`.
pub(super) fn at_factors(h: &QPoly, q: &QPoly, factored: &Denominator<QPoly>) -> Result<Vec<QPoly>, MathError> {
    let operator = Operator::new(q);
    let b = operator.simple_part(h, q, &q.derivative(), operator.squarefree.degree())?;
    Ok(factored.factors().iter().map(|f| b.modulo(&f.poly).times_integer(f.order as i64)).collect())
}

/// The residues of `h/q` for each irreducible factor of a non-zero `q`.
pub fn residues(h: &QPoly, q: &QPoly) -> Result<Vec<Residues>, MathError> {
    Shape::univariate(q).residues(&QMPoly::from_dense(1, 0, h), at_factors).map(sorted)
}
