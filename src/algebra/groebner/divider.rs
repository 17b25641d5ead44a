//! Division by a fixed list of elements.

use super::basis::Basis;
use super::echelon::Source;
use super::monomials::Poly;
use super::reduce::Remainder;
use super::{Depth, Domain, Element, Space, weyl};
use crate::algebra::control;

/// The work after which a division without a well-order is given up.
const ENDLESS_WORK: u64 = 100_000_000;

/// Divisors, of which the first that fits is used. It remembers their multiples from one division to the next.
///
/// A division gives `(r, s)` such that `s dividend - r` is a left combination of the divisors. Over a field `s` is 1.
#[derive(Clone)]
pub struct Divider<D: Domain> {
    basis: Basis<D>,
    /// Where each given divisor stands in the basis, unless it is zero.
    places: Vec<Option<usize>>,
    marked: bool,
    /// Whether every division ends.
    is_finite: bool,
}

impl<D: Domain> Divider<D> {
    pub fn new(domain: &D, space: &Space, divisors: &[Element<D::Coeff>]) -> Self {
        Self::with_heads(domain, space, divisors, false)
    }

    /// With `marked`, the first term of each divisor is its head. Division then ends if some term order agrees.
    pub fn with_heads(domain: &D, space: &Space, divisors: &[Element<D::Coeff>], marked: bool) -> Self {
        let is_finite = marked || space.order.is_well_order(space.nvars);
        let mut divider = Divider { basis: Basis::new(domain, space), places: Vec::new(), marked, is_finite };
        let numbers: Vec<usize> = divisors.iter().map(|divisor| divider.store(divisor)).collect();
        divider.choose(&numbers);
        divider
    }

    /// Takes in a further divisor, to be [chosen](Divider::choose) by the number that is returned.
    pub fn store(&mut self, divisor: &Element<D::Coeff>) -> usize {
        let table = &mut self.basis.table;
        let poly = if self.marked { table.import_marked(divisor) } else { table.import(divisor) };
        let has_head = poly.monos.first().is_some_and(|&head| !table.is_tag(head));
        self.places.push(has_head.then(|| self.basis.store(poly, 0)));
        self.places.len() - 1
    }

    /// From now on, [`Divider::remainder`] tries just these divisors, in this sequence.
    pub fn choose(&mut self, numbers: &[usize]) {
        let (basis, indices) = (&mut self.basis, Vec::from_iter(numbers.iter().filter_map(|&at| self.places[at])));
        basis.choose(&indices);
        let is_homogeneous = |&index: &usize| basis.table.is_homogeneous(&basis.polys[index].monos);
        basis.budget = if self.is_finite || indices.iter().all(is_homogeneous) { u64::MAX } else { ENDLESS_WORK };
    }

    fn exported(&mut self, remainder: Remainder<D::Coeff>, depth: Depth) -> (Element<D::Coeff>, D::Coeff) {
        if std::mem::take(&mut self.basis.work) > self.basis.budget {
            control::refuse("the division does not end, because the order puts a variable below 1");
        }
        // Marked heads can bring a monomial back, and a second pass adds up its terms.
        let poly = if self.marked { self.basis.remainder(&remainder.poly, depth).poly } else { remainder.poly };
        (self.basis.table.export(&poly), remainder.scale)
    }

    pub fn remainder(&mut self, dividend: &Element<D::Coeff>, depth: Depth) -> (Element<D::Coeff>, D::Coeff) {
        let poly = self.basis.table.import_marked(dividend);
        let remainder = self.basis.remainder(&poly, depth);
        self.exported(remainder, depth)
    }

    /// Divides the product of a scalar element and any other.
    pub fn remainder_of_product(
        &mut self,
        left: &Element<D::Coeff>,
        right: &Element<D::Coeff>,
    ) -> (Element<D::Coeff>, D::Coeff) {
        let (right, mut product) = (self.basis.table.import_marked(right), Poly::default());
        let Basis { domain, table, .. } = &mut self.basis;
        for (exps, _, coeff) in left.terms() {
            let multiple = weyl::left_multiple(domain, table, &[exps, &[0]].concat(), &right);
            product.monos.extend(multiple.monos);
            product.coeffs.extend(multiple.coeffs.iter().map(|c| domain.times(c, coeff)));
        }
        let remainder = self.basis.remainder(&product, Depth::Full);
        self.exported(remainder, Depth::Full)
    }

    /// The remainder of the S-polynomial of two divisors; `None` unless their heads are at one position.
    pub fn remainder_of_pair(&mut self, i: usize, j: usize, depth: Depth) -> Option<Element<D::Coeff>> {
        let source = Source::Pair((*self.places.get(i)?)?, (*self.places.get(j)?)?);
        let remainder = self.basis.admits(source).then(|| self.basis.remainder_of(source, depth))?;
        Some(self.exported(remainder, depth).0)
    }

    /// The pairs of divisors that Buchberger's criterion needs, and whose syzygies generate all of their heads.
    pub fn pairs(&self, skip_coprime: bool) -> Vec<(usize, usize)> {
        let given: Vec<usize> = (0..self.places.len()).filter(|&index| self.places[index].is_some()).collect();
        let pairs = super::pairs::needed(&mut self.basis.clone(), skip_coprime);
        pairs.into_iter().map(|(i, j)| (given[i], given[j])).collect()
    }
}
