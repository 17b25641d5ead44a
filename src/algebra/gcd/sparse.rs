//! The gcd of polynomials in several variables with few terms and high degrees, after Hu and Monagan.
//!
//! Only images in the main variable are dense. Let `a = g u` and `b = g v` be primitive in it. At any lucky point the
//! monic gcd of the images gives the images of `lead(u) g` and of `lead(g) u`, and one of these is interpolated term by
//! term. Its primitive part is g or u. A common divisor that has the degree of the gcd of some images is the gcd.

use fastrand::Rng;

use super::domain::{Cofactors, Domain, with_known_cofactor, with_known_gcd};
use super::plan::DENSE_DEGREE;
use crate::algebra::modular::poly::{Poly, lead};
use crate::algebra::modular::sparse::{
    Attempt, Recovery, TermValues, Unknown, gcd_of_images, monomial_values, univariate_image,
};
use crate::algebra::modular::{Field, Polys, large_primes, prime_drawn_from};
use crate::algebra::{Int, MPoly, ZMPoly, Zp};

/// Below this degree, dense images in two variables are cheap.
const HIGH_DEGREE: u64 = 200;
/// They are wasteful if they have this many times more cells than there are terms.
const CELLS_PER_TERM: f64 = 16.0;
/// A field must have this many times more elements than a degree, for the powers of most to be distinct.
const FIELD_MARGIN: u64 = 16;

/// Whether polynomials of these degrees, with so many terms in all, have several variables, a high degree and few terms.
pub fn is_high_and_sparse(degrees: &[u64], terms: usize) -> bool {
    if degrees.iter().all(|&degree| degree < HIGH_DEGREE) {
        return false;
    }
    let mut degrees = degrees.to_vec();
    degrees.sort_unstable();
    let [.., second, first] = degrees[..] else { return false };
    second > 0 && (first as f64 + 1.0) * (second as f64 + 1.0) > CELLS_PER_TERM * terms as f64
}

/// [`Domain::cofactors`] of polynomials that are not constant, if this method suits them.
pub fn cofactors<D: Domain>(domain: D, pair: [&MPoly<D::Coeff>; 2]) -> Option<Cofactors<D::Coeff>> {
    let [left, right] = pair.map(MPoly::degrees);
    let highest: Vec<u64> = left.iter().zip(&right).map(|(a, b)| *a.max(b)).collect();
    if !is_high_and_sparse(&highest, pair[0].len() + pair[1].len()) || highest.iter().any(|&d| d > D::SPARSE_DEGREE) {
        return None;
    }
    let least = |var: usize| left[var].min(right[var]);
    // Each term of a leading coefficient may repeat all terms of what is interpolated.
    let cost = |&var: &usize| least(var) * pair[0].lead_in(var).len().min(pair[1].lead_in(var).len()) as u64;
    let main = (0..highest.len()).filter(|&var| highest[var] > 0 && least(var) <= DENSE_DEGREE).min_by_key(cost)?;
    let contents = pair.map(|f| domain.content_in(f, main));
    if contents.iter().any(|content| !content.is_constant()) {
        return Some(domain.cofactors_by_contents(pair, contents));
    }
    Some(domain.search_sparse(Problem { pair, main }))
}

/// Two polynomials that are primitive in the main variable, and not constant.
pub struct Problem<'a, C> {
    pair: [&'a MPoly<C>; 2],
    main: usize,
}

/// What is interpolated, given a proven bound on the gcd's degree in the main variable.
#[derive(Clone, Copy)]
struct Target {
    degree: u64,
    /// The argument whose leading coefficient it has.
    side: usize,
    /// Whether it is a multiple of that argument's cofactor, and not of the gcd.
    is_cofactor: bool,
}

impl<C: Clone> Problem<'_, C> {
    fn target(&self, degree: u64) -> Target {
        let degrees = self.pair.map(|f| f.degree(self.main));
        let lower = usize::from(degrees[1] < degrees[0]);
        if degrees[lower] - degree < degree {
            return Target { degree, side: lower, is_cofactor: true };
        }
        let [a, b] = self.pair.map(|f| f.lead_in(self.main).len());
        Target { degree, side: usize::from(b < a), is_cofactor: false }
    }

    /// The result, if the primitive part of `candidate` divides as it should.
    fn verify<D: Domain<Coeff = C>>(&self, domain: D, target: Target, candidate: &MPoly<C>) -> Option<Cofactors<C>> {
        let primitive = domain.normalized(&domain.divided(candidate, &domain.content_in(candidate, self.main)));
        let found = match target.is_cofactor {
            true => with_known_cofactor(domain, self.pair, target.side, primitive),
            false => with_known_gcd(domain, self.pair, primitive),
        };
        found.filter(|(gcd, _)| gcd.degree(self.main) == target.degree)
    }

    fn coprime<D: Domain<Coeff = C>>(&self, domain: D) -> Cofactors<C> {
        (domain.monomial(&vec![0; self.pair[0].nvars()]), self.pair.map(MPoly::clone))
    }
}

