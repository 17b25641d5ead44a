//! The record that `gentrace=1` returns: `[G, 0, Trace, Reduced, Indices, Inputs, Syzygies, Rounds]`.
//!
//! A step `[D, I, M, C]` turns a running value `F` into `(D F + M P[I]) / C`. In `Trace`, `P` starts as the generators
//! and each entry `[K, steps]` defines `P[K]`; in `Inputs` and `Syzygies`, `P` is `G`. `Rounds` is what a replay needs.

use super::coefficients::quotient;
use super::convert::{as_integers, integer_list, terms_of};
use super::field::Vector;
use super::problem::Problem;
use crate::algebra::groebner::{Depth, Round, Source};
use crate::runtime::{Args, Error, Interp, Matrix, Result, Value, arith};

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

pub(super) fn record(it: &Interp, problem: &Problem, with_cofactors: bool, with_syzygies: bool) -> Result<Value> {
    let Problem { field, space, generators, .. } = problem;
    let (basis, rounds) =
        if problem.is_modular { field.traced_basis(space, generators)? } else { (problem.basis()?, Vec::new()) };
    let mut record = vec![Value::list([]); 8];
    (record[0], record[1]) = (problem.list(it, basis.clone())?, Value::ZERO);
    record[7] = Value::list(rounds.iter().map(round_value));
    let (basis, space) = (problem.arranged(basis), space.tagged_from(problem.rank + 1));
    if with_cofactors {
        let (count, tag) = (generators.len(), space.first_tag());
        let multiples = problem.arranged(field.basis(&space, &space.tagged(generators, &Value::ONE))?);
        let mut trace = vec![Value::list((0..count).map(|index| integer_list(&[index, index, 1])))];
        for (index, (multiple, element)) in (count..).zip(multiples.iter().zip(&basis)) {
            let last = step(0, 0, Value::ZERO, quotient(&multiple.coeffs()[0], &element.coeffs()[0])?);
            trace.push(entry(index, [steps(it, multiple, tag), vec![last]].concat()));
        }
        let indices = count..count + basis.len();
        record[2] = Value::list(trace);
        record[3] =
            Value::list(indices.clone().map(|index| entry(index, vec![step(1, index, Value::ONE, Value::ONE)])));
        record[4] = Value::list(indices.map(Value::from));
        let mut division = field.divider(&space, &space.tagged(&basis, &Value::ONE), false)?;
        let mut inputs = Vec::new();
        for (index, generator) in generators.iter().enumerate() {
            let (negated, divisor) = division.remainder(generator, Depth::Full)?;
            inputs.push(entry(index, [steps(it, &negated, tag), vec![step(0, 0, Value::ZERO, divisor)]].concat()));
        }
        record[5] = Value::list(inputs);
        let pairs = if with_syzygies { division.pairs(false) } else { Vec::new() };
        let syzygies = pairs.into_iter().filter_map(|(i, j)| division.remainder_of_pair(i, j, Depth::Full));
        record[6] = Value::list(syzygies.map(|syzygy| entry(-1, steps(it, &syzygy, tag))));
    }
    Ok(Value::list(record))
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
    let rounds: Option<Vec<Round>> = (|| record.items()?.get(7)?.items()?.iter().map(as_round).collect())();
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
