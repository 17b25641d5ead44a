//! Products in the Weyl algebra, b-functions and annihilators.

use super::coefficients::modulo;
use super::convert::{as_dist, as_dist_or_zero, as_integers, element, ordinary};
use super::orders::{Family, Order};
use crate::algebra::groebner::{Element, Space, dmodule};
use crate::algebra::{Int, Integral, ZMPoly, ZPoly, control};
use crate::builtins::Topic;
use crate::runtime::dist::Terms;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var, arith, poly};

pub(super) const TOPIC: Topic = Topic {
    title: "The Weyl algebra",
    entries: &[
        Builtin::core(
            "dp_weyl_mul(D,E)",
            "The product of two operators, whose exponents are the variables, then their derivations, then perhaps h with dx*x = x*dx+h^k, where k is the degree of x*dx.",
            "dp_weyl_mul(<<0,2>>,<<2,0>>);",
            |_, args| product(args, &args[0], &args[1]),
        ),
        Builtin::core(
            "dp_weyl_mul_mod(D,E,P)",
            "`dp_weyl_mul` modulo the prime P.",
            "dp_weyl_mul_mod(<<0,2>>,<<2,0>>,3);",
            |_, args| {
                let prime = args.small_prime(2)?;
                product(args, &modulo(&args[0], prime)?, &modulo(&args[1], prime)?)
            },
        ),
        Builtin::core(
            "dp_weyl_act(D,F)",
            "Applies D, whose exponents count derivatives, to the distributed polynomial F.",
            "dp_weyl_act(<<2,0>>+<<0,1>>,<<3,1>>);",
            act,
        ),
        Builtin::extra(
            "bfunction(F)",
            "The Bernstein-Sato polynomial of F, in s.",
            "fctr(bfunction(x^2+y^3));",
            b_function,
        ),
        Builtin::extra("bfct(F)", "The same polynomial as `bfunction`.", "fctr(bfct(x*y*(x+y)));", b_function),
        Builtin::extra(
            "generic_bfct(B,V,DV,W)",
            "The b-function, in s, of the holonomic left ideal of B for the weight (-W,W).",
            "generic_bfct([x^2*dx^2+x*dx+x^2-9],[x],[dx],[1]);",
            |it, args| {
                let (vars, derivations) = (args.vars(1)?, args.vars(2)?);
                if derivations.len() != vars.len() || derivations.iter().any(|var| vars.contains(var)) {
                    return Err(args.expected(2, "a new name for the derivation of each variable"));
                }
                let is_weight = |w: &Vec<i64>| w.len() == vars.len() && w.iter().any(|&w| w != 0);
                let w = args.read(3, "a weight for each variable, not all zero", |value| {
                    as_integers(value).filter(is_weight)
                })?;
                let mut all = [vars, derivations].concat();
                let parameters = add_parameters(&mut all, &args[..1]);
                let generators = operators(args, 0, &all)?;
                if parameters.is_empty() {
                    return in_s(it, dmodule::indicial_polynomial(&generators, &w, Vec::new())?);
                }
                in_s_with(it, &parameters, dmodule::indicial_with_parameters(&generators, &w, parameters.len())?)
            },
        ),
        Builtin::extra(
            "ann(F)",
            "Generators of the annihilator of F^s; the derivation of a variable v is named dv.",
            "ann(x^2+y^3);",
            |it, args| Ok(Value::list(annihilator(it, args)?)),
        ),
        Builtin::extra(
            "ann0(F)",
            "[R,B], where R is the least integer root of the b-function and B generates the annihilator of F^R.",
            "ann0(x^2+y^3);",
            ann0,
        ),
        Builtin::extra(
            "weyl_minipoly(G,V,Order,P)",
            "The minimal polynomial, in s, of the operator P modulo the left ideal of the Groebner basis G.",
            "weyl_minipoly([x^2*dx^2-2],[x,dx],0,x*dx);",
            |it, args| {
                let (vars, order) = (args.vars(1)?, Order::read(args, 2)?);
                let space = Space::weyl(vars.len(), order.resolve(it, vars.len(), Family::Dp)?)?;
                order.make_current(it);
                let mut all = vars;
                let parameters = add_parameters(&mut all, &[args[0].clone(), args[3].clone()]);
                let basis = operators(args, 0, &all)?;
                let operator = args.read(3, "a polynomial over Q", |value| poly::to_qmpoly(value, &all))?;
                let scales = (0..).map(|k| operator.den().pow(k));
                if parameters.is_empty() {
                    let basis: Vec<_> = basis.iter().map(Element::from_poly).collect();
                    let minimal = dmodule::minimal_polynomial(&space, &basis, &Element::from_poly(operator.num()))?;
                    let unscaled = minimal.coeffs().iter().zip(scales).map(|(coeff, scale)| coeff * scale);
                    return in_s(it, ZPoly::new(unscaled.collect()).normalized());
                }
                let minimal = dmodule::minimal_with_parameters(&space, &basis, operator.num())?;
                in_s_with(
                    it,
                    &parameters,
                    minimal.iter().zip(scales).map(|(coeff, scale)| coeff.scaled(&scale)).collect(),
                )
            },
        ),
        Builtin::extra(
            "initial_part(F,V,Order,W)",
            "The terms of an operator that have the highest weight under (-W,W).",
            "initial_part(x*dx+x^2+1,[x,dx],0,[1]);",
            |it, args| {
                let vars = args.vars(1)?;
                Order::read(args, 2)?.make_current(it);
                let w = args.read(3, "a weight for each variable", |value| {
                    Some(as_integers(value)?.get(..vars.len() / 2)?.to_vec())
                })?;
                let weight: Vec<i64> = w.iter().map(|w| -w).chain(w.iter().copied()).collect();
                ordinary(element(args.scalar(0)?, &vars, vars.len())?.initial_form(&weight).terms(), &vars)
            },
        ),
    ],
};

