//! Factoring a polynomial over the field that its coefficients generate.
//!
//! The generators are first taken for free variables, which is all there is to do if none is algebraic. Otherwise
//! each factor is made squarefree by Euclid's algorithm, and split by Trager's method (*Algebraic factoring and
//! rational function integration*, 1976): if the norm of `f(x + s)` is squarefree, its factors give those of `f`.

use super::generator::{Scope, occurring};
use super::{Constant, Polynomial, Result};
use crate::algebra::number_field::Tower;
use crate::algebra::{MathError, QMPoly, ZMPoly, factor};

/// How many shifts are tried for a squarefree norm. Over a field all but finitely many succeed, and in practice one
/// of the first few. If an equation is reducible none may, and the polynomial stays whole, which is still correct.
const MAX_SHIFTS: i64 = 24;

impl Polynomial {
    /// Coprime polynomials, [primitive](Polynomial::primitive) and irreducible over the field of the coefficients of
    /// `self` and `field`, whose powers multiply to `self` up to a constant.
    pub fn factors(&self, field: &[&Polynomial]) -> Result<Vec<(Polynomial, u64)>> {
        let coefficients: Vec<Constant> = (field.iter().chain([&self]))
            .filter(|poly| poly.as_rational().is_none())
            .flat_map(|poly| poly.coefficients())
            .collect();
        let scope = Constant::scope_of(&coefficients);
        let algebraic = scope.algebraic_closure(&coefficients.iter().flat_map(Constant::places).collect::<Vec<_>>());
        let is_free = algebraic.is_empty() && self.all(|generator| generator.is_independent);
        let mut found: Vec<(Polynomial, u64)> = Vec::new();
        for (piece, exponent) in self.free_pieces(&scope, factor::multivariate) {
            if is_free {
                found.push((piece, exponent));
                continue;
            }
            for (part, multiplicity) in piece.squarefree_parts()? {
                for factor in part.split(&scope, &algebraic)? {
                    insert_coprime(&mut found, factor, exponent * multiplicity)?;
                }
            }
        }
        Ok(found.into_iter().map(|(factor, exponent)| (factor.primitive(), exponent)).collect())
    }

    /// The coprime squarefree factors that show when the generators are taken for free variables.
    pub fn evident_factors(&self) -> Vec<(Polynomial, u64)> {
        self.free_pieces(&self.scope_with(self), factor::squarefree)
    }

    fn free_pieces(&self, scope: &Scope, split: fn(&ZMPoly) -> factor::Factored<ZMPoly>) -> Vec<(Polynomial, u64)> {
        let pieces = split(&self.flat(scope)).factors.into_iter().filter(|(piece, _)| piece.has_variable(scope.len()));
        pieces.map(|(piece, exponent)| (Polynomial::from_flat(scope, &piece), exponent)).collect()
    }

    /// Yun's decomposition into monic, coprime, squarefree parts with their multiplicities.
    pub fn squarefree_parts(&self) -> Result<Vec<(Polynomial, u64)>> {
        let poly = self.monic()?;
        let repeated = poly.gcd(&poly.derivative())?;
        let (mut distinct, mut slope) = (poly.div_rem(&repeated).0, poly.derivative().div_rem(&repeated).0);
        let (mut parts, mut multiplicity) = (Vec::new(), 1);
        while distinct.degree() > 0 {
            let excess = slope - distinct.derivative();
            let part = distinct.gcd(&excess)?;
            (distinct, slope) = (distinct.div_rem(&part).0, excess.div_rem(&part).0);
            parts.extend((part.degree() > 0).then_some((part, multiplicity)));
            multiplicity += 1;
        }
        Ok(parts)
    }

