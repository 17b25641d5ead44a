//! Square-free and complete factorization.

mod order;
mod squarefree;
mod temp;

use super::{Int, Integral, ZMPoly, ZPoly};

/// `constant` times the powers of `factors`, which are primitive, have positive leading
/// coefficients and ascend in the order of [`order`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored<P> {
    pub constant: Int,
    pub factors: Vec<(P, u64)>,
}

fn dense(f: &ZPoly, split: impl Fn(ZPoly) -> Vec<ZPoly>) -> Factored<ZPoly> {
    let primitive = f.normalized();
    let constant = if f.is_zero() { Int::ZERO } else { f.lead() / primitive.lead() };
    let parts = squarefree::dense(&primitive).into_iter();
    let mut factors: Vec<_> = parts.flat_map(|(part, e)| split(part).into_iter().map(move |g| (g, e))).collect();
    factors.sort_by(|a, b| order::compare_dense(&a.0, &b.0));
    Factored { constant, factors }
}

fn sparse(f: &ZMPoly, split: impl Fn(ZMPoly) -> Vec<ZMPoly>) -> Factored<ZMPoly> {
    let primitive = f.normalized();
    let constant = if f.is_zero() { Int::ZERO } else { f.lead() / primitive.lead() };
    let parts = squarefree::sparse(&primitive).into_iter();
    let mut factors: Vec<_> = parts.flat_map(|(part, e)| split(part).into_iter().map(move |g| (g, e))).collect();
    factors.sort_by(|a, b| order::compare_sparse(&a.0, &b.0));
    Factored { constant, factors }
}

/// The irreducible factors over Z.
pub fn univariate(f: &ZPoly) -> Factored<ZPoly> {
    dense(f, temp::split_dense)
}

/// Coprime square-free factors. A power of x is an entry of its own.
pub fn squarefree_univariate(f: &ZPoly) -> Factored<ZPoly> {
    dense(f, |part| vec![part])
}

/// The irreducible factors over Z.
pub fn multivariate(f: &ZMPoly) -> Factored<ZMPoly> {
    sparse(f, temp::split_sparse)
}

/// Coprime square-free factors. Variables and contents are entries of their own.
pub fn squarefree(f: &ZMPoly) -> Factored<ZMPoly> {
    sparse(f, |part| vec![part])
}
