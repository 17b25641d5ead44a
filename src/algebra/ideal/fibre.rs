//! The reduction of Gianni, Trager and Zacharias: an ideal over the rational functions in an independent set.

use fastrand::Rng;

use super::{Algebra, Ideal, Quotient};
use crate::algebra::groebner::{TermOrder, leading_term};
use crate::algebra::{Int, QMPoly, ZMPoly, Zp, control, factor};

/// The extension of an ideal to `Q(U)[X]`. Inside, the variables are renumbered so that `X` comes first.
#[derive(Clone)]
pub struct Fibre {
    ideal: Ideal,
    /// The original number of each variable.
    pub(super) origin: Vec<usize>,
    /// The size of `X`.
    pub(super) nmain: usize,
    /// A minimal Groebner basis over `Q(U)` for the graded reverse order.
    pub(super) basis: Vec<ZMPoly>,
}

/// The terms with the leading monomial in the first `nmain` variables: that monomial, and its coefficient.
pub(super) fn head(poly: &ZMPoly, nmain: usize) -> (Vec<u64>, ZMPoly) {
    let lead = leading_term(poly, nmain, &TermOrder::default()).map_or(&[][..], |(exps, _)| &exps[..nmain]);
    let terms = poly.terms().filter(|(exps, _)| exps.starts_with(lead));
    let lowered = terms.map(|(exps, coeff)| ([&vec![0; nmain], &exps[nmain..]].concat(), coeff.clone()));
    (lead.to_vec(), ZMPoly::from_terms(poly.nvars(), lowered))
}

/// The polynomial in the first variables that remains when the others take the values `point`.
pub fn with_last_variables_at(poly: &ZMPoly, point: &[Int]) -> ZMPoly {
    let kept = poly.nvars() - point.len();
    let value =
        |exps: &[u64], coeff: &Int| point.iter().zip(exps).fold(coeff.clone(), |value, (base, &e)| value * base.pow(e));
    ZMPoly::from_terms(kept, poly.terms().map(|(exps, coeff)| (&exps[..kept], value(&exps[kept..], coeff))))
}

/// The variables with the `independent` ones last, and the basis of an ideal in that numbering.
pub fn independent_last(ideal: &Ideal, independent: &[usize]) -> (Vec<usize>, Vec<ZMPoly>) {
    let nvars = ideal.nvars();
    let origin: Vec<usize> = (0..nvars).filter(|v| !independent.contains(v)).chain(independent.to_vec()).collect();
    let places: Vec<_> = (0..nvars).map(|var| origin.iter().position(|&other| other == var)).collect();
    (origin, ideal.basis().iter().map(|poly| poly.renumbered(nvars, &places)).collect())
}

impl Fibre {
    /// Its basis consists of members of `ideal`, which is saturated by [`Fibre::denominators`] to its contraction.
    pub fn new(ideal: &Ideal, independent: &[usize]) -> Fibre {
        let (origin, generators) = independent_last(ideal, independent);
        let nmain = ideal.nvars() - independent.len();
        let (mut basis, mut leads) = (Vec::new(), Vec::<Vec<u64>>::new());
        for poly in ideal.groebner(&generators, &TermOrder::eliminating(nmain)) {
            let lead = head(&poly, nmain).0;
            if !leads.iter().any(|lower| lower.iter().zip(&lead).all(|(a, b)| a <= b)) {
                leads.push(lead);
                basis.push(poly);
            }
        }
        Fibre { ideal: ideal.clone(), origin, nmain, basis }
    }

    fn restored(&self, poly: &ZMPoly) -> ZMPoly {
        poly.renumbered(self.origin.len(), &self.origin.iter().copied().map(Some).collect::<Vec<_>>())
    }

    /// The distinct irreducible factors of the leading coefficients, in the original variables.
    pub fn denominators(&self) -> Vec<ZMPoly> {
        let mut distinct = Vec::new();
        for poly in &self.basis {
            for (factor, _) in self.ideal.factors(&self.restored(&head(poly, self.nmain).1)) {
                if !distinct.contains(&factor) {
                    distinct.push(factor);
                }
            }
        }
        distinct
    }

    /// The polynomials in the fibre.
    pub fn contraction(&self) -> Ideal {
        self.denominators().iter().fold(self.ideal.clone(), |ideal, factor| ideal.saturation_by(factor))
    }

    /// The algebra at a point of `U`, if no leading coefficient vanishes there.
    fn specialized(&self, point: &[Int]) -> Option<Quotient> {
        let at_point = |poly: &ZMPoly| with_last_variables_at(poly, point);
        self.basis.iter().all(|poly| !at_point(&head(poly, self.nmain).1).is_zero()).then_some(())?;
        Quotient::new(self.nmain, self.basis.iter().map(at_point).collect(), TermOrder::default()).ok()
    }

