//! Square-free and irreducible factors over a tower.

use super::poly::KPoly;
use super::tower::{Tower, not_a_field};
use crate::algebra::MathError;

impl Tower {
    /// Musser's decomposition into monic, coprime, square-free factors, by ascending multiplicity.
    pub fn squarefree(&self, poly: &KPoly) -> Result<Vec<(KPoly, u64)>, MathError> {
        let poly = self.monic(poly)?;
        if poly.degree() == 0 {
            return Ok(Vec::new());
        }
        let mut repeated = self.gcd(&poly, &poly.derivative())?;
        let mut distinct = self.div_rem(&poly, &repeated)?.0;
        let (mut factors, mut multiplicity) = (Vec::new(), 1);
        while distinct.degree() > 0 {
            let further = self.gcd(&distinct, &repeated)?;
            if further.degree() < distinct.degree() {
                factors.push((self.div_rem(&distinct, &further)?.0, multiplicity));
            }
            repeated = self.div_rem(&repeated, &further)?.0;
            (distinct, multiplicity) = (further, multiplicity + 1);
        }
        Ok(factors)
    }

    /// The monic irreducible factors with their multiplicities, by ascending degree.
    pub fn factor(&self, poly: &KPoly) -> Result<Vec<(KPoly, u64)>, MathError> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.squarefree(poly)? {
            factors.extend(self.split(part)?.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by_key(|(factor, _)| factor.degree());
        Ok(factors)
    }

    /// Trager's method for a monic square-free `f`. The factors are the primes of `K[x] / (f)`, which are found
    /// by factoring over Q the minimal polynomial of a shifted `x`, that is, a square-free norm.
    pub(super) fn split(&self, poly: KPoly) -> Result<Vec<KPoly>, MathError> {
        if poly.degree() <= 1 {
            return Ok(Vec::from_iter((poly.degree() == 1).then_some(poly)));
        }
        let algebra = self.extended(self.flat(&poly).into_parts().0).algebra()?;
        let field_degree = algebra.dimension() / poly.degree();
        let mut factors = Vec::new();
        for component in algebra.components() {
            let newest = component.prime.basis().iter().max_by_key(|element| element.degree(0));
            let factor = self.monic(&self.poly(&newest.ok_or_else(not_a_field)?.clone().into()))?;
            if component.prime.dimension() != factor.degree() * field_degree {
                return Err(not_a_field());
            }
            factors.push(factor);
        }
        Ok(factors)
    }
}
