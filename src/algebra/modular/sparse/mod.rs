//! Zippel's sparse interpolation, from images in two variables.
//!
//! The unknown polynomials (a gcd, factors, a resultant) are first found in the main variable alone,
//! with all others at a random point. Then one variable after another is freed. The monomials found so
//! far are taken to be all that occur in the earlier variables, so a few images in the main and the new
//! variable, with the earlier ones in geometric progression, determine the coefficients. One more image
//! checks the assumption.

mod bivariate;
mod fields;
mod images;
mod recovery;
mod terms;
mod vandermonde;

use fastrand::Rng;

use super::Field;
use super::poly::Poly;
use crate::algebra::{MPoly, control};

pub use bivariate::{Bivariate, second_degree};
pub use fields::{Attempt, in_growing_fields};
use images::Images;
pub use images::{gcd_of_images, monomial_values, univariate_image};
pub use recovery::Recovery;
pub use terms::{TermValues, Unknown};

/// The state between two variables.
pub struct Interpolation<'a, F> {
    field: F,
    inputs: &'a [&'a MPoly<u64>],
    main: usize,
    /// The values of the variables that are still fixed, and 1 for the others.
    point: Vec<u64>,
    freed: Vec<usize>,
    /// The unknown polynomials at `point`.
    pub known: Vec<MPoly<u64>>,
}

impl<'a, F: Field> Interpolation<'a, F> {
    /// Starts from `outputs`, which belong to the inputs with all variables but `main` at `point`.
    pub fn new(field: F, inputs: &'a [&'a MPoly<u64>], main: usize, point: &[u64], outputs: &[Poly]) -> Self {
        let known = outputs.iter().map(|output| MPoly::from_residues(point.len(), main, output)).collect();
        let mut point = point.to_vec();
        point[main] = 1;
        Interpolation { field, inputs, main, point, freed: Vec::new(), known }
    }

    /// Frees `var`. From images of the inputs in the main variable and `var`, and those of the outputs
    /// at the old value of `var`, `step` finds the images of the outputs. On failure nothing changes.
    pub fn free(
        &mut self,
        var: usize,
        rng: &mut Rng,
        mut step: impl FnMut(&[Bivariate], &[Poly]) -> Option<Vec<Bivariate>>,
    ) -> Option<()> {
        let (field, main, nvars) = (self.field, self.main, self.point.len());
        let (mut fixed, mut ratios) = (self.point.clone(), vec![1; nvars]);
        fixed[var] = 1;
        self.freed.iter().for_each(|&earlier| ratios[earlier] = field.random_unit(rng));
        let images_of = |poly: &MPoly<u64>| Images::new(field, poly, [main, var], &fixed, &ratios);
        let mut inputs: Vec<_> = self.inputs.iter().map(|input| images_of(input)).collect();
        let mut outputs: Vec<_> = self.known.iter().map(images_of).collect();
        let groups: Vec<Vec<Group>> =
            self.known.iter().map(|known| Group::all(field, known, main, &ratios)).collect::<Option<_>>()?;

        let largest = groups.iter().flatten().map(|group| group.terms.len()).max().unwrap_or(0);
        let mut found = Vec::new();
        for _ in 0..largest + usize::from(!self.freed.is_empty()) {
            control::checkpoint();
            let given: Vec<Bivariate> = inputs.iter_mut().map(Images::advance).collect();
            let previous: Vec<Poly> =
                outputs.iter_mut().map(|images| bivariate::constant_terms(&images.advance())).collect();
            found.push(step(&given, &previous)?);
        }
        let solve = |(index, (known, groups)): (usize, (&MPoly<u64>, &Vec<Group>))| {
            let (mut exps, mut coeffs) = (Vec::new(), Vec::new());
            for (power, group) in groups.iter().enumerate() {
                let values: Vec<&[u64]> =
                    found.iter().map(|images| images[index].get(power).map_or(&[][..], Vec::as_slice)).collect();
                for (&term, solution) in group.terms.iter().zip(vandermonde::solve(field, &group.nodes, &values)?) {
                    for (exponent, c) in (0..).zip(solution).filter(|&(_, c)| c != 0) {
                        exps.extend_from_slice(known.exps(term));
                        exps[coeffs.len() * nvars + var] = exponent;
                        coeffs.push(c);
                    }
                }
            }
            Some(MPoly::sorted(nvars, exps, coeffs))
        };
        self.known = self.known.iter().zip(&groups).enumerate().map(solve).collect::<Option<_>>()?;
        self.point = fixed;
        self.freed.push(var);
        Some(())
    }
}

/// The terms with one power of the main variable, and the ratios by which they advance.
#[derive(Clone, Default)]
struct Group {
    terms: Vec<usize>,
    nodes: Vec<u64>,
}

impl Group {
    /// The groups by ascending power, unless two terms of one cannot be told apart.
    fn all(field: impl Field, poly: &MPoly<u64>, main: usize, ratios: &[u64]) -> Option<Vec<Group>> {
        let mut groups = vec![Group::default(); poly.degree(main) as usize + 1];
        let mut seen = rustc_hash::FxHashSet::default();
        for (term, node) in monomial_values(field, poly, vec![1; poly.len()], ratios).into_iter().enumerate() {
            let power = poly.exps(term)[main] as usize;
            seen.insert((power, node)).then_some(())?;
            groups[power].terms.push(term);
            groups[power].nodes.push(node);
        }
        Some(groups)
    }
}
