//! Distributed polynomials, `(3)*<<2,1>>`, and elements of free modules, `(3)*<<2,1:4>>`.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::print::Printer;
use super::{Error, Result, Value, arith};
use crate::algebra::control;
use crate::algebra::groebner::TermOrder;
use crate::syntax::ast::Arith;

/// An interpreter's current term order, which its distributed polynomials share.
pub type SharedOrder = Rc<RefCell<TermOrder>>;

/// Exponents, the position in a module (0 in a polynomial), and a coefficient.
pub type Term = (Vec<i32>, u32, Value);

/// At least one term, arranged under the order that held when it was made.
pub struct Dist {
    order: SharedOrder,
    monomials: Vec<(Vec<i32>, u32)>,
    coeffs: Vec<Value>,
}

impl Dist {
    /// The sum of terms in any order, all with the same number of exponents.
    pub fn from_terms(order: &SharedOrder, mut terms: Vec<Term>) -> Result<Value> {
        let current = order.borrow();
        if let Some((first, ..)) = terms.first() {
            current.check_fits(first.len())?;
            if terms.iter().any(|term| term.0.len() != first.len()) {
                return Err(Error::new("the distributed polynomials have different numbers of variables"));
            }
        }
        terms.sort_by(|a, b| current.compare_in_module((&b.0, b.1), (&a.0, a.1)));
        let (mut monomials, mut coeffs) = (Vec::new(), Vec::new());
        for like in terms.chunk_by(|a, b| (&a.0, a.1) == (&b.0, b.1)) {
            let coeff = arith::sum(like.iter().map(|term| term.2.clone()).collect())?;
            if !coeff.is_zero() {
                monomials.push((like[0].0.clone(), like[0].1));
                coeffs.push(coeff);
            }
        }
        Ok(if coeffs.is_empty() {
            Value::ZERO
        } else {
            Value::Dist(Rc::new(Dist { order: order.clone(), monomials, coeffs }))
        })
    }

    pub fn terms(&self) -> impl Iterator<Item = (&[i32], u32, &Value)> {
        self.monomials.iter().zip(&self.coeffs).map(|((exps, position), coeff)| (&exps[..], *position, coeff))
    }

    pub fn coeffs(&self) -> &[Value] {
        &self.coeffs
    }

    pub fn type_code(&self) -> i64 {
        if self.monomials[0].1 == 0 { 9 } else { 26 }
    }

    pub fn map_coeffs(&self, mut map: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        let terms = self.terms().map(|(exps, position, coeff)| Ok((exps.to_vec(), position, map(coeff)?)));
        Dist::from_terms(&self.order, terms.collect::<Result<_>>()?)
    }

    /// `left op right` where one of them is `self`; `None` if that has no meaning.
    pub(super) fn arith(&self, op: Arith, left: &Value, right: &Value) -> Option<Result<Value>> {
        let terms = |value: &Value| match value {
            Value::Dist(dist) => {
                Some(dist.terms().map(|(exps, position, coeff)| (exps.to_vec(), position, coeff.clone())).collect())
            }
            _ => value.is_scalar().then(|| vec![(vec![0; self.monomials[0].0.len()], 0, value.clone())]),
        };
        Some(match op {
            Arith::Add => Dist::from_terms(&self.order, [terms(left)?, terms(right)?].concat()),
            Arith::Sub => arith::neg(right).and_then(|right| arith::add(left, &right)),
            Arith::Mul => self.product(&terms(left)?, &terms(right)?),
            Arith::Div if right.is_scalar() => self.map_coeffs(|coeff| arith::div(coeff, right)),
            Arith::Pow => arith::repeated_product(left, right.as_int()?.to_u64()?, Value::ONE),
            _ => return None,
        })
    }

    fn product(&self, left: &[Term], right: &[Term]) -> Result<Value> {
        let mut terms = Vec::new();
        for a in left {
            control::checkpoint();
            for b in right {
                let exps = a.0.iter().zip(&b.0).map(|(a, b)| a.checked_add(*b)).collect::<Option<_>>();
                terms.push((
                    exps.ok_or_else(|| Error::new("the exponent is too large"))?,
                    a.1.max(b.1),
                    arith::mul(&a.2, &b.2)?,
                ));
            }
        }
        Dist::from_terms(&self.order, terms)
    }

    pub(super) fn compare(&self, other: &Dist) -> Ordering {
        let order = self.order.borrow();
        let term = |(a, b): ((&[i32], u32, &Value), (&[i32], u32, &Value))| {
            let monomials = || order.compare_in_module((a.0, a.1), (b.0, b.1));
            a.0.len().cmp(&b.0.len()).then_with(monomials).then_with(|| arith::compare(a.2, b.2))
        };
        self.terms()
            .zip(other.terms())
            .map(term)
            .find(|order| order.is_ne())
            .unwrap_or(self.coeffs.len().cmp(&other.coeffs.len()))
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
