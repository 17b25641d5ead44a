//! The gcd of sparse polynomials over Z or a finite field: what the two share, and how each searches.

use fastrand::Rng;

use super::gaps;
use super::plan::{DENSE_DEGREE, Plan};
use super::sparse::{self, OverField, Problem};
use crate::algebra::int::limbs::word_gcd;
use crate::algebra::modular::sparse::{Attempt, Recovery, in_growing_fields};
use crate::algebra::modular::{Field, Polys, large_primes};
use crate::algebra::{Int, MPoly, ZMPoly, Zp};

/// A gcd, and both arguments divided by it.
pub type Cofactors<C> = (MPoly<C>, [MPoly<C>; 2]);

/// A ring of coefficients. Its gcds are normalized, and take no account of constant factors.
pub trait Domain: Copy {
    type Coeff: Clone + Ord;
    const ONE: Self::Coeff;
    /// The highest exponent that sparse interpolation can recover, as a discrete logarithm.
    const SPARSE_DEGREE: u64;

    fn times(self, a: &MPoly<Self::Coeff>, b: &MPoly<Self::Coeff>) -> MPoly<Self::Coeff>;
    fn exact_div(self, a: &MPoly<Self::Coeff>, b: &MPoly<Self::Coeff>) -> Option<MPoly<Self::Coeff>>;
    /// The primitive multiple with a positive leading coefficient, or the monic one.
    fn normalized(self, a: &MPoly<Self::Coeff>) -> MPoly<Self::Coeff>;
    /// [`Domain::cofactors`] of polynomials that are not constant, by images in finite fields.
    fn search(self, pair: [&MPoly<Self::Coeff>; 2]) -> Cofactors<Self::Coeff>;
    /// The same for few terms of high degrees.
    fn search_sparse(self, problem: Problem<Self::Coeff>) -> Cofactors<Self::Coeff>;

    /// The quotient by a known divisor.
    fn divided(self, a: &MPoly<Self::Coeff>, b: &MPoly<Self::Coeff>) -> MPoly<Self::Coeff> {
        self.exact_div(a, b).expect("a known divisor divides")
    }

    fn monomial(self, exps: &[u64]) -> MPoly<Self::Coeff> {
        MPoly::sorted(exps.len(), exps.to_vec(), vec![Self::ONE])
    }

    fn gcd(self, a: &MPoly<Self::Coeff>, b: &MPoly<Self::Coeff>) -> MPoly<Self::Coeff> {
        self.cofactors(a, b).0
    }

    /// The gcd of the coefficients of a non-zero polynomial with respect to `var`.
    fn content_in(self, a: &MPoly<Self::Coeff>, var: usize) -> MPoly<Self::Coeff> {
        let mut parts = a.coefficients_in(var);
        parts.sort_by_key(|(_, part)| part.len());
        let mut content = self.normalized(&parts[0].1);
        for (_, part) in &parts[1..] {
            if !content.is_constant() {
                content = self.gcd(&content, part);
            }
        }
        content
    }

    /// [`Domain::cofactors`] from those of the `contents` in one variable, and those of the primitive parts.
    fn cofactors_by_contents(
        self,
        pair: [&MPoly<Self::Coeff>; 2],
        contents: [MPoly<Self::Coeff>; 2],
    ) -> Cofactors<Self::Coeff> {
        let parts = [0, 1].map(|side| self.divided(pair[side], &contents[side]));
        let (outer, inner) = (self.cofactors(&contents[0], &contents[1]), self.cofactors(&parts[0], &parts[1]));
        (self.times(&outer.0, &inner.0), [0, 1].map(|side| self.times(&outer.1[side], &inner.1[side])))
    }

