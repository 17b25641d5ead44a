//! The residue of any elementary function at one point.

use super::{Meromorphic, RationalFunction, Result};
use crate::algebra::constant::{Constant, Field, Polynomial};
use crate::algebra::series::{self, Expression, Node, NodeId, Point};

/// The recurrence works on dense polynomials. Above this degree the series, which keep them sparse, take over.
const MAX_DENSE_DEGREE: u64 = 100_000;

/// An order below that of any pole.
const NO_TERMS: i64 = -(1 << 60);

/// The residue of `root` at a point, which is 0 where the function is regular.
pub fn residue_at(field: &mut Field, expression: &Expression, root: NodeId, point: &Point) -> Result<Constant> {
    if expression.has_decimals {
        // This refuses a pole that the rounding may have split or moved.
        series::expand(field, expression, root, point, NO_TERMS)?;
    }
    let at = match point {
        Point::Infinity => return Ok(-series::expand(field, expression, root, point, 1)?.coeff(1)),
        Point::Finite(at) => at,
    };
    if let Node::Quotient(num, den) = expression[root]
        && expression.singular_part(num).is_none()
        && expression.total_degree(root) <= MAX_DENSE_DEGREE
        && let Some(den) = expression.polynomial(den).filter(|den| !den.is_zero())
    {
        let Some(factors) = with_pole_first(&den, at)? else { return Ok(Constant::ZERO) };
        let top = expression.polynomial(num);
        let entire = top.is_none().then(|| (expression.clone(), num));
        let rational = RationalFunction::scaled_to(&top.unwrap_or_else(Polynomial::one), factors, &[(den.lead(), 1)])?;
        return Ok(Meromorphic { rational, entire }.residues_at(field, 0, std::slice::from_ref(at))?.remove(0));
    }
    Ok(series::expand(field, expression, root, point, -1)?.coeff(-1))
}

/// Factors of `den`, of which the first has a simple root at the point and the others have none there.
/// `None` if `den` does not vanish there. A denominator over Q keeps factors over Q, for the fast kernel.
fn with_pole_first(den: &Polynomial, at: &Constant) -> Result<Option<Vec<(Polynomial, u64)>>> {
    let (mut pole, mut order, mut others) = (Polynomial::binomial(1, at), 0, Vec::new());
    for (mut piece, exponent) in den.evident_factors() {
        while piece.eval(at).vanishes()? {
            if den.as_rational().is_some() && at.as_rat().is_none() {
                let own = piece.factors(&[])?.into_iter().find(|(factor, _)| factor.eval(at).is_zero());
                pole = own.map_or(pole, |(factor, _)| factor);
            }
            (piece, order) = (piece.div_rem(&pole).0, order + exponent);
        }
        others.push((piece, exponent));
    }
    others.retain(|(piece, _)| piece.degree() > 0);
    Ok((order > 0).then(|| std::iter::once((pole, order)).chain(others).collect()))
}
