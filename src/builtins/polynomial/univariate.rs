//! Polynomials and power series in one variable.
//!
//! Risa/Asir has these as fast variants of the general operations. Here the general operations choose
//! the fast methods themselves.

use super::Topic;
use super::coefficients::{join, main_var, split};
use super::division::chosen;
use super::gcds::greatest_common_divisor;
use super::long_division::{Wanted, divide};
use crate::algebra::control;
use crate::builtins::finite;
use crate::runtime::poly::to_qpoly;
use crate::runtime::travel::{Carried, portable};
use crate::runtime::{Args, Builtin, Interp, Poly, Result, Value, arith};

pub const TOPIC: Topic = Topic {
    title: "Polynomials in one variable",
    entries: &[
        Builtin::core("umul(F,G)", "The product of two polynomials.", "umul(x+1,x-1);", product),
        Builtin::core("kmul(F,G)", "Another name for umul.", "kmul(x+1,x-1);", product),
        Builtin::core("usquare(F)", "The square of a polynomial.", "usquare(2*x-3);", product),
        Builtin::core("ksquare(F)", "Another name for usquare.", "ksquare(2*x-3);", product),
        Builtin::core(
            "utmul(F,G,D)",
            "The terms of the product up to degree D.",
            "utmul((x+1)^3,x-2,2);",
            truncated_product,
        ),
        Builtin::core("ktmul(F,G,D)", "Another name for utmul.", "ktmul((x+1)^3,x-2,2);", truncated_product),
        Builtin::core("utrunc(F,D)", "The terms of F up to degree D.", "utrunc((x+1)^5,2);", truncation),
        Builtin::core("trunc(F,D)", "Another name for utrunc.", "trunc((x+1)^5,2);", truncation),
        Builtin::core(
            "udecomp(F,D)",
            "The list [A,B] with F = A + x^(D+1) B and A of degree at most D.",
            "udecomp((x+1)^5,2);",
            decomposition,
        ),
        Builtin::core("decomp(F,D)", "Another name for udecomp.", "decomp((x+1)^5,2);", decomposition),
        Builtin::core(
            "ureverse(F[,D])",
            "F with its coefficients up to degree D, or all of them, in reverse order.",
            "ureverse(2*x^3+5*x-7);",
            reversal,
        ),
        Builtin::core(
            "uinv_as_power_series(F,D)",
            "The power series of 1/F up to degree D.",
            "uinv_as_power_series(1-x-x^2,6);",
            |_, args| inverse_series(args, args.poly(0)?),
        ),
        Builtin::core(
            "ureverse_inv_as_power_series(F,D)",
            "The power series of 1/ureverse(F) up to degree D.",
            "ureverse_inv_as_power_series(x^3-2*x+5,5);",
            |_, args| inverse_series(args, &reversed(args.poly(0)?)?),
        ),
        Builtin::core(
            "udiv(F,G)",
            "The list of the quotient and the remainder.",
            "udiv(x^5+4*x-1,x^2+3);",
            |_, args| division(args, Wanted::Both),
        ),
        Builtin::core("urem(F,G)", "The remainder of F by G.", "urem(x^5+4*x-1,x^2+3);", remainder),
        Builtin::core("urembymul(F,G)", "Another name for urem.", "urembymul(x^9,x^4+x+2);", remainder),
        Builtin::core(
            "urembymul_precomp(F,G,I)",
            "The same as urem(F,G); the series I from ureverse_inv_as_power_series is not needed.",
            "G=x^4+x+2$ urembymul_precomp(x^7,G,ureverse_inv_as_power_series(G,4));",
            remainder,
        ),
        Builtin::core(
            "ugcd(F,G)",
            "The same as gcd(F,G); over a finite field, the last remainder of Euclid's algorithm.",
            "ugcd(x^9-1,x^6-1);",
            |_, args| finite::euclid(args.poly(0)?, args.poly(1)?).map_or_else(|| greatest_common_divisor(args), Ok),
        ),
        Builtin::core("set_upkara([N])", THRESHOLD, "set_upkara();", |it, args| threshold(it, args, 0)),
        Builtin::core("set_uptkara([N])", THRESHOLD, "set_uptkara();", |it, args| threshold(it, args, 1)),
        Builtin::core("set_upfft([N])", THRESHOLD, "set_upfft();", |it, args| threshold(it, args, 2)),
    ],
};

const THRESHOLD: &str = "Keeps and returns a tuning threshold of Risa/Asir, which has no effect here.";

