//! The self-initialising quadratic sieve, with one large prime.
//!
//! It collects relations `y^2 = product of small primes` modulo `n`. A set of them in which every prime occurs an even
//! number of times gives `x^2 = z^2`, and half the time `gcd(x - z, n)` is a proper divisor. Its cost depends on the size
//! of `n` alone, so it takes over where elliptic curves have found no small factor.
//! See S. Contini, *Factoring integers with the self-initializing quadratic sieve* (1997).

mod base;
mod polynomials;
mod squares;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use self::base::Base;
use crate::algebra::{Int, control};

/// The sizes of `n` that the sieve takes. Above them its dense linear algebra would cost more than the sieving.
pub(super) const BITS: std::ops::RangeInclusive<u64> = 90..=270;

/// Relations beyond the number of primes. Each gives a set that succeeds half the time.
const SPARE_RELATIONS: usize = 24;

/// `root^2 = large * product of the primes with these numbers` modulo `n`. Number 0 stands for -1.
#[derive(Clone)]
struct Relation {
    root: Int,
    primes: Vec<u32>,
    /// A factor beyond the base, or 1. In a relation made of two, it occurs twice.
    large: u64,
}

/// A proper divisor of an odd composite `n` that is no perfect power. `None` if every set of relations failed.
pub(super) fn split(n: &Int) -> Option<Int> {
    let base = match Base::new(n) {
        Ok(base) => base,
        Err(divisor) => return Some(divisor),
    };
    let (mut full, mut partial) = (Vec::new(), FxHashMap::<u64, Relation>::default());
    let (mut rng, mut families, mut roots) = (Rng::with_seed(1), FxHashSet::default(), FxHashSet::default());
    while full.len() < base.primes.len() + SPARE_RELATIONS {
        let batch: Option<Vec<_>> = (0..control::threads()).map(|_| base.new_family(&mut rng, &mut families)).collect();
        for relation in control::par_map(batch?, |family| polynomials::sieve(&base, &family)).into_iter().flatten() {
            if !roots.insert(relation.root.clone()) {
                continue;
            }
            match partial.get(&relation.large) {
                _ if relation.large == 1 => full.push(relation),
                Some(twin) => {
                    let (root, primes) = (&relation.root * &twin.root, [&relation.primes[..], &twin.primes].concat());
                    full.push(Relation { root, primes, large: relation.large });
                }
                None => _ = partial.insert(relation.large, relation),
            }
        }
    }
    squares::divisor(n, &base, &full)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number_theory::next_prime;

    #[test]
    fn products_of_two_and_three_primes_are_split() {
        let rng = &mut Rng::with_seed(1);
        for sizes in [&[45, 46][..], &[40, 60], &[58, 59], &[33, 34, 35], &[13, 40, 45], &[62, 63]] {
            let mut prime = |bits: u64| next_prime(&Int::from(rng.u64(1 << (bits - 1)..1 << bits)));
            let n = sizes.iter().fold(Int::ONE, |n, &bits| n * prime(bits));
            let divisor = split(&n).unwrap();
            assert!(!divisor.is_one() && divisor != n && n.exact_div(&divisor).is_some());
        }
    }
}
