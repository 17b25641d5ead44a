//! One attempt at a gcd: bounds on its degrees, its image by interpolation, and the proof by division.

use fastrand::Rng;

use super::domain::{Cofactors, Domain};
use crate::algebra::MPoly;
use crate::algebra::modular::poly::{Grid, Poly};
use crate::algebra::modular::sparse::{Bivariate, Interpolation, monomial_values, second_degree, univariate_image};
use crate::algebra::modular::{Field, Polys};

/// What to interpolate.
#[derive(PartialEq)]
pub struct Plan {
    /// Proven bounds on the gcd's degrees, which are almost always exact.
    bounds: Vec<u64>,
    /// The argument whose cofactor is smaller than the gcd, and is interpolated in its place.
    pub cofactor: Option<usize>,
    /// The degrees of what is interpolated.
    degrees: Vec<u64>,
    main: usize,
}

impl Plan {
    /// From the gcds of images in each variable that keep the arguments' true `degrees`.
    pub fn new<F: Field>(field: F, pair: [&MPoly<u64>; 2], degrees: &[Vec<u64>; 2], rng: &mut Rng) -> Option<Plan> {
        let point: Vec<u64> = degrees[0].iter().map(|_| field.random_unit(rng)).collect();
        let values = pair.map(|f| monomial_values(field, f, f.coeffs().to_vec(), &point));
        let bound = |var: usize| {
            if degrees[0][var].min(degrees[1][var]) == 0 {
                return Some(0);
            }
            let images = [0, 1].map(|side| pair[side].collect_in(var, &values[side], field));
            let is_faithful = (0..2).all(|side| images[side].len() as u64 == degrees[side][var] + 1);
            is_faithful.then(|| Polys(field).gcd(&images[0], &images[1]).len() as u64 - 1)
        };
        let bounds: Vec<u64> = (0..point.len()).map(bound).collect::<Option<_>>()?;
        let degrees_of = |cofactor: Option<usize>| match cofactor {
            Some(side) => degrees[side].iter().zip(&bounds).map(|(whole, bound)| whole - bound).collect(),
            None => bounds.clone(),
        };
        let volume = |target: &Option<usize>| degrees_of(*target).iter().map(|&d| d as f64 + 1.0).product::<f64>();
        let cofactor = [None, Some(0), Some(1)].into_iter().min_by(|a, b| volume(a).total_cmp(&volume(b)))?;
        let degrees = degrees_of(cofactor);
        let main = (0..point.len()).rev().max_by_key(|&var| (bounds[var] > 0, degrees[var]))?;
        Some(Plan { bounds, cofactor, degrees, main })
    }

    /// Settles the cases of coprime arguments, of one dividing the other, and of a content in the main variable.
    pub fn shortcut<D: Domain>(&self, domain: D, pair: [&MPoly<D::Coeff>; 2]) -> Option<Cofactors<D::Coeff>> {
        if self.bounds[self.main] == 0 {
            return Some((domain.monomial(&self.bounds), pair.map(MPoly::clone)));
        }
        if self.degrees.iter().all(|&degree| degree == 0) {
            return self.verify(domain, pair, domain.monomial(&self.degrees));
        }
        let one = || domain.monomial(&vec![0; self.bounds.len()]);
        let contents = pair.map(|f| if f.only_variable().is_some() { one() } else { domain.content_in(f, self.main) });
        if contents.iter().all(MPoly::is_constant) {
            return None;
        }
        let parts = [0, 1].map(|side| domain.divided(pair[side], &contents[side]));
        let (outer, inner) = (domain.cofactors(&contents[0], &contents[1]), domain.cofactors(&parts[0], &parts[1]));
        Some((domain.times(&outer.0, &inner.0), [0, 1].map(|side| domain.times(&outer.1[side], &inner.1[side]))))
    }

    /// A common divisor with the largest possible degrees is the gcd.
    pub fn verify<D: Domain>(
        &self,
        domain: D,
        pair: [&MPoly<D::Coeff>; 2],
        candidate: MPoly<D::Coeff>,
    ) -> Option<Cofactors<D::Coeff>> {
        if candidate.degrees() != self.degrees {
            return None;
        }
        let Some(side) = self.cofactor else {
            let cofactors = [domain.exact_div(pair[0], &candidate)?, domain.exact_div(pair[1], &candidate)?];
            return Some((candidate, cofactors));
        };
        let multiple = domain.exact_div(pair[side], &candidate)?;
        let gcd = domain.normalized(&multiple);
        let constant = domain.divided(&multiple.leading_term(), &gcd.leading_term());
        let mut cofactors = [domain.times(&candidate, &constant), domain.exact_div(pair[1 - side], &gcd)?];
        cofactors.swap(0, side);
        Some((gcd, cofactors))
    }

    /// The monic gcd or cofactor of arguments that are primitive in the main variable, if all goes well.
    pub fn interpolate<F: Field>(&self, field: F, pair: [&MPoly<u64>; 2], rng: &mut Rng) -> Option<MPoly<u64>> {
        let ring = Polys(field);
        let point: Vec<u64> = self.bounds.iter().map(|_| field.random_unit(rng)).collect();
        let start = self.univariate(ring, pair.map(|f| univariate_image(field, f, self.main, &point)))?;
        let mut interpolation = Interpolation::new(field, &pair, self.main, &point, &[start]);
        for var in (0..point.len()).filter(|&var| var != self.main && self.degrees[var] > 0) {
            let (mut grid, mut grid_rng) = (None::<Grid<F>>, rng.fork());
            interpolation.free(var, rng, |images, previous| {
                // A multiple of the leading coefficient makes the monic images those of a polynomial.
                let [left, right] = [0, 1].map(|side| &images[side][images[side].len() - 1]);
                let lead = self.cofactor.map_or_else(|| ring.gcd(left, right), |side| [left, right][side].clone());
                let count = (lead.len() + self.degrees[var] as usize)
                    .min(second_degree(&images[self.cofactor.unwrap_or(0)]) + 1);
                if grid.as_ref().is_none_or(|grid| grid.points.len() < count) {
                    grid = Grid::new(field, count, &mut grid_rng);
                }
                let scaled = self.bivariate(ring, images, &lead, grid.as_ref()?)?;
                Some(vec![ring.matched(&ring.primitive_part(scaled), point[var], &previous[0])?])
            })?;
        }
        Some(interpolation.known[0].monic(field))
    }

    fn univariate<F: Field>(&self, ring: Polys<F>, pair: [Poly; 2]) -> Option<Poly> {
        let gcd = Some(ring.gcd(&pair[0], &pair[1])).filter(|gcd| gcd.len() as u64 == self.bounds[self.main] + 1)?;
        let target = self.cofactor.map(|side| ring.div(&pair[side], &gcd)).unwrap_or(gcd);
        (target.len() as u64 == self.degrees[self.main] + 1).then_some(target)
    }

    /// Brown's dense interpolation, of the multiple with the leading coefficient `lead`.
    fn bivariate<F: Field>(
        &self,
        ring: Polys<F>,
        pair: &[Bivariate],
        lead: &[u64],
        grid: &Grid<F>,
    ) -> Option<Bivariate> {
        let image = |&y: &u64| {
            let target = self.univariate(ring, [ring.specialized(&pair[0], y)?, ring.specialized(&pair[1], y)?])?;
            Some(if self.cofactor.is_some() { target } else { ring.scaled(&target, ring.eval(lead, y)) })
        };
        Some(ring.interpolated(grid, &grid.points.iter().map(image).collect::<Option<Vec<_>>>()?))
    }
}
