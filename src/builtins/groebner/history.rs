//! The record that `gentrace=1` returns: `[G, 0, Trace, Reduced, Indices, Inputs, Syzygies, Rounds, Heads]`,
//! or from `nd_f4`, `[G, 0, Rounds, 16, Last, Heads]`, where `Last` is the number of the last round.
//!
//! A step `[D, I, M, C]` turns a running value `F` into `(D F + M P[I]) / C`. In `Trace`, `P` starts as the generators
//! and each entry `[K, steps]` defines `P[K]`; in `Inputs` and `Syzygies`, `P` is `G`. `Rounds` is what a replay needs.

use super::coefficients::quotient;
use super::convert::{as_integers, integer_list, terms_of};
use super::field::Vector;
use super::problem::Problem;
use crate::algebra::groebner::{Depth, Round, Source};
use crate::runtime::dist::Dist;
use crate::runtime::{Args, Error, Interp, Matrix, Result, Value, arith};

/// What Risa/Asir's short record gives as the width of an exponent.
const EXPONENT_BITS: i64 = 16;

fn step(keep: i32, index: usize, factor: Value, divisor: Value) -> Value {
    Value::list([keep.into(), index.into(), factor, divisor])
}

/// One step for each tag that occurs in `element`.
fn steps(it: &Interp, element: &Vector, first_tag: u32) -> Vec<Value> {
    let factor = |tag| terms_of(&element.before(tag + 1).tail_from(tag, 0)).finish(&it.term_order, None);
    let factors = (first_tag..=element.rank()).map(factor).enumerate().filter(|(_, factor)| !factor.is_zero());
    factors.map(|(index, factor)| step(1, index, factor, Value::ONE)).collect()
}

fn entry(index: impl Into<Value>, steps: Vec<Value>) -> Value {
    Value::list([index.into(), Value::list(steps)])
}

/// The ascending basis, and modulo a prime the rounds that found it.
fn traced_basis(problem: &Problem) -> Result<(Vec<Vector>, Vec<Round>)> {
    if problem.is_modular {
        return problem.field.traced_basis(&problem.space, &problem.generators);
    }
    Ok((problem.basis()?, Vec::new()))
}

/// The head terms of the generators, and then the new ones of the basis from the largest down.
fn heads(it: &Interp, problem: &Problem, basis: &[Vector]) -> Value {
    let order = problem.space.order();
    let compare = |a: &(&[i32], u32), b: &(&[i32], u32)| order.compare_in_module(*a, *b);
    let head = |element| Vector::terms(element).map(|(exps, position, _)| (exps, position)).max_by(compare);
    let mut heads: Vec<_> = problem.generators.iter().filter_map(head).collect();
    heads.sort_by(compare);
    let mut heads = problem.arranged(heads);
    let new: Vec<_> = basis.iter().rev().filter_map(head).filter(|head| !heads.contains(head)).collect();
    heads.extend(new);
    Value::vector(heads.into_iter().map(|(exps, _)| Dist::term(&it.term_order, exps, 0, Value::ONE)))
}

pub(super) fn short_record(it: &Interp, problem: &Problem) -> Result<Value> {
    let (basis, rounds) = traced_basis(problem)?;
    let (heads, count) = (heads(it, problem, &basis), rounds.len().saturating_sub(1));
    let rounds = Value::list(rounds.iter().map(round_value));
    Ok(Value::list([problem.list(it, basis)?, Value::ZERO, rounds, EXPONENT_BITS.into(), count.into(), heads]))
}

