//! Renumbering variables, and viewing a polynomial in one of them.

use std::collections::BTreeMap;

use super::{MPoly, checked_exponent};
use crate::algebra::Ring;

impl<C: Clone> MPoly<C> {
    /// The same polynomial in `nvars` variables, where variable `i` becomes `places[i]`.
    /// Places are distinct, and only a variable that does not occur may have none.
    pub fn renumbered(&self, nvars: usize, places: &[Option<usize>]) -> Self {
        let mut exps = vec![0; nvars * self.len()];
        for (from, to) in places.iter().enumerate().filter_map(|(from, to)| Some((from, (*to)?))) {
            (0..self.len()).for_each(|term| exps[term * nvars + to] = self.exps[term * self.nvars + from]);
        }
        let moved = MPoly { nvars, exps, coeffs: self.coeffs.clone() };
        if places.iter().flatten().is_sorted() {
            return moved;
        }
        let mut order: Vec<usize> = (0..moved.len()).collect();
        order.sort_unstable_by(|&a, &b| moved.exps(b).cmp(moved.exps(a)));
        let mut out = Self::with_capacity(nvars, moved.len());
        order.into_iter().for_each(|term| out.push(moved.exps(term), moved.coeffs[term].clone()));
        out
    }

    /// The coefficient of `var^exponent`, in the same variables.
    pub fn coefficient(&self, var: usize, exponent: u64) -> Self {
        let mut out = Self::zero(self.nvars);
        let mut rest = vec![0; self.nvars];
        for (exps, coeff) in self.terms().filter(|(exps, _)| exps[var] == exponent) {
            rest.copy_from_slice(exps);
            rest[var] = 0;
            out.push(&rest, coeff.clone());
        }
        out
    }

    /// The non-zero coefficients with respect to `var`, with their exponents, highest first.
    pub fn coefficients_in(&self, var: usize) -> Vec<(u64, Self)> {
        let mut groups = BTreeMap::new();
        let mut rest = vec![0; self.nvars];
        for (exps, coeff) in self.terms() {
            rest.copy_from_slice(exps);
            rest[var] = 0;
            groups.entry(exps[var]).or_insert_with(|| Self::zero(self.nvars)).push(&rest, coeff.clone());
        }
        groups.into_iter().rev().collect()
    }

    /// The product with a monomial.
    pub fn shifted(&self, by: &[u64]) -> Self {
        let mut out = self.clone();
        for (e, &step) in out.exps.iter_mut().zip(by.iter().cycle()) {
            *e = checked_exponent(u128::from(*e) + u128::from(step));
        }
        out
    }
}

impl<C: Ring> MPoly<C> {
    /// The inverse of [`MPoly::coefficients_in`].
    pub fn from_coefficients_in<'a>(nvars: usize, var: usize, parts: impl IntoIterator<Item = (u64, &'a Self)>) -> Self
    where
        C: 'a,
    {
        let terms = parts.into_iter().flat_map(|(exponent, part)| {
            part.terms().map(move |(exps, coeff)| {
                let mut exps = exps.to_vec();
                exps[var] += exponent;
                (exps, coeff.clone())
            })
        });
        Self::from_terms(nvars, terms)
    }
}
