//! Renumbering variables, and viewing a polynomial in one of them.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{MPoly, checked_exponent};
use crate::algebra::Ring;
use crate::algebra::int::limbs::word_gcd;

impl<C: Clone> MPoly<C> {
    /// Whether there is a term with these exponents.
    pub fn has_monomial(&self, exps: &[u64]) -> bool {
        let place = self.first_term_from(0, |own| own <= exps);
        place < self.len() && self.exps(place) == exps
    }

    /// Adds a non-zero term whose monomial is new.
    pub fn insert_term(&mut self, exps: &[u64], coeff: C) {
        let place = self.first_term_from(0, |own| own <= exps);
        self.exps.splice(place * self.nvars..place * self.nvars, exps.iter().copied());
        self.coeffs.insert(place, coeff);
    }

    /// The same polynomial in `nvars` variables, where variable `i` becomes `places[i]`.
    /// Places are distinct, and only a variable that does not occur may have none.
    pub fn renumbered(&self, nvars: usize, places: &[Option<usize>]) -> Self {
        let mut exps = vec![0; nvars * self.len()];
        // Neighbours that stay neighbours move as one run: where it starts, where it goes, and its length.
        let mut runs: SmallVec<[(usize, usize, usize); 4]> = SmallVec::new();
        for (from, to) in places.iter().enumerate().filter_map(|(from, to)| Some((from, (*to)?))) {
            match runs.last_mut() {
                Some((start, target, len)) if (*start + *len, *target + *len) == (from, to) => *len += 1,
                _ => runs.push((from, to, 1)),
            }
        }
        for (row, (old, _)) in exps.chunks_mut(nvars.max(1)).zip(self.terms()) {
            for &(from, to, len) in &runs {
                if len == 1 { row[to] = old[from] } else { row[to..to + len].copy_from_slice(&old[from..from + len]) }
            }
        }
        let coeffs = self.coeffs.clone();
        if places.iter().flatten().is_sorted() {
            MPoly { nvars, exps, coeffs }
        } else {
            Self::sorted(nvars, exps, coeffs)
        }
    }

    /// The coefficient of `var^exponent`, in the same variables.
    pub fn coefficient(&self, var: usize, exponent: u64) -> Self {
        let mut out = if var == 0 {
            let terms = self.terms_at(exponent);
            let mut out = Self::with_capacity(self.nvars, terms.len());
            out.extend_from(self, terms);
            out
        } else {
            let mut out = Self::zero(self.nvars);
            (0..self.len())
                .filter(|&term| self.exps(term)[var] == exponent)
                .for_each(|term| out.extend_from(self, term..term + 1));
            out
        };
        out.exps.iter_mut().skip(var).step_by(self.nvars).for_each(|e| *e = 0);
        out
    }

    /// The terms in which variable 0 has this exponent.
    fn terms_at(&self, exponent: u64) -> std::ops::Range<usize> {
        let start = self.first_term_from(0, |exps| exps[0] <= exponent);
        start..self.first_term_from(start, |exps| exps[0] < exponent)
    }

    /// [`MPoly::coefficient`] for variable 0, in the other variables alone.
    pub fn main_coefficient(&self, exponent: u64) -> Self {
        let terms = self.terms_at(exponent);
        let rows = &self.exps[terms.start * self.nvars..terms.end * self.nvars];
        let exps = match self.nvars {
            1 => Vec::new(),
            2 => rows.as_chunks().0.iter().map(|&[_, a]| a).collect(),
            3 => Vec::from_iter(rows.as_chunks().0.iter().map(|&[_, a, b]| [a, b])).into_flattened(),
            _ => rows.chunks(self.nvars).map(|row| &row[1..]).collect::<Vec<_>>().concat(),
        };
        MPoly { nvars: self.nvars - 1, exps, coeffs: self.coeffs[terms].to_vec() }
    }

    /// The first term from `start` on that passes `test`, which all later terms pass too.
    pub(super) fn first_term_from(&self, mut start: usize, test: impl Fn(&[u64]) -> bool) -> usize {
        let mut end = self.len();
        while start < end {
            let middle = start.midpoint(end);
            if test(self.exps(middle)) { end = middle } else { start = middle + 1 }
        }
        start
    }

