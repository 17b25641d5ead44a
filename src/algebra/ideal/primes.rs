//! The minimal primes of an ideal, after Laplagne and Gianni, Trager and Zacharias.

use std::collections::BTreeMap;

use super::Ideal;
use super::fibre::Fibre;
use crate::algebra::{ZMPoly, control, factor};

/// How many reducible members of a basis are compared before branching on one.
const CHOICES: usize = 8;

/// A set of zeros still to be searched.
#[derive(Clone)]
struct Branch {
    ideal: Ideal,
    /// The components on which one of these vanishes are left to other branches.
    nonzero: Vec<ZMPoly>,
}

/// The search for the irreducible components of a union of zero sets. It goes down by dimension,
/// so that a prime is minimal unless it contains one found before.
#[derive(Default)]
struct Search {
    pending: BTreeMap<usize, Vec<Branch>>,
    seen: Vec<Branch>,
    primes: Vec<Ideal>,
}

impl Search {
    fn add(&mut self, branch: Branch) {
        let includes =
            |old: &Branch| old.ideal == branch.ideal && old.nonzero.iter().all(|poly| branch.nonzero.contains(poly));
        if self.seen.iter().any(includes) || branch.ideal.outsiders(&branch.nonzero).count() < branch.nonzero.len() {
            return;
        }
        if let Some(dimension) = branch.ideal.dimension() {
            self.seen.push(branch.clone());
            self.pending.entry(dimension).or_default().push(branch);
        }
    }

    /// Divides the zeros of the product of `factors` by the first factor that vanishes.
    fn split(&mut self, branch: &Branch, mut factors: Vec<ZMPoly>) {
        factors.retain(|factor| !branch.nonzero.contains(factor));
        let part = |k: usize| Branch {
            ideal: branch.ideal.plus(&factors[k..=k]),
            nonzero: [&branch.nonzero, &factors[..k]].concat(),
        };
        control::par_map((0..factors.len()).collect(), part).into_iter().for_each(|part| self.add(part));
    }

    fn is_covered(&self, ideal: &Ideal) -> bool {
        self.primes.iter().any(|prime| ideal.contains(prime))
    }

    fn found(&mut self, prime: Ideal) {
        if !self.is_covered(&prime) {
            self.primes.push(prime);
        }
    }

    fn examine(&mut self, branch: &Branch) {
        let ideal = &branch.ideal;
        if ideal.field.is_none()
            && let Ok(algebra) = ideal.algebra()
        {
            return algebra.components().iter().for_each(|part| self.found(Ideal::of_algebra(&part.prime)));
        }
        let factored = ideal.basis().iter().map(|poly| ideal.factors(poly));
        let reducible = factored.filter(|factors| !matches!(factors[..], [(_, 1)]));
        let choices = reducible.map(|factors| factors.into_iter().map(|(factor, _)| factor).collect::<Vec<_>>());
        let width = |factors: &Vec<ZMPoly>| factors.iter().filter(|factor| !branch.nonzero.contains(factor)).count();
        if let Some(factors) = choices.take(CHOICES).min_by_key(width) {
            return self.split(branch, factors);
        }
        if ideal.basis().len() <= 1 {
            return self.found(ideal.clone());
        }
        let fibre = Fibre::new(ideal, &ideal.independent_set());
        let primes = fibre.primes();
        let is_prime = primes.contains(ideal);
        primes.into_iter().for_each(|prime| self.found(prime));
        if !is_prime {
            self.split(branch, fibre.denominators());
        }
    }
}

/// The minimal primes of the intersection of `ideals`, by descending dimension.
pub fn minimal_primes(ideals: impl IntoIterator<Item = Ideal>) -> Vec<Ideal> {
    let mut search = Search::default();
    ideals.into_iter().for_each(|ideal| search.add(Branch { ideal, nonzero: Vec::new() }));
    while let Some(branch) = search.pending.values_mut().rev().find_map(Vec::pop) {
        if !search.is_covered(&branch.ideal) {
            search.examine(&branch);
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
