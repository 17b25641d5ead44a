//! PARI's eigenvectors, and its Hermite and Smith normal forms.

use super::Entry;
use crate::algebra::number_field::eigenvectors;
use crate::algebra::{Int, linalg};
use crate::builtins::numeric::precision::{self, bits_of_digits, from_parts, split};
use crate::runtime::arith::exact_value;
use crate::runtime::{Args, Interp, Matrix, Result, Value};

pub(super) const ENTRIES: &[Entry] = &[
    ("eigen", eigen),
    ("hermite", |_, args| {
        let form = integers(args)?.hermite();
        Ok(Matrix::from_fn(form.rows(), form.cols(), |i, j| form[(i, j)].clone().into()).into())
    }),
    ("smith", |_, args| Ok(Value::vector(integers(args)?.smith().into_iter().map(Value::from)))),
];

fn entries<T>(value: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<linalg::Matrix<T>> {
    let Value::Matrix(matrix) = value else { return None };
    let rows = matrix.to_rows().iter().map(|row| row.iter().map(&read).collect()).collect::<Option<_>>()?;
    Some(linalg::Matrix::from_rows(matrix.width(), rows))
}

fn integers(args: &Args) -> Result<linalg::Matrix<Int>> {
    args.read(1, "a matrix of integers", |value| entries(value, |entry| entry.as_int().cloned()))
}

fn eigen(it: &mut Interp, args: &Args) -> Result<Value> {
    let exactly = |z: &Value| exact_value(split(z).0).zip(exact_value(split(z).1));
    let matrix = args.read(1, "a square matrix of real or complex numbers", |value| {
        entries(value, exactly).filter(|matrix| matrix.rows() == matrix.cols() && matrix.rows() > 0)
    })?;
    let is_exact = entries(&args[1], |z| split(z).0.to_rat().and(split(z).1.to_rat())).is_some();
    let found = eigenvectors(&matrix, precision::target(it, args, 2, bits_of_digits)?, is_exact)?;
    let exact = found.exact.into_iter().flatten().map(|(re, im)| Value::complex(re.into(), im.into()));
    let all: Vec<Value> = exact.chain(found.rounded.into_iter().flatten().map(|z| from_parts(it, z))).collect();
    let size = matrix.rows();
    Ok(Matrix::from_fn(size, all.len() / size, |i, j| all[j * size + i].clone()).into())
}
