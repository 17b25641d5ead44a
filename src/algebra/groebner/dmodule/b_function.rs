//! b-functions from initial ideals (Saito, Sturmfels and Takayama, chapter 5), with Noro's choice of weights.

use super::{after_new_variable, degree_as_weight, minimal_polynomial, tangent_fields};
use crate::algebra::groebner::{Element, Elements, Engine, Integers, Space, TermOrder};
use crate::algebra::{Int, MathError, ZMPoly, ZPoly};

/// A basis of the initial ideal for the weight `(-w, w)` with its space, and the operator `sum w_i x_i d_i`.
pub(super) fn initial_ideal<D: Engine>(
    domain: &D,
    generators: &[Element<D::Coeff>],
    w: &[i64],
    grading: Vec<i64>,
) -> (Space, Elements<D>, Element<D::Coeff>) {
    let pairs = w.len();
    let weight: Vec<i64> = w.iter().map(|w| -w).chain(w.iter().copied()).collect();
    let graded = TermOrder::default().with_weights(grading);
    let basis = domain.basis(&Space::weyl_unchecked(2 * pairs, graded.clone().after_row(weight.clone())), generators);
    let initial: Vec<_> = basis.iter().map(|element| element.initial_form(&weight)).collect();
    let mut euler = Element::zero(2 * pairs);
    for var in (0..pairs).filter(|&var| w[var] != 0) {
        let exps: Vec<i32> = (0..2 * pairs).map(|other| (other % pairs == var).into()).collect();
        euler.push(&exps, 0, domain.integer(&Int::new(w[var])));
    }
    let space = Space::weyl_unchecked(2 * pairs, graded);
    let initial = domain.interreduced(&space, &initial);
    (space, initial, euler)
}

/// The generator of the polynomials `b` with `b(sum w_i x_i d_i)` in the initial ideal for the weight `(-w, w)`.
/// There is one if the ideal is holonomic. `grading` breaks ties.
pub fn indicial_polynomial(generators: &[ZMPoly], w: &[i64], grading: Vec<i64>) -> Result<ZPoly, MathError> {
    let generators: Vec<_> = generators.iter().map(Element::from_poly).collect();
    let (space, initial, euler) = initial_ideal(&Integers::Q, &generators, w, grading);
    minimal_polynomial(&space, &initial, &euler)
}

/// The Bernstein-Sato polynomial of a non-zero `f`: `B(-s - 1)`, where `B` is the indicial polynomial along `t = 0`
/// of Malgrange's ideal of `t - f` and the `d_i + f_i d_t`.
pub fn b_function(f: &ZMPoly) -> Result<ZPoly, MathError> {
    let (pairs, degree) = (f.nvars() + 1, degree_as_weight(f));
    let f = after_new_variable(f);
    let generators: Vec<_> = tangent_fields(&f).chain([ZMPoly::variable(2 * pairs, 0) - &f]).collect();
    let mut grading = [vec![1; pairs], vec![degree; pairs]].concat();
    grading.swap(0, pairs);
    let along_t: Vec<i64> = (0..pairs).map(|var| i64::from(var == 0)).collect();
    let indicial = indicial_polynomial(&generators, &along_t, grading)?;
    let argument = ZPoly::from_i64s(&[-1, -1]);
    let horner = |sum: ZPoly, coeff: &Int| sum * &argument + ZPoly::constant(coeff.clone());
    Ok(indicial.coeffs().iter().rev().fold(ZPoly::new(Vec::new()), horner).normalized())
}
