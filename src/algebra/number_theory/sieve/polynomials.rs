//! Sieving the values `((a x + b)^2 - k n) / a` for all `b` with `b^2 = k n` modulo one `a`.
//!
//! If `a` is a product of `s` primes, then `b = ±B_1 ± ... ± B_s`. The signs change one at a time, in a Gray code, so
//! that the roots modulo each prime of the base move by one stored step.

use super::Relation;
use super::base::Base;
use crate::algebra::instructions::accelerated;
use crate::algebra::{Int, Zp, control};

/// Primes below this one hit too often to repay sieving; trial division finds them.
const LEAST_SIEVED: u32 = 40;

/// The bits of a value that may be missing from its sum in the sieve: those small primes, and powers.
const UNSIEVED_BITS: f64 = 13.0;

/// A relation may hold one prime up to this many times the largest of the base.
const LARGE_FACTOR: u64 = 60;

/// The polynomials with one leading coefficient, at one of them.
struct Family<'a> {
    base: &'a Base,
    members: &'a [usize],
    a: Int,
    b: Int,
    /// `2 B_j`.
    parts: Vec<Int>,
    moduli: Vec<u32>,
    /// For each prime, the two first places in the sieve where it divides the value.
    roots: [Vec<u32>; 2],
    /// For each part and prime, `2 B_j / a`.
    steps: Vec<Vec<u32>>,
    /// The logarithms, with 0 for a prime that has no two roots.
    logs: Vec<u8>,
}

impl<'a> Family<'a> {
    fn new(base: &'a Base, members: &'a [usize]) -> Family<'a> {
        let a = members.iter().fold(Int::ONE, |a, &index| a * Int::from(base.primes[index].p));
        let part = |&index: &usize| {
            let (prime, field) = (&base.primes[index], Zp::new(base.primes[index].p.into()));
            let others = a.divided(&prime.p.into());
            let scale = field.mul(prime.root.into(), field.inv(field.int(&others)).unwrap_or(0));
            others * Int::from(scale.min(field.neg(scale)))
        };
        let halves: Vec<Int> = members.iter().map(part).collect();
        let b = halves.iter().fold(Int::ZERO, |sum, part| sum + part);
        let (parts, count): (Vec<Int>, _) = (halves.iter().map(|part| part << 1).collect(), base.primes.len());
        let (mut roots, mut steps) = ([vec![0; count], vec![0; count]], vec![vec![0; count]; parts.len()]);
        let mut logs = vec![0; count];
        for (index, prime) in base.primes.iter().enumerate().skip(2).filter(|(_, prime)| prime.root != 0) {
            let field = Zp::new(prime.p.into());
            let Some(inverse) = field.inv(field.int(&a)) else { continue };
            let (offset, centre) = (field.int(&b), u64::from(base.half % prime.p));
            for (roots, root) in roots.iter_mut().zip([prime.root, prime.p - prime.root]) {
                roots[index] = field.add(field.mul(field.sub(root.into(), offset), inverse), centre) as u32;
            }
            steps
                .iter_mut()
                .zip(&parts)
                .for_each(|(steps, part)| steps[index] = field.mul(field.int(part), inverse) as u32);
            logs[index] = prime.log;
        }
        let moduli = base.primes.iter().map(|prime| prime.p).collect();
        Family { base, members, a, b, parts, moduli, roots, steps, logs }
    }

    /// Goes on to polynomial `number`, from the one before it.
    fn advance(&mut self, number: u32) {
        let part = number.trailing_zeros() as usize;
        let falls = number >> (part + 1) & 1 == 0;
        self.b = if falls { &self.b - &self.parts[part] } else { &self.b + &self.parts[part] };
        for roots in &mut self.roots {
            let primes = roots.iter_mut().zip(&self.steps[part]).zip(&self.moduli);
            accelerated(
                #[inline(always)]
                move || {
                    for ((root, &step), &p) in primes {
                        let moved = root.wrapping_add(if falls { step } else { p.wrapping_sub(step) });
                        *root = moved.min(moved.wrapping_sub(p));
                    }
                },
            );
        }
    }

    /// Adds the logarithm of each prime at the places where it divides the value.
    fn add_logs(&self, sieve: &mut [u8]) {
        for index in self.moduli.partition_point(|&p| p < LEAST_SIEVED)..self.moduli.len() {
            let (p, log) = (self.moduli[index] as usize, self.logs[index]);
            let [first, second] = [0, 1].map(|side| self.roots[side][index] as usize);
            let (mut low, mut high) = (first.min(second), first.max(second));
            while high < sieve.len() {
                sieve[high] = sieve[high].wrapping_add(log);
                sieve[low] = sieve[low].wrapping_add(log);
                (low, high) = (low + p, high + p);
            }
            if let Some(sum) = sieve.get_mut(low) {
                *sum = sum.wrapping_add(log);
            }
        }
    }

    /// The relation at a place in the sieve, if its value has no factor beyond `bound`.
    fn relation(&self, place: u32, bound: u64) -> Option<Relation> {
        let root = &self.a * Int::new(i64::from(place) - i64::from(self.base.half)) + &self.b;
        let value = (&root * &root - &self.base.multiple).divided(&self.a);
        let mut primes: Vec<u32> = self.members.iter().map(|&index| index as u32).collect();
        primes.extend(value.is_negative().then_some(0));
        let mut rest = Some(value.abs()).filter(|rest| !rest.is_zero())?;
        for (index, &p) in self.moduli.iter().enumerate().skip(1) {
            let residue = if place < p { place } else { place % p };
            if self.logs[index] == 0 || residue == self.roots[0][index] || residue == self.roots[1][index] {
                while rest.mod_u64(p.into()) == 0 {
                    rest = rest.divided(&p.into());
                    primes.push(index as u32);
                }
            }
        }
        Some(Relation { root: root.abs(), primes, large: rest.to_u64().filter(|&large| large < bound)? })
    }
}

/// The relations of all polynomials whose leading coefficient is the product of the primes `members`.
pub fn sieve(base: &Base, members: &[usize]) -> Vec<Relation> {
    let mut family = Family::new(base, members);
    let bound = LARGE_FACTOR * u64::from(family.moduli[family.moduli.len() - 1]);
    let value_bits = base.multiple.bits() as f64 / 2.0 + f64::from(base.half).log2() - 0.5;
    // A sum that reaches the threshold has its top bit set.
    let start = (128.0 - (value_bits - (bound as f64).log2() - UNSIEVED_BITS)) as u8;
    let (mut sieve, mut found) = (vec![0; 2 * base.half as usize], Vec::new());
    for number in 0..1 << (members.len() - 1) {
        control::checkpoint();
        if number > 0 {
            family.advance(number);
        }
        sieve.fill(start);
        family.add_logs(&mut sieve);
        for (block, sums) in sieve.as_chunks::<64>().0.iter().enumerate() {
            if sums.iter().fold(0, |all, sum| all | sum) >= 128 {
                let places = (0..64).filter(|&k| sums[k] >= 128).map(|k| (64 * block + k) as u32);
                found.extend(places.filter_map(|place| family.relation(place, bound)));
            }
        }
    }
    found
}
