//! Input for property tests that brings bad luck to modular methods.
//!
//! Random numbers never meet an unlucky prime, but a user's numbers are not random. Our primes lie just below powers of
//! two, so a power of two looks small modulo each of them. A multiple of the primes makes a term vanish, and two numbers
//! that differ by one look equal.

use std::fmt::Debug;

use fastrand::Rng;

use super::modular::{large_primes, primes_below};
use super::{Int, ZMPoly, ZPoly, control, factor};

/// The result of `work`. The test fails, and shows `input`, if that takes more than `steps` checkpoints or panics.
#[track_caller]
pub fn finished<T>(steps: u64, input: &impl Debug, work: impl FnOnce() -> T) -> T {
    match control::with_budget(steps, work) {
        Ok(result) => result,
        Err(why) => panic!("{why}, on {input:?}"),
    }
}

/// A product of some of the first primes that one of our methods tries: all of them, or every other one.
pub fn unlucky(rng: &mut Rng) -> Int {
    let (count, step) = (rng.usize(1..=6), rng.usize(1..=3).div_ceil(2));
    let skipped = usize::from(rng.u8(..4) == 0);
    let primes: Box<dyn Iterator<Item = _>> = match rng.u8(..8) {
        0 => Box::new(factor::small_primes()),
        1 => Box::new(primes_below(1 << 23)),
        2 => Box::new(primes_below(1 << 31)),
        _ => Box::new(large_primes()),
    };
    primes.skip(skipped).step_by(step).take(count).fold(Int::ONE, |product, field| product * Int::from(field.modulus()))
}

/// A non-zero integer: a small one, or one at or near a power of two or an [`unlucky`] number.
pub fn integer(rng: &mut Rng) -> Int {
    let size = match rng.u8(..8) {
        0 | 1 => Int::new(rng.i64(3..10)),
        2 => &Int::ONE << rng.u64(2..200),
        3 => &Int::ONE << ([23, 31, 62, 62, 64][rng.usize(..5)] * rng.u64(1..=4) + rng.u64(..3)),
        4 => &unlucky(rng) / &Int::new(2),
        _ => unlucky(rng) * Int::new(rng.i64(1..3)),
    };
    let near = if rng.bool() { size } else { size + Int::new(rng.i64(-2..=2)) };
    if rng.bool() { -near } else { near }
}

/// A non-zero polynomial of at most so many terms and such degrees, about half of whose coefficients are awkward.
/// One time in three, its leading coefficient in some variable vanishes modulo our primes.
pub fn poly(rng: &mut Rng, nvars: usize, terms: usize, degree: u64) -> ZMPoly {
    let mut term = |_| {
        let exps: Vec<u64> = (0..nvars).map(|_| rng.u64(..=degree)).collect();
        (exps, if rng.bool() { integer(rng) } else { Int::new(rng.i64(1..4)) })
    };
    let poly = ZMPoly::from_terms(nvars, (0..terms).map(&mut term));
    if poly.is_zero() {
        return ZMPoly::one(nvars);
    }
    if nvars == 0 || rng.u8(..3) > 0 {
        return poly;
    }
    let var = rng.usize(..nvars);
    let tail = poly.below(var, poly.degree(var));
    (&poly - &tail) * ZMPoly::constant(nvars, unlucky(rng)) + tail
}

/// [`poly`] in one variable, as a dense polynomial.
pub fn dense(rng: &mut Rng, degree: usize) -> ZPoly {
    poly(rng, 1, 2 * degree + 1, degree as u64).to_dense(0)
}

/// Another polynomial, of no higher degrees, that equals `f` modulo some of our primes.
pub fn twin(rng: &mut Rng, f: &ZMPoly) -> ZMPoly {
    let exps: Vec<u64> = f.degrees().into_iter().map(|degree| rng.u64(..=degree)).collect();
    f + ZMPoly::monomial(&exps, unlucky(rng))
}

#[test]
fn the_first_primes_see_terms_vanish_and_twins_agree() {
    let (rng, field) = (&mut Rng::with_seed(1), large_primes().nth(2).unwrap());
    let (mut lower, mut alike) = (0, 0);
    for _ in 0..100 {
        let f = poly(rng, 2, 4, 3);
        let other = twin(rng, &f);
        assert!(other != f && !integer(rng).is_zero() && dense(rng, 3).degree() <= 3);
        lower += usize::from(f.image(field).degrees() != f.degrees());
        alike += usize::from(finished(10, &f, || f.image(field) == other.image(field)));
    }
    assert!(lower >= 10 && alike >= 10);
}
