//! Stein's binary gcd, with its steps found from single words and applied many at a time, as Pornin does.

use std::hint::select_unpredictable;

use super::exact::{LOW_END_LIMBS, cancel_low_digits, shifted_down, twos};
use super::{Limbs, WordDivisor, bits, deposit, div_rem, negate, trimmed, word_at, zeros};
use crate::algebra::instructions::accelerated;

/// The halvings in one batch.
const BATCH: u32 = 62;

/// The gcd of two words, after one division that evens out their sizes.
#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    let Some(rest) = large.checked_rem(small) else { return large };
    if rest == 0 {
        return small;
    }
    let (mut a, mut b) = (small >> small.trailing_zeros(), rest >> rest.trailing_zeros());
    while a != b {
        let twos = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.abs_diff(b) >> twos, a.min(b));
    }
    a << (small | rest).trailing_zeros()
}

/// The gcd of two non-zero numbers, which it spoils, in quadratic time.
pub fn gcd(a: &mut [u64], b: &mut [u64]) -> Limbs {
    let (a_twos, b_twos) = (twos(a), twos(b));
    let (odd, twos) = (trimmed(odd_gcd(shifted_down(a, a_twos), shifted_down(b, b_twos))), a_twos.min(b_twos));
    let mut out = zeros(odd.len() + twos as usize / 64 + 1);
    deposit(&mut out, twos, odd.iter().copied());
    out
}

/// The gcd of numbers of which one is odd.
fn odd_gcd<'a>(mut a: &'a mut [u64], mut b: &'a mut [u64]) -> &'a [u64] {
    loop {
        let (a_bits, b_bits) = (bits(a), bits(b));
        let (large, small) = (a_bits.max(b_bits), a_bits.min(b_bits));
        let len = large.div_ceil(64) as usize;
        if small > 64 && large - small < 64 && len <= a.len().min(b.len()) {
            (a, b) = (&mut a[..len], &mut b[..len]);
            accelerated(
                #[inline(always)]
                || run_batch(a, b, large - 64),
            );
            continue;
        }
        if a_bits < b_bits {
            std::mem::swap(&mut a, &mut b);
        }
        match *trimmed(b) {
            [] => return a,
            [word] => {
                b[0] = word_gcd(word, WordDivisor::new(word).remainder(&a[..len]));
                return b;
            }
            ref divisor if divisor.len() < LOW_END_LIMBS.min(len) && divisor[0] & 1 == 1 => {
                let cleared = len - divisor.len();
                let negative = cancel_low_digits(&mut a[..len], divisor, cleared);
                a = &mut a[cleared..len];
                if negative {
                    negate(a);
                }
            }
            ref divisor => {
                let rest = div_rem(&a[..len], divisor).1;
                a = &mut a[..rest.len()];
                a.copy_from_slice(&rest);
            }
        }
    }
}

/// Runs the algorithm on `[leading word, lowest word, f, g]` for each number, of which `b` is odd, and
/// returns the `[f, g]`. Each number ends as `|f a - g b| / 2^BATCH`, and one of the two differences is negative.
#[inline(always)]
fn batch_steps(mut a: [u64; 4], mut b: [u64; 4]) -> [[u64; 2]; 2] {
    let mut stop = 1u64 << BATCH;
    let mut twos = (a[1] | stop).trailing_zeros();
    loop {
        (a[0], a[1], b[2], b[3], stop) = (a[0] >> twos, a[1] >> twos, b[2] << twos, b[3] << twos, stop >> twos);
        if stop == 1 {
            return [[a[2], a[3]], [b[2], b[3]]];
        }
        let (is_less, low) = (a[0] < b[0], a[1].wrapping_sub(b[1]));
        twos = (low | stop).trailing_zeros();
        let pick = |x, y| select_unpredictable(is_less, x, y);
        let high = pick(b[0].wrapping_sub(a[0]), a[0].wrapping_sub(b[0]));
        let difference = [high, pick(low.wrapping_neg(), low), a[2] + b[2], a[3] + b[3]];
        (a, b) = (difference, [pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2]), pick(a[3], b[3])]);
    }
}

/// One batch on numbers of equal lengths whose leading words start at bit `top`.
#[inline(always)]
fn run_batch(a: &mut [u64], b: &mut [u64], top: u64) {
    let (a, b) = if b[0] & 1 == 1 { (a, b) } else { (b, a) };
    let [first, second] = batch_steps([word_at(a, top), a[0], 1, 0], [word_at(b, top), b[0], 0, 1]);
    let times = |x: u64, y: u64| (u128::from(x) * u128::from(y)) as i128;
    let in_order = times(first[0], second[1]) > times(first[1], second[0]);
    let ([f0, g0], [f1, g1]) = select_unpredictable(in_order, (first, second), (second, first));
    let step = |x: u64, y: u64, last: [i128; 2]| {
        [(last[0] >> 64) + times(x, f0) - times(y, g0), (last[1] >> 64) + times(y, g1) - times(x, f1)]
    };
    let join = |low: i128, high: i128| (low as u64) >> BATCH | (high as u64) << (64 - BATCH);
    let (mut sums, last) = (step(a[0], b[0], [0; 2]), a.len() - 1);
    let b = &mut b[..=last];
    for i in 0..last {
        let next = step(a[i + 1], b[i + 1], sums);
        (a[i], b[i], sums) = (join(sums[0], next[0]), join(sums[1], next[1]), next);
    }
    // A comparison of leading words can be wrong, which costs only a sign.
    for (n, sum) in [(a, sums[0]), (b, sums[1])] {
        n[last] = (sum >> BATCH) as u64;
        if sum < 0 {
            negate(n);
        }
    }
}
