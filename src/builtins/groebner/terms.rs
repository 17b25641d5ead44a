//! Making distributed polynomials and taking them apart.

use super::convert::{as_dist, as_exponent, distributed, element, ordinary, terms_of};
use super::orders::{Order, option_vars};
use crate::algebra::groebner::monomial_ideal::divides;
use crate::builtins::Topic;
use crate::runtime::dist::{Dist, Terms};
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, Var};

pub(super) const TOPIC: Topic = Topic {
    title: "Distributed polynomials",
    entries: &[
        Builtin::core(
            "dp_ptod(P[,V]|v=V,order=Rows)",
            "A polynomial as a distributed one in the variables V, under the current order; other variables go into the coefficients.",
            "dp_ptod((x+a*y)^2,[x,y]);",
            dp_ptod,
        ),
        Builtin::core(
            "dp_dtop(D,V)",
            "A distributed polynomial as an ordinary one in the variables V.",
            "dp_dtop(3*<<2,1>>,[x,y]);",
            |_, args| args.map_dist(0, |dist| ordinary(dist.terms(), &vars_for(args, 1, dist)?)),
        ),
        Builtin::core("dp_hm(D)", "The head term with its coefficient.", "dp_hm(3*<<2,1>>+<<0,1>>);", head_monomial),
        Builtin::core("dp_ht(D)", "The head term without its coefficient.", "dp_ht(3*<<2,1>>+<<0,1>>);", head_term),
        Builtin::core("dp_hc(D)", "The head coefficient.", "dp_hc(3*<<2,1>>+<<0,1>>);", |_, args| {
            args.map_dist(0, |dist| Ok(dist.head().2.clone()))
        }),
        Builtin::core("dp_rest(D)", "All terms but the head.", "dp_rest(3*<<2,1>>+<<0,1>>);", rest),
        Builtin::core("dp_td(D)", "The degree of the head term.", "dp_td(<<2,1>>);", head_degree),
        Builtin::core(
            "dp_sugar(D)",
            "The degree that D would have if it came from homogenized polynomials.",
            "dp_sugar(dp_rest(<<2,1>>+<<0,1>>));",
            |_, args| args.map_dist(0, |dist| Ok(dist.sugar().into())),
        ),
        Builtin::core(
            "dp_sort(D)",
            "D arranged under the current order.",
            "D = <<1,0>>+<<0,2>>$ dp_ord(2)$ dp_sort(D);",
            sorted,
        ),
        Builtin::core("dp_etov(D)", "The exponents of the head term, as a vector.", "dp_etov(<<2,1>>);", |_, args| {
            Ok(Value::vector(args.dist(0)?.head().0.iter().map(|&e| e.into())))
        }),
        Builtin::core(
            "dp_vtoe(E)",
            "The term whose exponents are the vector E.",
            "dp_vtoe(ltov([2,1]));",
            |it, args| {
                let read = |value: &Value| value.items()?.iter().map(as_exponent).collect::<Option<Vec<i32>>>();
                Ok(Dist::term(&it.term_order, &args.read(0, "a vector of integers below 2^31", read)?, 0, Value::ONE))
            },
        ),
        Builtin::core(
            "dp_lcm(D,E)",
            "The least common multiple of two head terms.",
            "dp_lcm(<<2,1>>,<<1,3>>);",
            |it, args| combine_heads(it, args, |a, b| Some(a.max(b))),
        ),
        Builtin::core("dp_subd(D,E)", "The quotient of two head terms.", "dp_subd(<<2,3>>,<<1,3>>);", |it, args| {
            combine_heads(it, args, i32::checked_sub)
        }),
        Builtin::core(
            "dp_redble(D,E)",
            "Whether the head term of E divides that of D.",
            "dp_redble(<<2,3>>,<<1,3>>);",
            is_reducible,
        ),
        Builtin::core(
            "dp_cri1(D,E)",
            "Whether the head term of D divides that of E.",
            "dp_cri1(<<1,3>>,<<2,3>>);",
            |_, args| args.dist_pair(0).map(|(a, b)| divides(a.head().0, b.head().0).into()),
        ),
        Builtin::core("dp_cri2(D,E)", "Whether two head terms are coprime.", "dp_cri2(<<2,0>>,<<0,3>>);", |_, args| {
            args.dist_pair(0).map(|(a, b)| a.head().0.iter().zip(b.head().0).all(|(a, b)| *a.min(b) < 1).into())
        }),
        Builtin::core(
            "dp_homo(D)",
            "D made homogeneous by one more, last variable.",
            "dp_homo(<<2,1>>+<<0,1>>);",
            homogenized,
        ),
        Builtin::core(
            "dp_dehomo(D)",
            "D with its last variable set to 1.",
            "dp_dehomo(<<2,1,0>>+<<0,1,2>>);",
            dehomogenized,
        ),
        Builtin::core(
            "homogenize(P,V,H)",
            "A polynomial made homogeneous in the variables V and H.",
            "homogenize(x^2+y+1,[x,y],h);",
            |it, args| {
                let mut vars = args.any_vars(1)?;
                let plain = distributed(&it.term_order, args.scalar(0)?, &vars)?;
                vars.push(args.var(2)?.clone());
                let made = as_dist(&plain).map_or(Ok(Value::ZERO), |dist| homogenize(it, dist))?;
                as_dist(&made).map_or(Ok(Value::ZERO), |dist| ordinary(dist.terms(), &vars))
            },
        ),
        Builtin::core(
            "dp_initial_term(F|v=V,order=Rows)",
            "The terms of highest weight under the first row of the order, for a polynomial or each of a list.",
            "dp_initial_term(<<2,0>>+<<1,1>>+<<0,1>>|order=[[1,1]]);",
            |it, args| by_first_row(it, args, false),
        ),
        Builtin::core(
            "dp_order(F|v=V,order=Rows)",
            "The highest weight of a term under the first row of the order, for a polynomial or each of a list.",
            "dp_order(x^2*y+y|v=[x,y],order=[[x,3]]);",
            |it, args| by_first_row(it, args, true),
        ),
        Builtin::core(
            "dp_mul_trunc(D,E,T)",
            "The terms of the product that divide the head term of T.",
            "dp_mul_trunc(<<1>>+<<0>>,<<1>>+<<0>>,<<1>>);",
            |_, args| {
                let bound = args.dist(2)?.head().0;
                let product = if args[0].is_zero() || args[1].is_zero() {
                    Value::ZERO
                } else {
                    args.dist(0)?.times(args.dist(1)?, false)?
                };
                let keep = |dist: &Dist| {
                    dist.map_terms(|(exps, at, coeff)| {
                        Ok((at, if divides(exps, bound) { coeff.clone() } else { Value::ZERO }))
                    })
                };
                as_dist(&product).map_or(Ok(Value::ZERO), keep)
            },
        ),
    ],
};

