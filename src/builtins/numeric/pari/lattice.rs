//! PARI's lattice reduction. The result `T` is the change of basis: the columns of `M*T` are reduced.

use super::Entry;
use crate::algebra::over_q::common_denominator;
use crate::algebra::{Int, control, number_theory};
use crate::runtime::arith::exact_value;
use crate::runtime::{Args, Matrix, Result, Value};

pub(super) const ENTRIES: &[Entry] = &[
    ("lll", |_, args| of_basis(args)),
    ("lllint", |_, args| of_basis(args)),
    ("lllgram", |_, args| of_gram_matrix(args)),
    ("lllgramint", |_, args| of_gram_matrix(args)),
];

/// The columns of a matrix of real numbers, scaled to integers by a common factor.
fn columns(value: &Value) -> Option<Vec<Vec<Int>>> {
    let Value::Matrix(matrix) = value else { return None };
    let entries = matrix.to_rows().iter().flatten().map(exact_value).collect::<Option<Vec<_>>>()?;
    let entries = common_denominator(&entries).0;
    Some((0..matrix.width()).map(|j| entries.iter().skip(j).step_by(matrix.width()).cloned().collect()).collect())
}

fn reduce(gram: &[Vec<Int>]) -> Result<Value> {
    let vectors = number_theory::reduce_gram(gram)?;
    Ok(Matrix::from_fn(gram.len(), gram.len(), |i, j| vectors[j][i].clone().into()).into())
}

fn of_basis(args: &Args) -> Result<Value> {
    let columns = args.read(1, "a matrix of real numbers", columns)?;
    control::reserve((columns.len() as f64).powi(2) * 64.0);
    let dot = |a: &[Int], b: &[Int]| {
        control::checkpoint();
        a.iter().zip(b).fold(Int::ZERO, |sum, (a, b)| sum + a * b)
    };
    reduce(&columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect::<Vec<_>>())
}

fn of_gram_matrix(args: &Args) -> Result<Value> {
    let is_symmetric = |gram: &Vec<Vec<Int>>| {
        gram.iter().enumerate().all(|(i, row)| row.len() == gram.len() && (0..i).all(|j| row[j] == gram[j][i]))
    };
    reduce(&args.read(1, "a symmetric matrix of real numbers", |value| columns(value).filter(is_symmetric))?)
}
