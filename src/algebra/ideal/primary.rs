//! A minimal primary decomposition, level by level, after Shimoyama and Yokoyama, and Kawazoe and Noro.
//!
//! If `Q` is the intersection of the components found so far, the minimal primes of `I : Q` are the
//! associated primes of the next level. No redundant component ever arises.

use super::Ideal;
use super::fibre::Fibre;
use super::primes::minimal_primes;
use crate::algebra::{ZMPoly, control};

impl Ideal {
    /// Drops the components whose primes have an equation in the independent variables of `prime`.
    fn contracted_at(&self, prime: &Ideal) -> Ideal {
        let independent = prime.independent_set();
        if independent.is_empty() { self.clone() } else { Fibre::new(self, &independent).contraction(self) }
    }

    /// Drops the components whose primes contain one of `level`, except that of `prime` itself.
    fn localized(&self, prime: &Ideal, level: &[Ideal]) -> Ideal {
        let mut separators: Vec<&ZMPoly> = Vec::new();
        for other in level {
            let separated = separators.iter().any(|&known| other.outsiders(std::slice::from_ref(known)).count() == 0);
            if !separated {
                separators.extend(prime.outsiders(other.basis()).min_by_key(|poly| poly.len()));
            }
        }
        separators.into_iter().fold(self.contracted_at(prime), |ideal, separator| ideal.saturation_by(separator))
    }

    /// A component at `prime`, given the intersection `found` of those of all earlier levels.
    fn component(&self, prime: &Ideal, level: &[Ideal], found: &Ideal) -> Ideal {
        let local = self.localized(prime, level);
        if found.is_unit() {
            return local;
        }
        let mut exponent = 1;
        loop {
            let powers: Vec<ZMPoly> = prime.basis().iter().map(|poly| poly.pow(exponent)).collect();
            let candidate = local.plus(&powers).contracted_at(prime);
            if local.contains(&candidate.intersection(found)) {
                return candidate;
            }
            exponent += 1 + exponent / 3;
        }
    }

    /// The pairs of a primary component and its prime, isolated ones first; none for the unit ideal.
    pub fn primary_decomposition(&self) -> Vec<(Ideal, Ideal)> {
        let (mut components, mut found) = (Vec::new(), Ideal::unit(self.nvars()));
        while found != *self {
            let missing = self.outsiders(found.basis()).collect();
            let level = minimal_primes(control::par_map(missing, |poly| self.quotient_by(poly)));
            let primaries = control::par_map(level.iter().collect(), |prime| self.component(prime, &level, &found));
            found = Ideal::intersect_all(self.nvars(), &primaries).intersection(&found);
            components.extend(primaries.into_iter().zip(level));
        }
        components
    }
}
