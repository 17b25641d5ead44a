//! The factor base: the small primes modulo which `k n` is a square, for a small multiplier `k`.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::algebra::modular::is_prime;
use crate::algebra::{Int, Zp, control};

/// For `n` of so many bits, the number of primes; it is interpolated between them.
/// To measure them, time `factor` on products of two primes of equal size.
const SIZES: [(u64, usize); 8] =
    [(90, 150), (120, 350), (150, 900), (170, 1700), (200, 4000), (230, 9000), (250, 15_000), (270, 24_000)];

/// The sieve covers `-half..half`. Up to this many bits of `n` it fits the first-level cache.
const NARROW_BITS: u64 = 185;

/// The primes of a leading coefficient have about this many bits.
const LEADING_PRIME_BITS: f64 = 11.0;

/// How often a leading coefficient is drawn before the supply counts as exhausted.
const MAX_DRAWS: usize = 10_000;

/// A prime, a square root of `k n` modulo it, and its rounded binary logarithm.
pub struct Prime {
    pub p: u32,
    pub root: u32,
    pub log: u8,
}

pub struct Base {
    /// `k n`.
    pub multiple: Int,
    /// After a place for the sign, and 2.
    pub primes: Vec<Prime>,
    /// Half the length of the sieve.
    pub half: u32,
}

/// A square root modulo an odd prime, by Tonelli and Shanks.
fn square_root(field: Zp, square: u64) -> Option<u64> {
    let p = field.modulus();
    let is_square = |x| field.pow(x, p / 2) != p - 1;
    if square == 0 || !is_square(square) {
        return (square == 0).then_some(0);
    }
    let odd = (p - 1) >> (p - 1).trailing_zeros();
    let mut unit = field.pow((2..p).find(|&x| !is_square(x))?, odd);
    let (mut root, mut error) = (field.pow(square, odd.div_ceil(2)), field.pow(square, odd));
    for order in (1..(p - 1).trailing_zeros()).rev() {
        let next = field.mul(unit, unit);
        if field.pow(error, 1 << (order - 1)) != 1 {
            (root, error) = (field.mul(root, unit), field.mul(error, next));
        }
        unit = next;
    }
    Some(root)
}

/// Knuth and Schroeppel's choice: the multiplier for which small primes are expected to take most out of each value.
fn multiplier(n: &Int) -> u64 {
    let fields: Vec<(Zp, u64)> = (3..400).filter(|&p| is_prime(p)).map(|p| (Zp::new(p), n.mod_u64(p))).collect();
    let gain = |k: u64| {
        let of_prime = |&(field, residue): &(Zp, u64)| {
            let p = field.modulus();
            match field.pow(k * residue % p, p / 2) {
                0 => (p as f64).ln() / p as f64,
                1 => 2.0 * (p as f64).ln() / (p - 1) as f64,
                _ => 0.0,
            }
        };
        let twos = [2.0, 0.5, 1.0, 0.5][(k * n.mod_u64(8) % 8 / 2) as usize];
        fields.iter().map(of_prime).sum::<f64>() + twos * 2f64.ln() - (k as f64).ln() / 2.0
    };
    let squarefree = (1..74).step_by(2).filter(|k| [9, 25, 49].iter().all(|square| k % square != 0));
    squarefree.map(|k| (k, gain(k))).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(1, |(k, _)| k)
}

impl Base {
    /// The base for `n`, or a divisor that turned up on the way.
    pub fn new(n: &Int) -> Result<Base, Int> {
        let bits = n.bits().clamp(SIZES[0].0, SIZES[SIZES.len() - 1].0);
        let above = SIZES.iter().position(|&(own, _)| own >= bits).unwrap_or(1).max(1);
        let ((low, few), (high, many)) = (SIZES[above - 1], SIZES[above]);
        let count = few + (many - few) * (bits - low) as usize / (high - low) as usize;
        let multiple = n * Int::from(multiplier(n));
        let mut primes = vec![Prime { p: 1, root: 0, log: 0 }, Prime { p: 2, root: 1, log: 1 }];
        for p in (3..).step_by(2).filter(|&p| is_prime(p)) {
            control::checkpoint();
            if primes.len() == count {
                break;
            } else if n.mod_u64(p) == 0 {
                return Err(p.into());
            } else if let Some(root) = square_root(Zp::new(p), multiple.mod_u64(p)) {
                primes.push(Prime { p: p as u32, root: root as u32, log: (p as f64).log2().round() as u8 });
            }
        }
        Ok(Base { multiple, primes, half: if bits <= NARROW_BITS { 1 << 14 } else { 1 << 16 } })
    }

    /// The numbers of the primes of a new leading coefficient near `sqrt(2 k n) / half`, which keeps the values least.
    pub fn new_family(&self, rng: &mut Rng, used: &mut FxHashSet<Vec<usize>>) -> Option<Vec<usize>> {
        let size = |index: usize| f64::from(self.primes[index].p).log2();
        let nearest = |bits: f64| self.primes.partition_point(|prime| f64::from(prime.p).log2() < bits);
        let target = (self.multiple.bits() as f64 + 0.5) / 2.0 - f64::from(self.half).log2();
        let count = (target / LEADING_PRIME_BITS.min(size(self.primes.len() - 1) - 1.0)).ceil();
        let choices = nearest(target / count - 0.7).max(3)..nearest(target / count + 0.7).min(self.primes.len());
        (0..MAX_DRAWS).find_map(|_| {
            let mut family: Vec<usize> = (1..count as usize).filter_map(|_| rng.choice(choices.clone())).collect();
            family.push(nearest(target - family.iter().map(|&index| size(index)).sum::<f64>()));
            family.sort_unstable();
            let is_usable = |&index: &usize| index > 2 && self.primes.get(index).is_some_and(|prime| prime.root != 0);
            let is_valid = family.is_sorted_by(|a, b| a < b) && family.iter().all(is_usable);
            (is_valid && used.insert(family.clone())).then_some(family)
        })
    }
}
