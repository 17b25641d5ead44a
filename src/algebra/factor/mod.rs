//! Square-free and complete factorization over Z and finite fields.

mod bivariate;
mod cyclotomic;
mod dense;
mod hensel;
mod knapsack;
mod lacunary;
mod lll;
pub mod order;
mod polygon;
mod sparse;
mod squarefree;
#[cfg(test)]
mod tests;

use super::gcd::{Domain, Integers};
use super::modular::Field;
use super::{Int, MPoly, ZMPoly, ZPoly, control};

#[cfg(test)]
pub(super) use dense::small_primes;
pub use hensel::HenselTree;

/// `constant` times the powers of `factors`, which ascend in the order of [`order`]. Over Z they are
/// primitive with positive leading coefficients, and over a field monic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored<P> {
    pub constant: Int,
    pub factors: Vec<(P, u64)>,
}

type Powers<C> = Vec<(MPoly<C>, u64)>;

impl<C: Ord> Factored<MPoly<C>> {
    pub fn sorted(constant: Int, mut factors: Powers<C>) -> Self {
        factors.sort_by(|a, b| order::compare(&a.0, &b.0));
        Factored { constant, factors }
    }
}

fn refined<D: sparse::Factoring + Sync>(domain: D, parts: Factored<MPoly<D::Coeff>>) -> Factored<MPoly<D::Coeff>>
where
    D::Coeff: Send,
{
    let split = |(part, exponent)| sparse::irreducibles(domain, part).into_iter().map(|f| (f, exponent)).collect();
    let degree = |part: &MPoly<D::Coeff>| part.degrees().iter().map(|&degree| degree as f64).sum();
    let costs: Vec<f64> = parts.factors.iter().map(|(part, _)| degree(part)).collect();
    let factors: Vec<Powers<D::Coeff>> = if costs.iter().sum::<f64>() < 24.0 {
        parts.factors.into_iter().map(split).collect()
    } else {
        control::par_map_by_cost(parts.factors, &costs, split)
    };
    Factored::sorted(parts.constant, factors.into_iter().flatten().collect())
}

fn in_one_variable(f: &ZPoly, factor: impl Fn(&ZMPoly) -> Factored<ZMPoly>) -> Factored<ZPoly> {
    let Factored { constant, factors } = factor(&ZMPoly::from_dense(1, 0, f));
    Factored {
        constant,
        factors: factors.into_iter().map(|(factor, exponent)| (factor.to_dense(0), exponent)).collect(),
    }
}

/// The irreducible factors over Z.
pub fn univariate(f: &ZPoly) -> Factored<ZPoly> {
    in_one_variable(f, multivariate)
}

/// Coprime square-free factors. A power of x is an entry of its own.
pub fn squarefree_univariate(f: &ZPoly) -> Factored<ZPoly> {
    in_one_variable(f, squarefree)
}

/// The irreducible factors over Z.
pub fn multivariate(f: &ZMPoly) -> Factored<ZMPoly> {
    refined(Integers, squarefree(f))
}

/// Coprime square-free factors. Variables and contents are entries of their own.
pub fn squarefree(f: &ZMPoly) -> Factored<ZMPoly> {
    let primitive = f.normalized();
    let constant = if f.is_zero() { Int::ZERO } else { f.lead().divided(primitive.lead()) };
    Factored::sorted(constant, squarefree::over_integers(&primitive))
}

/// The irreducible factors over a field whose elements are the words below its order.
pub fn modular(f: &MPoly<u64>, field: impl Field) -> Factored<MPoly<u64>> {
    refined(field, squarefree_modular(f, field))
}

/// Coprime square-free factors over a field whose elements are the words below its order.
pub fn squarefree_modular(f: &MPoly<u64>, field: impl Field) -> Factored<MPoly<u64>> {
    Factored::sorted(
        f.coeffs().first().map_or(Int::ZERO, |&lead| lead.into()),
        squarefree::over_field(&field.normalized(f), field),
    )
}
