//! Rational functions of the parameters, recovered from their values at random places.
//!
//! A place is a prime with a value for each parameter. A probe solves a problem at one place, where all numbers are
//! words, and gives a shape (such as a dimension, or an error) and a vector. Modulo each prime the vector is
//! interpolated in the parameters, and the coefficients are then lifted to Q. So the cost follows the size of the
//! answer, and not that of the numbers on the way to it.
//!
//! The places are drawn from a hash of the input: runs repeat exactly, but no family of numbers is unlucky, as the
//! multiples of fixed primes would be. Images are kept by shape and the most frequent shape is lifted, by a
//! reconstruction that outgrows wrong images. So each round gains ground. An answer, or an error, stands once it
//! has predicted the probes at [`CONFIRMATIONS`] further primes.

mod denominator;
mod fractions;
mod image;
mod line;
mod place;
mod sparse;
#[cfg(test)]
mod tests;

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use rustc_hash::FxHashSet;

use self::image::Layout;
pub use self::place::Place;
use super::Ratio;
pub use crate::algebra::modular::Recurrence;
use crate::algebra::modular::{Field, is_prime};
use crate::algebra::{Int, MathError, ZMPoly, Zp, control};

/// A wrong answer of degree `d` passes one further place with a chance of about `d / 2^30`.
const CONFIRMATIONS: usize = 2;
/// The fast kernels for Groebner bases and matrices take primes of up to this many bits.
const SMALL_PRIME_BITS: u32 = 31;
/// What [`Zp`] takes.
const LARGE_PRIME_BITS: u32 = 62;
/// Each round adds the primes so far over this, which bounds both the primes and the reconstructions wasted.
const GROWTH_DIVISOR: usize = 6;

/// What a probe finds: a shape, which fixes the length of the vector, and the vector.
pub type Probed<S> = Result<(S, Vec<u64>), MathError>;

/// Polynomials in the parameters over one common denominator.
#[derive(Clone, Debug)]
pub struct Fractions {
    pub nums: Vec<ZMPoly>,
    pub den: ZMPoly,
}

impl Fractions {
    /// Each in lowest terms.
    pub fn into_ratios(self) -> Vec<Ratio> {
        self.nums.iter().map(|num| Ratio::new(num, &self.den)).collect()
    }

    /// The values at a place, unless the denominator vanishes there.
    pub fn at(&self, place: &Place) -> Option<Vec<u64>> {
        let scale = place.field.inv(place.value(&self.den))?;
        Some(self.nums.iter().map(|num| place.field.mul(place.value(num), scale)).collect())
    }
}

/// The source of places for one problem.
#[derive(Clone, Debug)]
pub struct Sampler {
    nvars: usize,
    /// The numbers of the variables that are parameters and occur.
    parameters: Vec<usize>,
    seed: u64,
    prime_bits: u32,
}

/// The images that have one shape and one layout.
struct Series<S> {
    shape: Result<S, MathError>,
    layout: Layout,
    primes: Vec<Zp>,
    images: Vec<Vec<u64>>,
}

