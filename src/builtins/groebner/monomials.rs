//! Monomial ideals, and the facets of the Groebner walk.

use super::convert::{as_integers, element, integer_list};
use super::orders::as_rows;
use crate::algebra::groebner::monomial_ideal::{divides, hilbert_numerator, minimal_primes, standard_monomials};
use crate::algebra::groebner::{HilbertFunction, Walk};
use crate::algebra::{QPoly, ZPoly, control};
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var};

pub(super) const TOPIC: Topic = Topic {
    title: "Monomial ideals",
    entries: &[
        Builtin::core(
            "dp_mbase(G)",
            "The monomials that no head term of G divides, from the largest down; there must be finitely many.",
            "dp_mbase([<<2,0>>,<<1,1>>,<<0,3>>]);",
            monomial_basis,
        ),
        Builtin::core(
            "dp_mono_raddec(Monomials,V)",
            "The minimal primes of a monomial ideal, as lists of variables.",
            "dp_mono_raddec([x*y,y^2*z],[x,y,z]);",
            |it, args| {
                let vars = args.vars(1)?;
                let ideal = head_exponents(it, &args.items(0)?, &vars)?;
                let mut primes =
                    if args.items(0)?.is_empty() { Vec::new() } else { minimal_primes(vars.len(), &ideal) };
                primes.sort();
                Ok(Value::list(primes.iter().map(|prime| Value::list(prime.iter().map(|&var| (&vars[var]).into())))))
            },
        ),
        Builtin::core(
            "dp_mono_reduce(Terms,Divisors)",
            "The terms that none of the divisors divides, in reverse.",
            "dp_mono_reduce([<<2,0>>,<<1,1>>],[<<0,1>>]);",
            |_, args| {
                let (terms, divisors) = (args.dists(0)?, args.dists(1)?);
                let stays = |term: &Dist| !divisors.iter().any(|divisor| divides(divisor.head().0, term.head().0));
                Ok(Value::list(
                    args.items(0)?.into_iter().zip(&terms).rev().filter(|pair| stays(pair.1)).map(|pair| pair.0),
                ))
            },
        ),
        Builtin::core(
            "dp_monomial_hilbert_poincare(G,V|ord=Order,weight=W)",
            "For the ideal of the head terms: the numerator of its Hilbert series in t, the number of variables, the first values and the polynomial in n of its Hilbert function, and the powers of 1-t; with weights, only the numerator.",
            "dp_monomial_hilbert_poincare([x^2,x*y^3],[x,y,z]);",
            hilbert_series,
        ),
        Builtin::core(
            "dp_compute_last_w(G,Heads,W,Start,Target)",
            "The next facet after W (0 at first) of the Groebner walk between two matrix orders, with the initial forms of G on it; 0 at the end.",
            "dp_compute_last_w([<<0,2>>-<<1,0>>],[<<0,2>>],0,newmat(2,2,[[1,1],[0,-1]]),newmat(2,2,[[1,0],[0,1]]));",
            |_, args| {
                let rows = |index| args.read(index, "a matrix of integers", as_rows);
                next_facet(args, &Walk { start: rows(3)?, target: rows(4)? })
            },
        ),
        Builtin::core(
            "dp_compute_last_w_02(G,Heads,W)",
            "`dp_compute_last_w` from order 0 to order 2.",
            "dp_compute_last_w_02([<<0,2>>-<<1,0>>],[<<0,2>>],0);",
            |_, args| next_facet(args, &Walk::from_graded_to_lex(args.dists(0)?.first().map_or(0, Dist::nvars))),
        ),
        Builtin::core(
            "dp_compute_essential_df(G,Heads)",
            "Inequalities [0,a1,...,an] that make a positive weight vector rank the marked heads first.",
            "dp_compute_essential_df(ltov([<<0,2>>-<<1,0>>]),ltov([<<1,0>>]));",
            |_, args| {
                let (polys, heads) = marked_polys(args)?;
                let mut kept: Vec<Vec<i64>> = Vec::new();
                let implies = |a: &[i64], b: &[i64]| a.iter().zip(b).all(|(a, b)| a <= b);
                for difference in differences(&polys, &heads).filter(|difference| difference.iter().any(|&e| e != 0)) {
                    control::checkpoint();
                    if !kept.iter().any(|other| implies(other, &difference)) {
                        kept.retain(|other| !implies(&difference, other));
                        kept.push(difference);
                    }
                }
                Ok(Value::list(kept.iter().rev().map(|difference| integer_list(&[&[0], &difference[..]].concat()))))
            },
        ),
    ],
};

