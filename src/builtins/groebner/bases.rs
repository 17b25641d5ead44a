//! Groebner bases under all of their names. One engine serves them, so they differ in their arguments only.

use super::convert::{as_dist, as_integers, integer_list};
use super::flags::flag;
use super::history;
use super::orders::{Family, Order, apply_top_weight, option_vars};
use super::problem::Algebra::{self, Commutative, Weyl};
use super::problem::Problem;
use crate::algebra::groebner::Depth;
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, Var};

pub(super) const TOPIC: Topic = Topic {
    title: "Groebner bases",
    entries: &[
        Builtin::extra(
            "gr(B,V,Order)",
            "The reduced Groebner basis over Q of the polynomials B in the variables V; other variables are parameters.",
            "gr([x^2+y^2-1,x*y-1],[x,y],2);",
            library,
        ),
        Builtin::extra("hgr(B,V,Order)", "The same basis as `gr`.", "hgr([x^2-y,x*y-1],[x,y],2);", library),
        Builtin::extra(
            "dgr(B,V,Order,Servers)",
            "The same basis as `gr`; threads take the place of the servers.",
            "dgr([x^2-y,x*y-1],[x,y],2,[]);",
            |it, args| library(it, &args.with_values(&args[..3])),
        ),
        Builtin::extra(
            "gr_mod(B,V,Order,P)",
            "The reduced Groebner basis modulo the prime P.",
            "gr_mod([3*x^2-y,x*y-1],[x,y],2,7);",
            library,
        ),
        Builtin::extra(
            "hgr_mod(B,V,Order,P)",
            "The same basis as `gr_mod`.",
            "hgr_mod([3*x^2-y,x*y-1],[x,y],2,7);",
            library,
        ),
        Builtin::core(
            "nd_gr(B[,V,P,Order]|dp=1,gentrace=1,gensyz=1,trace=T,intersect=1,syzgen=N,splist=1,check_splist=L)",
            "The reduced Groebner basis over Q (P is 0) or modulo the prime P, of an ideal or of a module given by lists.",
            "nd_gr([x^2-y,x*y-1],[x,y],0,0);",
            |it, args| nd(it, args, Commutative, Variant::Plain),
        ),
        Builtin::core(
            "nd_f4(B[,V,P,Order]|dp=1,gentrace=1,trace=T)",
            "The same basis as `nd_gr`; its `gentrace` records only what `trace` needs.",
            "nd_f4([x^2-y,x*y-1],[x,y],31991,0);",
            |it, args| nd(it, args, Commutative, Variant::F4),
        ),
        Builtin::core(
            "nd_gr_trace(B[,V,Homo,P,Order]|dp=1)",
            "The reduced Groebner basis over Q, always proved; Homo and P are not needed.",
            "nd_gr_trace([x^2-y,x*y-1],[x,y],1,1,2);",
            |it, args| nd(it, args, Commutative, Variant::Trace),
        ),
        Builtin::core(
            "nd_f4_trace(B[,V,Homo,P,Order]|dp=1)",
            "The same basis as `nd_gr_trace`.",
            "nd_f4_trace([x^2-y,x*y-1],[x,y],1,1,2);",
            |it, args| nd(it, args, Commutative, Variant::Trace),
        ),
        Builtin::core(
            "nd_sba(B[,V,P,Order]|dp=1)",
            "The same basis as `nd_gr`, by the same engine and not by signatures.",
            "nd_sba([x^2-y,x*y-1],[x,y],0,0);",
            |it, args| nd(it, args, Commutative, Variant::Plain),
        ),
        Builtin::core(
            "nd_sba_f4(B[,V,P,Order]|dp=1)",
            "The same basis as `nd_sba`.",
            "nd_sba_f4([x^2-y,x*y-1],[x,y],7,0);",
            |it, args| nd(it, args, Commutative, Variant::F4),
        ),
        Builtin::core(
            "nd_gr_postproc(G,V,P,Order,Check)",
            "A Groebner basis made reduced; with Check, 0 if G is not one.",
            "nd_gr_postproc([x^2+y,2*y],[x,y],0,0,1);",
            |it, args| postprocess(it, args, Commutative),
        ),
        Builtin::core(
            "nd_gr_recompute_trace(B,V,P,Order,T)",
            "Repeats modulo P the useful reductions that `gentrace=1` recorded modulo another prime, for a list of distributed polynomials; 0 if they go differently.",
            "T = nd_gr([x^2-y,3*x*y-1],[x,y],11,0|gentrace=1)$ nd_gr_recompute_trace([x^2-y,3*x*y-1],[x,y],7,0,T);",
            |it, args| {
                let mut problem = nd_problem(it, args, Commutative, Some(2), 3)?;
                problem.distributed = true;
                history::replay(it, &problem, &args[4])
            },
        ),
        Builtin::core(
            "nd_btog(B,V,P,Order,T[,J])",
            "From the result T of `nd_gr` with `gentrace=1`, the matrix whose column J holds the cofactors of B in basis element J.",
            "B = [x^2-y,x*y-1]$ nd_btog(B,[x,y],0,0,nd_gr(B,[x,y],0,0|gentrace=1));",
            history::cofactors,
        ),
        Builtin::core(
            "dp_gr_main(B[,V,Homo,P,Order]|v=V,order=Rows)",
            "The basis of `gr`; the order becomes the current one.",
            "dp_gr_main([x^2-y,x*y-1],[x,y],0,1,2);",
            |it, args| dp_main(it, args, Commutative, None),
        ),
        Builtin::core(
            "dp_gr_mod_main(B,V,Homo,P,Order)",
            "The basis of `gr_mod`; the order becomes the current one.",
            "dp_gr_mod_main([x^2-y,x*y-1],[x,y],0,7,2);",
            |it, args| dp_main(it, args, Commutative, Some(3)),
        ),
        Builtin::core(
            "dp_f4_main(B,V,Order)",
            "The same basis as `dp_gr_main`.",
            "dp_f4_main([x^2-y,x*y-1],[x,y],0);",
            |it, args| dp_main(it, args, Commutative, None),
        ),
        Builtin::core(
            "dp_f4_mod_main(B,V,P,Order)",
            "The same basis as `dp_gr_mod_main`.",
            "dp_f4_mod_main([x^2-y,x*y-1],[x,y],7,0);",
            |it, args| dp_main(it, args, Commutative, Some(2)),
        ),
        Builtin::core(
            "nd_weyl_gr(B[,V,P,Order]|dp=1)",
            "`nd_gr` for a left ideal of the Weyl algebra; V lists the variables, then their derivations.",
            "nd_weyl_gr([x*dx-2,dx^3],[x,dx],0,0);",
            |it, args| nd(it, args, Weyl, Variant::Plain),
        ),
        Builtin::core(
            "nd_weyl_gr_trace(B[,V,Homo,P,Order]|dp=1)",
            "`nd_gr_trace` in the Weyl algebra.",
            "nd_weyl_gr_trace([x*dx-2,dx^4],[x,dx],1,1,0);",
            |it, args| nd(it, args, Weyl, Variant::Trace),
        ),
        Builtin::core(
            "nd_weyl_sba(B[,V,P,Order]|dp=1)",
            "The same basis as `nd_weyl_gr`, by the same engine and not by signatures.",
            "nd_weyl_sba([x*dx-2,dx^4],[x,dx],0,0);",
            |it, args| nd(it, args, Weyl, Variant::Plain),
        ),
        Builtin::core(
            "nd_weyl_gr_postproc(G,V,P,Order,Check)",
            "`nd_gr_postproc` in the Weyl algebra.",
            "nd_weyl_gr_postproc([x,dx],[x,dx],0,0,1);",
            |it, args| postprocess(it, args, Weyl),
        ),
        Builtin::core(
            "dp_weyl_gr_main(B[,V,Homo,P,Order]|v=V,order=Rows)",
            "`dp_gr_main` in the Weyl algebra.",
            "dp_weyl_gr_main([x*dx-2,dx^4],[x,dx],0,1,0);",
            |it, args| dp_main(it, args, Weyl, None),
        ),
        Builtin::core(
            "dp_weyl_gr_mod_main(B,V,Homo,P,Order)",
            "`dp_gr_mod_main` in the Weyl algebra.",
            "dp_weyl_gr_mod_main([x*dx-2,dx^4],[x,dx],0,7,0);",
            |it, args| dp_main(it, args, Weyl, Some(3)),
        ),
        Builtin::core(
            "dp_weyl_f4_main(B,V,Order)",
            "The same basis as `dp_weyl_gr_main`.",
            "dp_weyl_f4_main([x*dx-2,dx^4],[x,dx],0);",
            |it, args| dp_main(it, args, Weyl, None),
        ),
        Builtin::core(
            "dp_weyl_f4_mod_main(B,V,P,Order)",
            "The same basis as `dp_weyl_gr_mod_main`.",
            "dp_weyl_f4_mod_main([x*dx-2,dx^4],[x,dx],7,0);",
            |it, args| dp_main(it, args, Weyl, Some(2)),
        ),
    ],
};

