//! Sparse polynomials in several variables.
//!
//! Variables are numbered from 0, and terms descend in the lexicographic order with variable 0
//! highest. Exponents are stored a word each; the kernels pack them for the time of one operation.

mod arithmetic;
mod div;
mod grid;
mod growing;
mod integer;
mod mul;
mod packing;
mod pointwise;
mod pow;
mod shape;
mod simplex;
#[cfg(test)]
mod tests;
mod wide;
mod windows;

use std::cmp::Ordering;

use super::{Int, Ring, control};

pub use growing::Growing;
pub use integer::{QMPoly, ZMPoly};
pub use wide::{QWidePoly, WidePoly};

/// The largest exponent of a variable.
pub const MAX_EXPONENT: u64 = i64::MAX as u64;

/// A polynomial with non-zero coefficients of type `C` in a fixed number of variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MPoly<C> {
    nvars: usize,
    /// `nvars` exponents for each term.
    exps: Vec<u64>,
    coeffs: Vec<C>,
}

/// An exponent as stored, or a refusal if it is beyond [`MAX_EXPONENT`].
#[inline]
pub fn checked_exponent(exponent: u128) -> u64 {
    if exponent > u128::from(MAX_EXPONENT) {
        control::refuse("the exponent is too large: the limit is 2^63-1");
    }
    exponent as u64
}

impl<C> MPoly<C> {
    pub fn zero(nvars: usize) -> Self {
        Self::with_capacity(nvars, 0)
    }

    /// Zero, with room for `terms` calls of [`MPoly::push`].
    pub fn with_capacity(nvars: usize, terms: usize) -> Self {
        MPoly { nvars, exps: Vec::with_capacity(nvars * terms), coeffs: Vec::with_capacity(terms) }
    }

    /// Appends a non-zero term that is below all present ones.
    #[inline]
    pub fn push(&mut self, exps: &[u64], coeff: C) {
        debug_assert!(exps.len() == self.nvars && (self.is_zero() || self.exps(self.len() - 1) > exps));
        // A call of `memcpy` costs more than the few words of most rows.
        match *exps {
            [a] => self.exps.push(a),
            [a, b] => self.exps.extend([a, b]),
            [a, b, c] => self.exps.extend([a, b, c]),
            _ => self.exps.extend_from_slice(exps),
        }
        self.coeffs.push(coeff);
    }

    pub fn nvars(&self) -> usize {
        self.nvars
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coeffs.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coeffs.is_empty()
    }

    /// Whether no variable occurs; true of zero.
    pub fn is_constant(&self) -> bool {
        self.is_zero() || self.exps(0).iter().all(|&e| e == 0)
    }

    /// The exponents of term `index`.
    #[inline]
    pub fn exps(&self, index: usize) -> &[u64] {
        &self.exps[index * self.nvars..][..self.nvars]
    }

    pub fn coeffs(&self) -> &[C] {
        &self.coeffs
    }

    /// The terms, highest first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u64], &C)> + ExactSizeIterator {
        self.coeffs.iter().enumerate().map(|(index, coeff)| (self.exps(index), coeff))
    }

    /// The degree in one variable, with 0 for zero.
    pub fn degree(&self, var: usize) -> u64 {
        if var == 0 { self.exps.first().copied() } else { self.exponents_of(var).max() }.unwrap_or(0)
    }

    /// The exponent of one variable in each term.
    pub fn exponents_of(&self, var: usize) -> impl Iterator<Item = u64> {
        self.exps.chunks_exact(self.nvars.max(1)).map(move |exps| exps[var])
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<u64> {
        if self.nvars == 1 {
            return vec![self.degree(0)];
        }
        let mut degrees = vec![0; self.nvars];
        for (exps, _) in self.terms() {
            degrees.iter_mut().zip(exps).for_each(|(degree, &e)| *degree = e.max(*degree));
        }
        degrees
    }

    /// The variable that occurs, if there is exactly one.
    pub fn only_variable(&self) -> Option<usize> {
        let var = self.terms().next()?.0.iter().position(|&e| e > 0)?;
        self.terms().all(|(exps, _)| exps[var + 1..].iter().all(|&e| e == 0)).then_some(var)
    }

    /// Maps the coefficients by a function that gives no zero.
    pub fn map_nonzero<D>(&self, map: impl FnMut(&C) -> D) -> MPoly<D> {
        MPoly { nvars: self.nvars, exps: self.exps.clone(), coeffs: self.coeffs.iter().map(map).collect() }
    }

    /// Maps the coefficients, and drops the terms that give `None`.
    pub fn filter_map<D>(&self, mut map: impl FnMut(&C) -> Option<D>) -> MPoly<D> {
        let mut out = MPoly::with_capacity(self.nvars, self.len());
        for (exps, coeff) in self.terms() {
            if let Some(image) = map(coeff) {
                out.push(exps, image);
            }
        }
        out
    }
}