/// The exponents of the head terms, under the current order, of the polynomials that are not zero.
pub(super) fn head_exponents(it: &Interp, values: &[Value], vars: &[Var]) -> Result<Vec<Vec<i32>>> {
    let order = it.term_order.get(vars.len());
    let head = |value: &Value| {
        let element = element(value, vars, vars.len())?;
        Ok(element.terms().map(|term| term.0).max_by(|a, b| order.compare(a, b)).map(<[i32]>::to_vec))
    };
    values.iter().filter_map(|value| head(value).transpose()).collect()
}

fn monomial_basis(it: &mut Interp, args: &Args) -> Result<Value> {
    let dists = args.dists(0)?;
    let nvars = dists.first().ok_or_else(|| Error::new("the ideal is not zero-dimensional"))?.nvars();
    let heads: Vec<Vec<i32>> = dists.iter().map(|dist| dist.head().0.to_vec()).collect();
    let (mut monomials, order) = (standard_monomials(nvars, &heads)?, it.term_order.get(nvars));
    monomials.sort_unstable_by(|a, b| order.compare(b, a));
    Ok(Value::list(monomials.iter().map(|exps| Dist::term(&it.term_order, exps, 0, Value::ONE))))
}

fn hilbert_series(it: &mut Interp, args: &Args) -> Result<Value> {
    let (values, vars) = (args.items(0)?, args.vars(1)?);
    let earlier = it.call_named("dp_ord", &[])?;
    if let Some(order) = args.option("ord") {
        it.call_named("dp_ord", std::slice::from_ref(order))?;
    }
    let ideal = head_exponents(it, &values, &vars);
    if args.option("ord").is_some() {
        it.call_named("dp_ord", &[earlier])?;
    }
    let weights = match args.option("weight") {
        Some(given) => as_integers(given).filter(|weights| weights.len() == vars.len()),
        None => Some(it.term_order.read(|settings| settings.weights.clone())),
    };
    let weights: Option<Vec<u32>> =
        weights.and_then(|weights| weights.into_iter().map(|w| u32::try_from(w).ok()).collect());
    let mut weights = weights.ok_or_else(|| Error::new("the weights must be one natural number for each variable"))?;
    let is_weighted = !weights.is_empty();
    weights.resize(vars.len(), 1);
    let (numerator, t) = (hilbert_numerator(ideal?, &weights), it.vars.named("t"));
    let series = Poly::integral(std::slice::from_ref(&t), numerator.clone());
    if is_weighted {
        return Ok(Value::list([series]));
    }
    let function = HilbertFunction::new(numerator.to_dense(0), vars.len());
    let powers = (0..=vars.len() as u64).map(|k| Poly::dense(&t, &QPoly::from(ZPoly::from_i64s(&[1, -1]).pow(k))));
    let first_values = Value::vector(function.first_values.into_iter().map(Value::from));
    Ok(Value::list([
        series,
        vars.len().into(),
        first_values,
        Poly::dense(&it.vars.named("n"), &function.polynomial),
        Value::vector(powers),
    ]))
}

fn marked_polys(args: &Args) -> Result<(Vec<Dist>, Vec<Dist>)> {
    let (polys, heads) = (args.dists(0)?, args.dists(1)?);
    if polys.len() != heads.len() || polys.first().map(Dist::nvars) != heads.first().map(Dist::nvars) {
        return Err(args.expected(1, "a head term for each polynomial"));
    }
    Ok((polys, heads))
}

fn difference(head: &Dist, exps: &[i32]) -> Vec<i64> {
    head.head().0.iter().zip(exps).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect()
}

fn differences(polys: &[Dist], heads: &[Dist]) -> impl Iterator<Item = Vec<i64>> {
    polys.iter().zip(heads).flat_map(|(poly, head)| poly.terms().map(|term| difference(head, term.0)))
}

fn next_facet(args: &Args, walk: &Walk) -> Result<Value> {
    let (polys, heads) = marked_polys(args)?;
    let last = if args[2].is_zero() { None } else { Some(args.read(2, "0 or a vector of integers", as_integers)?) };
    let Some(facet) = walk.next_facet(last.as_deref(), differences(&polys, &heads)) else { return Ok(Value::ZERO) };
    let initial = |(poly, head): (&Dist, &Dist)| {
        poly.map_terms(|(exps, position, coeff)| {
            Ok((
                position,
                if walk.compare(&difference(head, exps), &facet).is_eq() { coeff.clone() } else { Value::ZERO },
            ))
        })
    };
    let forms = polys.iter().zip(&heads).map(initial).collect::<Result<_>>()?;
    Ok(Value::list([Value::vector(facet.iter().map(|&e| e.into())), Value::List(forms)]))
}
