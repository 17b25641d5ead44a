//! Taking quoted expressions apart, putting them together, and regrouping them.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::runtime::print::{Printer, descend};
use crate::runtime::quote::{Node, Quote};
use crate::runtime::travel::{ObjectReader, Packer};
use crate::runtime::{Definition, Interp, Object, Result, Value};
use crate::syntax::ast::{Arith, BinaryOp, Name, Relation};

/// The operator or function of a node, as one of its parts.
pub(super) struct Operator(pub Name);

pub(in crate::builtins) const READER: ObjectReader =
    ("operator", |unpacker| Ok(Value::object(Operator(unpacker.get()?))));

impl Object for Operator {
    fn type_code(&self) -> i64 {
        23
    }

    fn kind(&self) -> &'static str {
        "the operator of a quoted expression"
    }

    fn print(&self, printer: &mut Printer) {
        printer.text("<...quoted...>");
    }

    fn pack(&self, packer: &mut Packer) {
        packer.object(READER.0).put(&self.0);
    }

    fn compare(&self, other: &Value) -> Ordering {
        Some(&self.0).cmp(&other.as_object::<Operator>().map(|other| &other.0))
    }
}

/// A comparison is given by its place here.
const RELATIONS: [Relation; 6] = [Relation::Lt, Relation::Gt, Relation::Le, Relation::Ge, Relation::Eq, Relation::Ne];

/// What `quote_to_funargs` gives.
pub(super) fn split(node: &Node) -> Value {
    let operator = || Value::object(Operator(node.label().into()));
    let children = || node.children().into_iter().cloned().map(Value::Quote);
    let parts = match &**node {
        Quote::Value(value) => vec![value.clone()],
        Quote::Binary(BinaryOp::Arith(_), ..) => [operator()].into_iter().chain(children()).collect(),
        Quote::Binary(BinaryOp::Compare(relation), ..) => {
            RELATIONS.iter().position(|own| own == relation).map(Value::from).into_iter().chain(children()).collect()
        }
        Quote::Nary(..) => vec![operator(), Value::list(children())],
        Quote::Call(_, args) if node.id() == 8 => vec![operator(), Quote::List(args.clone()).into()],
        Quote::List(_) | Quote::Monomial(_) => vec![Value::list(children())],
        Quote::Variable(_, global) => vec![operator(), (*global).into()],
        Quote::WithOptions(call, _) => return split(call),
        _ => children().collect(),
    };
    Value::list([node.id().into()].into_iter().chain(parts))
}

/// What `funargs_to_quote` gives.
pub(super) fn join(parts: &[Value]) -> Option<Quote> {
    let node = |part: &Value| if let Value::Quote(node) = part { Some(node.clone()) } else { None };
    let nodes = |part: &Value| part.as_list()?.iter().map(node).collect::<Option<Vec<_>>>();
    let name = |part: &Value| part.as_object::<Operator>().map(|operator| operator.0.clone());
    let arith =
        |part: &Value| if let BinaryOp::Arith(op) = BinaryOp::from_symbol(&name(part)?)? { Some(op) } else { None };
    Some(match (parts.first()?.small()?, &parts[1..]) {
        (0, [op, a, b]) => Quote::Binary(BinaryOp::Arith(arith(op)?), node(a)?, node(b)?),
        (1, [relation, a, b]) => Quote::Binary(
            BinaryOp::Compare(*RELATIONS.get(usize::try_from(relation.small()?).ok()?)?),
            node(a)?,
            node(b)?,
        ),
        (2, [a, b]) => Quote::Binary(BinaryOp::And, node(a)?, node(b)?),
        (3, [a, b]) => Quote::Binary(BinaryOp::Or, node(a)?, node(b)?),
        (4, [inner]) => Quote::Not(node(inner)?),
        (5, [test, first, second]) => Quote::Choice([node(test)?, node(first)?, node(second)?]),
        (8, [function, args]) => Quote::Call(name(function)?, node(args)?.children().into_iter().cloned().collect()),
        (15, [Value::Quote(container), index]) => Quote::Index(container.clone(), node(index)?),
        (15, [variable, global]) => Quote::Variable(name(variable)?, !global.is_zero()),
        (16, [target, value]) => Quote::Assign(node(target)?, node(value)?),
        (17 | 19, [value]) => Quote::Value(value.clone()),
        (18, [items]) => Quote::List(nodes(items)?),
        (21, [list]) => Quote::Call("car".into(), vec![node(list)?]),
        (22, [list]) => Quote::Call("cdr".into(), vec![node(list)?]),
        (25, [exps]) => Quote::Monomial(nodes(exps)?),
        (34, [inner]) => Quote::Group(node(inner)?),
        (35, [inner]) => Quote::Minus(node(inner)?),
        (36, [op, operands]) => Quote::Nary(arith(op)?, nodes(operands)?),
        _ => return None,
    })
}

