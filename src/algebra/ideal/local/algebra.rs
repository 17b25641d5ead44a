//! A local algebra as a table: the normal form of each monomial that is not in the ideal.

use super::coefficients::{Accumulator, Coefficients, Sparse};
use super::length::Size;
use super::monomials::{Monomial, Numbering};
use super::standard_basis::StandardBasis;
use crate::algebra::{MPoly, control};

/// The quotient of the power series at the origin by an ideal of finite codimension.
pub struct LocalAlgebra<K: Coefficients> {
    dimension: usize,
    /// The monomials outside the ideal, by ascending degree. They include their divisors.
    survivors: Numbering,
    /// For each survivor its coordinates at the standard monomials, of which 1 is the first.
    forms: Vec<Sparse<K>>,
}

struct NormalForms<K: Coefficients> {
    basis: StandardBasis<K>,
    /// By the numbers that `basis` gives to monomials.
    known: Vec<Option<Sparse<K>>>,
    sum: Accumulator<K>,
}

impl<K: Coefficients> NormalForms<K> {
    /// A monomial waits on the stack until the forms of the monomials that replace it are known.
    fn of(&mut self, monomial: Monomial) -> Sparse<K> {
        let wanted = self.basis.numbering.number(monomial);
        let mut stack = vec![wanted];
        while let Some(&number) = stack.last() {
            control::checkpoint();
            let is_known = self.known.get(number).is_some_and(Option::is_some);
            let is_low = self.basis.numbering.monomials[number].degree() < self.basis.bound;
            let multiple = if is_low && !is_known { self.basis.reducer(number) } else { None };
            self.known.resize(self.basis.numbering.monomials.len(), None);
            if let Some(multiple) = multiple {
                stack.extend(multiple.monomials.iter().filter(|&&later| self.known[later].is_none()));
                if stack.last() != Some(&number) {
                    continue;
                }
                for (&later, coeff) in multiple.monomials.iter().zip(self.basis.coefficients(&multiple)) {
                    self.sum.add_multiple(coeff, self.known[later].as_deref().unwrap_or_default());
                }
            }
            self.known[number].get_or_insert_with(|| self.sum.drain());
            stack.pop();
        }
        self.known[wanted].clone().unwrap_or_default()
    }
}

impl<K: Coefficients> LocalAlgebra<K> {
    /// `size` is that of the algebra at some place, so its length bounds the generic one.
    /// `None` if the length is greater, as it may be at another place.
    pub fn new(field: K, nvars: usize, generators: &[MPoly<K::Element>], size: Size) -> Option<Self> {
        let mut basis = StandardBasis::new(field, nvars, generators, size.depth + 1, size.length);
        while !basis.is_closed {
            (basis.standard.len() <= size.length).then_some(())?;
            basis = StandardBasis::new(field, nvars, generators, 2 * basis.bound, size.length);
        }
        let (standard, mut known) = (std::mem::take(&mut basis.standard), Vec::new());
        for (place, monomial) in standard.iter().enumerate() {
            let number = basis.numbering.number(monomial.clone());
            known.resize(basis.numbering.monomials.len(), None);
            known[number] = Some(vec![(place, field.one())]);
        }
        let mut normal_forms = NormalForms { basis, known, sum: Accumulator::new(field) };
        let mut algebra = Self { dimension: standard.len(), survivors: Numbering::default(), forms: Vec::new() };
        let mut layer = vec![Monomial::one(nvars)];
        while !layer.is_empty() {
            let mut next = Vec::new();
            for monomial in layer {
                let form = normal_forms.of(monomial.clone());
                if !form.is_empty() {
                    next.extend(monomial.successors());
                    algebra.survivors.number(monomial);
                    algebra.forms.push(form);
                }
            }
            next.sort_unstable();
            next.dedup();
            layer = next;
        }
        Some(algebra)
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The monomials outside the ideal, ascending. They include their divisors.
    pub fn survivors(&self) -> &[Monomial] {
        &self.survivors.monomials
    }

    /// The number of a monomial among the survivors.
    pub fn find(&self, monomial: &Monomial) -> Option<usize> {
        self.survivors.find(monomial)
    }

    /// The normal form of the survivor of this number.
    pub fn form(&self, survivor: usize) -> &[(usize, K::Element)] {
        &self.forms[survivor]
    }
}
