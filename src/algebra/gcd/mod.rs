//! Greatest common divisors, Bezout cofactors and resultants over Z and Q.

mod subresultant;

use super::{Integral, QPoly, ZMPoly, ZPoly};

pub use subresultant::resultant;

/// The primitive gcd with a positive leading coefficient; zero only for two zeros.
pub fn univariate(a: &ZPoly, b: &ZPoly) -> ZPoly {
    let (mut a, mut b) = (a.normalized(), b.normalized());
    while !b.is_zero() {
        let rest = a.pseudo_div_rem(&b).1.normalized();
        (a, b) = (b, rest);
    }
    a
}

/// The primitive gcd with a positive leading coefficient; zero only for two zeros.
pub fn multivariate(a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
    if a.is_zero() || b.is_zero() {
        return (a + b).normalized();
    }
    let Some(var) = (0..a.nvars()).find(|&v| a.degree(v) + b.degree(v) > 0) else { return ZMPoly::one(a.nvars()) };
    let split = |f: &ZMPoly| {
        let content = f.coefficients_in(var).iter().fold(f.zero_like(), |g, (_, c)| multivariate(&g, c));
        (f.exact_div(&content).unwrap_or_else(|| f.clone()).normalized(), content)
    };
    let ((mut a, left), (mut b, right)) = (split(a), split(b));
    while !b.is_zero() {
        let rest = split(&a.pseudo_rem(&b, var)).0;
        (a, b) = (b, rest);
    }
    a * multivariate(&left, &right)
}

/// `(g, a / g, b / g)` for `g = multivariate(a, b)`; three zeros for two zeros.
pub fn with_cofactors(a: &ZMPoly, b: &ZMPoly) -> (ZMPoly, ZMPoly, ZMPoly) {
    let g = multivariate(a, b);
    let cofactor = |f: &ZMPoly| f.exact_div(&g).unwrap_or_else(|| f.clone());
    (g.clone(), cofactor(a), cofactor(b))
}

/// `(g, s, t)` with `g = s a + t b` the monic gcd, and `s`, `t` of least degree.
pub fn extended(a: &QPoly, b: &QPoly) -> (QPoly, QPoly, QPoly) {
    let (mut low, mut high) = ([b.clone(), QPoly::zero(), QPoly::one()], [a.clone(), QPoly::one(), QPoly::zero()]);
    while !low[0].is_zero() {
        let quotient = high[0].div_rem(&low[0]).0;
        let next = [0, 1, 2].map(|i| &high[i] - &quotient * &low[i]);
        (high, low) = (low, next);
    }
    let unit = if high[0].is_zero() { 0.into() } else { high[0].coeff(high[0].degree()).recip() };
    high.map(|f| f.scaled(&unit)).into()
}

/// The inverse of `a` modulo a non-zero polynomial, if the two are coprime.
pub fn inverse_mod(a: &QPoly, modulus: &ZPoly) -> Option<QPoly> {
    let (g, s, _) = extended(&a.rem(modulus), &modulus.clone().into());
    (g.degree() == 0).then_some(s)
}
