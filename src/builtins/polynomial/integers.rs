//! Functions of integers.

use super::Topic;
use super::coefficients::numbers;
use crate::algebra::modular::is_prime;
use crate::algebra::{Int, control};
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Integers",
    entries: &[
        Builtin::core("idiv(A,B)", "The quotient of two integers, rounded down.", "idiv(47,5);", |_, args| {
            Ok(divide(args)?.0.into())
        }),
        Builtin::core("irem(A,B)", "The remainder of two integers, with the sign of B.", "irem(47,5);", |_, args| {
            Ok(divide(args)?.1.into())
        }),
        Builtin::core(
            "iqr(A,B)",
            "The list of idiv(A,B) and irem(A,B); for a vector A, two vectors.",
            "iqr(47,5);",
            quotient_and_remainder,
        ),
        Builtin::core(
            "igcd(A[,B])",
            "The greatest common divisor of two integers, or of a vector of them.",
            "igcd(12,18);",
            gcd,
        ),
        Builtin::core(
            "igcdcntl([N])",
            "Returns 1; in Risa/Asir it once chose the method of igcd.",
            "igcdcntl();",
            |_, _| Ok(Value::ONE),
        ),
        Builtin::core("ilcm(A,B)", "The least common multiple of two integers.", "ilcm(12,18);", |_, args| {
            Ok(args.int(0)?.lcm(args.int(1)?).into())
        }),
        Builtin::core("inv(A,M)", "The inverse of A modulo M, or 0 if there is none.", "inv(3,7);", |_, args| {
            let [a, modulus] = [0, 1]
                .map(|index| args.read(index, "a non-zero integer", |value| value.as_int().filter(|n| !n.is_zero())));
            Ok(a?.inverse_mod(modulus?).unwrap_or_default().into())
        }),
        Builtin::core("isqrt(N)", "The square root of N, rounded down.", "isqrt(10^21);", |_, args| {
            Ok(args.read(0, "a natural number", |value| value.as_int().filter(|n| !n.is_negative()))?.root(2).into())
        }),
        Builtin::core("fac(N)", "The factorial of a natural number.", "fac(20);", |_, args| {
            Ok(Int::factorial(args.natural(0)? as u64).into())
        }),
        Builtin::core(
            "ibin(N,K)",
            "The binomial coefficient of the natural number N and K.",
            "ibin(9,4);",
            |_, args| {
                let n = args.natural(0)? as u64;
                Ok(u64::try_from(args.small(1)?).map_or(Int::ZERO, |k| Int::binomial(n, k)).into())
            },
        ),
        Builtin::core("iand(A,B)", "The bitwise and, on two's complement.", "iand(29,23);", |_, args| {
            Ok((args.int(0)? & args.int(1)?).into())
        }),
        Builtin::core("ior(A,B)", "The bitwise or, on two's complement.", "ior(29,23);", |_, args| {
            Ok((args.int(0)? | args.int(1)?).into())
        }),
        Builtin::core("ixor(A,B)", "The bitwise exclusive or, on two's complement.", "ixor(29,23);", |_, args| {
            Ok((args.int(0)? ^ args.int(1)?).into())
        }),
        Builtin::core(
            "ishift(A,N)",
            "A shifted right by N bits, or left if N is negative.",
            "ishift(1,-10);",
            |_, args| {
                let (a, count) = (args.int(0)?, args.int(1)?);
                let bits = count.to_i64().map_or(u64::MAX, i64::unsigned_abs);
                Ok(if count.is_negative() { a << bits } else { a >> bits }.into())
            },
        ),
        Builtin::core(
            "inttorat(A,M,B)",
            "The list of a numerator below B and a denominator whose quotient is A modulo M, or 0 if none is found.",
            "inttorat(34,101,7);",
            |_, args| fraction(args),
        ),
        Builtin::core(
            "small_jacobi(A,M)",
            "The Jacobi symbol of A over the odd M.",
            "small_jacobi(3,7);",
            |_, args| {
                let modulus =
                    args.read(1, "an odd positive integer below 2^63", |value| value.small().filter(|m| m % 2 == 1))?;
                Ok(jacobi(args.int(0)?.mod_u64(modulus as u64), modulus as u64).into())
            },
        ),
        Builtin::core(
            "prime(I)",
            "Prime number I, counted from prime(0) = 2; 0 outside 0..1899.",
            "prime(24);",
            |it, args| {
                let index = args.int(0)?.to_u64().filter(|&index| index < 1900);
                Ok(index.map_or(0, |index| nth_prime(it, 0, index as usize)).into())
            },
        ),
        Builtin::core(
            "lprime(I)",
            "Prime number I, counted upward from lprime(0) = 99981793.",
            "lprime(1);",
            |it, args| Ok(nth_prime(it, 1, args.natural(0)?).into()),
        ),
        Builtin::core("lprime64(I)", "Prime number I, counted upward from 2^62.", "lprime64(0);", |it, args| {
            Ok(nth_prime(it, 2, args.natural(0)?).into())
        }),
        Builtin::core("ntoint32(N)", "An integer as a 32-bit word.", "type(ntoint32(70000));", |_, args| {
            let word = |n: i64| u32::try_from(n).ok().or_else(|| i32::try_from(n).ok().map(i32::cast_unsigned));
            args.read(0, "an integer that fits 32 bits", |value| word(value.small()?)).map(Value::UInt)
        }),
        Builtin::core("int32ton(W)", "A 32-bit word as a signed integer.", "int32ton(ntoint32(-5));", |_, args| {
            args.read(0, "a 32-bit word", |value| {
                if let Value::UInt(word) = value { Some(word.cast_signed().into()) } else { None }
            })
        }),
        Builtin::core(
            "maxblen(F)",
            "The bits of the longest coefficient of a polynomial over Q.",
            "maxblen(255*x-3);",
            |_, args| Ok(lengths(args)?.into_iter().max().unwrap_or(0).into()),
        ),
        Builtin::core(
            "p_mag(F)",
            "The bits of all coefficients of a polynomial over Q together.",
            "p_mag(255*x-3);",
            |_, args| Ok(lengths(args)?.into_iter().sum::<u64>().into()),
        ),
    ],
};

