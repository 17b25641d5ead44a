//! The reduced echelon form of integer polynomials, from its images modulo primes.
//!
//! Elimination over Z passes through minors that are far larger than the entries of the final form.

use rustc_hash::FxHashMap;

use super::monomials::{Mono, Monomials, Poly};
use super::{Domain, Integers};
use crate::algebra::linalg::{Matrix, QVector, lift_images};
use crate::algebra::{Int, control};

/// The primitive rows of the form, by ascending heads.
pub(super) fn echelon(table: &Monomials, polys: &[&Poly<Int>]) -> Vec<Poly<Int>> {
    let mut monos: Vec<Mono> = polys.iter().flat_map(|poly| &poly.monos).copied().collect();
    monos.sort_unstable();
    monos.dedup();
    monos.sort_unstable_by(|&a, &b| table.compare(b, a));
    control::reserve(40.0 * polys.len() as f64 * monos.len() as f64);
    let column_of: FxHashMap<Mono, usize> = monos.iter().copied().zip(0..).collect();
    let mut matrix = Matrix::from_fn(polys.len(), monos.len(), |_, _| Int::ZERO);
    for (row, poly) in polys.iter().enumerate() {
        poly.monos.iter().zip(&poly.coeffs).for_each(|(mono, coeff)| matrix[(row, column_of[mono])] = coeff.clone());
    }
    let image = |field| {
        let mut work = matrix.image(field);
        let pivots = work.rref_mod(field).pivots;
        let rows = pivots.iter().enumerate().map(|(row, &pivot)| work.row(row)[pivot..].to_vec()).collect();
        Some(((monos.len() - pivots.len(), pivots), rows))
    };
    let rows = lift_images(image, |(_, pivots), rows| spans(&matrix, pivots, &rows).then_some(rows));
    let poly = |row: QVector| {
        let terms = monos[monos.len() - row.nums.len()..].iter().copied().zip(row.nums);
        let (monos, coeffs) = terms.filter(|(_, coeff)| !coeff.is_zero()).unzip();
        let mut poly = Poly { monos, coeffs };
        Integers::Q.normalize(&mut poly.coeffs);
        poly
    };
    rows.into_iter().rev().map(poly).collect()
}

/// Whether each row of `matrix` is the combination of `rows` that its entries at the pivots give.
/// The rank over Q is at least that modulo a prime, so the two spans are then equal.
fn spans(matrix: &Matrix<Int>, pivots: &[usize], rows: &[QVector]) -> bool {
    let ring = Integers::Q;
    let den = rows.iter().fold(Int::ONE, |den, row| den.lcm(&row.den));
    let scales: Vec<Int> = rows.iter().map(|row| &den / &row.den).collect();
    let is_combination = |entries: &[Int]| {
        let mut sums = vec![Default::default(); entries.len()];
        let mut add = |start: usize, factor: Int, values: &[Int]| {
            control::checkpoint();
            let factor = ring.multiplier(&factor);
            let terms = sums[start..].iter_mut().zip(values).filter(|(_, value)| !value.is_zero());
            terms.for_each(|(sum, value)| ring.add_product(sum, &factor, value));
        };
        add(0, -&den, entries);
        for ((&pivot, row), scale) in pivots.iter().zip(rows).zip(&scales).filter(|term| !entries[*term.0.0].is_zero())
        {
            add(pivot, &entries[pivot] * scale, &row.nums);
        }
        sums.iter_mut().all(|sum| ring.take(sum).is_zero())
    };
    control::par_map(matrix.iter_rows().collect(), is_combination).into_iter().all(|holds| holds)
}
