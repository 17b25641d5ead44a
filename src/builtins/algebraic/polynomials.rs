//! The library `sp`: division, gcd, factoring, norms and splitting fields over number fields.

use std::cmp::Reverse;

use super::convert::{roots_to_variables, simplified, variables_to_roots};
use super::field::Field;
use super::{multivariate, roots};
use crate::algebra::number_field::{KPoly, Tower};
use crate::algebra::{ZMPoly, control, gcd};
use crate::builtins::Topic;
use crate::runtime::arith::{add, mul, power, sub};
use crate::runtime::poly::{to_qmpoly, variables};
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Polynomials over number fields",
    entries: &[
        Builtin::extra(
            "cr_gcda(P,Q)",
            "A gcd of two polynomials in one variable over a number field.",
            "A = newalg(x^2-2)$ cr_gcda(x^2-2,x^2+A*x);",
            common_divisor,
        ),
        Builtin::extra(
            "asq(P)",
            "The square-free factors over a number field, each with its multiplicity.",
            "A = newalg(x^2-2)$ asq((x-A)^2*(x+1));",
            squarefree,
        ),
        Builtin::extra(
            "af(P,Roots)",
            "The irreducible factors over the field of the roots, each with its multiplicity.",
            "A = newalg(x^3-2)$ af(x^3-2,[A]);",
            factor,
        ),
        Builtin::extra(
            "af_noalg(P,Equations)",
            "Factors as af does, over roots given as [variable,equation], newest first.",
            "af_noalg(x^3-5,[[b,b^2+a*b+a^2],[a,a^3-5]]);",
            factor_with_variables,
        ),
        Builtin::extra(
            "sp(P)",
            "The distinct linear factors in a splitting field, and its roots with their polynomials.",
            "sp(x^3-2);",
            |it, args| splitting_field(it, args, |value| Ok(value.clone())),
        ),
        Builtin::extra(
            "sp_noalg(P)",
            "What sp gives, with the variables t#n for the roots.",
            "sp_noalg(x^3-2);",
            |it, args| splitting_field(it, args, roots_to_variables),
        ),
        Builtin::extra(
            "sp_norm(A,V,P,Roots)",
            "The product of the conjugates of P over the root A, up to a rational factor.",
            "A = newalg(x^3-2)$ sp_norm(A,x,x-A^2-A,[A]);",
            norm,
        ),
        Builtin::extra(
            "sp_minipoly(A,Roots)",
            "The minimal polynomial in x of an algebraic number over the rationals.",
            "A = newalg(x^2-2)$ B = newalg(x^2-3)$ sp_minipoly(A+B,[B,A]);",
            |it, args| {
                let field = Field::of(it, [args.number(0)?])?;
                let minimal = field.tower.algebra()?.minimal_polynomial(&field.element(&args[0])?);
                Ok(Poly::dense(&it.vars.named("x"), &minimal.into()))
            },
        ),
        Builtin::extra(
            "pdiva(P,Q)",
            "The simplified pseudo-quotient in the main variable of Q.",
            "A = newalg(x^4-3)$ pdiva(x^4-3,x-A);",
            |it, args| pseudo_division(it, args).map(|[quotient, _]| quotient),
        ),
        Builtin::extra(
            "pqra(P,Q)",
            "The simplified pseudo-quotient and pseudo-remainder in the main variable of Q.",
            "A = newalg(x^2-3)$ pqra(x^3,x-A);",
            |it, args| pseudo_division(it, args).map(Value::list),
        ),
        Builtin::extra(
            "sort_by_deg(L)",
            "The non-constant polynomials of a list, by descending degree.",
            "sort_by_deg([x+1,3,x^3]);",
            |_, args| {
                let mut polys: Vec<_> =
                    args.items(0)?.into_iter().filter(|item| matches!(item, Value::Poly(_))).collect();
                let main = variables(polys.last()).into_iter().next();
                polys.sort_by_key(|poly| Reverse(main.as_ref().map(|var| degree(poly, var))));
                Ok(Value::list(polys))
            },
        ),
        Builtin::extra(
            "flatmf(L)",
            "The non-constant factors of a factorization, without multiplicities and in reverse.",
            "flatmf(fctr(x^3-x^2));",
            |_, args| {
                let first = |pair: &Value| pair.items()?.into_iter().next();
                let factors = args
                    .read(0, "a list of pairs", |list| list.items()?.iter().map(first).collect::<Option<Vec<_>>>())?;
                Ok(Value::list(factors.into_iter().rev().filter(|factor| !factor.is_number())))
            },
        ),
    ],
};

