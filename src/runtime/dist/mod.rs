//! Distributed polynomials, `(3)*<<2,1>>`, and elements of free modules, `(3)*<<2,1:4>>`.

mod arithmetic;
mod order;

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

pub use order::{NamedOrder, OrderSettings, SharedOrder};

use super::print::Printer;
use super::{Error, Result, Value, arith};
use crate::algebra::groebner::TermOrder;

/// Exponents, the position in a module (0 in a polynomial), and a coefficient.
pub type Term = (Vec<i32>, u32, Value);
/// A borrowed [`Term`].
pub type TermRef<'a> = (&'a [i32], u32, &'a Value);

/// Terms in the making. A single one needs no allocation.
pub struct Terms {
    nvars: usize,
    /// For each term its exponents, then its position.
    entries: SmallVec<[i32; 12]>,
    coeffs: SmallVec<[Value; 1]>,
}

impl Terms {
    pub fn with_capacity(nvars: usize, len: usize) -> Terms {
        Terms { nvars, entries: SmallVec::with_capacity(len * (nvars + 1)), coeffs: SmallVec::with_capacity(len) }
    }

    /// Appends a term, unless its coefficient is zero.
    #[inline]
    pub fn push(&mut self, exps: &[i32], position: u32, coeff: Value) {
        if !coeff.is_zero() {
            self.entries.extend_from_slice(exps);
            self.entries.push(position as i32);
            self.coeffs.push(coeff);
        }
    }

    fn append(&mut self, other: &Terms, range: Range<usize>) {
        let width = self.nvars + 1;
        self.entries.extend_from_slice(&other.entries[range.start * width..range.end * width]);
        self.coeffs.extend(other.coeffs[range].iter().cloned());
    }

    #[inline]
    fn get(&self, index: usize) -> TermRef<'_> {
        let (exps, rest) = self.entries[index * (self.nvars + 1)..].split_at(self.nvars);
        (exps, rest[0] as u32, &self.coeffs[index])
    }

    /// The value with the terms as they stand. Without a sugar given, that is their highest degree.
    pub fn finish(self, order: &SharedOrder, sugar: Option<i64>) -> Value {
        if self.coeffs.is_empty() {
            return Value::ZERO;
        }
        let sugar = sugar.unwrap_or_else(|| {
            let order = order.get(self.nvars);
            let terms = (0..self.coeffs.len()).map(|index| self.get(index));
            terms.map(|(exps, position, _)| order.term_degree(exps, position)).max().unwrap_or(0)
        });
        Value::Dist(Rc::new(Dist { order: order.clone(), terms: Rc::new(self), start: 0, sugar }))
    }

    /// The terms in descending order, with like ones added.
    pub fn sorted(self, order: &TermOrder) -> Result<Terms> {
        let compare = |&a: &usize, &b: &usize| compare_monomials(order, self.get(b), self.get(a));
        if (1..self.coeffs.len()).all(|index| compare(&(index - 1), &index).is_lt()) {
            return Ok(self);
        }
        let mut indices: Vec<usize> = (0..self.coeffs.len()).collect();
        indices.sort_by(compare);
        let mut sorted = Terms::with_capacity(self.nvars, indices.len());
        let monomial = |index| (self.get(index).0, self.get(index).1);
        for like in indices.chunk_by(|&a, &b| monomial(a) == monomial(b)) {
            let (exps, position, first) = self.get(like[0]);
            let sum = like[1..].iter().try_fold(first.clone(), |sum, &index| arith::add(&sum, &self.coeffs[index]))?;
            sorted.push(exps, position, sum);
        }
        Ok(sorted)
    }

    /// The sum of the terms under the current order.
    pub fn sum(self, order: &SharedOrder, sugar: Option<i64>) -> Result<Value> {
        let current = order.get(self.nvars);
        Ok(self.sorted(&current)?.finish(order, sugar))
    }
}

#[inline]
fn compare_monomials(order: &TermOrder, a: TermRef, b: TermRef) -> Ordering {
    if a.1 | b.1 == 0 { order.compare(a.0, b.0) } else { order.compare_in_module((a.0, a.1), (b.0, b.1)) }
}

