//! Products in the Weyl algebra, by Leibniz's rule `d^b x^c = sum_k k! C(b,k) C(c,k) x^(c-k) d^(b-k) [d,x]^k`.
//!
//! The commutator `[d,x]` is 1, or in the homogenized algebra the power of `h` that has the degree of `x d`.

use std::sync::Arc;

use smallvec::SmallVec;

use super::monomials::{Mono, Monomials, Poly};
use super::{Domain, Space};
use crate::algebra::{Int, control};

/// Calls `emit` with each term of the product of two monomials, the commutative one first.
/// `entries` holds the sums of their exponents, and `overlaps` each `(variable, b, c)` with `b c > 0`.
fn expand(
    space: &Space,
    entries: &mut [i32],
    overlaps: &[(usize, i32, i32)],
    weight: &Int,
    emit: &mut impl FnMut(&[i32], &Int),
) {
    let Some((&(var, b, c), others)) = overlaps.split_first() else { return emit(entries, weight) };
    // For a shift, `d^b x^c = sum_k C(c,k) b^k x^(c-k) d^b`.
    let (pairs, is_shift) = (space.weyl_pairs, var == 0 && space.first_is_shift);
    let contract = |entries: &mut [i32], times: i32| {
        entries[var] -= times;
        entries[var + pairs] -= if is_shift { 0 } else { times };
        if space.nvars % 2 == 1 {
            entries[2 * pairs] = space.power_of_h(var, entries[2 * pairs], times);
        }
    };
    let (mut weight, steps) = (weight.clone(), if is_shift { c } else { b.min(c) });
    control::reserve(f64::from(steps).powi(2));
    expand(space, entries, others, &weight, emit);
    for k in 0..steps {
        control::checkpoint();
        let factor = i64::from(if is_shift { b } else { b - k }) * i64::from(c - k);
        weight = match weight.to_i64().and_then(|weight| weight.checked_mul(factor)) {
            Some(product) => Int::new(if k == 0 { product } else { product / i64::from(k + 1) }),
            None => weight * Int::new(factor) / Int::from(k + 1),
        };
        contract(entries, 1);
        expand(space, entries, others, &weight, emit);
    }
    contract(entries, -steps);
}

impl Space {
    /// Calls `emit` with the exponents and integer coefficient of each term of `left right`.
    /// Entries beyond the variables are added. Exponents are below 2^30 in size.
    pub fn product_terms(&self, left: &[i32], right: &[i32], mut emit: impl FnMut(&[i32], &Int)) {
        let mut entries: SmallVec<[i32; 32]> = left.iter().zip(right).map(|(a, b)| a + b).collect();
        let overlaps = (0..self.weyl_pairs).map(|var| (var, left[var + self.weyl_pairs], right[var]));
        let overlaps: SmallVec<[_; 8]> = overlaps.filter(|&(_, b, c)| b > 0 && c > 0).collect();
        expand(self, &mut entries, &overlaps, &Int::ONE, &mut emit);
    }
}

/// The monomial `factor` times `poly`, with the head first and the rest in no order.
pub(super) fn left_multiple<D: Domain>(
    domain: &D,
    table: &mut Monomials,
    factor: &[i32],
    poly: &Poly<D::Coeff>,
) -> Poly<D::Coeff> {
    // The commutative product has distinct monomials; the other terms are added to it.
    let mut product = poly.clone();
    table.multiply(factor, &mut product.monos);
    let (space, pairs) = (Arc::clone(&table.space), table.space.weyl_pairs);
    let mut lower: Vec<(Mono, D::Sum)> = Vec::with_capacity(poly.monos.len());
    let mut right = Vec::new();
    for (&mono, coeff) in poly.monos.iter().zip(&poly.coeffs) {
        if !factor[pairs..2 * pairs].iter().zip(table.exps(mono)).any(|(&b, &c)| b > 0 && c > 0) {
            continue;
        }
        table.entries(mono).clone_into(&mut right);
        let mut is_first = true;
        space.product_terms(factor, &right, |entries, weight| {
            if !std::mem::take(&mut is_first) {
                let mono = table.intern(entries);
                table.marks.resize(table.len(), 0);
                let mark = &mut table.marks[mono as usize];
                if *mark == 0 {
                    lower.push((mono, D::Sum::default()));
                    *mark = lower.len() as u32;
                }
                domain.add_product(
                    &mut lower[*mark as usize - 1].1,
                    &domain.multiplier(&domain.integer(weight)),
                    coeff,
                );
            }
        });
    }
    let one = domain.multiplier(&domain.one());
    for (&mono, coeff) in product.monos.iter().zip(&mut product.coeffs) {
        if let Some(mark) = table.marks.get_mut(mono as usize).map(std::mem::take).filter(|&mark| mark > 0) {
            let sum = &mut lower[mark as usize - 1].1;
            domain.add_product(sum, &one, coeff);
            *coeff = domain.take(sum);
        }
    }
    for (mono, mut sum) in lower.into_iter().filter(|(mono, _)| std::mem::take(&mut table.marks[*mono as usize]) > 0) {
        product.monos.push(mono);
        product.coeffs.push(domain.take(&mut sum));
    }
    let mut coeffs = product.coeffs.iter();
    product.monos.retain(|_| coeffs.next().is_some_and(|coeff| !domain.is_zero(coeff)));
    product.coeffs.retain(|coeff| !domain.is_zero(coeff));
    product
}
