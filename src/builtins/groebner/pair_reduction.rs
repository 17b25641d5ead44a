//! `dpm_sp_nf` over Z, at a cost that depends only on the elements that the reduction uses.
//!
//! A resolution calls it once for each pair among thousands of elements, so preparing all of them as divisors would
//! cost far more than the few steps of one reduction.

use super::convert::as_dist;
use crate::algebra::{Int, control};
use crate::runtime::dist::{Dist, SharedOrder, Terms};
use crate::runtime::{Value, Vector, arith};

/// Terms with integer coefficients, in the order in which they are found.
type Found = Vec<(Vec<i32>, u32, Int)>;

/// The element at `index`, if it belongs to a module and has integer coefficients.
fn element(all: &Vector, index: usize) -> Option<Value> {
    let is_integral = |dist: &Dist| dist.head().1 > 0 && dist.coeffs().iter().all(|coeff| coeff.as_int().is_some());
    all.get(index).filter(|value| index > 0 && as_dist(value).is_some_and(is_integral))
}

/// The exponents of the quotient of two monomials, if it is one.
fn quotient(monomial: &[i32], divisor: &[i32]) -> Option<Vec<i32>> {
    let divides = monomial.len() == divisor.len() && monomial.iter().zip(divisor).all(|(a, b)| a >= b && *b >= 0);
    divides.then(|| monomial.iter().zip(divisor).map(|(a, b)| a - b).collect())
}

/// The first element in the list for the position of a term whose head divides it, with the quotient.
fn divisor(all: &Vector, lists: &Vector, exps: &[i32], position: u32) -> Option<(usize, Vec<i32>)> {
    lists.get(position as usize)?.as_list()?.iter().find_map(|index| {
        let index = usize::try_from(index.small()?).ok()?;
        let candidate = all.get(index)?;
        let (head, own, _) = as_dist(&candidate)?.head();
        Some((index, quotient(exps, head).filter(|_| own == position)?))
    })
}

/// `[S, R]` for the pair `i`, `j`; `None` if the reduction meets anything but a module over Z.
pub(super) fn reduce(
    order: &SharedOrder,
    all: &Vector,
    lists: &Vector,
    [i, j]: [usize; 2],
    only_head: bool,
) -> Option<Value> {
    let (first, second) = (element(all, i)?, element(all, j)?);
    let ((a, position, _), (b, other, _)) = (as_dist(&first)?.head(), as_dist(&second)?.head());
    let nvars = a.len();
    if i == j || position != other || nvars != b.len() || !order.get(nvars).is_well_order(nvars) {
        return None;
    }
    let lcm: Vec<i32> = a.iter().zip(b).map(|(a, b)| *a.max(b)).collect();
    let times = |exps: &[i32], coeff: &Int, value: &Value| {
        arith::mul(&Dist::term(order, exps, 0, coeff.clone().into()), value).ok()
    };
    let factor = quotient(&lcm, a)?;
    let mut rest = times(&factor, &Int::ONE, &first)?;
    // The images of the terms of the combination descend, so they come in Schreyer's order but for the first two.
    let (mut combination, mut remainder): (Found, Found) = (vec![(factor, i as u32, Int::ONE)], Vec::new());
    let mut step = Some((j, quotient(&lcm, b)?));
    while let Some(dist) = as_dist(&rest) {
        control::checkpoint();
        let (exps, position, coeff) = dist.head();
        let may_reduce = !only_head || remainder.is_empty();
        let Some((index, factor)) = step.take().or_else(|| divisor(all, lists, exps, position).filter(|_| may_reduce))
        else {
            remainder.push((exps.to_vec(), position, coeff.as_int()?.clone()));
            rest = dist.rest();
            continue;
        };
        let reducer = element(all, index)?;
        let (coeff, lead) = (coeff.as_int()?, as_dist(&reducer)?.head().2.as_int()?);
        let common = coeff.gcd(lead);
        let (scale, multiple) = (lead.divided(&common), -coeff.divided(&common));
        if !scale.is_one() {
            combination.iter_mut().chain(&mut remainder).for_each(|(.., coeff)| *coeff *= &scale);
            rest = arith::mul(&scale.into(), &rest).ok()?;
        }
        rest = arith::add(&rest, &times(&factor, &multiple, &reducer)?).ok()?;
        combination.push((factor, index as u32, multiple));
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
