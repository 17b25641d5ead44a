//! The annihilator of `f^s` by the method of Briancon and Maisonobe.

use super::{after_new_variable, degree_as_weight, tangent_fields};
use crate::algebra::ZMPoly;
use crate::algebra::groebner::{Element, Engine, Integers, Space, TermOrder};

/// Generators of the operators that annihilate `f^s`, in the variables `s, x_1..x_n, (unused), d_1..d_n`.
///
/// With `u = d_t t = -s`, so that `d_t u = (u + 1) d_t`, they are the members of the left ideal of
/// `u - f d_t` and the `d_i + f_i d_t` that are free of `d_t`.
pub fn annihilator(f: &ZMPoly) -> Vec<ZMPoly> {
    let (pairs, degree) = (f.nvars() + 1, degree_as_weight(f));
    let f = after_new_variable(f);
    let variable = |var| ZMPoly::variable(2 * pairs, var);
    let generators = tangent_fields(&f).chain([variable(0) - &f * variable(pairs)]);
    let generators: Vec<_> = generators.map(|operator| Element::from_poly(&operator)).collect();
    let mut weights = [vec![1; pairs], vec![degree; pairs]].concat();
    (weights[0], weights[pairs]) = (degree + 1, 1);
    let eliminated = (0..2 * pairs).map(|var| i64::from(var == pairs)).collect();
    let order = TermOrder::matrix(vec![eliminated]).with_weights(weights);
    let space = Space { first_is_shift: true, ..Space::weyl_unchecked(2 * pairs, order) };
    let basis = Integers::Q.basis(&space, &generators);
    let free = basis.iter().map(|element| element.component(0)).filter(|operator| operator.degree(pairs) == 0);
    let in_s = |operator: ZMPoly| {
        let terms = operator.terms().map(|(exps, c)| (exps, if exps[0] % 2 == 1 { -c } else { c.clone() }));
        ZMPoly::from_terms(2 * pairs, terms)
    };
    free.map(in_s).collect()
}
