//! The classical test systems, homogenized by a last variable.

use crate::algebra::{Int, ZMPoly, control};

/// The sum of products of variables, each with its sign.
fn sum(nvars: usize, products: impl Iterator<Item = (Vec<usize>, i64)>) -> ZMPoly {
    control::checkpoint();
    let term = |(factors, sign): (Vec<usize>, i64)| {
        let mut exps = vec![0; nvars];
        factors.into_iter().for_each(|var| exps[var] += 1);
        (exps, Int::new(sign))
    };
    ZMPoly::from_terms(nvars, products.map(term))
}

/// `sum u_|i| = 1`, then `sum u_|i| u_|m-i| = u_m` for `m` from `n - 1` down to 0, over `-n <= i <= n`.
pub fn katsura(n: usize) -> Vec<ZMPoly> {
    let linear = (0..=2 * n).map(|i| (vec![i.abs_diff(n)], 1)).chain([(vec![n + 1], -1)]);
    let quadric =
        |m: usize| (m..=2 * n).map(move |i| (vec![i.abs_diff(n), i.abs_diff(n + m)], 1)).chain([(vec![m, n + 1], -1)]);
    [sum(n + 2, linear)].into_iter().chain((0..n).rev().map(|m| sum(n + 2, quadric(m)))).collect()
}

/// The product of all variables is 1, and the cyclic sums of `n - 1` down to 1 neighbours are 0.
pub fn cyclic(n: usize) -> Vec<ZMPoly> {
    let product = [((0..n).collect(), 1), (vec![n; n], -1)];
    let neighbours = |len: usize| (0..n).map(move |start| ((start..start + len).map(|var| var % n).collect(), 1));
    [sum(n + 1, product.into_iter())].into_iter().chain((1..n).rev().map(|len| sum(n + 1, neighbours(len)))).collect()
}