impl<C: Ring> MPoly<C> {
    pub fn constant(nvars: usize, coeff: C) -> Self {
        if coeff.is_zero() { Self::zero(nvars) } else { MPoly { nvars, exps: vec![0; nvars], coeffs: vec![coeff] } }
    }

    pub fn one(nvars: usize) -> Self {
        Self::constant(nvars, C::one())
    }

    pub fn monomial(exps: &[u64], coeff: C) -> Self {
        let mut out = Self::with_capacity(exps.len(), 1);
        out.push_nonzero(exps, coeff);
        out
    }

    /// The variable number `var`.
    pub fn variable(nvars: usize, var: usize) -> Self {
        let mut out = Self::one(nvars);
        out.exps[var] = 1;
        out
    }

    /// [`MPoly::push`], unless the coefficient is zero.
    #[inline]
    pub fn push_nonzero(&mut self, exps: &[u64], coeff: C) {
        if !coeff.is_zero() {
            self.push(exps, coeff);
        }
    }

    /// The sum of terms in any order; like terms are added.
    pub fn from_terms<E: AsRef<[u64]>>(nvars: usize, terms: impl IntoIterator<Item = (E, C)>) -> Self {
        let mut terms: Vec<(E, C)> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.as_ref().cmp(a.0.as_ref()));
        let mut out = Self::with_capacity(nvars, terms.len());
        let mut terms = terms.into_iter().peekable();
        while let Some((exps, mut sum)) = terms.next() {
            while let Some((_, coeff)) = terms.next_if(|(next, _)| next.as_ref() == exps.as_ref()) {
                sum = sum.plus(&coeff);
            }
            out.push_nonzero(exps.as_ref(), sum);
        }
        out
    }

    /// Maps the coefficients, and drops those that become zero.
    pub fn map<D: Ring>(&self, mut map: impl FnMut(&C) -> D) -> MPoly<D> {
        self.filter_map(|coeff| Some(map(coeff)).filter(|image| !image.is_zero()))
    }

    /// Merges two polynomials, mapping the coefficients of monomials in the left, the right or both.
    #[inline]
    fn merge(&self, other: &Self, left: impl Fn(&C) -> C, right: impl Fn(&C) -> C, both: impl Fn(&C, &C) -> C) -> Self {
        debug_assert_eq!(self.nvars, other.nvars);
        control::checkpoint();
        let mut out = Self::with_capacity(self.nvars, self.len() + other.len());
        let (mut i, mut j) = (0, 0);
        while i < self.len() && j < other.len() {
            match self.exps(i).cmp(other.exps(j)) {
                Ordering::Greater => {
                    out.push_nonzero(self.exps(i), left(&self.coeffs[i]));
                    i += 1;
                }
                Ordering::Less => {
                    out.push_nonzero(other.exps(j), right(&other.coeffs[j]));
                    j += 1;
                }
                Ordering::Equal => {
                    out.push_nonzero(self.exps(i), both(&self.coeffs[i], &other.coeffs[j]));
                    (i, j) = (i + 1, j + 1);
                }
            }
        }
        (i..self.len()).for_each(|i| out.push_nonzero(self.exps(i), left(&self.coeffs[i])));
        (j..other.len()).for_each(|j| out.push_nonzero(other.exps(j), right(&other.coeffs[j])));
        out
    }

    /// [`MPoly::merge`] with a much shorter polynomial: its terms are placed by search, and the rest is copied in runs.
    fn insert(&self, few: &Self, right: impl Fn(&C) -> C, both: impl Fn(&C, &C) -> C) -> Self {
        control::checkpoint();
        let (mut out, mut done) = (Self::with_capacity(self.nvars, self.len() + few.len()), 0);
        for (exps, coeff) in few.terms() {
            let place = self.first_term_from(done, |own| own <= exps);
            out.extend_from(self, done..place);
            let like = place < self.len() && self.exps(place) == exps;
            out.push_nonzero(exps, if like { both(&self.coeffs[place], coeff) } else { right(coeff) });
            done = place + usize::from(like);
        }
        out.extend_from(self, done..self.len());
        out
    }

    fn dwarfs(&self, other: &Self) -> bool {
        self.len() > 16 * other.len()
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (long, short) | (short, long) if long.dwarfs(short) => long.insert(short, C::clone, C::plus),
            _ => self.merge(other, C::clone, C::clone, C::plus),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        if self.dwarfs(other) {
            self.insert(other, C::negated, C::minus)
        } else {
            self.merge(other, C::clone, C::negated, C::minus)
        }
    }

    pub fn negated(&self) -> Self {
        self.map_nonzero(C::negated)
    }

    /// The partial derivative.
    pub fn derivative(&self, var: usize) -> Self {
        let mut out = Self::with_capacity(self.nvars, self.len());
        let mut lowered = vec![0; self.nvars];
        for (exps, coeff) in self.terms().filter(|(exps, _)| exps[var] > 0) {
            lowered.copy_from_slice(exps);
            lowered[var] -= 1;
            out.push_nonzero(&lowered, coeff.times(&C::from_int(Int::from(exps[var]))));
        }
        out
    }
}
