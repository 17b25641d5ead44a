//! From wide cells back to digits. A cell has three digits, which go to its own place and the next two. Nothing
//! is carried further, so the places do not wait for one another.

use super::digits::{BITS, low_digit};
use crate::algebra::instructions::Instructions;

/// With this added, the three digits of a cell are its bit fields, and the lower two are too large by half the radix.
const BIAS: i64 = (1 << (BITS - 1)) + (1 << (2 * BITS - 1));

/// Moves the value of the cells into the digits, and leaves the cells zero. There is a multiple of eight of
/// digits, and the last two of their cells are zero.
#[inline(always)]
pub fn carry(instructions: Instructions, cells: &mut [i64], digits: &mut [i32]) {
    match instructions.set() {
        // SAFETY: the token proves that the processor has AVX-512. Compilers do not find these shuffles.
        #[cfg(target_arch = "x86_64")]
        crate::algebra::instructions::Set::Avx512 => unsafe { carry_avx512(cells, digits) },
        _ => {
            let (mut next, mut after) = (0i32, 0);
            for (cell, digit) in cells.iter_mut().zip(digits) {
                let cell = std::mem::take(cell);
                *digit = low_digit(cell as i32).wrapping_add(next);
                next = low_digit((cell.wrapping_add(1 << (BITS - 1)) >> BITS) as i32).wrapping_add(after);
                after = (cell.wrapping_add(BIAS) >> (2 * BITS)) as i32;
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
#[inline]
fn carry_avx512(cells: &mut [i64], digits: &mut [i32]) {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    let (mask, radix) = (_mm512_set1_epi64((1 << BITS) - 1), _mm512_set1_epi64(1 << BITS));
    let (mut middles, mut highs) = (_mm512_set1_epi64(1 << (BITS - 1)), _mm512_setzero_si512());
    for (cells, digits) in cells.as_chunks_mut::<8>().0.iter_mut().zip(digits.as_chunks_mut::<8>().0) {
        // SAFETY: both types are 64 bytes of plain integers.
        let cells = unsafe { transmute::<[i64; 8], __m512i>(std::mem::take(cells)) };
        let biased = _mm512_add_epi64(cells, _mm512_set1_epi64(BIAS));
        let middle = _mm512_and_si512(_mm512_srli_epi64::<BITS>(biased), mask);
        let high = _mm512_srai_epi64::<{ 2 * BITS }>(biased);
        let carried =
            _mm512_add_epi64(_mm512_alignr_epi64::<7>(middle, middles), _mm512_alignr_epi64::<6>(high, highs));
        let sum = _mm512_sub_epi64(_mm512_add_epi64(_mm512_and_si512(biased, mask), carried), radix);
        // SAFETY: both types are 32 bytes of plain integers.
        *digits = unsafe { transmute::<__m256i, [i32; 8]>(_mm512_cvtepi64_epi32(sum)) };
        (middles, highs) = (middle, high);
    }
}
