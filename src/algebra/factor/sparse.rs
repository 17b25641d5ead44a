//! The irreducible factors of a square-free polynomial in several variables.
//!
//! The factors of an image in one variable are lifted through the others by sparse interpolation of
//! bivariate Hensel lifts, as in the method of Chen and Monagan. No leading coefficient is factored.

use fastrand::Rng;

use super::{bivariate, dense, lacunary, polygon, squarefree};
use crate::algebra::gcd::{self, Domain, Integers};
use crate::algebra::modular::poly::Poly;
use crate::algebra::modular::sparse::{Attempt, Interpolation, Recovery, in_growing_fields, univariate_image};
use crate::algebra::modular::{Field, Polys, large_primes};
use crate::algebra::{Int, MPoly, ZMPoly, ZPoly, Zp, control};

/// The steps that differ between Z and finite fields.
pub trait Factoring: Domain {
    /// The product of the factors of `f` whose derivative by `var` is zero.
    fn inseparable_part(self, f: &MPoly<Self::Coeff>, var: usize) -> MPoly<Self::Coeff>;
    fn split_univariate(self, f: &MPoly<Self::Coeff>, var: usize) -> Vec<MPoly<Self::Coeff>>;
    /// The factors of a polynomial that has no inseparable part in `main`.
    fn split_by_lifting(self, f: &MPoly<Self::Coeff>, main: usize) -> Vec<MPoly<Self::Coeff>>;
}

/// `f` is normalized, square-free and not constant, and no variable divides it unless it is one.
pub fn irreducibles<D: Factoring>(domain: D, f: MPoly<D::Coeff>) -> Vec<MPoly<D::Coeff>> {
    let degrees = f.degrees();
    let mut vars: Vec<usize> = (0..f.nvars()).filter(|&var| degrees[var] > 0).collect();
    if let [var] = vars[..] {
        return domain.split_univariate(&f, var);
    }
    let total = |exps: &[u64]| exps.iter().map(|&e| u128::from(e)).sum::<u128>();
    if vars.iter().all(|&var| degrees[var] > 1) && f.terms().all(|(exps, _)| total(exps) == total(f.exps(0))) {
        let last = vars[vars.len() - 1];
        let homogenized = |g: MPoly<D::Coeff>| {
            let (degree, mut out) = (g.terms().map(|(exps, _)| total(exps)).max().unwrap_or(0), MPoly::zero(g.nvars()));
            for (exps, c) in g.terms() {
                out.push(&[&exps[..last], &[(degree - total(exps)) as u64], &exps[last + 1..]].concat(), c.clone());
            }
            out
        };
        let affine = f.map_exponents(|var, e| if var == last { 0 } else { e });
        return irreducibles(domain, affine).into_iter().map(homogenized).collect();
    }
    vars.sort_by_key(|&var| degrees[var]);
    for main in vars {
        let part = domain.inseparable_part(&f, main);
        if part.is_constant() {
            let is_irreducible = degrees[main] == 1
                || gcd::is_high_and_sparse(&degrees, f.len()) && polygon::proves_irreducible(&f, main);
            return if is_irreducible { vec![f] } else { domain.split_by_lifting(&f, main) };
        }
        if part != f {
            return [domain.divided(&f, &part), part].into_iter().flat_map(|g| irreducibles(domain, g)).collect();
        }
    }
    unreachable!("a square-free polynomial is not a p-th power")
}