fn dp_ptod(it: &mut Interp, args: &Args) -> Result<Value> {
    let vars = if args.len() == 2 {
        args.any_vars(1)?
    } else {
        let vars = option_vars(it, args, args)?;
        Order::from_options(it, args, &vars)?.make_current(it);
        vars
    };
    let made = distributed(&it.term_order, args.scalar(0)?, &vars)?;
    let order = it.term_order.get(vars.len());
    if order.rows().is_empty() && as_dist(&made).is_some_and(|dist| dist.coeffs().len() > 1) {
        order.check_fits(vars.len())?;
    }
    Ok(made)
}

/// The first variables of a list, one for each exponent of `dist`.
pub(super) fn vars_for(args: &Args, index: usize, dist: &Dist) -> Result<Vec<Var>> {
    let mut vars = args.any_vars(index)?;
    if vars.len() < dist.nvars() {
        return Err(args.expected(index, &format!("a list of {} variables", dist.nvars())));
    }
    vars.truncate(dist.nvars());
    Ok(vars)
}

pub(super) fn head_monomial(it: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| Ok(Dist::term(&it.term_order, dist.head().0, dist.head().1, dist.head().2.clone())))
}

pub(super) fn head_term(it: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| Ok(Dist::term(&it.term_order, dist.head().0, dist.head().1, Value::ONE)))
}

