//! Grothendieck point residues of `phi dz / (f_1 ... f_n)`, for `n` polynomials with finitely many common zeros.
//!
//! The papers are by Tajima and Nakamura: on residues via D-modules, on the shape basis case, and on
//! computational aspects of Grothendieck local residues.

pub mod a1;
pub mod a2;
pub mod algorithm_a;
mod algorithm_r;
pub mod annihilators;
mod bezoutian;
mod columns;
pub mod global;
mod lexicographic;
pub mod local;
mod multiples;
mod question;
mod reduction;
mod separated;
pub mod shape;
mod shape_local;
mod system;
#[cfg(test)]
mod tests;
mod transformation;

pub use self::question::Question;
use self::shape::Shape;
pub use self::system::{System, check_square};
use super::denominator::Denominator;
use super::univariate::Univariate;
use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::Quotient;
use crate::algebra::{MathError, QMPoly, QPoly, ZMPoly, control};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The recurrence in one variable for a shape basis or separated variables, and the Bezoutian otherwise.
    Fastest,
    /// Algorithm 1 of the shape basis paper.
    Shape,
    /// Its Algorithm 2.
    ShapeLocal,
    /// Algorithm R of the Grothendieck paper.
    FirstOrder,
}

/// The residues at one set of conjugate points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Residues {
    pub multiplicity: usize,
    /// The reduced lexicographic basis of `<prime, t - residue>`, with `t` as a further, last variable.
    pub basis: Vec<ZMPoly>,
}

/// For more conjugate points than this, checking their lexicographic basis exactly costs far more than finding it.
const EXACT_POINTS: usize = 24;

/// The reduced lexicographic basis of `<I, t - value>`, where `points` is the quotient by the radical `I`.
fn graph(points: &Quotient, value: QMPoly) -> Result<Vec<ZMPoly>, MathError> {
    if points.dimension() > EXACT_POINTS {
        return lexicographic::of_field(points, &value, &ZMPoly::one(points.nvars()).into());
    }
    let mut elements = points.variables();
    elements.push(value);
    Ok(points.relations(&elements, &TermOrder::lex()))
}

/// In an order that does not depend on the method.
fn sorted(mut all: Vec<Residues>) -> Vec<Residues> {
    all.sort_by(|a, b| {
        let [a_terms, b_terms] = [a, b].map(|part| part.basis.iter().flat_map(ZMPoly::terms));
        a.multiplicity.cmp(&b.multiplicity).then_with(|| a_terms.cmp(b_terms))
    });
    all
}

/// The residues on each prime component.
pub fn residues(phi: &QMPoly, system: &System, method: Method) -> Result<Vec<Residues>, MathError> {
    control::reserve(phi.num().degrees().iter().map(|&degree| degree as f64).sum());
    let given = Shape::recognize(system.equations());
    let parts = match (method, given) {
        (Method::Fastest, Some(shape)) => shape.residues(phi, by_recurrence),
        (Method::Fastest, None) => match separated::variables(system) {
            Some(vars) => separated::residues(phi, system, &vars),
            None => bezoutian::residues(phi, system),
        },
        (Method::FirstOrder, _) => algorithm_r::residues(phi, system),
        (_, None) if system.quotient()?.dimension() == 0 => Ok(Vec::new()),
        (Method::Shape | Method::ShapeLocal, given) => {
            let shape = given.map_or_else(|| transformation::shape_basis(system), Ok)?;
            shape.residues(phi, if method == Method::Shape { a2::at_factors } else { shape_local::at_factors })
        }
    };
    parts.map(sorted)
}

fn by_recurrence(num: &QPoly, _: &QPoly, den: &Denominator<QPoly>) -> Result<Vec<QPoly>, MathError> {
    den.each(|index| num.residue(den, index))
}
