//! Groebner bases with algebraic numbers in the coefficients.
//!
//! The roots become last variables, below all others, and their equations join the generators. The elements of that
//! basis other than the equations have rational heads, and are the basis over the number field.

use super::convert::{each_term, ordinary};
use super::field::{Field, Vector};
use crate::algebra::QMPoly;
use crate::algebra::groebner::Space;
use crate::builtins::algebraic::{NumberField, roots_to_variables};
use crate::runtime::{Error, Interp, Poly, Result, Value, arith};

pub(super) struct Extension(NumberField);

impl Extension {
    /// The field of the roots in the coefficients, if there are any.
    pub fn of(it: &mut Interp, generators: &[Vector]) -> Result<Option<Extension>> {
        let coeffs = generators.iter().flat_map(Vector::coeffs).filter(|coeff| coeff.as_int().is_none());
        if coeffs.clone().next().is_none() {
            return Ok(None);
        }
        Ok(Some(NumberField::of(it, coeffs)?).filter(|numbers| !numbers.vars.is_empty()).map(Extension))
    }

    fn lifted(&self, element: &Vector) -> Result<Vector> {
        let normal = |number: Value| Ok(self.0.number(&self.0.element(&number)?));
        let mut lifted = Vector::zero(element.nvars() + self.0.vars.len());
        for (exps, position, coeff) in element.terms() {
            let coeff = if let Value::Poly(poly) = coeff { poly.map_coeffs(normal)? } else { normal(coeff.clone())? };
            each_term(&roots_to_variables(&coeff)?, &self.0.vars, &mut |roots, part| {
                lifted.push(&[exps, roots].concat(), position, part)
            })?;
        }
        Ok(lifted)
    }

    fn lowered(&self, element: &Vector, nvars: usize) -> Result<Vector> {
        let mut lowered = Vector::zero(nvars);
        for like in element.terms().collect::<Vec<_>>().chunk_by(|a, b| (&a.0[..nvars], a.1) == (&b.0[..nvars], b.1)) {
            let mut sum = Value::ZERO;
            for (exps, _, coeff) in like {
                let power = Value::algebraic(ordinary([(&exps[nvars..], 0, &Value::ONE)].into_iter(), &self.0.vars)?);
                sum = arith::add(&sum, &arith::mul(coeff, &power)?)?;
            }
            lowered.push(&like[0].0[..nvars], like[0].1, sum);
        }
        Ok(lowered)
    }

    pub fn basis(&self, field: &dyn Field, space: &Space, generators: &[Vector], rank: u32) -> Result<Vec<Vector>> {
        if space.is_weyl() {
            return Err(Error::new("algebraic numbers are not supported in the Weyl algebra"));
        }
        let (nvars, roots) = (space.nvars(), &self.0.vars);
        let mut all = generators.iter().map(|generator| self.lifted(generator)).collect::<Result<Vec<_>>>()?;
        for position in rank.min(1)..=rank {
            for equation in self.0.tower.equations() {
                let mut element = Vector::zero(nvars + roots.len());
                let equation = Poly::rational(roots, QMPoly::from(equation.clone()));
                each_term(&equation, roots, &mut |exps, coeff| {
                    element.push(&[&vec![0; nvars], exps].concat(), position, coeff)
                })?;
                all.push(element);
            }
        }
        let basis =
            field.basis(&Space::commutative(nvars + roots.len(), space.order().then_lex(nvars, roots.len())), &all)?;
        let has_rational_head =
            |element: &&Vector| element.terms().take(1).all(|head| head.0[nvars..].iter().all(|&e| e == 0));
        let is_equation =
            |element: &Vector| element.terms().take(1).all(|head| head.0[..nvars].iter().all(|&e| e == 0));
        if basis.iter().any(|element| !has_rational_head(&element) && !is_equation(element)) {
            return Err(Error::new("a defining polynomial of the algebraic numbers is reducible"));
        }
        basis.iter().filter(has_rational_head).map(|element| self.lowered(element, nvars)).collect()
    }
}
