//! The table of roots and their defining polynomials.

use std::collections::BTreeSet;

use super::convert::{roots_to_variables, simplified};
use crate::algebra::{MPoly, control};
use crate::builtins::Topic;
use crate::runtime::poly::{Body, variables};
use crate::runtime::print::descend;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var, VarKind, arith};

pub const TOPIC: Topic = Topic {
    title: "Algebraic numbers",
    entries: &[
        Builtin::core(
            "newalg(P)",
            "A root of a polynomial in one variable, which must be irreducible over the roots in it.",
            "A = newalg(x^2+1); newalg(x^3+A*x+A);",
            |it, args| {
                adjoin(it, &args[0])?
                    .ok_or_else(|| args.expected(0, "a polynomial in one variable with a rational leading coefficient"))
            },
        ),
        Builtin::core(
            "defpoly(A)",
            "The defining polynomial of a root, in the variables t#n.",
            "defpoly(newalg(x^2-2));",
            |it, args| {
                let index = args.read(0, "an algebraic number", |value| occurring([value]).last().copied())?;
                Ok(defining_polynomial(it, index))
            },
        ),
        Builtin::core("alg(N)", "Root number N, or 0 if there is none.", "newalg(x^2-2)$ alg(0);", |it, args| {
            Ok(Value::algebraic(variable_numbered(it, args)?))
        }),
        Builtin::core(
            "algv(N)",
            "The variable t#N of root number N, or 0 if there is none.",
            "newalg(x^2-2)$ algv(0);",
            variable_numbered,
        ),
        Builtin::core("mainalg(A)", "The newest root in a number, or 0.", "mainalg(newalg(x^2-2)+1);", |it, args| {
            Ok(occurring([args.number(0)?]).last().map_or(Value::ZERO, |&index| root(it, index)))
        }),
        Builtin::core(
            "getalg(A)",
            "The roots written in a number, newest first.",
            "getalg(newalg(x^2-2)+1);",
            |it, args| Ok(listed(it, &occurring(args.iter().filter(|value| value.is_number())))),
        ),
        Builtin::core(
            "getalgtree(A)",
            "The roots in a number and all that define them, newest first.",
            "getalgtree(newalg(x^2-newalg(x^2-2)));",
            |it, args| {
                let all = with_ancestors(it, occurring(args.iter().filter(|value| value.is_number())));
                Ok(listed(it, &all))
            },
        ),
        Builtin::extra(
            "getalgp(P)",
            "The roots written in a polynomial, newest first.",
            "getalgp(x+newalg(x^2-2));",
            |it, args| Ok(listed(it, &occurring(args.iter()))),
        ),
        Builtin::extra(
            "getalgtreep(P)",
            "The roots in a polynomial and all that define them, newest first.",
            "getalgtreep(x+newalg(x^2-newalg(x^2-2)));",
            |it, args| {
                let all = with_ancestors(it, occurring(args.iter()));
                Ok(listed(it, &all))
            },
        ),
        Builtin::extra(
            "sort_alg(L)",
            "A list of roots, newest first.",
            "sort_alg([newalg(x^2-2),newalg(x^2-3)]);",
            |_, args| Ok(Value::list(descending(args.items(0)?))),
        ),
        Builtin::extra(
            "union_sort(A,B)",
            "The union of two lists of roots, newest first.",
            "union_sort([newalg(x^2-2)],[newalg(x^2-3)]);",
            |_, args| {
                let mut all = descending([args.items(0)?, args.items(1)?].concat());
                all.dedup();
                Ok(Value::list(all))
            },
        ),
    ],
};

struct Root {
    /// The exponents and coefficients as given, by which a repeated definition is recognised.
    given: Vec<(u64, Value)>,
    /// The polynomial as given, in the variables of roots.
    defining: Value,
    /// The same with simplified coefficients.
    equation: Value,
}

#[derive(Default)]
struct Roots(Vec<Root>);

