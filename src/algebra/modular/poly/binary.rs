//! Factoring over GF(2), with 64 coefficients in a word.
//!
//! Squaring only spreads the bits, so the plain distinct-degree method, which squares once for each degree, beats the
//! baby and giant steps of the general one. Equal degrees are split by traces. See von zur Gathen and Gerhard,
//! *Polynomial factorization over F2* (2002).

use fastrand::Rng;

use super::Poly;
use crate::algebra::control;

/// Below this many words a product is done word by word, and above by Karatsuba's method.
const KARATSUBA_WORDS: usize = 24;

/// How many degrees share one gcd.
const BATCH: usize = 48;

/// Bit `k` is the coefficient of `x^k`. The last word is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bits(pub Vec<u64>);

/// `sum += a b`, by shifts.
fn add_portable_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (i, &x) in a.iter().enumerate() {
        let mut multiples = [0u128; 16];
        (1..16).for_each(|k| multiples[k] = multiples[k / 2] << 1 ^ if k % 2 == 1 { x.into() } else { 0 });
        for (j, &y) in b.iter().enumerate() {
            let product =
                (0..16).rev().fold(0, |product, digit| product << 4 ^ multiples[(y >> (4 * digit) & 15) as usize]);
            sum[i + j] ^= product as u64;
            sum[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

/// `sum += a b`, by the processor's carry-less product.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
fn add_carryless_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    use std::arch::x86_64::*;
    for k in 0..a.len() + b.len() - 1 {
        let (first, last) = ((k + 1).saturating_sub(b.len()), k.min(a.len() - 1));
        let mut column = _mm_setzero_si128();
        for (&x, &y) in a[first..=last].iter().zip(b[k - last..=k - first].iter().rev()) {
            let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(x as i64), _mm_cvtsi64_si128(y as i64));
            column = _mm_xor_si128(column, product);
        }
        sum[k] ^= _mm_cvtsi128_si64(column) as u64;
        sum[k + 1] ^= _mm_cvtsi128_si64(_mm_srli_si128::<8>(column)) as u64;
    }
}

fn add_words(sum: &mut [u64], other: &[u64]) {
    sum.iter_mut().zip(other).for_each(|(own, other)| *own ^= other);
}

/// The `a.len() + b.len()` words of the product.
pub fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut sum = vec![0; a.len() + b.len()];
    let half = a.len().max(b.len()).div_ceil(2);
    if a.len().min(b.len()) > half.max(KARATSUBA_WORDS) {
        control::checkpoint();
        let ((a_low, a_high), (b_low, b_high)) = (a.split_at(half), b.split_at(half));
        let (mut a_sum, mut b_sum) = (a_low.to_vec(), b_low.to_vec());
        add_words(&mut a_sum, a_high);
        add_words(&mut b_sum, b_high);
        add_words(&mut sum[half..], &product(&a_sum, &b_sum));
        for (start, part) in [(0, product(a_low, b_low)), (2 * half, product(a_high, b_high))] {
            add_words(&mut sum[start..], &part);
            add_words(&mut sum[half..], &part);
        }
    } else if !a.is_empty() && !b.is_empty() {
        #[cfg(target_arch = "x86_64")]
        if std::is_x86_feature_detected!("pclmulqdq") {
            // SAFETY: the processor has the instruction. It does in one step what takes the portable loop sixteen.
            unsafe { add_carryless_product(&mut sum, a, b) };
            return sum;
        }
        add_portable_product(&mut sum, a, b);
    }
    sum
}

impl Bits {
    pub fn new(mut words: Vec<u64>) -> Bits {
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        Bits(words)
    }

    /// The degree plus one.
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    pub fn plus(&self, other: &Bits) -> Bits {
        let (long, short) = if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let mut sum = long.0.clone();
        add_words(&mut sum, &short.0);
        Bits::new(sum)
    }

    pub fn times(&self, other: &Bits) -> Bits {
        Bits::new(product(&self.0, &other.0))
    }

    pub fn squared(&self) -> Bits {
        let spread = |half: u64| {
            let masks = [
                0x0000_ffff_0000_ffff,
                0x00ff_00ff_00ff_00ff,
                0x0f0f_0f0f_0f0f_0f0f,
                0x3333_3333_3333_3333,
                0x5555_5555_5555_5555,
            ];
            masks.iter().zip([16, 8, 4, 2, 1]).fold(half, |word, (mask, shift)| (word | word << shift) & mask)
        };
        Bits::new(self.0.iter().flat_map(|word| [spread(word & 0xffff_ffff), spread(word >> 32)]).collect())
    }

    /// The quotient by `x^by`.
    fn lowered(&self, by: usize) -> Bits {
        let word = |k: usize| u128::from(self.0.get(k).copied().unwrap_or(0));
        Bits::new((by / 64..self.0.len()).map(|k| ((word(k + 1) << 64 | word(k)) >> (by % 64)) as u64).collect())
    }

    /// Leaves the remainder, and returns the quotient.
    pub fn divide(&mut self, divisor: &Bits) -> Bits {
        control::checkpoint();
        let mut quotient = vec![0; (self.0.len() + 1).saturating_sub(divisor.0.len())];
        while let Some(gap) = self.len().checked_sub(divisor.len()) {
            if gap % 64 == 63 {
                control::checkpoint();
            }
            quotient[gap / 64] |= 1 << (gap % 64);
            let mut carry = 0;
            for (own, &word) in self.0[gap / 64..].iter_mut().zip(divisor.0.iter().chain([&0])) {
                let shifted = u128::from(word) << (gap % 64);
                *own ^= shifted as u64 | std::mem::replace(&mut carry, (shifted >> 64) as u64);
            }
            *self = Bits::new(std::mem::take(&mut self.0));
        }
        Bits::new(quotient)
    }