fn degree(value: &Value, var: &Var) -> u64 {
    if let Value::Poly(poly) = value { poly.degree(var) } else { 0 }
}

/// The one variable of the first `count` arguments, which are polynomials; any variable if they are numbers.
fn only_variable(it: &mut Interp, args: &Args, count: usize) -> Result<Var> {
    for index in 0..count {
        if variables(&args[..=index]).len() > 1 || args.poly(index).is_err() {
            return Err(args.expected(
                index,
                if index == 0 { "a polynomial in one variable" } else { "a polynomial in the same variable" },
            ));
        }
    }
    Ok(variables(&args[..count]).pop().unwrap_or_else(|| it.vars.named("x")))
}

/// The pairs of a factor and its multiplicity, highest first. As in Risa/Asir, `[1,1]` comes first if there is no root.
fn pairs(mut factors: Vec<(KPoly, u64)>, value: impl Fn(&KPoly) -> Value, with_unit: bool) -> Value {
    factors.sort_by_key(|(_, multiplicity)| Reverse(*multiplicity));
    let unit = with_unit.then(|| Value::list([Value::ONE, Value::ONE]));
    Value::list(
        unit.into_iter().chain(factors.iter().map(|(factor, count)| Value::list([value(factor), (*count).into()]))),
    )
}

fn is_rational(tower: &Tower, poly: &KPoly) -> Result<bool> {
    Ok(tower.monic(poly)?.coeffs().iter().all(|coeff| coeff.num().is_constant()))
}

fn common_divisor(it: &mut Interp, args: &Args) -> Result<Value> {
    let (a, b) = (args.poly(0)?, args.poly(1)?);
    if a.is_zero() || b.is_zero() {
        return add(a, b);
    }
    let field = Field::of(it, [a, b])?;
    if field.vars.is_empty() {
        return it.call_named("gcd", args);
    }
    let var = only_variable(it, args, 2)?;
    Ok(field.primitive(&var, &field.tower.gcd(&field.poly(a)?, &field.poly(b)?)?))
}

fn squarefree(it: &mut Interp, args: &Args) -> Result<Value> {
    let poly = simplified(it, args.poly(0)?)?;
    let field = Field::of(it, [&poly])?;
    if field.vars.is_empty() && !poly.is_number() {
        return it.call_named("sqfr", &[poly]);
    }
    if variables(args.iter()).len() > 1 {
        return multivariate::squarefree(it, args);
    }
    let var = only_variable(it, args, 1)?;
    Ok(pairs(field.tower.squarefree(&field.poly(&poly)?)?, |factor| field.primitive(&var, factor), poly.is_number()))
}

fn factor(it: &mut Interp, args: &Args) -> Result<Value> {
    args.read(1, "a list of roots", |list| list.items()?.iter().all(Value::is_number).then_some(()))?;
    if variables([args.poly(0)?]).len() > 1 {
        return multivariate::factor(it, args);
    }
    let var = only_variable(it, args, 1)?;
    let field = Field::of(it, args.iter())?;
    let poly = field.poly(&args[0])?;
    Ok(pairs(field.tower.factor(&poly)?, |factor| field.primitive(&var, factor), is_rational(&field.tower, &poly)?))
}

fn factor_with_variables(_: &mut Interp, args: &Args) -> Result<Value> {
    if args[0].type_code() == 1 {
        return Ok(Value::list([Value::list([Value::ONE, Value::ONE])]));
    }
    let read = |list: &Value| {
        let pair = |pair: &Value| match &pair.items()?[..] {
            [var, equation] => Some((var.as_var()?.clone(), equation.clone())),
            _ => None,
        };
        let (vars, equations): (Vec<Var>, Vec<Value>) = list.items()?.iter().map(pair).collect::<Option<_>>()?;
        // An equation may be written in another variable than its root's.
        let equations = equations.iter().enumerate().map(|(level, equation)| {
            let (mut written, used) = (vars.clone(), variables([equation]));
            if !used.contains(&vars[level]) {
                written[level] = used.into_iter().find(|var| !vars.contains(var))?;
            }
            Some(to_qmpoly(equation, &written)?.num().clone())
        });
        Some((equations.collect::<Option<Vec<ZMPoly>>>()?, vars))
    };
    let (equations, roots) = args.read(1, "a list of pairs [variable,defining polynomial]", read)?;
    let tower = Tower::new(equations)?;
    let main = variables([&args[0]]).into_iter().filter(|var| !roots.contains(var));
    let vars: Vec<Var> = main.chain(roots.iter().cloned()).collect();
    if vars.len() > tower.height() + 1 {
        return multivariate::factor_with_variables(&tower, &vars, &args[0]);
    }
    let flat = |value| to_qmpoly(value, &vars).filter(|_| vars.len() > tower.height());
    let poly = tower.poly(&*args.read(0, "a polynomial with a variable beside the roots", flat)?);
    let value = |factor: &KPoly| Poly::integral(&vars, tower.flat(factor).into_parts().0);
    Ok(pairs(tower.factor(&poly)?, value, is_rational(&tower, &poly)?))
}

