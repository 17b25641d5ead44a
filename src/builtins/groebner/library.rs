//! The helpers of the library `gr` that other libraries call, and the benchmark systems.

use super::coefficients::{modulo, rational_content};
use super::convert::{as_dist, distributed, ordinary, terms_of};
use super::monomials::head_exponents;
use super::orders::{Family, Order};
use super::prepared::{Divisors, Setting};
use super::terms::vars_for;
use crate::algebra::groebner::monomial_ideal::{is_zero_dimensional, standard_monomials};
use crate::algebra::groebner::{Depth, Space, systems};
use crate::algebra::{ZMPoly, control};
use crate::builtins::Topic;
use crate::runtime::dist::Dist;
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Helpers for Groebner bases",
    entries: &[
        Builtin::extra(
            "p_terms(F,V,Order)",
            "The monomials of a polynomial, from the largest down.",
            "p_terms(4*x*y^2-x^2+3,[x,y],2);",
            |it, args| {
                let vars = ordered_vars(it, args)?;
                monomials(as_dist(&distributed(&it.term_order, args.scalar(0)?, &vars)?), &vars)
            },
        ),
        Builtin::extra(
            "dp_terms(D,V)",
            "The monomials of a distributed polynomial.",
            "dp_terms(4*<<1,2>>+<<0,0>>,[x,y]);",
            |_, args| {
                if args[0].is_zero() {
                    Ok(Value::list([]))
                } else {
                    monomials(Some(args.dist(0)?), &vars_for(args, 1, args.dist(0)?)?)
                }
            },
        ),
        Builtin::extra(
            "hmlist(G,V,Order)",
            "The head terms, with their coefficients, of a list of polynomials.",
            "hmlist([3*x^2+y,2*x*y+1],[x,y],0);",
            |it, args| {
                let vars = ordered_vars(it, args)?;
                let head = |value: &Value| {
                    let value = distributed(&it.term_order, value, &vars)?;
                    ordinary(as_dist(&value).map(Dist::head).into_iter(), &vars)
                };
                args[0].map_items(head).unwrap_or_else(|| head(&args[0]))
            },
        ),
        Builtin::extra(
            "zero_dim(G,V,Order)",
            "Whether the Groebner basis G has finitely many zeros, and at least one.",
            "zero_dim([x^2-y,y^3],[x,y],0);",
            |it, args| {
                let vars = ordered_vars(it, args)?;
                let mut heads = head_exponents(it, &args.items(0)?, &vars)?;
                heads.retain(|head| head.iter().any(|&e| e > 0));
                Ok(is_zero_dimensional(vars.len(), &heads).into())
            },
        ),
        Builtin::extra(
            "vs_dim(G,V,Order)",
            "The dimension of the quotient by a zero-dimensional Groebner basis.",
            "vs_dim([x^2-y,y^3],[x,y],0);",
            |it, args| {
                let vars = ordered_vars(it, args)?;
                Ok(standard_monomials(vars.len(), &head_exponents(it, &args.items(0)?, &vars)?)?.len().into())
            },
        ),
        Builtin::extra(
            "gb_comp(A,B)",
            "Whether two lists hold the same polynomials up to sequence and signs.",
            "gb_comp([x,y-1],[1-y,x]);",
            |_, args| {
                let normal = |index| {
                    let larger =
                        |item: Value| arith::neg(&item).map(|negated| std::cmp::max_by(item, negated, arith::compare));
                    let mut items = args.items(index)?.into_iter().map(larger).collect::<Result<Vec<_>>>()?;
                    items.sort_by(arith::compare);
                    Ok::<_, Error>(items)
                };
                Ok((normal(0)? == normal(1)?).into())
            },
        ),
        Builtin::extra(
            "valid_modulus(Heads,P)",
            "Whether no polynomial of the list vanishes modulo P.",
            "valid_modulus([6*x^2,35*y],11);",
            |_, args| {
                let prime = args.small_prime(1)?;
                Ok(args.list(0)?.iter().all(|head| modulo(head, prime).is_ok_and(|image| !image.is_zero())).into())
            },
        ),
        Builtin::extra(
            "remove_cont(Pair)",
            "A pair of distributed polynomials or numbers without their common content.",
            "remove_cont([12*<<1>>+18*<<0>>,8]);",
            |_, args| {
                let pair = args.read(0, "a pair", |value| value.items().filter(|items| items.len() == 2))?;
                let content = rational_content(
                    pair.iter().flat_map(|item| as_dist(item).map_or(std::slice::from_ref(item), Dist::coeffs)),
                )?;
                let content = if content.is_zero() { Value::ONE } else { content.into() };
                Ok(Value::List(pair.iter().map(|item| arith::div(item, &content)).collect::<Result<_>>()?))
            },
        ),
        Builtin::extra(
            "gennf(G,Terms,V,Order,Var,Flag)",
            "[[Pairs,C],Divisors,Indices], where each pair holds C times the normal form of a term, and that term.",
            "gennf([2*x^2-1],[x^3,x^2,1],[x],0,x,0);",
            normal_form_table,
        ),
        Builtin::extra("member(X,L)", "Whether X is an item of the list.", "member(x+1,[y,1+x]);", |it, args| {
            Ok(contains(it, args.list(1)?.iter(), &args[0])?.into())
        }),
        Builtin::extra("setminus(A,B)", "The items of A that are not in B.", "setminus([x,y,z],[y]);", |it, args| {
            let mut rest = Vec::new();
            for item in args.list(0)?.iter() {
                rest.extend((!contains(it, args.list(1)?.iter(), item)?).then(|| item.clone()));
            }
            Ok(Value::list(rest))
        }),
        Builtin::extra(
            "union(A,B)",
            "A, followed by the items of B that are new.",
            "union([x,y],[z,y]);",
            |it, args| {
                let mut all = args.items(0)?;
                for item in args.list(1)?.iter() {
                    if !contains(it, all.iter(), item)? {
                        all.push(item.clone());
                    }
                }
                Ok(Value::list(all))
            },
        ),
        Builtin::extra(
            "insert(Pairs,Pair)",
            "Inserts a pair in a list that descends by the head terms of the first items.",
            "insert([[<<2>>,a],[<<0>>,b]],[<<1>>,c]);",
            |it, args| {
                let head = |pair: &Value| {
                    let dist = as_dist(pair.as_list()?.split()?.0)?.clone();
                    Some(Dist::term(&it.term_order, dist.head().0, dist.head().1, Value::ONE))
                };
                let heads: Vec<Value> =
                    args.read(0, "a list of pairs that start with distributed polynomials", |list| {
                        list.as_list()?.iter().map(head).collect()
                    })?;
                let own = args.read(1, "a pair that starts with a distributed polynomial", head)?;
                let mut pairs = args.items(0)?;
                pairs.insert(
                    heads.iter().take_while(|head| arith::compare(head, &own).is_ge()).count(),
                    args[1].clone(),
                );
                Ok(Value::list(pairs))
            },
        ),
        Builtin::extra("katsura(N)", "Katsura's system in u0,...,uN.", "katsura(2);", |it, args| {
            katsura(it, args, None)
        }),
        Builtin::extra("hkatsura(N)", "Katsura's system, homogenized by t.", "hkatsura(2);", |it, args| {
            katsura(it, args, Some("t"))
        }),
        Builtin::extra(
            "cyclic(N)",
            "The equations of the cyclic N-roots, in c0, c1, ....",
            "cyclic(3);",
            |it, args| cyclic(it, args, None),
        ),
        Builtin::extra(
            "hcyclic(N)",
            "The equations of the cyclic N-roots, homogenized by c.",
            "hcyclic(3);",
            |it, args| cyclic(it, args, Some("c")),
        ),
    ],
};