/// The monic factors of `f` over `field` that specialize to products of `factors` at `point`.
fn lift<F: Field>(
    field: F,
    f: &MPoly<u64>,
    main: usize,
    point: &[u64],
    factors: &[Poly],
    rng: &mut Rng,
) -> Option<Vec<MPoly<u64>>> {
    let (ring, inputs, mut probes) = (Polys(field), [f], rng.fork());
    let mut interpolation = Interpolation::new(field, &inputs, main, point, factors);
    let mut pending: Vec<usize> = (0..f.nvars()).rev().filter(|&var| var != main && f.degree(var) > 0).collect();
    while let (Some(&var), [_, _, ..]) = (pending.last(), &interpolation.known[..]) {
        let mut coarser = None;
        let outcome = interpolation.free(var, rng, |images, previous| {
            let mut lifted = bivariate::lift(ring, &images[0], point[var], previous, &mut probes)?;
            lifted.sort_by_key(|(_, members)| members[0]);
            if lifted.len() < previous.len() {
                coarser = Some(lifted);
                return None;
            }
            lifted.iter().zip(previous).map(|((factor, _), target)| ring.matched(factor, point[var], target)).collect()
        });
        if outcome.is_some() {
            pending.pop();
        } else {
            let known = &interpolation.known;
            let merged = |members: &[usize]| {
                members[1..].iter().fold(known[members[0]].clone(), |g, &i| g.times_in(&known[i], field))
            };
            interpolation.known = coarser?.iter().map(|(_, members)| merged(members)).collect();
        }
    }
    let known = interpolation.known;
    Some(if known.len() == 1 { vec![f.monic(field)] } else { known.iter().map(|factor| factor.monic(field)).collect() })
}

impl Factoring for Integers {
    fn inseparable_part(self, f: &ZMPoly, var: usize) -> ZMPoly {
        self.content_in(f, var)
    }

    fn split_univariate(self, f: &ZMPoly, var: usize) -> Vec<ZMPoly> {
        dense::irreducibles(f.to_dense(var)).iter().map(|factor| ZMPoly::from_dense(f.nvars(), var, factor)).collect()
    }

    fn split_by_lifting(self, f: &ZMPoly, main: usize) -> Vec<ZMPoly> {
        if let Some(factors) = lacunary::irreducibles(f, main) {
            return factors;
        }
        let (rng, mut primes) = (&mut Rng::with_seed(1), large_primes());
        let mut bits = 5 + f.len().ilog2() / 2;
        loop {
            let point: Vec<Int> = (0..f.nvars()).map(|_| Int::new(rng.i64(2..1 << bits))).collect();
            if let Some(factors) = split_at_point(f, main, &point, &mut primes, rng) {
                return factors;
            }
            bits = (bits + 3).min(60);
        }
    }
}

/// The polynomial in `main` alone, with the other variables at `point`.
fn integer_image(f: &ZMPoly, main: usize, point: &[Int]) -> ZPoly {
    control::reserve(16.0 * f.degree(main) as f64);
    let mut powers = rustc_hash::FxHashMap::default();
    let mut coeffs = vec![Int::ZERO; f.degree(main) as usize + 1];
    for (exps, c) in f.terms() {
        control::checkpoint();
        let others = exps.iter().enumerate().filter(|&(var, &e)| var != main && e > 0);
        coeffs[exps[main] as usize] += &others
            .fold(c.clone(), |value, (var, &e)| value * &*powers.entry((var, e)).or_insert_with(|| point[var].pow(e)));
    }
    ZPoly::new(coeffs)
}

