//! What a quotient algebra modulo a prime needs for long polynomials, linear forms and division.

use std::collections::BTreeMap;

use super::algebra::{Algebra, Quotient};
use super::staircase::Place;
use crate::algebra::groebner::TermOrder;
use crate::algebra::linalg::Span;
use crate::algebra::modular::Field;
use crate::algebra::{Int, MPoly, ZMPoly, Zp, control, ring};

/// The normal forms of some monomials.
pub type Forms = BTreeMap<Vec<u64>, Vec<u64>>;

impl Algebra<Zp> {
    /// From a Groebner basis modulo the prime for the default order; `None` if it has infinitely many zeros.
    pub fn of_image(field: Zp, nvars: usize, basis: Vec<ZMPoly>) -> Option<Self> {
        Quotient::new(nvars, basis, TermOrder::default()).ok()?.modulo(field)
    }

    /// The normal form that a vector stands for, with coefficients in `0..p`.
    pub fn representative(&self, vector: &[u64]) -> ZMPoly {
        ZMPoly::from_terms(self.nvars(), self.monomials().iter().zip(vector.iter().map(|&c| Int::from(c))))
    }

    /// A product of two elements costs as much as one multiplication by a variable for each dimension.
    fn times_power(&self, var: usize, exponent: u64, vector: Vec<u64>) -> Vec<u64> {
        if exponent <= 2 * self.dimension() as u64 * u64::from(exponent.max(2).ilog2()) {
            return (0..exponent).fold(vector, |vector, _| self.times_variable(var, &vector));
        }
        let product = |a: &Vec<u64>, b: &Vec<u64>| self.times(&self.matrix(a.clone()), b);
        product(&ring::power(&self.times_variable(var, &self.one()), exponent, self.one(), product), &vector)
    }

    /// The normal forms of the monomials and of some of their divisors. Each is reached from the nearest known one.
    pub fn forms(&self, monomials: impl Iterator<Item = Vec<u64>>) -> Forms {
        let mut monomials: Vec<Vec<u64>> = monomials.collect();
        monomials.sort_unstable();
        monomials.dedup();
        control::reserve(16.0 * monomials.len() as f64 * self.dimension() as f64);
        let mut forms = Forms::from([(vec![0; self.nvars()], self.one())]);
        for monomial in monomials {
            let mut prefix = vec![0; self.nvars()];
            for var in (0..self.nvars()).filter(|&var| monomial[var] > 0) {
                prefix[var] = monomial[var];
                let is_divisor = |(known, _): &(&Vec<u64>, _)| known[var + 1..] == prefix[var + 1..];
                let Some((known, form)) = forms.range::<Vec<u64>, _>(..=&prefix).rev().find(is_divisor) else { break };
                if *known != prefix {
                    let form = self.times_power(var, prefix[var] - known[var], form.clone());
                    forms.insert(prefix.clone(), form);
                }
            }
        }
        forms
    }

    /// The normal form of a polynomial. With a table for the later half of the variables and Horner's rule for the
    /// others, a dense polynomial takes about as many multiplications as the square root of its length.
    pub fn normal_form(&self, poly: &MPoly<u64>) -> Vec<u64> {
        let half = self.nvars() / 2;
        let later = |exps: &[u64]| [&vec![0; half], &exps[half..]].concat();
        let forms = self.forms(poly.terms().map(|(exps, _)| later(exps)));
        let terms: Vec<_> = poly.terms().map(|(exps, &coeff)| (&exps[..half], coeff, &forms[&later(exps)])).collect();
        self.sum_by_horner(&terms, 0)
    }

    /// The terms descend and agree in the variables before `var`, which are left out.
    fn sum_by_horner(&self, terms: &[(&[u64], u64, &Vec<u64>)], var: usize) -> Vec<u64> {
        let (field, mut sum) = (self.field(), vec![0; self.dimension()]);
        if var == self.nvars() / 2 {
            control::checkpoint();
            terms.iter().for_each(|&(_, coeff, form)| field.add_scaled(&mut sum, form, coeff));
            return sum;
        }
        let mut groups = terms.chunk_by(|a, b| a.0[var] == b.0[var]).peekable();
        while let Some(group) = groups.next() {
            field.add_scaled(&mut sum, &super::algebra::with_room(|| self.sum_by_horner(group, var + 1)), 1);
            let gap = group[0].0[var] - groups.peek().map_or(0, |next| next[0].0[var]);
            sum = self.times_power(var, gap, sum);
        }
        sum
    }

    /// `num / den`, if `den` is a unit.
    pub fn divide(&self, num: Vec<u64>, den: Vec<u64>) -> Option<Vec<u64>> {
        if den.iter().skip(1).all(|&c| c == 0) {
            let scale = den.first().map_or(Some(1), |&constant| self.field().inv(constant))?;
            return Some(num.into_iter().map(|c| self.field().mul(c, scale)).collect());
        }
        let mut span = Span::new(self.field());
        self.multiples(den).into_iter().all(|column| span.insert(column).is_none()).then(|| span.coordinates(num))?
    }

    /// The functional that takes `h` to the value of `functional` at `u h`, for `u = sum of weights[i] x_i`.
    pub fn transposed(&self, weights: &[u64], functional: &[u64]) -> Vec<u64> {
        control::checkpoint();
        let (field, mut result) = (self.field(), vec![0; self.dimension()]);
        for (var, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            let value = |product: &Place| match *product {
                Place::Standard(place) => functional[place],
                Place::Border(place) => self.border_form(place).dot(field, functional),
            };
            let values: Vec<u64> = self.stairs.products.iter().skip(var).step_by(self.nvars()).map(value).collect();
            field.add_scaled(&mut result, &values, weight);
        }
        result
    }
}
