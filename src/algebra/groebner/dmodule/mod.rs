//! Annihilators and b-functions.
//!
//! An operator in `n` variables is a polynomial in `x_1..x_n, d_1..d_n`, read with every `x` on the left.

mod annihilator;
mod b_function;
mod minimal_polynomial;
mod parametric;

pub use annihilator::annihilator;
pub use b_function::{b_function, indicial_polynomial};
pub use minimal_polynomial::minimal_polynomial;
pub use parametric::{indicial_with_parameters, minimal_with_parameters};

use crate::algebra::ZMPoly;

/// A polynomial in `n` variables as an operator in `n + 1`, where a new variable comes first.
fn after_new_variable(f: &ZMPoly) -> ZMPoly {
    let places: Vec<_> = (1..=f.nvars()).map(Some).collect();
    f.renumbered(2 * f.nvars() + 2, &places)
}

/// The operators `d_i + (df/dx_i) d_0`, for `f` as [`after_new_variable`] gives it.
fn tangent_fields(f: &ZMPoly) -> impl Iterator<Item = ZMPoly> {
    let (pairs, variable) = (f.nvars() / 2, |var| ZMPoly::variable(f.nvars(), var));
    (1..pairs).map(move |var| variable(pairs + var) + f.derivative(var) * variable(pairs))
}

/// The total degree, kept in the range that suits a weight.
fn degree_as_weight(f: &ZMPoly) -> i64 {
    f.terms().map(|(exps, _)| exps.iter().fold(0u64, |sum, &e| sum.saturating_add(e))).max().unwrap_or(1).clamp(1, 1000)
        as i64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::groebner::{Element, Engine, Integers, Space, TermOrder};
    use crate::algebra::{Int, ZPoly, awkward};

    /// The minimal polynomial of `s` modulo `f` and the annihilator of `f^s`.
    fn b_function_by_annihilator(f: &ZMPoly) -> ZPoly {
        let nvars = 2 * f.nvars() + 2;
        let generators: Vec<_> =
            annihilator(f).iter().chain([&after_new_variable(f)]).map(Element::from_poly).collect();
        let space = Space::weyl_unchecked(nvars, TermOrder::default());
        let s = Element::from_poly(&ZMPoly::variable(nvars, 0));
        minimal_polynomial(&space, &Integers::Q.basis(&space, &generators), &s).unwrap()
    }

    #[test]
    fn both_methods_give_the_known_b_functions_of_brieskorn_curves() {
        for (a, b) in [(2, 2), (2, 3), (2, 5), (3, 3), (3, 4)] {
            let f = ZMPoly::from_terms(2, [([a as u64, 0], Int::ONE), ([0, b as u64], Int::new(-3))]);
            let mut roots: Vec<i64> = (1..a).flat_map(|i| (1..b).map(move |j| i * b + j * a)).collect();
            roots.sort_unstable();
            roots.dedup();
            let factors = roots.into_iter().map(|root| ZPoly::from_i64s(&[root, a * b]));
            let expected = factors.fold(ZPoly::from_i64s(&[1, 1]), |product, factor| product * factor).normalized();
            assert_eq!(b_function_by_annihilator(&f), expected);
            assert_eq!(b_function(&f).unwrap(), expected);
        }
    }

    #[test]
    fn awkward_coefficients_do_not_change_a_b_function() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let curve = |a: Int, b: Int, c: Int| ZMPoly::from_terms(2, [([2, 0], a), ([0, 3], b), ([1, 2], c)]);
        let cusp = b_function(&curve(Int::ONE, Int::ONE, Int::ZERO)).unwrap();
        for _ in 0..10 {
            let f = curve(awkward::integer(rng), awkward::integer(rng), awkward::integer(rng));
            assert_eq!(awkward::finished(10_000_000, &f, || b_function(&f)).unwrap(), cusp);
        }
    }

    #[test]
    fn powers_that_are_dependent_only_modulo_a_prime_are_no_relation() {
        let (rng, space) = (&mut fastrand::Rng::with_seed(2), Space::weyl_unchecked(2, TermOrder::default()));
        let x = ZMPoly::variable(2, 0);
        for _ in 0..10 {
            // The operator is 1 + u x, where x^3 = 0.
            let operator = Element::from_poly(&(ZMPoly::one(2) + &x * ZMPoly::constant(2, awkward::unlucky(rng))));
            let minimal = || minimal_polynomial(&space, &[Element::from_poly(&x.pow(3))], &operator);
            assert_eq!(awkward::finished(100_000, &operator, minimal), Ok(ZPoly::from_i64s(&[-1, 3, -3, 1])));
        }
    }
}
