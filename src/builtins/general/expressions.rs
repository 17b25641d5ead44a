//! Taking polynomials and rational functions apart, substituting into them and differentiating them.

use super::variables::main_var;
use crate::algebra::MPoly;
use crate::builtins::Topic;
use crate::runtime::arith::{self, is_negative, mul};
use crate::runtime::poly::{fraction_parts, reduced, replace_vars};
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Parts, substitution and derivatives",
    entries: &[
        Builtin::core(
            "coef(P,N[,V])",
            "The coefficient of V^N, where V is by default the main variable.",
            "coef((x+y)^3,1,y);",
            coef,
        ),
        Builtin::core("coef0(P,N[,V])", "As coef.", "coef0((x+y)^3,1,y);", coef),
        Builtin::core("deg(P,V)", "The degree in V; -1 for 0.", "deg(x^2*y^5,y);", |_, args| {
            Ok(match (&args[0], variable_for_parts(args, 1)?) {
                (Value::Poly(poly), Some(var)) => poly.degree(&var).into(),
                (other, _) => Value::from(-i64::from(other.is_zero())),
            })
        }),
        Builtin::core("mindeg(P,V)", "The lowest exponent of V.", "mindeg(x^5+x^2,x);", |_, args| {
            // The last term mostly lacks the variable, which ends the search.
            if let (Value::Poly(poly), Some(var)) = (&args[0], variable_for_parts(args, 1)?)
                && poly.place(&var).is_some_and(|place| poly.exponent(poly.len() - 1, place) == 0)
            {
                return Ok(Value::ZERO);
            }
            Ok(exponents(args)?.into_iter().min().unwrap_or(0).into())
        }),
        Builtin::core(
            "deglist(P,V)",
            "The exponents of V that occur, descending.",
            "deglist(x^5+x^2,x);",
            |_, args| Ok(descending(exponents(args)?.into_iter().map(Value::from).collect())),
        ),
        Builtin::core("mergelist(L,M)", "The union of two descending lists.", "mergelist([3,1],[2,1]);", |_, args| {
            Ok(descending(args.list(0)?.iter().chain(args.list(1)?.iter()).cloned().collect()))
        }),
        Builtin::core(
            "nmono(F)",
            "The number of terms; for a quotient, of both parts.",
            "nmono((x+y)^3);",
            |_, args| Ok(term_count(&args[0]).into()),
        ),
        Builtin::core("headsgn(P)", "The sign of the leading coefficient.", "headsgn(y-x);", |_, args| {
            let lead = if let Value::Poly(poly) = args.poly(0)? { poly.coeff(0) } else { args[0].clone() };
            Ok(if is_negative(&lead) { -1 } else { i64::from(!lead.is_zero()) }.into())
        }),
        Builtin::core(
            "homogeneous_deg(P[,V])",
            "The total degree, not counting V; -1 for 0.",
            "homogeneous_deg(x^2*y+y);",
            |_, args| {
                Ok(total_degrees(args, 1)?.into_iter().max().map_or((-1).into(), |degree| Value::Int(degree.into())))
            },
        ),
        Builtin::core(
            "homogeneous_part(P,N[,V])",
            "The terms of total degree N, not counting V.",
            "homogeneous_part((x+y+1)^2,1);",
            homogeneous_part,
        ),
        Builtin::core("nm(F)", "The numerator as it is stored.", "nm(2/3);", |_, args| match args.scalar(0)? {
            Value::Rat(q) => Ok(q.num().clone().into()),
            other => Ok(fraction_parts(other).0.clone()),
        }),
        Builtin::core("dn(F)", "The denominator as it is stored; 1 for a polynomial.", "dn(x/(y+1));", |_, args| {
            match args.scalar(0)? {
                Value::Rat(q) => Ok(q.den().clone().into()),
                other => Ok(fraction_parts(other).1),
            }
        }),
        Builtin::core("red(F)", "A rational function in lowest terms.", "red((x^2-1)/(x-1));", |_, args| {
            each_scalar(&args[0], &mut |value| Ok(reduced(value)))
        }),
        Builtin::core(
            "subst(F[,V,A...])",
            "F with A for V, pair by pair from the left; the pairs may stand in one flat list.",
            "subst(x^2+sin(x),x,y+1);",
            |it, args| subst(it, args, true),
        ),
        Builtin::core(
            "psubst(F[,V,A...])",
            "As subst, but not inside function forms.",
            "psubst(x*sin(x),x,2);",
            |it, args| subst(it, args, false),
        ),
        Builtin::core(
            "substr2np(F,Pairs[,Values])",
            "F with A for V, for all pairs [V,A] at the same time; or with Values for the variables of a list.",
            "substr2np(x-y,[[x,y],[y,x]]);",
            substr2np,
        ),
        Builtin::core(
            "diff(F[,V...])",
            "The derivative by each V in turn; a V may be a list of variables.",
            "diff(x^3*y,x,y);",
            diff,
        ),
        Builtin::core("rdiff(F[,V...])", "As diff, in lowest terms.", "rdiff(x/(x+1),x,x);", |it, args| {
            by_variables(args)?
                .iter()
                .try_fold(args.scalar(0)?.clone(), |value, var| Ok(reduced(&it.derivative(&value, var)?)))
        }),
        Builtin::core(
            "ediff(P[,V...])",
            "Euler's operator V d/dV, for each V in turn.",
            "ediff(x^3+x,x);",
            |it, args| {
                by_variables(args)?
                    .iter()
                    .try_fold(args.poly(0)?.clone(), |value, var| mul(&it.derivative(&value, var)?, &var.into()))
            },
        ),
    ],
};

