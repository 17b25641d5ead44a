//! The series `1 + y/q(1) + y^2/(q(1) q(2)) + ...` by rectangular splitting, after Paterson, Stockmeyer and Smith.
//!
//! With the powers `1, y, ..., y^m` at hand, a block of `m` terms needs only products by small integers, and one long
//! product by `y^m` joins it to the next. So `n` terms cost about `2 sqrt(n)` long products.
//!
//! The numbers are integers that count units in a last place. A block has only the places that reach the sum.

use super::ball::log_sum;
use super::{Ball, BigFloat, Rounding};
use crate::algebra::{Int, control};

/// Places beyond the precision. Each term adds an error of less than `2^ERROR_BITS` units in the last one.
const GUARD_BITS: u64 = 32;
const ERROR_BITS: f64 = 5.0;

/// A sum that starts with 1, to the precision of `y`. `|y| <= 1/2`, and each `q(k)` is positive.
pub(super) fn sum(y: &Ball, q: impl Fn(i64) -> i64) -> Ball {
    let places = y.bits() + GUARD_BITS;
    // Term `k` is below `2^-smallness[k]`, and the last is the first to be left out.
    let mut smallness = vec![0.0];
    while let Some(&last) = smallness.last().filter(|&&last| last < places as f64) {
        smallness.push(last - y.upper() + (q(smallness.len() as i64) as f64).log2());
    }
    let terms = smallness.len() - 1;
    let block = (terms / 2).isqrt().max(1);
    control::reserve(block as f64 * places as f64 / 8.0);
    let mut powers = vec![&Int::ONE << places, y.mid().scaled(places as i64).to_int(Rounding::Nearest)];
    for k in 2..=block {
        powers.push(&(&powers[k / 2] * &powers[k - k / 2]) >> places);
    }

    let (mut total, mut total_places) = (Int::ZERO, 0);
    for first in (0..terms).step_by(block).rev() {
        let dropped = smallness[first] as u64;
        total = &(total * (&powers[block] >> dropped)) >> total_places;
        total_places = places - dropped;
        // Horner's rule on `total / divisor`, which divides only when the divisor outgrows a word.
        let mut divisor = 1i64;
        for k in (first..terms.min(first + block)).rev() {
            control::checkpoint();
            let factor = q(k as i64 + 1);
            divisor = divisor.checked_mul(factor).unwrap_or_else(|| {
                total = &total / Int::new(divisor);
                factor
            });
            total.add_mul(&(&powers[k - first] >> dropped), &Int::new(divisor));
        }
        total = total / Int::new(divisor);
    }
    // The derivative by `y` is at most 4.
    let error = log_sum(ERROR_BITS + (terms as f64).log2() - places as f64, y.error() + 2.0);
    Ball::new(BigFloat::exact(&total, -(places as i64)), error).at(y.bits())
}

#[test]
fn the_geometric_series_lies_in_its_ball() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (bits, q) = (rng.u64(64..2000), rng.i64(1..1 << 20) >> rng.u32(..20) | 1);
        let y = Ball::from(rng.i64(1..1000) * if rng.bool() { 1 } else { -1 }).at(bits).scaled(-rng.i64(11..90));
        let (found, exact) = (sum(&y, |_| q), Ball::from(1) / (-(y.at(2 * bits) / q) + 1));
        assert!(
            found.error() < 3.0 - bits as f64 && (found.centre().at(2 * bits) - exact).upper() <= found.error() + 0.01
        );
    }
}