fn product(args: &Args, left: &Value, right: &Value) -> Result<Value> {
    (0..2).try_for_each(|index| args.read(index, "a distributed polynomial", as_dist_or_zero).map(drop))?;
    as_dist(left).zip(as_dist(right)).map_or(Ok(Value::ZERO), |(left, right)| left.times(right, true))
}

fn act(it: &mut Interp, args: &Args) -> Result<Value> {
    if args[0].is_zero() || args[1].is_zero() {
        return Ok(Value::ZERO);
    }
    let (operator, function) = args.dist_pair(0)?;
    let mut terms = Terms::with_capacity(function.nvars(), function.coeffs().len());
    for (orders, _, factor) in operator.terms() {
        control::checkpoint();
        for (exps, position, coeff) in
            function.terms().filter(|term| orders.iter().zip(term.0).all(|(k, e)| (0..=*e).contains(k)))
        {
            let lowered: Vec<i32> = exps.iter().zip(orders).map(|(e, k)| e - k).collect();
            let falling = |(&low, &high): (&i32, &i32)| {
                Int::binomial(high as u64, low as u64) * Int::factorial((high - low) as u64)
            };
            let weight = lowered.iter().zip(exps).map(falling).fold(Int::ONE, |product, part| product * part);
            terms.push(&lowered, position, arith::mul(&arith::mul(factor, coeff)?, &weight.into())?);
        }
    }
    terms.sum(&it.term_order, None)
}

fn operators(args: &Args, index: usize, vars: &[Var]) -> Result<Vec<ZMPoly>> {
    let operator = |value: &Value| Some(poly::to_qmpoly(value, vars)?.num().clone());
    args.read(index, "a list of polynomials over Q", |list| list.items()?.iter().map(operator).collect())
}

fn in_s(it: &mut Interp, poly: ZPoly) -> Result<Value> {
    Ok(Poly::dense(&it.vars.named("s"), &poly.into()))
}

/// Appends the other variables of `values` to `vars`, and returns them.
fn add_parameters(vars: &mut Vec<Var>, values: &[Value]) -> Vec<Var> {
    let parameters: Vec<Var> = poly::variables(values).into_iter().filter(|var| !vars.contains(var)).collect();
    vars.extend_from_slice(&parameters);
    parameters
}

/// The polynomial in `s` with these coefficients, from the lowest.
fn in_s_with(it: &mut Interp, parameters: &[Var], coeffs: Vec<ZMPoly>) -> Result<Value> {
    let s = it.vars.named("s");
    if parameters.contains(&s) && coeffs.iter().any(|coeff| !coeff.is_constant()) {
        return Err(Error::new("`s` cannot be a parameter: it is the variable of the result"));
    }
    let horner = |sum, coeff| arith::add(&arith::mul(&sum, &(&s).into())?, &Poly::integral(parameters, coeff));
    coeffs.into_iter().rev().try_fold(Value::ZERO, horner)
}

/// The first argument with its variables.
fn hypersurface(args: &Args) -> Result<(ZMPoly, Vec<Var>)> {
    let vars = poly::variables([&args[0]]);
    let f =
        args.read(0, "a non-zero polynomial over Q", |value| poly::to_qmpoly(value, &vars).filter(|f| !f.is_zero()))?;
    Ok((f.num().normalized(), vars))
}

fn b_function(it: &mut Interp, args: &Args) -> Result<Value> {
    in_s(it, dmodule::b_function(&hypersurface(args)?.0)?)
}

fn annihilator(it: &mut Interp, args: &Args) -> Result<Vec<Value>> {
    let (f, vars) = hypersurface(args)?;
    let mut derivations: Vec<Var> = vars.iter().rev().map(|var| it.vars.named(&format!("d{}", var.name))).collect();
    derivations.reverse();
    let s = it.vars.named("s");
    if let Some(taken) = vars.iter().find(|&var| *var == s || derivations.contains(var) || var.form().is_some()) {
        return Err(Error::new(format!(
            "the polynomial may not contain `{}`: the result needs s, and dv for each variable v",
            taken.name
        )));
    }
    let names = [vec![s], vars, derivations].concat();
    let unused = f.nvars() + 1;
    let places: Vec<_> =
        (0..=names.len()).map(|var| (var != unused).then(|| var - usize::from(var > unused))).collect();
    let operators = dmodule::annihilator(&f).into_iter().rev();
    Ok(operators.map(|operator| Poly::integral(&names, operator.renumbered(names.len(), &places))).collect())
}

fn ann0(it: &mut Interp, args: &Args) -> Result<Value> {
    let (generators, f) = (annihilator(it, args)?, hypersurface(args)?.0);
    // The roots lie between minus the number of variables and 0.
    let b = dmodule::b_function(&f)?;
    let root = (-(f.nvars() as i64)..0).find(|&root| b.eval(&Int::new(root)).is_zero());
    let root: Value = root.ok_or_else(|| args.expected(0, "a polynomial that is not constant"))?.into();
    let s = it.vars.named("s");
    let specialized =
        generators.iter().map(|generator| it.substitute(generator, &s, &root, false)).collect::<Result<_>>()?;
    Ok(Value::list([root, Value::List(specialized)]))
}