/// As in Risa/Asir, any polynomial stands for its main variable.
fn some_var(args: &Args, index: usize) -> Result<Var> {
    args.read(index, "a variable", |value| main_var(value).filter(|_| value.type_code() == 2))
}

/// The variable by which argument 0 is taken apart, or `None` if it is sure not to occur. Only a polynomial needs one,
/// so that `deg(F,var(F))` works for a number. A number in its place is what `subst` made of it, unless that is 0.
fn variable_for_parts(args: &Args, index: usize) -> Result<Option<Var>> {
    if !matches!(args[0], Value::Poly(_)) || args[index].type_code() == 1 {
        return Ok(None);
    }
    some_var(args, index).map(Some)
}

fn coef(_: &mut Interp, args: &Args) -> Result<Value> {
    let exponent = args.int(1)?.to_u64();
    let var = if args.len() > 2 { variable_for_parts(args, 2)? } else { None };
    let place = |poly: &Poly| if args.len() > 2 { poly.place(var.as_ref()?) } else { Some(0) };
    Ok(match (&args[0], exponent) {
        (Value::Poly(poly), Some(exponent)) if let Some(place) = place(poly) => poly.coefficient(place, exponent),
        (constant, Some(0)) if (1..=2).contains(&constant.type_code()) => constant.clone(),
        _ => Value::ZERO,
    })
}

/// The exponent of argument 1 in each term of argument 0.
fn exponents(args: &Args) -> Result<Vec<u64>> {
    Ok(match (&args[0], variable_for_parts(args, 1)?) {
        (Value::Poly(poly), Some(var)) if let Some(place) = poly.place(&var) => {
            (0..poly.len()).map(|term| poly.exponent(term, place)).collect()
        }
        _ => vec![0],
    })
}

fn descending(mut items: Vec<Value>) -> Value {
    items.sort_by(|a, b| arith::compare(b, a));
    items.dedup();
    Value::list(items)
}

fn term_count(value: &Value) -> usize {
    match value {
        Value::Poly(poly) => poly.len(),
        Value::Frac(frac) => term_count(&frac.num) + term_count(&frac.den),
        _ => usize::from(value.type_code() == 1),
    }
}

/// The total degree of each term of argument 0, without the variable that argument `skipped` may be.
fn total_degrees(args: &Args, skipped: usize) -> Result<Vec<u128>> {
    let Value::Poly(poly) = args.poly(0)? else { return Ok(vec![0; term_count(&args[0])]) };
    let skipped = args.get(skipped).and_then(Value::as_var).and_then(|var| poly.place(var));
    let total = |term| {
        poly.exps(term)
            .iter()
            .enumerate()
            .filter(|(place, _)| Some(*place) != skipped)
            .map(|(_, &e)| u128::from(e))
            .sum()
    };
    Ok((0..poly.len()).map(total).collect())
}