    /// Takes out monomial factors and common steps of the exponents before it searches.
    fn cofactors(self, a: &MPoly<Self::Coeff>, b: &MPoly<Self::Coeff>) -> Cofactors<Self::Coeff> {
        if a.is_zero() || b.is_zero() {
            let gcd = self.normalized(if a.is_zero() { b } else { a });
            let cofactors = [a, b].map(|f| self.exact_div(f, &gcd).unwrap_or_else(|| f.clone()));
            return (gcd, cofactors);
        }
        let [(low_a, steps_a), (low_b, steps_b)] = [a, b].map(MPoly::exponent_lattice);
        let common: Vec<u64> = low_a.iter().zip(&low_b).map(|(x, y)| *x.min(y)).collect();
        if a.len() == 1 || b.len() == 1 {
            return (self.monomial(&common), [a, b].map(|f| f.map_exponents(|var, e| e - common[var])));
        }
        let steps: Vec<u64> = steps_a.iter().zip(steps_b).map(|(&x, y)| word_gcd(x, y).max(1)).collect();
        if low_a.iter().chain(&low_b).all(|&e| e == 0) && steps.iter().all(|&step| step == 1) {
            return by_best_method(self, [a, b]);
        }
        let deflated = [(a, &low_a), (b, &low_b)].map(|(f, low)| f.map_exponents(|var, e| (e - low[var]) / steps[var]));
        let (gcd, [left, right]) = by_best_method(self, deflated.each_ref());
        let restored = [(left, low_a), (right, low_b)]
            .map(|(f, low)| f.map_exponents(|var, e| e * steps[var] + low[var] - common[var]));
        (gcd.map_exponents(|var, e| e * steps[var] + common[var]), restored)
    }
}

fn by_best_method<D: Domain>(domain: D, pair: [&MPoly<D::Coeff>; 2]) -> Cofactors<D::Coeff> {
    gaps::cofactors(domain, pair).or_else(|| sparse::cofactors(domain, pair)).unwrap_or_else(|| domain.search(pair))
}

/// The result for a normalized `gcd`, if that divides both arguments.
pub(super) fn with_known_gcd<D: Domain>(
    domain: D,
    pair: [&MPoly<D::Coeff>; 2],
    gcd: MPoly<D::Coeff>,
) -> Option<Cofactors<D::Coeff>> {
    let cofactors = [domain.exact_div(pair[0], &gcd)?, domain.exact_div(pair[1], &gcd)?];
    Some((gcd, cofactors))
}

/// The result for a normalized cofactor of one argument, if it divides that and the quotient divides the other.
pub(super) fn with_known_cofactor<D: Domain>(
    domain: D,
    pair: [&MPoly<D::Coeff>; 2],
    side: usize,
    cofactor: MPoly<D::Coeff>,
) -> Option<Cofactors<D::Coeff>> {
    let multiple = domain.exact_div(pair[side], &cofactor)?;
    let gcd = domain.normalized(&multiple);
    let constant = domain.divided(&multiple.leading_term(), &gcd.leading_term());
    let mut cofactors = [domain.times(&cofactor, &constant), domain.exact_div(pair[1 - side], &gcd)?];
    cofactors.swap(0, side);
    Some((gcd, cofactors))
}

/// Whether a prime that is small enough for vector instructions proves two dense polynomials in one variable coprime.
/// Most pairs are, and the test costs a fraction of one image modulo a large prime.
fn are_plainly_coprime(pair: [&ZMPoly; 2]) -> bool {
    /// Beyond these degrees, either the prime's size makes no difference, or both go by halves.
    const DEGREES: std::ops::Range<u64> = 64..8000;
    let field = Zp::new((1 << 31) - 1);
    let image = |f: &ZMPoly| {
        let image = f.image(field);
        image.collect_in(0, image.coeffs(), field)
    };
    pair.iter().all(|f| f.nvars() == 1 && DEGREES.contains(&f.degree(0)) && field.int(f.lead()) != 0)
        && Polys(field).gcd(&image(pair[0]), &image(pair[1])).len() == 1
}

/// The domain Z.
#[derive(Clone, Copy)]
pub struct Integers;

impl Domain for Integers {
    type Coeff = Int;
    const ONE: Int = Int::ONE;
    /// A logarithm then takes a million steps.
    const SPARSE_DEGREE: u64 = 1 << 40;

