//! Factoring a square-free polynomial over a finite field of q elements.

use fastrand::Rng;

use super::{Dense, FiniteField, Polys, Residues, trimmed};
use crate::algebra::Int;

impl<F: FiniteField> Polys<F> {
    /// The variable.
    pub const X: [F::Element; 2] = [F::ZERO, F::UNITY];

    /// Whether a monic polynomial of positive degree is irreducible.
    pub fn is_irreducible(self, f: &[F::Element]) -> bool {
        self.is_squarefree(f) && self.distinct_degrees(f)[0].0 == f.len() - 1
    }

    pub fn is_squarefree(self, f: &[F::Element]) -> bool {
        self.gcd(f, &self.derivative(f)).len() == 1
    }

    /// The product of the distinct linear factors of a polynomial of positive degree: its gcd with `x^q - x`.
    pub fn linear_part(self, f: &[F::Element]) -> Dense<F> {
        self.gcd(f, &self.sub(&Residues::new(self, f).long_pow(&Self::X, &self.0.size()), &Self::X))
    }

    /// The monic irreducible factors of a square-free polynomial of positive degree.
    pub fn irreducible_factors(self, f: &[F::Element], rng: &mut Rng) -> Vec<Dense<F>> {
        if self.0.size().to_i64() == Some(2) {
            let bits: Vec<u64> = f.iter().map(|c| u64::from(*c != F::ZERO)).collect();
            let lifted = |factor: &Vec<u64>| factor.iter().map(|&bit| self.0.natural(bit)).collect();
            return super::binary::irreducible_factors(&bits, rng).iter().map(lifted).collect();
        }
        self.split_groups(self.distinct_degrees(&self.monic(f)), rng)
    }

    /// For each degree of an irreducible factor of the monic `f`, ascending, the product of those factors.
    ///
    /// By Kaltofen and Shoup's baby and giant steps: an irreducible polynomial divides
    /// `x^(q^i) - x^(q^j)` exactly when its degree divides `i - j`.
    pub fn distinct_degrees(self, f: &[F::Element]) -> Vec<(usize, Dense<F>)> {
        let stride = (f.len() / 2).isqrt().max(1);
        let residues = Residues::new(self, f);
        let mut babies = vec![residues.reduce(&Self::X), residues.long_pow(&Self::X, &self.0.size())];
        let frobenius = residues.substitution(&babies[1], stride);
        (1..stride).for_each(|i| babies.push(residues.substitute(&babies[i], &frobenius)));
        let mut giant = babies.swap_remove(stride);
        let leap = residues.substitution(&giant, stride);

        let (mut groups, mut rest, mut done) = (Vec::new(), f.to_vec(), 0);
        while 2 * (done + 1) < rest.len() {
            let modulo_rest = Residues::new(self, &rest);
            let differences: Vec<Dense<F>> =
                babies.iter().rev().map(|baby| modulo_rest.reduce(&self.sub(&giant, baby))).collect();
            let mut found =
                self.gcd(&rest, &differences.iter().fold(vec![F::UNITY], |product, d| modulo_rest.mul(&product, d)));
            rest = self.div(&rest, &found);
            for (degree, difference) in (done + 1..).zip(&differences) {
                if found.len() <= 2 * degree {
                    break;
                }
                let group = self.gcd(difference, &found);
                found = self.div(&found, &group);
                groups.push((degree, group));
            }
            groups.push((found.len() - 1, found));
            giant = residues.substitute(&giant, &leap);
            done += stride;
        }
        groups.push((rest.len() - 1, rest));
        groups.retain(|(_, group)| group.len() > 1);
        groups
    }

    /// From the result of [`Polys::distinct_degrees`], the integer whose bit `d` is set if a divisor has degree `d`.
    pub fn divisor_degrees(self, groups: &[(usize, Dense<F>)]) -> Int {
        let degrees =
            groups.iter().flat_map(|(degree, group)| std::iter::repeat_n(*degree, (group.len() - 1) / degree));
        degrees.fold(Int::ONE, |sums, degree| &sums | &(&sums << degree as u64))
    }

    /// Splits the result of [`Polys::distinct_degrees`] into irreducible factors.
    pub fn split_groups(self, mut groups: Vec<(usize, Dense<F>)>, rng: &mut Rng) -> Vec<Dense<F>> {
        let mut factors = Vec::new();
        while let Some((degree, group)) = groups.pop() {
            if group.len() == degree + 1 {
                factors.push(group);
            } else {
                groups.extend(self.split_equal_degree(&group, degree, rng).into_iter().map(|part| (degree, part)));
            }
        }
        factors
    }

    /// One round of Cantor and Zassenhaus's method. The trace of a random residue is a random element
    /// of the field modulo each factor, and the factors are sorted by characters of it.
    fn split_equal_degree(self, f: &[F::Element], degree: usize, rng: &mut Rng) -> Vec<Dense<F>> {
        let (residues, q) = (Residues::new(self, f), self.0.size());
        let element = trimmed((1..f.len()).map(|_| self.0.drawn(rng)).collect());
        let mut trace = element.clone();
        if degree > 1 {
            let frobenius = residues.substitution(&residues.long_pow(&Self::X, &q), degree);
            (1..degree).for_each(|_| trace = self.add(&residues.substitute(&trace, &frobenius), &element));
        }
        let mut parts = vec![f.to_vec()];
        for _ in 0..(f.len() / degree).ilog2() + 3 {
            let mut split = |part: Dense<F>| {
                if part.len() == degree + 1 {
                    return vec![part];
                }
                let residues = Residues::new(self, &part);
                let unit = Some(self.0.drawn(rng)).filter(|c| *c != F::ZERO).unwrap_or(F::UNITY);
                let value = residues.reduce(&self.add(&self.scaled(&trace, unit), &[self.0.drawn(rng)]));
                let character = if !q.is_odd() {
                    (2..q.bits()).fold(value.clone(), |sum, _| self.add(&residues.mul(&sum, &sum), &value))
                } else {
                    self.sub(&residues.long_pow(&value, &(&q >> 1)), &[F::UNITY])
                };
                let common = self.gcd(&part, &character);
                vec![self.div(&part, &common), common]
            };
            parts = parts.into_iter().flat_map(&mut split).filter(|part| part.len() > 1).collect();
        }
        parts
    }
}