#[derive(Clone)]
struct Thresholds([i64; 3]);

portable!(Thresholds { 0 });

pub(super) const CARRIED: Carried = Carried::state::<Thresholds>();

impl Default for Thresholds {
    fn default() -> Self {
        Thresholds([20, 15, 80])
    }
}

fn threshold(it: &mut Interp, args: &Args, which: usize) -> Result<Value> {
    let kept = &mut it.state::<Thresholds>().0[which];
    if !args.is_empty() {
        *kept = args.small(0)?;
    }
    Ok((*kept).into())
}

/// The product of the first and the last argument.
fn product(_: &mut Interp, args: &Args) -> Result<Value> {
    arith::mul(args.poly(0)?, args.poly(args.len() - 1)?)
}

fn division(args: &Args, wanted: Wanted) -> Result<Value> {
    Ok(chosen(divide(args.poly(0)?, args.divisor(1)?, None, wanted)?, wanted))
}

fn remainder(_: &mut Interp, args: &Args) -> Result<Value> {
    division(args, Wanted::Remainder)
}

/// Moves the terms in the main variable to new exponents, and drops those that get none.
fn rearranged(f: &Value, exponent: impl Fn(u64) -> Option<u64>) -> Result<Value> {
    match main_var(f) {
        Some(var) => join(split(f, var).into_iter().filter_map(|(e, c)| Some((exponent(e)?, c))), var),
        None => Ok(exponent(0).map_or(Value::ZERO, |_| f.clone())),
    }
}

fn truncated(f: &Value, degree: i64) -> Result<Value> {
    rearranged(f, |e| (e as i64 <= degree).then_some(e))
}

fn truncation(_: &mut Interp, args: &Args) -> Result<Value> {
    truncated(args.poly(0)?, args.small(1)?)
}

fn truncated_product(_: &mut Interp, args: &Args) -> Result<Value> {
    truncated(&arith::mul(args.poly(0)?, args.poly(1)?)?, args.small(2)?)
}

fn decomposition(_: &mut Interp, args: &Args) -> Result<Value> {
    let f = args.poly(0)?;
    let degree = args.read(1, "a degree from -1 on", |value| value.small().filter(|&degree| degree >= -1))?;
    Ok(Value::list([truncated(f, degree)?, rearranged(f, |e| e.checked_sub((degree as u64).wrapping_add(1)))?]))
}

fn main_degree(f: &Value) -> u64 {
    if let (Value::Poly(poly), Some(var)) = (f, main_var(f)) { poly.degree(var) } else { 0 }
}

fn reversed(f: &Value) -> Result<Value> {
    let degree = main_degree(f);
    rearranged(f, |e| Some(degree - e))
}

fn reversal(it: &mut Interp, args: &Args) -> Result<Value> {
    let f = args.poly(0)?;
    if args.len() == 1 {
        return reversed(f);
    }
    let what = "an integer no less than the degree";
    let degree =
        args.read(1, what, |value| u64::try_from(value.small()?).ok().filter(|&degree| degree >= main_degree(f)))?;
    let var = main_var(f).or(it.vars.order().first()).cloned().unwrap_or_else(|| it.vars.named("x"));
    join(split(f, &var).into_iter().map(|(e, c)| (degree - e, c)), &var)
}

fn inverse_series(args: &Args, f: &Value) -> Result<Value> {
    let len = args.natural(1)? + 1;
    let Some(var) = main_var(f) else { return arith::div(&Value::ONE, f) };
    let mut terms = split(f, var);
    let constant = terms.pop().filter(|(exponent, coeff)| *exponent == 0 && coeff.is_number());
    let (_, constant) = constant.ok_or_else(|| args.expected(0, "a polynomial with a number as its constant term"))?;
    if let Some(dense) = to_qpoly(f, var) {
        return Ok(Poly::dense(var, &dense.inverse_series(len)));
    }
    if let Some(series) = finite::inverse_series(f, len) {
        return series;
    }
    // Other coefficients: each term of the series cancels the lowest one that is left in the product.
    let mut series = vec![arith::div(&Value::ONE, &constant)?];
    for degree in 1..len as u64 {
        control::checkpoint();
        let lower = terms.iter().filter(|term| term.0 <= degree);
        let products = lower.map(|(exponent, coeff)| arith::mul(coeff, &series[(degree - exponent) as usize]));
        let left = arith::sum(products.collect::<Result<_>>()?)?;
        series.push(arith::div(&arith::neg(&left)?, &constant)?);
    }
    join((0..).zip(series), var)
}
