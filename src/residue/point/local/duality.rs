//! The residue at the origin as a functional on the local algebra, over any field.
//!
//! Write `f_i(x) - f_i(y) = sum of D_ij(x,y) (x_j - y_j)`, and `det D = sum of b_k(x) a_k(y)` for the standard
//! monomials `b_k`. The `a_k` are then the dual basis under the residue `S` (Scheja and Storch), so `S(a_k)` is 1 for
//! `b_k = 1` and 0 for the others. That is a sparse linear system for `S`, nearly triangular in the order of degrees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bezoutian::{Double, bezoutian};
use crate::algebra::ideal::local::{Accumulator, Coefficients, LocalAlgebra, Monomial, Size, Sparse, Terms};
use crate::algebra::{MPoly, control};

/// `S` at each monomial outside the ideal, ascending; `None` if the length is greater than `size` allows.
pub fn class<K: Coefficients>(field: K, equations: &[MPoly<K::Element>], size: Size) -> Option<Terms<K::Element>> {
    let algebra = LocalAlgebra::new(field, equations.len(), equations, size)?;
    (algebra.dimension() > 0).then_some(())?;
    let values = solve(field, dual_basis(field, &algebra, bezoutian(field, &algebra, equations)))?;
    let term = |(survivor, monomial): (usize, &Monomial)| {
        let mut sum = field.zero();
        algebra.form(survivor).iter().for_each(|(place, coeff)| field.add_product(&mut sum, coeff, &values[*place]));
        (monomial.clone(), sum)
    };
    Some(algebra.survivors().iter().enumerate().map(term).collect())
}

/// `S(num / den)`, from the Taylor coefficients at the monomials of the class; `None` if `den` is no unit.
pub fn pairing<K: Coefficients>(
    field: K,
    class: &Terms<K::Element>,
    num: &MPoly<K::Element>,
    den: &MPoly<K::Element>,
) -> Option<K::Element> {
    let bound = class.last()?.0.degree() + 1;
    let (num, den) = (Monomial::terms_below(num, bound), Monomial::terms_below(den, bound));
    let ((_, constant), higher) = den.split_first().filter(|((lowest, _), _)| lowest.degree() == 0)?;
    let scale = field.inverse(constant);
    let higher: Terms<_> = higher.iter().map(|(m, c)| (m.clone(), field.negated(&field.times(c, &scale)))).collect();
    // The series of `constant num / den`.
    let (mut series, mut sum) = (FxHashMap::from_iter(num), field.zero());
    for (monomial, value) in class {
        control::checkpoint();
        let mut coeff = series.remove(monomial).unwrap_or_else(|| field.zero());
        for (factor, weight) in higher.iter().filter(|(factor, _)| factor.divides(monomial)) {
            field.add_product(&mut coeff, weight, series.get(&monomial.over(factor))?);
        }
        field.add_product(&mut sum, &coeff, value);
        series.insert(monomial.clone(), coeff);
    }
    Some(field.times(&sum, &scale))
}

/// The coordinates of each `a_k`.
fn dual_basis<K: Coefficients>(field: K, algebra: &LocalAlgebra<K>, mut by_x: Double<K>) -> Vec<Sparse<K>> {
    let (mut sum, mut uses) = (Accumulator::new(field), vec![Vec::new(); algebra.dimension()]);
    for (&x, terms) in &mut by_x {
        terms.iter().for_each(|(y, coeff)| sum.add_multiple(coeff, algebra.form(*y)));
        *terms = sum.drain();
        algebra.form(x).iter().for_each(|(k, weight)| uses[*k].push((x, weight)));
    }
    let dual = |parts: Vec<(usize, &K::Element)>| {
        parts.into_iter().for_each(|(x, weight)| sum.add_multiple(weight, &by_x[&x]));
        sum.drain()
    };
    uses.into_iter().map(dual).collect()
}

/// The vector whose product with the first row is 1, and with the others 0. The rows that begin last are taken first.
fn solve<K: Coefficients>(field: K, mut rows: Vec<Sparse<K>>) -> Option<Vec<K::Element>> {
    // The right side is one more column, whose unknown is 1.
    let right = rows.len();
    rows[0].push((right, field.negated(&field.one())));
    rows.sort_by_cached_key(|row| (Reverse(row.iter().map(|term| term.0).min()), row.len()));
    // Each step gives one unknown as a combination of those of later steps.
    let (mut steps, mut step_of) = (Vec::<(usize, Sparse<K>)>::new(), vec![None; right + 1]);
    let mut sum = Accumulator::new(field);
    for row in rows {
        sum.add_multiple(&field.one(), &row);
        let mut pending: BinaryHeap<Reverse<usize>> = row.iter().filter_map(|(place, _)| step_of[*place]).collect();
        while let Some(Reverse(step)) = pending.pop() {
            control::checkpoint();
            let Some(factor) = sum.remove(steps[step].0) else { continue };
            for (place, coeff) in &steps[step].1 {
                if sum.add(*place, &factor, coeff) {
                    pending.extend(step_of[*place]);
                }
            }
        }
        let mut rest = sum.drain();
        let pivot = (0..rest.len()).filter(|&k| rest[k].0 != right).min_by_key(|&k| rest[k].0)?;
        let (unknown, lead) = rest.swap_remove(pivot);
        let scale = field.negated(&field.inverse(&lead));
        step_of[unknown] = Some(Reverse(steps.len()));
        steps.push((unknown, rest.into_iter().map(|(place, coeff)| (place, field.times(&coeff, &scale))).collect()));
    }
    let mut values = [vec![field.zero(); right], vec![field.one()]].concat();
    for (unknown, combination) in steps.into_iter().rev() {
        let mut value = field.zero();
        combination.iter().for_each(|(place, coeff)| field.add_product(&mut value, coeff, &values[*place]));
        values[unknown] = value;
    }
    Some(values)
}