    pub fn gcd(&self, other: &Bits) -> Bits {
        let (mut high, mut low) = (self.clone(), other.clone());
        while low.len() > 0 {
            high.divide(&low);
            std::mem::swap(&mut high, &mut low);
        }
        high
    }
}

/// Residues modulo `f`, reduced by Barrett's method.
pub struct Modulus {
    pub f: Bits,
    /// The quotient of `x^(2n)` by `f`, of degree `n`.
    reciprocal: Bits,
}

impl Modulus {
    pub fn new(f: Bits) -> Modulus {
        let top = 2 * (f.len() - 1);
        let mut power = vec![0; top / 64 + 1];
        power[top / 64] = 1 << (top % 64);
        Modulus { reciprocal: Bits(power).divide(&f), f }
    }

    /// The remainder of a product of two residues.
    pub fn reduce(&self, wide: &Bits) -> Bits {
        control::checkpoint();
        let degree = self.f.len() - 1;
        wide.plus(&wide.lowered(degree).times(&self.reciprocal).lowered(degree).times(&self.f))
    }
}

/// For each degree of an irreducible factor, the product of those factors.
fn distinct_degrees(f: Bits) -> Vec<(usize, Bits)> {
    let x = Bits(vec![2]);
    let (mut groups, mut rest, mut frobenius, mut done) = (Vec::new(), Modulus::new(f), x.clone(), 0);
    while 2 * (done + 1) < rest.f.len() {
        let (mut differences, mut all) = (Vec::new(), Bits(vec![1]));
        for _ in 0..BATCH {
            frobenius = rest.reduce(&frobenius.squared());
            let difference = frobenius.plus(&x);
            all = rest.reduce(&all.times(&difference));
            differences.push(difference);
        }
        let mut found = rest.f.gcd(&all);
        if found.len() > 1 {
            rest = Modulus::new(rest.f.divide(&found));
            frobenius.divide(&rest.f);
        }
        for (degree, difference) in (done + 1..).zip(&differences) {
            if found.len() > 1 {
                let group = difference.gcd(&found);
                found = found.divide(&group);
                groups.push((degree, group));
            }
        }
        done += BATCH;
    }
    groups.push((rest.f.len() - 1, rest.f));
    groups.retain(|(_, group)| group.len() > 1);
    groups
}

/// The irreducible factors of a square-free polynomial of positive degree, whose coefficients are 0 and 1.
pub(super) fn irreducible_factors(f: &[u64], rng: &mut Rng) -> Vec<Poly> {
    let packed = f.chunks(64).map(|chunk| chunk.iter().rev().fold(0, |word, bit| word << 1 | bit));
    let (mut groups, mut factors) = (distinct_degrees(Bits::new(packed.collect())), Vec::new());
    while let Some((degree, group)) = groups.pop() {
        if group.len() == degree + 1 {
            factors.push((0..=degree).map(|k| group.0[k / 64] >> (k % 64) & 1).collect());
            continue;
        }
        // The trace of a random residue is 0 or 1 modulo each factor, with equal chances.
        let mut element = Bits::new(group.0.iter().map(|_| rng.u64(..)).collect());
        element.divide(&group);
        let mut modulus = Modulus::new(group);
        let trace = (1..degree).fold(element.clone(), |trace, _| modulus.reduce(&trace.squared()).plus(&element));
        let part = modulus.f.gcd(&trace);
        let parts = [modulus.f.divide(&part), part];
        groups.extend(parts.into_iter().filter(|part| part.len() > 1).map(|part| (degree, part)));
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Zp;
    use crate::algebra::modular::Polys;

    #[test]
    fn every_way_to_multiply_agrees() {
        let rng = &mut Rng::with_seed(1);
        for (left, right) in [(1, 1), (3, 40), (25, 25), (49, 26), (61, 100)] {
            let [a, b] = [left, right].map(|len| (0..len).map(|_| rng.u64(..)).collect::<Vec<_>>());
            let mut plain = vec![0; left + right];
            add_portable_product(&mut plain, &a, &b);
            assert_eq!(product(&a, &b), plain);
            assert_eq!(Bits::new(a.clone()).squared(), Bits::new(product(&a, &a)));
        }
    }

    #[test]
    fn the_factors_are_those_of_the_general_method() {
        let (rng, ring) = (&mut Rng::with_seed(1), Polys(Zp::new(2)));
        let random = (1..200).step_by(3).map(|degree| (0..degree).map(|_| rng.u64(..2)).chain([1]).collect::<Poly>());
        let cyclotomic = [63, 127, 255].map(|degree| (0..=degree).map(|k| u64::from(k % degree == 0)).collect());
        for f in random.collect::<Vec<_>>().into_iter().chain(cyclotomic).filter(|f| ring.is_squarefree(f)) {
            let mut both = [irreducible_factors(&f, rng), ring.split_groups(ring.distinct_degrees(&f), rng)];
            both.iter_mut().for_each(|factors| factors.sort());
            assert_eq!(both[0], both[1]);
        }
    }
}
