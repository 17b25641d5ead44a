//! Resultants by Collins's modular method, with sparse interpolation beyond two variables.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::bezout::log_norm;
use super::{minors, subresultants};
use crate::algebra::modular::poly::Grid;
use crate::algebra::modular::sparse::{Bivariate, Interpolation, univariate_image};
use crate::algebra::modular::{CrtTree, Field, LARGE_PRIME_BITS, Polys, large_primes};
use crate::algebra::{Int, Integral, MPoly, ZMPoly, Zp, control};

/// Up to this degree and from this length of the coefficients on, a few long products beat the many primes. The `res`
/// rows of `benches/scan` show it.
const LOW_DEGREE: u64 = 6;
const LONG_BITS: u64 = 256;

/// The determinant of Sylvester's matrix in `var`, with the rows of `a` first; 0 if either is zero.
pub fn resultant(a: &ZMPoly, b: &ZMPoly, var: usize) -> ZMPoly {
    let (m, n) = (a.degree(var), b.degree(var));
    if m.min(n) == 0 {
        return if a.is_zero() || b.is_zero() { a.zero_like() } else { a.pow(n) * b.pow(m) };
    }
    let bounds: Vec<f64> =
        (0..a.nvars()).map(|other| if other == var { 0.0 } else { degree_bound(a, b, var, other) }).collect();
    let others = bounds.iter().filter(|&&bound| bound > 0.0).count();
    let widest = bounds.iter().fold(0.0f64, |widest, &bound| widest.max(bound));
    let is_sparse = widest.max(m.max(n) as f64) > 20.0 * ((a.len() * b.len()) as f64 * m.min(n) as f64).max(50.0);
    if others > 3 && m.max(n) <= minors::MAX_DEGREE {
        return minors::resultant(a, b, var);
    }
    let has_long_coeffs = [a, b].iter().all(|f| f.coeffs().iter().any(|c| c.bits() > LONG_BITS));
    if m.min(n) == 1
        || (m.max(n) <= LOW_DEGREE && others <= 1 && has_long_coeffs)
        || (m.min(n) == 2 && others > 1)
        || is_sparse
    {
        return subresultants(a, b, var).0;
    }
    // Beyond two variables a zero image would leave nothing to interpolate.
    if others > 1 && super::multivariate(a, b).degree(var) > 0 {
        return a.zero_like();
    }
    let ((left_content, a), (right_content, b)) = (a.split_content(), b.split_content());
    let value = Modular { pair: [&a, &b], var, bounds, is_dense: others <= 1 }.resultant();
    value.scaled(&(left_content.pow(n) * right_content.pow(m)))
}

/// A bound on the resultant's degree in `other`: by the rows of the matrix, or by Bezout's theorem.
fn degree_bound(a: &ZMPoly, b: &ZMPoly, var: usize, other: usize) -> f64 {
    let total = |f: &ZMPoly| f.terms().map(|(exps, _)| u128::from(exps[var] + exps[other])).max().unwrap_or(0);
    let (m, n) = (u128::from(a.degree(var)), u128::from(b.degree(var)));
    (n * u128::from(a.degree(other)) + m * u128::from(b.degree(other))).min(n * (total(a) - m) + m * total(b)) as f64
}

struct Modular<'a> {
    pair: [&'a ZMPoly; 2],
    var: usize,
    bounds: Vec<f64>,
    /// With at most one other variable, nothing is left to chance.
    is_dense: bool,
}

impl Modular<'_> {
    /// Goldstein and Graham's bound on the coefficients, in bits.
    fn bits(&self) -> f64 {
        let row = |f: &ZMPoly| {
            let norm = |(_, part): (u64, ZMPoly)| part.coeffs().iter().fold(Int::ZERO, |sum, c| sum + c.abs());
            log_norm(&f.coefficients_in(self.var).into_iter().map(norm).collect::<Vec<_>>())
        };
        (0..2).map(|side| row(self.pair[side]) * self.pair[1 - side].degree(self.var) as f64).sum::<f64>() + 2.0
    }

    fn resultant(&self) -> ZMPoly {
        let (bits, widest) = (self.bits(), self.bounds.iter().fold(1.0f64, |widest, &bound| widest.max(bound)));
        control::reserve(widest * (bits / 2.0 + 100.0));
        let needed = (bits / LARGE_PRIME_BITS).ceil() as usize;
        let size = (self.pair[0].degree(self.var) * self.pair[1].degree(self.var)) as f64;
        let is_long = needed as f64 * widest * size > 2e4;
        let (mut supply, mut found) = (large_primes(), Vec::<(Zp, MPoly<u64>)>::new());
        while found.len() < needed {
            let batch: Vec<Zp> = supply.by_ref().take(needed - found.len()).collect();
            let image = |field| Some((field, self.image(field)?));
            let images = if is_long { control::par_map(batch, image) } else { batch.into_iter().map(image).collect() };
            found.extend(images.into_iter().flatten());
        }
        let mut places = FxHashMap::<&[u64], usize>::default();
        let mut images = vec![Vec::new(); needed];
        for (dense, (_, image)) in images.iter_mut().zip(&found) {
            for (exps, &c) in image.terms() {
                let next = places.len();
                let place = *places.entry(exps).or_insert(next);
                dense.resize(places.len(), 0);
                dense[place] = c;
            }
        }
        let values = CrtTree::new(&found.iter().map(|(field, _)| *field).collect::<Vec<_>>()).combine_all(&images);
        ZMPoly::from_terms(self.bounds.len(), places.into_iter().map(|(exps, place)| (exps, values[place].clone())))
    }

    fn image(&self, field: Zp) -> Option<MPoly<u64>> {
        let (ring, rng) = (Polys(field), &mut Rng::with_seed(field.modulus()));
        let images = self.pair.map(|f| f.image(field));
        let (pair, point) = (images.each_ref(), self.bounds.iter().map(|_| field.random_unit(rng)).collect::<Vec<_>>());
        let [a, b] = pair.map(|f| univariate_image(field, f, self.var, &point));
        if [a.len(), b.len()] != self.pair.map(|f| f.degree(self.var) as usize + 1) {
            return None;
        }
        let (num, den) = ring.resultant(a, b);
        let start = field.mul(num, field.recip(den));
        let mut others = (0..point.len()).filter(|&other| self.bounds[other] > 0.0).peekable();
        if others.peek().is_none() {
            return Some(MPoly::from_residues(point.len(), self.var, &[start]));
        }
        // The dense case needs only the monomial 1 to start from, whatever its coefficient.
        let start = if self.is_dense { 1 } else { Some(start).filter(|&start| start != 0)? };
        let mut interpolation = Interpolation::new(field, &pair, self.var, &point, &[vec![start]]);
        for other in others {
            let grid = Grid::new(field, self.bounds[other] as usize + 1, rng)?;
            interpolation.free(other, rng, |images, _| Some(vec![vec![bivariate(ring, images, &grid)?]]))?;
        }
        interpolation.known.pop()
    }
}

fn bivariate(ring: Polys<Zp>, pair: &[Bivariate], grid: &Grid<Zp>) -> Option<Vec<u64>> {
    let at = |&y: &u64| Some(ring.resultant(ring.specialized(&pair[0], y)?, ring.specialized(&pair[1], y)?));
    let (nums, dens): (Vec<u64>, Vec<u64>) = grid.points.iter().map(at).collect::<Option<_>>()?;
    Some(grid.interpolate(
        &nums.iter().zip(ring.0.recips(&dens)?).map(|(&num, inverse)| ring.0.mul(num, inverse)).collect::<Vec<_>>(),
    ))
}
