//! Gcds, contents and resultants of polynomials.

use super::coefficients::{main_var, split};
use super::long_division::exact_quotient;
use super::{Topic, lifted};
use crate::algebra::gcd::{self, Divisible, Domain, Integers};
use crate::algebra::{Int, Integral, MPoly, QMPoly};
use crate::runtime::poly::{to_general, to_qmpoly};
use crate::runtime::{Args, Builtin, Interp, Poly, Result, Value, arith};

pub const TOPIC: Topic = Topic {
    title: "Gcds, contents and resultants",
    entries: &[
        Builtin::core(
            "gcd(F,G[,P])",
            "The primitive greatest common divisor of two polynomials, or the monic one modulo the prime P.",
            "gcd(x^6-y^6,2*x^4-2*y^4);",
            |_, args| greatest_common_divisor(args),
        ),
        Builtin::core(
            "gcdz(F,G)",
            "The greatest common divisor over the integers, which keeps that of the contents.",
            "gcdz(6*x^2-6,4*x+4);",
            |_, args| gcd_over_integers(args),
        ),
        Builtin::core(
            "lcm(F,G)",
            "The primitive least common multiple of two polynomials.",
            "lcm(x^2-4,x^2+2*x);",
            |_, args| {
                let vars = args.variables_of(0..2)?;
                let (a, b) = (args.over_q(0, &vars)?.split_content().1, args.over_q(1, &vars)?.split_content().1);
                Ok(Poly::integral(&vars, gcd::with_cofactors(&a, &b).1 * b))
            },
        ),
        Builtin::core(
            "ptozp(F|factor=1)",
            "F divided by the positive number that leaves coprime integer coefficients; with factor, the list of both.",
            "ptozp(2/3*x-4/9|factor=1);",
            |_, args| primitive_multiple(args),
        ),
        Builtin::core(
            "cont(F[,V])",
            "The content: the gcd of the coefficients of F in the variable V, or in its main variable.",
            "cont(2*y*x+4*y^2);",
            |_, args| content(args),
        ),
        Builtin::core(
            "prim(F[,V])",
            "The primitive part: F divided by its content.",
            "prim(2*y*x+4*y^2);",
            |_, args| {
                let content = content(args)?;
                Ok(if content.is_zero() { content } else { exact_quotient(&args[0], &content)?.unwrap_or_default() })
            },
        ),
        Builtin::core(
            "res(V,F,G[,P])",
            "The resultant of F and G in the variable V, modulo the prime P if given.",
            "res(t,x-t^2-t,y-t^3);",
            resultant,
        ),
        Builtin::core("nd_res(V,F,G[,P])", "Another name for res.", "nd_res(x,x^2+y,2*x+3);", resultant),
        Builtin::core("srcr(V,F,G)", "Another name for res.", "srcr(x,x^2+y,2*x+3);", resultant),
    ],
};

pub fn greatest_common_divisor(args: &Args) -> Result<Value> {
    let (vars, a, b) = (args.variables_of(0..2)?, &args[0], &args[1]);
    if a.is_zero() || b.is_zero() {
        return arith::add(a, b);
    }
    match (to_qmpoly(a, &vars), to_qmpoly(b, &vars)) {
        (Some(a), Some(b)) if args.len() == 2 => Ok(Poly::integral(&vars, gcd::multivariate(a.num(), b.num()))),
        (Some(_), Some(_)) => {
            let field = args.prime_field(2)?;
            Ok(lifted(&vars, &field.gcd(&args.image_in(0, &vars, field)?, &args.image_in(1, &vars, field)?)))
        }
        _ => {
            let [a, b] = [0, 1].map(|index| args.read(index, "a polynomial", |value| to_general(value, &vars)));
            Ok(Poly::general(&vars, general_gcd(&*a?, &*b?)))
        }
    }
}