pub(super) fn head_degree(_: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| Ok(dist.order().term_degree(dist.head().0, dist.head().1).into()))
}

pub(super) fn rest(_: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| Ok(dist.rest()))
}

pub(super) fn sorted(_: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, Dist::sorted)
}

pub(super) fn is_reducible(_: &mut Interp, args: &Args) -> Result<Value> {
    let (a, b) = args.dist_pair(0)?;
    Ok((a.head().1 == b.head().1 && divides(b.head().0, a.head().0)).into())
}

pub(super) fn overflow() -> Error {
    Error::new("the exponent is too large: the limit is 2^31-1")
}

fn combine_heads(it: &Interp, args: &Args, combine: fn(i32, i32) -> Option<i32>) -> Result<Value> {
    let (a, b) = args.dist_pair(0)?;
    let exps: Option<Vec<i32>> = a.head().0.iter().zip(b.head().0).map(|(&a, &b)| combine(a, b)).collect();
    Ok(Dist::term(&it.term_order, &exps.ok_or_else(overflow)?, 0, Value::ONE))
}

fn homogenize(it: &Interp, dist: &Dist) -> Result<Value> {
    let order = it.term_order.get(dist.nvars());
    let top = dist.terms().map(|term| order.term_degree(term.0, term.1)).max().unwrap_or(0);
    let mut terms = Terms::with_capacity(dist.nvars() + 1, dist.coeffs().len());
    for (exps, position, coeff) in dist.terms() {
        let missing = i32::try_from(top.wrapping_sub(order.term_degree(exps, position))).map_err(|_| overflow())?;
        terms.push(&[exps, &[missing]].concat(), position, coeff.clone());
    }
    Ok(terms.finish(&it.term_order, Some(dist.sugar())))
}

pub(super) fn homogenized(it: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| homogenize(it, dist))
}

pub(super) fn dehomogenized(it: &mut Interp, args: &Args) -> Result<Value> {
    args.map_dist(0, |dist| {
        let nvars =
            dist.nvars().checked_sub(1).ok_or_else(|| args.expected(0, "a distributed polynomial with a variable"))?;
        let mut terms = Terms::with_capacity(nvars, dist.coeffs().len());
        dist.terms().for_each(|(exps, position, coeff)| terms.push(&exps[..nvars], position, coeff.clone()));
        let order = it.term_order.get(dist.nvars());
        let degree = |(exps, position, _)| order.term_degree(exps, position);
        // The terms of a homogeneous polynomial stay distinct, and keep their arrangement.
        if dist.terms().all(|term| degree(term) == degree(dist.head())) && order.weight(nvars) != 0 {
            return Ok(terms.finish(&it.term_order, Some(dist.sugar())));
        }
        terms.sum(&it.term_order, Some(dist.sugar()))
    })
}

/// The initial forms, or with `weight_only` their weights.
fn by_first_row(it: &mut Interp, args: &Args, weight_only: bool) -> Result<Value> {
    let items = args[0].as_list().map_or_else(|| vec![args[0].clone()], |list| list.iter().cloned().collect());
    let vars = option_vars(it, args, &items)?;
    if args.options.iter().next().is_some() {
        Order::from_options(it, args, &vars)?.make_current(it);
    }
    let order = it.term_order.read(|settings| settings.resolve(&settings.named, vars.len()));
    let row = order.rows().first().ok_or_else(|| Error::new("the order must begin with a weight vector"))?;
    let one = |item: &Value| {
        let form = element(item, &vars, vars.len())?.initial_form(row);
        let weigh = |exps: &[i32]| row.iter().zip(exps).map(|(&w, &e)| i128::from(w) * i128::from(e)).sum::<i128>();
        match item {
            _ if weight_only => Ok(Value::Int(form.terms().next().map_or(0, |term| weigh(term.0)).into())),
            Value::Dist(_) => Ok(terms_of(&form).finish(&it.term_order, None)),
            _ => ordinary(form.terms(), &vars),
        }
    };
    if args[0].as_list().is_some() {
        Ok(Value::List(items.iter().map(one).collect::<Result<_>>()?))
    } else {
        one(&args[0])
    }
}
