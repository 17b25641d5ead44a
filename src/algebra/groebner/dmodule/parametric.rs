//! Minimal polynomials over a field of rational functions. The variables after those of the algebra are parameters.

use super::b_function::initial_ideal;
use super::minimal_polynomial::{LARGEST_DEGREE, not_found};
use crate::algebra::groebner::basis::Basis;
use crate::algebra::groebner::polys::split_parameters;
use crate::algebra::groebner::{Depth, Divider, Domain, Element, Parameters, Space};
use crate::algebra::{MathError, ZMPoly};

/// The coefficients, lowest first, of the primitive minimal polynomial: Gaussian elimination on the normal forms of the
/// powers, each of which carries a tag; a higher power has a larger one.
fn by_elimination(
    domain: Parameters,
    space: &Space,
    basis: &[Element<ZMPoly>],
    operator: &Element<ZMPoly>,
) -> Result<Vec<ZMPoly>, MathError> {
    let mut divider = Divider::new(&domain, space, basis);
    // Each monomial is a position of its own, so that division by a row is one step of elimination.
    let mut rows = Basis::new(&domain, &Space::commutative(0, Default::default()).tagged_from(FIRST_TAG));
    let mut places = rustc_hash::FxHashMap::default();
    let mut one = Element::zero(space.nvars());
    one.push(&vec![0; space.nvars()], 0, domain.one());
    let (mut form, mut scale) = divider.remainder(&one, Depth::Full);
    for power in 0..=LARGEST_DEGREE as u32 {
        let mut coeffs = [&[scale], form.coeffs()].concat();
        domain.normalize(&mut coeffs);
        let mut coeffs = coeffs.into_iter();
        scale = coeffs.next().unwrap_or_else(|| domain.one());
        form = form.filter_map(|position, _| Some((position, coeffs.next()?)));
        let mut row = Element::zero(0);
        for (exps, _, coeff) in form.terms() {
            let next = places.len() as u32;
            row.push(&[], *places.entry(exps.to_vec()).or_insert(next), coeff.clone());
        }
        row.push(&[], FIRST_TAG + LARGEST_DEGREE as u32 - power, scale.clone());
        let row = rows.table.import(&row);
        let mut row = rows.remainder(&row, Depth::Full).poly;
        domain.normalize(&mut row.coeffs);
        if rows.table.is_tag(row.monos[0]) {
            let mut relation = vec![ZMPoly::zero(domain.count); power as usize + 1];
            for (_, tag, coeff) in rows.table.export(&row).terms() {
                relation[LARGEST_DEGREE - (tag - FIRST_TAG) as usize] = coeff.clone();
            }
            return Ok(relation);
        }
        rows.push(row, 0);
        let (next, divisor) = divider.remainder_of_product(operator, &form);
        (form, scale) = (next, scale * divisor);
    }
    Err(not_found())
}

const FIRST_TAG: u32 = 1 << 29;

fn split(polys: &[ZMPoly], nmain: usize) -> Vec<Element<ZMPoly>> {
    polys.iter().map(|poly| split_parameters(poly, nmain)).collect()
}

/// [`super::minimal_polynomial`] with parameters, as its coefficients from the lowest.
pub fn minimal_with_parameters(space: &Space, basis: &[ZMPoly], operator: &ZMPoly) -> Result<Vec<ZMPoly>, MathError> {
    let nmain = space.nvars();
    by_elimination(
        Parameters::over_q(operator.nvars() - nmain),
        space,
        &split(basis, nmain),
        &split_parameters(operator, nmain),
    )
}

/// [`super::indicial_polynomial`] with `count` parameters, as its coefficients from the lowest.
pub fn indicial_with_parameters(generators: &[ZMPoly], w: &[i64], count: usize) -> Result<Vec<ZMPoly>, MathError> {
    let domain = Parameters::over_q(count);
    let (space, initial, euler) = initial_ideal(&domain, &split(generators, 2 * w.len()), w, Vec::new());
    by_elimination(domain, &space, &initial, &euler)
}
