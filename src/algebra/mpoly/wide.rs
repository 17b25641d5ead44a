//! Polynomials in very many variables, such as undetermined coefficients. A term lists only the variables that
//! occur in it, so that no operation costs the number of terms times the number of variables.

use std::cmp::Ordering;
use std::ops::Range;

use super::ZMPoly;
use crate::algebra::over_q::{Integral, OverQ};
use crate::algebra::{Int, control, ring};

/// A variable with a positive exponent. Lists of them, by ascending variable, compare as their monomials do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Power(u64);

impl Power {
    fn new(var: usize, exponent: u64) -> Power {
        Power(u64::from(!(var as u32)) << 32 | exponent)
    }

    pub fn var(self) -> usize {
        !((self.0 >> 32) as u32) as usize
    }

    pub fn exponent(self) -> u64 {
        u64::from(self.0 as u32)
    }
}

/// A polynomial over Z with its terms in the order of [`ZMPoly`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WidePoly {
    powers: Vec<Power>,
    /// Where the powers of each term end.
    ends: Vec<usize>,
    coeffs: Vec<Int>,
}

/// A [`WidePoly`] over Q.
pub type QWidePoly = OverQ<WidePoly>;

impl WidePoly {
    /// The largest exponent. The caller keeps products and powers within it.
    pub const MAX_EXPONENT: u64 = u32::MAX as u64;

    /// `None` if an exponent is too large.
    pub fn new(poly: &ZMPoly) -> Option<WidePoly> {
        let mut out = WidePoly { coeffs: poly.coeffs.clone(), ..Default::default() };
        for (exps, _) in poly.terms() {
            for (var, &exponent) in exps.iter().enumerate().filter(|&(_, &e)| e > 0) {
                out.powers.push((exponent <= Self::MAX_EXPONENT).then(|| Power::new(var, exponent))?);
            }
            out.ends.push(out.powers.len());
        }
        Some(out)
    }

    /// From non-zero terms in any order, each with its variables and their exponents in any order.
    /// `None` if an exponent is out of range, or a variable or a monomial is repeated.
    pub fn from_terms(terms: Vec<(Vec<(usize, u64)>, Int)>) -> Option<WidePoly> {
        let term = |(mut powers, coeff): (Vec<(usize, u64)>, Int)| {
            powers.sort_unstable();
            let is_sound = powers.is_sorted_by(|a, b| a.0 < b.0)
                && powers.iter().all(|(_, exponent)| (1..=Self::MAX_EXPONENT).contains(exponent));
            is_sound.then(|| (Vec::from_iter(powers.into_iter().map(|(var, e)| Power::new(var, e))), coeff))
        };
        let mut terms = terms.into_iter().map(term).collect::<Option<Vec<_>>>()?;
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        let (are_distinct, mut out) = (terms.is_sorted_by(|a, b| a.0 > b.0), WidePoly::default());
        terms.into_iter().for_each(|(monomial, coeff)| out.push(monomial, coeff));
        are_distinct.then_some(out)
    }

    pub fn to_mpoly(&self, nvars: usize) -> ZMPoly {
        control::reserve(8.0 * nvars as f64 * self.len() as f64);
        let mut exps = vec![0; nvars * self.len()];
        for term in 0..self.len() {
            self.monomial(term).iter().for_each(|power| exps[term * nvars + power.var()] = power.exponent());
        }
        ZMPoly { nvars, exps, coeffs: self.coeffs.clone() }
    }

    pub fn len(&self) -> usize {
        self.coeffs.len()
    }