fn generators(args: &Args) -> Result<Vec<Value>> {
    Ok(args.list(0)?.iter().cloned().collect())
}

fn library(it: &mut Interp, args: &Args) -> Result<Value> {
    let prime = if args.len() == 4 { Some(args.prime(3)?) } else { None };
    let vars = args.vars(1)?;
    let order = Order::read(args, 2)?.resolve(it, vars.len(), Family::Dp)?;
    let problem = Problem::new(it, Commutative, &generators(args)?, vars, order, prime)?;
    apply_top_weight(it);
    problem.list(it, problem.basis()?)
}

/// The variables and the order at `order_at`, or those of the options if there is only one argument.
fn ring(it: &mut Interp, args: &Args, values: &[Value], order_at: usize) -> Result<(Vec<Var>, Order)> {
    if args.len() > 1 {
        return Ok((args.vars(1)?, Order::read(args, order_at)?));
    }
    let vars = option_vars(it, args, values)?;
    let order = Order::from_options(it, args, &vars)?;
    Ok((vars, order))
}

fn dp_main(it: &mut Interp, args: &Args, algebra: Algebra, prime_at: Option<usize>) -> Result<Value> {
    let values = generators(args)?;
    let (vars, order) = ring(it, args, &values, (args.len() - 1).max(2))?;
    let prime = prime_at.map(|index| args.prime(index)).transpose()?;
    let resolved = order.resolve(it, vars.len(), Family::Dp)?;
    let mut problem = Problem::new(it, algebra, &values, vars, resolved, prime)?;
    problem.distributed = values.iter().any(|value| as_dist(value).is_some());
    order.make_current(it);
    problem.list(it, problem.basis()?)
}

