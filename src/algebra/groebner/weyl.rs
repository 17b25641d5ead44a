//! Products in the Weyl algebra, by Leibniz's rule `d^b x^c = sum_k k! C(b,k) C(c,k) x^(c-k) d^(b-k) h^(2k)`.

use rustc_hash::FxHashMap;

use super::Domain;
use super::monomials::{Mono, Monomials, Poly};
use crate::algebra::{Int, control};

/// Calls `emit` with each term of the product of two monomials, the commutative one first.
/// `entries` holds the sums of their exponents, and `overlaps` each `(variable, b, c)` with `b c > 0`.
fn expand(
    entries: &mut [i32],
    layout: (usize, bool),
    overlaps: &[(usize, i32, i32)],
    weight: &Int,
    emit: &mut impl FnMut(&[i32], &Int),
) {
    let Some((&(var, b, c), others)) = overlaps.split_first() else { return emit(entries, weight) };
    let (pairs, has_h) = layout;
    let contract = |entries: &mut [i32], times: i32| {
        entries[var] -= times;
        entries[var + pairs] -= times;
        if has_h {
            entries[2 * pairs] = entries[2 * pairs].wrapping_add(2 * times);
        }
    };
    let mut weight = weight.clone();
    expand(entries, layout, others, &weight, emit);
    for k in 0..b.min(c) {
        control::checkpoint();
        weight = weight * Int::new(i64::from(b - k) * i64::from(c - k)) / Int::from(k + 1);
        contract(entries, 1);
        expand(entries, layout, others, &weight, emit);
    }
    contract(entries, -b.min(c));
}

/// Calls `emit` with the exponents and integer coefficient of each term of `left right`, in `nvars` variables.
/// Entries beyond the variables are added. Exponents are not negative and below 2^30.
pub fn weyl_terms(nvars: usize, left: &[i32], right: &[i32], mut emit: impl FnMut(&[i32], &Int)) {
    let pairs = nvars / 2;
    let mut entries: smallvec::SmallVec<[i32; 32]> = left.iter().zip(right).map(|(a, b)| a + b).collect();
    let overlaps = (0..pairs).map(|var| (var, left[var + pairs], right[var])).filter(|&(_, b, c)| b > 0 && c > 0);
    let overlaps: smallvec::SmallVec<[_; 8]> = overlaps.collect();
    expand(&mut entries, (pairs, nvars % 2 == 1), &overlaps, &Int::ONE, &mut emit);
}

/// The monomial `factor` times `poly`, with the head first and the rest in no order.
pub(super) fn left_multiple<D: Domain>(
    domain: &D,
    table: &mut Monomials,
    factor: &[i32],
    poly: &Poly<D::Coeff>,
) -> Poly<D::Coeff> {
    let mut places: FxHashMap<Mono, usize> = FxHashMap::default();
    places.reserve(2 * poly.monos.len());
    let mut sums: Vec<(Mono, D::Sum)> = Vec::with_capacity(2 * poly.monos.len());
    let mut right = Vec::new();
    for (&mono, coeff) in poly.monos.iter().zip(&poly.coeffs) {
        table.entries(mono).clone_into(&mut right);
        let coeff = domain.multiplier(coeff);
        weyl_terms(table.space.nvars, factor, &right, |entries, weight| {
            let mono = table.intern(entries);
            let place = *places.entry(mono).or_insert_with(|| {
                sums.push((mono, D::Sum::default()));
                sums.len() - 1
            });
            domain.add_product(&mut sums[place].1, &coeff, &domain.integer(weight));
        });
    }
    let terms = sums.into_iter().map(|(mono, mut sum)| (mono, domain.take(&mut sum)));
    let (monos, coeffs) = terms.filter(|(_, coeff)| !domain.is_zero(coeff)).unzip();
    Poly { monos, coeffs }
}
