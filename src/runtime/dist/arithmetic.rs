//! Sums and products of distributed polynomials.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Dist, TermRef, Terms, compare_monomials, mismatch};
use crate::algebra::groebner::{MAX_EXPONENT, Space};
use crate::algebra::{Int, control};
use crate::runtime::{Error, Result, Value, arith};
use crate::syntax::ast::Arith;

/// `a op b`, without a call for machine integers.
#[inline(always)]
fn combined(op: Arith, a: &Value, b: &Value) -> Result<Value> {
    let word = a.small().zip(b.small()).and_then(|(a, b)| match op {
        Arith::Add => a.checked_add(b),
        Arith::Sub => a.checked_sub(b),
        Arith::Mul => a.checked_mul(b),
        _ => None,
    });
    word.map_or_else(|| arith::apply(op, a, b), |word| Ok(word.into()))
}

/// A clone, without a call for an integer.
#[inline(always)]
fn copied(coeff: &Value) -> Value {
    if let Value::Int(n) = coeff { Value::Int(n.clone()) } else { coeff.clone() }
}

/// An error unless the exponents of a factor leave room for those of a product.
fn check_factor(entries: &[i32], nvars: usize, weyl: bool) -> Result<()> {
    let allowed = if weyl { 0 } else { -MAX_EXPONENT }..=MAX_EXPONENT;
    let are_plain = entries.iter().fold(0, |bits, &e| bits | e as u32) <= MAX_EXPONENT as u32;
    if are_plain || entries.chunks(nvars + 1).all(|term| term[..nvars].iter().all(|e| allowed.contains(e))) {
        return Ok(());
    }
    Err(Error::new(format!("an exponent of a factor is not between {} and {MAX_EXPONENT}", allowed.start())))
}

impl Dist {
    fn is_rational(&self) -> bool {
        self.coeffs().iter().all(|coeff| matches!(coeff, Value::Int(_) | Value::Rat(_)))
    }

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
            // Division without fractions mostly scales by 1.
            (Arith::Mul, ..) if left.is_one() && self.is_rational() => Ok(right.clone()),
            (Arith::Mul | Arith::Div, ..) if right.is_one() && self.is_rational() => Ok(left.clone()),
            (Arith::Mul, ..) if left.is_scalar() => self.map_coeffs(|coeff| combined(op, left, coeff)),
            (Arith::Mul | Arith::Div, ..) if right.is_scalar() => self.map_coeffs(|coeff| combined(op, coeff, right)),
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
        terms.append(&other.terms, other.start);
        self.rank.set(0);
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
        let (order, width) = (self.order(), self.nvars() + 1);
        let (own_entries, own_coeffs) = (self.entries(), self.coeffs());
        let mut entries = Vec::with_capacity(own_entries.len() + other.entries().len());
        let mut coeffs = Vec::with_capacity(own_coeffs.len() + other.coeffs().len());
        let (mut own, mut next) = (self.terms(), 0);
        let mut current = own.next();
        for (term, monomial) in other.terms().zip(other.entries().chunks_exact(width)) {
            let (start, mut side) = (next, Ordering::Less);
            while let Some(mine) = current {
                side = compare_monomials(&order, mine, term);
                if side.is_le() {
                    break;
                }
                coeffs.push(copied(mine.2));
                (current, next) = (own.next(), next + 1);
            }
            if start < next {
                entries.extend_from_slice(&own_entries[start * width..next * width]);
            }
            let coeff = if side.is_eq() {
                (current, next) = (own.next(), next + 1);
                combined(op, &own_coeffs[next - 1], term.2)?
            } else if op == Arith::Sub {
                arith::neg(term.2)?
            } else {
                copied(term.2)
            };
            if !coeff.is_zero() {
                entries.extend_from_slice(monomial);
                coeffs.push(coeff);
            }
        }
        entries.extend_from_slice(&own_entries[next * width..]);
        coeffs.extend(own_coeffs[next..].iter().map(copied));
        let sum = Terms { nvars: width - 1, entries: entries.into(), coeffs: coeffs.into() };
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
        check_factor(self.entries(), nvars, weyl)?;
        check_factor(other.entries(), nvars, weyl)?;
        let sugar = Some(self.sugar.saturating_add(other.sugar));
        match (self.coeffs(), other.coeffs()) {
            ([left], _) if !weyl => return other.shifted(self.head(), |own| combined(Arith::Mul, left, own), sugar),
            (_, [right]) if !weyl => return self.shifted(other.head(), |own| combined(Arith::Mul, own, right), sugar),
            _ => {}
        }
        let space = if weyl { Space::weyl_unchecked } else { Space::commutative }(nvars, (*self.order()).clone());
        let terms = match self.coeffs() {
            [Value::Mod(..)] => weyl_multiple(&space, self.head(), other),
            [Value::Int(_) | Value::Rat(_)] if other.is_rational() => weyl_multiple(&space, self.head(), other),
            _ => collect_products(&space, self.terms().flat_map(|a| other.terms().map(move |b| (a, b)))),
        };
        terms?.sum(&self.order, sugar)
    }

    /// The commutative product with a scalar term. It has the sugar of this polynomial.
    pub fn times_term(&self, exps: &[i32], coeff: &Value) -> Result<Value> {
        if self.nvars() != exps.len() {
            return Err(mismatch());
        }
        check_factor(exps, exps.len(), false)?;
        check_factor(self.entries(), exps.len(), false)?;
        self.shifted((exps, 0, coeff), |own| combined(Arith::Mul, coeff, own), Some(self.sugar))
    }

    /// The product with the monomial of `term`, in the same arrangement, with the coefficients mapped by `scale`.
    #[inline]
    fn shifted(&self, term: TermRef, scale: impl Fn(&Value) -> Result<Value>, sugar: Option<i64>) -> Result<Value> {
        let (nvars, mut entries) = (self.nvars(), SmallVec::from_slice(self.entries()));
        for monomial in entries.chunks_exact_mut(nvars + 1) {
            monomial.iter_mut().zip(term.0).for_each(|(e, more)| *e += more);
            monomial[nvars] = term.1.max(monomial[nvars] as u32) as i32;
        }
        Ok(Terms::from_parts(nvars, entries, self.mapped_coeffs(scale)?).finish(&self.order, sugar))
    }
}

/// The terms of a term times an operator, where the sequence of additions does not matter. The commutative product
/// comes first, so that sorting finds it in order.
fn weyl_multiple(space: &Space, left: TermRef, right: &Dist) -> Result<Terms> {
    let [mut terms, mut lower] = [right.coeffs().len(), 0].map(|len| Terms::with_capacity(space.nvars(), len));
    for (exps, position, coeff) in right.terms() {
        let (coeff, position) = (combined(Arith::Mul, left.2, coeff)?, position.max(left.1));
        let (mut is_first, mut outcome) = (true, Ok(()));
        space.product_terms(left.0, exps, |exps, weight| {
            if std::mem::take(&mut is_first) {
                return terms.push(exps, position, copied(&coeff));
            }
            match combined(Arith::Mul, &coeff, &weight.clone().into()) {
                Ok(coeff) => lower.push(exps, position, coeff),
                Err(error) => outcome = Err(error),
            }
        });
        outcome?;
    }
    terms.append(&lower, 0);
    Ok(terms)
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
