//! The trees of a run as bytes, about as many as its text has.
//!
//! A node is written before its children, as one number: its [`tag`] in the low four bits, and a count, an index or
//! a value above them. A number takes seven bits to the byte. A position is written as the step from the last one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::algebra::Int;
use crate::syntax::ast::{Arith, BinaryOp, Expr, ExprKind, KEYWORD_CALLS, Link, Name, Pos};
use crate::syntax::with_stack;

mod tag {
    pub const SMALL: u64 = 0;
    pub const LARGE: u64 = 1;
    pub const FLOAT: u64 = 2;
    pub const STRING: u64 = 3;
    pub const LEAF: u64 = 4;
    pub const NEGATE: u64 = 5;
    pub const LIST: u64 = 6;
    pub const MONOMIAL: u64 = 7;
    pub const CALL: u64 = 8;
    pub const CHAIN: u64 = 9;
    pub const BITS: u32 = 4;
}

const OPERATORS: [Arith; 6] = [Arith::Add, Arith::Sub, Arith::Mul, Arith::Div, Arith::Rem, Arith::Pow];

/// Items of a list or of a call, each a node; or terms of a sum, each an operator and a node.
#[derive(Debug, Default)]
pub struct Packed {
    pub count: usize,
    pub code: Rc<[u8]>,
    /// What stays a tree, in the order of the text: each name once, and the kinds of expression that data do not have.
    pub leaves: Vec<Expr>,
    /// The functions that are called, each with the number of its arguments and the place of its first call.
    pub functions: Vec<(Name, usize, Pos)>,
    /// The floating-point literals, each followed by a blank.
    pub floats: String,
}

/// A node as it is read back. Its children follow it.
pub enum Node<'a> {
    Integer(Int),
    /// The number of the literal.
    Float(usize),
    String(&'a [u8]),
    Leaf(usize),
    Negate(Pos),
    List(usize),
    /// The exponents follow, and then the position in a module if there is one.
    Monomial {
        exps: usize,
        in_module: bool,
        pos: Pos,
    },
    /// The number of the function.
    Call(usize, Pos),
    /// A node, and then that many operators, each with its node.
    Chain(usize),
}

impl Packed {
    pub(super) fn items(items: impl Iterator<Item = Expr>) -> Packed {
        let mut writer = Writer::default();
        let count = items.map(|item| writer.node(item)).count();
        writer.finish(count)
    }

    /// The terms of `sum`, of which the first has `sign`, written at `pos`.
    pub(super) fn terms(sign: Arith, pos: Pos, sum: Expr) -> Packed {
        let (mut first, mut rest) = (sum, Vec::new());
        // A chain has the factors of its first term before the other terms.
        if let ExprKind::Chain(_, links) = &mut first.kind {
            rest = links.split_off(links.iter().position(|link| link.op.is_additive()).unwrap_or(links.len()));
        }
        let (mut writer, count) = (Writer::default(), 1 + rest.len());
        writer.links([Link { pos, op: BinaryOp::Arith(sign), operand: first }].into_iter().chain(rest));
        writer.finish(count)
    }
}

#[derive(Default)]
struct Writer {
    packed: Packed,
    code: Vec<u8>,
    last_pos: Pos,
    /// The leaf of each name, and whether it is a program variable: `'X'` is not.
    names: FxHashMap<(Name, bool), usize>,
    functions: FxHashMap<(Name, usize), usize>,
}

fn is_arithmetic(link: &Link) -> bool {
    matches!(link.op, BinaryOp::Arith(_)) && !link.operand.is_packed()
}

impl Writer {
    fn finish(self, count: usize) -> Packed {
        Packed { count, code: self.code.into(), ..self.packed }
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.code.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.code.push(number as u8);
    }

    fn head(&mut self, tag: u64, argument: usize) {
        self.number((argument as u64) << tag::BITS | tag);
    }

    /// The step to `pos`, with its sign in the lowest bit.
    fn step(&mut self, pos: Pos) -> u64 {
        let last = std::mem::replace(&mut self.last_pos, pos);
        u64::from(pos.abs_diff(last)) << 1 | u64::from(pos < last)
    }

    fn pos(&mut self, pos: Pos) {
        let step = self.step(pos);
        self.number(step);
    }

    fn nodes(&mut self, exprs: impl IntoIterator<Item = Expr>) {
        with_stack(|| exprs.into_iter().for_each(|expr| self.node(expr)));
    }

    fn links(&mut self, links: impl IntoIterator<Item = Link>) {
        for Link { pos, op, operand } in links {
            let code = OPERATORS.iter().position(|&own| BinaryOp::Arith(own) == op).unwrap_or_default();
            let step = self.step(pos);
            self.number(step << 3 | code as u64);
            self.nodes([operand]);
        }
    }