/// The variables of the arguments `(_, V, Order)`, whose order becomes the current one.
fn ordered_vars(it: &mut Interp, args: &Args) -> Result<Vec<Var>> {
    let (vars, order) = (args.vars(1)?, Order::read(args, 2)?);
    order.resolve(it, vars.len(), Family::Dp)?;
    order.make_current(it);
    Ok(vars)
}

fn monomials(dist: Option<&Dist>, vars: &[Var]) -> Result<Value> {
    let terms = dist.into_iter().flat_map(Dist::terms);
    Ok(Value::List(terms.map(|term| ordinary([(term.0, 0, &Value::ONE)].into_iter(), vars)).collect::<Result<_>>()?))
}

fn contains<'a>(it: &mut Interp, items: impl Iterator<Item = &'a Value>, wanted: &Value) -> Result<bool> {
    control::checkpoint();
    for item in items {
        if it.compare(item, wanted)?.is_eq() {
            return Ok(true);
        }
    }
    Ok(false)
}

fn normal_form_table(it: &mut Interp, args: &Args) -> Result<Value> {
    let (vars, order) = (args.vars(2)?, Order::read(args, 3)?);
    let space = Space::commutative(vars.len(), order.resolve(it, vars.len(), Family::Dp)?);
    order.make_current(it);
    let read = |index| {
        args.list(index)?.iter().map(|item| distributed(&it.term_order, item, &vars)).collect::<Result<Vec<_>>>()
    };
    let (basis, terms) = (read(0)?, read(1)?);
    let mut forms = Vec::new();
    let setting = Setting::distributed(space);
    let divisors = Divisors::new(&basis, &setting);
    for term in &terms {
        let (numerator, denominator) = divisors.remainder(it, term, Depth::Full)?;
        forms.push(arith::div(&terms_of(&numerator).finish(&it.term_order, None), &denominator)?);
    }
    let common: Value = rational_content(forms.iter().filter_map(as_dist).flat_map(Dist::coeffs))?.den().clone().into();
    let pairs = forms.iter().zip(terms).map(|(form, term)| Ok(Value::list([arith::mul(form, &common)?, term])));
    let table = Value::list([Value::List(pairs.collect::<Result<_>>()?), common]);
    Ok(Value::list([table, Value::vector(basis.clone()), Value::list((0..basis.len()).map(Value::from))]))
}