/// The root of a polynomial; `None` if it cannot define one.
pub fn adjoin(it: &mut Interp, polynomial: &Value) -> Result<Option<Value>> {
    let Value::Poly(poly) = polynomial else { return Ok(None) };
    let given = poly.coefficients_in(0);
    let is_exact = |coeff: &Value| matches!(coeff, Value::Int(_) | Value::Rat(_) | Value::Alg(_));
    if given[0].1.to_rat().is_none() || !given.iter().all(|(_, coeff)| is_exact(coeff)) {
        return Ok(None);
    }
    let known = &it.state::<Roots>().0;
    let index = known.iter().position(|root| root.given == given).unwrap_or(known.len());
    if index == known.len() {
        let simple = given.iter().map(|(exponent, coeff)| Ok((*exponent, simplified(it, coeff)?)));
        let simple = simple.collect::<Result<Vec<_>>>()?;
        let own = Value::from(&it.vars.root(index));
        let written = |terms: &[(u64, Value)]| {
            let term =
                |(e, coeff): &(u64, Value)| arith::mul(&roots_to_variables(coeff)?, &arith::power(&own, &(*e).into())?);
            arith::sum(terms.iter().map(term).collect::<Result<_>>()?)
        };
        let root = Root { defining: written(&given)?, equation: written(&simple)?, given };
        it.state::<Roots>().0.push(root);
    }
    Ok(Some(root(it, index)))
}

/// A polynomial for which [`adjoin`] gives root number `index`.
pub fn definition_of_root(it: &mut Interp, index: usize) -> Option<Value> {
    let given = it.state::<Roots>().0.get(index)?.given.iter().map(|(exponent, coeff)| ([*exponent], coeff.clone()));
    let poly = MPoly::from_terms(1, given);
    Some(Poly::general(&[it.vars.named("x")], poly))
}

/// The variable `t#n` of what [`adjoin`] gives.
pub fn root_of(it: &mut Interp, polynomial: &Value) -> Result<Option<Var>> {
    Ok(if let Some(Value::Alg(root)) = adjoin(it, polynomial)? { root.as_var().cloned() } else { None })
}

pub fn root(it: &mut Interp, index: usize) -> Value {
    Value::algebraic(Value::from(&it.vars.root(index)))
}

pub fn defining_polynomial(it: &mut Interp, index: usize) -> Value {
    it.state::<Roots>().0.get(index).map_or(Value::ZERO, |root| root.defining.clone())
}

/// The defining polynomial with no root in a denominator.
pub fn equation(it: &mut Interp, index: usize) -> Result<Value> {
    let root = it.state::<Roots>().0.get(index);
    root.map(|root| root.equation.clone()).ok_or_else(|| Error::new(format!("root #{index} is not defined")))
}

fn variable_numbered(it: &mut Interp, args: &Args) -> Result<Value> {
    let index = usize::try_from(args.small(0)?).ok().filter(|&index| index < it.state::<Roots>().0.len());
    Ok(index.map_or(Value::ZERO, |index| Value::from(&it.vars.root(index))))
}

pub fn index_of(var: &Var) -> Option<usize> {
    if let VarKind::Root(index) = var.kind { Some(index) } else { None }
}

/// The numbers of the roots written in some values and their items.
pub fn occurring<'a>(values: impl IntoIterator<Item = &'a Value>) -> BTreeSet<usize> {
    fn collect(value: &Value, found: &mut BTreeSet<usize>) {
        let mut inner = |item: &Value| descend(|| collect(item, found));
        match value {
            Value::Alg(expression) => found.extend(variables([&**expression]).iter().filter_map(index_of)),
            Value::Poly(poly) => {
                if poly.over_q().is_none()
                    && let Body::General(body) = poly.body()
                {
                    body.coeffs().iter().for_each(inner);
                }
            }
            Value::Frac(frac) => [&frac.num, &frac.den].into_iter().for_each(inner),
            Value::Dist(dist) => dist.coeffs().iter().for_each(inner),
            Value::Matrix(matrix) => matrix.to_rows().iter().flatten().for_each(inner),
            _ => value.items().iter().flatten().for_each(&mut inner),
        }
    }
    let mut found = BTreeSet::new();
    values.into_iter().for_each(|value| collect(value, &mut found));
    found
}

/// The roots together with all that their defining polynomials need.
pub fn with_ancestors(it: &mut Interp, mut pending: BTreeSet<usize>) -> BTreeSet<usize> {
    let (known, mut all) = (&it.state::<Roots>().0, BTreeSet::new());
    while let Some(index) = pending.pop_last() {
        control::checkpoint();
        all.insert(index);
        let used = variables(known.get(index).into_iter().flat_map(|root| [&root.defining, &root.equation]));
        pending.extend(used.iter().filter_map(index_of).filter(|&earlier| earlier < index));
    }
    all
}

fn listed(it: &mut Interp, indices: &BTreeSet<usize>) -> Value {
    Value::list(indices.iter().rev().map(|&index| root(it, index)))
}

fn descending(mut items: Vec<Value>) -> Vec<Value> {
    items.sort_by_cached_key(|item| std::cmp::Reverse(occurring([item]).last().copied()));
    items
}