    fn node(&mut self, Expr { pos, kind }: Expr) {
        let are_plain = |items: &[Expr]| !items.iter().any(Expr::is_packed);
        match kind {
            ExprKind::Integer(n) => self.integer(&n),
            ExprKind::Float(text) => {
                self.head(tag::FLOAT, 0);
                self.packed.floats.extend([&text, " "]);
            }
            ExprKind::String(bytes) => {
                self.head(tag::STRING, bytes.len());
                self.code.extend(bytes);
            }
            ExprKind::Group(inner) => self.nodes([*inner]),
            ExprKind::Negate(inner) => {
                self.head(tag::NEGATE, 0);
                self.pos(pos);
                self.nodes([*inner]);
            }
            ExprKind::List(items, None) if are_plain(&items) => {
                self.head(tag::LIST, items.len());
                self.nodes(items);
            }
            ExprKind::Monomial(exps, position) => {
                self.head(tag::MONOMIAL, exps.len() << 1 | usize::from(position.is_some()));
                self.pos(pos);
                self.nodes(exps.into_iter().chain(position.map(|position| *position)));
            }
            ExprKind::Call(name, arguments)
                if arguments.options.is_empty() && are_plain(&arguments.values) && !KEYWORD_CALLS.contains(&&*name) =>
            {
                self.call(name, arguments.values.len(), pos);
                self.nodes(arguments.values);
            }
            ExprKind::Chain(first, links) if links.iter().all(is_arithmetic) => {
                self.head(tag::CHAIN, links.len());
                self.nodes([*first]);
                self.links(links);
            }
            kind => self.leaf(Expr { pos, kind }),
        }
    }

    /// A literal, which is never negative.
    fn integer(&mut self, n: &Int) {
        match n.to_u64().filter(|small| small.leading_zeros() >= tag::BITS) {
            Some(small) => self.number(small << tag::BITS | tag::SMALL),
            None => {
                let limbs = n.limbs();
                self.head(tag::LARGE, limbs.len());
                self.code.extend(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
            }
        }
    }

    fn call(&mut self, name: Name, count: usize, pos: Pos) {
        let known = &mut self.packed.functions;
        let index = *self.functions.entry((name.clone(), count)).or_insert_with(|| {
            known.push((name, count, pos));
            known.len() - 1
        });
        self.head(tag::CALL, index);
        self.pos(pos);
    }

    fn leaf(&mut self, expr: Expr) {
        let next = self.packed.leaves.len();
        let index = match &expr.kind {
            ExprKind::Word(name) => *self.names.entry((name.clone(), false)).or_insert(next),
            ExprKind::Variable(name) => *self.names.entry((name.clone(), true)).or_insert(next),
            _ => next,
        };
        if index == next {
            self.packed.leaves.push(expr);
        }
        self.head(tag::LEAF, index);
    }
}

/// Reads the `code` of a [`Packed`] from its start.
pub struct Cursor<'a> {
    rest: &'a [u8],
    last_pos: Pos,
    floats: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(code: &'a [u8]) -> Self {
        Cursor { rest: code, last_pos: 0, floats: 0 }
    }

    fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.rest.split_off(..count).unwrap_or_default()
    }

    fn number(&mut self) -> u64 {
        let length = self.rest.iter().position(|&byte| byte < 0x80).map_or(0, |last| last + 1);
        self.bytes(length).iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7F))
    }

    fn advance(&mut self, step: u64) -> Pos {
        let distance = (step >> 1) as Pos;
        self.last_pos = if step & 1 == 1 { self.last_pos - distance } else { self.last_pos + distance };
        self.last_pos
    }

    fn pos(&mut self) -> Pos {
        let step = self.number();
        self.advance(step)
    }

    pub fn operator(&mut self) -> (Arith, Pos) {
        let number = self.number();
        (OPERATORS[number as usize & 7], self.advance(number >> 3))
    }

    pub fn node(&mut self) -> Node<'a> {
        let head = self.number();
        let argument = (head >> tag::BITS) as usize;
        match head % (1 << tag::BITS) {
            tag::SMALL => Node::Integer((head >> tag::BITS).into()),
            tag::LARGE => {
                let limbs: Vec<u64> =
                    self.bytes(8 * argument).as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect();
                Node::Integer(Int::from_limbs(false, &limbs))
            }
            tag::FLOAT => {
                self.floats += 1;
                Node::Float(self.floats - 1)
            }
            tag::STRING => Node::String(self.bytes(argument)),
            tag::LEAF => Node::Leaf(argument),
            tag::NEGATE => Node::Negate(self.pos()),
            tag::LIST => Node::List(argument),
            tag::MONOMIAL => Node::Monomial { exps: argument >> 1, in_module: argument & 1 == 1, pos: self.pos() },
            tag::CALL => Node::Call(argument, self.pos()),
            _ => Node::Chain(argument),
        }
    }
}