    #[inline]
    fn start(&self, term: usize) -> usize {
        term.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    #[inline]
    pub fn monomial(&self, term: usize) -> &[Power] {
        &self.powers[self.start(term)..self.ends[term]]
    }

    pub fn exponent(&self, term: usize, var: usize) -> u64 {
        self.monomial(term).iter().find(|power| power.var() == var).map_or(0, |power| power.exponent())
    }

    pub fn degree(&self, var: usize) -> u64 {
        let powers = &self.powers[..if var == 0 { self.powers.len().min(1) } else { self.powers.len() }];
        powers.iter().filter(|power| power.var() == var).max().map_or(0, |power| power.exponent())
    }

    /// The largest exponent of any variable.
    pub fn height(&self) -> u64 {
        self.powers.iter().map(|power| power.exponent()).max().unwrap_or(0)
    }

    /// Which of `nvars` variables occur.
    pub fn occurring(&self, nvars: usize) -> Vec<bool> {
        let mut occurs = vec![false; nvars];
        self.powers.iter().for_each(|power| occurs[power.var()] = true);
        occurs
    }

    /// With each variable that occurs moved to its `place`, which increases with it.
    pub fn renumbered(mut self, place: impl Fn(usize) -> usize) -> WidePoly {
        self.powers.iter_mut().for_each(|power| *power = Power::new(place(power.var()), power.exponent()));
        self
    }

    /// Appends a term below all present ones, unless it is zero.
    #[inline]
    fn push(&mut self, monomial: impl IntoIterator<Item = Power>, coeff: Int) {
        if !coeff.is_zero() {
            self.powers.extend(monomial);
            self.ends.push(self.powers.len());
            self.coeffs.push(coeff);
        }
    }

    /// Appends `factor` times some terms of `other`.
    fn extend(&mut self, other: &WidePoly, terms: Range<usize>, factor: &Int) {
        let (from, to) = (other.start(terms.start), self.powers.len());
        self.powers.extend_from_slice(&other.powers[from..other.start(terms.end)]);
        self.ends.extend(other.ends[terms.clone()].iter().map(|end| end - from + to));
        self.coeffs.extend(other.coeffs[terms].iter().map(|c| c * factor));
    }

    /// The first term from `start` on that passes `test`, which all later terms pass too. A near one is found soon.
    fn first_term_from(&self, mut start: usize, test: impl Fn(usize) -> bool) -> usize {
        let mut step = 1;
        while start + step <= self.len() && !test(start + step - 1) {
            (start, step) = (start + step, 2 * step);
        }
        let mut end = self.len().min(start + step - 1);
        while start < end {
            let middle = start.midpoint(end);
            if test(middle) { end = middle } else { start = middle + 1 }
        }
        start
    }

    fn push_without(&mut self, other: &WidePoly, term: usize, var: usize) {
        self.push(other.monomial(term).iter().copied().filter(|power| power.var() != var), other.coeffs[term].clone());
    }

    /// The coefficient of `var^exponent`.
    pub fn coefficient(&self, var: usize, exponent: u64) -> WidePoly {
        let mut terms = 0..self.len();
        if var == 0 {
            terms.start = self.first_term_from(0, |term| self.exponent(term, 0) <= exponent);
            terms.end = self.first_term_from(terms.start, |term| self.exponent(term, 0) < exponent);
        }
        let mut out = WidePoly::default();
        terms.filter(|&term| self.exponent(term, var) == exponent).for_each(|term| out.push_without(self, term, var));
        out
    }

    /// The non-zero coefficients with respect to `var`, with their exponents, highest first.
    pub fn coefficients_in(&self, var: usize) -> Vec<(u64, WidePoly)> {
        let mut groups = std::collections::BTreeMap::<u64, WidePoly>::new();
        (0..self.len())
            .for_each(|term| groups.entry(self.exponent(term, var)).or_default().push_without(self, term, var));
        groups.into_iter().rev().collect()
    }

    /// The partial derivative.
    pub fn derivative(&self, var: usize) -> WidePoly {
        let lowered =
            |&power: &Power| Some(Power(power.0 - u64::from(power.var() == var))).filter(|p| p.exponent() > 0);
        let mut out = WidePoly::default();
        for (term, exponent) in (0..self.len()).map(|term| (term, self.exponent(term, var))).filter(|term| term.1 > 0) {
            out.push(self.monomial(term).iter().filter_map(lowered), &self.coeffs[term] * Int::from(exponent));
        }
        out
    }

    /// Some terms times `other`, by halving them and merging.
    fn part_times(&self, terms: Range<usize>, other: &WidePoly) -> WidePoly {
        if terms.len() > 1 {
            let middle = terms.start.midpoint(terms.end);
            let [high, low] = [terms.start..middle, middle..terms.end].map(|half| self.part_times(half, other));
            return high.combine(&Int::ONE, &low, &Int::ONE);
        }
        let (own, factor) = (self.monomial(terms.start), &self.coeffs[terms.start]);
        let mut out = WidePoly::with_capacity(other.len(), other.powers.len() + other.len() * own.len());
        (0..other.len()).for_each(|term| out.push(joined(own, other.monomial(term)), factor * &other.coeffs[term]));
        out
    }

    fn with_capacity(terms: usize, powers: usize) -> WidePoly {
        control::checkpoint();
        control::reserve(24.0 * terms as f64 + 8.0 * powers as f64);
        WidePoly {
            powers: Vec::with_capacity(powers),
            ends: Vec::with_capacity(terms),
            coeffs: Vec::with_capacity(terms),
        }
    }
}

/// The product of two monomials.
fn joined<'a>(mut a: &'a [Power], mut b: &'a [Power]) -> impl Iterator<Item = Power> {
    std::iter::from_fn(move || {
        let next = |powers: &[Power]| powers.first().map_or(usize::MAX, |power| power.var());
        match next(a).cmp(&next(b)) {
            Ordering::Less => a.split_off_first().copied(),
            Ordering::Greater => b.split_off_first().copied(),
            Ordering::Equal => Some(Power(a.split_off_first()?.0 + b.split_off_first()?.exponent())),
        }
    })
}

