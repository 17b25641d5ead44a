//! Power series to `len` terms. Each function picks its method.
//!
//! A recurrence costs a product of coefficients for each pair of a term of the argument and a term of the result.
//! That is best for short arguments, and over constants, which have no fast product. Long series over Q take
//! Newton's iteration, which costs a few products of polynomials.

use super::{newton, plain};
use crate::algebra::constant::{Constant, Polynomial};
use crate::algebra::{Int, QPoly, Rat, control};

/// An argument with at most this many terms is short. `benches/series` times both methods.
const SHORT_TERMS: usize = 12;

/// The argument, if Newton's iteration is the method for it.
fn long_rational(g: &Polynomial) -> Option<&QPoly> {
    g.as_rational().filter(|_| g.support().nth(SHORT_TERMS).is_some())
}

/// Runs a linear recurrence from a start that keeps all its terms integers, so that no step cancels a fraction.
fn over_integers<const N: usize>(
    multiple: Option<Int>,
    len: usize,
    recurrence: impl FnOnce(Constant) -> [Vec<Constant>; N],
) -> [Polynomial; N] {
    let multiple = multiple.unwrap_or(Int::ONE);
    control::reserve(len as f64 * (128.0 + multiple.bits() as f64 / 8.0));
    let scale = Constant::from(Rat::from(multiple.clone()).recip());
    recurrence(multiple.into()).map(|coeffs| Polynomial::new(coeffs).scaled(&scale))
}

/// How many powers of `g`, which has no constant term, reach below `t^len`.
fn powers_needed(g: &Polynomial, len: usize) -> u64 {
    g.support().next().map_or(0, |first| len.saturating_sub(1) / first) as u64
}

/// A common denominator of the terms of `sum of n_k (g/q)^k / k!`, for integers `n_k` and `g` over Q.
fn exponential_denominator(g: &Polynomial, q: &Int, len: usize) -> Option<Int> {
    let (den, count) = (g.as_rational()?.den() * q, powers_needed(g, len));
    control::reserve(len as f64 * count as f64 * (den.bits() as f64 + (count as f64 + 1.0).log2()) / 16.0);
    Some(Int::factorial(count) * den.pow(count))
}

pub fn product(a: &Polynomial, b: &Polynomial, len: usize) -> Polynomial {
    match (a.as_rational(), b.as_rational()) {
        (Some(a), Some(b)) => newton::product(a, b, len).into(),
        _ => a.plain_product(b, len),
    }
}

/// `a / b`, where the constant term of `b` is known not to vanish.
pub fn quotient(a: &Polynomial, b: &Polynomial, len: usize) -> Polynomial {
    let (a, b) = (a.truncated(len), b.truncated(len));
    if b.len() <= 1 {
        return if len == 0 { a } else { a.scaled(&b.coeff(0).recip_of_nonzero()) };
    }
    match (a.as_rational(), b.as_rational()) {
        (Some(a), Some(_)) if let Some(b) = long_rational(&b) => newton::quotient(a, b, len).into(),
        (Some(a), Some(b)) => {
            let (content, primitive) = b.split_content();
            let count = powers_needed(&Polynomial::from(b.clone()).lowered(1).shifted(1), len) + 1;
            control::reserve(len as f64 * count as f64 * (primitive.max_bits() - 1) as f64 / 8.0);
            let multiple = primitive.coeff(0).abs().pow(count);
            let (top, bottom) = (Polynomial::from(QPoly::from(a.num().clone())), QPoly::from(primitive).into());
            let [terms] =
                over_integers(Some(multiple), len, |start| [plain::quotient(&top.scaled(&start), &bottom, len)]);
            terms.scaled(&(content * Rat::from(a.den().clone())).recip().into())
        }
        _ => Polynomial::new(plain::quotient(&a, &b, len)),
    }
}

/// The integral from 0.
pub fn integral(f: &Polynomial) -> Polynomial {
    f.as_rational().map_or_else(|| Polynomial::new(plain::integral(f)), |f| newton::integral(f).into())
}

/// `exp(g)`. Here and below, `g` has no constant term and no term from `t^len` on.
pub fn exp(g: &Polynomial, len: usize) -> Polynomial {
    if let Some(g) = long_rational(g) {
        return newton::exp(g, len).into();
    }
    let [terms] = over_integers(exponential_denominator(g, &Int::ONE, len), len, |start| [plain::exp(g, start, len)]);
    terms
}

/// `log(1 + g)`.
pub fn log(g: &Polynomial, len: usize) -> Polynomial {
    integral(&quotient(&g.derivative(), &(Polynomial::one() + g), len.saturating_sub(1)))
}

/// `(1 + g)^exponent`.
pub fn power(g: &Polynomial, exponent: &Constant, len: usize) -> Polynomial {
    if long_rational(g).is_some() && exponent.as_rat().is_some() {
        return exp(&log(g, len).scaled(exponent), len);
    }
    let multiple = exponent.as_rat().and_then(|exponent| exponential_denominator(g, exponent.den(), len));
    let [terms] = over_integers(multiple, len, |start| [plain::power(g, exponent, start, len)]);
    terms
}

/// `[cos g, sin g]` for `curvature` -1, and `[cosh g, sinh g]` for 1.
pub fn cos_sin(g: &Polynomial, curvature: i64, len: usize) -> [Polynomial; 2] {
    if long_rational(g).is_none() {
        let multiple = exponential_denominator(g, &Int::ONE, len);
        return over_integers(multiple, len, |start| plain::cos_sin(g, curvature, start, len));
    }
    // With h = tan(g/2) and r = 2/(1 + h^2), the cosine is r - 1 and the sine is r h.
    let half = tan(&g.scaled(&Constant::ratio(1, 2)), curvature, len);
    let below = Polynomial::one() - product(&half, &half, len).scaled(&curvature.into());
    let ratio = quotient(&Constant::from(2).into(), &below, len);
    [&ratio - Polynomial::one(), product(&ratio, &half, len)]
}

/// `tan g` for `curvature` -1, and `tanh g` for 1.
pub fn tan(g: &Polynomial, curvature: i64, len: usize) -> Polynomial {
    if let Some(g) = long_rational(g) {
        return newton::tan(g, curvature, len).into();
    }
    let [cos, sin] = cos_sin(g, curvature, len);
    quotient(&sin, &cos, len)
}
