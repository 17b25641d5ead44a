use super::primality::kronecker;
use super::*;
use crate::algebra::{Int, Rat};

fn random(rng: &mut fastrand::Rng, bits: u64) -> Int {
    &Int::from_limbs(false, &[rng.u64(..), rng.u64(..), rng.u64(..) | 1 << 63]) >> (192 - bits)
}

#[test]
fn products_of_known_primes_come_apart() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5 {
        let sizes = [rng.u64(2..12), rng.u64(13..30), rng.u64(33..42), rng.u64(47..190)];
        let primes = sizes.map(|bits| (next_prime(&random(&mut rng, bits)), rng.u64(1..3)));
        let n = primes.iter().fold(Int::ONE, |n, (p, exponent)| n * p.pow(*exponent));
        assert_eq!(factor(&n).0, primes);
    }
}

#[test]
fn mersenne_primes_are_recognised() {
    let exponents: Vec<u64> = (60..640).filter(|&k| is_prime(&((&Int::ONE << k) - Int::ONE))).collect();
    assert_eq!(exponents, [61, 89, 107, 127, 521, 607]);
}

#[test]
fn divisor_functions_agree_with_counting() {
    for n in 1..300i64 {
        let primes = factor(&n.into());
        let divisors: Vec<i64> = (1..=n).filter(|d| n % d == 0).collect();
        assert_eq!(primes.divisors(), divisors.iter().map(|&d| Int::new(d)).collect::<Vec<_>>());
        assert_eq!(primes.divisor_sum(), divisors.iter().sum::<i64>().into());
        assert_eq!(primes.totient(), (1..=n).filter(|&k| num_integer::gcd(k, n) == 1).count().into());
        let moebius_sum = divisors.iter().fold(Int::ZERO, |sum, &d| sum + factor(&d.into()).moebius());
        assert_eq!(moebius_sum, i64::from(n == 1).into());
    }
}

#[test]
fn the_kronecker_symbol_follows_euler_s_criterion() {
    let p = Int::new(1009);
    for a in (-50..50).map(Int::new) {
        assert_eq!(Int::new(kronecker(&a, &p)).modulo(&p), power_mod(&a, &Int::new(504), &p));
    }
}

#[test]
fn reduced_bases_meet_both_conditions_and_keep_the_volume() {
    let dot = |a: &[Rat], b: &[Rat]| a.iter().zip(b).fold(Rat::ZERO, |sum, (a, b)| sum + a * b);
    let minus = |a: &[Rat], c: &Rat, b: &[Rat]| a.iter().zip(b).map(|(a, b)| a - c * b).collect::<Vec<_>>();
    let mut rng = fastrand::Rng::with_seed(2);
    for n in 1..8 {
        let mut entry = |i: usize, j| Rat::from(if j < i { rng.i64(-99999..99999) } else { i64::from(i == j) * 7 });
        let basis: Vec<Vec<Rat>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
        let gram: Vec<Vec<Int>> = basis.iter().map(|a| basis.iter().map(|b| dot(a, b).floor()).collect()).collect();
        let mut orthogonal: Vec<Vec<Rat>> = Vec::new();
        for coordinates in reduce_gram(&gram).unwrap() {
            let add = |sum: Vec<Rat>, (c, b): (&Int, &Vec<Rat>)| minus(&sum, &Rat::from(-c), b);
            let (mut vector, mut mu) = (coordinates.iter().zip(&basis).fold(vec![Rat::ZERO; n], add), Rat::ZERO);
            for earlier in &orthogonal {
                mu = dot(&vector, earlier) / dot(earlier, earlier);
                assert!(mu.abs() * Rat::from(2) <= Rat::ONE);
                vector = minus(&vector, &mu, earlier);
            }
            let delta = Rat::new(99.into(), 100.into()) - &mu * &mu;
            assert!(orthogonal.last().is_none_or(|last| dot(&vector, &vector) >= delta * dot(last, last)));
            orthogonal.push(vector);
        }
        assert_eq!(orthogonal.iter().fold(Rat::ONE, |volume, v| volume * dot(v, v)), Rat::from(49).pow(n as u64));
    }
}
