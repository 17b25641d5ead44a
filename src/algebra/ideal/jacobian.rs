//! The Jacobian criterion, which recognises a component of multiplicity one without a saturation.

use super::fibre::{independent_last, with_last_variables_at};
use super::{Ideal, Quotient};
use crate::algebra::linalg::Span;
use crate::algebra::modular::large_primes;
use crate::algebra::{Int, ZMPoly};

impl Ideal {
    /// True only if the component at the minimal `prime` is that prime, and almost always then.
    ///
    /// At random values of the independent variables the prime leaves a finite algebra. If the Jacobian matrix
    /// in the other variables is injective over it, even modulo a prime number, a maximal minor is outside `prime`.
    pub(super) fn is_smooth_along(&self, prime: &Ideal) -> bool {
        let (independent, mut rng) = (prime.independent_set(), fastrand::Rng::with_seed(0));
        let codimension = self.nvars() - independent.len();
        let point: Vec<Int> = independent.iter().map(|_| Int::new(rng.i64(2..200))).collect();
        let section = |ideal| -> Vec<ZMPoly> {
            independent_last(ideal, &independent).1.iter().map(|poly| with_last_variables_at(poly, &point)).collect()
        };
        let Ok(points) = Quotient::of(codimension, &section(prime)) else { return false };
        let Some(algebra) = large_primes().find_map(|field| points.modulo(field)) else { return false };
        let (equations, mut span) = (section(self), Span::new(algebra.field()));
        let is_independent = |var| {
            let blocks: Vec<_> =
                equations.iter().map(|f| algebra.multiples(algebra.vector(&f.derivative(var).into()))).collect();
            (0..algebra.dimension())
                .all(|k| span.insert(blocks.iter().flat_map(|block| &block[k]).copied().collect()).is_none())
        };
        algebra.dimension() > 0 && (0..codimension).all(is_independent)
    }
}