impl Sampler {
    /// For a problem given by `inputs`, whose variables from number `nmain` on are parameters.
    pub fn new<'a>(inputs: impl IntoIterator<Item = &'a ZMPoly>, nmain: usize) -> Sampler {
        let (mut hasher, mut nvars, mut parameters) = (DefaultHasher::new(), nmain, Vec::new());
        for poly in inputs {
            poly.hash(&mut hasher);
            nvars = poly.nvars();
            parameters.extend((nmain..nvars).filter(|&var| poly.has_variable(var)));
        }
        parameters.sort_unstable();
        parameters.dedup();
        Sampler { nvars, parameters, seed: hasher.finish(), prime_bits: SMALL_PRIME_BITS }
    }

    /// With half as many primes of twice the length, for probes that take no longer then.
    pub fn with_large_primes(self) -> Sampler {
        Sampler { prime_bits: LARGE_PRIME_BITS, ..self }
    }

    /// The number of parameters that occur.
    pub fn parameter_count(&self) -> usize {
        self.parameters.len()
    }

    /// Distinct random primes.
    pub fn primes(&self) -> impl Iterator<Item = Zp> + use<> {
        let (mut rng, mut seen, top) = (Rng::with_seed(self.seed), FxHashSet::default(), 1 << self.prime_bits);
        let candidates = std::iter::repeat_with(move || rng.u64(top / 2..top) | 1);
        candidates.filter(move |&n| is_prime(n) && seen.insert(n)).map(Zp::new)
    }

    /// `point` has a value for each parameter that occurs.
    fn place(&self, field: Zp, point: &[u64]) -> Place {
        let mut values = vec![None; self.nvars];
        self.parameters.iter().zip(point).for_each(|(&var, &value)| values[var] = Some(value));
        Place::new(field, &values)
    }

    fn random_point(&self, field: Zp, rng: &mut Rng) -> Vec<u64> {
        self.parameters.iter().map(|_| field.random_unit(rng)).collect()
    }

    fn rng(&self, field: Zp) -> Rng {
        Rng::with_seed(self.seed.rotate_left(32) ^ field.modulus())
    }

    /// What a probe gives at almost all places.
    pub fn vote<S>(&self, probe: impl Fn(&Place) -> Result<S, MathError> + Sync) -> Result<S, MathError>
    where
        S: PartialEq + Send + Sync,
    {
        Ok(self.recover(&|place: &Place| Ok((probe(place)?, Vec::new())))?.0)
    }

    /// The shape that a probe gives at almost all places, and the rational functions that give its vectors.
    pub fn recover<S>(&self, probe: &(dyn Fn(&Place) -> Probed<S> + Sync)) -> Result<(S, Fractions), MathError>
    where
        S: PartialEq + Send + Sync,
    {
        let (mut primes, mut all) = (self.primes(), Vec::<Series<S>>::new());
        loop {
            control::checkpoint();
            let count = match all.last().map_or(0, |leader| leader.primes.len()) {
                0 | 1 => 1,
                used => used.div_ceil(GROWTH_DIVISOR).next_multiple_of(control::threads().min(used)),
            };
            let expected = all.last().map(|leader| &leader.layout);
            let images = control::par_map(primes.by_ref().take(count).collect(), |p| self.image(p, probe, expected));
            for new in images.into_iter().flatten() {
                match all.iter_mut().find(|old| old.shape == new.shape && old.layout == new.layout) {
                    Some(old) => {
                        old.primes.extend(new.primes);
                        old.images.extend(new.images);
                    }
                    None => all.push(new),
                }
            }
            all.sort_by_key(|series| series.primes.len());
            let Some(leader) = all.pop() else { continue };
            if let Some(candidate) = self.lift(&leader) {
                let fresh = primes.by_ref().take(CONFIRMATIONS).collect();
                let verdicts = control::par_map(fresh, |field| self.confirms(field, probe, &leader.shape, &candidate));
                if verdicts.into_iter().all(|agrees| agrees) {
                    return leader.shape.map(|shape| (shape, candidate));
                }
            }
            all.push(leader);
        }
    }

    /// The functions modulo one prime; `None` after bad luck with the points.
    fn image<S: PartialEq + Sync>(
        &self,
        field: Zp,
        probe: &(dyn Fn(&Place) -> Probed<S> + Sync),
        expected: Option<&Layout>,
    ) -> Option<Series<S>> {
        let mut rng = self.rng(field);
        let (shape, first) = match probe(&self.place(field, &self.random_point(field, &mut rng))) {
            Ok((shape, values)) => (Ok(shape), values),
            Err(fault) => (Err(fault), Vec::new()),
        };
        let (layout, coeffs) = if self.parameters.is_empty() || first.is_empty() {
            Layout::of_constants(self.parameters.len(), first)
        } else {
            let sample = |point: &[u64]| {
                let (own, values) = probe(&self.place(field, point)).ok()?;
                (Ok(&own) == shape.as_ref()).then_some(values)
            };
            image::interpolate(field, self.parameters.len(), first.len(), &sample, expected, &mut rng)?
        };
        Some(Series { shape, layout, primes: vec![field], images: vec![coeffs] })
    }

    fn lift<S>(&self, series: &Series<S>) -> Option<Fractions> {
        let mut integers = fractions::proportional_integers(&series.primes, &series.images)?.into_iter();
        let mut poly = |support: &[Vec<u64>]| {
            let term = |(own, coeff): (&Vec<u64>, Int)| {
                let mut exps = vec![0; self.nvars];
                self.parameters.iter().zip(own).for_each(|(&var, &exponent)| exps[var] = exponent);
                (exps, coeff)
            };
            let terms = support.iter().zip(integers.by_ref()).filter(|(_, coeff)| !coeff.is_zero());
            ZMPoly::from_terms(self.nvars, terms.map(term))
        };
        let den = poly(&series.layout.den);
        Some(Fractions { nums: (0..series.layout.len).map(|_| poly(&series.layout.num)).collect(), den })
    }

    fn confirms<S: PartialEq>(
        &self,
        field: Zp,
        probe: &(dyn Fn(&Place) -> Probed<S> + Sync),
        shape: &Result<S, MathError>,
        candidate: &Fractions,
    ) -> bool {
        let place = self.place(field, &self.random_point(field, &mut self.rng(field)));
        match (probe(&place), shape) {
            (Ok((own, values)), Ok(shape)) => own == *shape && candidate.at(&place) == Some(values),
            (Err(own), Err(fault)) => own == *fault,
            _ => false,
        }
    }
}
