//! Evaluating quoted expressions.

use super::{Node, Quote};
use crate::runtime::compile::element;
use crate::runtime::print::descend;
use crate::runtime::scope::Slot;
use crate::runtime::{Error, Interp, Options, Result, Value};
use crate::syntax::ast::{Arith, BinaryOp, Name};

impl Interp {
    /// Where a quoted variable lives: at top level, or under its name in the running function.
    fn quoted_slot(&mut self, name: &Name, global: bool) -> Option<Slot> {
        if global {
            return Some(Slot::Global(self.globals.top_level(name)));
        }
        self.frames.last()?.function.as_ref()?.scope.get(name).copied()
    }

    fn eval_quotes(&mut self, nodes: &[Node]) -> Result<Vec<Value>> {
        nodes.iter().map(|node| self.eval_quote(node)).collect()
    }

    pub fn eval_quote(&mut self, quote: &Quote) -> Result<Value> {
        descend(|| self.eval_node(quote, Options::NONE))
    }

    fn eval_node(&mut self, quote: &Quote, options: &Options) -> Result<Value> {
        match quote {
            Quote::Value(value) => Ok(value.clone()),
            Quote::Variable(name, global) => {
                Ok(self.quoted_slot(name, *global).map(|slot| self.variable(slot).clone()).unwrap_or_default())
            }
            Quote::Binary(op, a, b) => {
                let a = self.eval_quote(a)?;
                match op {
                    BinaryOp::And => Ok((!a.is_zero() && !self.eval_quote(b)?.is_zero()).into()),
                    BinaryOp::Or => Ok((!a.is_zero() || !self.eval_quote(b)?.is_zero()).into()),
                    BinaryOp::Compare(relation) => {
                        self.eval_quote(b).and_then(|b| self.holds(*relation, &a, &b)).map(Value::from)
                    }
                    BinaryOp::Arith(op) => self.eval_quote(b).and_then(|b| self.arith(*op, &a, &b)),
                }
            }
            Quote::Nary(op, items) => {
                let mut values = self.eval_quotes(items)?.into_iter();
                let first = values.next().unwrap_or((*op == Arith::Mul).into());
                values.try_fold(first, |total, value| self.arith(*op, &total, &value))
            }
            Quote::Minus(inner) => self.eval_quote(inner).and_then(|value| self.negate(&value)),
            Quote::Not(inner) => Ok(self.eval_quote(inner)?.is_zero().into()),
            Quote::Group(inner) => self.eval_quote(inner),
            Quote::Call(name, _) if name.starts_with('@') => self.form(name, &[]),
            Quote::Call(name, args) => {
                let (function, args) = (self.functions.entry(name), self.eval_quotes(args)?);
                self.call(&function, &args, options)
            }
            Quote::WithOptions(call, options) => {
                let options = options
                    .iter()
                    .map(|(key, value)| Ok((key.clone(), self.eval_quote(value)?)))
                    .collect::<Result<_>>()?;
                self.eval_node(call, &Options::new(options))
            }
            Quote::List(items) => self.eval_quotes(items).map(Value::list),
            Quote::Monomial(exps) => self.eval_quotes(exps).and_then(|exps| self.monomial(&exps, None)),
            Quote::Index(container, index) => element(&self.eval_quote(container)?, &self.eval_quote(index)?),
            Quote::Choice([test, first, second]) => {
                let chosen = if self.eval_quote(test)?.is_zero() { second } else { first };
                self.eval_quote(chosen)
            }
            Quote::Assign(target, value) => {
                let slot =
                    if let Quote::Variable(name, global) = &**target { self.quoted_slot(name, *global) } else { None };
                let slot = slot.ok_or_else(|| Error::new("a quoted assignment needs a variable that is in view"))?;
                self.eval_quote(value).inspect(|value| *self.variable_mut(slot) = value.clone())
            }
        }
    }
}
