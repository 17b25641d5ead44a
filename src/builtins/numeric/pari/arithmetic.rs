//! PARI's functions with exact results.

use super::Entry;
use crate::algebra::number_theory::{self, Factorization};
use crate::algebra::{Int, control};
use crate::builtins::numeric::complex::{conjugate, imaginary, linear, real};
use crate::builtins::numeric::integers::{ceiling, factor, floor, nearest_away, next_prime, truncated};
use crate::runtime::arith::{mul, sub};
use crate::runtime::{Args, Error, Result, Value};

pub(super) const ENTRIES: &[Entry] = &[
    ("floor", |_, args| whole(args, floor)),
    ("ceil", |_, args| whole(args, ceiling)),
    ("round", |_, args| whole(args, nearest_away)),
    ("trunc", |_, args| whole(args, truncated)),
    ("frac", |_, args| sub(&args[1], &whole(args, floor)?)),
    ("real", |_, args| linear(args, 1, real)),
    ("imag", |_, args| linear(args, 1, imaginary)),
    ("conj", |_, args| linear(args, 1, conjugate)),
    ("norm", |_, args| mul(args.number(1)?, &conjugate(&args[1])?)),
    ("numer", |_, args| Ok(args.rat(1)?.num().clone().into())),
    ("denom", |_, args| Ok(args.rat(1)?.den().clone().into())),
    ("isqrt", |_, args| {
        Ok(args.read(1, "a natural number", |n| n.as_int().filter(|n| !n.is_negative()))?.root(2).into())
    }),
    ("issquare", |_, args| args.rat(1).map(|q| (is_square(q.num()) && is_square(q.den())).into())),
    ("binary", |_, args| Ok(binary(args.int(1)?))),
    ("cf", |_, args| args.rat(1).map(|q| continued_fraction(q.into_parts()))),
    ("isprime", |_, args| Ok(number_theory::is_prime(args.int(1)?).into())),
    ("ispsp", |_, args| Ok(number_theory::is_prime(args.int(1)?).into())),
    ("nextprime", |_, args| next_prime(args, 1)),
    ("precprime", |_, args| Ok(number_theory::previous_prime(&args.read(1, REAL, floor)?).unwrap_or_default().into())),
    ("factor", |it, args| factor(it, args, 1)),
    ("factorint", |it, args| args.int(1).and_then(|_| factor(it, args, 1))),
    ("phi", |_, args| Ok(primes(args)?.totient().into())),
    ("eulerphi", |_, args| Ok(primes(args)?.totient().into())),
    ("mu", |_, args| Ok(primes(args)?.moebius().into())),
    ("moebius", |_, args| Ok(primes(args)?.moebius().into())),
    ("issqfree", |_, args| Ok(primes(args)?.moebius().abs().into())),
    ("omega", |_, args| Ok(primes(args)?.0.len().into())),
    ("bigomega", |_, args| Ok(primes(args)?.0.iter().map(|(_, exponent)| exponent).sum::<u64>().into())),
    ("numdiv", |_, args| Ok(primes(args)?.divisor_count().into())),
    ("sigma", |_, args| Ok(primes(args)?.divisor_sum().into())),
    ("divisors", |_, args| Ok(Value::vector(primes(args)?.divisors().into_iter().map(Value::from)))),
    ("primroot", |_, args| {
        let none = || Error::new(format!("there is no primitive root modulo {}", args[1].brief()));
        Ok(primes(args)?.primitive_root().ok_or_else(none)?.into())
    }),
];

const REAL: &str = "a finite real number";

fn whole(args: &Args, round: fn(&Value) -> Option<Int>) -> Result<Value> {
    Ok(args.read(1, REAL, round)?.into())
}

fn primes(args: &Args) -> Result<Factorization> {
    args.read(1, "a non-zero integer", |n| n.as_int().filter(|n| !n.is_zero())).map(number_theory::factor)
}

fn is_square(n: &Int) -> bool {
    &n.root(2).pow(2) == n
}

fn binary(n: &Int) -> Value {
    control::reserve(n.bits() as f64 * size_of::<Value>() as f64);
    Value::vector(n.magnitude_in_radix(2).trim_start_matches('0').bytes().map(|digit| (digit == b'1').into()))
}

fn continued_fraction((mut num, mut den): (Int, Int)) -> Value {
    Value::vector(std::iter::from_fn(|| {
        control::checkpoint();
        let (quotient, rest) = (!den.is_zero()).then(|| num.div_mod_floor(&den))?;
        num = std::mem::replace(&mut den, rest);
        Some(quotient.into())
    }))
}
