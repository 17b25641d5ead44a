//! Division from the low end, as in Jebelean's method. It needs no trial digits, and suits exact quotients.

use super::div::shift_down;
use super::{sub_mul_word, sub_word};

/// Divisors or quotients of this many digits are better served by the recursive division.
pub const LOW_END_LIMBS: usize = 20;

/// The exponent of 2 in a non-zero number.
pub fn twos(a: &[u64]) -> u64 {
    a.iter().position(|&limb| limb != 0).map_or(0, |index| 64 * index as u64 + u64::from(a[index].trailing_zeros()))
}

/// Shifts down by at most all of the digits, and returns those that remain.
pub fn shifted_down(a: &mut [u64], bits: u64) -> &mut [u64] {
    let rest = &mut a[bits as usize / 64..];
    shift_down(rest, bits as u32 % 64);
    rest
}

/// Subtracts the multiple `q divisor` that clears the first `count` digits of `a`, and leaves `q` in their
/// place. Tells whether the difference is negative. The divisor is odd.
#[inline]
pub fn cancel_low_digits(a: &mut [u64], divisor: &[u64], count: usize) -> bool {
    let odd = divisor[0];
    let inverse = (0..4).fold(odd.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))));
    if divisor.len() == 1 {
        let mut borrow = 0;
        for limb in &mut a[..count] {
            let (rest, overflow) = limb.overflowing_sub(borrow);
            *limb = rest.wrapping_mul(inverse);
            borrow = limb.carrying_mul(odd, 0).1 + u64::from(overflow);
        }
        return sub_word(&mut a[count..], borrow);
    }
    let mut negative = false;
    for i in 0..count {
        let digit = a[i].wrapping_mul(inverse);
        let borrow = sub_mul_word(&mut a[i..], divisor, digit);
        negative |= sub_word(a.get_mut(i + divisor.len()..).unwrap_or_default(), borrow);
        a[i] = digit;
    }
    negative
}