/// A gcd of non-zero polynomials with any numbers as coefficients, up to a constant factor.
fn general_gcd(a: &MPoly<Value>, b: &MPoly<Value>) -> MPoly<Value> {
    let one = MPoly::one(a.nvars());
    let var = (0..a.nvars()).find(|&var| a.degree(var) + b.degree(var) > 0);
    let Some(var) = var.filter(|_| !a.is_constant() && !b.is_constant()) else { return one };
    let split_content = |f: &MPoly<Value>| {
        let content =
            f.coefficients_in(var).into_iter().map(|(_, part)| part).reduce(|gcd, part| general_gcd(&gcd, &part));
        let content = content.filter(|content| !content.is_constant()).unwrap_or_else(|| one.clone());
        (Value::quotient(f, &content), content)
    };
    let ((a, left), (b, right)) = (split_content(a), split_content(b));
    let (last, common) = (gcd::subresultants(&a, &b, var).1, general_gcd(&left, &right));
    if last.degree(var) == 0 { common } else { split_content(&last).0.times(&common) }
}

fn gcd_over_integers(args: &Args) -> Result<Value> {
    let vars = args.variables_of(0..2)?;
    if args[0].is_zero() || args[1].is_zero() {
        return arith::add(&args[0], &args[1]);
    }
    let (a, b) = (args.over_q(0, &vars)?, args.over_q(1, &vars)?);
    Ok(Poly::integral(&vars, gcd::multivariate(a.num(), b.num()).scaled(&a.num().content_with(&b.num().content()))))
}

fn primitive_multiple(args: &Args) -> Result<Value> {
    let (content, primitive) = match &args[0] {
        Value::Poly(poly) if let Some(parts) = poly.split_content() => parts,
        _ => {
            let number = args.read(0, "a polynomial with rational coefficients", Value::to_rat)?;
            (number.abs(), number.num().signum().into())
        }
    };
    Ok(if args.option("factor").is_some() { Value::list([primitive, content.into()]) } else { primitive })
}

/// A lone coefficient is the content, with its sign.
fn content(args: &Args) -> Result<Value> {
    if args[0].is_number() {
        return Ok(args[0].clone());
    }
    let vars = args.variables_of(0..1)?;
    let poly = args.over_q(0, &vars)?;
    let var = args.optional_var(1)?.or(main_var(&args[0]));
    let Some(place) = vars.iter().position(|own| Some(own) == var) else { return Ok(args[0].clone()) };
    if poly.num().terms().all(|(exps, _)| exps[place] == poly.num().exps(0)[place]) {
        return Ok(split(&args[0], &vars[place]).swap_remove(0).1);
    }
    let content = Integers.content_in(poly.num(), place).scaled(&poly.num().content());
    Ok(Poly::rational(&vars, QMPoly::reduced(content, poly.den().clone())))
}

fn resultant(_: &mut Interp, args: &Args) -> Result<Value> {
    let (var, vars) = (args.read(0, "a variable", main_var)?, args.variables_of(1..3)?);
    let place = vars.iter().position(|own| own == var);
    let Some(place) = place.filter(|_| !args[1].is_zero() && !args[2].is_zero()) else { return Ok(Value::ZERO) };
    if args.get(3).is_some_and(|modulus| !modulus.is_zero()) {
        let field = args.prime_field(3)?;
        let [a, b] =
            [1, 2].map(|index| args.image_in(index, &vars, field).map(|image| image.map_nonzero(|&c| Int::from(c))));
        return Ok(lifted(&vars, &gcd::resultant(&a?, &b?, place).image(field)));
    }
    if let (Some(a), Some(b)) = (to_qmpoly(&args[1], &vars), to_qmpoly(&args[2], &vars)) {
        let den = a.den().pow(b.num().degree(place)) * b.den().pow(a.num().degree(place));
        return Ok(Poly::rational(&vars, QMPoly::new(gcd::resultant(a.num(), b.num(), place), den)));
    }
    let [a, b] = [1, 2].map(|index| args.read(index, "a polynomial", |value| to_general(value, &vars)));
    Ok(Poly::general(&vars, gcd::subresultants(&*a?, &*b?, place).0))
}
