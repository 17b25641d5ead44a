//! The quotient algebra of arbitrary generators.

use super::Quotient;
use crate::algebra::groebner::{self, TermOrder};
use crate::algebra::ideal::sampling::Sampler;
use crate::algebra::{MathError, ZMPoly};

/// One random prime of 31 bits divides a given long number about once in 10^9 times.
const TEST_PRIMES: usize = 2;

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
    /// From what should be a Groebner basis. That is tested modulo primes, and a basis is computed if it fails.
    /// The primes depend on the input, since a remainder that a fixed prime divides would pass for zero.
    pub fn of_basis(nvars: usize, polys: &[ZMPoly], order: &TermOrder) -> Result<Quotient, MathError> {
        let is_confirmed = |algebra: &Quotient| {
            let usable = Sampler::new(polys, nvars).primes().filter(|&field| algebra.modulo(field).is_some());
            usable.take(TEST_PRIMES).all(|field| {
                let image = Quotient::new(nvars, groebner::basis_mod(polys, order, field), order.clone());
                image.is_ok_and(|image| image.dimension() == algebra.dimension())
            })
        };
        match Quotient::new(nvars, polys.to_vec(), order.clone()) {
            Ok(algebra) if is_confirmed(&algebra) => Ok(algebra),
            _ => Quotient::of(nvars, polys),
        }
    }

    /// From any generators; an error unless they have finitely many zeros. A triangular system is kept as it is.
    pub fn of(nvars: usize, generators: &[ZMPoly]) -> Result<Quotient, MathError> {
        match triangular_order(nvars, generators) {
            Some(order) => Quotient::new(nvars, generators.to_vec(), order),
            None => Quotient::new(nvars, groebner::basis(generators, &TermOrder::default()), TermOrder::default()),
        }
    }
}
