//! Division of polynomials.

use super::long_division::{Wanted, divide, exact_quotient};
use super::{Topic, lifted};
use crate::algebra::QMPoly;
use crate::runtime::poly::{to_general, to_qmpoly};
use crate::runtime::{Args, Builtin, Poly, Result, Value};

pub const TOPIC: Topic = Topic {
    title: "Division of polynomials",
    entries: &[
        Builtin::core(
            "sdiv(F,G[,V])",
            "The quotient of F by G in the variable V, or in the main variable of G.",
            "sdiv(x^3-y^3,x-y);",
            |_, args| results(args, Wanted::Quotient),
        ),
        Builtin::core(
            "srem(F,G[,V])",
            "The remainder of F by G in the variable V, or in the main variable of G.",
            "srem(x^4+3*x+1,x^2-2);",
            |_, args| results(args, Wanted::Remainder),
        ),
        Builtin::core(
            "sqr(F,G[,V])",
            "The list of the quotient and the remainder of F by G.",
            "sqr(x^3+1,2*x-1);",
            |_, args| results(args, Wanted::Both),
        ),
        Builtin::core(
            "prem(F,G[,V])",
            "The pseudo-remainder: that of F times the leading coefficient of G to the power deg F - deg G + 1.",
            "prem(x^2+1,y*x+1);",
            |_, args| pseudo_remainder(args),
        ),
        Builtin::core(
            "tdiv(F,G[,P])",
            "The quotient of F by G, modulo the prime P if given, or 0 if G does not divide F.",
            "[tdiv(x^2-y^2,x+y),tdiv(x^2+1,x+1)];",
            |_, args| trial_division(args),
        ),
    ],
};

/// What is wanted of a quotient and a remainder: one of them, or the list of both.
pub fn chosen([quotient, remainder]: [Value; 2], wanted: Wanted) -> Value {
    match wanted {
        Wanted::Quotient => quotient,
        Wanted::Remainder => remainder,
        Wanted::Both => Value::list([quotient, remainder]),
    }
}

fn results(args: &Args, wanted: Wanted) -> Result<Value> {
    let (a, var) = (args.poly(0)?, args.optional_var(2)?);
    let b = if a.is_zero() && args[1].is_zero() { &Value::ONE } else { args.divisor(1)? };
    Ok(chosen(divide(a, b, var, wanted)?, wanted))
}

fn pseudo_remainder(args: &Args) -> Result<Value> {
    let (vars, a, b) = (args.variables_of(0..2)?, args.poly(0)?, args.divisor(1)?);
    let place = args.optional_var(2)?.and_then(|var| vars.iter().position(|own| own == var)).unwrap_or(0);
    if b.is_number() {
        return Ok(Value::ZERO);
    }
    if let (Some(a), Some(b)) = (to_qmpoly(a, &vars), to_qmpoly(b, &vars)) {
        let steps = (a.num().degree(place) + 1).saturating_sub(b.num().degree(place));
        return Ok(Poly::rational(
            &vars,
            QMPoly::new(a.num().pseudo_rem(b.num(), place), a.den() * b.den().pow(steps)),
        ));
    }
    let [a, b] = [0, 1].map(|index| args.read(index, "a polynomial", |value| to_general(value, &vars)));
    Ok(Poly::general(&vars, a?.pseudo_rem(&*b?, place)))
}

fn trial_division(args: &Args) -> Result<Value> {
    let vars = args.variables_of(0..2)?;
    if args[1].is_zero() {
        return Ok(Value::ZERO);
    }
    if args.len() == 2 {
        return Ok(exact_quotient(&args[0], &args[1])?.unwrap_or_default());
    }
    let field = args.prime_field(2)?;
    let quotient = args.image_in(0, &vars, field)?.exact_div_in(&args.image_in(1, &vars, field)?, field);
    Ok(quotient.map_or(Value::ZERO, |quotient| lifted(&vars, &quotient)))
}
