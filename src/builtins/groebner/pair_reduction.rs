//! `dpm_sp_nf` over Z, at a cost that depends only on the elements that the reduction uses.
//!
//! A resolution calls it once for each pair among thousands of elements, so preparing all of them as divisors would
//! cost far more than the few steps of one reduction.

use super::convert::as_dist;
use crate::algebra::groebner::Exponents;
use crate::algebra::{Int, control};
use crate::runtime::dist::{Dist, SharedOrder, Terms};
use crate::runtime::{Value, arith};

/// Terms with integer coefficients, in the order in which they are found.
type Found = Vec<(Exponents, u32, Int)>;

/// The element at `index`, if it belongs to a module and has integer coefficients.
fn element(all: &[Value], index: usize) -> Option<&Dist> {
    let is_integral = |dist: &Dist| dist.head().1 > 0 && dist.coeffs().iter().all(|coeff| coeff.as_int().is_some());
    as_dist(all.get(index)?).filter(|dist| index > 0 && is_integral(dist))
}

fn divides(divisor: &[i32], monomial: &[i32]) -> bool {
    monomial.len() == divisor.len() && monomial.iter().zip(divisor).fold(true, |all, (a, b)| all & (a >= b) & (*b >= 0))
}

/// The first element in the list for the position of a term whose head divides it.
fn divisor(all: &[Value], lists: &[Value], exps: &[i32], position: u32) -> Option<usize> {
    lists.get(position as usize)?.as_list()?.iter().find_map(|index| {
        let index = usize::try_from(index.small()?).ok()?;
        let (head, own, _) = as_dist(all.get(index)?)?.head();
        (own == position && divides(head, exps)).then_some(index)
    })
}

/// `coeff` times the multiple of an element that has the head `monomial`, and the exponents of the factor.
fn multiple(element: &Dist, monomial: &[i32], coeff: &Int) -> Option<(Value, Exponents)> {
    let head = Some(element.head().0).filter(|head| divides(head, monomial))?;
    let mut factor = Exponents::from_slice(monomial);
    factor.iter_mut().zip(head).for_each(|(e, less)| *e -= less);
    Some((element.times_term(&factor, &coeff.clone().into()).ok()?, factor))
}

/// `[S, R]` for the pair `i`, `j`; `None` if the reduction meets anything but a module over Z.
pub(super) fn reduce(
    order: &SharedOrder,
    all: &[Value],
    lists: &[Value],
    [i, j]: [usize; 2],
    only_head: bool,
) -> Option<Value> {
    let (first, second) = (element(all, i)?, element(all, j)?);
    let ((a, position, _), (b, other, _)) = (first.head(), second.head());
    let nvars = a.len();
    if i == j || position != other || nvars != b.len() || !order.get(nvars).is_well_order(nvars) {
        return None;
    }
    let lcm: Exponents = a.iter().zip(b).map(|(a, b)| *a.max(b)).collect();
    let (mut rest, factor) = multiple(first, &lcm, &Int::ONE)?;
    // The images of the terms of the combination descend, so they come in Schreyer's order but for the first two.
    let (mut combination, mut remainder): (Found, Found) = (Vec::with_capacity(8), Vec::new());
    combination.push((factor, i as u32, Int::ONE));
    let mut partner = Some(j);
    while let Some(dist) = as_dist(&rest) {
        control::checkpoint();
        let (exps, position, coeff) = dist.head();
        let may_reduce = !only_head || remainder.is_empty();
        let Some(index) = partner.take().or_else(|| may_reduce.then(|| divisor(all, lists, exps, position))?) else {
            remainder.push((exps.into(), position, coeff.as_int()?.clone()));
            rest = dist.rest();
            continue;
        };
        let reducer = element(all, index)?;
        let (coeff, lead) = (coeff.as_int()?, reducer.head().2.as_int()?);
        let common = coeff.gcd(lead);
        let (scale, multiplier) = (lead.divided(&common), -coeff.divided(&common));
        let (product, factor) = multiple(reducer, exps, &multiplier)?;
        if !scale.is_one() {
            combination.iter_mut().chain(&mut remainder).for_each(|(.., coeff)| *coeff *= &scale);
            rest = arith::mul(&scale.into(), &rest).ok()?;
        }
        rest = arith::add(&rest, &product).ok()?;
        combination.push((factor, index as u32, multiplier));
    }
    if j < i {
        combination.swap(0, 1);
    }
    Some(Value::list([combination, remainder].map(|found| {
        let mut terms = Terms::with_capacity(nvars, found.len());
        found.into_iter().for_each(|(exps, position, coeff)| terms.push(&exps, position, coeff.into()));
        terms.finish(order, None)
    })))
}
