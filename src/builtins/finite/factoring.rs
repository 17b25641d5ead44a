//! Factors and roots of polynomials over a finite field.

use std::cmp::Reverse;

use super::current;
use crate::algebra::galois::{Factors, SmallField, word};
use crate::algebra::gcd::Domain;
use crate::algebra::modular::Polys;
use crate::algebra::{Int, MPoly, factor};
use crate::builtins::Topic;
use crate::runtime::finite::{Field, Kind};
use crate::runtime::poly::{to_general, variables};
use crate::runtime::{Args, Builtin, Interp, Poly, Result, Value, Var, arith};

pub const TOPIC: Topic = Topic {
    title: "Factoring over finite fields",
    entries: &[
        Builtin::extra(
            "fctr_ff(F)",
            "The monic irreducible factors of F in one variable over the finite field, with their multiplicities.",
            "setmod_ff(2^64-95)$ fctr_ff(x^5+x+1);",
            |it, args| Ok(listed(factored(it, args, |field, f| field.galois().factors(f))?)),
        ),
        Builtin::extra(
            "sqfr_ff(F)",
            "For each multiplicity, the monic product of the factors of F over the finite field that have it.",
            "setmod_ff(7)$ sqfr_ff((x+1)^2*(x+2)^2*(x+3));",
            |it, args| {
                Ok(listed(factored(it, args, |field, f| Polys(field.galois()).squarefree_parts(f))?.into_iter().rev()))
            },
        ),
        Builtin::extra(
            "irredcheck_ff(F)",
            "1 if F in one variable is irreducible or constant over the finite field, and otherwise 0.",
            "setmod_ff(7)$ irredcheck_ff(x^2+1);",
            |it, args| {
                let field = current(it)?.proved()?;
                if args[0].is_number() {
                    return Ok(Value::ONE);
                }
                let (ring, f) = (Polys(field.galois()), field.dense(&args[0], &args.sole_variable(0)?)?);
                Ok((f.len() <= 2 || ring.is_irreducible(&ring.monic(&f))).into())
            },
        ),
        Builtin::extra(
            "find_root_ff(F)",
            "The distinct roots of F in the finite field.",
            "setmod_ff(7)$ find_root_ff(x^2-2);",
            |it, args| roots(it, args).map(Value::list),
        ),
        Builtin::extra(
            "find_one_root_ff(F)",
            "A list of one root of F in the finite field, or of none.",
            "setmod_ff(7)$ find_one_root_ff(x^2-2);",
            |it, args| Ok(Value::list(roots(it, args)?.into_iter().take(1))),
        ),
        Builtin::extra(
            "sffctr(F)",
            "The monic irreducible factors of F over the small field with their multiplicities, after a constant.",
            "setmod_ff(2,2)$ sffctr(x^2+x*y+y^2);",
            |it, args| over_small_field(it, args, |f, small| factor::modular(f, small)),
        ),
        Builtin::extra("sfufctr(F)", "The same as sffctr(F).", "setmod_ff(2,2)$ sfufctr(x^2+x+1);", |it, args| {
            over_small_field(it, args, |f, small| factor::modular(f, small))
        }),
        Builtin::extra(
            "sfsqfr(F)",
            "Coprime square-free factors of F over the small field with their multiplicities, after a constant.",
            "setmod_ff(3,2)$ sfsqfr((x+y)^3*(x-y));",
            |it, args| over_small_field(it, args, |f, small| factor::squarefree_modular(f, small)),
        ),
        Builtin::extra(
            "sfgcd(F,G)",
            "The monic greatest common divisor over the small field.",
            "setmod_ff(3,2)$ sfgcd(x^3+y^3,x^2-y^2);",
            |it, args| {
                let (field, vars) = (it.finite_field_of(Kind::Small)?, variables([args.poly(0)?, args.poly(1)?]));
                let (a, b) = (in_words(&field, args, 0, &vars)?, in_words(&field, args, 1, &vars)?);
                Ok(field.small().map_or(Value::ZERO, |small| from_words(&field, &vars, &(&**small).gcd(&a, &b))))
            },
        ),
    ],
};

fn listed(factors: impl IntoIterator<Item = (Value, u64)>) -> Value {
    Value::list(factors.into_iter().map(|(factor, multiplicity)| Value::list([factor, multiplicity.into()])))
}

/// What `method` makes of the first argument, in the order of Risa/Asir where that is not random: p-th powers
/// first, and then by multiplicity and as values.
fn factored(it: &mut Interp, args: &Args, method: fn(&Field, &[Int]) -> Factors) -> Result<Vec<(Value, u64)>> {
    let (field, var) = (current(it)?.proved()?, args.sole_variable(0)?);
    let f = Some(field.dense(&args[0], &var)?).filter(|f| f.len() > 1);
    let f = f.ok_or_else(|| args.expected(0, "a polynomial that is not constant over the field"))?;
    let value = |(factor, multiplicity): (Vec<Int>, u64)| (field.polynomial(&var, &factor), multiplicity);
    let mut factors: Vec<_> = method(&field, &f).into_iter().map(value).collect();
    let p = field.galois().prime().to_u64().unwrap_or(u64::MAX);
    let roots_taken = |m: u64| std::iter::successors(Some(m), |m| m.is_multiple_of(p).then(|| m / p)).count();
    let rank = |multiplicity: u64| (Reverse(roots_taken(multiplicity)), multiplicity);
    factors.sort_by(|a, b| rank(a.1).cmp(&rank(b.1)).then_with(|| arith::compare(&a.0, &b.0)));
    Ok(factors)
}

/// In ascending order.
fn roots(it: &mut Interp, args: &Args) -> Result<Vec<Value>> {
    let root = |(factor, _): &(Value, u64)| match factor {
        Value::Poly(poly) => arith::neg(&poly.coefficient(0, 0)),
        _ => Ok(Value::ZERO),
    };
    let linear = factored(it, args, |field, f| field.galois().factors(&Polys(field.galois()).linear_part(f)))?;
    let mut roots = linear.iter().map(root).collect::<Result<Vec<_>>>()?;
    roots.sort_by(arith::compare);
    Ok(roots)
}

fn in_words(field: &Field, args: &Args, index: usize, vars: &[Var]) -> Result<MPoly<u64>> {
    let poly = args.read(index, "a polynomial", |value| to_general(value, vars))?;
    Ok(field.sparse(&poly)?.map_nonzero(word))
}

fn from_words(field: &Field, vars: &[Var], poly: &MPoly<u64>) -> Value {
    Poly::general(vars, poly.map_nonzero(|&code| field.value(code.into())))
}

type Method = fn(&MPoly<u64>, &SmallField) -> factor::Factored<MPoly<u64>>;

fn over_small_field(it: &mut Interp, args: &Args, method: Method) -> Result<Value> {
    let (field, vars) = (it.finite_field_of(Kind::Small)?, variables([args.poly(0)?]));
    let f = in_words(&field, args, 0, &vars)?;
    let Some(small) = field.small().filter(|_| !f.is_constant()) else {
        return Ok(listed([(from_words(&field, &vars, &f), 1)]));
    };
    let factor::Factored { constant, factors } = method(&f, small);
    let mut factors: Vec<_> =
        factors.iter().map(|(factor, count)| (from_words(&field, &vars, factor), *count)).collect();
    factors.sort_by(|a, b| arith::compare(&a.0, &b.0));
    Ok(listed([(field.value(constant), 1)].into_iter().chain(factors)))
}
