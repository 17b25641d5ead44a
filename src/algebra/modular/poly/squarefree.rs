//! Musser's square-free decomposition of a dense polynomial over a finite field of q elements.
//!
//! `f / gcd(f, f')` has each factor once whose multiplicity p does not divide. What is left after these is a p-th
//! power, and the p-th root of a coefficient is its power `q / p`.

use fastrand::Rng;

use super::{Dense, FiniteField, Polys};
use crate::algebra::modular::long_power;

impl<F: FiniteField> Polys<F> {
    /// For each multiplicity in a non-zero polynomial, ascending, the monic product of the factors that have it.
    pub fn squarefree_parts(self, f: &[F::Element]) -> Vec<(Dense<F>, u64)> {
        let f = self.monic(f);
        let mut repeated = self.gcd(&f, &self.derivative(&f));
        let (mut rest, mut parts, mut multiplicity) = (self.div(&f, &repeated), Vec::new(), 0);
        while rest.len() > 1 {
            let higher = self.gcd(&rest, &repeated);
            multiplicity += 1;
            parts.extend((higher.len() < rest.len()).then(|| (self.div(&rest, &higher), multiplicity)));
            (repeated, rest) = (self.div(&repeated, &higher), higher);
        }
        if let Some(p) = self.0.prime().to_u64().filter(|_| repeated.len() > 1) {
            let exponent = self.0.size().divided(&p.into());
            let root = |c| long_power(c, &exponent, F::UNITY, |a, b| self.0.times(a, b));
            let root: Dense<F> = repeated.iter().step_by(p as usize).map(root).collect();
            parts.extend(self.squarefree_parts(&root).into_iter().map(|(part, multiplicity)| (part, multiplicity * p)));
        }
        parts.sort_by_key(|part| part.1);
        parts
    }

    /// The monic irreducible factors of a non-zero polynomial, with their multiplicities.
    pub fn factors(self, f: &[F::Element]) -> Vec<(Dense<F>, u64)> {
        let rng = &mut Rng::with_seed(1);
        let split = |(part, multiplicity): (Dense<F>, u64)| {
            self.irreducible_factors(&part, rng).into_iter().map(move |factor| (factor, multiplicity))
        };
        self.squarefree_parts(f).into_iter().flat_map(split).collect()
    }
}
