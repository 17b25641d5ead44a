//! The irreducible factors of a square-free polynomial in one variable over Z.

use fastrand::Rng;

use super::{cyclotomic, knapsack};
use crate::algebra::int::limbs::word_gcd;
use crate::algebra::modular::poly::Poly;
use crate::algebra::modular::{Polys, is_prime};
use crate::algebra::{Int, ZMPoly, ZPoly, Zp, control};

/// `f` is primitive and square-free, with a positive degree and leading coefficient.
pub fn irreducibles(mut f: ZPoly) -> Vec<ZPoly> {
    if f.degree() <= 2 {
        return split_quadratic(f);
    }
    if f.coeff(0).is_zero() {
        return [irreducibles(ZPoly::new(f.coeffs()[1..].to_vec())), vec![ZPoly::one().shifted(1)]].concat();
    }
    let mut factors = cyclotomic::split_off(&mut f);
    // The factors of g split g(x^q) into smaller problems.
    let step = (0..).zip(f.coeffs()).filter(|(_, c)| !c.is_zero()).fold(0, |step, (k, _)| word_gcd(step, k));
    match (2..=step).find(|&q| step.is_multiple_of(q)) {
        Some(q) => {
            let deflated = ZPoly::new(f.coeffs().iter().step_by(q as usize).cloned().collect());
            let inflated = |g: ZPoly| ZMPoly::from_dense(1, 0, &g).inflated(&[q]).to_dense(0);
            factors.extend(irreducibles(deflated).into_iter().map(inflated).flat_map(split_by_primes));
        }
        None if f.degree() > 0 => factors.extend(split_by_primes(f)),
        None => {}
    }
    factors
}

fn split_quadratic(f: ZPoly) -> Vec<ZPoly> {
    let [c, b, a] = f.coeffs() else { return vec![f] };
    let discriminant = b * b - (&(a * c) << 2);
    let root = discriminant.root(2);
    if &root * &root != discriminant {
        return vec![f];
    }
    [b + &root, b - &root].map(|constant| ZPoly::new(vec![constant, a << 1]).normalized()).into()
}

/// Factors modulo a few primes. Their degrees may prove `f` irreducible; if not, the fewest factors are lifted.
fn split_by_primes(f: ZPoly) -> Vec<ZPoly> {
    if f.degree() <= 2 {
        return split_quadratic(f);
    }
    let mut possible = (&Int::ONE << f.degree() as u64) - Int::new(2);
    let (mut best, mut fewest) = (None, usize::MAX);
    for (tried, (field, image)) in (1..).zip(squarefree_images(&f)) {
        let groups = Polys(field).distinct_degrees(&image);
        let before = possible;
        possible = &before & &Polys(field).divisor_degrees(&groups);
        if possible.is_zero() {
            return vec![f.clone()];
        }
        let count = groups.iter().map(|(degree, group)| (group.len() - 1) / degree).sum();
        if count < fewest {
            (best, fewest) = (Some((field, groups)), count);
        }
        // For a low degree, one more prime is far cheaper than lifting, and may finish the proof.
        let promising = f.degree() <= 24 && (tried < 4 || possible != before);
        if tried >= 2 + (fewest / 24).min(4) && !promising {
            break;
        }
    }
    let (field, groups) = best.expect("few primes divide the discriminant");
    knapsack::recombine(&f, field, Polys(field).split_groups(groups, &mut Rng::with_seed(1)))
}

/// The primes that are tried, each about a sixteenth above the last.
pub fn small_primes() -> impl Iterator<Item = Zp> {
    let next_prime = |&p: &u64| (p + (p / 16).min(1 << 30)..).find(|&n| is_prime(n));
    std::iter::successors(Some(101), next_prime).map(Zp::new)
}

/// The monic images that keep the degree and are square-free, modulo small primes.
fn squarefree_images(f: &ZPoly) -> impl Iterator<Item = (Zp, Poly)> {
    small_primes().filter_map(|field| {
        control::checkpoint();
        let image = Polys(field).monic(&Polys(field).image(f));
        (image.len() == f.len() && Polys(field).is_squarefree(&image)).then_some((field, image))
    })
}
