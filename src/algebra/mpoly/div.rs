//! Exact division over Z and over finite fields.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Failure, Sums, Wide, Words};
use super::packing::{Key, Packing};
use super::pointwise::Pointwise;
use super::windows::{Terms, WINDOW_BYTES, add_row, packed};
use super::{MPoly, ZMPoly};
use crate::algebra::modular::{FiniteField, Polys, prime_drawn_from};
use crate::algebra::{Int, control};

/// An inexact division with a quotient of a higher degree may fill the memory with growing coefficients before it fails.
const LONG_QUOTIENT: u64 = 1000;

impl ZMPoly {
    /// The quotient over Z, if there is one.
    pub fn exact_div(&self, divisor: &ZMPoly) -> Option<ZMPoly> {
        if self.is_zero() || divisor.is_zero() {
            return (!divisor.is_zero()).then(|| self.clone());
        }
        if let [factor] = divisor.coeffs.as_slice() {
            let exps = self.exps.iter().zip(divisor.exps.iter().cycle()).map(|(a, b)| a.checked_sub(*b));
            let coeffs = self.coeffs.iter().map(|c| c.exact_div(factor));
            return Some(MPoly {
                nvars: self.nvars,
                exps: exps.collect::<Option<_>>()?,
                coeffs: coeffs.collect::<Option<_>>()?,
            });
        }
        let division = Division::new(self, divisor)?;
        self.coeffs.last()?.exact_div(divisor.coeffs.last()?)?;
        if let Some(var) = self.only_variable().filter(|&var| self.degree(var) < 4 * self.len() as u64) {
            return Some(ZMPoly::from_dense(self.nvars, var, &self.to_dense(var).exact_div(&divisor.to_dense(var))?));
        }
        if let Some(verdict) = Pointwise::for_quotient(self, divisor).and_then(|method| method.quotient(self, divisor))
        {
            return verdict;
        }
        let bits = |f: &ZMPoly| f.coeffs.iter().map(Int::bits).max().unwrap_or(0);
        // The bits that sums of a given width leave for the quotient.
        let room = |width: u64| (width - 3).saturating_sub(bits(divisor) + u64::from(divisor.len().ilog2()));
        let outcome = match bits(self).max(bits(divisor)) {
            ..126 if bits(divisor) < 64 => division.run(Words(room(128).min(63))),
            ..176 => division.run(Wide::<3>(room(192))),
            176..304 => division.run(Wide::<5>(room(320))),
            _ => Err(Failure::Overflow),
        };
        if outcome != Err(Failure::Overflow) {
            return outcome.ok();
        }
        let is_long = division.degrees.iter().any(|&degree| degree > LONG_QUOTIENT.max(self.len() as u64));
        if is_long && !self.may_be_multiple_of(divisor) {
            return None;
        }
        division.run(Sums).ok()
    }

    /// Whether the division is exact modulo a prime, where a quotient that is not one cannot grow.
    fn may_be_multiple_of(&self, divisor: &ZMPoly) -> bool {
        let field = prime_drawn_from(&(self, divisor));
        let image = self.image(field);
        image.is_zero() || image.exact_div_in(&divisor.image(field), field).is_some()
    }
}

/// The quotient by a known divisor.
impl std::ops::Div for &ZMPoly {
    type Output = ZMPoly;
    fn div(self, divisor: &ZMPoly) -> ZMPoly {
        self.exact_div(divisor).expect("a known divisor divides")
    }
}

impl<C: Clone> MPoly<C> {
    /// The quotient over a finite field, if there is one.
    pub fn exact_div_in(&self, divisor: &Self, field: impl FiniteField<Element = C>) -> Option<Self> {
        if self.is_zero() || divisor.is_zero() {
            return (!divisor.is_zero()).then(|| self.clone());
        }
        Division::new(self, divisor)?.run(Polys(field)).ok()
    }
}

struct Division<'a, C> {
    dividend: &'a MPoly<C>,
    divisor: &'a MPoly<C>,
    /// The degrees that a quotient must have.
    degrees: Vec<u64>,
    packing: Packing,
}

impl<'a, C> Division<'a, C> {
    fn new(dividend: &'a MPoly<C>, divisor: &'a MPoly<C>) -> Option<Self> {
        let whole = dividend.degrees();
        let degrees = whole.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect::<Option<_>>()?;
        let mut last_terms = dividend.exps(dividend.len() - 1).iter().zip(divisor.exps(divisor.len() - 1));
        last_terms.all(|(a, b)| a >= b).then(|| Division { dividend, divisor, degrees, packing: Packing::new(&whole) })
    }