fn nd_problem(
    it: &mut Interp,
    args: &Args,
    algebra: Algebra,
    prime_at: Option<usize>,
    order_at: usize,
) -> Result<Problem> {
    let values = generators(args)?;
    let (vars, order) = ring(it, args, &values, order_at)?;
    let prime = match (prime_at, args.option("trace")) {
        (None, _) => None,
        (Some(index), _) if args.len() > 1 => args.characteristic(index)?.cloned(),
        // Without arguments for it, Risa/Asir takes the characteristic from this option.
        (_, Some(given)) => args.with_values(std::slice::from_ref(given)).characteristic(0)?.cloned(),
        (_, None) => None,
    };
    let resolved = order.resolve(it, vars.len(), Family::Nd)?;
    let mut problem = Problem::new(it, algebra, &values, vars, resolved, prime.as_ref())?;
    problem.distributed = args.flag("dp");
    problem.descending = matches!(order.written.small(), Some(0 | 1)) && !problem.has_algebraic_numbers();
    Ok(problem)
}

/// How the `nd_` functions differ.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    Plain,
    /// Its record has no cofactors.
    F4,
    /// It works over Q, and has two arguments in place of the characteristic.
    Trace,
}

fn nd(it: &mut Interp, args: &Args, algebra: Algebra, variant: Variant) -> Result<Value> {
    if variant != Variant::Trace && args.len() == 4 && args[2].small() == Some(-1) {
        return super::finite::over_small_field(it, args, algebra);
    }
    let (prime_at, order_at) = if variant == Variant::Trace { (None, 4) } else { (Some(2), 3) };
    let mut problem = nd_problem(it, args, algebra, prime_at, order_at)?;
    if args.flag("splist") || args.flag("check_splist") {
        return pair_list(&problem, args.option("check_splist").filter(|_| args.flag("check_splist")));
    }
    if args.flag("gentrace") {
        return match variant {
            Variant::F4 => history::short_record(it, &problem),
            _ => history::record(it, &problem, args.flag("gensyz")),
        };
    }
    if let Some(record) = args.option("trace").filter(|record| record.as_list().is_some()) {
        return history::replay(it, &problem, record);
    }
    let division_ends = || problem.space.order().is_well_order(problem.vars.len());
    problem.degree_limit = Some(flag(it, "MaxDeg")).filter(|&limit| limit > 0 && division_ends());
    let eliminated = args.option("syzgen").and_then(Value::small).unwrap_or(args.flag("intersect").into());
    let mut basis = problem.basis()?;
    basis.retain(|element| !element.terms().any(|term| (1..=eliminated).contains(&term.1.into())));
    problem.list(it, basis)
}

/// The pairs of generators that Buchberger's criterion needs, or whether the `given` ones reduce to zero.
fn pair_list(problem: &Problem, given: Option<&Value>) -> Result<Value> {
    let mut division = problem.field.divider(&problem.space, &problem.generators, false)?;
    let Some(given) = given else {
        let pairs = division.pairs(problem.rank == 0 && !problem.space.is_weyl());
        return Ok(Value::list(pairs.into_iter().map(|(i, j)| integer_list(&[i, j]))));
    };
    let mut vanishes = |pair: &Value| match as_integers(pair)?[..] {
        [i, j] => Some(division.remainder_of_pair(i.try_into().ok()?, j.try_into().ok()?, Depth::Head)?.is_zero()),
        _ => None,
    };
    let outcomes: Option<Vec<bool>> = given.items().and_then(|pairs| pairs.iter().map(&mut vanishes).collect());
    let outcomes =
        outcomes.ok_or_else(|| Error::new("the option `check_splist` must list pairs of indices of generators"))?;
    Ok((!outcomes.contains(&false)).into())
}

fn postprocess(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<Value> {
    let problem = nd_problem(it, args, algebra, Some(2), 3)?;
    let Problem { field, space, generators, .. } = &problem;
    if !args[4].is_zero() && !field.is_basis(space, generators)? {
        return Ok(Value::ZERO);
    }
    problem.list(it, field.interreduced(space, generators)?)
}
