//! Normal forms and quotients.

use std::cell::Ref;
use std::collections::BTreeMap;

use super::coefficients::{content, modulo};
use super::convert::{as_dist, as_dist_or_zero, terms_of};
use super::field::Vector;
use super::orders::{Family, Order};
use super::prepared::{Divisors, Setting};
use super::problem::Algebra::{self, Commutative, Weyl};
use super::problem::{rank_of, written};
use crate::algebra::Int;
use crate::algebra::groebner::{Depth, Space};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Interp, Result, Value, arith};

pub(super) const TOPIC: Topic = Topic {
    title: "Normal forms",
    entries: &[
        Builtin::extra(
            "p_nf(F,G,V,Order)",
            "A constant multiple of the normal form of a polynomial by the list G.",
            "p_nf(x^3,[x^2-y],[x,y],0);",
            |it, args| Ok(library(it, args)?.0),
        ),
        Builtin::extra(
            "p_true_nf(F,G,V,Order)",
            "The normal form of a polynomial as [numerator,denominator].",
            "p_true_nf(x^3,[2*x^2-y],[x,y],0);",
            |it, args| library(it, args).map(pair),
        ),
        Builtin::extra(
            "p_nf_mod(F,G,V,Order,P)",
            "The normal form of a polynomial modulo the prime P.",
            "p_nf_mod(x^3,[2*x^2-y],[x,y],0,7);",
            |it, args| Ok(library(it, args)?.0),
        ),
        Builtin::extra(
            "p_true_nf_mod(F,G,V,Order,P)",
            "The normal form modulo the prime P as [numerator,1].",
            "p_true_nf_mod(x^3,[2*x^2-y],[x,y],0,7);",
            |it, args| library(it, args).map(pair),
        ),
        Builtin::core(
            "nd_nf(F,G,V,Order,P)",
            "A constant multiple of the normal form over Q (P is 0), or the normal form modulo the prime P.",
            "nd_nf(x^3,[x^2-y],[x,y],0,0);",
            |it, args| Ok(ordinary(it, args, Commutative, Family::Nd)?.0),
        ),
        Builtin::core(
            "nd_weyl_nf(F,G,V,Order,P)",
            "`nd_nf` in the Weyl algebra.",
            "nd_weyl_nf(x^2*dx^2,[x*dx-3],[x,dx],0,0);",
            |it, args| Ok(ordinary(it, args, Weyl, Family::Nd)?.0),
        ),
        Builtin::core(
            "dp_nf(Indices,D,G,Full)",
            "A constant multiple of the normal form of D by the listed items of the vector G; unless Full, only the head is reduced.",
            "dp_nf([0],<<3>>,ltov([<<2>>-3*<<0>>]),1);",
            |it, args| Ok(normal_form(it, args, Commutative)?.0),
        ),
        Builtin::core(
            "dp_true_nf(Indices,D,G,Full)",
            "The normal form of `dp_nf` exactly, as [numerator,denominator].",
            "dp_true_nf([0],<<3>>,ltov([2*<<2>>-<<0>>]),1);",
            |it, args| normal_form(it, args, Commutative).map(pair),
        ),
        Builtin::core(
            "dp_nf_mod(Indices,D,G,Full,P)",
            "`dp_nf` modulo the prime P.",
            "dp_nf_mod([0],<<3>>,ltov([2*<<2>>-<<0>>]),1,7);",
            |it, args| Ok(normal_form(it, args, Commutative)?.0),
        ),
        Builtin::core(
            "dp_true_nf_mod(Indices,D,G,Full,P)",
            "`dp_true_nf` modulo the prime P.",
            "dp_true_nf_mod([0],<<3>>,ltov([2*<<2>>-<<0>>]),1,7);",
            |it, args| normal_form(it, args, Commutative).map(pair),
        ),
        Builtin::core(
            "dp_weyl_nf(Indices,D,G,Full)",
            "`dp_nf` in the Weyl algebra.",
            "dp_weyl_nf([0],<<2,2>>,ltov([<<1,1>>-3*<<0,0>>]),1);",
            |it, args| Ok(normal_form(it, args, Weyl)?.0),
        ),
        Builtin::core(
            "dp_weyl_nf_mod(Indices,D,G,Full,P)",
            "`dp_nf_mod` in the Weyl algebra.",
            "dp_weyl_nf_mod([0],<<2,2>>,ltov([<<1,1>>-3*<<0,0>>]),1,5);",
            |it, args| Ok(normal_form(it, args, Weyl)?.0),
        ),
        Builtin::core(
            "dpm_nf(Indices,M,G[,Full])",
            "`dp_nf` for an element of a module; `dpm_nf(M,G,Full)` divides by all of G.",
            "dpm_nf(<<2:1>>,ltov([<<1:1>>-<<0:2>>]),1);",
            |it, args| Ok(normal_form(it, args, Commutative)?.0),
        ),
        Builtin::core(
            "dpm_weyl_nf(Indices,M,G[,Full])",
            "`dpm_nf` over the Weyl algebra.",
            "dpm_weyl_nf(<<1,1:1>>,ltov([<<1,0:1>>]),1);",
            |it, args| Ok(normal_form(it, args, Weyl)?.0),
        ),
        Builtin::core(
            "dpm_nf_and_quotient(Indices,M[,G])",
            "`dp_true_nf_and_quotient` for an element of a module; the indices may be left out.",
            "dpm_nf_and_quotient(<<2:1>>,ltov([<<1:1>>-<<0:2>>]));",
            |it, args| with_quotients(it, args, Commutative, false),
        ),
        Builtin::core(
            "dp_true_nf_and_quotient(Indices,D,G)",
            "[R,C,Q] with C*D = R + Q[0]*G[0] + ..., where R/C is the normal form.",
            "dp_true_nf_and_quotient([0],<<2>>,ltov([2*<<1>>+<<0>>]));",
            |it, args| with_quotients(it, args, Commutative, false),
        ),
        Builtin::core(
            "dp_true_nf_and_quotient_mod(Indices,D,G,P)",
            "`dp_true_nf_and_quotient` modulo the prime P.",
            "dp_true_nf_and_quotient_mod([0],<<2>>,ltov([2*<<1>>+<<0>>]),7);",
            |it, args| with_quotients(it, args, Commutative, false),
        ),
        Builtin::core(
            "dp_weyl_true_nf_and_quotient(Indices,D,G)",
            "`dp_true_nf_and_quotient` in the Weyl algebra.",
            "dp_weyl_true_nf_and_quotient([0],<<1,1>>,ltov([<<1,0>>]));",
            |it, args| with_quotients(it, args, Weyl, false),
        ),
        Builtin::core(
            "dp_weyl_true_nf_and_quotient_mod(Indices,D,G,P)",
            "`dp_true_nf_and_quotient_mod` in the Weyl algebra.",
            "dp_weyl_true_nf_and_quotient_mod([0],<<1,1>>,ltov([<<1,0>>]),7);",
            |it, args| with_quotients(it, args, Weyl, false),
        ),
        Builtin::core(
            "dp_true_nf_marked(Indices,D,G,Heads)",
            "[R,C,E], where R*C/E is the normal form when the terms in the vector Heads count as the heads of G.",
            "dp_true_nf_marked([0],<<2,0>>,ltov([<<0,2>>+2*<<1,0>>]),ltov([2*<<1,0>>]));",
            marked,
        ),
        Builtin::core(
            "dp_true_nf_marked_check(Indices,D,G,Heads)",
            "The same as `dp_true_nf_marked`.",
            "dp_true_nf_marked_check([0],<<2,0>>,ltov([<<0,2>>+<<1,0>>]),ltov([<<1,0>>]));",
            marked,
        ),
        Builtin::core(
            "dp_true_nf_marked_mod(Indices,D,G,Heads,P)",
            "The normal form with marked heads modulo the prime P, as [numerator,1].",
            "dp_true_nf_marked_mod([0],<<2,0>>,ltov([<<0,2>>+2*<<1,0>>]),ltov([2*<<1,0>>]),7);",
            marked,
        ),
        Builtin::core(
            "dp_true_nf_marked_check_mod(Indices,D,G,Heads,P)",
            "The same as `dp_true_nf_marked_mod`.",
            "dp_true_nf_marked_check_mod([0],<<2,0>>,ltov([<<0,2>>+<<1,0>>]),ltov([<<1,0>>]),7);",
            marked,
        ),
        Builtin::core(
            "dp_true_nf_and_quotient_marked(Indices,D,G,Heads)",
            "`dp_true_nf_and_quotient` with marked heads.",
            "dp_true_nf_and_quotient_marked([0],<<2,0>>,ltov([<<0,2>>+<<1,0>>]),ltov([<<1,0>>]));",
            |it, args| with_quotients(it, args, Commutative, true),
        ),
        Builtin::core(
            "dp_true_nf_and_quotient_marked_mod(Indices,D,G,Heads,P)",
            "`dp_true_nf_and_quotient_mod` with marked heads.",
            "dp_true_nf_and_quotient_marked_mod([0],<<2,0>>,ltov([<<0,2>>+<<1,0>>]),ltov([<<1,0>>]),7);",
            |it, args| with_quotients(it, args, Commutative, true),
        ),
        Builtin::core(
            "dp_weyl_true_nf_and_quotient_marked(Indices,D,G,Heads)",
            "`dp_true_nf_and_quotient_marked` in the Weyl algebra.",
            "dp_weyl_true_nf_and_quotient_marked([0],<<1,1>>,ltov([<<1,0>>]),ltov([<<1,0>>]));",
            |it, args| with_quotients(it, args, Weyl, true),
        ),
        Builtin::core(
            "dp_weyl_true_nf_and_quotient_marked_mod(Indices,D,G,Heads,P)",
            "`dp_true_nf_and_quotient_marked_mod` in the Weyl algebra.",
            "dp_weyl_true_nf_and_quotient_marked_mod([0],<<1,1>>,ltov([<<1,0>>]),ltov([<<1,0>>]),7);",
            |it, args| with_quotients(it, args, Weyl, true),
        ),
    ],
};