impl Integral for WidePoly {
    fn integers(&self) -> &[Int] {
        &self.coeffs
    }

    fn map_integers(&self, map: impl FnMut(&Int) -> Int) -> WidePoly {
        WidePoly { powers: self.powers.clone(), ends: self.ends.clone(), coeffs: self.coeffs.iter().map(map).collect() }
    }

    fn zero_like(&self) -> WidePoly {
        WidePoly::default()
    }

    /// The terms of the shorter are placed by search, and the rest is copied in runs.
    fn combine(&self, a: &Int, other: &WidePoly, b: &Int) -> WidePoly {
        if self.len() < other.len() {
            return other.combine(b, self, a);
        }
        let mut out = WidePoly::with_capacity(self.len() + other.len(), self.powers.len() + other.powers.len());
        let mut done = 0;
        for (term, coeff) in other.coeffs.iter().enumerate() {
            let (monomial, mut coeff) = (other.monomial(term), coeff * b);
            let place = self.first_term_from(done, |own| self.monomial(own) <= monomial);
            if place > done {
                out.extend(self, done..place, a);
            }
            let like = place < self.len() && self.monomial(place) == monomial;
            if like {
                coeff.add_mul(&self.coeffs[place], a);
            }
            out.push(monomial.iter().copied(), coeff);
            done = place + usize::from(like);
        }
        out.extend(self, done..self.len(), a);
        out
    }

    fn product(&self, other: &WidePoly) -> WidePoly {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.coeffs.is_empty() { WidePoly::default() } else { short.part_times(0..short.len(), long) }
    }

    fn power(&self, exponent: u64) -> WidePoly {
        let one = WidePoly { powers: Vec::new(), ends: vec![0], coeffs: vec![Int::ONE] };
        ring::power(self, exponent, one, WidePoly::product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_agrees_with_full_exponent_rows() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let wide = |poly: &ZMPoly| WidePoly::new(poly).unwrap();
        for _ in 0..300 {
            let nvars = rng.usize(1..7);
            let [a, b] = [rng.usize(1..60), rng.usize(1..9)].map(|terms| ZMPoly::random(rng, nvars, terms, 2, 70));
            let (x, y, var, exponent) = (wide(&a), wide(&b), rng.usize(..nvars), rng.u64(..4));
            let [s, t] = [rng.i64(1..3), -rng.i64(1..3)].map(Int::new);
            assert_eq!(x.to_mpoly(nvars), a);
            assert_eq!(x.combine(&s, &y, &t), wide(&a.combine(&s, &b, &t)));
            assert_eq!(y.combine(&s, &wide(&(&a + &b)), &t), wide(&b.combine(&s, &(&a + &b), &t)));
            assert_eq!(x.product(&y), wide(&(&a * &b)));
            assert_eq!(y.power(exponent), wide(&b.pow(exponent)));
            assert_eq!(x.derivative(var), wide(&a.derivative(var)));
            assert_eq!(x.degree(var), a.degree(var));
            assert_eq!(x.coefficient(var, exponent), wide(&a.coefficient(var, exponent)));
            let parts: Vec<_> = a.coefficients_in(var).iter().map(|(e, part)| (*e, wide(part))).collect();
            assert_eq!(x.coefficients_in(var), parts);
        }
        assert_eq!(WidePoly::new(&ZMPoly::monomial(&[1 << 32], Int::ONE)), None);
    }
}
