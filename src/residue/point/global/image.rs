//! The quotient algebra at one place, and the global residue `S` as a functional on it.
//!
//! If no zeros lie at infinity, the dimension is the product of the degrees, and `S` vanishes below the highest degree
//! of a standard monomial (Euler and Jacobi). So `S` is the coefficient of the last standard monomial, scaled to be 1
//! at `det A`, where the highest forms of the equations are `A z` (Cattani, Dickenstein and Sturmfels, *Computing
//! multidimensional residues*). In every other case `S` comes from the Bezoutian.

use std::sync::OnceLock;

use super::Integrand;
use crate::algebra::groebner::{Element, Engine, Round, SmallPrime, Space, TermOrder};
use crate::algebra::ideal::Algebra;
use crate::algebra::ideal::sampling::Place;
use crate::algebra::linalg::{Matrix, Span};
use crate::algebra::modular::Field;
use crate::algebra::{Int, MathError, ZMPoly, Zp, control};
use crate::residue::point::{bezoutian, system};

/// What all places of one integrand share. Each part is found when it is first needed.
pub struct Images<'a> {
    integrand: &'a Integrand,
    /// The product of the degrees of the equations.
    bezout: f64,
    /// The useful reductions of a Groebner basis without zeros at infinity; `None` if there are such zeros.
    trace: OnceLock<Option<Vec<Round>>>,
    socle: OnceLock<ZMPoly>,
    bezoutian: OnceLock<ZMPoly>,
    jacobian: OnceLock<ZMPoly>,
}

/// An integrand at one place.
pub struct Image<'a> {
    shared: &'a Images<'a>,
    place: &'a Place,
    pub algebra: Algebra<Zp>,
}