    /// The monic factors of a monic squarefree polynomial, over the given algebraic generators and all the others.
    fn split(&self, scope: &Scope, algebraic: &[usize]) -> Result<Vec<Polynomial>> {
        if self.degree() == 1 || algebraic.is_empty() {
            return Ok(vec![self.clone()]);
        }
        let numbers: Vec<usize> = algebraic.iter().copied().filter(|&var| scope.0[var].is_number).collect();
        if self.all(|generator| generator.is_number)
            && let Ok(factors) = self.factors_over_numbers(scope, &numbers)
        {
            return Ok(factors);
        }
        for attempt in 1..=MAX_SHIFTS {
            let multiples = algebraic
                .iter()
                .zip(1..)
                .map(|(&var, k)| Constant::generator(scope, var) * Constant::from(attempt).pow(k));
            let shift = Constant::sum(&multiples.collect::<Vec<_>>());
            let shifted = self.translated(&shift);
            let norm = scope.norm(&shifted.flat(scope), algebraic);
            let pieces = Polynomial::from_flat(scope, &norm).free_pieces(scope, factor::multivariate);
            if !pieces.is_empty() && pieces.iter().all(|(_, exponent)| *exponent == 1) {
                if pieces.len() == 1 {
                    break;
                }
                return pieces.iter().map(|(piece, _)| Ok(piece.gcd(&shifted)?.translated(&-&shift))).collect();
            }
        }
        Ok(vec![self.clone()])
    }

    /// `self(x + by)`.
    fn translated(&self, by: &Constant) -> Polynomial {
        let step = Polynomial::binomial(1, &-by);
        self.coefficients()
            .into_iter()
            .rev()
            .fold(Polynomial::zero(), |sum, coeff| sum * &step + Polynomial::from(coeff))
    }

    /// The monic irreducible factors over the algebraic `numbers`, which are listed newest first.
    pub(super) fn factors_over_numbers(
        &self,
        scope: &Scope,
        numbers: &[usize],
    ) -> std::result::Result<Vec<Polynomial>, MathError> {
        // A tower numbers its roots from the newest, and its polynomials have their own variable before those.
        let renumbered = |poly: &ZMPoly, order: &[usize]| {
            let places: Vec<_> = (0..poly.nvars()).map(|var| order.iter().position(|&own| own == var)).collect();
            debug_assert!(occurring(poly).iter().all(|&var| places[var].is_some()));
            poly.renumbered(order.len(), &places)
        };
        let equations = numbers.iter().filter_map(|&var| scope.0[var].equation.as_ref());
        let tower = Tower::new(equations.map(|equation| renumbered(equation, numbers)).collect())?;
        let poly = tower.poly(&renumbered(&self.flat(scope), &[&[scope.len()], numbers].concat()).into());
        let places: Vec<_> = numbers.iter().copied().map(Some).collect();
        let constant =
            |coeff: &QMPoly| Constant::polynomial(scope, coeff.rearranged(|num| num.renumbered(scope.len(), &places)));
        Ok(tower
            .factor(&poly)?
            .iter()
            .map(|(f, _)| Polynomial::new(f.coeffs().iter().map(constant).collect()))
            .collect())
    }

    /// The product of powers of squarefree polynomials, written in coprime ones.
    pub fn coprime_factors(powers: impl IntoIterator<Item = (Polynomial, u64)>) -> Result<Vec<(Polynomial, u64)>> {
        let mut found = Vec::new();
        powers.into_iter().try_for_each(|(factor, exponent)| insert_coprime(&mut found, factor, exponent))?;
        Ok(found.into_iter().map(|(factor, exponent)| (factor.primitive(), exponent)).collect())
    }
}

/// Multiplies a product of powers of coprime squarefree polynomials by a power of another squarefree one.
fn insert_coprime(found: &mut Vec<(Polynomial, u64)>, mut factor: Polynomial, exponent: u64) -> Result<()> {
    for index in 0..found.len() {
        let (old, old_exponent) = found[index].clone();
        let common = old.gcd(&factor)?;
        if common.degree() > 0 {
            factor = factor.div_rem(&common).0;
            found.extend((common.degree() < old.degree()).then(|| (old.div_rem(&common).0, old_exponent)));
            found[index] = (common, old_exponent.saturating_add(exponent));
        }
    }
    found.extend((factor.degree() > 0).then_some((factor, exponent)));
    Ok(())
}
