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
        if independent.is_empty() { self.clone() } else { Fibre::new(self, &independent).contraction() }
    }

    /// Drops the components whose primes contain one of `level`, except that of `prime` itself.
    fn localized(&self, prime: &Ideal, level: &[Ideal]) -> Ideal {
        level.iter().fold(self.contracted_at(prime), |local, other| {
            let separator = prime.outsiders(other.basis()).min_by_key(|poly| poly.len());
            separator.filter(|_| other.contains(&local)).map_or_else(|| local.clone(), |poly| local.saturation_by(poly))
        })
    }

    /// A component at `prime`, given the intersection `found` of those of all earlier levels.
    fn component(&self, prime: &Ideal, level: &[Ideal], found: &Ideal) -> Ideal {
        if found.is_unit() && self.is_smooth_along(prime) {
            return prime.clone();
        }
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
