//! Simplifying algebraic numbers, and exchanging roots for their variables.

use super::field::Field;
use super::roots::{index_of, occurring};
use crate::builtins::Topic;
use crate::runtime::poly::{fraction_parts, variables};
use crate::runtime::print::descend;
use crate::runtime::{Args, Builtin, Interp, Result, Value, Var, arith};

pub const TOPIC: Topic = Topic {
    title: "Simplifying and converting algebraic numbers",
    entries: &[
        Builtin::extra(
            "simpalg(F)",
            "Reduces by the defining polynomials, and removes roots from denominators.",
            "A = newalg(x^2+1)$ simpalg((A^2+A+1)/(A+3));",
            |it, args| simplified(it, &args[0]),
        ),
        Builtin::extra(
            "invalgp(A)",
            "The simplified inverse of an algebraic number.",
            "invalgp(newalg(x^3-2)+1);",
            |it, args| simplified(it, &arith::div(&Value::ONE, args.number(0)?)?),
        ),
        Builtin::core(
            "algtorat(A)",
            "A number with each root #n replaced by the variable t#n.",
            "algtorat(newalg(x^2+1)+2);",
            |_, args| roots_to_variables(args.number(0)?),
        ),
        Builtin::core(
            "rattoalg(F)",
            "The number that a rational function of the variables t#n stands for.",
            "newalg(x^2+1)$ rattoalg(algv(0)+2);",
            |_, args| {
                let only_roots =
                    |value: &Value| value.is_scalar() && variables([value]).iter().all(|var| index_of(var).is_some());
                let value = args
                    .read(0, "a rational function of the variables t#n", |value| only_roots(value).then_some(value))?;
                Ok(Value::algebraic(roots_to_variables(value)?))
            },
        ),
        Builtin::extra(
            "algptorat(P)",
            "A polynomial with each root #n replaced by the variable t#n.",
            "algptorat(newalg(x^2+1)*x+2);",
            |_, args| roots_to_variables(args.scalar(0)?),
        ),
        Builtin::extra(
            "rattoalgp(P,Roots)",
            "Puts the listed roots in place of their variables t#n.",
            "A = newalg(x^2+1)$ rattoalgp(algv(0)*x+2,[A]);",
            put_roots,
        ),
        Builtin::extra(
            "simpcoef(P)",
            "The multiple of a polynomial that is primitive over the integers.",
            "simpcoef(newalg(x^2+1)*x/2+1/3);",
            |it, args| {
                let primitive = it.call_named("ptozp", &[roots_to_variables(args.poly(0)?)?])?;
                variables_to_roots(it, &primitive, args)
            },
        ),
    ],
};

/// Maps the numbers in a value: itself, its coefficients or those of its items.
pub fn map_numbers(value: &Value, map: &impl Fn(&Value) -> Result<Value>) -> Result<Value> {
    match value {
        Value::Poly(poly) => poly.map_coeffs(|coeff| map(&coeff)),
        Value::Frac(frac) => arith::div(&map_numbers(&frac.num, map)?, &map_numbers(&frac.den, map)?),
        Value::Dist(dist) => dist.map_coeffs(|coeff| map_numbers(coeff, map)),
        _ if value.is_number() => map(value),
        _ => value.map_items(|item| map_numbers(item, map)).unwrap_or_else(|| Ok(value.clone())),
    }
}

pub fn simplified(it: &mut Interp, value: &Value) -> Result<Value> {
    let field = Field::of(it, [value])?;
    if field.vars.is_empty() && value.type_code() <= 2 {
        return Ok(value.clone());
    }
    map_numbers(value, &|number| match number {
        Value::Alg(_) => Ok(field.number(&field.element(number)?)),
        _ => Ok(number.clone()),
    })
}

/// A number, polynomial or rational function with `t#n` for each root.
pub fn roots_to_variables(value: &Value) -> Result<Value> {
    match value {
        Value::Alg(expression) => Ok((**expression).clone()),
        Value::Poly(poly) if poly.over_q().is_none() => {
            let main = Value::from(poly.main_var());
            let term = |(exponent, coeff): (u64, Value)| {
                arith::mul(&descend(|| roots_to_variables(&coeff))?, &arith::power(&main, &exponent.into())?)
            };
            arith::sum(poly.coefficients_in(0).into_iter().map(term).collect::<Result<_>>()?)
        }
        Value::Frac(frac) => arith::div(&roots_to_variables(&frac.num)?, &roots_to_variables(&frac.den)?),
        _ => Ok(value.clone()),
    }
}

/// The inverse of [`roots_to_variables`], for the roots written in `originals`.
pub fn variables_to_roots(it: &mut Interp, value: &Value, originals: &[Value]) -> Result<Value> {
    fn put(it: &mut Interp, value: &Value, var: &Var) -> Result<Value> {
        let items = value.map_items(|item| put(it, item, var));
        items.unwrap_or_else(|| it.substitute(value, var, &Value::algebraic(var.into()), false))
    }
    occurring(originals).into_iter().rev().try_fold(value.clone(), |value, index| {
        let var = it.vars.root(index);
        put(it, &value, &var)
    })
}

fn put_roots(it: &mut Interp, args: &Args) -> Result<Value> {
    args.items(1)?.iter().try_fold(args.scalar(0)?.clone(), |value, root| {
        let written = roots_to_variables(root)?;
        let var = fraction_parts(&written).0.as_var().filter(|_| matches!(root, Value::Alg(_)));
        it.substitute(&value, var.ok_or_else(|| args.expected(1, "a list of roots"))?, root, false)
    })
}
