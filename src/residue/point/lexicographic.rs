//! The lexicographic basis of the relations among the coordinates and the residue, from images at places.
//!
//! If the last element that is not constant separates the points, the basis is its minimal polynomial `m` and one
//! polynomial `z - g / m'` modulo `m` for each other element. Only `m` and the `g` are lifted, which are about as many
//! times shorter than the basis as there are points. Otherwise the result of the FGLM algorithm is lifted.

use super::Residues;
use super::global::{Conjugates, in_variable};
use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::sampling::{Place, Sampler};
use crate::algebra::ideal::{Algebra, Quotient, Ratio};
use crate::algebra::linalg::Span;
use crate::algebra::modular::Polys;
use crate::algebra::modular::poly::{Poly, trimmed};
use crate::algebra::{Int, MathError, QMPoly, ZMPoly, Zp, gcd};
use crate::residue::parametric::Parametric;
use crate::residue::univariate::Univariate;

/// The algebra of one set of conjugate points at a place, and in it the coordinates and the residue.
type Points<'a> = &'a (dyn Fn(&Place) -> Option<(Algebra<Zp>, Vec<Vec<u64>>)> + Sync);

/// What the lifted numbers are.
#[derive(PartialEq)]
enum Shape {
    /// The coefficients of `m`, of this degree in element number `pivot`, then those of the `g` of each element.
    Univariate { pivot: usize, degree: usize, elements: usize },
    /// The coefficients of each member of the basis at these monomials.
    General(Vec<Vec<Vec<u64>>>),
}

fn univariate_image(algebra: &Algebra<Zp>, elements: &[Vec<u64>]) -> Option<(Shape, Vec<u64>)> {
    let (field, degree) = (algebra.field(), algebra.dimension());
    let pivot = elements.iter().rposition(|element| element[1..].iter().any(|&c| c != 0))?;
    let (by_pivot, mut power, mut span) = (algebra.matrix(elements[pivot].clone()), algebra.one(), Span::new(field));
    for _ in 0..degree {
        let next = algebra.times(&by_pivot, &power);
        span.insert(std::mem::replace(&mut power, next)).is_none().then_some(())?;
    }
    let modulus: Vec<u64> = span.coordinates(power)?.into_iter().map(|c| field.neg(c)).chain([1]).collect();
    let (ring, mut all) = (Polys(field), modulus.clone());
    for element in elements {
        let value = trimmed(span.coordinates(element.clone())?);
        let mut numerator = ring.rem(&ring.mul(&value, &ring.derivative(&modulus)), &modulus);
        numerator.resize(degree, 0);
        all.extend(numerator);
    }
    Some((Shape::Univariate { pivot, degree, elements: elements.len() }, all))
}

fn general_image(algebra: &Algebra<Zp>, elements: &[Vec<u64>]) -> (Shape, Vec<u64>) {
    let elements: Vec<QMPoly> = elements.iter().map(|element| algebra.representative(element).into()).collect();
    let basis = algebra.relations(&elements, &TermOrder::lex());
    let monomials = basis.iter().map(|poly| poly.terms().map(|(exps, _)| exps.to_vec()).collect()).collect();
    (Shape::General(monomials), basis.iter().flat_map(ZMPoly::coeffs).map(|c| algebra.field().int(c)).collect())
}

/// The sum of the coefficients times the monomials, without its content in the parameters.
fn primitive(monomials: impl IntoIterator<Item = Vec<u64>>, coeffs: &[ZMPoly]) -> ZMPoly {
    let nvars = coeffs[0].nvars();
    let content = coeffs.iter().fold(ZMPoly::zero(nvars), |content, coeff| gcd::multivariate(&content, coeff));
    let mut terms = Vec::new();
    for (mut monomial, coeff) in monomials.into_iter().zip(coeffs) {
        monomial.resize(nvars, 0);
        terms.extend((coeff / &content).shifted(&monomial).terms().map(|(exps, c)| (exps.to_vec(), c.clone())));
    }
    ZMPoly::from_terms(nvars, terms).normalized()
}

/// [`values`] without parameters. The images cost little, and half as many serve once the denominator is known.
fn values_over_q(modulus: &ZMPoly, numerators: &[ZMPoly], var: usize) -> Result<Vec<[ZMPoly; 2]>, MathError> {
    let sampler = Sampler::new(numerators.iter().chain([modulus]), modulus.nvars()).with_large_primes();
    let (modulus, numerators) = (modulus.to_dense(var), numerators.iter().map(|g| g.to_dense(var)).collect::<Vec<_>>());
    let probe = |place: &Place| {
        let ring = Polys(place.field);
        let image = Some(ring.image(&modulus)).filter(|image| image.len() == modulus.len());
        let values = image.and_then(|image| over_derivative(ring, &image, numerators.iter().map(|g| ring.image(g))));
        Ok(((), values.ok_or_else(Place::unlucky)?.concat()))
    };
    let lifted = sampler.recover(&probe)?.1;
    Ok(lifted.nums.chunks(modulus.degree()).map(|coeffs| [in_variable(var, coeffs), lifted.den.clone()]).collect())
}

