//! The minimal primes of an ideal, after Laplagne and Gianni, Trager and Zacharias.

use std::collections::BTreeMap;

use super::Ideal;
use super::fibre::Fibre;
use crate::algebra::{ZMPoly, control, factor};

/// The search for the irreducible components of a union of zero sets. It goes down by dimension,
/// so that a prime is minimal unless it contains one found before.
#[derive(Default)]
struct Search {
    pending: BTreeMap<usize, Vec<Ideal>>,
    seen: Vec<Ideal>,
    primes: Vec<Ideal>,
}

impl Search {
    fn add(&mut self, ideal: Ideal) {
        if let Some(dimension) = ideal.dimension().filter(|_| !self.seen.contains(&ideal)) {
            self.seen.push(ideal.clone());
            self.pending.entry(dimension).or_default().push(ideal);
        }
    }

    fn add_branches(&mut self, ideal: &Ideal, factors: Vec<ZMPoly>) {
        control::par_map(factors, |factor| ideal.plus(&[factor])).into_iter().for_each(|branch| self.add(branch));
    }

    fn is_covered(&self, ideal: &Ideal) -> bool {
        self.primes.iter().any(|prime| ideal.contains(prime))
    }

    fn found(&mut self, prime: Ideal) {
        if !self.is_covered(&prime) {
            self.primes.push(prime);
        }
    }

    fn examine(&mut self, ideal: &Ideal) {
        if let Ok(algebra) = ideal.algebra() {
            return algebra.components().iter().for_each(|part| self.found(Ideal::of_algebra(&part.prime)));
        }
        let mut factored = ideal.basis().iter().map(|poly| factor::multivariate(poly).factors);
        if let Some(factors) = factored.find(|factors| !matches!(factors[..], [(_, 1)])) {
            return self.add_branches(ideal, factors.into_iter().map(|(factor, _)| factor).collect());
        }
        if ideal.basis().len() <= 1 {
            return self.found(ideal.clone());
        }
        let fibre = Fibre::new(ideal, &ideal.independent_set());
        let primes = control::par_map(fibre.primes(), |prime| prime.contraction(ideal));
        let is_prime = primes.contains(ideal);
        primes.into_iter().for_each(|prime| self.found(prime));
        if !is_prime {
            self.add_branches(ideal, fibre.denominators());
        }
    }
}

/// The minimal primes of the intersection of `ideals`, by descending dimension.
pub fn minimal_primes(ideals: impl IntoIterator<Item = Ideal>) -> Vec<Ideal> {
    let mut search = Search::default();
    ideals.into_iter().for_each(|ideal| search.add(ideal));
    while let Some(ideal) = search.pending.values_mut().rev().find_map(Vec::pop) {
        if !search.is_covered(&ideal) {
            search.examine(&ideal);
        }
    }
    search.primes
}

impl Ideal {
    /// The minimal primes, by descending dimension; none for the unit ideal.
    pub fn primes(&self) -> Vec<Ideal> {
        minimal_primes([self.clone()])
    }

    pub fn radical(&self) -> Ideal {
        let Ok(algebra) = self.algebra() else { return Ideal::intersect_all(self.nvars(), &self.primes()) };
        // Seidenberg: it is enough to make the minimal polynomial of each variable square-free.
        let squarefree = |(var, variable)| {
            let factors = factor::squarefree_univariate(&algebra.minimal_polynomial(variable)).factors;
            let part = |(factor, _): &(_, u64)| ZMPoly::from_dense(self.nvars(), var, factor);
            factors.iter().map(part).fold(ZMPoly::one(self.nvars()), |product, part| product * part)
        };
        self.plus(&algebra.variables().iter().enumerate().map(squarefree).collect::<Vec<_>>())
    }
}
