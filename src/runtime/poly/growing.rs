//! `S += T` without copying `S`.

use std::cell::{Cell, OnceCell};

use super::{Body, Poly, Store, to_qmpoly};
use crate::algebra::mpoly::Growing;
use crate::algebra::{Int, Integral, QMPoly, ZMPoly, control};
use crate::runtime::Value;

/// A sum over Q that grows until it is first read. Then its numerator moves to `finished`.
pub(super) struct Sum {
    num: Cell<Growing>,
    pub den: Int,
    finished: OnceCell<Body>,
    pub len: usize,
}

impl Sum {
    pub fn body(&self) -> &Body {
        // A stop would lose the numerator, which a variable holds.
        let finish = || Body::Rational(QMPoly::reduced(self.num.take().finish(), self.den.clone()));
        self.finished.get_or_init(|| control::unstoppable(finish))
    }
}

impl Poly {
    /// The numerator of `sign other` over the denominator of this polynomial, if it is short and fits.
    pub(in crate::runtime) fn summand(&self, other: &Value, sign: i64) -> Option<ZMPoly> {
        let den = match &self.store {
            Store::Rows(Body::Rational(poly)) => poly.den(),
            Store::Sum(sum) => &sum.den,
            _ => return None,
        };
        let is_short = matches!(other, Value::Poly(other) if other.len() <= self.len() / 16);
        let other = (is_short && self.vars.is_sorted()).then(|| to_qmpoly(other, &self.vars))??;
        Some(other.num().scaled(&(den.exact_div(other.den())? * Int::new(sign))))
    }

    /// Adds a [`Poly::summand`] unless something would cancel, and tells whether it did. It is never stopped halfway.
    pub(in crate::runtime) fn absorb(&mut self, summand: &ZMPoly) -> bool {
        let (mut num, den) = match &mut self.store {
            Store::Sum(sum) if sum.finished.get().is_none() => (sum.num.take(), sum.den.clone()),
            store => {
                let body = match store {
                    Store::Rows(body) => Some(body),
                    Store::Sum(sum) => sum.finished.get_mut(),
                    Store::Wide(_) | Store::Separate(_) => None,
                };
                let Some(Body::Rational(poly)) = body else { return false };
                let (num, den) = std::mem::replace(poly, ZMPoly::zero(0).into()).into_parts();
                (Growing::new(num), den)
            }
        };
        // A new term cannot raise the content, but a changed one may bring a factor of the denominator into it.
        let done = control::unstoppable(|| num.absorb(summand, den.is_one()));
        self.store = Store::Sum(Box::new(Sum { len: num.len(), num: Cell::new(num), den, finished: OnceCell::new() }));
        done
    }
}
