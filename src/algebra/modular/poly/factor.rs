//! Factoring a square-free polynomial over a finite field of q elements.

use fastrand::Rng;

use super::{Field, Poly, Polys, Residues, trimmed};

const X: [u64; 2] = [0, 1];

impl<F: Field> Polys<F> {
    /// Whether a monic polynomial of positive degree is irreducible.
    pub fn is_irreducible(self, f: &[u64]) -> bool {
        self.is_squarefree(f) && self.distinct_degrees(f)[0].0 == f.len() - 1
    }

    pub fn is_squarefree(self, f: &[u64]) -> bool {
        self.gcd(f, &self.derivative(f)).len() == 1
    }

    /// The monic irreducible factors of a square-free polynomial of positive degree.
    pub fn irreducible_factors(self, f: &[u64], rng: &mut Rng) -> Vec<Poly> {
        if self.0.order() == 2 {
            return super::binary::irreducible_factors(f, rng);
        }
        self.split_groups(self.distinct_degrees(&self.monic(f)), rng)
    }

    /// For each degree of an irreducible factor of the monic `f`, ascending, the product of those factors.
    ///
    /// By Kaltofen and Shoup's baby and giant steps: an irreducible polynomial divides
    /// `x^(q^i) - x^(q^j)` exactly when its degree divides `i - j`.
    pub fn distinct_degrees(self, f: &[u64]) -> Vec<(usize, Poly)> {
        let stride = (f.len() / 2).isqrt().max(1);
        let residues = Residues::new(self, f);
        let mut babies = vec![residues.reduce(&X), residues.pow(&X, self.0.order())];
        let frobenius = residues.substitution(&babies[1], stride);
        (1..stride).for_each(|i| babies.push(residues.substitute(&babies[i], &frobenius)));
        let mut giant = babies.swap_remove(stride);
        let leap = residues.substitution(&giant, stride);

        let (mut groups, mut rest, mut done) = (Vec::new(), f.to_vec(), 0);
        while 2 * (done + 1) < rest.len() {
            let modulo_rest = Residues::new(self, &rest);
            let differences: Vec<Poly> =
                babies.iter().rev().map(|baby| modulo_rest.reduce(&self.sub(&giant, baby))).collect();
            let mut found =
                self.gcd(&rest, &differences.iter().fold(vec![1], |product, d| modulo_rest.mul(&product, d)));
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

    /// Splits the result of [`Polys::distinct_degrees`] into irreducible factors.
    pub fn split_groups(self, mut groups: Vec<(usize, Poly)>, rng: &mut Rng) -> Vec<Poly> {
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
    fn split_equal_degree(self, f: &[u64], degree: usize, rng: &mut Rng) -> Vec<Poly> {
        let (residues, q) = (Residues::new(self, f), self.0.order());
        let element = trimmed((1..f.len()).map(|_| self.0.random(rng)).collect());
        let mut trace = element.clone();
        if degree > 1 {
            let frobenius = residues.substitution(&residues.pow(&X, q), degree);
            (1..degree).for_each(|_| trace = self.add(&residues.substitute(&trace, &frobenius), &element));
        }
        let mut parts = vec![f.to_vec()];
        for _ in 0..(f.len() / degree).ilog2() + 3 {
            let mut split = |part: Poly| {
                if part.len() == degree + 1 {
                    return vec![part];
                }
                let residues = Residues::new(self, &part);
                let value =
                    residues.reduce(&self.add(&self.scaled(&trace, self.0.random_unit(rng)), &[self.0.random(rng)]));
                let character = if q % 2 == 0 {
                    (1..q.ilog2()).fold(value.clone(), |sum, _| self.add(&residues.mul(&sum, &sum), &value))
                } else {
                    self.sub(&residues.pow(&value, q / 2), &[1])
                };
                let common = self.gcd(&part, &character);
                vec![self.div(&part, &common), common]
            };
            parts = parts.into_iter().flat_map(&mut split).filter(|part| part.len() > 1).collect();
        }
        parts
    }
}
