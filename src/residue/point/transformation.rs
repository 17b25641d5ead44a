//! From any generators to a shape basis, by the transformation law (shape basis paper, Example 4).
//!
//! If `g = A f` for a matrix `A` of polynomials, then `[h / f_1...f_n] = [h det(A) / g_1...g_n]`.

use super::System;
use super::shape::Shape;
use crate::algebra::groebner::{self, TermOrder};
use crate::algebra::linalg::Matrix;
use crate::algebra::{Int, Integral, MathError, QMPoly, QPoly, Rat, ZMPoly};
use crate::residue::univariate::Univariate;

/// A shape basis in the first variable that has one. The system must have a zero.
pub fn shape_basis(system: &System) -> Result<Shape, MathError> {
    let (quotient, n) = (system.quotient()?, system.nvars());
    let variables = quotient.variables();
    let in_variable = |var: usize| {
        (quotient.minimal_polynomial(&variables[var]).degree() == quotient.dimension()).then_some(())?;
        let ranking: Vec<usize> = (0..n).filter(|&z| z != var).chain([var]).collect();
        let elements: Vec<QMPoly> = ranking.iter().map(|&z| variables[z].clone()).collect();
        let places: Vec<Option<usize>> = ranking.into_iter().map(Some).collect();
        let relations = quotient.relations(&elements, &TermOrder::lex());
        let basis: Vec<QMPoly> = relations.iter().map(|g| g.renumbered(n, &places).into()).collect();
        Some((Shape::with_first(&basis, 0, var)?, basis))
    };
    let (mut shape, basis) = (0..n).find_map(in_variable).ok_or_else(|| {
        MathError::new("the equations have no shape basis in any variable; leave out the method, or choose \"R\"")
    })?;
    shape.determinant = shape.determinant.times(&determinant(system, &basis, &shape));
    Ok(shape)
}

/// `det(A)` modulo the ideal, as a polynomial in the variable of the shape basis.
fn determinant(system: &System, basis: &[QMPoly], shape: &Shape) -> QPoly {
    let (n, order) = (system.nvars(), TermOrder::default());
    let (divisors, cofactors): (Vec<ZMPoly>, Vec<Vec<QMPoly>>) =
        groebner::basis_with_cofactors(&system.numerators(), &order).into_iter().unzip();
    let reduce_all = |polys: &[QMPoly]| polys.iter().map(|poly| shape.reduce(poly)).collect::<Vec<QPoly>>();
    let cofactors: Vec<Vec<QPoly>> = cofactors.iter().map(|row| reduce_all(row)).collect();
    let (mut rows, mut den) = (Vec::new(), Int::ONE);
    for g in basis {
        let quotients = reduce_all(&groebner::divide(g, &divisors, &order).0);
        let entry = |j: usize| quotients.iter().zip(&cofactors).fold(QPoly::zero(), |sum, (q, row)| sum + q * &row[j]);
        let row: Vec<QPoly> = (0..n).map(entry).collect();
        let common = row.iter().fold(Int::ONE, |common, entry| common.lcm(entry.den()));
        rows.push(row.iter().map(|a| ZMPoly::from_dense(1, 0, &a.num().scaled(&(&common / a.den())))).collect());
        den *= &common;
    }
    QPoly::from(Matrix::from_rows(n, rows).det(1).to_dense(0)).scaled(&Rat::new(system.scale(), den))
}