    /// Appends some terms of `other`, which are below all present ones.
    pub(super) fn extend_from(&mut self, other: &Self, terms: std::ops::Range<usize>) {
        self.exps.extend_from_slice(&other.exps[terms.start * self.nvars..terms.end * self.nvars]);
        self.coeffs.extend_from_slice(&other.coeffs[terms]);
    }

    pub fn has_variable(&self, var: usize) -> bool {
        (0..self.len()).any(|term| self.exps[term * self.nvars + var] > 0)
    }

    /// The same polynomial in only the variables listed, which ascend and include all that occur.
    pub fn restricted(mut self, vars: &[usize]) -> Self {
        let (len, exps) = (self.len(), &mut self.exps[..]);
        for term in 0..len {
            vars.iter()
                .enumerate()
                .for_each(|(to, from)| exps[term * vars.len() + to] = exps[term * self.nvars + from]);
        }
        self.exps.truncate(len * vars.len());
        if self.nvars > 4 * vars.len() {
            self.exps.shrink_to_fit();
        }
        MPoly { nvars: vars.len(), ..self }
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
        self.clone().into_shifted(by)
    }

    pub(super) fn into_shifted(mut self, by: &[u64]) -> Self {
        for (var, &step) in by.iter().enumerate().filter(|&(_, &step)| step > 0) {
            for e in self.exps.iter_mut().skip(var).step_by(self.nvars) {
                *e = checked_exponent(u128::from(*e) + u128::from(step));
            }
        }
        self
    }

    /// The terms in which `var` has a lower exponent than this.
    pub fn below(&self, var: usize, exponent: u64) -> Self {
        self.terms_where(|exps| exps[var] < exponent)
    }

    /// The terms that [`MPoly::below`] leaves out.
    pub fn not_below(&self, var: usize, exponent: u64) -> Self {
        self.terms_where(|exps| exps[var] >= exponent)
    }

    fn terms_where(&self, test: impl Fn(&[u64]) -> bool) -> Self {
        let mut out = Self::zero(self.nvars);
        self.terms().filter(|(exps, _)| test(exps)).for_each(|(exps, coeff)| out.push(exps, coeff.clone()));
        out
    }

    /// The highest term of a non-zero polynomial.
    pub fn leading_term(&self) -> Self {
        MPoly { nvars: self.nvars, exps: self.exps(0).to_vec(), coeffs: self.coeffs[..1].to_vec() }
    }

    /// The coefficient of the highest power of `var`.
    pub fn lead_in(&self, var: usize) -> Self {
        self.coefficient(var, self.degree(var))
    }

    /// For each variable of a non-zero polynomial: its lowest exponent, and the gcd of the distances from that.
    pub fn exponent_lattice(&self) -> (Vec<u64>, Vec<u64>) {
        let (mut lowest, mut steps) = (self.exps(0).to_vec(), vec![0; self.nvars]);
        for (exps, _) in self.terms() {
            for ((lowest, step), &e) in lowest.iter_mut().zip(&mut steps).zip(exps) {
                if *step != 1 {
                    *step = word_gcd(*step, e.abs_diff(*lowest));
                }
                *lowest = e.min(*lowest);
            }
        }
        (lowest, steps)
    }

    /// Maps each exponent, given with its variable, by a function that increases with it.
    pub fn map_exponents(&self, map: impl Fn(usize, u64) -> u64) -> Self {
        let exps = self.exps.iter().zip((0..self.nvars).cycle()).map(|(&e, var)| map(var, e)).collect();
        MPoly { nvars: self.nvars, exps, coeffs: self.coeffs.clone() }
    }

    /// With each variable replaced by a positive power of it.
    pub fn inflated(&self, steps: &[u64]) -> Self {
        self.map_exponents(|var, e| e * steps[var])
    }

    /// The polynomial with these non-zero terms, which have distinct monomials and any order.
    /// `exps` has `nvars` exponents for each.
    pub fn sorted(nvars: usize, exps: Vec<u64>, coeffs: Vec<C>) -> Self {
        let given = MPoly { nvars, exps, coeffs };
        let mut order: Vec<usize> = (0..given.len()).collect();
        order.sort_by(|&a, &b| given.exps(b).cmp(given.exps(a)));
        let mut out = Self::with_capacity(nvars, given.len());
        order.into_iter().for_each(|term| out.push(given.exps(term), given.coeffs[term].clone()));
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
