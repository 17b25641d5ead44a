//! Long lists and sums, which run from their packed form and are never made into closures.

use std::rc::Rc;

use smallvec::SmallVec;

use super::operators::{LONG_CHAIN, arithmetic};
use super::total::Total;
use super::{Compiler, Operand, each};
use crate::algebra::control;
use crate::runtime::{Function, Interp, List, Options, Result, Value, guarded};
use crate::syntax::ast::{Expr, ExprKind, Pos};
use crate::syntax::{Cursor, Node, Packed, with_stack};

/// How many items of a long list are made into cells before their own room is given back.
const CELLS_AT_ONCE: usize = 1 << 18;

/// A [`Packed`] run whose names are resolved.
pub(super) struct Run {
    count: usize,
    code: Rc<[u8]>,
    leaves: Box<[Operand]>,
    /// Each with the number of its arguments.
    functions: Box<[(Rc<Function>, usize)]>,
    floats: Box<[Value]>,
}

/// One operand, or a run of them.
pub(super) enum Part {
    One(Operand),
    Many(Box<Run>),
}

impl Compiler<'_> {
    pub(super) fn part(&mut self, expr: &Expr) -> Result<Part> {
        match &expr.kind {
            ExprKind::Packed(packed) => Ok(Part::Many(Box::new(self.run(packed, expr.pos)?))),
            _ => self.expression(expr).map(Part::One),
        }
    }

    fn run(&mut self, packed: &Packed, pos: Pos) -> Result<Run> {
        let floats = guarded(|| {
            control::checkpoint();
            Ok(packed.floats.split_terminator(' ').map(|text| self.float(text)).collect())
        });
        let functions = each(&packed.functions, |(name, count, pos)| {
            let function = self.function(name);
            self.record(&function, Some(*count), None, *pos);
            Ok((function, *count))
        })?;
        let (floats, leaves) = (floats.map_err(|error| error.at(pos))?, self.expressions(&packed.leaves)?);
        Ok(Run { count: packed.count, code: packed.code.clone(), leaves, functions, floats })
    }
}

/// The values of all items.
pub(super) fn items(it: &mut Interp, parts: &[Part]) -> Result<Vec<Value>> {
    let count = parts.iter().map(|part| if let Part::Many(run) = part { run.count } else { 1 }).sum();
    let mut values = Vec::with_capacity(count);
    for part in parts {
        match part {
            Part::One(operand) => values.push(operand.eval(it)?),
            Part::Many(run) => {
                let mut cursor = Cursor::new(&run.code);
                for _ in 0..run.count {
                    control::checkpoint();
                    values.push(run.value(it, &mut cursor)?);
                }
            }
        }
    }
    Ok(values)
}

/// `values` followed by `list`, without holding all of them twice.
pub(super) fn prepended(mut values: Vec<Value>, mut list: List) -> List {
    while !values.is_empty() {
        control::checkpoint();
        list = List::prepend(values.drain(values.len().saturating_sub(CELLS_AT_ONCE)..), list);
        values.shrink_to_fit();
    }
    list
}

impl Run {
    /// Adds its terms to `total`.
    pub fn add_to(&self, it: &mut Interp, total: &mut Total) -> Result<()> {
        self.links(it, &mut Cursor::new(&self.code), self.count, total)
    }

    fn links(&self, it: &mut Interp, cursor: &mut Cursor, count: usize, total: &mut Total) -> Result<()> {
        (0..count).try_for_each(|_| {
            let ((op, pos), right) = (cursor.operator(), self.value(it, cursor)?);
            total.apply(it, op, right, pos)
        })
    }

    fn values(&self, it: &mut Interp, cursor: &mut Cursor, count: usize) -> Result<SmallVec<[Value; 8]>> {
        (0..count).map(|_| self.value(it, cursor)).collect()
    }

    /// Evaluates the next node.
    fn value(&self, it: &mut Interp, cursor: &mut Cursor) -> Result<Value> {
        match cursor.node() {
            Node::Integer(n) => Ok(n.into()),
            Node::Float(index) => Ok(self.floats[index].clone()),
            Node::String(bytes) => Ok(Value::string(bytes)),
            Node::Leaf(index) => self.leaves[index].eval(it),
            Node::Negate(pos) => with_stack(|| {
                let inner = self.value(it, cursor)?;
                it.negate(&inner).map_err(|error| error.at(pos))
            }),
            Node::List(count) => {
                with_stack(|| Ok(List::prepend(self.values(it, cursor, count)?.into_iter(), List::EMPTY).into()))
            }
            Node::Monomial { exps, in_module, pos } => with_stack(|| {
                let values = self.values(it, cursor, exps + usize::from(in_module))?;
                it.monomial(&values[..exps], values.get(exps)).map_err(|error| error.at(pos))
            }),
            Node::Call(index, pos) => with_stack(|| {
                let (function, count) = &self.functions[index];
                let values = self.values(it, cursor, *count)?;
                it.call(function, &values, Options::NONE).map_err(|error| error.at(pos))
            }),
            Node::Chain(count) => with_stack(|| self.chain(it, cursor, count)),
        }
    }

    fn chain(&self, it: &mut Interp, cursor: &mut Cursor, count: usize) -> Result<Value> {
        let first = self.value(it, cursor)?;
        if count > LONG_CHAIN {
            let mut total = Total::new(first);
            self.links(it, cursor, count, &mut total)?;
            return total.take();
        }
        (0..count).try_fold(first, |left, _| {
            let ((op, pos), right) = (cursor.operator(), self.value(it, cursor)?);
            arithmetic(it, op, left, right, pos)
        })
    }
}
