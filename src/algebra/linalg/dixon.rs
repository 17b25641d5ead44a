//! Dixon's p-adic solution of a regular linear system over Z.

use super::{Matrix, QVector, dot_integers};
use crate::algebra::modular::Crt;
use crate::algebra::{Int, Zp, control};

/// An integer matrix with its inverse modulo a prime.
pub struct Dixon<'a> {
    matrix: &'a Matrix<Int>,
    /// The same entries, if a row times a vector of residues cannot overflow 128 bits.
    words: Option<Matrix<i64>>,
    field: Zp,
    inverse: Matrix<u64>,
}

impl<'a> Dixon<'a> {
    /// `None` if the square matrix is singular modulo the prime, which is below 2^62.
    pub fn new(matrix: &'a Matrix<Int>, field: Zp) -> Option<Self> {
        let inverse = matrix.image(field).inverse_mod(field)?;
        let fits = matrix.max_bits() + Int::from(matrix.cols()).bits() < 64;
        let words = fits.then(|| matrix.map(|entry| entry.to_i64().unwrap_or(0)));
        Some(Dixon { matrix, words, field, inverse })
    }

    /// The next p-adic digit of the solution; `residual` becomes `(residual - A digit) / p`.
    fn next_digit(&self, residual: &mut [Int]) -> Vec<Int> {
        let image: Vec<u64> = residual.iter().map(|entry| self.field.int(entry)).collect();
        let words = self.inverse.apply_mod(self.field, &image);
        let digit: Vec<Int> = words.iter().map(|&word| Int::from(word)).collect();
        let p = Int::from(self.field.modulus());
        for (i, entry) in residual.iter_mut().enumerate() {
            let product = match &self.words {
                Some(small) => {
                    let terms = small.row(i).iter().zip(&words).map(|(&a, &x)| i128::from(a) * i128::from(x as i64));
                    Int::from(terms.sum::<i128>())
                }
                None => dot_integers(self.matrix.row(i), &digit),
            };
            *entry = (&*entry - product) / &p;
        }
        digit
    }

    /// The `x` with `A x = right`, lifted until a reconstruction satisfies the equations.
    pub fn solve(&self, right: &[Int]) -> QVector {
        self.solve_within(right, u64::MAX).expect("no modulus has that many bits")
    }

    /// [`Dixon::solve`], unless the modulus passes `max_bits` first.
    pub fn solve_within(&self, right: &[Int], max_bits: u64) -> Option<QVector> {
        let mut residual = right.to_vec();
        let (mut known, mut digits) = (Crt::new(right.len()), 0);
        while known.modulus.bits() <= max_bits {
            for _ in 0..=digits / 3 {
                let digit = self.next_digit(&mut residual);
                known.values.iter_mut().zip(&digit).for_each(|(value, digit)| value.add_mul(&known.modulus, digit));
                known.modulus *= &Int::from(self.field.modulus());
                digits += 1;
            }
            let Some((nums, den)) = known.rationals() else { continue };
            let holds = |(row, wanted): (&[Int], &Int)| {
                control::checkpoint();
                dot_integers(row, &nums) == wanted * &den
            };
            if self.matrix.iter_rows().zip(right).all(holds) {
                return Some(QVector::new(nums, den));
            }
        }
        None
    }
}
