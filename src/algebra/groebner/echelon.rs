//! Reducing a batch of polynomials one at a time, over any domain.

use super::Domain;
use super::basis::Basis;
use super::domain::Found;
use super::monomials::Poly;
use super::reduce::{Depth, Remainder};
use crate::algebra::control;

/// Threads start once a batch has taken this much work and much of it remains.
const PARALLEL_WORK: u64 = 2_000_000;

/// Something that must reduce to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A generator.
    Input(usize),
    /// The S-polynomial of two basis elements.
    Pair(usize, usize),
}

/// A normalized non-zero remainder, with its source.
pub(super) type Row<C> = (Poly<C>, Source);

/// See [`super::domain::Linear::reduce_batch`].
pub(super) fn one_by_one<D: Domain>(basis: &mut Basis<D>, sources: &[Source]) -> Found<D::Coeff> {
    let rows = remainders(basis, sources, Depth::Full);
    eliminate(basis, &rows, u64::MAX).unwrap_or_default()
}

/// The remainders that are more than tags. With [`Depth::Head`] the search may stop at the first.
pub(super) fn remainders<D: Domain>(basis: &mut Basis<D>, sources: &[Source], depth: Depth) -> Vec<Row<D::Coeff>> {
    let row = |basis: &mut Basis<D>, source| {
        control::checkpoint();
        let mut poly = basis.remainder_of(source, depth).poly;
        poly.monos.first().filter(|&&head| !basis.table.is_tag(head) && !basis.is_over_budget())?;
        basis.domain.normalize(&mut poly.coeffs);
        Some((poly, source))
    };
    let (mut rows, start) = (Vec::new(), basis.work);
    for (done, &source) in sources.iter().enumerate() {
        let (rest, spent) = (&sources[done..], basis.work - start);
        let threads = control::threads().min(rest.len());
        if threads > 1 && basis.budget == u64::MAX && spent > PARALLEL_WORK && 2 * rest.len() > done {
            // Each thread numbers new monomials in its own copy of the tables.
            let share = |first| {
                let mut copy = basis.clone();
                let mut exported = |source| row(&mut copy, source).map(|(poly, _)| copy.table.export(&poly));
                rest.iter().skip(first).step_by(threads).map(|&source| exported(source)).collect::<Vec<_>>()
            };
            let shares = control::par_map((0..threads).collect(), share);
            let imported = |(index, &source): (usize, &Source)| {
                Some((basis.table.import_marked(shares[index % threads][index / threads].as_ref()?), source))
            };
            rows.extend(rest.iter().enumerate().filter_map(imported));
            break;
        }
        rows.extend(row(basis, source));
        if basis.is_over_budget() || depth == Depth::Head && !rows.is_empty() {
            break;
        }
    }
    rows
}

/// Gaussian elimination, as division by the earlier rows; `None` once the scale of a division passes `max_words`.
pub(super) fn eliminate<D: Domain>(
    basis: &mut Basis<D>,
    rows: &[Row<D::Coeff>],
    max_words: u64,
) -> Option<Found<D::Coeff>> {
    if rows.len() < 2 {
        return Some(rows.iter().cloned().unzip());
    }
    let (start, sugar) = (basis.polys.len(), basis.ceiling().unwrap_or(0));
    let mut useful = Vec::new();
    for (poly, source) in rows {
        let Remainder { mut poly, scale, .. } = basis.remainder(poly, Depth::Full);
        if basis.domain.words(&scale) > max_words {
            basis.split_off(start);
            return None;
        }
        basis.domain.normalize(&mut poly.coeffs);
        if poly.monos.first().is_some_and(|&head| !basis.table.is_tag(head)) {
            basis.push(poly, sugar);
            useful.push(*source);
        }
    }
    let mut rows = basis.split_off(start);
    rows.sort_by(|a, b| basis.table.compare(a.monos[0], b.monos[0]));
    for row in rows {
        let row = basis.with_reduced_tail(row);
        basis.push(row, sugar);
    }
    Some((basis.split_off(start), useful))
}
