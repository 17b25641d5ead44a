//! The normal form of quoted expressions: a descending sum of terms, each a coefficient times a
//! word of powers whose bases do not commute.

use std::cmp::Ordering::{self, Equal};
use std::rc::Rc;

use super::leaf;
use crate::algebra::control;
use crate::runtime::print::descend;
use crate::runtime::quote::{Node, Quote};
use crate::runtime::travel::{Carried, portable};
use crate::runtime::{Result, Value, Var, arith, poly};
use crate::syntax::ast::{Arith, BinaryOp};

const POW: BinaryOp = BinaryOp::Arith(Arith::Pow);

/// What `qt_set_ord`, `qt_set_coef` and `qt_set_weight` set.
#[derive(Clone, Default)]
pub(super) struct Rules {
    pub order: Vec<Var>,
    pub coefficients: Vec<Var>,
    pub weights: Vec<(Var, i64)>,
}

portable!(Rules { order, coefficients, weights });

pub(in crate::builtins) const CARRIED: Carried = Carried::state::<Rules>();

impl Rules {
    pub fn is_coefficient(&self, value: &Value) -> bool {
        value.is_scalar() && poly::variables([value]).iter().all(|var| self.coefficients.contains(var))
    }
}

pub(super) struct Algebra {
    pub rules: Rules,
    /// 0 keeps products of sums, 1 multiplies them out, and 2 also writes powers as products.
    pub expand: i64,
}

/// The operands of a sum or product, or else the node alone.
pub(super) fn operands(node: &Node, op: Arith) -> &[Node] {
    match &**node {
        Quote::Nary(own, items) if *own == op => items,
        _ => std::slice::from_ref(node),
    }
}

/// The inverse of [`operands`].
pub(super) fn gathered(op: Arith, items: &[Node]) -> Node {
    match items {
        [] => leaf((op == Arith::Mul).into()),
        [only] => only.clone(),
        _ => Rc::new(Quote::Nary(op, items.to_vec())),
    }
}

pub(super) fn base_and_exponent(node: &Node) -> (&Node, Node) {
    match &**node {
        Quote::Binary(POW, base, exponent) => (base, exponent.clone()),
        _ => (node, leaf(Value::ONE)),
    }
}

fn whole(node: &Node) -> Option<i64> {
    if let Quote::Value(value) = &**node { value.small() } else { None }
}