fn divide(args: &Args) -> Result<(Int, Int)> {
    let (a, b) = (args.int(0)?, args.int(1)?);
    if b.is_zero() { Err(Error::division_by_zero()) } else { Ok(a.div_mod_floor(b)) }
}

/// Beside a zero, the other argument keeps its sign.
fn gcd(_: &mut Interp, args: &Args) -> Result<Value> {
    let gcd = |a: &Int, b: &Int| if a.is_zero() || b.is_zero() { a + b } else { a.gcd(b) };
    if args.len() == 2 {
        return Ok(gcd(args.int(0)?, args.int(1)?).into());
    }
    let of_all = |value: &Value| value.items()?.iter().try_fold(Int::ZERO, |sum, item| Some(gcd(&sum, item.as_int()?)));
    args.read(0, "a vector of integers", of_all).map(Value::from)
}

fn fraction(args: &Args) -> Result<Value> {
    let [modulus, bound] =
        [1, 2].map(|index| args.read(index, "a positive integer", |value| value.as_int().filter(|n| n.signum() > 0)));
    let (a, modulus, bound) = (args.int(0)?, modulus?, bound?);
    let (num, den) = a.modulo(modulus).euclid_until(modulus, &(bound - Int::ONE));
    // As in Risa/Asir, the cofactor is compared with its sign, so a denominator may exceed the bound.
    let within_bound = den < *bound;
    let (num, den) = crate::algebra::Rat::new(num, den).into_parts();
    let found = within_bound && (a * &den - &num).modulo(modulus).is_zero();
    Ok(if found { Value::list([num.into(), den.into()]) } else { Value::ZERO })
}

/// By quadratic reciprocity, for `a < m` and odd `m`.
fn jacobi(mut a: u64, mut m: u64) -> i64 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(m % 8, 3 | 5)) != (a % 4 == 3 && m % 4 == 3) {
            sign = -sign;
        }
        (a, m) = (m % a, a);
    }
    if m == 1 { sign } else { 0 }
}

/// The primes found so far from each of three starting points on.
#[derive(Default)]
struct PrimeTables([Vec<u64>; 3]);

fn nth_prime(it: &mut Interp, table: usize, index: usize) -> u64 {
    control::reserve(8.0 * index as f64);
    let primes = &mut it.state::<PrimeTables>().0[table];
    while primes.len() <= index {
        control::checkpoint();
        let start = primes.last().map_or([2, 99_981_793, 1 << 62][table], |last| last + 1);
        primes.extend((start..).find(|&n| is_prime(n)));
    }
    primes[index]
}

/// For each coefficient, the bits of its numerator and of any denominator.
fn lengths(args: &Args) -> Result<Vec<u64>> {
    let bits = |c: &Value| c.to_rat().map(|c| c.num().bits() + if c.is_integer() { 0 } else { c.den().bits() });
    args.read(0, "a polynomial with rational coefficients", |value| numbers(value).iter().map(bits).collect())
}

fn quotient_and_remainder(_: &mut Interp, args: &Args) -> Result<Value> {
    let Value::Vector(vector) = &args[0] else {
        return Ok(Value::list(<[Int; 2]>::from(divide(args)?).map(Value::from)));
    };
    let pairs = vector.to_vec().into_iter().map(|item| divide(&args.with_values(&[item, args[1].clone()])));
    let (quotients, remainders): (Vec<Int>, Vec<Int>) = pairs.collect::<Result<_>>()?;
    Ok(Value::list([quotients, remainders].map(|parts| Value::vector(parts.into_iter().map(Value::from)))))
}
