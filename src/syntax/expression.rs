//! From pest's pairs to expressions, with the precedence of the operators.

use std::cell::RefCell;
use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::ast::{Arguments, BinaryOp, Expr, ExprKind, Link, Pos};
use super::nesting::MAX_NESTING;
use super::reader::Rule;
use super::statement::{Builder, Pair, parts, unquoted};
use crate::algebra::Int;

/// Weakest first. A sign binds more weakly than a product, so `-7%3` is `-(7%3)`.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::assign, Assoc::Right))
        .op(Op::infix(Rule::choice, Assoc::Right))
        .op(Op::prefix(Rule::backquote))
        .op(Op::prefix(Rule::logic_not))
        .op(Op::infix(Rule::logic, Assoc::Left))
        .op(Op::infix(Rule::or, Assoc::Left))
        .op(Op::infix(Rule::and, Assoc::Left))
        .op(Op::infix(Rule::comparison, Assoc::Left))
        .op(Op::infix(Rule::sum, Assoc::Left))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::identity))
        .op(Op::infix(Rule::product, Assoc::Left))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(Op::prefix(Rule::not) | Op::postfix(Rule::factorial))
        .op(Op::prefix(Rule::pre_step) | Op::postfix(Rule::post_step))
        .op(Op::prefix(Rule::cast))
        .op(Op::postfix(Rule::index) | Op::postfix(Rule::member))
        .op(Op::postfix(Rule::arguments) | Op::postfix(Rule::derivative))
});

/// An expression and the height of its tree.
type Measured = (Expr, usize);

impl Builder<'_> {
    pub fn list(&mut self, pair: Option<Pair>) -> Vec<Expr> {
        pair.into_iter().flat_map(Pair::into_inner).map(|item| self.expression(item)).collect()
    }

    pub fn expression(&mut self, pair: Pair) -> Expr {
        self.measured(pair).0
    }

    fn measured(&mut self, pair: Pair) -> Measured {
        let mut pairs = pair.into_inner();
        if let (1, Some(only)) = (pairs.len(), pairs.peek()) {
            return self.primary(only);
        }
        // The Pratt parser recurses once for each operator that groups to the right.
        let stack = (128 << 10) + pairs.len().min(2 * MAX_NESTING) * (4 << 10);
        if let Some(pair) = too_many_to_the_right(pairs.clone()) {
            return self.too_deep(self.pos(&pair));
        }
        let this = RefCell::new(self);
        crate::algebra::control::grow_stack(stack, 2 * stack, || {
            PRECEDENCE
                .map_primary(|pair| this.borrow_mut().primary(pair))
                .map_prefix(|op, operand| this.borrow_mut().prefix(op, operand))
                .map_postfix(|operand, op| this.borrow_mut().postfix(operand, op))
                .map_infix(|left, op, right| this.borrow_mut().infix(left, op, right))
                .parse(&mut pairs)
        })
    }

    fn too_deep(&mut self, pos: Pos) -> Measured {
        self.reject(pos, format!("the expression is nested too deeply: the limit is {MAX_NESTING} levels"));
        (Expr { pos, kind: ExprKind::Integer(Int::ZERO) }, 0)
    }

    /// A node above children of height `below`. One level of brackets may hold a few operators.
    fn node(&mut self, pos: Pos, kind: ExprKind, below: usize) -> Measured {
        if below > 3 * MAX_NESTING { self.too_deep(pos) } else { (Expr { pos, kind }, below + 1) }
    }

    /// Builds a child, raising `height` to its height.
    pub fn child(&mut self, pair: Pair, height: &mut usize) -> Expr {
        let (child, own) = self.measured(pair);
        *height = own.max(*height);
        child
    }

    fn children(&mut self, list: Option<Pair>, height: &mut usize) -> Vec<Expr> {
        list.into_iter().flat_map(Pair::into_inner).map(|item| self.child(item, height)).collect()
    }

    fn arguments(&mut self, pair: Option<Pair>, height: &mut usize) -> Box<Arguments> {
        let mut arguments = Box::<Arguments>::default();
        for part in pair.into_iter().flat_map(parts) {
            if part.as_rule() == Rule::expression {
                arguments.values.push(self.child(part, height));
            } else if let [key, value] = &part.into_inner().collect::<Vec<_>>()[..] {
                arguments.options.push((unquoted(key.as_str()), self.child(value.clone(), height)));
            }
        }
        arguments
    }

    fn primary(&mut self, pair: Pair) -> Measured {
        let (pos, rule, text) = (self.pos(&pair), pair.as_rule(), pair.as_str());
        let mut height = 0;
        let kind = match rule {
            Rule::variable => {
                if text.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
                    self.warn(pos, format!("`{text}` is a variable, as in Risa/Asir; the number is written 0{text}"));
                }
                ExprKind::Variable(text.into())
            }
            Rule::word => ExprKind::Word(unquoted(text)),
            Rule::number if let Some(piece) = self.run_at(&pair) => {
                height = piece.height;
                ExprKind::Packed(Box::new(piece.packed))
            }
            Rule::number => number(text),
            Rule::string => ExprKind::String(unescape(&text.as_bytes()[1..text.len() - 1])),
            Rule::history => ExprKind::History((text != "@@").then(|| text[1..].parse().unwrap_or(usize::MAX))),
            Rule::items | Rule::monomial => {
                let mut parts = parts(pair);
                let items = self.children(parts.next(), &mut height);
                let last = parts.next().map(|last| Box::new(self.child(last, &mut height)));
                if rule == Rule::items { ExprKind::List(items, last) } else { ExprKind::Monomial(items, last) }
            }
            _ => {
                let mut parts = parts(pair);
                let Some(inner) = parts.next() else { return self.too_deep(pos) };
                let inner = Box::new(self.child(inner, &mut height));
                match parts.next() {
                    None => ExprKind::Group(inner),
                    arguments => ExprKind::Indirect(inner, self.arguments(arguments, &mut height)),
                }
            }
        };
        self.node(pos, kind, height)
    }

    fn prefix(&mut self, op: Pair, (operand, height): Measured) -> Measured {
        let kind = match op.as_rule() {
            Rule::identity | Rule::cast => return (operand, height),
            Rule::negate => ExprKind::Negate(Box::new(operand)),
            Rule::not => ExprKind::Not(Box::new(operand)),
            Rule::backquote => ExprKind::Quote(Box::new(operand)),
            Rule::pre_step => step(operand, &op, true),
            _ => ExprKind::Formula,
        };
        self.node(self.pos(&op), kind, height)
    }

    fn postfix(&mut self, (operand, mut height): Measured, op: Pair) -> Measured {
        let (mut pos, rule) = (self.pos(&op), op.as_rule());
        let kind = match (rule, operand) {
            (Rule::post_step, operand) => step(operand, &op, false),
            (Rule::factorial, operand) => ExprKind::Factorial(Box::new(operand)),
            (Rule::arguments | Rule::derivative, Expr { pos: start, kind: ExprKind::Word(name) }) => {
                pos = start;
                if rule == Rule::arguments {
                    ExprKind::Call(name, self.arguments(Some(op), &mut height))
                } else {
                    let mut parts = parts(op);
                    ExprKind::Derivative(
                        name,
                        self.children(parts.next(), &mut height),
                        self.arguments(parts.next(), &mut height),
                    )
                }
            }
            (Rule::arguments, operand) => ExprKind::Indirect(Box::new(operand), self.arguments(Some(op), &mut height)),
            (_, operand) => match op.into_inner().next() {
                Some(name) if rule == Rule::member => ExprKind::Member(Box::new(operand), unquoted(name.as_str())),
                Some(index) => ExprKind::Index(Box::new(operand), Box::new(self.child(index, &mut height))),
                None => return (operand, height),
            },
        };
        self.node(pos, kind, height)
    }

    fn infix(&mut self, (mut left, left_height): Measured, op: Pair, (right, right_height): Measured) -> Measured {
        let (pos, text) = (self.pos(&op), op.as_str());
        let mut height = left_height.max(right_height);
        let kind = match (op.as_rule(), BinaryOp::from_symbol(text)) {
            (Rule::assign, _) => {
                let op = match BinaryOp::from_symbol(&text[..1]) {
                    Some(BinaryOp::Arith(op)) => Some(op),
                    _ => None,
                };
                ExprKind::Assign(Box::new(left), op, Box::new(right))
            }
            (_, Some(op)) => {
                let link = Link { pos, op, operand: right };
                if let ExprKind::Chain(_, links) = &mut left.kind {
                    links.push(link);
                    return (left, left_height.max(right_height + 1));
                }
                ExprKind::Chain(Box::new(left), vec![link])
            }
            _ => match op.into_inner().next() {
                Some(middle) => ExprKind::Choice(Box::new([left, self.child(middle, &mut height), right])),
                None => ExprKind::Formula,
            },
        };
        self.node(pos, kind, height)
    }
}

