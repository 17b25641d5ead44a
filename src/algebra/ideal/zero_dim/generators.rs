//! The quotient algebra of arbitrary generators.

use super::Quotient;
use crate::algebra::groebner::{self, TermOrder};
use crate::algebra::{MathError, ZMPoly};

/// A lexicographic order in which each generator leads with a power of a variable of its own, if there is one.
fn triangular_order(nvars: usize, generators: &[ZMPoly]) -> Option<TermOrder> {
    let (mut unused, mut ascending): (Vec<&ZMPoly>, Vec<usize>) = (generators.iter().collect(), Vec::new());
    while !unused.is_empty() {
        let defines = |poly: &ZMPoly| {
            let new: Vec<usize> = (0..nvars).filter(|var| poly.degree(*var) > 0 && !ascending.contains(var)).collect();
            (new.len() == 1 && poly.lead_in(new[0]).is_constant()).then(|| new[0])
        };
        let (index, var) = unused.iter().enumerate().find_map(|(index, poly)| Some((index, defines(poly)?)))?;
        unused.swap_remove(index);
        ascending.push(var);
    }
    let rows = ascending.iter().rev().map(|&var| (0..nvars).map(|other| i64::from(other == var)).collect());
    (ascending.len() == nvars).then(|| TermOrder::matrix(rows.collect()))
}

impl Quotient {
    /// From any generators; an error unless they have finitely many zeros. A triangular system is kept as it is.
    pub fn of(nvars: usize, generators: &[ZMPoly]) -> Result<Quotient, MathError> {
        match triangular_order(nvars, generators) {
            Some(order) => Quotient::new(nvars, generators.to_vec(), order),
            None => Quotient::new(nvars, groebner::basis(generators, &TermOrder::default()), TermOrder::default()),
        }
    }
}
