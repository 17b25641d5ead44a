//! Laurent series that know how many of their terms are right.

use super::{fractions, power};
use crate::algebra::constant::{Constant, Polynomial};
use crate::algebra::control;

/// The largest order of a zero or a pole. Sums of a few such orders fit a word.
pub const MAX_ORDER: i64 = 1 << 60;

/// An order as stored, or a refusal if it is beyond [`MAX_ORDER`].
pub fn checked_order(order: i128) -> i64 {
    if order.abs() > MAX_ORDER.into() {
        control::refuse("the order of a zero or a pole is too large: the limit is 2^60");
    }
    order as i64
}

/// `t^start * terms + O(t^end)`. The first term does not reduce to 0; without terms, `start` is `end`.
#[derive(Clone, Debug)]
pub struct Laurent {
    start: i64,
    terms: Polynomial,
    end: i64,
}

impl Laurent {
    /// `t^start * terms + O(t^end)`, for any terms.
    pub fn new(start: i64, terms: Polynomial, end: i64) -> Laurent {
        let known = usize::try_from(end - start).unwrap_or(0);
        let first = terms.support().next();
        match first.filter(|&first| first < known) {
            Some(first) => Laurent { start: start + first as i64, terms: terms.truncated(known).lowered(first), end },
            None => Laurent { start: end, terms: Polynomial::zero(), end },
        }
    }

    /// The exponent of the first term, or [`Laurent::end`] if none is known.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The first exponent whose coefficient is not known.
    pub fn end(&self) -> i64 {
        self.end
    }

    /// The power series `self / t^start`.
    pub fn terms(&self) -> &Polynomial {
        &self.terms
    }

    /// How many terms are known, from the first on.
    pub fn len(&self) -> usize {
        (self.end - self.start) as usize
    }

    /// The coefficient of `t^exponent`, for an exponent below the end.
    pub fn coeff(&self, exponent: i64) -> Constant {
        debug_assert!(exponent < self.end);
        usize::try_from(exponent - self.start).map_or(Constant::ZERO, |k| self.terms.coeff(k))
    }

    /// All known coefficients, from the first term on.
    pub fn coefficients(&self) -> Vec<Constant> {
        control::reserve(64.0 * self.len() as f64);
        let mut coefficients = match self.terms.as_rational() {
            Some(terms) => fractions::in_lowest_terms(terms).into_iter().map(Constant::from).collect(),
            None => self.terms.coefficients(),
        };
        coefficients.resize(self.len(), Constant::ZERO);
        coefficients
    }

    /// The terms from exponent 0 up to `len`, of a series that has no earlier ones.
    pub fn power_series(&self, len: usize) -> Polynomial {
        match len.checked_sub(self.start as usize) {
            Some(kept @ 1..) => self.terms.truncated(kept).shifted(self.start as usize),
            _ => Polynomial::zero(),
        }
    }

    /// The same series, known only below `end`.
    pub fn until(&self, end: i64) -> Laurent {
        Laurent::new(self.start, self.terms.clone(), end.min(self.end))
    }

    /// The series in `t^step`, of a series in which only such powers occur.
    pub fn deflated(&self, step: i64) -> Laurent {
        if step == 1 {
            return self.clone();
        }
        let terms = self.terms.rearranged(self.terms.len().div_ceil(step as usize), |k| Some(k * step as usize));
        let above = |exponent: i64| (exponent + step - 1).div_euclid(step);
        Laurent::new(above(self.start), terms, above(self.end))
    }

    pub fn plus(&self, other: &Laurent) -> Laurent {
        let (start, end) = (self.start.min(other.start), self.end.min(other.end));
        let aligned = |series: &Laurent| match usize::try_from(end - series.start) {
            Ok(kept @ 1..) => series.terms.truncated(kept).shifted((series.start - start) as usize),
            _ => Polynomial::zero(),
        };
        Laurent::new(start, aligned(self) + aligned(other), end)
    }

    pub fn times(&self, other: &Laurent) -> Laurent {
        let (start, len) = (checked_order((self.start + other.start).into()), self.len().min(other.len()));
        Laurent::new(start, power::product(&self.terms, &other.terms, len), start + len as i64)
    }

    /// The quotient by a series whose first term is known not to vanish.
    pub fn over(&self, other: &Laurent) -> Laurent {
        let (start, len) = (checked_order((self.start - other.start).into()), self.len().min(other.len()));
        Laurent::new(start, power::quotient(&self.terms, &other.terms, len), start + len as i64)
    }
}
