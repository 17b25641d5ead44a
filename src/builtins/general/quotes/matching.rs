//! Matching quoted expressions against patterns, whose program variables stand for any part.

use std::rc::Rc;

use super::normal::{base_and_exponent, gathered, operands};
use super::parts::{partly_evaluated, replaced, ungrouped};
use super::{algebra, leaf};
use crate::runtime::print::descend;
use crate::runtime::quote::{Node, Quote};
use crate::runtime::{Args, Interp, Result, Value};
use crate::syntax::ast::{Arith, BinaryOp};

/// The pattern variables matched so far, each with its part.
type Bindings = Vec<(Node, Node)>;

/// What is done with a match; false asks for the next one.
type Accept<'a> = &'a mut dyn FnMut(&mut Bindings) -> Result<bool>;

/// Offers each way in which `subject` fits `pattern` to `accept`, until it takes one.
fn fit(pattern: &Node, subject: &Node, bindings: &mut Bindings, accept: Accept) -> Result<bool> {
    let (pattern, subject) = (ungrouped(pattern), ungrouped(subject));
    descend(|| match &**pattern {
        Quote::Variable(..) => match bindings.iter().find(|(variable, _)| variable.label() == pattern.label()) {
            Some((_, part)) => Ok(part.compare(subject).is_eq() && accept(bindings)?),
            None => {
                bindings.push((pattern.clone(), subject.clone()));
                let taken = accept(bindings)?;
                bindings.pop();
                Ok(taken)
            }
        },
        Quote::Value(_) => Ok(pattern.compare(subject).is_eq() && accept(bindings)?),
        Quote::Nary(Arith::Add, terms) => {
            fit_terms(terms, operands(subject, Arith::Add), true, bindings, &mut |bindings, rest| {
                Ok(rest.is_empty() && accept(bindings)?)
            })
        }
        Quote::Nary(Arith::Mul, factors) => fit_factors(factors, operands(subject, Arith::Mul), bindings, accept),
        Quote::Binary(BinaryOp::Arith(Arith::Pow), base, exponent) => {
            let (own_base, own_exponent) = base_and_exponent(subject);
            fit_all(&[base, exponent], &[own_base, &own_exponent], bindings, accept)
        }
        _ if (pattern.id(), pattern.label()) == (subject.id(), subject.label()) => {
            fit_all(&pattern.children(), &subject.children(), bindings, accept)
        }
        _ => Ok(false),
    })
}

fn fit_all(patterns: &[&Node], subjects: &[&Node], bindings: &mut Bindings, accept: Accept) -> Result<bool> {
    match (patterns, subjects) {
        ([], []) => accept(bindings),
        ([pattern, patterns @ ..], [subject, subjects @ ..]) => {
            fit(pattern, subject, bindings, &mut |bindings| fit_all(patterns, subjects, bindings, accept))
        }
        _ => Ok(false),
    }
}

