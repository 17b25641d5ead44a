//! Sums, intersections, quotients and saturations, by elimination.

use super::Quotient;
use crate::algebra::groebner::{self, Reducer, TermOrder};
use crate::algebra::{Int, MathError, ZMPoly, Zp, factor};

/// An ideal, held as its reduced basis for the graded reverse lexicographic order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ideal {
    nvars: usize,
    basis: Vec<ZMPoly>,
    /// The field of the coefficients, unless that is Q.
    pub(super) field: Option<Zp>,
}

impl Ideal {
    pub fn new(nvars: usize, generators: &[ZMPoly]) -> Ideal {
        Ideal { nvars, basis: groebner::basis(generators, &TermOrder::default()), field: None }
    }

    /// An ideal over a prime field. Of the public operations, only sums and [`Ideal::primes`] are for these.
    pub fn modulo(field: Zp, nvars: usize, generators: &[ZMPoly]) -> Ideal {
        Ideal { nvars, basis: Vec::new(), field: Some(field) }.generated(generators)
    }

    /// Another ideal of the same ring.
    pub(super) fn generated(&self, generators: &[ZMPoly]) -> Ideal {
        Ideal { basis: self.groebner(generators, &TermOrder::default()), ..*self }
    }

    /// The basis of any polynomials over the same field.
    pub(super) fn groebner(&self, generators: &[ZMPoly], order: &TermOrder) -> Vec<ZMPoly> {
        match self.field {
            Some(field) => groebner::basis_mod(generators, order, field),
            None => groebner::basis(generators, order),
        }
    }

    /// The irreducible factors of any polynomial over the same field.
    pub(super) fn factors(&self, poly: &ZMPoly) -> Vec<(ZMPoly, u64)> {
        let Some(field) = self.field else { return factor::multivariate(poly).factors };
        let factors = factor::modular(&poly.image(field), field).factors;
        factors.iter().map(|(factor, exponent)| (factor.map_nonzero(|&c| Int::from(c)), *exponent)).collect()
    }

    pub fn unit(nvars: usize) -> Ideal {
        Ideal { nvars, basis: vec![ZMPoly::one(nvars)], field: None }
    }

    /// The ideal that defines an algebra.
    pub(super) fn of_algebra(algebra: &Quotient) -> Ideal {
        Ideal::new(algebra.nvars(), algebra.basis())
    }

    /// The quotient algebra of a zero-dimensional ideal.
    pub(super) fn algebra(&self) -> Result<Quotient, MathError> {
        Quotient::new(self.nvars, self.basis.clone(), TermOrder::default())
    }

    pub fn nvars(&self) -> usize {
        self.nvars
    }

    pub fn basis(&self) -> &[ZMPoly] {
        &self.basis
    }

    pub fn is_unit(&self) -> bool {
        self.basis.iter().any(ZMPoly::is_constant)
    }

    /// Those of `polys` that are not members.
    pub(super) fn outsiders<'a>(&self, polys: &'a [ZMPoly]) -> impl Iterator<Item = &'a ZMPoly> + use<'a> {
        let mut reducer = match self.field {
            Some(field) => Reducer::modulo(field, self.nvars, &self.basis, &TermOrder::default()),
            None => Reducer::new(self.nvars, &self.basis, &TermOrder::default()),
        };
        polys.iter().filter(move |poly| !reducer.reduces_to_zero(poly))
    }

    pub fn contains(&self, other: &Ideal) -> bool {
        self.outsiders(&other.basis).next().is_none()
    }

    /// The ideal with further generators.
    pub fn plus(&self, more: &[ZMPoly]) -> Ideal {
        self.generated(&[&self.basis, more].concat())
    }

    /// A new first variable `t`.
    fn tag(&self) -> ZMPoly {
        ZMPoly::variable(self.nvars + 1, 0)
    }

    /// The members without `t` of the ideal that polynomials in `t` and our variables generate.
    fn eliminate_tag(&self, generators: impl Iterator<Item = ZMPoly>) -> Ideal {
        let basis = self.groebner(&generators.collect::<Vec<_>>(), &TermOrder::eliminating(1));
        let basis = basis.iter().filter(|poly| poly.degree(0) == 0).map(ZMPoly::without_first_variable).collect();
        Ideal { basis, ..*self }
    }

    /// The part of `t self + (1 - t) other` without `t`.
    fn meet(&self, other: &[ZMPoly]) -> Ideal {
        let (t, complement) = (self.tag(), ZMPoly::one(self.nvars + 1) - self.tag());
        let ours = self.basis.iter().map(|poly| poly.with_first_variable() * &t);
        self.eliminate_tag(ours.chain(other.iter().map(|poly| poly.with_first_variable() * &complement)))
    }

    pub fn intersection(&self, other: &Ideal) -> Ideal {
        match (self.contains(other), other.contains(self)) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.meet(&other.basis),
        }
    }

    /// The intersection of any number of ideals.
    pub fn intersect_all<'a>(nvars: usize, ideals: impl IntoIterator<Item = &'a Ideal>) -> Ideal {
        ideals.into_iter().fold(Ideal::unit(nvars), |all, ideal| all.intersection(ideal))
    }

    /// `self : f` for a non-zero `f`.
    pub(super) fn quotient_by(&self, f: &ZMPoly) -> Ideal {
        if f.is_constant() {
            return self.clone();
        }
        let f = f.normalized();
        let multiples = self.meet(std::slice::from_ref(&f)).basis;
        Ideal::new(self.nvars, &multiples.iter().map(|multiple| multiple / &f).collect::<Vec<_>>())
    }

    /// `self : other`.
    pub fn quotient(&self, other: &Ideal) -> Ideal {
        let parts: Vec<Ideal> = self.outsiders(&other.basis).map(|f| self.quotient_by(f)).collect();
        Ideal::intersect_all(self.nvars, &parts)
    }

    /// `self : f^infinity`, the part of `self + (t f - 1)` without `t`.
    pub(super) fn saturation_by(&self, f: &ZMPoly) -> Ideal {
        let inverts = f.with_first_variable() * self.tag() - ZMPoly::one(self.nvars + 1);
        self.eliminate_tag(self.basis.iter().map(ZMPoly::with_first_variable).chain([inverts]))
    }

    /// `self : other^infinity`.
    pub fn saturation(&self, other: &Ideal) -> Ideal {
        let parts: Vec<Ideal> = self.outsiders(&other.basis).map(|f| self.saturation_by(f)).collect();
        Ideal::intersect_all(self.nvars, &parts)
    }
}

impl ZMPoly {
    /// The same polynomial with a new variable before all others.
    pub fn with_first_variable(&self) -> ZMPoly {
        self.renumbered(self.nvars() + 1, &(1..=self.nvars()).map(Some).collect::<Vec<_>>())
    }

    /// The inverse of [`ZMPoly::with_first_variable`].
    pub fn without_first_variable(&self) -> ZMPoly {
        self.renumbered(self.nvars() - 1, &(0..self.nvars()).map(|var| var.checked_sub(1)).collect::<Vec<_>>())
    }
}
