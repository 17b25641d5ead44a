//! Binary operators and conditions, with fast paths for machine integers.

use std::cmp::Ordering;

use super::bulk::Part;
use super::total::Total;
use super::{Compiler, Operand, computed, each, with_operands};
use crate::runtime::{Interp, Result, Value, arith, guarded};
use crate::syntax::ast::{Arith, BinaryOp, Expr, ExprKind, Link, Pos, Relation};

/// A compiled condition.
pub(super) type Test = Box<dyn Fn(&mut Interp) -> Result<bool>>;

/// A chain longer than this runs in a loop instead of as nested closures.
pub(super) const LONG_CHAIN: usize = 8;

/// `a op b`, if the result is a machine integer too.
#[inline(always)]
pub(super) fn on_words(op: Arith, a: i64, b: i64) -> Option<i64> {
    match op {
        Arith::Add => a.checked_add(b),
        Arith::Sub => a.checked_sub(b),
        Arith::Mul => a.checked_mul(b),
        Arith::Div => (a.checked_rem(b)? == 0).then(|| a / b),
        Arith::Rem => a.checked_rem_euclid(b),
        Arith::Pow => a.checked_pow(b.try_into().ok()?),
    }
}

/// Two doubles, or one with an integer that is not zero and that a double holds exactly.
#[inline]
fn doubles(a: &Value, b: &Value) -> Option<(f64, f64)> {
    let exact = |n: &Value| n.small().filter(|n| (1..1 << 53).contains(&n.unsigned_abs())).map(|n| n as f64);
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => Some((*a, *b)),
        (Value::Float(a), b) => Some((*a, exact(b)?)),
        (a, Value::Float(b)) => Some((exact(a)?, *b)),
        _ => None,
    }
}

/// `a op b`, which reuses the storage of a large integer `a` that nothing else holds.
#[inline(never)]
pub(super) fn arithmetic(it: &mut Interp, op: Arith, mut a: Value, b: Value, pos: Pos) -> Result<Value> {
    if !matches!(op, Arith::Rem | Arith::Pow)
        && let Some((x, y)) = doubles(&a, &b)
    {
        std::mem::forget((a, b));
        return Ok(arith::field(op, &x, &y).into());
    }
    if let (Arith::Add | Arith::Sub, Value::Int(x), Value::Int(y)) = (op, &mut a, &b) {
        if op == Arith::Add {
            *x += y
        } else {
            *x -= y
        }
        return Ok(a);
    }
    it.arith(op, &a, &b).map_err(|error| error.at(pos))
}

#[inline(always)]
fn satisfies(relation: Relation, order: Ordering) -> bool {
    match relation {
        Relation::Eq => order.is_eq(),
        Relation::Ne => order.is_ne(),
        Relation::Lt => order.is_lt(),
        Relation::Le => order.is_le(),
        Relation::Gt => order.is_gt(),
        Relation::Ge => order.is_ge(),
    }
}

impl Interp {
    pub(in crate::runtime) fn holds(&mut self, relation: Relation, a: &Value, b: &Value) -> Result<bool> {
        match relation {
            Relation::Eq | Relation::Ne if !matches!(a, Value::Struct(_)) => {
                guarded(|| Ok((a == b) == (relation == Relation::Eq)))
            }
            _ => Ok(satisfies(relation, self.compare(a, b)?)),
        }
    }
}

/// Makes a closure for each listed constant, so that the operator is not chosen again at run time.
macro_rules! specialise {
    ($value:ident: $type:ident = $($variant:ident)|+ => $body:expr) => {
        match $value { $($type::$variant => { const OP: $type = $type::$variant; $body })+ }
    };
}

pub(super) use specialise;

fn comparison(relation: Relation, left: Operand, right: Operand, pos: Pos) -> Test {
    let empty_list = matches!(&right, Operand::Constant(Value::List(list)) if list.is_empty());
    if empty_list && matches!(relation, Relation::Eq | Relation::Ne) {
        let verdict =
            move |value: &Value| value.as_list().is_some_and(|list| list.is_empty()) == (relation == Relation::Eq);
        return Box::new(move |it| match left.peek(it) {
            Some(value) => Ok(verdict(value)),
            None => Ok(verdict(&left.eval(it)?)),
        });
    }
    specialise!(relation: Relation = Eq | Ne | Lt | Le | Gt | Ge => Box::new(move |it| {
        let general = |it: &mut Interp, a, b| it.holds(OP, &a, &b).map_err(|error| error.at(pos));
        with_operands(it, (&left, &right), |a, b| Some(satisfies(OP, a.cmp(&b))), general)
    }))
}

