//! Distributed polynomials, `(3)*<<2,1>>`, and elements of free modules, `(3)*<<2,1:4>>`.

mod arithmetic;
mod order;

use std::cell::Cell;
use std::cmp::Ordering;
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

    /// The monomials of `entries` with these coefficients, but for those that are zero.
    fn from_parts(nvars: usize, entries: SmallVec<[i32; 12]>, coeffs: SmallVec<[Value; 1]>) -> Terms {
        let all = Terms { nvars, entries, coeffs };
        if !all.coeffs.iter().any(Value::is_zero) {
            return all;
        }
        let mut kept = Terms::with_capacity(nvars, 0);
        all.starting_at(0).for_each(|(exps, position, coeff)| kept.push(exps, position, coeff.clone()));
        kept
    }

    /// Appends a term, unless its coefficient is zero.
    #[inline]
    pub fn push(&mut self, exps: &[i32], position: u32, coeff: Value) {
        if !coeff.is_zero() {
            self.entries.extend(exps.iter().copied());
            self.entries.push(position as i32);
            self.coeffs.push(coeff);
        }
    }

    /// Appends the terms of another from `start` on.
    fn append(&mut self, other: &Terms, start: usize) {
        self.entries.extend_from_slice(&other.entries[start * (self.nvars + 1)..]);
        self.coeffs.extend(other.coeffs[start..].iter().cloned());
    }

    #[inline]
    fn starting_at(&self, start: usize) -> impl DoubleEndedIterator<Item = TermRef<'_>> + ExactSizeIterator + Clone {
        let (nvars, entries, coeffs) = (self.nvars, &self.entries[..], &self.coeffs[..]);
        (start..coeffs.len()).map(move |index| {
            let (exps, rest) = entries[index * (nvars + 1)..].split_at(nvars);
            (exps, rest[0] as u32, &coeffs[index])
        })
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
            self.starting_at(0).map(|(exps, position, _)| order.term_degree(exps, position)).max().unwrap_or(0)
        });
        Value::Dist(Rc::new(Dist { order: order.clone(), terms: Rc::new(self), start: 0, sugar, rank: Cell::new(0) }))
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

#[inline(always)]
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
    /// The highest position once it is known, or 0.
    rank: Cell<u32>,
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
        self.terms.starting_at(self.start)
    }

    /// For each term its exponents, then its position.
    fn entries(&self) -> &[i32] {
        &self.terms.entries[self.start * (self.nvars() + 1)..]
    }

    /// The highest position of a term; 0 for a polynomial.
    pub fn rank(&self) -> u32 {
        if self.rank.get() == 0 && self.head().1 > 0 {
            self.rank.set(self.terms().map(|term| term.1).max().unwrap_or(0));
        }
        self.rank.get()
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
            Value::Dist(Rc::new(Dist { start: self.start + 1, rank: Cell::new(0), ..self.clone() }))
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

    pub fn map_coeffs(&self, map: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        let terms = Terms::from_parts(self.nvars(), SmallVec::from_slice(self.entries()), self.mapped_coeffs(map)?);
        Ok(terms.finish(&self.order, Some(self.sugar)))
    }

    #[inline]
    fn mapped_coeffs(&self, mut map: impl FnMut(&Value) -> Result<Value>) -> Result<SmallVec<[Value; 1]>> {
        if let [only] = self.coeffs() {
            return Ok([map(only)?].into());
        }
        let mut images = Vec::with_capacity(self.coeffs().len());
        for coeff in self.coeffs() {
            images.push(map(coeff)?);
        }
        Ok(images.into())
    }

    /// Arranged under the current order.
    pub fn sorted(&self) -> Result<Value> {
        let mut terms = Terms::with_capacity(self.nvars(), self.coeffs().len());
        terms.append(&self.terms, self.start);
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
