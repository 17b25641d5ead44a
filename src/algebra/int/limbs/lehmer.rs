//! Lehmer's algorithm: Euclid's steps found from the leading words, and applied many at a time.
//!
//! Steps never take a number below a given power of two. That is Moeller's condition under which
//! the steps found on leading parts are valid for the whole numbers.

use super::{Limbs, bits, trimmed, word_at};

/// `m` with `(a, b) = m (a', b')`: it has non-negative entries and determinant 1.
pub type Cofactors<T> = [[T; 2]; 2];

const IDENTITY: Cofactors<u64> = [[1, 0], [0, 1]];

/// All steps that keep both words at least `floor`.
#[inline]
fn word_steps(a: u64, b: u64, floor: u64) -> Cofactors<u64> {
    let mut m = IDENTITY;
    let (Some(mut a), Some(mut b)) = (a.checked_sub(floor), b.checked_sub(floor)) else { return m };
    if a >= b + floor {
        (m[0][1], a) = (a / (b + floor), a % (b + floor));
    }
    while b >= a + floor {
        let quotient = b / (a + floor);
        b %= a + floor;
        (m[0][0], m[1][0]) = (m[0][0] + quotient * m[0][1], m[1][0] + quotient * m[1][1]);
        if a < b + floor {
            break;
        }
        let quotient = a / (b + floor);
        a %= b + floor;
        (m[0][1], m[1][1]) = (m[0][1] + quotient * m[0][0], m[1][1] + quotient * m[1][0]);
    }
    m
}

/// Steps that keep both double words at least `2^floor`, in two rounds on single words.
#[inline]
fn double_word_steps(mut a: u128, mut b: u128, floor: u64) -> Cofactors<u64> {
    let mut m = IDENTITY;
    for _ in 0..2 {
        let dropped = 64u64.saturating_sub(u64::from((a | b).leading_zeros()));
        let word_floor = if dropped == 0 { floor } else { (floor + 1).saturating_sub(dropped).max(33) };
        if word_floor > 62 {
            break;
        }
        let step = word_steps((a >> dropped) as u64, (b >> dropped) as u64, 1 << word_floor);
        let difference =
            |x: u128, s: u64, y: u128, t: u64| x.wrapping_mul(s.into()).wrapping_sub(y.wrapping_mul(t.into()));
        (a, b) = (difference(a, step[1][1], b, step[0][1]), difference(b, step[0][0], a, step[1][0]));
        m = m.map(|[x, y]| [x * step[0][0] + y * step[1][0], x * step[0][1] + y * step[1][1]]);
    }
    m
}

/// Makes the steps that leading words reveal and that keep `a` and `b`, of equal lengths, at least
/// `2^floor`. Each of `rows` is multiplied by their matrix, and must have room for the result.
pub fn reduce_by_words(mut a: &mut [u64], mut b: &mut [u64], floor: u64, rows: &mut [[Limbs; 2]]) {
    let mut row_len = rows.iter().flatten().map(|entry| trimmed(entry).len()).max().unwrap_or(0);
    loop {
        let size = bits(a).max(bits(b));
        let len = size.div_ceil(64) as usize;
        (a, b) = (&mut a[..len], &mut b[..len]);
        let dropped = size.saturating_sub(128);
        let top = |x: &[u64]| u128::from(word_at(x, dropped + 64)) << 64 | u128::from(word_at(x, dropped));
        let top_floor =
            if dropped == 0 { floor.max(size.saturating_sub(63)) } else { (floor + 1).saturating_sub(dropped).max(65) };
        let m = double_word_steps(top(a), top(b), top_floor);
        if m == IDENTITY {
            return;
        }
        let times = |x: u64, entry: u64| u128::from(x) * u128::from(entry);
        let mut carries = [0i128; 2];
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            carries[0] += times(*x, m[1][1]) as i128 - times(*y, m[0][1]) as i128;
            carries[1] += times(*y, m[0][0]) as i128 - times(*x, m[1][0]) as i128;
            (*x, *y) = (carries[0] as u64, carries[1] as u64);
            carries = carries.map(|carry| carry >> 64);
        }
        row_len += 1;
        for [left, right] in rows.iter_mut() {
            let mut carries = [0u128; 2];
            for (x, y) in left.iter_mut().zip(right.iter_mut()).take(row_len) {
                carries[0] += times(*x, m[0][0]) + times(*y, m[1][0]);
                carries[1] += times(*x, m[0][1]) + times(*y, m[1][1]);
                (*x, *y) = (carries[0] as u64, carries[1] as u64);
                carries = carries.map(|carry| carry >> 64);
            }
        }
    }
}
