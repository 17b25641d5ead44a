//! Quoted expressions as LaTeX, in the shape in which they were written.

use super::{is_atom, is_sum, names, parenthesised, times, typeset};
use crate::runtime::Value;
use crate::runtime::print::descend;
use crate::runtime::quote::{Node, Quote};

/// How tightly a piece holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Statement,
    Relation,
    /// `\bmod` and `\lnot` read as if they took in all of a sum beside them.
    Word,
    Sum,
    Product,
    Atom,
}

/// The LaTeX of an operator that stands between its operands, and its binding.
fn infix(operator: &str) -> (&str, Binding) {
    match operator {
        "+" | "-" => (operator, Binding::Sum),
        "*" => ("\\cdot", Binding::Product),
        "%" => ("\\bmod", Binding::Word),
        "==" => ("=", Binding::Relation),
        "!=" => ("\\neq", Binding::Relation),
        "<=" => ("\\leq", Binding::Relation),
        ">=" => ("\\geq", Binding::Relation),
        "&&" => ("\\land", Binding::Statement),
        "||" => ("\\lor", Binding::Statement),
        _ => (operator, Binding::Relation),
    }
}

/// A piece where no parentheses are needed, not even written ones.
pub(super) fn typeset_quote(tree: &Quote) -> String {
    match tree {
        Quote::Group(inner) => descend(|| typeset_quote(inner)),
        _ => operand(tree, Binding::Statement),
    }
}

fn operand(tree: &Quote, needed: Binding) -> String {
    let (text, binding) = descend(|| piece(tree));
    let signed = needed > Binding::Sum && text.starts_with('-');
    if binding < needed || signed { parenthesised(&text) } else { text }
}

fn listed(items: &[Node]) -> String {
    items.iter().map(|item| typeset_quote(item)).collect::<Vec<_>>().join(", ")
}

fn piece(tree: &Quote) -> (String, Binding) {
    let atom = |text| (text, Binding::Atom);
    match (tree, tree.label()) {
        (Quote::Value(value), _) if is_atom(value) || !value.is_scalar() && !matches!(value, Value::Dist(_)) => {
            atom(typeset(value))
        }
        (Quote::Value(value), _) => (typeset(value), if is_sum(value) { Binding::Sum } else { Binding::Product }),
        (Quote::Variable(name, _), _) => atom(names::symbol(name)),
        (Quote::Binary(_, a, b), "/") => {
            (format!("\\frac{{{}}}{{{}}}", typeset_quote(a), typeset_quote(b)), Binding::Product)
        }
        (Quote::Binary(_, a, b), "^") => {
            (format!("{}^{{{}}}", operand(a, Binding::Atom), typeset_quote(b)), Binding::Product)
        }
        (Quote::Binary(..) | Quote::Nary(..), operator) => chain(operator, &tree.children()),
        (Quote::Minus(inner), _) => (format!("-{}", operand(inner, Binding::Product)), Binding::Sum),
        (Quote::Not(inner), _) => (format!("\\lnot {}", operand(inner, Binding::Atom)), Binding::Word),
        (Quote::Group(inner), _) => atom(parenthesised(&typeset_quote(inner))),
        (Quote::Call(name, _), _) if name.starts_with('@') => atom(names::symbol(name)),
        (Quote::Call(name, args), _) => atom(names::function(name) + &parenthesised(&listed(args))),
        (Quote::WithOptions(call, _), _) => piece(call),
        (Quote::List(items), _) => atom(format!("\\left[{}\\right]", listed(items))),
        (Quote::Monomial(items), _) => atom(format!("\\langle\\langle {} \\rangle\\rangle", listed(items))),
        (Quote::Index(base, index), _) => {
            atom(format!("{{{}}}_{{{}}}", operand(base, Binding::Atom), typeset_quote(index)))
        }
        (Quote::Choice(parts), _) => {
            let [test, first, second] = parts.each_ref().map(|part| typeset_quote(part));
            let cases = format!("{first} & \\text{{if }} {test} \\\\ {second} & \\text{{otherwise}}");
            (format!("\\begin{{cases}} {cases} \\end{{cases}}"), Binding::Statement)
        }
        (Quote::Assign(name, value), _) => {
            (format!("{} := {}", typeset_quote(name), typeset_quote(value)), Binding::Statement)
        }
    }
}

/// Operands with an operator between them.
fn chain(operator: &str, operands: &[&Node]) -> (String, Binding) {
    let (sign, binding) = infix(operator);
    let (first, later) = match operator {
        "-" => (binding, Binding::Product),
        "%" => (Binding::Product, Binding::Atom),
        "&&" | "||" if operands.first().is_some_and(|first| first.label() == operator) => (binding, Binding::Atom),
        "&&" | "||" => (Binding::Relation, Binding::Atom),
        _ => (binding, binding),
    };
    let mut text = operands.first().map_or_else(String::new, |node| operand(node, first));
    for next in operands.iter().skip(1).map(|next| operand(next, later)) {
        text = if operator == "*" { times(text, &next) } else { text + &format!(" {sign} {next}") };
    }
    (text, binding)
}