fn splitting_field(it: &mut Interp, args: &Args, written: fn(&Value) -> Result<Value>) -> Result<Value> {
    let var = only_variable(it, args, 1)?;
    let mut field = Field::of(it, args.iter())?;
    let (tower, factors) = field.tower.splitting_field(&field.poly(&args[0])?)?;
    let mut adjoined = Vec::new();
    for level in (0..tower.height() - field.vars.len()).rev() {
        let places: Vec<_> = (0..tower.height()).map(|var| var.checked_sub(level)).collect();
        let equation = field.unflattened(&var, &tower.equations()[level].renumbered(tower.height() - level, &places));
        let root = roots::adjoin(it, &equation)?;
        let index = roots::occurring(&root).pop_last().ok_or_else(|| Error::new("a factor defines no root"))?;
        field.vars.insert(0, it.vars.root(index));
        adjoined.push(Value::list([written(&roots::root(it, index))?, roots::defining_polynomial(it, index)]));
    }
    field.tower = tower;
    let factors = factors.iter().map(|factor| written(&field.primitive(&var, factor))).collect::<Result<Vec<_>>>()?;
    Ok(Value::list([Value::list(factors), Value::list(adjoined.into_iter().rev())]))
}

fn norm(it: &mut Interp, args: &Args) -> Result<Value> {
    let is_root =
        |value: &Value| if let Value::Alg(written) = value { roots::index_of(written.as_var()?) } else { None };
    let index = args.read(0, "a root", is_root)?;
    let poly = simplified(it, args.poly(2)?)?;
    let (written, equation, root) = (roots_to_variables(&poly)?, roots::equation(it, index)?, it.vars.root(index));
    let vars = variables([&written, &equation]);
    let place = vars.iter().position(|var| *var == root);
    let (Some(written), Some(equation), Some(place)) = (to_qmpoly(&written, &vars), to_qmpoly(&equation, &vars), place)
    else {
        return Err(args.expected(2, "a polynomial over a number field"));
    };
    let norm = Poly::integral(&vars, gcd::resultant(equation.num(), written.num(), place).normalized());
    let all: Vec<Value> = vars.iter().filter_map(roots::index_of).map(|index| roots::root(it, index)).collect();
    let norm = variables_to_roots(it, &norm, &all)?;
    simplified(it, &norm)
}

/// `[Q,R]` with `lead^(gap+1) P = Q divisor + R`.
fn pseudo_division(it: &mut Interp, args: &Args) -> Result<[Value; 2]> {
    let (mut rest, divisor) = (simplified(it, args.poly(0)?)?, simplified(it, args.poly(1)?)?);
    let Value::Poly(by) = &divisor else {
        return if divisor.is_zero() { Err(Error::division_by_zero()) } else { Ok([rest, Value::ZERO]) };
    };
    let var = by.main_var();
    let (bound, mut quotient) = (by.degree(var), Value::ZERO);
    let lead = by.coefficient(0, bound);
    control::reserve(32.0 * degree(&rest, var) as f64);
    for exponent in (bound..=degree(&rest, var)).rev() {
        control::checkpoint();
        let top = match &rest {
            Value::Poly(poly) => poly.place(var).map_or(Value::ZERO, |place| poly.coefficient(place, exponent)),
            _ => Value::ZERO,
        };
        let term = mul(&top, &power(&var.into(), &(exponent - bound).into())?)?;
        quotient = simplified(it, &add(&mul(&quotient, &lead)?, &term)?)?;
        rest = simplified(it, &sub(&mul(&rest, &lead)?, &mul(&term, &divisor)?)?)?;
    }
    Ok([quotient, rest])
}