/// The factors of `f`, unless `point` seems unlucky.
///
/// An unlucky prime splits a factor further, so only the primes with the fewest factors count. Each of them lengthens
/// the modulus, until the recovered factors multiply back to `f`.
fn split_at_point(
    f: &ZMPoly,
    main: usize,
    point: &[Int],
    primes: &mut impl Iterator<Item = Zp>,
    rng: &mut Rng,
) -> Option<Vec<ZMPoly>> {
    let image = integer_image(f, main, point).normalized();
    if image.degree() as u64 != f.degree(main) || gcd::univariate(&image, &image.derivative()).degree() > 0 {
        return None;
    }
    let (factors, mut recoveries) = (dense::irreducibles(image), Vec::<Recovery>::new());
    if factors.len() == 1 {
        return Some(vec![f.clone()]);
    }
    // A lift may fail because of the prime or of the point. The point is blamed once most lifts have failed.
    let (degrees, mut credit) = (f.degrees(), 0u32);
    for field in primes.filter(|field| field.int(f.lead()) != 0) {
        let reduced = f.image(field);
        if reduced.degrees() != degrees {
            continue;
        }
        let point: Vec<u64> = point.iter().map(|x| field.int(x)).collect();
        let start: Vec<Poly> = factors.iter().map(|factor| Polys(field).image(factor)).collect();
        let Some(lifted) = lift(field, &reduced, main, &point, &start, rng) else {
            credit = credit.checked_sub(1)?;
            continue;
        };
        credit += 1;
        if lifted.len() == 1 {
            return Some(vec![f.clone()]);
        }
        if recoveries.is_empty() || lifted.len() < recoveries.len() {
            recoveries = lifted.iter().map(|_| Recovery::for_factor_of(f)).collect();
        } else if lifted.len() > recoveries.len() {
            continue;
        }
        let found: Vec<ZMPoly> =
            recoveries.iter_mut().zip(&lifted).filter_map(|(own, image)| own.absorb(field, image, f.lead())).collect();
        let product = || found.iter().fold(ZMPoly::one(f.nvars()), |product, factor| product * factor);
        if found.len() == lifted.len() && product() == *f {
            return Some(found);
        }
    }
    None
}

impl<F: Field> Factoring for F {
    fn inseparable_part(self, f: &MPoly<u64>, var: usize) -> MPoly<u64> {
        self.gcd(f, &squarefree::derivative(f, var, self))
    }

    fn split_univariate(self, f: &MPoly<u64>, var: usize) -> Vec<MPoly<u64>> {
        let factors = Polys(self).irreducible_factors(&f.collect_in(var, f.coeffs(), self), &mut Rng::with_seed(1));
        factors.iter().map(|factor| MPoly::from_residues(f.nvars(), var, factor)).collect()
    }

    fn split_by_lifting(self, f: &MPoly<u64>, main: usize) -> Vec<MPoly<u64>> {
        in_growing_fields(self, ModularFactors { f, main, base_order: self.order() })
    }
}

struct ModularFactors<'a> {
    f: &'a MPoly<u64>,
    main: usize,
    /// The order of the field of its coefficients.
    base_order: u64,
}

impl Attempt for ModularFactors<'_> {
    type Output = Vec<MPoly<u64>>;

    fn run<F: Field>(&self, field: F, rng: &mut Rng) -> Option<Vec<MPoly<u64>>> {
        let (ring, f, main) = (Polys(field), self.f, self.main);
        let mut best: Option<(Vec<u64>, Vec<Poly>)> = None;
        // Recombination takes exponential time, so an image with many factors is tried again elsewhere.
        for tried in 0..16 {
            let point: Vec<u64> = (0..f.nvars()).map(|_| field.random_unit(rng)).collect();
            let image = univariate_image(field, f, main, &point);
            if image.len() as u64 == f.degree(main) + 1 && ring.is_squarefree(&image) {
                best = best
                    .into_iter()
                    .chain([(point, ring.irreducible_factors(&image, rng))])
                    .min_by_key(|(_, factors)| factors.len());
            }
            if best.as_ref().is_some_and(|(_, factors)| factors.len() < 8 + tried) {
                break;
            }
        }
        let (point, factors) = best?;
        let mut lifted = lift(field, f, main, &point, &factors, rng)?;
        if lifted[1..].iter().fold(lifted[0].clone(), |product, factor| product.times_in(factor, field)) != *f {
            return None;
        }
        // A factor over the base is the product of an orbit of the Frobenius map.
        let mut norms = Vec::new();
        while let Some(mut conjugate) = lifted.pop() {
            let mut norm = conjugate.clone();
            while norm.coeffs().iter().any(|&c| c >= self.base_order) {
                conjugate = conjugate.map_nonzero(|&c| field.pow(c, self.base_order));
                norm = norm.times_in(&lifted.swap_remove(lifted.iter().position(|other| *other == conjugate)?), field);
            }
            norms.push(norm);
        }
        Some(norms)
    }
}