fn homogeneous_part(_: &mut Interp, args: &Args) -> Result<Value> {
    let (degrees, wanted) = (total_degrees(args, 2)?, u128::try_from(args.small(1)?).ok());
    let Value::Poly(poly) = &args[0] else { return Ok(if wanted == Some(0) { args[0].clone() } else { Value::ZERO }) };
    let mut part = MPoly::zero(poly.vars().len());
    (0..poly.len())
        .filter(|&term| Some(degrees[term]) == wanted)
        .for_each(|term| part.push(poly.exps(term), poly.coeff(term)));
    Ok(Poly::general(poly.vars(), part))
}

/// Maps every number, polynomial and rational function inside containers and distributed polynomials.
pub(super) fn each_scalar(value: &Value, map: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Value> {
    match value {
        _ if value.is_scalar() => map(value),
        Value::Dist(dist) => dist.map_coeffs(map),
        _ => value.map_items(|item| each_scalar(item, map)).unwrap_or_else(|| {
            Err(Error::new(format!(
                "expected numbers, polynomials or rational functions, but found {}: {}",
                value.kind(),
                value.brief()
            )))
        }),
    }
}

fn subst(it: &mut Interp, args: &Args, into_forms: bool) -> Result<Value> {
    if args[0].is_zero() {
        return Ok(Value::ZERO);
    }
    if let Some(Value::List(pairs)) = args.get(1) {
        let values: Vec<Value> = args[..1].iter().chain(pairs.iter()).cloned().collect();
        return subst_pairs(it, &args.with_values(&values), into_forms);
    }
    subst_pairs(it, args, into_forms)
}

fn subst_pairs(it: &mut Interp, args: &Args, into_forms: bool) -> Result<Value> {
    let pair = |index| Ok((some_var(args, index)?, args.scalar(index + 1)?));
    let pairs = (1..args.len()).step_by(2).map(pair).collect::<Result<Vec<_>>>()?;
    each_scalar(&args[0], &mut |value| {
        pairs.iter().try_fold(reduced(value), |value, (var, point)| it.substitute(&value, var, point, into_forms))
    })
}

fn substr2np(_: &mut Interp, args: &Args) -> Result<Value> {
    if args[0].is_number() {
        return Ok(args[0].clone());
    }
    let pair = |pair: &Value| match &pair.items()?[..] {
        [var, point] if point.is_scalar() => Some((var.as_var()?.clone(), point.clone())),
        _ => None,
    };
    let mut pairs = args.items(1)?;
    if args.len() > 2 {
        pairs = pairs.into_iter().zip(args.items(2)?).map(|(var, point)| Value::list([var, point])).collect();
    }
    let pairs: Vec<(Var, Value)> =
        args.read(1, "a list of pairs [variable,value]", |_| pairs.iter().map(pair).collect())?;
    replace_vars(args.scalar(0)?, &pairs)
}

/// Risa/Asir cancels only before the first derivative, so each one doubles the degree of a denominator. From this
/// many derivatives on, it is cancelled before each.
const UNCANCELLED_DERIVATIVES: usize = 5;

fn diff(it: &mut Interp, args: &Args) -> Result<Value> {
    let (vars, mut value) = (by_variables(args)?, args.scalar(0)?.clone());
    for (done, var) in vars.iter().enumerate() {
        if done == 0 || vars.len() >= UNCANCELLED_DERIVATIVES {
            value = reduced(&value);
        }
        value = it.uncancelled_derivative(&value, var)?;
    }
    Ok(value)
}

/// The variables in the arguments after the first, each of which is one or a list of them.
fn by_variables(args: &Args) -> Result<Vec<Var>> {
    let vars = |value: &Value| {
        value.as_list().map_or_else(|| Some(vec![main_var(value)?]), |list| list.iter().map(main_var).collect())
    };
    Ok((1..args.len())
        .map(|index| args.read(index, "a variable or a list of variables", vars))
        .collect::<Result<Vec<_>>>()?
        .concat())
}
