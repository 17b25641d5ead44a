//! The coefficients of a series over Q in lowest terms, without a long gcd for each.
//!
//! The common denominator of a series is like a factorial: the early terms need only a small part of it, and its
//! primes are small. So the part that no term has needed yet is divided out, and the rest is searched for those primes.

use crate::algebra::modular::is_prime;
use crate::algebra::{Int, QPoly, Rat, control};

/// Up to this many bits of the denominator, a plain gcd is as quick. `benches/series` times the other case.
const SHORT_BITS: u64 = 2000;

/// Divides `a` and `b` by every common prime that divides `suspects`, as often as it goes.
fn cancel(a: &mut Int, b: &mut Int, suspects: &Int) {
    let mut common = a.gcd(suspects).gcd(b);
    while !common.is_one() {
        control::checkpoint();
        (*a, *b) = (a.divided(&common), b.divided(&common));
        common = (&common * &common).gcd(a).gcd(b);
    }
}

/// A number with the same primes as `den`, which is short if they are nearly all below `bound`.
fn radical(den: &Int, bound: usize) -> Int {
    let primes: Vec<Int> = (2..bound as u64).filter(|&p| is_prime(p)).map(Int::from).collect();
    let small = Int::product_of(&primes).gcd(den);
    let mut rest = den.clone();
    cancel(&mut rest, &mut den.clone(), &small);
    small * rest
}

/// The coefficients, lowest first.
pub fn in_lowest_terms(series: &QPoly) -> Vec<Rat> {
    let nums = series.num().coeffs().iter().inspect(|_| control::checkpoint());
    if series.den().bits() <= SHORT_BITS {
        return nums.map(|num| Rat::new(num.clone(), series.den().clone())).collect();
    }
    let suspects = radical(series.den(), series.num().len() + 1);
    // The denominator is `needed * unused`, and `unused` divides all numerators so far.
    let (mut needed, mut unused) = (Int::ONE, series.den().clone());
    let reduced = |num: &Int| {
        if num.is_zero() {
            return Rat::ZERO;
        }
        let (mut top, rest) = num.div_rem(&unused);
        if !rest.is_zero() {
            let common = unused.gcd(&rest);
            let ratio = unused.divided(&common);
            top = top * &ratio + rest.divided(&common);
            (needed, unused) = (&needed * ratio, common);
        }
        let mut bottom = needed.clone();
        cancel(&mut top, &mut bottom, &suspects);
        Rat::reduced(top, bottom)
    };
    nums.map(reduced).collect()
}

#[test]
fn the_fractions_are_those_of_plain_gcds() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for base in [1, 6, 1_000_003] {
        let coeff = |k: u64| {
            Rat::new(Int::new(rng.i64(-40..40)).pow(3), Int::factorial(5 * k) * Int::new(base).pow(rng.u64(..=k)))
        };
        let coeffs: Vec<Rat> = (0..80).map(coeff).chain([Rat::ONE]).collect();
        assert_eq!(in_lowest_terms(&QPoly::from_rats(&coeffs)), coeffs);
    }
}
