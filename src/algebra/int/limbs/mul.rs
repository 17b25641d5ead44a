//! Products: the choice of method by size and by what the processor offers.

use super::{Limbs, add, add_mul_word, add_word, classical, ntt, sub, sub_mul_word, sub_word, zeros};
use crate::algebra::control;

/// Whether products of a few hundred digits run on 52-bit vectors, which moves the break-even of other methods.
pub fn has_ifma() -> bool {
    #[cfg(target_arch = "x86_64")]
    return super::ifma::is_available();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Rough cycles for the quadratic and Karatsuba methods.
fn classical_cost(short: usize, long: usize) -> f64 {
    let (short, long) = (short as f64, long as f64);
    if has_ifma() {
        (2.5 * short * long).min(100.0 + (0.4 * short + 8.0) * long)
    } else {
        let base = classical::KARATSUBA_LIMBS as f64;
        1.6 * long * short.min(base * (short / base).powf(0.65))
    }
}

/// Rough cycles for a product of numbers with these counts of digits.
pub fn product_cost(a: usize, b: usize) -> f64 {
    classical_cost(a.min(b), a.max(b)).min(ntt::cost(a + b))
}

/// Writes `a * b` to `out`, which is as long as both together.
#[inline]
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() < 3 || short.len() * long.len() < 80 {
        classical::schoolbook(out, short, long)
    } else {
        large(out, short, long)
    }
}

fn large(out: &mut [u64], short: &[u64], long: &[u64]) {
    control::checkpoint();
    if long.len() > 4096 && long.len() > 12 * short.len() {
        return in_pieces(out, short, long);
    }
    if short.len() > 48 && ntt::cost(out.len()) < classical_cost(short.len(), long.len()) {
        return ntt::mul_into(out, short, long);
    }
    #[cfg(target_arch = "x86_64")]
    if super::ifma::try_mul_into(out, short, long) {
        return;
    }
    classical::mul_into(out, short, long);
}

/// A very unbalanced product, as several that fit the cache better.
fn in_pieces(out: &mut [u64], short: &[u64], long: &[u64]) {
    let step = (6 * short.len()).next_power_of_two().max(2048) - short.len();
    out.fill(0);
    for (index, piece) in long.chunks(step).enumerate() {
        add(&mut out[index * step..], &product(short, piece));
    }
}

/// Refuses a product that cannot fit in memory with its working space.
#[inline]
pub fn reserve_product(a: &[u64], b: &[u64]) {
    control::reserve(24.0 * (a.len() + b.len()) as f64);
}

#[inline]
pub fn product(a: &[u64], b: &[u64]) -> Limbs {
    reserve_product(a, b);
    let mut out = zeros(a.len() + b.len());
    mul_into(&mut out, a, b);
    out
}

/// Adds or subtracts `a * b` in two's complement. `target` is as long as both together.
#[inline]
pub fn add_product(target: &mut [u64], subtract: bool, a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() > 3 && short.len() * long.len() >= 100 {
        let product = product(short, long);
        _ = if subtract { sub(target, &product) } else { add(target, &product) };
        return;
    }
    for (i, &word) in short.iter().enumerate() {
        add_multiple(&mut target[i..], subtract, long, word);
    }
}

/// [`add_product`] for a word. Tells whether the result wraps around.
#[inline(always)]
pub fn add_multiple(target: &mut [u64], subtract: bool, a: &[u64], word: u64) -> bool {
    let (low, high) = target.split_at_mut(a.len());
    if subtract { sub_word(high, sub_mul_word(low, a, word)) } else { add_word(high, add_mul_word(low, a, word)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::instructions::Instructions;

    #[test]
    fn every_transform_agrees_with_the_schoolbook() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in [2, 63, 64, 65, 130, 200, 330, 450, 512, 700, 1100, 1900, 4200, 8300] {
            let digits: Vec<u64> = (0..len).map(|_| if len % 100 == 0 { u64::MAX } else { rng.u64(..) }).collect();
            let (short, long) = digits.split_at(rng.usize(1..=len.min(1200) / 2));
            let (mut expected, mut out) = (vec![0; len], vec![0; len]);
            classical::schoolbook(&mut expected, short, long);
            for isa in Instructions::available() {
                ntt::mul_with::<3>(isa, &mut out, short, long);
                assert!(out == expected, "{isa:?} at {len}");
                ntt::mul_with::<4>(isa, &mut out, short, long);
                assert!(out == expected, "{isa:?} at {len} with four primes");
            }
        }
    }
}