    fn run<A: Arithmetic<Coeff = C>>(&self, arithmetic: A) -> Result<MPoly<C>, Failure> {
        let likely_products = self.dividend.len() as f64 * (self.divisor.len() as f64).sqrt();
        match self.packing.words {
            1 if self.packing.volume <= 16.0 * likely_products => self.in_arrays(arithmetic),
            1 => self.in_table::<[u64; 1], A>(arithmetic),
            2 => self.in_table::<[u64; 2], A>(arithmetic),
            _ => self.in_table::<Vec<u64>, A>(arithmetic),
        }
    }

    /// Appends the term of the quotient that cancels `sum` at `key`, and returns its negative.
    fn cancel<K: Key, A>(
        &self,
        arithmetic: A,
        quotient: &mut MPoly<C>,
        key: K,
        sum: C,
    ) -> Result<(K, A::Operand), Failure>
    where
        A: Arithmetic<Coeff = C>,
    {
        for ((exponent, lead), degree) in self.packing.unpack(key).zip(self.divisor.exps(0)).zip(&self.degrees) {
            quotient.exps.push(exponent.checked_sub(*lead).filter(|e| e <= degree).ok_or(Failure::Inexact)?);
        }
        let coeff = arithmetic.quotient(&sum, &self.divisor.coeffs[0])?;
        let term = (self.packing.pack(quotient.exps(quotient.len())), arithmetic.negated(arithmetic.operand(&coeff)));
        quotient.coeffs.push(coeff);
        Ok(term)
    }

    /// Works down a dense array, of which one window exists at a time.
    fn in_arrays<A: Arithmetic<Coeff = C>>(&self, arithmetic: A) -> Result<MPoly<C>, Failure> {
        let divisor: Terms<[u64; 1], A> = packed(arithmetic, &self.packing, self.divisor);
        let top = self.packing.index(self.dividend.exps(0));
        let width = (WINDOW_BYTES / size_of::<A::Cell>()).max(self.dividend.len() / 8).min(top + 1);
        let (mut quotient, mut cells) = (MPoly::zero(self.dividend.nvars), vec![A::Cell::default(); width]);
        let mut dividend = self.dividend.terms().map(|(exps, c)| (self.packing.index(exps), c)).peekable();
        // The quotient's terms whose products are not all subtracted, each with its next term of the divisor.
        let mut rows: Vec<(u64, A::Operand, usize)> = Vec::new();
        for floor in (0..=top / width).rev().map(|k| k * width) {
            while let Some((index, c)) = dividend.next_if(|(index, _)| *index >= floor) {
                arithmetic.add(&mut cells[index - floor], c);
            }
            rows.retain_mut(|(key, x, next)| {
                *next += add_row(arithmetic, &mut cells, key.wrapping_sub(floor as u64), x, &divisor[*next..]);
                *next < divisor.len()
            });
            for place in (0..width).rev() {
                let Some(sum) = arithmetic.take(&mut cells[place]) else { continue };
                let ([key], x) = self.cancel(arithmetic, &mut quotient, [(floor + place) as u64], sum)?;
                let next = 1 + add_row(arithmetic, &mut cells, key.wrapping_sub(floor as u64), &x, &divisor[1..]);
                rows.push((key, x, next));
            }
        }
        Ok(quotient)
    }

    /// Keeps the remainder in a hash table, and its monomials in a heap.
    fn in_table<K: Key, A: Arithmetic<Coeff = C>>(&self, arithmetic: A) -> Result<MPoly<C>, Failure> {
        let divisor: Terms<K, A> = packed(arithmetic, &self.packing, self.divisor);
        let mut table = FxHashMap::<K, A::Cell>::with_capacity_and_hasher(self.dividend.len(), Default::default());
        let mut heap = BinaryHeap::new();
        self.dividend
            .terms()
            .for_each(|(exps, c)| arithmetic.add(table.entry(self.packing.pack(exps)).or_default(), c));
        // The dividend's own monomials are in order already, and most products fall on them.
        let mut given = self.dividend.terms().map(|(exps, _)| self.packing.pack::<K>(exps)).peekable();
        let mut quotient = MPoly::zero(self.dividend.nvars);
        while let Some(key) = given.next_if(|key| Some(key) > heap.peek()).or_else(|| heap.pop()) {
            control::checkpoint();
            let Some(sum) = table.remove(&key).and_then(|mut cell| arithmetic.take(&mut cell)) else { continue };
            let (key, x) = self.cancel(arithmetic, &mut quotient, key, sum)?;
            for (other, y) in &divisor[1..] {
                let entry = table.entry(key.plus(other));
                if let Entry::Vacant(new) = &entry {
                    heap.push(new.key().clone());
                }
                arithmetic.add_mul(entry.or_default(), &x, y);
            }
        }
        Ok(quotient)
    }
}