/// Without the parentheses around it.
pub(super) fn ungrouped(mut node: &Node) -> &Node {
    while let Quote::Group(inner) = &**node {
        node = inner;
    }
    node
}

/// The tree with each leaf for which `image` gives a node replaced by it.
pub(super) fn replaced(node: &Node, image: &mut dyn FnMut(&Quote) -> Result<Option<Node>>) -> Result<Node> {
    match **node {
        Quote::Value(_) | Quote::Variable(..) => Ok(image(node)?.unwrap_or_else(|| node.clone())),
        _ => node.map(|child| replaced(child, image)),
    }
}

/// The tree with the values of its program variables, and of its calls of the script's functions on quoted arguments.
pub(super) fn partly_evaluated(it: &mut Interp, node: &Node) -> Result<Node> {
    if let Quote::Variable(..) = **node {
        return match it.eval_quote(node)? {
            Value::Quote(inner) => descend(|| partly_evaluated(it, &inner)),
            value => Ok(super::leaf(value)),
        };
    }
    let node = node.map(|child| partly_evaluated(it, child))?;
    match &*node {
        Quote::Call(name, args) if matches!(it.functions.entry(name).definition(), Definition::User(_)) => {
            let args: Vec<Value> = args.iter().cloned().map(Value::Quote).collect();
            Quote::of_value(&it.call_named(name, &args)?)
        }
        _ => Ok(node),
    }
}

/// The operands of the chain of `op` at the top of `node`, each seen through `open`.
fn chain(node: &Node, op: BinaryOp, open: fn(&Node) -> &Node) -> Vec<&Node> {
    let (mut operands, mut pending) = (Vec::new(), vec![node]);
    while let Some(next) = pending.pop().map(open) {
        crate::algebra::control::checkpoint();
        match &**next {
            Quote::Binary(own, a, b) if *own == op => pending.extend([b, a]),
            Quote::Nary(own, items) if BinaryOp::Arith(*own) == op => pending.extend(items.iter().rev()),
            _ => operands.push(next),
        }
    }
    operands
}

fn grouped(op: BinaryOp, operands: Vec<Node>, to_the_right: bool) -> Option<Node> {
    match to_the_right {
        true => operands.into_iter().rev().reduce(|rest, first| Rc::new(Quote::Binary(op, first, rest))),
        false => operands.into_iter().reduce(|front, last| Rc::new(Quote::Binary(op, front, last))),
    }
}

/// The images of the operands of a [`chain`].
fn chain_images(
    node: &Node,
    op: BinaryOp,
    open: fn(&Node) -> &Node,
    image: impl FnMut(&Node) -> Result<Node>,
) -> Result<Vec<Node>> {
    let operands = Quote::List(chain(node, op, open).into_iter().cloned().collect());
    Ok(operands.map(image)?.children().into_iter().cloned().collect())
}

pub(super) fn flattened(node: &Node, op: BinaryOp) -> Result<Node> {
    match **node {
        Quote::Binary(own, ..) if own == op => {
            Ok(grouped(op, chain_images(node, op, ungrouped, |operand| flattened(operand, op))?, true)
                .unwrap_or(node.clone()))
        }
        _ => node.map(|child| flattened(child, op)),
    }
}

pub(super) fn to_nary(node: &Node) -> Result<Node> {
    match **node {
        Quote::Binary(BinaryOp::Arith(op @ (Arith::Add | Arith::Mul)), ..) | Quote::Nary(op, _) => {
            Ok(Rc::new(Quote::Nary(op, chain_images(node, BinaryOp::Arith(op), |operand| operand, to_nary)?)))
        }
        _ => node.map(to_nary),
    }
}

pub(super) fn to_binary(node: &Node, to_the_right: bool) -> Result<Node> {
    let node = node.map(|child| to_binary(child, to_the_right))?;
    Ok(match &*node {
        Quote::Nary(op, operands) => {
            grouped(BinaryOp::Arith(*op), operands.clone(), to_the_right).unwrap_or(node.clone())
        }
        _ => node,
    })
}
