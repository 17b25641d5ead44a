//! Quoted expressions: trees that are not evaluated until asked.

mod convert;
mod eval;
mod show;

use std::cmp::Ordering;
use std::rc::Rc;

use super::print::descend;
use super::{Result, Value, arith};
use crate::syntax::ast::{Arith, BinaryOp, Name};

pub type Node = Rc<Quote>;

pub enum Quote {
    /// A number, an indeterminate, a string, or any value put in.
    Value(Value),
    /// A program variable, and whether it is a top-level one.
    Variable(Name, bool),
    Binary(BinaryOp, Node, Node),
    /// A sum or product of any number of operands.
    Nary(Arith, Vec<Node>),
    Minus(Node),
    Not(Node),
    /// Written parentheses.
    Group(Node),
    Call(Name, Vec<Node>),
    /// A call with options, given as its plain call and them.
    WithOptions(Node, Vec<(Name, Node)>),
    List(Vec<Node>),
    Monomial(Vec<Node>),
    Index(Node, Node),
    Choice([Node; 3]),
    Assign(Node, Node),
}

impl Quote {
    /// The number that Risa/Asir's `get_quote_id` gives to this kind of node.
    pub fn id(&self) -> i64 {
        match self {
            Quote::Binary(BinaryOp::Arith(_), ..) => 0,
            Quote::Binary(BinaryOp::Compare(_), ..) => 1,
            Quote::Binary(BinaryOp::And, ..) => 2,
            Quote::Binary(BinaryOp::Or, ..) => 3,
            Quote::Not(_) => 4,
            Quote::Choice(_) => 5,
            Quote::Call(name, _) if &**name == "car" => 21,
            Quote::Call(name, _) if &**name == "cdr" => 22,
            Quote::Call(..) => 8,
            Quote::WithOptions(..) => 9,
            Quote::Variable(..) | Quote::Index(..) => 15,
            Quote::Assign(..) => 16,
            Quote::Value(Value::Str(_)) => 19,
            Quote::Value(_) => 17,
            Quote::List(_) => 18,
            Quote::Monomial(_) => 25,
            Quote::Group(_) => 34,
            Quote::Minus(_) => 35,
            Quote::Nary(..) => 36,
        }
    }

    pub fn children(&self) -> Vec<&Node> {
        match self {
            Quote::Value(_) | Quote::Variable(..) => Vec::new(),
            Quote::Binary(_, a, b) | Quote::Index(a, b) | Quote::Assign(a, b) => vec![a, b],
            Quote::Minus(inner) | Quote::Not(inner) | Quote::Group(inner) => vec![inner],
            Quote::Nary(_, items) | Quote::Call(_, items) | Quote::List(items) | Quote::Monomial(items) => {
                items.iter().collect()
            }
            Quote::WithOptions(call, options) => {
                std::iter::once(call).chain(options.iter().map(|(_, value)| value)).collect()
            }
            Quote::Choice(parts) => parts.iter().collect(),
        }
    }

    /// The same node over the images of its children.
    pub fn map(&self, mut image: impl FnMut(&Node) -> Result<Node>) -> Result<Node> {
        let mut one = |node: &Node| descend(|| image(node));
        Ok(Rc::new(match self {
            Quote::Value(value) => Quote::Value(value.clone()),
            Quote::Variable(name, global) => Quote::Variable(name.clone(), *global),
            Quote::Binary(op, a, b) => Quote::Binary(*op, one(a)?, one(b)?),
            Quote::Index(a, b) => Quote::Index(one(a)?, one(b)?),
            Quote::Assign(a, b) => Quote::Assign(one(a)?, one(b)?),
            Quote::Minus(inner) => Quote::Minus(one(inner)?),
            Quote::Not(inner) => Quote::Not(one(inner)?),
            Quote::Group(inner) => Quote::Group(one(inner)?),
            Quote::Nary(op, items) => Quote::Nary(*op, items.iter().map(one).collect::<Result<_>>()?),
            Quote::Call(name, items) => Quote::Call(name.clone(), items.iter().map(one).collect::<Result<_>>()?),
            Quote::List(items) => Quote::List(items.iter().map(one).collect::<Result<_>>()?),
            Quote::Monomial(items) => Quote::Monomial(items.iter().map(one).collect::<Result<_>>()?),
            Quote::WithOptions(call, options) => Quote::WithOptions(
                one(call)?,
                options.iter().map(|(key, value)| Ok((key.clone(), one(value)?))).collect::<Result<_>>()?,
            ),
            Quote::Choice([a, b, c]) => Quote::Choice([one(a)?, one(b)?, one(c)?]),
        }))
    }

    /// The name or operator that tells nodes of one kind apart.
    pub fn label(&self) -> &str {
        match self {
            Quote::Variable(name, _) | Quote::Call(name, _) => name,
            Quote::Binary(op, ..) => op.symbol(),
            Quote::Nary(op, _) => BinaryOp::Arith(*op).symbol(),
            _ => "",
        }
    }

    /// A total order in which exactly the identical trees are equal.
    pub fn compare(&self, other: &Quote) -> Ordering {
        if let (Quote::Value(a), Quote::Value(b)) = (self, other) {
            return arith::compare(a, b);
        }
        let (ours, theirs) = (self.children(), other.children());
        let below = || ours.iter().zip(&theirs).map(|(a, b)| descend(|| a.compare(b))).find(|order| order.is_ne());
        (self.id(), self.label(), ours.len())
            .cmp(&(other.id(), other.label(), theirs.len()))
            .then_with(|| below().unwrap_or(Ordering::Equal))
    }

    /// `a op b` where one is quoted.
    pub(super) fn combine(op: BinaryOp, a: &Value, b: &Value) -> Result<Value> {
        Ok(Quote::Binary(op, Quote::of_value(a)?, Quote::of_value(b)?).into())
    }
}

impl Drop for Quote {
    /// Frees a deep tree in a loop.
    fn drop(&mut self) {
        let mut orphans = self.detach();
        while let Some(mut node) = orphans.pop() {
            orphans.extend(Rc::get_mut(&mut node).map(Quote::detach).unwrap_or_default());
        }
    }
}

impl Quote {
    /// Takes out the children that only this node holds, leaving leaves in their place.
    fn detach(&mut self) -> Vec<Node> {
        let take = |node: &mut Node| {
            let deep = Rc::strong_count(node) == 1 && !matches!(**node, Quote::Value(_) | Quote::Variable(..));
            deep.then(|| std::mem::replace(node, Rc::new(Quote::Value(Value::ZERO))))
        };
        match self {
            Quote::Value(_) | Quote::Variable(..) => Vec::new(),
            Quote::Binary(_, a, b) | Quote::Index(a, b) | Quote::Assign(a, b) => {
                if Rc::ptr_eq(a, b) {
                    *b = Rc::new(Quote::Value(Value::ZERO));
                }
                take(a).into_iter().chain(take(b)).collect()
            }
            Quote::Minus(inner) | Quote::Not(inner) | Quote::Group(inner) | Quote::WithOptions(inner, _) => {
                take(inner).into_iter().collect()
            }
            Quote::Nary(_, items) | Quote::Call(_, items) | Quote::List(items) | Quote::Monomial(items) => {
                std::mem::take(items)
            }
            Quote::Choice(parts) => parts.iter_mut().filter_map(take).collect(),
        }
    }
}
