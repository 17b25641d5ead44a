//! Greatest common divisors, modular inverses and resultants.

mod bezout;
mod domain;
mod gaps;
mod minors;
mod plan;
mod resultant;
mod sparse;
mod subresultant;
#[cfg(test)]
mod tests;

use super::{ZMPoly, ZPoly};

pub use bezout::inverse_mod;
pub use domain::{Domain, Integers};
pub use gaps::highest_terms;
pub use resultant::resultant;
pub use sparse::is_high_and_sparse;
pub use subresultant::{Divisible, subresultants};

/// The primitive gcd with a positive leading coefficient; zero only for two zeros.
pub fn univariate(a: &ZPoly, b: &ZPoly) -> ZPoly {
    multivariate(&ZMPoly::from_dense(1, 0, a), &ZMPoly::from_dense(1, 0, b)).to_dense(0)
}

/// The primitive gcd with a positive leading coefficient; zero only for two zeros.
pub fn multivariate(a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
    Integers.gcd(a, b)
}

/// `(g, a / g, b / g)` for `g = multivariate(a, b)`; three zeros for two zeros.
pub fn with_cofactors(a: &ZMPoly, b: &ZMPoly) -> (ZMPoly, ZMPoly, ZMPoly) {
    let (gcd, [left, right]) = Integers.cofactors(a, b);
    (gcd, left, right)
}
