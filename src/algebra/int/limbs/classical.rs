//! Products of up to a few hundred digits: by rows, and by Karatsuba's three products of halves.

use super::{add, add_mul_word, add_word, compare, sub, sub_into, trimmed};

/// From this length of the shorter factor on, halving pays. The `integer *` rows of `benches/scan` show the break-even.
pub const KARATSUBA_LIMBS: usize = 32;
/// A square saves half the products from this length on, and is halved only from twice [`KARATSUBA_LIMBS`].
const SQUARE_LIMBS: usize = 16;

/// Writes `short * long` to `out`, one row for each digit of `short`.
#[inline]
pub fn schoolbook(out: &mut [u64], short: &[u64], long: &[u64]) {
    let (first, mut carry) = (short.first().copied().unwrap_or(0), 0);
    for (limb, x) in out.iter_mut().zip(long) {
        (*limb, carry) = x.carrying_mul(first, carry);
    }
    if let Some(top) = out.get_mut(long.len()) {
        *top = carry;
    }
    for (i, &word) in short.iter().enumerate().skip(1) {
        out[i + long.len()] = add_mul_word(&mut out[i..], long, word);
    }
}

/// Writes `a^2` to `out`: twice the products of different digits, plus the squares of the digits.
fn square(out: &mut [u64], a: &[u64]) {
    out.fill(0);
    for (i, &word) in a.iter().enumerate() {
        out[i + a.len()] = add_mul_word(&mut out[2 * i + 1..], &a[i + 1..], word);
    }
    let (mut top_bit, mut carry) = (0, false);
    for ([low, high], &word) in out.as_chunks_mut().0.iter_mut().zip(a) {
        let doubled = [*low << 1 | top_bit, *high << 1 | *low >> 63];
        let diagonal = word.carrying_mul(word, 0);
        top_bit = *high >> 63;
        (*low, carry) = doubled[0].carrying_add(diagonal.0, carry);
        (*high, carry) = doubled[1].carrying_add(diagonal.1, carry);
    }
}

/// Writes `short * long` to `out`, which is as long as both together.
pub fn mul_into(out: &mut [u64], short: &[u64], long: &[u64]) {
    // Each level takes twice its length, and the lengths halve, rounding up.
    let room = if short.len() < KARATSUBA_LIMBS { 0 } else { 8 * short.len() + 128 };
    multiply(out, short, long, &mut vec![0; room]);
}

fn multiply(out: &mut [u64], short: &[u64], long: &[u64], scratch: &mut [u64]) {
    if std::ptr::eq(short, long) && (SQUARE_LIMBS..2 * KARATSUBA_LIMBS).contains(&short.len()) {
        square(out, short);
    } else if short.len() < KARATSUBA_LIMBS {
        schoolbook(out, short, long);
    } else if short.len() > long.len().div_ceil(2) {
        karatsuba(out, short, long, scratch);
    } else {
        out.fill(0);
        let (product, scratch) = scratch.split_at_mut(2 * short.len());
        for (index, piece) in long.chunks(short.len()).enumerate() {
            let product = &mut product[..piece.len() + short.len()];
            multiply(product, piece, short, scratch);
            add(&mut out[index * short.len()..], product);
        }
    }
}

/// Writes `|low - high|` to `out`, which is as long as `low`, and tells whether `high` is the greater.
fn distance(out: &mut [u64], low: &[u64], high: &[u64]) -> bool {
    let is_negative = compare(low, high).is_lt();
    if is_negative {
        out[high.len()..].fill(0);
        sub_into(out, high, &low[..high.len()]);
    } else {
        sub_into(out, low, high);
    }
    is_negative
}

/// With `a = a0 + a1 B` and `b = b0 + b1 B`, the middle part of the product is `a0 b0 + a1 b1 - (a0 - a1)(b0 - b1)`.
fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = b.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (own, scratch) = scratch.split_at_mut(4 * half);
    let (cross, middle) = own.split_at_mut(2 * half);
    let (left, right) = middle.split_at_mut(half);
    let left_is_negative = distance(left, a0, a1);
    let cross_is_negative = if std::ptr::eq(a, b) {
        multiply(cross, left, left, scratch);
        false
    } else {
        let right_is_negative = distance(right, b0, b1);
        multiply(cross, left, right, scratch);
        left_is_negative != right_is_negative
    };
    let (low, high) = out.split_at_mut(2 * half);
    multiply(low, a0, b0, scratch);
    multiply(high, a1, b1, scratch);
    middle.copy_from_slice(low);
    let carry = u64::from(add(middle, high));
    let carry =
        if cross_is_negative { carry + u64::from(add(middle, cross)) } else { carry - u64::from(sub(middle, cross)) };
    add(&mut out[half..], trimmed(middle));
    add_word(&mut out[3 * half..], carry);
}

#[test]
fn halving_and_squaring_agree_with_the_rows() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let lengths = [rng.usize(1..300), rng.usize(1..300)];
        let mut digit =
            || if round % 3 == 0 { rng.u64(..) } else { [u64::MAX, u64::MAX, 0][rng.usize(..1 + round % 3)] };
        let mut pair = lengths.map(|len| (0..len).map(|_| digit()).collect::<Vec<_>>());
        pair.sort_by_key(Vec::len);
        for [short, long] in [[&pair[0], &pair[1]], [&pair[1], &pair[1]]] {
            let (mut expected, mut out) = (vec![0; short.len() + long.len()], vec![7; short.len() + long.len()]);
            schoolbook(&mut expected, short, long);
            mul_into(&mut out, short, long);
            assert!(out == expected, "{lengths:?}");
        }
    }
}
