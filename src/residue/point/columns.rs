//! Linear algebra on lists of vectors over Q.

use crate::algebra::linalg::{Matrix, QVector, dot_integers};
use crate::algebra::{Int, Rat, control};

/// The matrix whose columns are the numerators.
fn numerators(len: usize, columns: &[QVector]) -> Matrix<Int> {
    control::reserve(32.0 * len as f64 * columns.len() as f64);
    Matrix::from_fn(len, columns.len(), |i, j| columns[j].nums[i].clone())
}

/// Turns weights of the numerators into weights of the vectors.
fn rescaled(weights: &[Int], columns: &[QVector], den: Int) -> QVector {
    QVector::new(weights.iter().zip(columns).map(|(weight, column)| weight * &column.den).collect(), den)
}

/// A basis of the integer relations among vectors of length `len`. Each involves as few of the last ones as it can.
pub fn relations(len: usize, columns: &[QVector]) -> Vec<Vec<Int>> {
    numerators(len, columns).nullspace().iter().map(|weights| rescaled(weights, columns, Int::ONE).nums).collect()
}

/// Those vectors that are independent of the earlier ones.
pub fn basis(len: usize, columns: &[QVector]) -> Vec<QVector> {
    numerators(len, columns).rref().pivots.into_iter().map(|j| columns[j].clone()).collect()
}

/// For each target, weights that combine the columns to it; `None` if one is outside their span.
pub fn express(len: usize, columns: &[QVector], targets: &[QVector]) -> Option<Vec<QVector>> {
    let solutions = numerators(len, columns).solve(&numerators(len, targets))?;
    Some(solutions.iter().zip(targets).map(|(x, target)| rescaled(&x.nums, columns, &x.den * &target.den)).collect())
}

pub fn dot(a: &QVector, b: &QVector) -> Rat {
    Rat::new(dot_integers(&a.nums, &b.nums), &a.den * &b.den)
}

/// The vectors one after another.
pub fn joined(parts: &[QVector]) -> QVector {
    let den = parts.iter().fold(Int::ONE, |den, part| den.lcm(&part.den));
    let scaled = |part: &QVector| {
        let factor = &den / &part.den;
        part.nums.iter().map(|num| num * &factor).collect::<Vec<_>>()
    };
    QVector { nums: parts.iter().flat_map(scaled).collect(), den }
}
