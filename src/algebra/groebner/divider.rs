//! Division by a fixed list of elements.

use super::basis::Basis;
use super::{Depth, Domain, Element, Space};

/// Divisors, of which the first that fits is used. It remembers their multiples from one division to the next.
#[derive(Clone)]
pub struct Divider<D: Domain>(Basis<D>);

impl<D: Domain> Divider<D> {
    pub fn new(domain: &D, space: &Space, divisors: &[Element<D::Coeff>]) -> Self {
        let mut basis = Basis::new(domain, space);
        for divisor in divisors {
            let poly = basis.table.import(divisor);
            if poly.monos.first().is_some_and(|&head| !basis.table.is_tag(head)) {
                basis.push(poly, 0);
            }
        }
        Divider(basis)
    }

    /// `(r, s)` such that `s dividend - r` is a left combination of the divisors. Over a field `s` is 1.
    pub fn remainder(&mut self, dividend: &Element<D::Coeff>, depth: Depth) -> (Element<D::Coeff>, D::Coeff) {
        let poly = self.0.table.import_marked(dividend);
        let remainder = self.0.remainder(&poly, depth);
        (self.0.table.export(&remainder.poly), remainder.scale)
    }
}
