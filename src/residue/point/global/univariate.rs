//! The univariate form over Q and its parameters: one representation for each irreducible factor of the eliminant.

use super::Integrand;
use super::image::Images;
use super::representation::{Representation, eliminant};
use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::Quotient;
use crate::algebra::ideal::sampling::{Place, Sampler};
use crate::algebra::modular::Field;
use crate::algebra::modular::poly::{Poly, trimmed};
use crate::algebra::{Int, Integral, MathError, QMPoly, ZMPoly, Zp, control, factor};
use crate::residue::point::Residues;

/// One set of conjugate zeros: at each root of the irreducible `M`, a coordinate or the residue is its numerator
/// over `M'`. The polynomials are in `t` and the parameters, in the variables of an [`Integrand`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjugates {
    pub multiplicity: usize,
    /// `M`, times the polynomial in the parameters that clears the denominators of the numerators.
    pub modulus: ZMPoly,
    /// Those of the coordinates, and last that of the residue.
    pub numerators: Vec<QMPoly>,
}

/// The coefficients of linear form number `index`: the variables from the last, then `z_n + c z_(n-1) + c^2 z_(n-2)...`
/// for `c = 1, -1, 2, -2...`. Two points agree in fewer than `n` of the latter.
fn linear_form(field: Zp, n: usize, index: usize) -> Vec<u64> {
    let Some(past) = index.checked_sub(n) else { return (0..n).map(|var| u64::from(var + index + 1 == n)).collect() };
    let size = 1 + past as u64 / 2;
    field.powers(if past % 2 == 0 { size } else { field.neg(size) }, n).into_iter().rev().collect()
}

/// The polynomial in variable `t` with these coefficients, from the constant term up.
pub fn in_variable(t: usize, coeffs: &[ZMPoly]) -> ZMPoly {
    ZMPoly::from_coefficients_in(coeffs[0].nvars(), t, (0..).zip(coeffs))
}

/// A polynomial in variable `t` and the parameters, at a place.
fn dense_at(place: &Place, poly: &ZMPoly, t: usize) -> Poly {
    let mut coeffs = vec![0; poly.degree(t) as usize + 1];
    place.specialize(poly, t + 1).terms().for_each(|(exps, &coeff)| coeffs[exps[t] as usize] = coeff);
    trimmed(coeffs)
}

/// The distinct irreducible factors that have one of the first `n` variables.
fn factors_in(poly: &ZMPoly, n: usize) -> Vec<ZMPoly> {
    let factors = factor::multivariate(poly).factors.into_iter().map(|(factor, _)| factor.normalized());
    factors.filter(|factor| (0..n).any(|var| factor.has_variable(var))).collect()
}

impl Integrand {
    /// The univariate form, by ascending multiplicity and degree.
    pub fn conjugates(&self) -> Result<Vec<Conjugates>, MathError> {
        let (images, sampler, n) = (Images::new(self), self.sampler(), self.nmain());
        let Some(form) = self.separating_form(&images)? else { return Ok(Vec::new()) };
        let whole = |place: &Place| Representation::new(&images.at(place)?, &linear_form(place.field, n, form));
        let mut found = if sampler.parameter_count() > 0 {
            self.split(&sampler, self.eliminant_factors(form)?, &whole)?
        } else {
            // Numbers alone are lifted once for all zeros, whose image then costs little for each factor.
            let probe = |place: &Place| whole(place).map(|all| (all.modulus.len() - 1, all.flattened()));
            let (degree, lifted) = sampler.recover(&probe)?;
            let known = |place: &Place| {
                Ok(Representation::from_flattened(degree, &lifted.at(place).ok_or_else(Place::unlucky)?))
            };
            let factors = factors_in(&in_variable(n, &lifted.nums[..=degree]), n + 1);
            self.split(&sampler.with_large_primes(), factors, &known)?
        };
        Conjugates::sort(&mut found);
        Ok(found)
    }

    /// The number of the first linear form that takes as many values as a random one; `None` if there are no zeros.
    fn separating_form(&self, images: &Images) -> Result<Option<usize>, MathError> {
        self.sampler().vote(|place| {
            let (image, mut rng) = (images.at(place)?, place.rng());
            if image.numerator()?.is_empty() {
                return Ok(None);
            }
            let count = |form: Vec<u64>| eliminant(&image, &form).map(|modulus| modulus.len() - 1);
            let mut values = count(linear_form(place.field, self.nmain(), 0))?;
            if values == image.algebra.dimension() {
                return Ok(Some(0));
            }
            let (points, mut index) = (count((0..self.nmain()).map(|_| place.field.random(&mut rng)).collect())?, 0);
            while values < points {
                index += 1;
                values = count(linear_form(place.field, self.nmain(), index))?;
            }
            Ok(Some(index))
        })
    }