/// Whether a chain runs in a loop.
fn is_long(links: &[Link]) -> bool {
    links.len() > LONG_CHAIN || links.iter().any(|link| link.operand.is_packed())
}

/// Applies the steps of a long chain to `first`.
fn fold(it: &mut Interp, first: Value, steps: &[(BinaryOp, Part, Pos)]) -> Result<Value> {
    let mut total = Total::new(first);
    for (op, part, pos) in steps {
        match (op, part) {
            (_, Part::Many(run)) => run.add_to(it, &mut total)?,
            (BinaryOp::Arith(op), Part::One(operand)) => {
                let right = operand.eval(it)?;
                total.apply(it, *op, right, *pos)?;
            }
            (_, Part::One(operand)) => {
                let left = total.take()?;
                let holds = match op {
                    BinaryOp::Compare(relation) => {
                        let right = operand.eval(it)?;
                        it.holds(*relation, &left, &right).map_err(|error| error.at(*pos))?
                    }
                    BinaryOp::And => !left.is_zero() && !operand.eval(it)?.is_zero(),
                    _ => !left.is_zero() || !operand.eval(it)?.is_zero(),
                };
                total = Total::new(holds.into());
            }
        }
    }
    total.take()
}

impl Compiler<'_> {
    pub(super) fn chain(&mut self, first: &Expr, links: &[Link]) -> Result<Operand> {
        let Some((last, before)) = links.split_last() else { return self.expression(first) };
        if is_long(links) {
            let first = self.expression(first)?;
            let steps = each(links, |link| Ok((link.op, self.part(&link.operand)?, link.pos)))?;
            return Ok(computed(move |it| first.eval(it).and_then(|first| fold(it, first, &steps))));
        }
        let BinaryOp::Arith(op) = last.op else {
            let test = self.chain_test(first, links)?;
            return Ok(computed(move |it| test(it).map(Value::from)));
        };
        let (left, right, pos) = (self.chain(first, before)?, self.expression(&last.operand)?, last.pos);
        Ok(specialise!(op: Arith = Add | Sub | Mul | Div | Rem | Pow => computed(move |it| {
            let words = |a, b| on_words(OP, a, b).map(Value::from);
            with_operands(it, (&left, &right), words, |it, a, b| arithmetic(it, OP, a, b, pos))
        })))
    }

    /// An expression as a condition.
    pub(super) fn test(&mut self, expr: &Expr) -> Result<Test> {
        let simple = |inner: &Expr| !matches!(inner.kind, ExprKind::Group(_) | ExprKind::Not(_));
        match &expr.kind {
            _ if self.depth > 64 => Ok(truth(self.expression(expr)?)),
            ExprKind::Group(inner) if simple(inner) => self.inner_test(inner),
            ExprKind::Not(inner) if !matches!(inner.kind, ExprKind::Not(_)) => {
                let test = self.inner_test(inner)?;
                Ok(Box::new(move |it| Ok(!test(it)?)))
            }
            ExprKind::Chain(first, links) => self.chain_test(first, links),
            _ => Ok(truth(self.expression(expr)?)),
        }
    }

    fn inner_test(&mut self, expr: &Expr) -> Result<Test> {
        self.nested(|this| this.test(expr), |test| test)
    }

    fn chain_test(&mut self, first: &Expr, links: &[Link]) -> Result<Test> {
        let Some((last, before)) = links.split_last() else { return self.inner_test(first) };
        Ok(match last.op {
            _ if is_long(links) => truth(self.chain(first, links)?),
            BinaryOp::Arith(_) => truth(self.chain(first, links)?),
            BinaryOp::Compare(relation) => {
                comparison(relation, self.chain(first, before)?, self.expression(&last.operand)?, last.pos)
            }
            BinaryOp::And | BinaryOp::Or => {
                let (left, right) = (self.chain_test(first, before)?, self.inner_test(&last.operand)?);
                let decisive = last.op == BinaryOp::Or;
                Box::new(move |it| if left(it)? == decisive { Ok(decisive) } else { right(it) })
            }
        })
    }
}

fn truth(operand: Operand) -> Test {
    Box::new(move |it| match operand.word(it) {
        Ok(word) => Ok(word != 0),
        Err(other) => other.map(|_| true),
    })
}