/// The operator at which the Pratt parser would be more than [`MAX_NESTING`] calls deep.
fn too_many_to_the_right<'a>(mut pairs: pest::iterators::Pairs<'a, Rule>) -> Option<Pair<'a>> {
    if pairs.len() < MAX_NESTING {
        return None;
    }
    // Operators of the second kind stay open only until the next `+`, `-` or weaker operator.
    let (mut weak, mut strong, mut powers) = (0, 0, 0);
    pairs.find(|pair| {
        match pair.as_rule() {
            Rule::assign | Rule::choice | Rule::backquote | Rule::logic_not => weak += 1,
            Rule::negate | Rule::identity | Rule::not | Rule::pre_step | Rule::cast => strong += 1,
            Rule::power => powers += 1,
            Rule::product if strong == 0 => powers = 0,
            Rule::sum | Rule::comparison | Rule::and | Rule::or if weak == 0 || pair.as_rule() == Rule::sum => {
                (strong, powers) = (0, 0)
            }
            _ => {}
        }
        weak + strong + powers > MAX_NESTING
    })
}

fn step(target: Expr, op: &Pair, prefix: bool) -> ExprKind {
    ExprKind::Step { target: Box::new(target), by: if op.as_str() == "++" { 1 } else { -1 }, prefix }
}

fn number(text: &str) -> ExprKind {
    let integer = match text.get(..2) {
        Some("0x" | "0X") => Int::parse(&text[2..], 16),
        Some("0b" | "0B") => Int::parse(&text[2..], 2),
        _ => Int::parse(text, 10),
    };
    integer.map_or_else(|| ExprKind::Float(text.into()), ExprKind::Integer)
}

/// `\n`, `\r`, `\t` and up to three octal digits; any other escaped character stands for itself.
fn unescape(written: &[u8]) -> Vec<u8> {
    let mut bytes = written.iter().copied().peekable();
    let mut text = Vec::with_capacity(written.len());
    while let Some(byte) = bytes.next() {
        text.push(match (byte == b'\\').then(|| bytes.next()).flatten() {
            None => byte,
            Some(b'n') => b'\n',
            Some(b'r') => b'\r',
            Some(b't') => b'\t',
            Some(first @ b'0'..=b'7') => std::iter::from_fn(|| bytes.next_if(|digit| matches!(digit, b'0'..=b'7')))
                .take(2)
                .fold(first - b'0', |code, digit| (code << 3) | (digit - b'0')),
            Some(other) => other,
        });
    }
    text
}