impl Problem<'_, u64> {
    /// A random point with the main variable at 1, and the values of the terms there.
    fn random_point(&self, field: impl Field, rng: &mut Rng) -> (Vec<u64>, TermValues) {
        let mut point: Vec<u64> = (0..self.pair[0].nvars()).map(|_| field.random_unit(rng)).collect();
        point[self.main] = 1;
        let values = self.pair.map(|f| monomial_values(field, f, f.coeffs().to_vec(), &point));
        (point, values)
    }

    /// The image of the argument of lower degree and the monic gcd of both images, if the former keeps its degree.
    fn images(&self, field: impl Field, values: &TermValues) -> Option<(Poly, Poly)> {
        let (pair, main) = (self.pair, self.main);
        let lower = usize::from(pair[1].degree(main) < pair[0].degree(main));
        let short = pair[lower].collect_in(main, &values[lower], field);
        (short.len() as u64 == pair[lower].degree(main) + 1).then_some(())?;
        let gcd = gcd_of_images(field, &short, pair[1 - lower], main, &values[1 - lower]);
        Some((short, gcd))
    }

    /// A bound on the gcd's degree in the main variable, which is almost always exact.
    fn degree_bound(&self, field: impl Field, rng: &mut Rng) -> Option<u64> {
        Some(self.images(field, &self.random_point(field, rng).1)?.1.len() as u64 - 1)
    }

    fn target_image(&self, field: impl Field, target: Target, values: &TermValues) -> Option<Poly> {
        let (short, gcd) = self.images(field, values).filter(|(_, gcd)| gcd.len() as u64 == target.degree + 1)?;
        if target.is_cofactor {
            return Some(Polys(field).div(&short, &gcd));
        }
        let f = self.pair[target.side];
        let degree = f.degree(self.main);
        let top = f.terms().zip(&values[target.side]).filter(|((exps, _), _)| exps[self.main] == degree);
        Some(Polys(field).scaled(&gcd, top.fold(0, |sum, (_, &value)| field.add(sum, value))))
    }

    fn interpolate(&self, field: impl Field, target: Target, rng: &mut Rng) -> Option<MPoly<u64>> {
        let image = &|values: &TermValues| self.target_image(field, target, values);
        let degrees = &self.pair[target.side].degrees();
        Some(Unknown { field, inputs: self.pair, main: self.main, degrees, image }.interpolate(rng)?.monic(field))
    }

    /// Whether `candidate` is a multiple of the target at one more point. At these degrees, a division that is not
    /// exact may run for very long before it fails.
    fn confirms(&self, field: impl Field, target: Target, candidate: &MPoly<u64>, rng: &mut Rng) -> bool {
        let (ring, (point, values)) = (Polys(field), self.random_point(field, rng));
        let guess = univariate_image(field, candidate, self.main, &point);
        self.target_image(field, target, &values)
            .is_some_and(|image| lead(&image) != 0 && ring.monic(&image) == ring.monic(&guess))
    }
}

impl Problem<'_, Int> {
    /// An unlucky prime gives a higher bound, so only the primes with the lowest count.
    pub fn solve(&self, domain: impl Domain<Coeff = Int>) -> Cofactors<Int> {
        let (rng, main) = (&mut Rng::with_seed(1), self.main);
        let leads = self.pair.map(|f| f.lead() * f.lead_in(main).lead());
        let mut state: Option<(Target, Recovery)> = None;
        let attempt = |field: Zp| {
            let images = self.pair.map(|f| f.image(field));
            let reduced = Problem { pair: images.each_ref(), main };
            let degree = reduced.degree_bound(field, rng)?;
            if degree == 0 {
                return Some(self.coprime(domain));
            }
            if state.as_ref().is_none_or(|(best, _)| degree < best.degree) {
                let target = self.target(degree);
                state = Some((target, Recovery::for_factor_of(self.pair[target.side])));
            }
            let (target, recovery) = state.as_mut().filter(|(best, _)| best.degree == degree)?;
            let candidate = recovery.absorb(field, &reduced.interpolate(field, *target, rng)?, &leads[target.side])?;
            self.is_likely(*target, &candidate, rng).then(|| self.verify(domain, *target, &candidate))?
        };
        let mut primes = large_primes().filter(|field| leads.iter().all(|lead| field.int(lead) != 0));
        primes.find_map(attempt).expect("few primes are unlucky")
    }

    /// [`Problem::confirms`], modulo a prime that had no part in the candidate.
    fn is_likely(&self, target: Target, candidate: &ZMPoly, rng: &mut Rng) -> bool {
        let field = prime_drawn_from(&(candidate, rng.u64(..)));
        let images = self.pair.map(|f| f.image(field));
        Problem { pair: images.each_ref(), main: self.main }.confirms(field, target, &candidate.image(field), rng)
    }
}

/// The problem over a finite field. Its solution is the same in every extension field.
pub struct OverField<'a, B>(pub B, pub Problem<'a, u64>);

impl<B: Field> Attempt for OverField<'_, B> {
    type Output = Cofactors<u64>;

    fn run<F: Field>(&self, field: F, rng: &mut Rng) -> Option<Cofactors<u64>> {
        let OverField(base, problem) = self;
        let degree = problem.degree_bound(field, rng)?;
        if degree == 0 {
            return Some(problem.coprime(*base));
        }
        let target = problem.target(degree);
        let degrees = problem.pair[target.side].degrees();
        if (0..degrees.len()).any(|var| var != problem.main && degrees[var] > field.order() / FIELD_MARGIN) {
            return None;
        }
        let candidate = problem.interpolate(field, target, rng)?;
        let is_likely =
            candidate.coeffs().iter().all(|&c| c < base.order()) && problem.confirms(field, target, &candidate, rng);
        is_likely.then(|| problem.verify(*base, target, &candidate))?
    }
}