/// All coefficients of each `g / m'` modulo `m`, unless `m` has a multiple root.
fn over_derivative(ring: Polys<Zp>, modulus: &[u64], numerators: impl Iterator<Item = Poly>) -> Option<Vec<Vec<u64>>> {
    let inverse = ring.inverse(&ring.derivative(modulus), modulus)?.0;
    let value = |g: Poly| {
        let mut value = ring.rem(&ring.mul(&g, &inverse), modulus);
        value.resize(modulus.len() - 1, 0);
        value
    };
    Some(numerators.map(value).collect())
}

/// Each `g / m'` modulo `m`, as a numerator and a denominator in the parameters.
fn values(modulus: &ZMPoly, numerators: Vec<ZMPoly>, var: usize) -> Result<Vec<[ZMPoly; 2]>, MathError> {
    let nvars = modulus.nvars();
    if numerators.iter().chain([modulus]).all(|poly| poly.is_constant() || poly.only_variable() == Some(var)) {
        return values_over_q(modulus, &numerators, var);
    }
    let modulus = Parametric::new(var, modulus.clone().into());
    let inverse = modulus.derivative().invert(&modulus)?;
    let value = |g: ZMPoly| {
        let (num, den) = Parametric::new(var, g.into()).times_mod(&inverse, &modulus).into_fraction();
        let (num, scale) = num.into_parts();
        [num, den * ZMPoly::constant(nvars, scale)]
    };
    Ok(numerators.into_iter().map(value).collect())
}

/// The elements are the first variables of the result, which has at least `nvars` variables.
fn basis(sampler: &Sampler, nvars: usize, points: Points) -> Result<Vec<ZMPoly>, MathError> {
    let probe = |place: &Place| {
        let (algebra, elements) = points(place).ok_or_else(Place::unlucky)?;
        Ok(univariate_image(&algebra, &elements).unwrap_or_else(|| general_image(&algebra, &elements)))
    };
    let (shape, lifted) = sampler.recover(&probe)?;
    let places: Vec<_> = (0..lifted.den.nvars()).map(Some).collect();
    let coeffs: Vec<ZMPoly> = lifted.nums.iter().map(|coeff| coeff.renumbered(nvars, &places)).collect();
    let mut rest = &coeffs[..];
    let mut take = |count: usize| rest.split_off(..count).unwrap_or_default();
    match shape {
        Shape::General(all) => {
            Ok(all.into_iter().map(|own| (take(own.len()), own)).map(|(c, m)| primitive(m, c)).collect())
        }
        Shape::Univariate { pivot, degree, elements } => {
            let (own, others) = (take(degree + 1), (0..elements).filter(|&var| var != pivot));
            let mut numerators: Vec<ZMPoly> = (0..elements).map(|_| in_variable(pivot, take(degree))).collect();
            numerators.remove(pivot);
            let relation =
                |(var, [num, den]): (usize, [ZMPoly; 2])| (ZMPoly::variable(nvars, var) * den - num).normalized();
            let mut basis: Vec<ZMPoly> =
                others.zip(values(&in_variable(pivot, own), numerators, pivot)?).map(relation).collect();
            basis.insert(pivot, primitive((0..).map(|e| [vec![0; pivot], vec![e]].concat()), own));
            basis.reverse();
            Ok(basis)
        }
    }
}

/// The basis for the variables of the reduced algebra `points` and `num / den`, where `den` is a unit.
pub fn of_field(points: &Quotient, num: &QMPoly, den: &QMPoly) -> Result<Vec<ZMPoly>, MathError> {
    let (n, exact) = (points.nvars(), [num, den].map(|part| points.vector(part)));
    let image = |place: &Place| {
        let algebra = points.modulo(place.field)?;
        let mut elements: Vec<_> = (0..n).map(|var| algebra.times_variable(var, &algebra.one())).collect();
        elements.push(algebra.divide(exact[0].image(place.field)?, exact[1].image(place.field)?)?);
        Some((algebra, elements))
    };
    basis(&Sampler::new(points.basis().iter().chain([num.num(), den.num()]), n), n + 1, &image)
}

/// The lexicographic form of a univariate one.
pub fn of_conjugates(part: &Conjugates) -> Result<Residues, MathError> {
    let (t, nvars, multiplicity) = (part.variable(), part.modulus.nvars(), part.multiplicity);
    if part.modulus.degree(t) == 1 {
        let slope = Ratio::from(part.modulus.derivative(t));
        let relation = |(var, g): (usize, &QMPoly)| {
            let [num, den] = Ratio::from(g.clone()).over(&slope).integral_parts();
            (ZMPoly::variable(nvars, var) * den - num).normalized()
        };
        return Ok(Residues { multiplicity, basis: part.numerators.iter().enumerate().rev().map(relation).collect() });
    }
    let image = |place: &Place| {
        let (modulus, numerators) = part.at(place)?;
        let elements = over_derivative(Polys(place.field), &modulus, numerators.into_iter())?;
        let generator = ZMPoly::from_terms(1, (0..).zip(&modulus).map(|(e, &c)| ([e], Int::from(c))));
        Some((Algebra::of_image(place.field, 1, vec![generator])?, elements))
    };
    Ok(Residues { multiplicity, basis: basis(&part.sampler(), nvars, &image)? })
}