fn size(args: &Args) -> Result<usize> {
    let size =
        args.read(0, "a positive integer", |value| usize::try_from(value.small()?).ok().filter(|&size| size > 0))?;
    control::reserve(16.0 * (size as f64).powi(3));
    Ok(size)
}

/// A homogeneous system, whose last variable is named `homogenizer` or else set to 1.
fn system(it: &mut Interp, polys: Vec<ZMPoly>, mut vars: Vec<Var>, homogenizer: Option<&str>) -> Value {
    vars.extend(homogenizer.map(|name| it.vars.named(name)));
    let value = |poly: ZMPoly| {
        let terms = poly.terms().map(|(exps, coeff)| (&exps[..vars.len()], coeff.clone()));
        Poly::integral(&vars, ZMPoly::from_terms(vars.len(), terms))
    };
    Value::list(polys.into_iter().map(value))
}

fn katsura(it: &mut Interp, args: &Args, homogenizer: Option<&str>) -> Result<Value> {
    let n = size(args)?;
    // New variables enter the variable order as u0, then downwards.
    [0].into_iter().chain((1..=n).rev()).for_each(|index| drop(it.vars.named(&format!("u{index}"))));
    let vars = (0..=n).map(|index| it.vars.named(&format!("u{index}"))).collect();
    Ok(system(it, systems::katsura(n), vars, homogenizer))
}

fn cyclic(it: &mut Interp, args: &Args, homogenizer: Option<&str>) -> Result<Value> {
    let n = size(args)?;
    let vars = (0..n).map(|index| it.vars.named(&format!("c{index}"))).collect();
    Ok(system(it, systems::cyclic(n), vars, homogenizer))
}
