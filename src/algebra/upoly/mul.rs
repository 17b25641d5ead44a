//! Products of dense integer polynomials.

use crate::algebra::{Int, control};

/// The coefficients of the product.
pub(super) fn product(a: &[Int], b: &[Int]) -> Vec<Int> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut out = vec![Int::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        control::checkpoint();
        for (sum, y) in out[i..].iter_mut().zip(b) {
            sum.add_mul(x, y);
        }
    }
    out
}
