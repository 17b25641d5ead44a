//! Square-free and irreducible factors over a tower.

use super::poly::KPoly;
use super::tower::{Tower, not_a_field};
use crate::algebra::ideal::Quotient;
use crate::algebra::{MathError, QMPoly, Rat, ZMPoly, ZPoly, factor, gcd};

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
        let (parts, mut factors) = (self.squarefree(poly)?, Vec::new());
        if parts.iter().any(|(part, _)| part.degree() > 1) && !self.is_reduced()? {
            return Err(not_a_field());
        }
        for (part, multiplicity) in parts {
            let irreducibles = self.evident_factors(&part).map_or_else(|| self.split(part), Ok)?;
            factors.extend(irreducibles.into_iter().map(|factor| (factor, multiplicity)));
        }
        factors.sort_by_key(|(factor, _)| factor.degree());
        Ok(factors)
    }

    /// Whether no element is nilpotent, by Seidenberg's lemma. Otherwise [`Tower::split`] might find no generator.
    fn is_reduced(&self) -> Result<bool, MathError> {
        let algebra = self.algebra()?;
        let is_squarefree = |f: ZPoly| gcd::univariate(&f, &f.derivative()).degree() == 0;
        Ok(algebra.variables().iter().all(|root| is_squarefree(algebra.minimal_polynomial(root))))
    }

    /// The factors of a monic square-free polynomial over a field with one root, if it is irreducible, or is that once
    /// the root itself is divided out. This is the usual case for the root's own equation.
    fn evident_factors(&self, poly: &KPoly) -> Option<Vec<KPoly>> {
        let [equation] = self.equations() else { return None };
        let linear = KPoly::new(vec![self.reduce(&(-ZMPoly::variable(1, 0)).into()), self.constant(&Rat::ONE)]);
        let (cofactor, rest) = self.div_rem(poly, &linear).ok()?;
        let factors = if rest.is_zero() { vec![linear, cofactor] } else { vec![poly.clone()] };
        let is_field = || matches!(factor::univariate(&equation.to_dense(0)).factors[..], [(_, 1)]);
        let last = factors.last()?;
        (last.degree() > 1 && self.is_irreducible_by_degrees(last) && is_field()).then_some(factors)
    }

    /// The algebra `K[x] / (poly)` over Q.
    fn algebra_modulo(&self, poly: &KPoly) -> Result<Quotient, MathError> {
        self.extended(self.flat(poly).into_parts().0).algebra()
    }

    /// Trager's method for a monic square-free `f`. An element `u` that generates `K[x] / (f)` has the norm of
    /// `f` in `u` as its minimal polynomial, and each irreducible factor `n` of that over Q gives the factor `gcd(f, n(u))`.
    /// The element `x` goes first: its minimal polynomial is shorter, and often splits `f` already.
    pub(super) fn split(&self, poly: KPoly) -> Result<Vec<KPoly>, MathError> {
        if poly.degree() <= 1 {
            return Ok(Vec::from_iter((poly.degree() == 1).then_some(poly)));
        }
        let (algebra, mut factors) = (self.algebra_modulo(&poly)?, Vec::new());
        let field_degree = algebra.dimension() / poly.degree();
        for (part, norm_degree) in self.split_by(&algebra, poly, &ZMPoly::variable(self.height() + 1, 0).into())? {
            if norm_degree == part.degree() * field_degree {
                factors.push(part);
                continue;
            }
            let algebra = self.algebra_modulo(&part)?;
            for (factor, norm_degree) in self.split_by(&algebra, part, &algebra.separating_form())? {
                if norm_degree != factor.degree() * field_degree {
                    return Err(not_a_field());
                }
                factors.push(factor);
            }
        }
        Ok(factors)
    }

    /// One part of `poly` for each factor of the minimal polynomial of `element` in its algebra, with that factor's degree.
    fn split_by(&self, algebra: &Quotient, poly: KPoly, element: &QMPoly) -> Result<Vec<(KPoly, usize)>, MathError> {
        let norms = factor::univariate(&algebra.minimal_polynomial(element)).factors;
        let Some(((largest, _), others)) = norms.split_last().filter(|_| norms.iter().all(|norm| norm.1 == 1)) else {
            return Err(not_a_field());
        };
        let multiplier = algebra.multiplier(element);
        let value =
            |norm: &ZPoly| self.poly(&algebra.poly(&algebra.evaluate(norm.coeffs(), &multiplier, &algebra.one())));
        let (mut parts, mut rest) = (Vec::new(), poly);
        for (norm, _) in others {
            let part = self.gcd(&rest, &value(norm))?;
            rest = self.div_rem(&rest, &part)?.0;
            parts.push((part, norm.degree()));
        }
        parts.push((rest, largest.degree()));
        if parts.iter().any(|(part, _)| part.degree() == 0) { Err(not_a_field()) } else { Ok(parts) }
    }
}