fn mismatch() -> Error {
    Error::new("the distributed polynomials have different numbers of variables")
}

/// At least one term, arranged under the order that held when it was made.
#[derive(Clone)]
pub struct Dist {
    order: SharedOrder,
    /// Shared with the polynomials of which this one is a rest.
    terms: Rc<Terms>,
    start: usize,
    sugar: i64,
}

impl Dist {
    /// The sum of terms in any order, all with the same number of exponents.
    pub fn from_terms(order: &SharedOrder, terms: Vec<Term>) -> Result<Value> {
        let mut all = Terms::with_capacity(terms.first().map_or(0, |term| term.0.len()), terms.len());
        for (exps, position, coeff) in terms {
            if exps.len() != all.nvars {
                return Err(mismatch());
            }
            all.push(&exps, position, coeff);
        }
        all.sum(order, None)
    }

    /// One term.
    pub fn term(order: &SharedOrder, exps: &[i32], position: u32, coeff: Value) -> Value {
        let mut terms = Terms::with_capacity(exps.len(), 1);
        terms.push(exps, position, coeff);
        terms.finish(order, None)
    }

    pub fn nvars(&self) -> usize {
        self.terms.nvars
    }

    /// The degree that it would have if it had been computed from homogenized polynomials.
    pub fn sugar(&self) -> i64 {
        self.sugar
    }

    /// The current order for its variables.
    pub fn order(&self) -> Rc<TermOrder> {
        self.order.get(self.nvars())
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = TermRef<'_>> + ExactSizeIterator + Clone {
        (self.start..self.terms.coeffs.len()).map(|index| self.terms.get(index))
    }

    pub fn coeffs(&self) -> &[Value] {
        &self.terms.coeffs[self.start..]
    }

    #[inline]
    pub fn head(&self) -> TermRef<'_> {
        self.terms.get(self.start)
    }

    /// All terms but the head.
    pub fn rest(&self) -> Value {
        if self.coeffs().len() == 1 {
            Value::ZERO
        } else {
            Value::Dist(Rc::new(Dist { start: self.start + 1, ..self.clone() }))
        }
    }

    pub fn type_code(&self) -> i64 {
        if self.head().1 == 0 { 9 } else { 26 }
    }

    /// Gives each term a new position and coefficient, and keeps their arrangement. Zero drops a term.
    pub fn map_terms(&self, mut map: impl FnMut(TermRef) -> Result<(u32, Value)>) -> Result<Value> {
        let mut image = Terms::with_capacity(self.nvars(), self.coeffs().len());
        for term in self.terms() {
            let (position, coeff) = map(term)?;
            image.push(term.0, position, coeff);
        }
        Ok(image.finish(&self.order, Some(self.sugar)))
    }

    pub fn map_coeffs(&self, mut map: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        self.map_terms(|(_, position, coeff)| Ok((position, map(coeff)?)))
    }

    /// Arranged under the current order.
    pub fn sorted(&self) -> Result<Value> {
        let mut terms = Terms::with_capacity(self.nvars(), self.coeffs().len());
        self.terms().for_each(|(exps, position, coeff)| terms.push(exps, position, coeff.clone()));
        terms.sum(&self.order, Some(self.sugar))
    }

    pub(super) fn compare(&self, other: &Dist) -> Ordering {
        if self.nvars() != other.nvars() {
            return self.nvars().cmp(&other.nvars());
        }
        let order = self.order.get(self.nvars());
        let term = |(a, b): (TermRef, TermRef)| compare_monomials(&order, a, b).then_with(|| arith::compare(a.2, b.2));
        let first = self.terms().zip(other.terms()).map(term).find(|order| order.is_ne());
        first.unwrap_or(self.coeffs().len().cmp(&other.coeffs().len()))
    }

    pub(super) fn print(&self, printer: &mut Printer) {
        printer.separated(self.terms(), "+", |printer, (exps, position, coeff)| {
            printer.text("(").value(coeff).text(")*<<");
            printer.separated(exps, ",", |printer, exponent| {
                printer.display(exponent);
            });
            if position > 0 {
                printer.text(":").display(position);
            }
            printer.text(">>");
        });
    }
}
