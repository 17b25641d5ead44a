//! Integer factoring: trial division, perfect powers, Pollard's rho, elliptic curves and the quadratic sieve, in that order.

use std::collections::BTreeMap;

use super::montgomery::Montgomery;
use super::{Factorization, ecm, is_prime, sieve};
use crate::algebra::{Int, control, modular};

const TRIAL_BITS: u64 = 12;

/// Divides out the highest power of `p`, by repeated squaring, and returns its exponent.
fn remove(n: &mut Int, p: &Int) -> u64 {
    let Some(quotient) = n.exact_div(p) else { return 0 };
    *n = quotient;
    let pairs = remove(n, &(p * p));
    let last = n.exact_div(p).map(|quotient| *n = quotient);
    1 + 2 * pairs + u64::from(last.is_some())
}

/// A proper divisor of an odd `n` by Brent's form of Pollard's rho, if a short run finds one.
fn rho(n: &Int) -> Option<Int> {
    let ring = Montgomery::new(n);
    let one = ring.residue(&Int::ONE);
    let (mut hare, mut product) = (ring.residue(&Int::new(2)), one.clone());
    for round in 0..15 {
        let tortoise = hare.clone();
        for _ in 0..1 << round {
            control::checkpoint();
            hare = ring.add(&ring.mul(&hare, &hare), &one);
            product = ring.mul(&product, &ring.sub(&hare, &tortoise));
        }
        let divisor = ring.gcd(&product);
        if !divisor.is_one() {
            return (&divisor != n).then_some(divisor);
        }
    }
    None
}

/// A root and its prime exponent, if `n`, which has no small factor, is a perfect power.
fn perfect_power(n: &Int) -> Option<(Int, u64)> {
    (2..=n.bits() / TRIAL_BITS).filter(|&k| modular::is_prime(k)).find_map(|k| {
        control::checkpoint();
        Some((n.root(k as usize), k)).filter(|(root, _)| &root.pow(k) == n)
    })
}

/// A proper divisor of an odd composite that is no perfect power.
fn divisor(n: &Int) -> Int {
    let by_sieve = || {
        // The curves get about a fifth of the time that the sieve will take, which doubles with every ten bits.
        let max_bound = 1 << (n.bits().saturating_sub(20) / 15);
        ecm::split(n, max_bound).or_else(|| sieve::split(n))
    };
    let quick = rho(n).or_else(|| sieve::BITS.contains(&n.bits()).then(by_sieve)?);
    quick.or_else(|| ecm::split(n, usize::MAX)).expect("the bounds of the curves never end")
}

/// The primes of `|n|`, rising, with their exponents. 0 has none.
pub fn factor(n: &Int) -> Factorization {
    let mut found = BTreeMap::new();
    let mut rest = n.abs().max(Int::ONE);
    for p in (2..1 << TRIAL_BITS).filter(|&p| p == 2 || p % 2 == 1) {
        control::checkpoint();
        if rest.bits() <= 64 {
            break;
        }
        if rest.mod_u64(p) == 0 {
            found.insert(Int::from(p), remove(&mut rest, &p.into()));
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((n, exponent)) = pending.pop() {
        if let Some(word) = n.to_u64() {
            for (p, count) in num_prime::nt_funcs::factorize64(word).into_iter().filter(|&(p, _)| p > 1) {
                *found.entry(p.into()).or_default() += exponent * count as u64;
            }
        } else if is_prime(&n) {
            *found.entry(n).or_default() += exponent;
        } else if let Some((root, power)) = perfect_power(&n) {
            pending.push((root, exponent * power));
        } else {
            let divisor = divisor(&n);
            pending.extend([(n / &divisor, exponent), (divisor, exponent)]);
        }
    }
    Factorization(found.into_iter().collect())
}
