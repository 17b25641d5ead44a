//! Power series and asymptotic series with bounded tails.

use super::{Ball, Complex};
use crate::algebra::{Int, Rat, control};

/// A parameter of a hypergeometric series, as numerator and denominator.
pub(super) type Fraction = (i64, i64);

/// The term `k + 1` of `pFq(above; below; z)` from the term `k`.
pub(super) fn next_term(term: &Complex, k: i64, above: &[Fraction], below: &[Fraction], z: &Complex) -> Complex {
    let (mut num, mut den) = (Int::ONE, Int::new(k + 1));
    for &(p, q) in above {
        (num, den) = (num * Int::new(p + k * q), den * Int::new(q));
    }
    for &(p, q) in below {
        (num, den) = (num * Int::new(q), den * Int::new(p + k * q));
    }
    term * z * Complex::from(&num) / Complex::from(&den)
}

/// Adds the terms of a series that starts with 1 until they are negligible and `settled` holds for their index.
/// The remainder is then at most `2^slack` times the first term left out.
fn sum(above: &[Fraction], below: &[Fraction], z: &Complex, settled: impl Fn(i64) -> bool, slack: f64) -> Complex {
    if z.upper() == f64::INFINITY {
        return Complex::unknown();
    }
    let (mut term, mut total) = (z.constant(1), z.constant(0));
    let mut k = 0;
    while !(settled(k) && term.upper() < -(z.bits() as f64)) {
        control::checkpoint();
        total += &term;
        term = next_term(&term, k, above, below, z);
        k += 1;
    }
    total.widened(term.upper() + slack, z.is_real())
}

/// `pFq(above; below; z)`. Each parameter above is at most its partner below (or 1, for `k!`); if they pair off
/// completely, `|z| <= 0.6`.
pub(super) fn hypergeometric(above: &[Fraction], below: &[Fraction], z: &Complex) -> Complex {
    let decay = (below.len() + 1 - above.len()) as f64;
    sum(above, below, z, |k| decay == 0.0 || decay * (k as f64).log2() > z.upper() + 1.0, 2.0)
}

/// Whether `|z|` is large enough for [`asymptotic`] to reach the working precision.
pub(super) fn is_large(z: &Complex) -> bool {
    z.lower() > (2.0 * z.bits() as f64).log2()
}

/// `2F0(a, b; ; -1/z)`, the expansion of `z^a U(a, a - b + 1, z)`, for small parameters and [`is_large`] `z`.
/// Olver's bound (DLMF 13.7) on the remainder is then below `8 (n + 1)` times the `n`-th term.
pub(super) fn asymptotic(a: Fraction, b: Fraction, z: &Complex) -> Complex {
    sum(&[a, b], &[], &-z.recip(), |_| true, (z.bits() as f64).log2() + 4.0)
}

/// `B_2, B_4, ..., B_2n`, from the tangent numbers (Brent and Harvey).
pub(super) fn bernoulli(count: usize) -> Vec<Rat> {
    control::reserve((count as f64).powi(2) * (count as f64).log2() / 4.0);
    let mut tangent = vec![Int::ONE; count];
    for k in 1..count {
        tangent[k] = &tangent[k - 1] * Int::from(k);
    }
    for k in 1..count {
        control::checkpoint();
        for j in k..count {
            tangent[j] = &tangent[j - 1] * Int::from(j - k) + &tangent[j] * Int::from(j - k + 2);
        }
    }
    let number = |(t, k): (Int, u64)| {
        let four = &Int::ONE << (2 * k);
        let size = Rat::new(t * Int::from(2 * k), &four * (&four - Int::ONE));
        if k % 2 == 0 { -size } else { size }
    };
    tangent.into_iter().zip(1..).map(number).collect()
}

/// The terms `B_2k w_k` for `k` in `1..=count`, summed but for the last, and the last. `weight(k)` gives `w_k`.
pub(super) fn bernoulli_sum(count: usize, bits: u64, mut weight: impl FnMut(i64) -> Complex) -> (Complex, Complex) {
    let (mut total, mut last) = (Complex::from(0), Complex::from(0));
    for (number, k) in bernoulli(count).iter().zip(1..) {
        control::checkpoint();
        total += &last;
        last = weight(k) * Complex::from(Ball::from_rat(number, bits));
    }
    (total, last)
}
