use fastrand::Rng;

use super::bareiss::{self, Integers, Polynomials};
use super::*;
use crate::algebra::modular::large_primes;
use crate::algebra::{Int, ZMPoly, Zp, awkward};

/// Awkward matrices that take more steps than this count as a hang.
const STEPS: u64 = 5_000_000;

fn random(rng: &mut Rng, rows: usize, cols: usize, words: u64) -> Matrix<Int> {
    Matrix::from_fn(rows, cols, |_, _| Int::new(if rng.bool() { 0 } else { rng.i64(-999..999) }).pow(1 + 6 * words))
}

impl Matrix<Int> {
    fn times(&self, other: &Self) -> Self {
        let entry = |i, j| (0..self.cols()).fold(Int::ZERO, |sum, k| sum + &self[(i, k)] * &other[(k, j)]);
        Matrix::from_fn(self.rows(), other.cols(), entry)
    }
}

#[test]
fn the_three_echelon_methods_agree() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..80 {
        let (rows, rank, cols, words) = (rng.usize(1..14), rng.usize(1..14), rng.usize(1..14), rng.u64(0..2));
        let matrix = random(&mut rng, rows, rank, words).times(&random(&mut rng, rank, cols, 0));
        let form = matrix.rref_fraction_free();
        assert_eq!(matrix.rref_multimodular(), form);
        assert!(matrix.rref_p_adic().is_none_or(|other| other == form));
        assert!(matrix.nullspace().iter().all(|x| matrix.iter_rows().all(|row| dot_integers(row, x).is_zero())));
    }
}

#[test]
fn unlucky_primes_do_no_harm() {
    let unlucky = large_primes().take(3).fold(Int::ONE, |product, p| product * Int::from(p.modulus()));
    let mut matrix = random(&mut Rng::with_seed(2), 12, 13, 0);
    (0..12).for_each(|i| matrix[(i, 3)] *= &unlucky);
    assert_eq!(matrix.rref(), matrix.rref_fraction_free());
}

#[test]
fn inverses_and_solutions_multiply_back() {
    let mut rng = Rng::with_seed(3);
    for size in [0, 1, 2, 3, 5, 9, 12, 17, 33] {
        let matrix = random(&mut rng, size, size, u64::from(size < 15));
        assert_eq!(matrix.det(), bareiss::det(&Integers, matrix.clone()));
        let Some((adjugate, det)) = matrix.inverse() else { continue };
        assert_eq!(bareiss::inverse(&Integers, &matrix).unwrap().1, det);
        assert_eq!(matrix.times(&adjugate), Matrix::diagonal(size, &det, &Int::ZERO));
        let right = random(&mut rng, size, 1, 1);
        assert_eq!(matrix.solve(&right), Some(vec![QVector::new(adjugate.times(&right).entries().to_vec(), det)]));
    }
}

#[test]
fn a_span_finds_coordinates() {
    let (field, mut rng) = (Zp::new(1_000_003), Rng::with_seed(4));
    let columns = Matrix::from_fn(9, 6, |_, _| rng.u64(0..field.modulus()));
    let mut span = Span::new(field);
    (0..6).for_each(|j| assert_eq!(span.insert((0..9).map(|i| columns[(i, j)]).collect()), None));
    let weights = vec![5, 0, 7, 1, 99, 3];
    assert_eq!(span.insert(columns.apply_mod(field, &weights)), Some(weights));
    assert_eq!(span.coordinates(vec![1; 9]), None);
}

#[test]
fn the_three_polynomial_determinants_agree() {
    let mut rng = Rng::with_seed(5);
    for size in (0..7).chain(1..7) {
        let mut term = || ([rng.u64(0..3), rng.u64(0..2)], Int::new(rng.i64(-1..2) * rng.i64(0..1 << 30)));
        let matrix = Matrix::from_fn(size, size, |_, _| ZMPoly::from_terms(2, [term(), term()]));
        let det = Some(bareiss::det(&Polynomials(2), matrix.clone()));
        assert_eq!(det_by_minors(&Polynomials(2), &matrix), det);
        assert_eq!(matrix.det_by_interpolation(2), det);
    }
}

/// Small entries, some awkward ones, and perhaps two rows that are equal modulo our primes.
fn awkward_matrix(rng: &mut Rng, rows: usize, cols: usize) -> Matrix<Int> {
    let entry = |_, _| if rng.usize(..cols) < 2 { awkward::integer(rng) } else { Int::new(rng.i64(-2..3)) };
    let mut matrix = Matrix::from_fn(rows, cols, entry);
    matrix[(0, 0)] *= &awkward::unlucky(rng);
    if rng.bool() {
        let gap = awkward::unlucky(rng);
        (0..cols).for_each(|j| matrix[(2, j)] = &matrix[(1, j)] + &gap * Int::new(rng.i64(-1..2)));
    }
    matrix
}

#[test]
fn awkward_matrices_give_what_elimination_gives() {
    let rng = &mut Rng::with_seed(6);
    for _ in 0..25 {
        let (rows, cols) = (rng.usize(6..12), rng.usize(6..12));
        let matrix = awkward_matrix(rng, rows, cols);
        let forms = awkward::finished(STEPS, &matrix, || [matrix.rref(), matrix.rref_multimodular()]);
        assert!(forms.iter().all(|form| *form == matrix.rref_fraction_free()));
        let square = awkward_matrix(rng, 11, 11);
        let (det, inverse) = awkward::finished(STEPS, &square, || (square.det(), square.inverse()));
        assert_eq!(det, bareiss::det(&Integers, square.clone()));
        assert_eq!(inverse, bareiss::inverse(&Integers, &square));
        let polys = Matrix::from_fn(3, 3, |_, _| awkward::poly(rng, 2, 2, 1));
        assert_eq!(polys.det_by_interpolation(2), det_by_minors(&Polynomials(2), &polys));
    }
}