    fn times(self, a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
        a * b
    }

    fn exact_div(self, a: &ZMPoly, b: &ZMPoly) -> Option<ZMPoly> {
        a.exact_div(b)
    }

    fn normalized(self, a: &ZMPoly) -> ZMPoly {
        a.normalized()
    }

    /// An unlucky prime gives higher bounds, so only the primes with the lowest count. Each of them lengthens the
    /// modulus, until the recovered polynomial divides.
    fn search(self, pair: [&ZMPoly; 2]) -> Cofactors<Int> {
        if are_plainly_coprime(pair) {
            return (self.monomial(&[0]), pair.map(MPoly::clone));
        }
        let rng = &mut Rng::with_seed(1);
        let degrees = pair.map(MPoly::degrees);
        let mut state: Option<(Plan, Recovery, Int)> = None;
        let attempt = |field: Zp| {
            let images = pair.map(|f| f.image(field));
            let plan = Plan::new(field, images.each_ref(), &degrees, rng)?;
            if state.as_ref().is_none_or(|(best, ..)| plan.refutes(best)) {
                if let Some(found) = plan.shortcut(self, pair) {
                    return Some(found);
                }
                let lead =
                    plan.cofactor.map_or_else(|| pair[0].lead().gcd(pair[1].lead()), |side| pair[side].lead().clone());
                let recovery = Recovery::for_factor_of(pair[plan.cofactor.unwrap_or(0)]);
                state = Some((plan.clone(), recovery, lead));
            }
            let (best, recovery, lead) = state.as_mut()?;
            if best.refutes(&plan) || field.int(lead) == 0 {
                return None;
            }
            let candidate = recovery.absorb(field, &plan.interpolate(field, images.each_ref(), rng)?, lead)?;
            plan.verify(self, pair, candidate)
        };
        large_primes().find_map(attempt).expect("few primes are unlucky")
    }

    fn search_sparse(self, problem: Problem<Int>) -> Cofactors<Int> {
        problem.solve(self)
    }
}

/// The elements must be the words below the order.
impl<F: Field> Domain for F {
    type Coeff = u64;
    const ONE: u64 = 1;
    /// The largest field of some characteristics has only 2^31 elements.
    const SPARSE_DEGREE: u64 = DENSE_DEGREE;

    fn times(self, a: &MPoly<u64>, b: &MPoly<u64>) -> MPoly<u64> {
        a.times_in(b, self)
    }

    fn exact_div(self, a: &MPoly<u64>, b: &MPoly<u64>) -> Option<MPoly<u64>> {
        a.exact_div_in(b, self)
    }

    fn normalized(self, a: &MPoly<u64>) -> MPoly<u64> {
        a.monic(self)
    }

    fn search(self, pair: [&MPoly<u64>; 2]) -> Cofactors<u64> {
        let attempt = ModularGcd(self, pair);
        // In one variable there is no point to choose, so the prime field serves however small it is.
        let direct = (pair[0].nvars() == 1).then(|| attempt.run(self, &mut Rng::with_seed(1))).flatten();
        direct.unwrap_or_else(|| in_growing_fields(self, attempt))
    }

    fn search_sparse(self, problem: Problem<u64>) -> Cofactors<u64> {
        in_growing_fields(self, OverField(self, problem))
    }
}

/// The monic gcd is the same in every extension field.
struct ModularGcd<'a, B>(B, [&'a MPoly<u64>; 2]);

impl<B: Field> Attempt for ModularGcd<'_, B> {
    type Output = Cofactors<u64>;

    fn run<F: Field>(&self, field: F, rng: &mut Rng) -> Option<Cofactors<u64>> {
        let ModularGcd(base, pair) = *self;
        let plan = Plan::new(field, pair, &pair.map(MPoly::degrees), rng)?;
        plan.shortcut(base, pair).or_else(|| {
            let candidate = plan.interpolate(field, pair, rng)?;
            candidate.coeffs().iter().all(|&c| c < base.order()).then(|| plan.verify(base, pair, candidate))?
        })
    }
}
