//! Sums and products of distributed polynomials.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Dist, TermRef, Terms, compare_monomials, mismatch};
use crate::algebra::groebner::{MAX_EXPONENT, Space};
use crate::algebra::{Int, control};
use crate::runtime::{Error, Result, Value, arith};
use crate::syntax::ast::Arith;

impl Dist {
    /// `left op right` where one of them is `self`; `None` if that has no meaning.
    pub(in crate::runtime) fn arith(&self, op: Arith, left: &Value, right: &Value) -> Option<Result<Value>> {
        let constant = |scalar: &Value| Dist::term(&self.order, &vec![0; self.nvars()], 0, scalar.clone());
        Some(match (op, left, right) {
            (Arith::Add | Arith::Sub, Value::Dist(a), Value::Dist(b)) if a.type_code() == b.type_code() => {
                a.merged(op, b)
            }
            (Arith::Add | Arith::Sub, ..) if self.type_code() != 9 => return None,
            (Arith::Add | Arith::Sub, ..) if left.is_scalar() => arith::apply(op, &constant(left), right),
            (Arith::Add | Arith::Sub, ..) if right.is_scalar() => arith::apply(op, left, &constant(right)),
            (Arith::Mul, Value::Dist(a), Value::Dist(b)) => a.times(b, false),
            (Arith::Mul, ..) if left.is_scalar() => self.map_coeffs(|coeff| arith::mul(left, coeff)),
            (Arith::Mul | Arith::Div, ..) if right.is_scalar() => {
                self.map_coeffs(|coeff| arith::apply(op, coeff, right))
            }
            (Arith::Pow, _, Value::Int(exponent)) => self.power(left, exponent.to_u64()?),
            _ => return None,
        })
    }

    /// Whether all its terms are above those of a polynomial of the same kind.
    pub(in crate::runtime) fn is_above(&self, other: &Dist) -> bool {
        let is_above = |last| compare_monomials(&self.order(), last, other.head()).is_gt();
        (self.nvars(), self.type_code()) == (other.nvars(), other.type_code())
            && self.terms().next_back().is_some_and(is_above)
    }

    /// Adds a polynomial that it [is above](Dist::is_above), and tells whether it could: its terms must be its own.
    pub(in crate::runtime) fn append(&mut self, other: &Dist) -> bool {
        let Some(terms) = std::rc::Rc::get_mut(&mut self.terms) else { return false };
        terms.append(&other.terms, other.start..other.terms.coeffs.len());
        self.sugar = self.sugar.max(other.sugar);
        true
    }

    fn power(&self, value: &Value, exponent: u64) -> Result<Value> {
        control::reserve((self.coeffs().len() - 1) as f64 * (exponent as f64).powi(2) / 8.0);
        arith::repeated_product(value, exponent, Value::ONE)
    }

    /// The sum or difference of two polynomials that are arranged under the current order.
    fn merged(&self, op: Arith, other: &Dist) -> Result<Value> {
        if self.nvars() != other.nvars() {
            return Err(mismatch());
        }
        let order = self.order.get(self.nvars());
        let mut sum = Terms::with_capacity(self.nvars(), self.coeffs().len() + other.coeffs().len());
        let mut next = self.start;
        for term in other.terms() {
            let side = |index| (index, compare_monomials(&order, self.terms.get(index), term));
            let end = self.terms.coeffs.len();
            let (stop, side) = (next..end).map(side).find(|(_, side)| side.is_le()).unwrap_or((end, Ordering::Less));
            sum.append(&self.terms, next..stop);
            next = stop + usize::from(side.is_eq());
            let coeff = match side {
                Ordering::Equal => arith::apply(op, &self.terms.coeffs[stop], term.2)?,
                _ if op == Arith::Sub => arith::neg(term.2)?,
                _ => term.2.clone(),
            };
            sum.push(term.0, term.1, coeff);
        }
        sum.append(&self.terms, next..self.terms.coeffs.len());
        Ok(sum.finish(&self.order, Some(self.sugar.max(other.sugar))))
    }

    /// The product, commutative or in the Weyl algebra.
    pub fn times(&self, other: &Dist, weyl: bool) -> Result<Value> {
        let nvars = self.nvars();
        if nvars != other.nvars() {
            return Err(mismatch());
        }
        if self.head().1.min(other.head().1) > 0 {
            return Err(Error::new("two elements of a module have no product"));
        }
        let allowed = if weyl { 0 } else { -MAX_EXPONENT }..=MAX_EXPONENT;
        if !self.terms().chain(other.terms()).all(|term| term.0.iter().all(|e| allowed.contains(e))) {
            return Err(Error::new(format!(
                "an exponent of a factor is not between {} and {MAX_EXPONENT}",
                allowed.start()
            )));
        }
        let sugar = Some(self.sugar.saturating_add(other.sugar));
        let pairs = self.terms().flat_map(|a| other.terms().map(move |b| (a, b)));
        if !weyl && self.coeffs().len().min(other.coeffs().len()) == 1 {
            let mut product = Terms::with_capacity(nvars, self.coeffs().len().max(other.coeffs().len()));
            for (a, b) in pairs {
                let exps: SmallVec<[i32; 16]> = a.0.iter().zip(b.0).map(|(a, b)| a + b).collect();
                product.push(&exps, a.1.max(b.1), arith::mul(a.2, b.2)?);
            }
            return Ok(product.finish(&self.order, sugar));
        }
        let space = if weyl { Space::weyl_unchecked } else { Space::commutative }(nvars, (*self.order()).clone());
        collect_products(&space, pairs)?.sum(&self.order, sugar)
    }
}

/// The sum of the products of pairs of terms, in no order.
fn collect_products<'a>(space: &Space, pairs: impl Iterator<Item = (TermRef<'a>, TermRef<'a>)>) -> Result<Terms> {
    let mut sums: FxHashMap<SmallVec<[i32; 12]>, Value> = FxHashMap::default();
    let mut key = SmallVec::new();
    for (a, b) in pairs {
        control::checkpoint();
        let (coeff, mut outcome): (_, Result<()>) = (arith::mul(a.2, b.2)?, Ok(()));
        let mut add = |exps: &[i32], weight: &Int| {
            let term = if weight.is_one() { coeff.clone() } else { arith::mul(&coeff, &weight.clone().into())? };
            key.clear();
            key.extend_from_slice(exps);
            key.push(a.1.max(b.1) as i32);
            if sums.len() == sums.capacity() {
                // A full table moves to one of twice the size.
                control::make_room(sums.len() * 5 / 2 * (size_of_val(&key) + size_of::<Value>()));
            }
            match sums.get_mut(&key) {
                Some(sum) => *sum = arith::add(sum, &term)?,
                None => drop(sums.insert(key.clone(), term)),
            }
            Ok(())
        };
        space.product_terms(a.0, b.0, |exps, weight| {
            outcome = std::mem::replace(&mut outcome, Ok(())).and_then(|()| add(exps, weight))
        });
        outcome?;
    }
    let mut terms = Terms::with_capacity(space.nvars(), sums.len());
    sums.into_iter().for_each(|(key, sum)| terms.push(&key[..space.nvars()], key[space.nvars()] as u32, sum));
    Ok(terms)
}
