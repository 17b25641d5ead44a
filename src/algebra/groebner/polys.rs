//! Groebner bases of ideals given by [`MPoly`]s. Bases are reduced and ascend by leading monomial.

use std::collections::BTreeMap;

use super::element::narrowed;
use super::{Depth, Divider, Domain, Element, Engine, Integers, Parameters, SmallPrime, Space, TermOrder, WordPrime};
use crate::algebra::{Int, Integral, MPoly, QMPoly, ZMPoly, Zp};

fn space_of<C>(polys: &[MPoly<C>], order: &TermOrder) -> Space {
    Space::commutative(polys.first().map_or(0, MPoly::nvars), order.clone())
}

fn elements(polys: &[ZMPoly]) -> Vec<Element<Int>> {
    polys.iter().map(Element::from_poly).collect()
}

/// The exponents and coefficient of the largest term. `order` sees the first `nmain` variables, and ties go by lex.
pub fn leading_term<'a, C>(poly: &'a MPoly<C>, nmain: usize, order: &TermOrder) -> Option<(&'a [u64], &'a C)> {
    let exps: Vec<i32> = poly.terms().flat_map(|(exps, _)| &exps[..nmain]).map(|&e| narrowed(e)).collect();
    let main = |index: usize| &exps[index * nmain..][..nmain];
    let index = (0..poly.len()).rev().max_by(|&a, &b| order.compare(main(a), main(b)))?;
    Some((poly.exps(index), &poly.coeffs()[index]))
}

/// The basis over Q, as primitive polynomials with positive leading coefficients.
pub fn basis(generators: &[ZMPoly], order: &TermOrder) -> Vec<ZMPoly> {
    let basis = Integers::Q.basis(&space_of(generators, order), &elements(generators));
    basis.iter().map(|element| element.component(0)).collect()
}

fn element_mod(poly: &ZMPoly, field: Zp) -> Element<Int> {
    Element::from_poly(&poly.map(|c| Int::from(field.int(c))))
}

/// The monic basis modulo a prime, with coefficients in `0..p`.
pub fn basis_mod(generators: &[ZMPoly], order: &TermOrder, field: Zp) -> Vec<ZMPoly> {
    let space = space_of(generators, order);
    let images: Vec<Element<Int>> = generators.iter().map(|poly| element_mod(poly, field)).collect();
    let basis: Vec<Element<Int>> = match SmallPrime::new(field) {
        Some(small) => {
            let images: Vec<_> = images.iter().map(|image| image.map(|c| small.integer(c))).collect();
            small.basis(&space, &images).iter().map(|element| element.map(|&c| Int::from(c))).collect()
        }
        None => {
            let images: Vec<_> = images.iter().map(|image| image.map(|c| field.int(c))).collect();
            WordPrime(field).basis(&space, &images).iter().map(|element| element.map(|&c| Int::from(c))).collect()
        }
    };
    basis.iter().map(|element| element.component(0)).collect()
}

/// A polynomial as one in its first `nmain` variables.
pub(super) fn split_parameters(poly: &ZMPoly, nmain: usize) -> Element<ZMPoly> {
    let mut groups: BTreeMap<Vec<i32>, ZMPoly> = BTreeMap::new();
    for (exps, coeff) in poly.terms() {
        let (main, rest) = exps.split_at(nmain);
        let group = groups.entry(main.iter().map(|&e| narrowed(e)).collect());
        group.or_insert_with(|| ZMPoly::zero(rest.len())).push(rest, coeff.clone());
    }
    let mut element = Element::zero(nmain);
    groups.into_iter().for_each(|(exps, coeff)| element.push(&exps, 0, coeff));
    element
}

fn join_parameters(element: &Element<ZMPoly>, nvars: usize) -> ZMPoly {
    let terms = element.terms().flat_map(|(main, _, coeff)| {
        let exps = |rest: &[u64]| main.iter().map(|&e| e as u64).chain(rest.iter().copied()).collect::<Vec<u64>>();
        coeff.terms().map(move |(rest, c)| (exps(rest), c.clone()))
    });
    ZMPoly::from_terms(nvars, terms)
}

/// The basis in the first `nmain` variables over the field of rational functions in the others.
/// Its elements are primitive over the polynomials in those parameters.
pub fn basis_with_parameters(generators: &[ZMPoly], nmain: usize, order: &TermOrder) -> Vec<ZMPoly> {
    let Some(nvars) = generators.first().map(MPoly::nvars).filter(|&nvars| nvars > nmain) else {
        return basis(generators, order);
    };
    let generators: Vec<_> = generators.iter().map(|poly| split_parameters(poly, nmain)).collect();
    let basis = Parameters::over_q(nvars - nmain).basis(&Space::commutative(nmain, order.clone()), &generators);
    basis.iter().map(|element| join_parameters(element, nvars)).collect()
}

/// The basis over Q, each element `g` with cofactors `c` such that `g = sum c[i] generators[i]`.
pub fn basis_with_cofactors(generators: &[ZMPoly], order: &TermOrder) -> Vec<(ZMPoly, Vec<QMPoly>)> {
    let space = space_of(generators, order).tagged_from(1);
    let split = |element: &Element<Int>| {
        let (content, poly) = element.component(0).split_content();
        (poly, (1..=generators.len() as u32).map(|tag| QMPoly::new(element.component(tag), content.clone())).collect())
    };
    Integers::Q.basis(&space, &space.tagged(&elements(generators), &Int::ONE)).iter().map(split).collect()
}

/// Exact division over Q by a fixed list. It remembers the multiples that it used, so keep it for many dividends.
#[derive(Clone)]
pub struct Reducer(Divider<Integers>);

impl Reducer {
    pub fn new(nvars: usize, divisors: &[ZMPoly], order: &TermOrder) -> Reducer {
        Reducer(Divider::new(&Integers::Q, &Space::commutative(nvars, order.clone()), &elements(divisors)))
    }

    /// The division modulo a prime, for coefficients in `0..p`.
    pub fn modulo(field: Zp, nvars: usize, divisors: &[ZMPoly], order: &TermOrder) -> Reducer {
        let domain = Integers::modulo(field.modulus().into());
        Reducer(Divider::new(&domain, &Space::commutative(nvars, order.clone()), &elements(divisors)))
    }

    /// Whether the normal form is zero.
    pub fn reduces_to_zero(&mut self, poly: &ZMPoly) -> bool {
        self.0.remainder(&Element::from_poly(poly), Depth::Head).0.is_zero()
    }
}

/// Quotients `q` and the normal form `r` with `poly = sum q[i] divisors[i] + r`.
pub fn divide(poly: &QMPoly, divisors: &[ZMPoly], order: &TermOrder) -> (Vec<QMPoly>, QMPoly) {
    let space = Space::commutative(poly.num().nvars(), order.clone()).tagged_from(1);
    let mut divider = Divider::new(&Integers::Q, &space, &space.tagged(&elements(divisors), &Int::new(-1)));
    let (remainder, scale) = divider.remainder(&Element::from_poly(poly.num()), Depth::Full);
    let part = |position| QMPoly::new(remainder.component(position), &scale * poly.den());
    ((1..=divisors.len() as u32).map(part).collect(), part(0))
}
