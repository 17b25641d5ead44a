//! Reducing a batch of polynomials one at a time, over any domain.

use super::Domain;
use super::basis::Basis;
use super::domain::Found;
use super::monomials::Poly;
use super::reduce::Depth;

/// Something that must reduce to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    /// A generator.
    Input(usize),
    /// The S-polynomial of two basis elements.
    Pair(usize, usize),
}

/// See [`super::domain::Linear::reduce_batch`]. Remainders that are all tags come last.
pub(super) fn one_by_one<D: Domain>(basis: &mut Basis<D>, sources: &[Source]) -> Found<D::Coeff> {
    let mut remainders = Vec::new();
    for &source in sources {
        let mut poly = basis.remainder_of(source).poly;
        if basis.is_over_budget() {
            return Found::default();
        }
        if !poly.monos.is_empty() {
            basis.domain.normalize(&mut poly.coeffs);
            remainders.push((poly, source));
        }
    }
    eliminate(basis, remainders)
}

/// Gaussian elimination on normalized remainders, as division by the earlier ones.
pub(super) fn eliminate<D: Domain>(basis: &mut Basis<D>, remainders: Vec<(Poly<D::Coeff>, Source)>) -> Found<D::Coeff> {
    if remainders.len() < 2 {
        return remainders.into_iter().unzip();
    }
    let (start, sugar) = (basis.polys.len(), basis.ceiling().unwrap_or(0));
    let (mut useful, mut syzygies) = (Vec::new(), Vec::new());
    for (poly, source) in remainders {
        let mut poly = basis.remainder(&poly, Depth::Full).poly;
        basis.domain.normalize(&mut poly.coeffs);
        match poly.monos.first() {
            None => {}
            Some(&head) if basis.table.is_tag(head) => syzygies.push(poly),
            Some(_) => {
                basis.push(poly, sugar);
                useful.push(source);
            }
        }
    }
    let mut rows = basis.split_off(start);
    rows.sort_by(|a, b| basis.table.compare(a.monos[0], b.monos[0]));
    for row in rows {
        let row = basis.with_reduced_tail(row);
        basis.push(row, sugar);
    }
    let mut rows = basis.split_off(start);
    rows.append(&mut syzygies);
    (rows, useful)
}
