//! Normal forms and quotients.

use std::rc::Rc;

use super::coefficients::{content, modulo};
use super::convert::{as_dist, as_dist_or_zero, element, terms_of};
use super::field::{Division, Vector, field, parameters};
use super::orders::{Family, Order};
use super::problem::Algebra::{self, Commutative, Weyl};
use super::problem::{rank_of, written};
use crate::algebra::Int;
use crate::algebra::groebner::{Depth, Space};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, Var, arith};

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

/// What a division depends on besides its dividend.
pub(super) struct Divisors {
    pub values: Vec<Value>,
    /// A term of each divisor that counts as its head; empty if the order decides.
    pub heads: Vec<Value>,
    /// The names of the variables, unless the values are distributed.
    pub vars: Vec<Var>,
    /// If it has tags, divisor `k` records its quotient at tag `k`.
    pub space: Space,
    pub prime: Option<Int>,
}

/// Scripts divide by one list many times, so the last one is kept ready.
#[derive(Default)]
struct Prepared(Option<(Divisors, Vec<Var>, Box<dyn Division>)>);

fn are_same(left: &[Value], right: &[Value]) -> bool {
    let same = |pair: (&Value, &Value)| match pair {
        (Value::Dist(a), Value::Dist(b)) => Rc::ptr_eq(a, b),
        (Value::Poly(a), Value::Poly(b)) => Rc::ptr_eq(a, b),
        (Value::List(a), Value::List(b)) => a.is_same(b),
        (Value::Int(a), Value::Int(b)) => a == b,
        _ => false,
    };
    left.len() == right.len() && left.iter().zip(right).all(same)
}

impl Divisors {
    fn is_same(&self, other: &Divisors) -> bool {
        are_same(&self.values, &other.values)
            && are_same(&self.heads, &other.heads)
            && (&self.vars, &self.space, &self.prime) == (&other.vars, &other.space, &other.prime)
    }

    fn element(&self, index: usize) -> Result<Vector> {
        let plain = element(&self.values[index], &self.vars, self.space.nvars())?;
        let Some(head) = self.heads.get(index).filter(|_| !plain.is_zero()) else { return Ok(plain) };
        let is_head = |exps: &[i32]| as_dist(head).is_some_and(|head| head.head().0 == exps);
        let (first, rest): (Vec<_>, Vec<_>) = plain.terms().partition(|term| is_head(term.0));
        if first.is_empty() {
            return Err(Error::new(format!("the marked head {} is not a term of its polynomial", head.brief())));
        }
        let mut marked = Vector::zero(plain.nvars());
        first.into_iter().chain(rest).for_each(|(exps, position, coeff)| marked.push(exps, position, coeff.clone()));
        Ok(marked)
    }

    /// The parameters of the divisors and of `dividend`, and a division over them.
    pub fn prepare(&self, dividend: Option<&Vector>) -> Result<(Vec<Var>, Box<dyn Division>)> {
        let mut elements = (0..self.values.len()).map(|index| self.element(index)).collect::<Result<Vec<_>>>()?;
        if self.space.first_tag() < u32::MAX {
            elements = self.space.tagged(&elements, &Value::from(-1));
        }
        let parameters = parameters(elements.iter().chain(dividend));
        let division =
            field(self.prime.as_ref(), &parameters).divider(&self.space, &elements, !self.heads.is_empty())?;
        Ok((parameters, division))
    }

    /// The remainder as a numerator and a denominator.
    pub fn remainder(self, it: &mut Interp, dividend: &Value, depth: Depth) -> Result<(Vector, Value)> {
        let dividend = element(dividend, &self.vars, self.space.nvars())?;
        let needed = parameters([&dividend]);
        let kept = it.state::<Prepared>().0.take();
        let (known, mut division) =
            match kept.filter(|kept| self.is_same(&kept.0) && needed.iter().all(|var| kept.1.contains(var))) {
                Some((_, known, division)) => (known, division),
                None => self.prepare(Some(&dividend))?,
            };
        let remainder = division.remainder(&dividend, depth)?;
        it.state::<Prepared>().0 = Some((self, known, division));
        Ok(remainder)
    }
}