    /// The zeros are those of the systems with one factor of each equation, whose eliminants have far fewer terms.
    fn eliminant_factors(&self, form: usize) -> Result<Vec<ZMPoly>, MathError> {
        let (n, one) = (self.nmain(), ZMPoly::one(self.num.nvars()));
        let mut systems = vec![Vec::new()];
        for factors in self.equations.iter().map(|f| factors_in(f, n)) {
            control::reserve(256.0 * (systems.len() * factors.len() * n) as f64);
            let longer = |start: &Vec<ZMPoly>, g: &ZMPoly| [start, std::slice::from_ref(g)].concat();
            systems = systems.iter().flat_map(|start| factors.iter().map(|g| longer(start, g))).collect();
        }
        let mut distinct = Vec::new();
        for equations in systems {
            let part = Integrand { num: one.clone(), den: one.clone(), equations };
            let images = Images::new(&part);
            let probe = |place: &Place| {
                let modulus = eliminant(&images.at(place)?, &linear_form(place.field, n, form))?;
                Ok((modulus.len(), modulus))
            };
            for factor in factors_in(&in_variable(n, &part.sampler().recover(&probe)?.1.nums), n + 1) {
                if !distinct.contains(&factor) {
                    distinct.push(factor);
                }
            }
        }
        Ok(distinct)
    }

    /// The part of `whole` at each factor.
    fn split(
        &self,
        sampler: &Sampler,
        factors: Vec<ZMPoly>,
        whole: &(dyn Fn(&Place) -> Result<Representation, MathError> + Sync),
    ) -> Result<Vec<Conjugates>, MathError> {
        let t = self.nmain();
        let at_factor = |factor: ZMPoly| {
            let probe = |place: &Place| {
                let part = whole(place)?.restricted(place.field, &dense_at(place, &factor, t));
                let (multiplicity, part) = part.ok_or_else(Place::unlucky)?;
                Ok(((multiplicity, part.modulus.len() - 1), part.flattened()))
            };
            let ((multiplicity, degree), lifted) = sampler.recover(&probe)?;
            let modulus = in_variable(t, &lifted.nums[..=degree]);
            let content = modulus.content() * Int::new(modulus.lead().signum());
            let numerator = |coeffs: &[ZMPoly]| QMPoly::new(in_variable(t, coeffs), content.clone());
            let numerators = lifted.nums[degree + 1..].chunks(degree).map(numerator).collect();
            Ok(Conjugates { multiplicity: multiplicity as usize, modulus: modulus.normalized(), numerators })
        };
        control::par_map(factors, at_factor).into_iter().collect()
    }
}

impl Conjugates {
    /// The number of the variable `t`.
    pub fn variable(&self) -> usize {
        self.numerators.len() - 1
    }

    /// By multiplicity and degree, and otherwise in an order that does not depend on the method.
    pub fn sort(all: &mut [Conjugates]) {
        let key = |part: &Conjugates| (part.multiplicity, part.modulus.degree(part.variable()));
        all.sort_by(|a, b| key(a).cmp(&key(b)).then_with(|| a.modulus.terms().cmp(b.modulus.terms())));
    }

    /// From the lexicographic form, without parameters.
    pub fn of_basis(Residues { multiplicity, basis }: Residues) -> Result<Conjugates, MathError> {
        let nvars = basis[0].nvars();
        let graph = Quotient::new(nvars, basis, TermOrder::lex())?;
        let (elements, t) = (graph.variables(), nvars - 1);
        let by_coordinate = elements[..t].iter().rev().find_map(|form| graph.parametrization(form, &elements));
        let points = by_coordinate.or_else(|| graph.parametrization(&graph.separating_form(), &elements));
        let points = points.ok_or_else(|| MathError::new("the points of a prime component are not simple"))?;
        let numerators = points.numerators.iter().map(|g| QMPoly::from_dense(nvars, t, g)).collect();
        Ok(Conjugates { multiplicity, modulus: ZMPoly::from_dense(nvars, t, &points.modulus), numerators })
    }

    /// `M` and the numerators at a place; `None` if the degree drops or a denominator vanishes.
    pub fn at(&self, place: &Place) -> Option<(Poly, Vec<Poly>)> {
        let (field, t) = (place.field, self.variable());
        let modulus = Some(dense_at(place, &self.modulus, t)).filter(|m| m.len() as u64 > self.modulus.degree(t))?;
        let numerator = |g: &QMPoly| {
            let scale = field.inv(field.int(g.den()))?;
            Some(dense_at(place, g.num(), t).into_iter().map(|c| field.mul(c, scale)).collect())
        };
        Some((modulus, self.numerators.iter().map(numerator).collect::<Option<_>>()?))
    }

    /// The sampler for questions about these points.
    pub fn sampler(&self) -> Sampler {
        Sampler::new(self.numerators.iter().map(QMPoly::num).chain([&self.modulus]), self.variable() + 1)
    }
}
