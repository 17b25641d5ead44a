//! Quoted expressions in a message.

use super::{Packer, Portable, Unpacker, damaged};
use crate::runtime::quote::{Node, Quote};
use crate::runtime::{Result, Value};
use crate::syntax::ast::BinaryOp;

/// A node is a value, so that a subtree that occurs many times is written once.
impl Portable for Node {
    fn pack(&self, packer: &mut Packer) {
        packer.put(&Value::Quote(self.clone()));
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Node> {
        if let Value::Quote(node) = unpacker.get()? { Ok(node) } else { Err(damaged("expected a quoted expression")) }
    }
}

impl Portable for BinaryOp {
    fn pack(&self, packer: &mut Packer) {
        packer.bytes(self.symbol().as_bytes());
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<BinaryOp> {
        BinaryOp::from_symbol(&unpacker.get::<String>()?).ok_or_else(|| damaged("expected an operator"))
    }
}

impl Portable for Quote {
    fn pack(&self, packer: &mut Packer) {
        match self {
            Quote::Value(value) => packer.number(0).put(value),
            Quote::Variable(name, global) => packer.number(1).put(name).put(global),
            Quote::Binary(op, a, b) => packer.number(2).put(op).put(a).put(b),
            Quote::Nary(op, items) => packer.number(3).put(&BinaryOp::Arith(*op)).put(items),
            Quote::Minus(inner) => packer.number(4).put(inner),
            Quote::Not(inner) => packer.number(5).put(inner),
            Quote::Group(inner) => packer.number(6).put(inner),
            Quote::Call(name, args) => packer.number(7).put(name).put(args),
            Quote::WithOptions(call, options) => packer.number(8).put(call).put(options),
            Quote::List(items) => packer.number(9).put(items),
            Quote::Monomial(exps) => packer.number(10).put(exps),
            Quote::Index(container, index) => packer.number(11).put(container).put(index),
            Quote::Choice(parts) => packer.number(12).put(parts),
            Quote::Assign(target, value) => packer.number(13).put(target).put(value),
        };
    }

    fn unpack(unpacker: &mut Unpacker) -> Result<Quote> {
        Ok(match unpacker.number()? {
            0 => Quote::Value(unpacker.get()?),
            1 => Quote::Variable(unpacker.get()?, unpacker.get()?),
            2 => Quote::Binary(unpacker.get()?, unpacker.get()?, unpacker.get()?),
            3 if let BinaryOp::Arith(op) = unpacker.get()? => Quote::Nary(op, unpacker.get()?),
            4 => Quote::Minus(unpacker.get()?),
            5 => Quote::Not(unpacker.get()?),
            6 => Quote::Group(unpacker.get()?),
            7 => Quote::Call(unpacker.get()?, unpacker.get()?),
            8 => Quote::WithOptions(unpacker.get()?, unpacker.get()?),
            9 => Quote::List(unpacker.get()?),
            10 => Quote::Monomial(unpacker.get()?),
            11 => Quote::Index(unpacker.get()?, unpacker.get()?),
            12 => Quote::Choice(unpacker.get()?),
            13 => Quote::Assign(unpacker.get()?, unpacker.get()?),
            _ => return Err(damaged("expected a kind of quoted expression")),
        })
    }
}
