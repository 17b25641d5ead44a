//! The value of a long chain of operators, taken from the left in the time and memory of its result.
//!
//! Adding n terms to a polynomial one by one takes n^2 steps. So terms wait in groups of 1, 2, 4, ..., and two groups
//! of one size are added to each other, as in a merge sort. That must not change the value, although sums of floats
//! and of uncancelled fractions depend on their order. So unless everything is rational, two groups are added only if
//! they have no monomial in common: each coefficient then meets its summands in the order written.

use super::operators::arithmetic;
use crate::algebra::control;
use crate::runtime::{Interp, Result, Value, arith, guarded};
use crate::syntax::ast::{Arith, Pos};

pub(super) struct Total {
    value: Value,
    /// The sums of the terms that are still to be added, earliest first, each with its number of terms.
    waiting: Vec<(Value, usize)>,
    /// Whether the value and all waiting terms are over Q.
    is_rational: bool,
    /// The place of the first waiting term.
    pos: Pos,
}

fn is_rational(value: &Value) -> bool {
    match value {
        Value::Poly(poly) => poly.over_q().is_some(),
        Value::Dist(dist) => dist.coeffs().iter().all(|coeff| matches!(coeff, Value::Int(_) | Value::Rat(_))),
        _ => matches!(value, Value::Int(_) | Value::Rat(_)),
    }
}

/// The number of monomials, if the value is a sum of them.
fn monomials(value: &Value) -> Option<usize> {
    match value {
        Value::Poly(poly) => Some(poly.len()),
        Value::Dist(dist) => Some(dist.coeffs().len()),
        _ => value.is_number().then(|| usize::from(!value.is_zero())),
    }
}

impl Total {
    pub fn new(first: Value) -> Total {
        Total { value: first, waiting: Vec::new(), is_rational: false, pos: 0 }
    }

    /// Applies `op right` to the value so far.
    pub fn apply(&mut self, it: &mut Interp, op: Arith, right: Value, pos: Pos) -> Result<()> {
        if !matches!(op, Arith::Add | Arith::Sub) || monomials(&self.value).and(monomials(&right)).is_none() {
            self.value = arithmetic(it, op, self.take()?, right, pos)?;
            return Ok(());
        }
        let added = guarded(|| {
            control::checkpoint();
            self.add(if op == Arith::Sub { arith::neg(&right)? } else { right }, pos)
        });
        added.map_err(|error| error.at(pos))
    }

    /// The value so far, which is left 0.
    pub fn take(&mut self) -> Result<Value> {
        guarded(|| self.settle()).map_err(|error| error.at(self.pos))?;
        Ok(std::mem::take(&mut self.value))
    }

    fn add(&mut self, term: Value, pos: Pos) -> Result<()> {
        let is_rational_term = is_rational(&term);
        if self.is_rational && !is_rational_term {
            self.settle()?;
        }
        if self.waiting.is_empty() {
            (self.is_rational, self.pos) = (is_rational_term && is_rational(&self.value), pos);
        }
        self.waiting.push((term, 1));
        while let [.., (earlier, size), (later, same)] = &self.waiting[..]
            && size == same
        {
            let (sum, size) = (arith::add(earlier, later)?, 2 * size);
            let all = monomials(earlier).zip(monomials(later)).map(|(a, b)| a + b);
            if !self.is_rational && monomials(&sum) != all {
                return self.settle();
            }
            self.waiting.truncate(self.waiting.len() - 2);
            self.waiting.push((sum, size));
        }
        Ok(())
    }

    /// Adds the waiting terms to the value.
    fn settle(&mut self) -> Result<()> {
        // Rational groups are added from the smallest up, so that the largest is copied once.
        while self.is_rational && self.waiting.len() > 1 {
            let last = self.waiting.len() - 1;
            self.waiting[last - 1].0 = arith::add(&self.waiting[last - 1].0, &self.waiting[last].0)?;
            self.waiting.pop();
        }
        for (group, _) in self.waiting.drain(..) {
            self.value = arith::add(&self.value, &group)?;
        }
        Ok(())
    }
}
