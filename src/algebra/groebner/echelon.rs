//! Reducing a batch of polynomials one at a time, over any domain.

use super::Domain;
use super::basis::Basis;
use super::domain::Found;
use super::monomials::Poly;
use super::reduce::{Depth, Remainder};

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
    let rows = remainders(basis, sources);
    eliminate(basis, &rows, u64::MAX).unwrap_or_default()
}

pub(super) fn remainders<D: Domain>(basis: &mut Basis<D>, sources: &[Source]) -> Vec<Row<D::Coeff>> {
    let mut rows = Vec::new();
    for &source in sources {
        let mut poly = basis.remainder_of(source, Depth::Full).poly;
        if basis.is_over_budget() {
            return Vec::new();
        }
        if poly.monos.first().is_some_and(|&head| !basis.table.is_tag(head)) {
            basis.domain.normalize(&mut poly.coeffs);
            rows.push((poly, source));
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
