//! Determinants of matrices of polynomials: by interpolation, by expansion in minors, or by elimination.

use rustc_hash::FxHashMap;

use super::Matrix;
use super::bareiss::{self, Domain, Polynomials};
use super::integer::recover_integers;
use crate::algebra::modular::Field;
use crate::algebra::{Int, ZMPoly, Zp, control};

/// Interpolation takes time quadratic in the number of points.
const MAX_POINTS: u64 = 3000;
/// Expansion gives up when it would hold more non-zero minors of one size than this.
const MAX_MINORS: usize = 4000;

/// The determinant without any division, from the minors of the first rows; `None` if they are too many.
pub fn det_by_minors<D: Domain>(domain: &D, matrix: &Matrix<D::Element>) -> Option<D::Element> {
    if matrix.rows() > 64 {
        return None;
    }
    let mut minors = vec![(0u64, domain.constant(1))];
    for row in matrix.iter_rows() {
        let entries: Vec<_> = row.iter().enumerate().filter(|(_, entry)| domain.size(entry).is_some()).collect();
        let mut parts: FxHashMap<u64, Vec<_>> = FxHashMap::default();
        for (columns, minor) in &minors {
            for &(col, entry) in entries.iter().filter(|(col, _)| columns >> col & 1 == 0) {
                parts.entry(columns | 1 << col).or_default().push(((columns >> col).count_ones() % 2, entry, minor));
            }
        }
        if parts.len() > MAX_MINORS {
            return None;
        }
        let expand = |(columns, terms): (u64, Vec<_>)| {
            let mut negated = [domain.constant(0), domain.constant(0)];
            for (parity, entry, minor) in terms {
                control::checkpoint();
                let sum = &mut negated[parity as usize];
                *sum = domain.sub(std::mem::replace(sum, domain.constant(0)), domain.mul(entry, minor));
            }
            let [even, odd] = negated;
            Some((columns, domain.sub(odd, even))).filter(|(_, minor)| domain.size(minor).is_some())
        };
        minors = parts.into_iter().filter_map(expand).collect();
    }
    Some(minors.pop().map_or_else(|| domain.constant(0), |(_, det)| det))
}

/// The coefficients of the polynomial with these values at 0, 1, 2, ..., by Newton's forward differences.
fn interpolate(field: Zp, mut values: Vec<u64>) -> Option<Vec<u64>> {
    for level in 1..values.len() {
        control::checkpoint();
        (level..values.len()).rev().for_each(|k| values[k] = field.sub(values[k], values[k - 1]));
    }
    let mut factorial = 1;
    for (k, value) in values.iter_mut().enumerate().skip(1) {
        factorial = field.mul(factorial, k as u64);
        *value = field.mul(*value, field.inv(factorial)?);
    }
    for node in (1..values.len()).rev() {
        control::checkpoint();
        (node + 1..values.len())
            .for_each(|k| values[k - 1] = field.sub(values[k - 1], field.mul(node as u64, values[k])));
    }
    Some(values)
}

impl Matrix<ZMPoly> {
    /// The determinant of a square matrix of polynomials in `nvars` variables.
    pub fn det(&self, nvars: usize) -> ZMPoly {
        let fast = (self.rows() > 6).then(|| self.det_by_interpolation(nvars)).flatten();
        let domain = Polynomials(nvars);
        fast.or_else(|| det_by_minors(&domain, self)).unwrap_or_else(|| bareiss::det(&domain, self.clone()))
    }

    /// Kronecker's substitution, then values modulo primes; `None` if the degrees ask for too many points.
    pub(super) fn det_by_interpolation(&self, nvars: usize) -> Option<ZMPoly> {
        let bound = |var| {
            let degree = |row: &[ZMPoly]| row.iter().map(|entry| entry.degree(var)).max().unwrap_or(0);
            self.iter_rows().map(degree).fold(1, u64::saturating_add)
        };
        let radices: Vec<u64> = (0..nvars).map(bound).collect();
        let points = radices.iter().try_fold(1u64, |n, &radix| n.checked_mul(radix)).filter(|&n| n <= MAX_POINTS)?;
        let pack = |exps: &[u64]| exps.iter().zip(&radices).fold(0, |packed, (e, radix)| packed * radix + e);
        let mut used: Vec<u64> =
            self.entries().iter().flat_map(|entry| entry.terms().map(|term| pack(term.0))).collect();
        used.sort_unstable();
        used.dedup();
        let image = |field: Zp| {
            let dense = self.map(|entry| {
                let mut coeffs = vec![0; used.len()];
                entry.terms().for_each(|(exps, c)| coeffs[used.partition_point(|&e| e < pack(exps))] = field.int(c));
                coeffs
            });
            if used == [0, 1]
                && let Some(mut det) = dense.map(|entry| entry[0]).pencil_det(field, &dense.map(|entry| entry[1]))
            {
                det.resize(points as usize, 0);
                return Some(det);
            }
            let value = |point| {
                let powers: Vec<u64> = used.iter().map(|&exponent| field.pow(point, exponent)).collect();
                dense.map(|coeffs| field.dot(coeffs, &powers)).det_mod(field)
            };
            interpolate(field, (0..points).map(value).collect())
        };
        // On the unit torus no entry exceeds the sum of its coefficients, so Hadamard's bound holds for ours.
        let norms = self.map(|entry| entry.coeffs().iter().fold(Int::ZERO, |sum, coeff| sum + coeff.abs()));
        let coeffs = recover_integers(points as usize, norms.hadamard_bits(), image);
        let mut det = ZMPoly::zero(nvars);
        for (packed, coeff) in coeffs.into_iter().enumerate().rev() {
            let (mut exps, mut rest) = (radices.clone(), packed as u64);
            exps.iter_mut().rev().for_each(|slot| (*slot, rest) = (rest % *slot, rest / *slot));
            det.push_nonzero(&exps, coeff);
        }
        Some(det)
    }
}
