//! Rounding to integers, primes and binomial coefficients.

use std::cmp::Ordering;

use super::precision::to_bigfloat;
use crate::algebra::float::{Rounding, Target};
use crate::algebra::{Int, Rat, control, number_theory};
use crate::builtins::Topic;
use crate::runtime::arith::{div, mul, sub};
use crate::runtime::{Args, Builtin, Interp, Matrix, Result, Value};

macro_rules! rounding {
    ($name:literal, $more:literal, $about:literal, $round:expr) => {
        Builtin::core(concat!($name, "(X", $more, ")"), $about, concat!($name, "(-5/2);"), |_, args| {
            Ok(args.read(0, "a finite real number", $round)?.into())
        })
    };
}

pub(super) const TOPIC: Topic = Topic {
    title: "Rounding and number theory",
    entries: &[
        rounding!("floor", "", "The greatest integer that is at most X.", floor),
        rounding!("ceil", "", "The least integer that is at least X.", ceiling),
        rounding!("rint", "", "The nearest integer, and of two the even one.", nearest_even),
        rounding!("dfloor", "", "The same as floor.", floor),
        rounding!("dceil", "", "The same as ceil.", ceiling),
        rounding!("drint", "", "The same as rint.", nearest_even),
        rounding!("mpfr_floor", "[,Digits]", "The same as floor; the result is exact whatever Digits is.", floor),
        rounding!("mpfr_ceil", "[,Digits]", "The same as ceil; the result is exact whatever Digits is.", ceiling),
        rounding!("mpfr_round", "[,Digits]", "The nearest integer, and of two the one further from 0.", nearest_away),
        Builtin::extra(
            "isprime(N)",
            "Whether N is a prime, by the Baillie-PSW test.",
            "isprime(2^127-1);",
            |_, args| Ok(number_theory::is_prime(args.int(0)?).into()),
        ),
        Builtin::extra("nextprime(N)", "The least prime that is at least N.", "nextprime(10^20);", |_, args| {
            next_prime(args, 0)
        }),
        Builtin::extra(
            "factor(N)",
            "The primes of a rational number, or the factors of a polynomial, as a matrix of factors and exponents.",
            "factor(2^67-1);",
            |it, args| factor(it, args, 0),
        ),
        Builtin::extra(
            "binomial(N,K)",
            "The binomial coefficient, for any number or polynomial N and an integer K.",
            "binomial(50,25); binomial(n,2);",
            |_, args| binomial(args.scalar(0)?, args.small(1)?),
        ),
    ],
};

fn rounded(x: &Value, direction: Rounding) -> Option<Int> {
    let Value::Rat(q) = x else { return Some(to_bigfloat(x, Target::nearest(53))?.to_int(direction)) };
    let (floor, rest) = q.num().div_mod_floor(q.den());
    let up = match (direction, (&rest << 1).cmp(q.den())) {
        (Rounding::Nearest, Ordering::Equal) => floor.is_odd(),
        (Rounding::Nearest, half) => half.is_gt(),
        _ => direction == Rounding::Up,
    };
    Some(floor + Int::new(up.into()))
}

pub(super) fn floor(x: &Value) -> Option<Int> {
    rounded(x, Rounding::Down)
}

pub(super) fn ceiling(x: &Value) -> Option<Int> {
    rounded(x, Rounding::Up)
}

fn nearest_even(x: &Value) -> Option<Int> {
    rounded(x, Rounding::Nearest)
}

pub(super) fn truncated(x: &Value) -> Option<Int> {
    if crate::runtime::arith::is_negative(x) { ceiling(x) } else { floor(x) }
}

pub(super) fn nearest_away(x: &Value) -> Option<Int> {
    let halves = truncated(&mul(x, &2.into()).ok()?)?;
    Some((Int::new(halves.signum()) + halves) / Int::new(2))
}

pub(super) fn next_prime(args: &Args, index: usize) -> Result<Value> {
    Ok(number_theory::next_prime(&args.read(index, "a finite real number", ceiling)?).into())
}

fn factor_rows(q: &Rat) -> Vec<Vec<Value>> {
    let side = |n, sign: i64| number_theory::factor(n).0.into_iter().map(move |(p, count)| (p, sign * count as i64));
    let mut rows: Vec<_> = side(q.num(), 1).chain(side(q.den(), -1)).collect();
    rows.extend((q.num().signum() < 1).then(|| (Int::new(q.num().signum()), 1)));
    rows.sort();
    rows.into_iter().map(|(p, exponent)| vec![p.into(), exponent.into()]).collect()
}

/// PARI's matrix, in which a negative number has the factor -1 and a polynomial loses its constant. 1 gives `[ ]`.
pub(super) fn factor(it: &mut Interp, args: &Args, index: usize) -> Result<Value> {
    let rows = if let Value::Poly(_) = args[index] {
        let factors = it.call_named("native.fctr", &args[index..=index])?.items().unwrap_or_default();
        factors.iter().skip(1).filter_map(Value::items).collect()
    } else {
        factor_rows(&args.read(index, "a rational number or a polynomial", Value::to_rat)?)
    };
    Ok(if rows.is_empty() { Value::vector([]) } else { Matrix::new(2, rows).into() })
}

fn binomial(top: &Value, count: i64) -> Result<Value> {
    let Ok(count) = u64::try_from(count) else { return Ok(Value::ZERO) };
    if let Some(n) = top.as_int().and_then(Int::to_u64) {
        return Ok(Int::binomial(n, count).into());
    }
    control::reserve(count as f64 * 64.0);
    (0..count).try_fold(Value::ONE, |product, k| {
        control::checkpoint();
        div(&mul(&product, &sub(top, &k.into())?)?, &(k + 1).into())
    })
}