fn pair((numerator, denominator): (Value, Value)) -> Value {
    Value::list([numerator, denominator])
}

/// For the arguments `(F, G, V, Order[, P])`.
fn ordinary(it: &mut Interp, args: &Args, algebra: Algebra, family: Family) -> Result<(Value, Value)> {
    let (values, vars) = (args.items(1)?, args.vars(2)?);
    let space = algebra.space(vars.len(), Order::read(args, 3)?.resolve(it, vars.len(), family)?)?;
    let prime = if args.len() == 5 { args.characteristic(4)?.cloned() } else { None };
    let rank = if rank_of(&args[0]) == 0 { 0 } else { values.iter().chain([&args[0]]).map(rank_of).max().unwrap_or(0) };
    let setting = Setting { vars, space, prime };
    let (remainder, denominator) = Divisors::new(&values, &setting).remainder(it, &args[0], Depth::Full)?;
    Ok((written(&remainder, rank, &setting.vars)?, denominator))
}

fn library(it: &mut Interp, args: &Args) -> Result<(Value, Value)> {
    args.scalar(0)?;
    Order::read(args, 3)?.make_current(it);
    ordinary(it, args, Commutative, Family::Dp)
}

/// The items of a vector or a list. A long vector is often passed for the sake of a few, so it is not copied.
enum Items<'a> {
    Lent(Ref<'a, [Value]>),
    Copied(Vec<Value>),
}

