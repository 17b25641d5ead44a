//! Algorithm 2 of the shape basis paper: one small linear system for each factor of `g_1`.

use super::reduction::Operator;
use crate::algebra::{MathError, QPoly};
use crate::residue::denominator::Denominator;
use crate::residue::univariate::Univariate;

/// For the factor `f^mu` of `g`, writes `theta = P* a + (f^mu)' b` modulo `f^mu`. The residue of `theta/g` at the
/// roots of `f` is then `mu b` over the rest of `g`.
pub fn at_factors(theta: &QPoly, g: &QPoly, factored: &Denominator<QPoly>) -> Result<Vec<QPoly>, MathError> {
    let operator = Operator::new(g);
    factored.each(|index| {
        let factor = &factored.factors()[index];
        let (f, power) = (&factor.poly, factor.expanded());
        let b = operator.simple_part(theta, &power, &power.derivative(), f.degree())?;
        Ok(b.times_integer(factor.order as i64).times_mod(&g.div_rem(&power).0.invert(f)?, f))
    })
}