    /// The algebra itself, if it is over GF(p) and `U` is empty.
    fn finite_algebra(&self) -> Option<Algebra<Zp>> {
        let field = self.ideal.field.filter(|_| self.nmain == self.origin.len())?;
        Algebra::of_image(field, self.nmain, self.ideal.basis().to_vec())
    }

    /// The minimal polynomial of an element, in a new variable between `X` and `U`. It generates an elimination ideal
    /// of the contraction.
    pub(super) fn minimal_polynomial(&self, contraction: &Ideal, form: &ZMPoly) -> ZMPoly {
        let (nvars, t) = (self.origin.len(), self.nmain);
        if let Some(algebra) = self.finite_algebra() {
            return algebra.relations(&[form.clone().into()], &TermOrder::lex())[0].renumbered(nvars + 1, &[Some(t)]);
        }
        let places: Vec<_> = (0..nvars).map(|var| Some(var + usize::from(var >= t))).collect();
        let known = independent_last(contraction, &self.origin[t..]).1;
        let mut generators: Vec<_> = known.iter().map(|poly| poly.renumbered(nvars + 1, &places)).collect();
        generators.push(form.renumbered(nvars + 1, &places) - ZMPoly::variable(nvars + 1, t));
        contraction.groebner(&generators, &TermOrder::eliminating(t)).swap_remove(0)
    }

    /// The irreducible factors of the minimal polynomial of an element, taken at it; `None` if there is only itself.
    pub(super) fn factors_at(&self, minimal: &ZMPoly, form: &ZMPoly) -> Option<Vec<ZMPoly>> {
        let (nvars, t) = (self.origin.len(), self.nmain);
        let (factors, algebra) = (self.ideal.factors(minimal), self.finite_algebra());
        let back: Vec<_> = (0..=nvars).map(|var| (var != t).then(|| var - usize::from(var > t))).collect();
        let at_form = |(factor, _): &(ZMPoly, u64)| {
            if let Some(algebra) = &algebra {
                let (element, f) = (algebra.multiplier(&form.clone().into()), factor.to_dense(t));
                return algebra.representative(&algebra.evaluate(f.coeffs(), &element, &algebra.one()));
            }
            let term = |(exponent, coeff): (u64, ZMPoly)| coeff.renumbered(nvars, &back) * form.pow(exponent);
            let terms = factor.coefficients_in(t).into_iter().map(term);
            self.restored(&terms.fold(ZMPoly::zero(nvars), |sum, term| sum + term))
        };
        (!matches!(factors[..], [(_, 1)])).then(|| factors.iter().map(at_form).collect())
    }

    /// Polynomials outside the fibre whose product is in its radical; `None` if it is prime.
    ///
    /// An algebra that is a field at one point is a field generically, and by Hilbert's irreducibility
    /// theorem most points show that. Otherwise the point tells which element is worth an elimination.
    fn splitting(&self, contraction: &Ideal) -> Option<Vec<ZMPoly>> {
        let (mut range, mut rng) = (50i64, Rng::with_seed(0));
        loop {
            control::checkpoint();
            range = range.saturating_add(range / 2);
            let point: Vec<Int> = (self.nmain..self.origin.len()).map(|_| Int::new(rng.i64(-range..range))).collect();
            let Some(algebra) = self.specialized(&point) else { continue };
            // The degree of an irreducible minimal polynomial.
            let field_degree =
                |element: &QMPoly| match &factor::univariate(&algebra.minimal_polynomial(element)).factors[..] {
                    [(only, 1)] => Some(only.degree()),
                    _ => None,
                };
            let mut elements = algebra.variables();
            let witness = loop {
                let element = elements.pop().unwrap_or_else(|| algebra.separating_form());
                match field_degree(&element) {
                    Some(degree) if degree == algebra.dimension() => return None,
                    Some(_) => {}
                    None => break element,
                }
            };
            let form = witness.num().renumbered(self.origin.len(), &(0..self.nmain).map(Some).collect::<Vec<_>>());
            if let Some(factors) = self.factors_at(&self.minimal_polynomial(contraction, &form), &form) {
                return Some(factors);
            }
        }
    }

    /// The contractions of the primes of a zero-dimensional fibre.
    pub fn primes(&self) -> Vec<Ideal> {
        let contraction = self.contraction();
        let factors = match contraction.field {
            Some(field) => self.splitting_modulo(&contraction, field),
            None => self.splitting(&contraction),
        };
        let Some(factors) = factors else { return vec![contraction] };
        let part = |factor| Fibre::new(&contraction.plus(&[factor]), &self.origin[self.nmain..]).primes();
        control::par_map(factors, part).concat()
    }
}
