//! The Krull dimension, from the leading monomials.

use super::Ideal;
use crate::algebra::control;
use crate::algebra::groebner::{TermOrder, leading_term};

/// Improves `best` to a smallest superset of `chosen` that meets every support, by branch and bound.
fn cover(supports: &[Vec<usize>], chosen: &mut Vec<usize>, barred: &mut Vec<usize>, best: &mut Vec<usize>) {
    control::checkpoint();
    let open = supports.iter().filter(|support| !support.iter().any(|var| chosen.contains(var)));
    let options = open.map(|support| support.iter().copied().filter(|var| !barred.contains(var)).collect::<Vec<_>>());
    let Some(options) = options.min_by_key(Vec::len) else {
        return best.clone_from(chosen);
    };
    let barred_before = barred.len();
    for var in options {
        if chosen.len() + 1 < best.len() {
            chosen.push(var);
            stacker::maybe_grow(64 << 10, 1 << 20, || cover(supports, chosen, barred, best));
            chosen.pop();
            barred.push(var);
        }
    }
    barred.truncate(barred_before);
}

impl Ideal {
    /// A largest set of variables that satisfy no equation of this proper ideal.
    pub(super) fn independent_set(&self) -> Vec<usize> {
        let leads = self.basis().iter().filter_map(|poly| leading_term(poly, self.nvars(), &TermOrder::default()));
        let supports: Vec<_> = leads.map(|(exps, _)| (0..exps.len()).filter(|&var| exps[var] > 0).collect()).collect();
        let mut dependent = (0..self.nvars()).collect();
        cover(&supports, &mut Vec::new(), &mut Vec::new(), &mut dependent);
        (0..self.nvars()).filter(|var| !dependent.contains(var)).collect()
    }

    /// The dimension of the set of zeros; `None` if that is empty.
    pub fn dimension(&self) -> Option<usize> {
        (!self.is_unit()).then(|| self.independent_set().len())
    }
}