/// For the arguments `(F, G, V, Order[, P])`.
fn ordinary(it: &mut Interp, args: &Args, algebra: Algebra, family: Family) -> Result<(Value, Value)> {
    let (values, vars) = (args.items(1)?, args.vars(2)?);
    let space = algebra.space(vars.len(), Order::read(args, 3)?.resolve(it, vars.len(), family)?)?;
    let prime = if args.len() == 5 { args.characteristic(4)?.cloned() } else { None };
    let rank = if rank_of(&args[0]) == 0 { 0 } else { values.iter().chain([&args[0]]).map(rank_of).max().unwrap_or(0) };
    let divisors = Divisors { values, heads: Vec::new(), vars: vars.clone(), space, prime };
    let (remainder, denominator) = divisors.remainder(it, &args[0], Depth::Full)?;
    Ok((written(&remainder, rank, &vars)?, denominator))
}

fn library(it: &mut Interp, args: &Args) -> Result<(Value, Value)> {
    args.scalar(0)?;
    Order::read(args, 3)?.make_current(it);
    ordinary(it, args, Commutative, Family::Dp)
}

/// The arguments `([Indices,] D, G[, Heads][, Full][, P])` of a division of distributed polynomials.
struct Call<'a> {
    dividend: &'a Value,
    /// The length of `G`, and the place in it of each divisor.
    len: usize,
    indices: Vec<usize>,
    divisors: Divisors,
    depth: Depth,
    modulus: Option<u32>,
}

impl<'a> Call<'a> {
    fn read(it: &Interp, args: &'a Args, algebra: Algebra, is_marked: bool, has_depth: bool) -> Result<Call<'a>> {
        let at = usize::from(args[0].as_list().is_some());
        let dividend = args.read(at, "a distributed polynomial", as_dist_or_zero)?;
        let all = args.items(at + 1)?;
        let index = |value: &Value| usize::try_from(value.small()?).ok().filter(|&index| index < all.len());
        let indices: Vec<usize> = match at {
            0 => (0..all.len()).collect(),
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
        let values = chosen(&all).unwrap_or_default();
        let nvars = dividend.or_else(|| values.iter().find_map(as_dist)).map_or(0, |dist| dist.nvars());
        let order = (*it.term_order.get(nvars)).clone();
        let space = if is_marked && algebra == Weyl {
            Space::weyl_unchecked(nvars, order)
        } else {
            algebra.space(nvars, order)?
        };
        let divisors = Divisors { values, heads, vars: Vec::new(), space, prime: modulus.map(Int::from) };
        Ok(Call { dividend: &args[at], len: all.len(), indices, divisors, depth, modulus })
    }
}

fn result(it: &Interp, element: &Vector, sugar: Option<i64>, modulus: Option<u32>) -> Result<Value> {
    let value = terms_of(element).finish(&it.term_order, sugar);
    modulus.map_or(Ok(value.clone()), |prime| modulo(&value, prime))
}

fn remainder(it: &mut Interp, call: Call) -> Result<(Value, Value)> {
    let order = it.term_order.get(call.divisors.space.nvars());
    let (remainder, denominator) = call.divisors.remainder(it, call.dividend, call.depth)?;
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
    let first_tag = 1 + call.divisors.values.iter().chain([call.dividend]).map(rank_of).max().unwrap_or(0);
    call.divisors.space = call.divisors.space.tagged_from(first_tag);
    let (remainder, denominator) = call.divisors.remainder(it, call.dividend, Depth::Full)?;
    let mut parts = vec![Vector::zero(remainder.nvars()); call.len];
    for (exps, position, coeff) in remainder.terms().filter(|term| term.1 >= first_tag) {
        parts[call.indices[(position - first_tag) as usize]].push(exps, 0, coeff.clone());
    }
    let quotients = parts.iter().map(|part| result(it, part, None, call.modulus)).collect::<Result<Vec<_>>>()?;
    Ok(Value::list([
        result(it, &remainder.before(first_tag), None, call.modulus)?,
        denominator,
        Value::vector(quotients),
    ]))
}