impl Algebra {
    fn coefficient<'a>(&self, node: &'a Node) -> Option<&'a Value> {
        if let Quote::Value(value) = &**node { self.rules.is_coefficient(value).then_some(value) } else { None }
    }

    /// A normal term as its coefficient and its word.
    fn split<'a>(&self, term: &'a Node) -> (Value, &'a [Node]) {
        let factors = operands(term, Arith::Mul);
        factors
            .first()
            .and_then(|first| self.coefficient(first))
            .map_or((Value::ONE, factors), |coeff| (coeff.clone(), &factors[1..]))
    }

    fn term(&self, coeff: Value, word: &[Node]) -> Node {
        match coeff {
            _ if coeff.is_zero() => leaf(coeff),
            _ if coeff.is_one() => gathered(Arith::Mul, word),
            _ => gathered(Arith::Mul, &[&[leaf(coeff)], word].concat()),
        }
    }

    pub fn normalize(&self, node: &Node) -> Result<Node> {
        let inner = |node: &Node| descend(|| self.normalize(node));
        let minus_one = || leaf((-1).into());
        match &**node {
            Quote::Value(value @ (Value::Poly(_) | Value::Frac(_) | Value::Quote(_)))
                if value.as_var().is_none() && self.coefficient(node).is_none() =>
            {
                let written = Quote::of_value(value)?;
                if matches!(*written, Quote::Value(_)) { Ok(written) } else { inner(&written) }
            }
            Quote::Group(operand) => inner(operand),
            Quote::Minus(operand) => self.product(&minus_one(), &inner(operand)?),
            Quote::Nary(Arith::Add, terms) => self.sum(terms.iter().map(inner).collect::<Result<_>>()?),
            Quote::Nary(Arith::Mul, factors) => {
                factors.iter().try_fold(leaf(Value::ONE), |total, factor| self.product(&total, &inner(factor)?))
            }
            Quote::Binary(BinaryOp::Arith(op), a, b) if *op != Arith::Rem => {
                let (a, b) = (inner(a)?, inner(b)?);
                match op {
                    Arith::Add => self.sum(vec![a, b]),
                    Arith::Sub => self.sum(vec![a, self.product(&minus_one(), &b)?]),
                    Arith::Mul => self.product(&a, &b),
                    Arith::Div => self.product(&a, &self.power(&b, &minus_one())?),
                    _ => self.power(&a, &b),
                }
            }
            _ => node.map(|child| self.normalize(child)),
        }
    }

    fn sum(&self, summands: Vec<Node>) -> Result<Node> {
        let mut terms: Vec<(Value, &[Node])> =
            summands.iter().flat_map(|summand| operands(summand, Arith::Add)).map(|term| self.split(term)).collect();
        terms.sort_by(|a, b| self.compare_words(b.1, a.1));
        let mut merged = Vec::new();
        for like in terms.chunk_by(|a, b| self.compare_words(a.1, b.1).is_eq()) {
            let coeff = poly::reduced(&arith::sum(like.iter().map(|term| term.0.clone()).collect())?);
            if !coeff.is_zero() {
                merged.push(self.term(coeff, like[0].1));
            }
        }
        // A sum whose coefficient has become 1 joins the outer sum.
        let nested = merged.len() > 1 && merged.iter().any(|term| matches!(**term, Quote::Nary(Arith::Add, _)));
        if nested { descend(|| self.sum(merged)) } else { Ok(gathered(Arith::Add, &merged)) }
    }

    fn product(&self, a: &Node, b: &Node) -> Result<Node> {
        let (left, right) = (operands(a, Arith::Add), operands(b, Arith::Add));
        if self.expand != 0 && left.len() * right.len() > 1 {
            control::reserve(200.0 * left.len() as f64 * right.len() as f64);
            return self.sum(
                left.iter()
                    .flat_map(|a| right.iter().map(move |b| descend(|| self.product(a, b))))
                    .collect::<Result<_>>()?,
            );
        }
        let ((first, front), (second, back)) = (self.split(a), self.split(b));
        let (mut coeff, mut word) = (arith::mul(&first, &second)?, front.to_vec());
        for factor in back {
            let (base, exponent) = base_and_exponent(factor);
            let meets = |last: &mut Node| {
                let (own_base, own) = base_and_exponent(last);
                own_base.compare(base).is_eq()
                    && (self.expand < 2 || whole(&own) != Some(1) || whole(&exponent) != Some(1))
            };
            let Some(last) = word.pop_if(meets) else {
                word.push(factor.clone());
                continue;
            };
            let joined = self.power(base, &self.sum(vec![base_and_exponent(&last).1, exponent])?)?;
            let (extra, factors) = self.split(&joined);
            coeff = arith::mul(&coeff, &extra)?;
            word.extend_from_slice(factors);
        }
        Ok(self.term(poly::reduced(&coeff), &word))
    }

    fn power(&self, base: &Node, exponent: &Node) -> Result<Node> {
        let compound = matches!(**base, Quote::Nary(..));
        match (whole(exponent), self.coefficient(base), &**base) {
            (Some(0), ..) => Ok(leaf(Value::ONE)),
            (Some(1), ..) => Ok(base.clone()),
            (_, Some(coeff), _) if coeff.is_one() => Ok(base.clone()),
            (Some(count), Some(coeff), _) => Ok(leaf(arith::power(coeff, &count.into())?)),
            (Some(_), _, Quote::Binary(POW, inner, own)) => {
                descend(|| self.power(inner, &self.product(own, exponent)?))
            }
            (Some(count @ 2..), ..) if self.expand == 2 || self.expand != 0 && compound => {
                control::reserve(count as f64 * 1000.0);
                (1..count).try_fold(base.clone(), |total, _| descend(|| self.product(&total, base)))
            }
            _ => Ok(Rc::new(Quote::Binary(POW, base.clone(), exponent.clone()))),
        }
    }

    pub fn weight(&self, node: &Node) -> i64 {
        let weights = || node.children().into_iter().map(|child| descend(|| self.weight(child)));
        match &**node {
            _ if self.rules.weights.is_empty() => 0,
            Quote::Value(value) => {
                self.rules.weights.iter().find(|(var, _)| value.as_var() == Some(var)).map_or(0, |(_, weight)| *weight)
            }
            Quote::Binary(POW, base, exponent) => {
                descend(|| self.weight(base)).saturating_mul(whole(exponent).unwrap_or(0))
            }
            Quote::Nary(Arith::Mul, _) | Quote::Binary(BinaryOp::Arith(Arith::Mul), ..) => {
                weights().fold(0, i64::saturating_add)
            }
            _ => weights().max().unwrap_or(0),
        }
    }

    /// The order of normal forms: term by term, by word and then by coefficient.
    pub fn compare(&self, a: &Node, b: &Node) -> Ordering {
        let (ours, theirs) = (operands(a, Arith::Add), operands(b, Arith::Add));
        let terms = ours.iter().zip(theirs).map(|(a, b)| {
            let (a, b) = (self.split(a), self.split(b));
            descend(|| self.compare_words(a.1, b.1)).then_with(|| arith::compare(&a.0, &b.0))
        });
        terms.fold(Equal, Ordering::then).then(ours.len().cmp(&theirs.len()))
    }

    /// By weight, then lexicographically, where a negative power counts as less than none.
    fn compare_words(&self, a: &[Node], b: &[Node]) -> Ordering {
        let weight = |word: &[Node]| word.iter().map(|factor| self.weight(factor)).fold(0, i64::saturating_add);
        let against_none = |factor: &Node| match &*base_and_exponent(factor).1 {
            Quote::Value(value) if arith::is_negative(value) => Ordering::Less,
            _ => Ordering::Greater,
        };
        let place = |place: usize| match (a.get(place), b.get(place)) {
            (Some(a), Some(b)) => {
                let ((base, exponent), (other_base, other_exponent)) = (base_and_exponent(a), base_and_exponent(b));
                match self.compare_bases(base, other_base) {
                    Equal => against_none(a)
                        .cmp(&against_none(b))
                        .then_with(|| self.compare_exponents(&exponent, &other_exponent)),
                    Ordering::Greater => against_none(a),
                    Ordering::Less => against_none(b).reverse(),
                }
            }
            (Some(a), None) => against_none(a),
            (None, rest) => rest.map_or(Equal, |b| against_none(b).reverse()),
        };
        weight(a)
            .cmp(&weight(b))
            .then_with(|| (0..a.len().max(b.len())).map(place).find(|order| order.is_ne()).unwrap_or(Equal))
    }

    fn compare_exponents(&self, a: &Node, b: &Node) -> Ordering {
        match (self.coefficient(a), self.coefficient(b)) {
            (Some(a), Some(b)) => arith::compare(a, b),
            _ => self.compare(a, b),
        }
    }

    /// Numbers, then indeterminates, then compound bases, then calls, then pattern variables.
    fn compare_bases(&self, a: &Node, b: &Node) -> Ordering {
        let class = |node: &Node| match &**node {
            Quote::Value(value) => {
                (0, value.as_var().and_then(|var| self.rules.order.iter().rev().position(|own| own == var)))
            }
            Quote::Call(..) => (2, None),
            Quote::Variable(..) => (3, None),
            _ => (1, None),
        };
        let (ours, theirs) = (a.children(), b.children());
        let below = || ours.iter().zip(&theirs).map(|(a, b)| self.compare(a, b)).fold(Equal, Ordering::then);
        class(a).cmp(&class(b)).then_with(|| match (&**a, &**b) {
            (Quote::Value(a), Quote::Value(b)) => arith::compare(a, b),
            _ => (a.id(), a.label(), ours.len()).cmp(&(b.id(), b.label(), theirs.len())).then_with(below),
        })
    }
}