impl Items<'_> {
    fn get(&self) -> &[Value] {
        match self {
            Items::Lent(items) => items,
            Items::Copied(items) => items,
        }
    }
}

/// The arguments `([Indices,] D, G[, Heads][, Full][, P])` of a division of distributed polynomials.
struct Call<'a> {
    dividend: &'a Value,
    /// `G`, and the place in it of each divisor.
    all: Items<'a>,
    indices: Vec<usize>,
    /// The marked head of each divisor.
    heads: Vec<Value>,
    setting: Setting,
    depth: Depth,
    modulus: Option<u32>,
}

impl<'a> Call<'a> {
    fn read(it: &Interp, args: &'a Args, algebra: Algebra, is_marked: bool, has_depth: bool) -> Result<Call<'a>> {
        let at = usize::from(args[0].as_list().is_some());
        let dividend = args.read(at, "a distributed polynomial", as_dist_or_zero)?;
        let all = match &args[at + 1] {
            Value::Vector(vector) => Items::Lent(vector.items()),
            _ => Items::Copied(args.items(at + 1)?),
        };
        let len = all.get().len();
        let index = |value: &Value| usize::try_from(value.small()?).ok().filter(|&index| index < len);
        let indices: Vec<usize> = match at {
            0 => (0..len).collect(),
            _ => {
                args.read(0, "a list of indices of the divisors", |value| value.as_list()?.iter().map(index).collect())?
            }
        };
        let chosen =
            |items: &[Value]| indices.iter().map(|&index| items.get(index).cloned()).collect::<Option<Vec<_>>>();
        let heads = if is_marked {
            args.read(at + 2, "a vector of head terms", |heads| chosen(&heads.items()?))?
        } else {
            Vec::new()
        };
        let next = at + 2 + usize::from(is_marked);
        let depth = if has_depth && args.read(next, "a flag", Some)?.is_zero() { Depth::Head } else { Depth::Full };
        let next = next + usize::from(has_depth);
        let modulus = if next < args.len() { Some(args.small_prime(next)?) } else { None };
        let nvars = dividend
            .or_else(|| indices.iter().find_map(|&index| as_dist(&all.get()[index])))
            .map_or(0, |dist| dist.nvars());
        let order = (*it.term_order.get(nvars)).clone();
        let space = if is_marked && algebra == Weyl {
            Space::weyl_unchecked(nvars, order)
        } else {
            algebra.space(nvars, order)?
        };
        let setting = Setting { vars: Vec::new(), space, prime: modulus.map(Int::from) };
        Ok(Call { dividend: &args[at], all, indices, heads, setting, depth, modulus })
    }

    fn values(&self) -> impl Iterator<Item = &Value> {
        let all = self.all.get();
        self.indices.iter().map(|&index| &all[index])
    }

    fn divide(&self, it: &mut Interp) -> Result<(Vector, Value)> {
        let divisors = Divisors { values: self.values().collect(), heads: &self.heads, setting: &self.setting };
        divisors.remainder(it, self.dividend, self.depth)
    }
}

fn result(it: &Interp, element: &Vector, sugar: Option<i64>, modulus: Option<u32>) -> Result<Value> {
    let value = terms_of(element).finish(&it.term_order, sugar);
    if let Some(prime) = modulus { modulo(&value, prime) } else { Ok(value) }
}

fn remainder(it: &mut Interp, call: Call) -> Result<(Value, Value)> {
    let order = call.setting.space.order();
    let (remainder, denominator) = call.divide(it)?;
    let sugar = remainder
        .terms()
        .map(|term| order.term_degree(term.0, term.1))
        .chain(as_dist(call.dividend).map(|dist| dist.sugar()))
        .max();
    Ok((result(it, &remainder, sugar, call.modulus)?, denominator))
}

fn normal_form(it: &mut Interp, args: &Args, algebra: Algebra) -> Result<(Value, Value)> {
    let call = Call::read(it, args, algebra, false, true)?;
    remainder(it, call)
}

fn marked(it: &mut Interp, args: &Args) -> Result<Value> {
    let call = Call::read(it, args, Commutative, true, false)?;
    let is_modular = call.modulus.is_some();
    let (numerator, denominator) = remainder(it, call)?;
    if is_modular {
        return Ok(pair((numerator, denominator)));
    }
    let content = as_dist(&numerator).map_or(Ok(Value::ONE), content)?;
    Ok(Value::list([arith::div(&numerator, &content)?, content, denominator]))
}

fn with_quotients(it: &mut Interp, args: &Args, algebra: Algebra, is_marked: bool) -> Result<Value> {
    let mut call = Call::read(it, args, algebra, is_marked, false)?;
    let first_tag = 1 + call.values().chain([call.dividend]).map(rank_of).max().unwrap_or(0);
    call.setting.space = call.setting.space.tagged_from(first_tag);
    let (remainder, denominator) = call.divide(it)?;
    let mut parts = BTreeMap::new();
    for (exps, position, coeff) in remainder.terms().filter(|term| term.1 >= first_tag) {
        let part = parts.entry(call.indices[(position - first_tag) as usize]);
        part.or_insert_with(|| Vector::zero(exps.len())).push(exps, 0, coeff.clone());
    }
    let mut quotients: Vec<Value> = call.all.get().iter().map(|_| Value::ZERO).collect();
    for (index, part) in parts {
        quotients[index] = result(it, &part, None, call.modulus)?;
    }
    Ok(Value::list([
        result(it, &remainder.before(first_tag), None, call.modulus)?,
        denominator,
        Value::vector(quotients),
    ]))
}