/// Does not wait for another thread, since that may in turn be waiting for a task of this one.
fn cached(cell: &OnceLock<ZMPoly>, compute: impl FnOnce() -> ZMPoly) -> &ZMPoly {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

/// The total degree in the first `n` variables.
fn degree(poly: &ZMPoly, n: usize) -> u64 {
    poly.terms().map(|(exps, _)| degree_of_term(exps, n)).max().unwrap_or(0)
}

fn degree_of_term(exps: &[u64], n: usize) -> u64 {
    exps[..n].iter().fold(0, |sum, &e| sum.saturating_add(e))
}

/// `det A`, where each term of highest degree goes to the column of its first variable.
fn socle(equations: &[ZMPoly]) -> ZMPoly {
    let (n, nvars) = (equations.len(), equations[0].nvars());
    let entry = |i: usize, j: usize| {
        let top = degree(&equations[i], n);
        let belongs = |exps: &[u64]| degree_of_term(exps, n) == top && exps.iter().position(|&e| e > 0) == Some(j);
        let lowered = |exps: &[u64]| [&exps[..j], &[exps[j] - 1], &exps[j + 1..]].concat();
        let terms = equations[i].terms().filter(|(exps, _)| belongs(exps));
        ZMPoly::from_terms(nvars, terms.map(|(exps, coeff)| (lowered(exps), coeff.clone())))
    };
    Matrix::from_fn(n, n, entry).det(nvars)
}

impl<'a> Images<'a> {
    pub fn new(integrand: &'a Integrand) -> Images<'a> {
        let bezout = integrand.equations.iter().map(|f| degree(f, integrand.nmain()) as f64).product();
        let (trace, socle, bezoutian, jacobian) = Default::default();
        Images { integrand, bezout, trace, socle, bezoutian, jacobian }
    }

    /// A replay gives members of the ideal whose heads leave as many monomials as Bezout's number. At a place without
    /// zeros at infinity, as almost all are if one is, they are thus a Groebner basis.
    pub fn at(&'a self, place: &'a Place) -> Result<Image<'a>, MathError> {
        let (n, field) = (self.integrand.nmain(), SmallPrime::new(place.field).ok_or_else(Place::unlucky)?);
        let space = Space::commutative(n, TermOrder::default());
        let element = |f: &ZMPoly| {
            Element::from_poly(&place.specialize(f, n).map_nonzero(|&c| Int::from(c)))
                .map(|c| place.field.int(c) as u32)
        };
        let generators: Vec<Element<u32>> = self.integrand.equations.iter().map(element).collect();
        let algebra = |basis: Vec<Element<u32>>| {
            let basis = basis.iter().map(|element| element.map(|&c| Int::from(c)).component(0)).collect();
            Algebra::of_image(place.field, n, basis).ok_or_else(system::infinitely_many)
        };
        let replayed = self.trace.get().and_then(|trace| field.replayed(&space, &generators, trace.as_ref()?));
        let algebra = algebra(replayed.unwrap_or_else(|| field.basis(&space, &generators)))?;
        if self.trace.get().is_none() {
            let is_full = algebra.dimension() as f64 == self.bezout;
            _ = self.trace.set(is_full.then(|| field.traced_basis(&space, &generators).1));
        }
        Ok(Image { shared: self, place, algebra })
    }
}

impl Image<'_> {
    fn normal_form(&self, poly: &ZMPoly) -> Vec<u64> {
        self.algebra.normal_form(&self.place.specialize(poly, self.algebra.nvars()))
    }

    /// `num / den` as an element.
    pub fn numerator(&self) -> Result<Vec<u64>, MathError> {
        let Integrand { num, den, .. } = self.shared.integrand;
        self.algebra.divide(self.normal_form(num), self.normal_form(den)).ok_or_else(system::pole_at_a_zero)
    }

    pub fn jacobian(&self) -> Vec<u64> {
        let (equations, n) = (&self.shared.integrand.equations, self.algebra.nvars());
        let compute = || Matrix::from_fn(n, n, |i, j| equations[i].derivative(j)).det(equations[0].nvars());
        self.normal_form(cached(&self.shared.jacobian, compute))
    }

    /// The values of `S` at the standard monomials.
    pub fn functional(&self) -> Result<Vec<u64>, MathError> {
        let Some(last) = self.algebra.dimension().checked_sub(1) else { return Ok(Vec::new()) };
        if self.algebra.dimension() as f64 != self.shared.bezout {
            return self.by_bezoutian().ok_or_else(Place::unlucky);
        }
        let socle = self.normal_form(cached(&self.shared.socle, || socle(&self.shared.integrand.equations)));
        let top = self.place.field.inv(socle[last]).ok_or_else(Place::unlucky)?;
        Ok([vec![0; last], vec![top]].concat())
    }

    /// With the Bezoutian as `sum of b_k(x) a_k(y)` for the standard monomials `b_k`, solves `sum of S(b_k) a_k = 1`.
    fn by_bezoutian(&self) -> Option<Vec<u64>> {
        let (algebra, field) = (&self.algebra, self.place.field);
        let (n, len) = (algebra.nvars(), algebra.dimension());
        let det = cached(&self.shared.bezoutian, || bezoutian::determinant(&self.shared.integrand.equations));
        let det = self.place.specialize(det, 2 * n);
        let forms = algebra.forms(det.terms().flat_map(|(exps, _)| exps.chunks(n).map(<[u64]>::to_vec)));
        control::reserve(24.0 * len as f64 * len as f64);
        let mut duals = vec![vec![0; len]; len];
        for group in det.terms().collect::<Vec<_>>().chunk_by(|a, b| a.0[..n] == b.0[..n]) {
            control::checkpoint();
            let mut in_y = vec![0; len];
            group.iter().for_each(|&(exps, &coeff)| field.add_scaled(&mut in_y, &forms[&exps[n..]], coeff));
            let weights = duals.iter_mut().zip(&forms[&group[0].0[..n]]).filter(|(_, weight)| **weight != 0);
            weights.for_each(|(dual, &weight)| field.add_scaled(dual, &in_y, weight));
        }
        let mut span = Span::new(field);
        duals.into_iter().all(|dual| span.insert(dual).is_none()).then(|| span.coordinates(algebra.one()))?
    }
}
