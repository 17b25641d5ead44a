//! Polynomials and vectors of polynomials as plain lists of terms.

use crate::algebra::{MPoly, Ring, control};

/// The largest exponent in a Groebner computation.
pub const MAX_EXPONENT: i32 = (1 << 30) - 1;

/// An exponent as the engine stores it, or a refusal.
#[inline]
pub(super) fn narrowed(exponent: u64) -> i32 {
    if exponent > MAX_EXPONENT as u64 {
        control::refuse("the exponent is too large for a Groebner computation: the limit is 2^30-1");
    }
    exponent as i32
}

/// Distinct terms `c x^a e_i`, with position 0 for a plain polynomial. Results list the largest term first.
#[derive(Clone, Debug, PartialEq)]
pub struct Element<C> {
    nvars: usize,
    exps: Vec<i32>,
    positions: Vec<u32>,
    coeffs: Vec<C>,
}

impl<C> Element<C> {
    pub fn zero(nvars: usize) -> Self {
        Element { nvars, exps: Vec::new(), positions: Vec::new(), coeffs: Vec::new() }
    }

    /// Zero, with room for `len` terms.
    pub fn with_capacity(nvars: usize, len: usize) -> Self {
        let exps = Vec::with_capacity(nvars * len);
        Element { nvars, exps, positions: Vec::with_capacity(len), coeffs: Vec::with_capacity(len) }
    }

    /// Appends a non-zero term with non-negative exponents.
    pub fn push(&mut self, exps: &[i32], position: u32, coeff: C) {
        debug_assert_eq!(exps.len(), self.nvars);
        self.exps.extend_from_slice(exps);
        self.positions.push(position);
        self.coeffs.push(coeff);
    }

    pub fn nvars(&self) -> usize {
        self.nvars
    }

    /// The highest position of a term.
    pub fn rank(&self) -> u32 {
        self.positions.iter().copied().max().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    pub fn coeffs(&self) -> &[C] {
        &self.coeffs
    }

    /// The exponents, position and coefficient of each term.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[i32], u32, &C)> {
        let term = |index| (&self.exps[index * self.nvars..][..self.nvars], self.positions[index], &self.coeffs[index]);
        (0..self.coeffs.len()).map(term)
    }

    /// Maps each position and coefficient, and drops the terms that give `None`.
    pub fn filter_map<D>(&self, mut map: impl FnMut(u32, &C) -> Option<(u32, D)>) -> Element<D> {
        let mut out = Element::zero(self.nvars);
        for (exps, position, coeff) in self.terms() {
            if let Some((position, coeff)) = map(position, coeff) {
                out.push(exps, position, coeff);
            }
        }
        out
    }

    /// The terms at the positions from `first` on, which moves to position `to`.
    pub fn tail_from(&self, first: u32, to: u32) -> Self
    where
        C: Clone,
    {
        self.filter_map(|position, coeff| Some((position.checked_sub(first)? + to, coeff.clone())))
    }

    /// The terms at the positions before `end`.
    pub fn before(&self, end: u32) -> Self
    where
        C: Clone,
    {
        self.filter_map(|position, coeff| (position < end).then(|| (position, coeff.clone())))
    }

    /// The terms of greatest weight.
    pub fn initial_form(&self, weights: &[i64]) -> Self
    where
        C: Clone,
    {
        let weigh = |exps: &[i32]| weights.iter().zip(exps).map(|(&w, &e)| i128::from(w) * i128::from(e)).sum::<i128>();
        let top = self.terms().map(|term| weigh(term.0)).max();
        let mut form = Element::zero(self.nvars);
        let terms = self.terms().filter(|term| Some(weigh(term.0)) == top);
        terms.for_each(|(exps, position, coeff)| form.push(exps, position, coeff.clone()));
        form
    }

    /// Maps the coefficients by a function that gives no zero.
    pub fn map<D>(&self, map: impl FnMut(&C) -> D) -> Element<D> {
        let coeffs = self.coeffs.iter().map(map).collect();
        Element { nvars: self.nvars, exps: self.exps.clone(), positions: self.positions.clone(), coeffs }
    }

    /// [`Element::map`] that keeps the monomials where they are.
    pub fn into_map<D>(self, map: impl FnMut(&C) -> D) -> Element<D> {
        let coeffs = self.coeffs.iter().map(map).collect();
        Element { nvars: self.nvars, exps: self.exps, positions: self.positions, coeffs }
    }
}

impl<C: Ring> Element<C> {
    pub fn from_poly(poly: &MPoly<C>) -> Self {
        let exps = poly.terms().flat_map(|(exps, _)| exps).map(|&e| narrowed(e)).collect();
        Element { nvars: poly.nvars(), exps, positions: vec![0; poly.len()], coeffs: poly.coeffs().to_vec() }
    }

    /// The polynomial at one position.
    pub fn component(&self, position: u32) -> MPoly<C> {
        let exps: Vec<u64> = self.exps.iter().map(|&e| e as u64).collect();
        let chosen = (0..self.coeffs.len()).filter(|&index| self.positions[index] == position);
        let term = |index: usize| (&exps[index * self.nvars..][..self.nvars], self.coeffs[index].clone());
        MPoly::from_terms(self.nvars, chosen.map(term))
    }
}