pub(super) fn record(it: &Interp, problem: &Problem, with_syzygies: bool) -> Result<Value> {
    let Problem { field, space, generators, .. } = problem;
    let (basis, rounds) = traced_basis(problem)?;
    let (listed, heads) = (problem.list(it, basis.clone())?, heads(it, problem, &basis));
    let (basis, space) = (problem.arranged(basis), space.tagged_from(problem.rank + 1));
    let (count, tag) = (generators.len(), space.first_tag());

    let multiples = problem.arranged(field.basis(&space, &space.tagged(generators, &Value::ONE))?);
    let mut trace = vec![Value::list((0..count).map(|index| integer_list(&[index, index, 1])))];
    for (index, (multiple, element)) in (count..).zip(multiples.iter().zip(&basis)) {
        let last = step(0, 0, Value::ZERO, quotient(&multiple.coeffs()[0], &element.coeffs()[0])?);
        trace.push(entry(index, [steps(it, multiple, tag), vec![last]].concat()));
    }
    let indices = count..count + basis.len();
    let reduced = indices.clone().map(|index| entry(index, vec![step(1, index, Value::ONE, Value::ONE)]));

    let mut division = field.divider(&space, &space.tagged(&basis, &Value::ONE), false)?;
    let mut inputs = Vec::new();
    for (index, generator) in generators.iter().enumerate() {
        let (negated, divisor) = division.remainder(generator, Depth::Full)?;
        inputs.push(entry(index, [steps(it, &negated, tag), vec![step(0, 0, Value::ZERO, divisor)]].concat()));
    }
    let pairs = if with_syzygies { division.pairs(false) } else { Vec::new() };
    let syzygies = pairs.into_iter().filter_map(|(i, j)| division.remainder_of_pair(i, j, Depth::Full));
    Ok(Value::list([
        listed,
        Value::ZERO,
        Value::list(trace),
        Value::list(reduced),
        Value::list(indices.map(Value::from)),
        Value::list(inputs),
        Value::list(syzygies.map(|syzygy| entry(-1, steps(it, &syzygy, tag)))),
        Value::list(rounds.iter().map(round_value)),
        heads,
    ]))
}

fn round_value(round: &Round) -> Value {
    let source = |source: &Source| match *source {
        Source::Input(index) => integer_list(&[index]),
        Source::Pair(i, j) => integer_list(&[i, j]),
    };
    let heads = round.heads.iter().map(|head| integer_list(head));
    Value::list([round.sugar.into(), Value::list(round.sources.iter().map(source)), Value::list(heads)])
}

fn as_round(value: &Value) -> Option<Round> {
    let [sugar, sources, heads] = &value.items()?[..] else { return None };
    let source = |value: &Value| match as_integers(value)?[..] {
        [index] => Some(Source::Input(index.try_into().ok()?)),
        [i, j] => Some(Source::Pair(i.try_into().ok()?, j.try_into().ok()?)),
        _ => None,
    };
    let head = |value: &Value| Some(as_integers(value)?.into_iter().map(|e| e as i32).collect());
    Some(Round {
        sugar: sugar.small().filter(|sugar| (0..1 << 60).contains(sugar))?,
        sources: sources.items()?.iter().map(source).collect::<Option<_>>()?,
        heads: heads.items()?.iter().map(head).collect::<Option<_>>()?,
    })
}

/// The basis by the recorded reductions, or 0. A record made over Q has none, and the basis is then computed anew.
pub(super) fn replay(it: &Interp, problem: &Problem, record: &Value) -> Result<Value> {
    let parts = record.items().unwrap_or_default();
    let written = parts.get(if parts.len() == 6 { 2 } else { 7 }).and_then(Value::items);
    let rounds: Option<Vec<Round>> = written.and_then(|rounds| rounds.iter().map(as_round).collect());
    let rounds = rounds.ok_or_else(|| Error::new("the trace is not a result of `gentrace=1`"))?;
    let basis = if rounds.is_empty() {
        Some(problem.basis()?)
    } else {
        problem.field.replayed(&problem.space, &problem.generators, &rounds)?
    };
    basis.map_or(Ok(Value::ZERO), |basis| problem.list(it, basis))
}

pub(super) fn cofactors(_: &mut Interp, args: &Args) -> Result<Value> {
    let count = args.list(0)?.len();
    let column = |entry: &Value| {
        let (mut column, mut steps) = (vec![Value::ZERO; count], entry.items()?.get(1)?.items()?);
        let divisor = steps.pop()?.items()?.pop()?;
        for step in steps {
            let [_, index, factor, _] = &step.items()?[..] else { return None };
            *column.get_mut(usize::try_from(index.small()?).ok()?)? = arith::div(factor, &divisor).ok()?;
        }
        Some(column)
    };
    let read =
        |record: &Value| record.items()?.get(2)?.items()?.get(1..)?.iter().map(column).collect::<Option<Vec<_>>>();
    let columns = args.read(4, "a result of nd_gr with gentrace=1", read)?;
    if args.len() == 6 {
        let chosen = columns.get(args.natural(5)?).ok_or_else(|| args.expected(5, "the index of a basis element"))?;
        return Ok(Value::vector(chosen.iter().cloned()));
    }
    Ok(Matrix::from_fn(count, columns.len(), |input, element| columns[element][input].clone()).into())
}
