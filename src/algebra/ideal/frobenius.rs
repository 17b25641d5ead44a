//! Whether a zero-dimensional ideal over `K = GF(p)(U)` is prime, where Hilbert's irreducibility theorem is no help
//! and polynomials may be inseparable.
//!
//! Let A be its algebra. A reducible minimal polynomial splits it, and an irreducible one of degree `dim A` proves it
//! a field. If those of the variables are irreducible and separable, most elements have one of the two kinds.
//! Otherwise two facts lead back to that case:
//!
//! - An ideal is radical exactly if it is its own preimage under `x -> x^p`, as in Matsumoto's algorithm.
//! - Idempotents are separable, so a reduced A is a field exactly if the separable powers of the variables generate one.

use fastrand::Rng;

use super::Ideal;
use super::fibre::{Fibre, head};
use crate::algebra::groebner::{TermOrder, monomial_ideal};
use crate::algebra::modular::Field;
use crate::algebra::{Int, ZMPoly, Zp, control};

impl Ideal {
    /// The polynomials that become members when each variable is raised to its power in `steps`.
    fn preimage(&self, steps: &[u64]) -> Ideal {
        let n = self.nvars();
        let own: Vec<_> = (0..n).map(Some).collect();
        let link = |var: usize| ZMPoly::variable(2 * n, n + var) - ZMPoly::variable(2 * n, var).pow(steps[var]);
        let generators: Vec<_> =
            self.basis().iter().map(|poly| poly.renumbered(2 * n, &own)).chain((0..n).map(link)).collect();
        let mut basis = self.groebner(&generators, &TermOrder::eliminating(n));
        basis.retain(|poly| !(0..n).any(|var| poly.has_variable(var)));
        let new: Vec<_> = (0..2 * n).map(|var| var.checked_sub(n)).collect();
        self.generated(&basis.iter().map(|poly| poly.renumbered(n, &new)).collect::<Vec<_>>())
    }
}

impl Fibre {
    /// The monomials in `X` that are a basis of the algebra.
    fn monomials(&self) -> Vec<Vec<i32>> {
        let lead = |poly| head(poly, self.nmain).0.iter().map(|&e| e as i32).collect();
        let leads: Vec<Vec<i32>> = self.basis.iter().map(lead).collect();
        monomial_ideal::standard_monomials(self.nmain, &leads)
            .unwrap_or_else(|error| control::refuse(error.to_string()))
    }

    /// Over GF(p), any element. Otherwise a linear form, whose coefficients have up to this degree in a variable of `U`.
    fn random_element(&self, field: Zp, degree: u64, rng: &mut Rng) -> ZMPoly {
        let (nvars, nmain) = (self.origin.len(), self.nmain);
        let linear =
            |var: usize, e: u64| (0..nvars).map(|k| if k == nmain { e } else { u64::from(k == var) }).collect();
        let monomials: Vec<Vec<u64>> = if nvars == nmain {
            self.monomials().iter().map(|exps| exps.iter().map(|&e| e as u64).collect()).collect()
        } else {
            (0..nmain).flat_map(|var| (0..=degree).map(move |e| linear(var, e))).collect()
        };
        ZMPoly::from_terms(nvars, monomials.into_iter().map(|exps| (exps, Int::from(field.random(rng)))))
    }

    /// Polynomials outside the fibre whose product is in its radical; `None` if it is prime.
    pub(super) fn splitting_modulo(&self, contraction: &Ideal, field: Zp) -> Option<Vec<ZMPoly>> {
        let (nvars, t, p) = (self.origin.len(), self.nmain, field.modulus());
        let (dimension, mut rng) = (self.monomials().len() as u64, Rng::with_seed(0));
        // For each original variable, the least power of p that makes it separable.
        let mut steps = vec![1; nvars];
        for tried in 0.. {
            control::checkpoint();
            if tried == t && steps.iter().any(|&step| step > 1) {
                break;
            }
            let element = match tried.checked_sub(t) {
                None => ZMPoly::variable(nvars, t - 1 - tried),
                Some(failures) => self.random_element(field, failures as u64 / 2, &mut rng),
            };
            let minimal = self.minimal_polynomial(contraction, &element);
            if let Some(factors) = self.factors_at(&minimal, &element) {
                return Some(factors);
            }
            if minimal.degree(t) == dimension {
                return None;
            }
            if tried < t {
                let step = &mut steps[self.origin[t - 1 - tried]];
                while minimal.terms().all(|(exps, _)| (exps[t] / *step).is_multiple_of(p)) {
                    *step *= p;
                }
            }
        }
        if let Some(nilpotent) = contraction.outsiders(contraction.preimage(&vec![p; nvars]).basis()).next() {
            return Some(vec![nilpotent.clone()]);
        }
        let separable = contraction.preimage(&steps);
        let factors = Fibre::new(&separable, &self.origin[t..]).splitting_modulo(&separable, field)?;
        Some(factors.iter().map(|factor| factor.inflated(&steps)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integral;
    use crate::algebra::modular::Polys;

    /// Each planted ideal is prime: modulo it, `x` is a polynomial in the others, and `f(y)` or `y^p - z` is irreducible.
    #[test]
    fn the_primes_of_a_product_are_its_planted_factors() {
        let rng = &mut Rng::with_seed(1);
        for p in [2, 2, 3, 3, 5, 32003] {
            let (field, [x, y, z]) = (Zp::new(p), [0, 1, 2].map(|var| ZMPoly::variable(3, var)));
            let quadratics = std::iter::repeat_with(|| vec![field.random(rng), field.random(rng), 1]);
            let irreducible = quadratics.into_iter().find(|f| Polys(field).is_irreducible(f)).unwrap();
            let f = crate::algebra::MPoly::from_residues(3, 1, &irreducible).map_nonzero(|&c| Int::from(c));
            let mut graph =
                || &x - &(&y * &z) - y.scaled(&field.random(rng).into()) - z.scaled(&field.random(rng).into());
            let planted = [[graph(), f], [graph(), y.pow(p.min(3)) - &z]].map(|pair| Ideal::modulo(field, 3, &pair));
            let product =
                |a: &[ZMPoly], b: &[ZMPoly]| a.iter().flat_map(|f| b.iter().map(move |g| f * g)).collect::<Vec<_>>();
            let found = Ideal::modulo(field, 3, &product(planted[0].basis(), planted[1].basis())).primes();
            assert!(found.len() == 2 && planted.iter().all(|prime| found.contains(prime)), "{p}: {found:?}");
        }
    }

    /// Both variables have irreducible minimal polynomials over GF(p)(z), yet `(x - y)^p` is a member.
    #[test]
    fn a_hidden_nilpotent_is_found() {
        for p in [2, 3, 5] {
            let (field, [x, y, z]) = (Zp::new(p), [0, 1, 2].map(|var| ZMPoly::variable(3, var)));
            let ideal = Ideal::modulo(field, 3, &[x.pow(p) - &z, y.pow(p) - &z]);
            assert_eq!(Fibre::new(&ideal, &[2]).primes(), [ideal.plus(&[&x - &y])]);
        }
    }
}
