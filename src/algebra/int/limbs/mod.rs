//! Natural numbers as slices of 64-bit digits, lowest first: the kernels behind large integers.

#[cfg(target_arch = "x86_64")]
mod adx;
mod binary_gcd;
mod classical;
mod div;
mod exact;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod lehmer;
mod mul;
mod ntt;

use std::cmp::Ordering;

pub use binary_gcd::{gcd, word_gcd};
pub use div::{WordDivisor, div_normalized, div_rem};
pub use exact::{LOW_END_LIMBS, cancel_low_digits, shifted_down, twos};
pub use lehmer::{Cofactors, reduce_by_words};
pub use mul::{add_multiple, add_product, has_ifma, mul_into, product, product_cost, reserve_product};

/// Digits that stay on the stack while there are few.
pub type Limbs = smallvec::SmallVec<[u64; 24]>;

/// `len` zero digits.
#[inline]
pub fn zeros(len: usize) -> Limbs {
    if len <= 24 { Limbs::from_buf_and_len([0; 24], len) } else { Limbs::from_vec(vec![0; len]) }
}

/// Lends `len` zero digits. Unlike [`zeros`], it moves none of them, which matters where an operation is short.
#[inline(always)]
pub fn with_zeros<R>(len: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    const ON_STACK: usize = 24;
    let (mut stack, mut heap);
    work(if len <= ON_STACK {
        stack = [0; ON_STACK];
        &mut stack[..len]
    } else {
        heap = vec![0; len];
        &mut heap
    })
}

/// Without its high zero digits.
#[inline]
pub fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

#[inline]
pub fn bits(a: &[u64]) -> u64 {
    let a = trimmed(a);
    a.last().map_or(0, |top| 64 * a.len() as u64 - u64::from(top.leading_zeros()))
}

pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// The 64 bits from position `start` up.
#[inline]
pub fn word_at(a: &[u64], start: u64) -> u64 {
    let limb = |index: u64| u128::from(a.get(index as usize).copied().unwrap_or(0));
    ((limb(start / 64 + 1) << 64 | limb(start / 64)) >> (start % 64)) as u64
}

/// Fills `out` with the bits of `a` from position `start` up.
#[inline]
pub fn extract(out: &mut [u64], a: &[u64], start: u64) {
    let (a, shift) = (a.get((start / 64) as usize..).unwrap_or_default(), start % 64);
    let paired = a.len().saturating_sub(1).min(out.len());
    for ((limb, low), high) in out.iter_mut().zip(a).zip(a.get(1..).unwrap_or_default()) {
        *limb = low >> shift | high << 1 << (63 - shift);
    }
    if let Some((next, rest)) = out[paired..].split_first_mut() {
        *next = a.get(paired).map_or(0, |low| low >> shift);
        rest.iter_mut().for_each(|limb| *limb = 0);
    }
}

/// Sets the bits of `value << start` in `target`, which has a digit to spare above them.
#[inline]
pub fn deposit(target: &mut [u64], start: u64, value: impl IntoIterator<Item = u64>) {
    let (mut index, shift) = ((start / 64) as usize, start % 64);
    let mut carry = 0;
    for limb in value {
        target[index] |= limb << shift | carry;
        carry = limb >> 1 >> (63 - shift);
        index += 1;
    }
    target[index] |= carry;
}

/// Defines `target op= a` for a target at least as long, the same for one word, and `out = a op b` for an `a` at
/// least as long. All tell of overflow. Within a block of four digits, the carry stays in the processor's flag.
macro_rules! carry_chain {
    ($name:ident, $word_name:ident, $into_name:ident, $step:ident, $overflowing:ident) => {
        #[inline]
        pub fn $word_name(target: &mut [u64], mut word: u64) -> bool {
            for limb in target {
                let overflow;
                (*limb, overflow) = limb.$overflowing(word);
                if !overflow {
                    return false;
                }
                word = 1;
            }
            word != 0
        }

        pub fn $name(target: &mut [u64], a: &[u64]) -> bool {
            let (low, high) = target.split_at_mut(a.len());
            let ((blocks, rest), (other_blocks, other_rest)) = (low.as_chunks_mut::<4>(), a.as_chunks::<4>());
            let mut carry = false;
            for (block, other) in blocks.iter_mut().zip(other_blocks) {
                for i in 0..4 {
                    (block[i], carry) = block[i].$step(other[i], carry);
                }
            }
            for (limb, &other) in rest.iter_mut().zip(other_rest) {
                (*limb, carry) = limb.$step(other, carry);
            }
            $word_name(high, u64::from(carry))
        }

        #[inline]
        pub fn $into_name(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
            let out = &mut out[..a.len()];
            out.copy_from_slice(a);
            $name(out, b)
        }
    };
}

carry_chain!(add, add_word, add_into, carrying_add, overflowing_add);
carry_chain!(sub, sub_word, sub_into, borrowing_sub, overflowing_sub);

/// Replaces `a` by its two's complement.
pub fn negate(a: &mut [u64]) {
    a.iter_mut().for_each(|limb| *limb = !*limb);
    add_word(a, 1);
}

/// `a *= word`, where the product fits.
#[inline]
pub fn mul_word(a: &mut [u64], word: u64) {
    let mut carry = 0;
    for limb in a {
        (*limb, carry) = limb.carrying_mul(word, carry);
    }
}

/// From this many digits on, asking for the processor's two carry chains pays.
#[cfg(target_arch = "x86_64")]
const ADX_LIMBS: usize = 4;

/// `target += a * word` on the digits of `a`; returns the carry.
#[inline]
pub fn add_mul_word(target: &mut [u64], a: &[u64], word: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if a.len() >= ADX_LIMBS
        && let Some(adx) = adx::Adx::available()
    {
        return adx.add_mul_word(target, a, word);
    }
    let mut carry = 0;
    for (limb, &x) in target.iter_mut().zip(a) {
        let (low, high) = x.carrying_mul(word, *limb);
        let (sum, overflow) = low.overflowing_add(carry);
        (*limb, carry) = (sum, high + u64::from(overflow));
    }
    carry
}

/// `target -= a * word` on the digits of `a`; returns the borrow.
#[inline]
pub fn sub_mul_word(target: &mut [u64], a: &[u64], word: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if a.len() >= ADX_LIMBS
        && let Some(adx) = adx::Adx::available()
    {
        return adx.sub_mul_word(target, a, word);
    }
    let mut borrow = 0;
    for (limb, &x) in target.iter_mut().zip(a) {
        let (low, high) = x.carrying_mul(word, borrow);
        let (difference, overflow) = limb.overflowing_sub(low);
        (*limb, borrow) = (difference, high + u64::from(overflow));
    }
    borrow
}

#[test]
fn a_row_carries_as_its_single_digits_do() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut digit = || [0, 1, u64::MAX, u64::MAX, u64::MAX - 1, rng.u64(..)][rng.usize(..6)];
    for len in (0..4000).map(|round| round % 19) {
        let [target, a] = [(); 2].map(|()| (0..len).map(|_| digit()).collect::<Vec<_>>());
        let (word, mut expected, mut carry) = (digit(), target.clone(), 0);
        for (limb, x) in expected.iter_mut().zip(&a) {
            (*limb, carry) = x.carrying_mul_add(word, *limb, carry);
        }
        let mut sum = target.clone();
        assert_eq!((add_mul_word(&mut sum, &a, word), &sum), (carry, &expected));
        assert_eq!((sub_mul_word(&mut sum, &a, word), &sum), (carry, &target));
    }
}
