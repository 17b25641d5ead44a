//! The schoolbook product in radix 2^52, eight digits at a time, with AVX-512 IFMA.
//!
//! It is several times faster than the scalar loop, which is the reason for the `unsafe` here.

use std::arch::x86_64::*;

use crate::algebra::instructions::{Instructions, Set};

const MASK: i64 = (1 << 52) - 1;
/// Eight digits of 52 bits take this many bytes.
const GROUP_BYTES: usize = 52;
/// Columns of the product that are summed together.
const BLOCK: usize = 16;
/// Longer operands could overflow a column.
const MAX_SHORT: usize = 1600;

pub fn is_available() -> bool {
    Instructions::best().set() == Set::Avx512
        && is_x86_feature_detected!("avx512ifma")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512bw")
}

/// Writes the product to `out`, unless the processor or the size rules this method out.
pub fn try_mul_into(out: &mut [u64], short: &[u64], long: &[u64]) -> bool {
    let applies = short.len() <= MAX_SHORT && is_available();
    if applies {
        // SAFETY: the features were just detected.
        unsafe { mul_into(out, short, long) };
    }
    applies
}

/// For each byte of eight 64-bit lanes, the byte of the packed group that it starts from.
const SPREAD: [u8; 64] = {
    let (mut table, mut i) = ([0; 64], 0);
    while i < 64 {
        table[i] = (i / 8 * 52 / 8 + i % 8) as u8;
        i += 1;
    }
    table
};

/// For each byte of a packed group, its place in the even (0) or odd (1) lanes; byte 7 is always zero.
const fn gather_table(parity: usize) -> [u8; 64] {
    let (mut table, mut i) = ([7; 64], 0);
    while i < GROUP_BYTES {
        let (pair, byte) = (i / 13, i % 13);
        if parity == 0 && byte < 7 {
            table[i] = (16 * pair + byte) as u8;
        } else if parity == 1 && byte >= 6 {
            table[i] = (16 * pair + 8 + byte - 6) as u8;
        }
        i += 1;
    }
    table
}

const GATHER: [[u8; 64]; 2] = [gather_table(0), gather_table(1)];

fn byte_mask(bytes: usize) -> u64 {
    (1 << bytes.min(GROUP_BYTES)) - 1
}

#[target_feature(enable = "avx512f")]
fn table(bytes: &[u8; 64]) -> __m512i {
    // SAFETY: 64 bytes are read from 64.
    unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
}

#[target_feature(enable = "avx512f")]
fn nibble_in_odd_lanes() -> __m512i {
    _mm512_set_epi64(4, 0, 4, 0, 4, 0, 4, 0)
}

/// Appends the digits of `a` in radix 2^52, in whole groups of eight.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn split(digits: &mut Vec<__m512i>, a: &[u64]) {
    let bytes = 8 * a.len();
    for start in (0..bytes).step_by(GROUP_BYTES) {
        // SAFETY: the mask keeps the load within `a`.
        let packed = unsafe { _mm512_maskz_loadu_epi8(byte_mask(bytes - start), a.as_ptr().byte_add(start).cast()) };
        let spread = _mm512_srlv_epi64(_mm512_permutexvar_epi8(table(&SPREAD), packed), nibble_in_odd_lanes());
        digits.push(_mm512_and_si512(spread, _mm512_set1_epi64(MASK)));
    }
}

/// Turns column sums into 64-bit digits, eight columns at a time.
struct Packer<'a> {
    out: &'a mut [u64],
    written: usize,
    last_high: __m512i,
    last_excess: __m512i,
    carry: u32,
}

impl Packer<'_> {
    /// `low` holds the low halves of the columns' products, and `high` their high halves.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn push(&mut self, low: __m512i, high: __m512i) {
        let Some(room) = (8 * self.out.len()).checked_sub(self.written) else { return };
        let mask = _mm512_set1_epi64(MASK);
        let columns = _mm512_add_epi64(low, _mm512_alignr_epi64::<7>(high, self.last_high));
        let excess = _mm512_srli_epi64::<52>(columns);
        let sums =
            _mm512_add_epi64(_mm512_and_si512(columns, mask), _mm512_alignr_epi64::<7>(excess, self.last_excess));
        // What is left to carry is one bit a lane, which an addition of the lane masks propagates.
        let generate = u32::from(_mm512_cmpgt_epu64_mask(sums, mask));
        let propagate = u32::from(_mm512_cmpeq_epu64_mask(sums, mask));
        let rippled = (generate << 1 | self.carry) + propagate;
        let carried = _mm512_mask_add_epi64(sums, (rippled ^ propagate) as u8, sums, _mm512_set1_epi64(1));
        let digits = _mm512_sllv_epi64(_mm512_and_si512(carried, mask), nibble_in_odd_lanes());
        let even = _mm512_permutexvar_epi8(table(&GATHER[0]), digits);
        let packed = _mm512_or_si512(even, _mm512_permutexvar_epi8(table(&GATHER[1]), digits));
        // SAFETY: the mask keeps the store within `out`.
        unsafe {
            _mm512_mask_storeu_epi8(self.out.as_mut_ptr().byte_add(self.written).cast(), byte_mask(room), packed)
        };
        (self.last_high, self.last_excess, self.carry) = (high, excess, rippled >> 8);
        self.written += GROUP_BYTES;
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512ifma")]
fn mul_into(out: &mut [u64], short: &[u64], long: &[u64]) {
    let count = |limbs: usize| (64 * limbs).div_ceil(52);
    let (m, n, columns) = (count(short.len()), count(long.len()), count(out.len()));
    let zero = _mm512_setzero_si512();
    let mut groups = Vec::with_capacity(m.div_ceil(8) + n.div_ceil(8) + 6);
    split(&mut groups, short);
    groups.extend([zero; 3]);
    let origin = 8 * groups.len();
    split(&mut groups, long);
    groups.extend([zero; 3]);
    let digits: *const i64 = groups.as_ptr().cast();

    let mut packer = Packer { out, written: 0, last_high: zero, last_excess: zero, carry: 0 };
    for first in (0..columns).step_by(BLOCK) {
        let mut sums = [[zero; 4]; 2];
        for i in ((first + 1).saturating_sub(n)..m.min(first + BLOCK)).step_by(2) {
            for (row, sums) in sums.iter_mut().enumerate() {
                // SAFETY: `first - i - row` lies in `-BLOCK..n`, and 24 zero digits lie on both sides
                // of the long operand and after the short one.
                let (x, y0, y1) = unsafe {
                    let window = digits.add(origin + first - i - row);
                    let x = _mm512_set1_epi64(*digits.add(i + row));
                    (x, _mm512_loadu_si512(window.cast()), _mm512_loadu_si512(window.add(8).cast()))
                };
                sums[0] = _mm512_madd52lo_epu64(sums[0], x, y0);
                sums[1] = _mm512_madd52hi_epu64(sums[1], x, y0);
                sums[2] = _mm512_madd52lo_epu64(sums[2], x, y1);
                sums[3] = _mm512_madd52hi_epu64(sums[3], x, y1);
            }
        }
        let [even, odd] = sums;
        packer.push(_mm512_add_epi64(even[0], odd[0]), _mm512_add_epi64(even[1], odd[1]));
        packer.push(_mm512_add_epi64(even[2], odd[2]), _mm512_add_epi64(even[3], odd[3]));
    }
}
