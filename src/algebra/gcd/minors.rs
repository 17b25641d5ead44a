//! The resultant as the determinant of the hybrid Bezout matrix, expanded by minors.
//!
//! Nothing is divided and no intermediate result is larger than a minor, which suits low degrees with
//! many parameters. The number of minors is exponential in the degree.

use rustc_hash::FxHashMap;

use crate::algebra::{Integral, ZMPoly};

/// The highest degree for which the method is worth trying.
pub const MAX_DEGREE: u64 = 13;

/// The resultant in `var` of polynomials of positive degrees up to [`MAX_DEGREE`].
///
/// In Sylvester's matrix for degrees `m >= n`, the top `n` rows of `b` give way to combinations
/// `a_k x^(m-n) b - b_k a` of degree below `m`, where `a_k` and `b_k` are the top `k` terms.
pub fn resultant(a: &ZMPoly, b: &ZMPoly, var: usize) -> ZMPoly {
    let (m, n) = (a.degree(var), b.degree(var));
    if m < n {
        let swapped = resultant(b, a, var);
        return if m & n & 1 == 1 { -swapped } else { swapped };
    }
    let raised = |f: &ZMPoly, by: u64| f.map_exponents(|other, e| if other == var { e + by } else { e });
    let top =
        |f: &ZMPoly, low: u64| (f - f.below(var, low)).map_exponents(|other, e| if other == var { e - low } else { e });
    let combination = |k: u64| top(a, m + 1 - k) * raised(b, m - n) - top(b, n + 1 - k) * a;
    // The minors of the bottom rows, by the set of exponents of their columns.
    let mut minors = FxHashMap::from_iter([(0u32, ZMPoly::one(a.nvars()))]);
    for row in (0..m - n).map(|by| raised(b, by)).chain((1..=n).map(combination)) {
        let (entries, mut larger) = (row.coefficients_in(var), FxHashMap::<u32, ZMPoly>::default());
        for (columns, minor) in minors.into_iter().filter(|(_, minor)| !minor.is_zero()) {
            for (column, entry) in entries.iter().filter(|(column, _)| columns >> column & 1 == 0) {
                let (sum, term) =
                    (larger.entry(columns | 1 << column).or_insert_with(|| a.zero_like()), entry * &minor);
                *sum = if (columns >> column).count_ones() % 2 == 0 { &*sum + term } else { &*sum - term };
            }
        }
        minors = larger;
    }
    minors.into_values().next().unwrap_or_else(|| a.zero_like())
}