/// Factors keep their order, and a variable takes one or more neighbours, as few as it can.
fn fit_factors(patterns: &[Node], factors: &[Node], bindings: &mut Bindings, accept: Accept) -> Result<bool> {
    let Some((first, patterns)) = patterns.split_first() else { return Ok(factors.is_empty() && accept(bindings)?) };
    let most = if matches!(**first, Quote::Variable(..)) { factors.len() } else { factors.len().min(1) };
    for (taken, rest) in (1..=most).map(|count| factors.split_at(count)) {
        if fit(first, &gathered(Arith::Mul, taken), bindings, &mut |bindings| {
            fit_factors(patterns, rest, bindings, accept)
        })? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// What is done with a match of some terms, given those left over.
type AcceptRest<'a> = &'a mut dyn FnMut(&mut Bindings, &[Node]) -> Result<bool>;

/// Terms match in any order. With `greedy`, the last variable of the pattern takes all that are left.
fn fit_terms(
    patterns: &[Node],
    terms: &[Node],
    greedy: bool,
    bindings: &mut Bindings,
    accept: AcceptRest,
) -> Result<bool> {
    let is_variable = |pattern: &Node| matches!(**pattern, Quote::Variable(..));
    let without = |nodes: &[Node], place: usize| [&nodes[..place], &nodes[place + 1..]].concat();
    match patterns {
        [] => return accept(bindings, terms),
        [last] if greedy && is_variable(last) && !terms.is_empty() => {
            return fit(last, &gathered(Arith::Add, terms), bindings, &mut |bindings| accept(bindings, &[]));
        }
        _ => {}
    }
    let next = patterns.iter().position(|pattern| !is_variable(pattern)).unwrap_or(0);
    let others = without(patterns, next);
    for (place, term) in terms.iter().enumerate() {
        if fit(&patterns[next], term, bindings, &mut |bindings| {
            fit_terms(&others, &without(terms, place), greedy, bindings, accept)
        })? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `qt_match`.
pub(super) fn as_written(it: &mut Interp, args: &Args) -> Result<Value> {
    assign(it, &Quote::of_value(&args[1])?, &Quote::of_value(&args[0])?)
}

/// `nqt_match`.
pub(super) fn normalized(it: &mut Interp, args: &Args) -> Result<Value> {
    let algebra = algebra(it, args, 2)?;
    let normal = |value| algebra.normalize(&Quote::of_value(value)?);
    assign(it, &normal(&args[1])?, &normal(&args[0])?)
}

/// Whether `subject` fits `pattern`, whose variables then get their parts.
fn assign(it: &mut Interp, pattern: &Node, subject: &Node) -> Result<Value> {
    let mut store = |bindings: &mut Bindings| {
        for (variable, part) in bindings.iter() {
            it.eval_quote(&Quote::Assign(variable.clone(), leaf(Value::Quote(part.clone()))))?;
        }
        Ok(true)
    };
    fit(pattern, subject, &mut Vec::new(), &mut store).map(Value::from)
}

fn instantiate(template: &Node, bindings: &Bindings, wrap: fn(&Node) -> Node) -> Result<Node> {
    let part = |leaf: &Quote| {
        bindings.iter().find(|(variable, _)| matches!(leaf, Quote::Variable(..)) && variable.label() == leaf.label())
    };
    replaced(template, &mut |leaf| Ok(part(leaf).map(|(_, part)| wrap(part))))
}

/// `nqt_match_rewrite`.
pub(super) fn rewrite(it: &mut Interp, args: &Args) -> Result<Value> {
    let rule = args.read(1, "a list of two or three quoted expressions", |rule| {
        let parts = rule.as_list()?.iter().map(|part| Quote::of_value(part).ok()).collect::<Option<Vec<_>>>()?;
        matches!(parts.len(), 2 | 3).then_some(parts)
    })?;
    let algebra = algebra(it, args, 2)?;
    let (subject, pattern) = (&algebra.normalize(&Quote::of_value(&args[0])?)?, &algebra.normalize(&rule[0])?);
    let mut result = None;
    // If the condition holds, puts the rule's result between `before` and `after`.
    let mut apply = |bindings: &Bindings, op: Arith, before: &[Node], after: &[Node]| {
        if rule.len() == 3
            && it.eval_quote(&*instantiate(&rule[1], bindings, |part| leaf(Value::Quote(part.clone())))?)?.is_zero()
        {
            return Ok(false);
        }
        let middle = instantiate(&rule[rule.len() - 1], bindings, Rc::clone)?;
        let whole = gathered(op, &[before, &[middle], after].concat());
        result = Some(algebra.normalize(&partly_evaluated(it, &whole)?)?);
        Ok(true)
    };
    let bindings = &mut Vec::new();
    let mut done = fit(pattern, subject, bindings, &mut |bindings| apply(bindings, Arith::Add, &[], &[]))?;
    match &**subject {
        Quote::Nary(Arith::Add, terms) if !done => {
            fit_terms(operands(pattern, Arith::Add), terms, false, bindings, &mut |bindings, rest| {
                apply(bindings, Arith::Add, &[], rest)
            })?;
        }
        Quote::Nary(Arith::Mul, factors) => {
            for (start, end) in
                (0..factors.len()).flat_map(|start| (start + 1..=factors.len()).map(move |end| (start, end)))
            {
                let mut accept =
                    |bindings: &mut Bindings| apply(bindings, Arith::Mul, &factors[..start], &factors[end..]);
                done = done || fit(pattern, &gathered(Arith::Mul, &factors[start..end]), bindings, &mut accept)?;
            }
        }
        _ => {}
    }
    Ok(result.map_or_else(|| args[0].clone(), Value::Quote))
}
