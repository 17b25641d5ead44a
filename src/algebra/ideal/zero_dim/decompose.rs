//! Primary decomposition in dimension zero, by factoring minimal polynomials.
//!
//! If `u` has the minimal polynomial `f^e g` with coprime factors, the part of the ideal on `f(u) = 0`
//! is `I : g(u)`. The prime of a primary ideal is the annihilator of an element of the socle. Both are
//! found by linear algebra, and not by elimination.

use super::algebra::Quotient;
use crate::algebra::linalg::QVector;
use crate::algebra::{QMPoly, ZPoly, control, factor};

/// From this dimension and this order of nilpotency on, it pays to look at the zeros without their multiplicities.
const LARGE: usize = 128;
const HIGH_POWER: u64 = 8;

/// The part of an algebra at one set of conjugate points.
#[derive(Clone, Debug)]
pub struct Component {
    /// The quotient by the primary ideal, which is a local algebra.
    pub primary: Quotient,
    /// The quotient by the prime ideal, which is a field.
    pub prime: Quotient,
}

impl Component {
    /// The multiplicity of each of its points.
    pub fn multiplicity(&self) -> usize {
        self.primary.dimension() / self.prime.dimension()
    }
}

/// An element whose minimal polynomial is a power of the irreducible `factor`, at most the `exponent`-th.
#[derive(Clone)]
struct Fact {
    element: QMPoly,
    factor: ZPoly,
    exponent: u64,
}

struct Piece {
    algebra: Quotient,
    facts: Vec<Fact>,
}

impl Piece {
    /// The one irreducible factor of a minimal polynomial, if that shows in a much smaller algebra with the same zeros.
    fn only_factor(&self, element: &QMPoly) -> Option<ZPoly> {
        let algebra = &self.algebra;
        let nilpotent = |fact: &Fact| {
            algebra.poly(&algebra.evaluate(fact.factor.coeffs(), &algebra.multiplier(&fact.element), &algebra.one()))
        };
        self.facts.iter().any(|fact| fact.exponent >= HIGH_POWER && algebra.dimension() >= LARGE).then_some(())?;
        let nilpotents = self.facts.iter().map(|fact| nilpotent(fact).into_parts().0).filter(|poly| !poly.is_zero());
        let generators: Vec<_> = algebra.basis().iter().cloned().chain(nilpotents).collect();
        let minimal = Quotient::of(algebra.nvars(), &generators).ok()?.minimal_polynomial(element);
        let [(factor, _)] = factor::univariate(&minimal).factors.try_into().ok()?;
        Some(factor)
    }

    /// One piece for each factor of the element's minimal polynomial.
    fn split_by(&self, element: &QMPoly) -> Vec<Piece> {
        let algebra = &self.algebra;
        if let Some(factor) = self.only_factor(element) {
            let fact = Fact { element: element.clone(), factor, exponent: u64::MAX };
            return vec![Piece { algebra: algebra.clone(), facts: [&self.facts[..], &[fact]].concat() }];
        }
        let minimal = algebra.minimal_polynomial(element);
        let factors = factor::univariate(&minimal).factors;
        let multiplier = (factors.len() > 1).then(|| algebra.multiplier(element));
        control::par_map(factors, |(factor, exponent)| {
            let part = multiplier.as_ref().map(|multiplier| {
                let cofactor = &minimal / &factor.pow(exponent);
                algebra.colon(&algebra.evaluate(cofactor.coeffs(), multiplier, &algebra.one()))
            });
            let facts = [&self.facts[..], &[Fact { element: element.clone(), factor, exponent }]].concat();
            Piece { algebra: part.unwrap_or_else(|| algebra.clone()), facts }
        })
    }

    /// Whether the element last split by generates the algebra, which then is local.
    fn is_monogenic(&self) -> bool {
        let generated = self.facts.last().map_or(1, |fact| fact.factor.degree().saturating_mul(fact.exponent as usize));
        generated == self.algebra.dimension()
    }

    /// The quotient by the annihilator of a non-zero element that every `factor(element)` kills.
    /// Once all variables have a fact it is reduced, by Seidenberg's lemma.
    fn reduced_part(&self) -> Quotient {
        let (algebra, mut socle) = (&self.algebra, None::<QVector>);
        for fact in self.facts.iter().filter(|fact| fact.exponent > 1) {
            let multiplier = algebra.multiplier(&fact.element);
            for _ in 1..fact.exponent {
                let next =
                    algebra.evaluate(fact.factor.coeffs(), &multiplier, socle.as_ref().unwrap_or(&algebra.one()));
                if next.is_zero() {
                    break;
                }
                socle = Some(next);
            }
        }
        socle.map_or_else(|| algebra.clone(), |socle| algebra.colon(&socle))
    }

    fn is_nilpotent(&self, element: &QMPoly) -> bool {
        let mut power = self.algebra.one();
        (0..self.algebra.dimension()).any(|_| {
            power = self.algebra.times_poly(element, &power);
            power.is_zero()
        })
    }

    /// The residue field if the piece is proven local, or else an element to split it by.
    fn residue_field(&self, variables: &[QMPoly]) -> Result<Quotient, QMPoly> {
        if self.is_monogenic() {
            return Ok(self.reduced_part());
        }
        if let Some(variable) = variables.get(self.facts.len()) {
            return Err(variable.clone());
        }
        let reduced = self.reduced_part();
        if self.facts.iter().filter(|fact| fact.factor.degree() > 1).count() <= 1 {
            return Ok(reduced);
        }
        if self.facts.iter().all(|fact| fact.factor.degree() < reduced.dimension()) {
            let form = reduced.separating_form();
            let is_radical = reduced.dimension() == self.algebra.dimension();
            if is_radical || factor::univariate(&reduced.minimal_polynomial(&form)).factors.len() > 1 {
                return Err(form);
            }
        }
        // Now `reduced` is a field, and its prime is the only one if its generators are nilpotent.
        let survivor = reduced.basis().iter().map(|g| QMPoly::from(g.clone())).find(|g| !self.is_nilpotent(g));
        survivor.map_or(Ok(reduced), Err)
    }
}

impl Quotient {
    /// The primary decomposition; empty for the unit ideal.
    pub fn components(&self) -> Vec<Component> {
        let all = self.variables();
        let variables: Vec<QMPoly> = self.stairs.cheapest_variables().into_iter().map(|var| all[var].clone()).collect();
        let (mut components, mut pending) = (Vec::new(), vec![Piece { algebra: self.clone(), facts: Vec::new() }]);
        while let Some(piece) = pending.pop().filter(|piece| piece.algebra.dimension() > 0) {
            match piece.residue_field(&variables) {
                Ok(prime) => components.push(Component { primary: piece.algebra, prime }),
                Err(element) => pending.extend(piece.split_by(&element).into_iter().rev()),
            }
        }
        components
    }
}
