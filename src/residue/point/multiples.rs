//! The products of an element of a quotient algebra with many monomials.

use rustc_hash::FxHashMap;

use crate::algebra::control;
use crate::algebra::ideal::Quotient;
use crate::algebra::linalg::QVector;

/// The products with the monomials, and with enough of their divisors to reach each by one multiplication.
pub fn by_monomial<'a>(
    algebra: &Quotient,
    element: QVector,
    monomials: impl Iterator<Item = &'a [u64]>,
) -> FxHashMap<Vec<u64>, QVector> {
    let mut forms = FxHashMap::from_iter([(vec![0; algebra.nvars()], element)]);
    for monomial in monomials {
        let (mut exps, mut steps) = (monomial.to_vec(), Vec::new());
        while !forms.contains_key(&exps)
            && let Some(var) = exps.iter().rposition(|&e| e > 0)
        {
            exps[var] -= 1;
            steps.push(var);
        }
        control::reserve(16.0 * (forms.len() + steps.len()) as f64 * algebra.dimension() as f64);
        for var in steps.into_iter().rev() {
            control::checkpoint();
            let form = algebra.times_variable(var, &forms[&exps]);
            exps[var] += 1;
            forms.insert(exps.clone(), form);
        }
    }
    forms
}

/// The products with the monomials, in their order.
pub fn listed(algebra: &Quotient, element: QVector, monomials: &[Vec<u64>]) -> Vec<QVector> {
    let mut forms = by_monomial(algebra, element, monomials.iter().map(Vec::as_slice));
    monomials.iter().filter_map(|exps| forms.remove(exps)).collect()
}
