//! One attempt at a gcd: bounds on its degrees, its image by interpolation, and the proof by division.

use fastrand::Rng;

use super::domain::{Cofactors, Domain, with_known_cofactor, with_known_gcd};
use crate::algebra::modular::poly::{Grid, Poly};
use crate::algebra::modular::sparse::{
    Bivariate, Interpolation, gcd_of_images, monomial_values, second_degree, univariate_image,
};
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{MPoly, control};

/// Beyond this degree in both arguments, no image is taken to bound the gcd's.
pub(super) const DENSE_DEGREE: u64 = 1 << 24;

/// What to interpolate.
#[derive(Clone)]
pub struct Plan {
    /// Proven bounds on the gcd's degrees, which are almost always exact.
    bounds: Vec<u64>,
    /// The argument whose cofactor is smaller than the gcd, and is interpolated in its place.
    pub cofactor: Option<usize>,
    /// The degrees of what is interpolated.
    degrees: Vec<u64>,
    main: usize,
    /// In one variable, the gcd of the images that gave the bound.
    image: Option<Poly>,
}

impl Plan {
    /// From the gcds of images in each variable, one of which keeps its argument's true degree.
    pub fn new<F: Field>(field: F, pair: [&MPoly<u64>; 2], degrees: &[Vec<u64>; 2], rng: &mut Rng) -> Option<Plan> {
        let (is_univariate, mut image) = (degrees[0].len() == 1, None);
        let point: Vec<u64> =
            degrees[0].iter().map(|_| if is_univariate { 1 } else { field.random_unit(rng) }).collect();
        let at_point = |f: &MPoly<u64>| monomial_values(field, f, f.coeffs().to_vec(), &point);
        let values = pair.map(|f| if is_univariate { f.coeffs().to_vec() } else { at_point(f) });
        let bound = |var: usize| {
            let (low, high) = if degrees[0][var] <= degrees[1][var] { (0, 1) } else { (1, 0) };
            let least = degrees[low][var];
            if least == 0 || least > DENSE_DEGREE {
                return Some(least);
            }
            let short = pair[low].collect_in(var, &values[low], field);
            (short.len() as u64 == least + 1).then_some(())?;
            Some(image.insert(gcd_of_images(field, &short, pair[high], var, &values[high])).len() as u64 - 1)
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
        Some(Plan { bounds, cofactor, degrees, main, image: image.filter(|_| is_univariate) })
    }

    /// Whether this plan shows that a bound of another for the same arguments is too high.
    pub fn refutes(&self, other: &Plan) -> bool {
        self.bounds.iter().zip(&other.bounds).any(|(own, other)| own < other)
    }

    /// Settles the cases of coprime arguments, of one dividing the other, and of a content in the main variable.
    pub fn shortcut<D: Domain>(&self, domain: D, pair: [&MPoly<D::Coeff>; 2]) -> Option<Cofactors<D::Coeff>> {
        if self.bounds[self.main] == 0 {
            return Some((domain.monomial(&self.bounds), pair.map(MPoly::clone)));
        }
        let is_divisor = self.degrees.iter().all(|&degree| degree == 0);
        if let Some(found) = is_divisor.then(|| self.verify(domain, pair, domain.monomial(&self.degrees))).flatten() {
            return Some(found);
        }
        // A gcd that lacks a variable is that of the contents, which may be within reach when no image is.
        let is_absent = |&var: &usize| self.bounds[var] == 0 && pair.iter().any(|f| f.degree(var) > 0);
        let is_huge = pair.iter().flat_map(|f| f.degrees()).any(|degree| degree > DENSE_DEGREE);
        if let Some(var) = (0..self.bounds.len()).filter(|_| is_huge).find(is_absent) {
            let gcd = domain.gcd(&domain.content_in(pair[0], var), &domain.content_in(pair[1], var));
            let cofactors = pair.map(|f| domain.divided(f, &gcd));
            return Some((gcd, cofactors));
        }
        let one = || domain.monomial(&vec![0; self.bounds.len()]);
        let contents = pair.map(|f| if f.only_variable().is_some() { one() } else { domain.content_in(f, self.main) });
        contents.iter().any(|content| !content.is_constant()).then(|| domain.cofactors_by_contents(pair, contents))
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
        match self.cofactor {
            Some(side) => with_known_cofactor(domain, pair, side, candidate),
            None => with_known_gcd(domain, pair, candidate),
        }
    }

    /// The monic gcd or cofactor of arguments that are primitive in the main variable, if all goes well.
    pub fn interpolate<F: Field>(&self, field: F, pair: [&MPoly<u64>; 2], rng: &mut Rng) -> Option<MPoly<u64>> {
        if self.bounds.iter().any(|&bound| bound > DENSE_DEGREE) {
            control::refuse("the degrees are too large for a gcd: the limit is 2^24");
        }
        let ring = Polys(field);
        let point: Vec<u64> = self.bounds.iter().map(|_| field.random_unit(rng)).collect();
        let start = match &self.image {
            Some(gcd) => self.target(ring, gcd.clone(), |side| pair[side].collect_in(0, pair[side].coeffs(), field))?,
            None => self.univariate(ring, pair.map(|f| univariate_image(field, f, self.main, &point)))?,
        };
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
        // A prime that gives the polynomial a content, or takes a degree from it, leaves the image of something else.
        Some(interpolation.known[0].monic(field)).filter(|image| image.degrees() == self.degrees)
    }

    fn univariate<F: Field>(&self, ring: Polys<F>, pair: [Poly; 2]) -> Option<Poly> {
        self.target(ring, ring.gcd(&pair[0], &pair[1]), |side| pair[side].clone())
    }

    /// The image of what is interpolated, from those of the gcd and of the arguments.
    fn target<F: Field>(&self, ring: Polys<F>, gcd: Poly, argument: impl FnOnce(usize) -> Poly) -> Option<Poly> {
        (gcd.len() as u64 == self.bounds[self.main] + 1).then_some(())?;
        let target = self.cofactor.map(|side| ring.div(&argument(side), &gcd)).unwrap_or(gcd);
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
