//! The Hermite and Smith normal forms of a matrix of integers, in the conventions of Cohen, *A Course in Computational
//! Algebraic Number Theory*, section 2.4.
//!
//! The columns enter one at a time, and the form is completed after each. Its entries are then bounded by minors of the
//! matrix, whereas those of plain elimination grow exponentially.

use num_integer::Integer;

use super::Matrix;
use crate::algebra::{Int, control};

/// `a u + b v`.
fn combination(a: &Int, u: &[Int], b: &Int, v: &[Int]) -> Vec<Int> {
    control::checkpoint();
    u.iter().zip(v).map(|(u, v)| a * u + b * v).collect()
}

/// Adds `column` to the lattice. `basis[i]` is its vector whose last non-zero entry, the pivot, is in row `i`.
fn insert(basis: &mut [Option<Vec<Int>>], mut column: Vec<Int>) {
    while let Some(row) = column.iter().rposition(|entry| !entry.is_zero()) {
        let Some(known) = &basis[row] else {
            basis[row] = Some(column);
            return;
        };
        let bezout = known[row].extended_gcd(&column[row]);
        let merged = combination(&bezout.x, known, &bezout.y, &column);
        let [a, b] = [&known[row], &column[row]].map(|entry| Integer::div_floor(entry, &bezout.gcd));
        column = combination(&a, &column, &-b, known);
        basis[row] = Some(merged);
    }
}

/// Makes each pivot positive, and the entries to its right its least remainders.
fn normalize(basis: &mut [Option<Vec<Int>>]) {
    for row in 0..basis.len() {
        let (earlier, later) = basis.split_at_mut(row);
        let Some(column) = &mut later[0] else { continue };
        if column[row].is_negative() {
            column.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        for (above, by) in earlier.iter().enumerate().rev().filter_map(|(i, by)| Some((i, by.as_ref()?))) {
            let quotient = column[above].div_mod_floor(&by[above]).0;
            if !quotient.is_zero() {
                *column = combination(&Int::ONE, column, &-quotient, by);
            }
        }
    }
}

impl Matrix<Int> {
    /// The upper triangular basis of the lattice of the columns. It has as many columns as the rank.
    pub fn hermite(&self) -> Matrix<Int> {
        let mut basis = vec![None; self.rows()];
        for j in 0..self.cols() {
            insert(&mut basis, (0..self.rows()).map(|i| self[(i, j)].clone()).collect());
            normalize(&mut basis);
        }
        let columns: Vec<Vec<Int>> = basis.into_iter().flatten().collect();
        Matrix::from_fn(self.rows(), columns.len(), |i, j| columns[j][i].clone())
    }

    /// The elementary divisors, one for each row. Each is a multiple of the next, so zeros come first.
    pub fn smith(&self) -> Vec<Int> {
        let nonzero = |matrix: &Matrix<Int>| matrix.entries().iter().filter(|entry| !entry.is_zero()).count();
        let mut form = self.hermite();
        // Each round either clears the row and column of the last pivot that is not done, or shrinks that pivot.
        while nonzero(&form) > form.cols() {
            form = Matrix::from_fn(form.cols(), form.rows(), |i, j| form[(j, i)].clone()).hermite();
        }
        let mut divisors = vec![Int::ZERO; self.rows() - form.cols()];
        divisors.extend(form.entries().iter().filter(|entry| !entry.is_zero()).cloned());
        for i in self.rows() - form.cols()..divisors.len() {
            for j in i + 1..divisors.len() {
                (divisors[i], divisors[j]) = (divisors[i].lcm(&divisors[j]), divisors[i].gcd(&divisors[j]));
            }
        }
        divisors
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::*;

    /// The same lattice, spanned by other columns.
    fn mixed(rng: &mut Rng, mut matrix: Matrix<Int>) -> Matrix<Int> {
        for _ in 0..20 {
            let (to, from, multiple) =
                (rng.usize(..matrix.cols()), rng.usize(..matrix.cols()), Int::new(rng.i64(-3..4)));
            for i in (0..matrix.rows()).filter(|_| to != from) {
                matrix[(i, to)] = &matrix[(i, to)] + &multiple * &matrix[(i, from)];
            }
        }
        matrix
    }

    fn transposed(matrix: &Matrix<Int>) -> Matrix<Int> {
        Matrix::from_fn(matrix.cols(), matrix.rows(), |i, j| matrix[(j, i)].clone())
    }

    proptest! {
        #[test]
        fn the_hermite_form_depends_only_on_the_lattice(seed: u64, rows in 1..6usize, cols in 1..6usize) {
            let mut rng = Rng::with_seed(seed);
            let matrix = Matrix::from_fn(rows, cols, |_, _| Int::new(rng.i64(-3..4)));
            let form = matrix.hermite();
            let other = mixed(&mut rng, matrix.beside(&form)).hermite();
            prop_assert_eq!(form.entries(), other.entries());
            if rows == cols && form.cols() == rows {
                prop_assert_eq!(form.det(), matrix.det().abs());
            }
        }

        #[test]
        fn the_smith_form_undoes_operations_on_rows_and_columns(seed: u64, size in 1..6usize) {
            let mut rng = Rng::with_seed(seed);
            let mut divisors = vec![Int::new(rng.i64(1..3))];
            (1..size).for_each(|_| divisors.insert(0, &divisors[0] * Int::new(rng.i64(0..4))));
            let diagonal = Matrix::from_fn(size, size + 1, |i, j| if i == j { divisors[i].clone() } else { Int::ZERO });
            let half_mixed = mixed(&mut rng, transposed(&diagonal));
            prop_assert_eq!(mixed(&mut rng, transposed(&half_mixed)).smith(), divisors);
        }
    }
}
