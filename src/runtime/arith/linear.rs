//! Arithmetic on vectors and matrices.

use super::{add, mul, repeated_product};
use crate::algebra::{Int, control};
use crate::runtime::print::descend;
use crate::runtime::{Error, Matrix, Result, Value, Vector};
use crate::syntax::ast::{Arith, BinaryOp};

fn shape(value: &Value) -> String {
    match value {
        Value::Vector(vector) => format!("a vector of length {}", vector.len()),
        Value::Matrix(matrix) => format!("a {} by {} matrix", matrix.height(), matrix.width()),
        _ => value.kind().into(),
    }
}

fn dot<'a>(a: &[Value], b: impl Iterator<Item = &'a Value>) -> Result<Value> {
    control::checkpoint();
    a.iter().zip(b).try_fold(Value::ZERO, |sum, (a, b)| match (&sum, a, b) {
        (Value::Float(sum), Value::Float(a), Value::Float(b)) => Ok((sum + a * b).into()),
        _ if a.is_number() && b.is_number() => add(&sum, &mul(a, b)?),
        _ => add(&sum, &descend(|| mul(a, b))?),
    })
}

/// The product of a row and a matrix given by its rows.
fn row_times(row: &Vector, rows: &[Vec<Value>], width: usize) -> Result<Vec<Value>> {
    (0..width).map(|column| dot(&row.items(), rows.iter().map(|other| &other[column]))).collect()
}

/// `a op b` where one is a vector or matrix; `None` if that has no meaning whatever the sizes.
pub(super) fn apply(op: Arith, a: &Value, b: &Value) -> Option<Result<Value>> {
    let pairwise = |a: &Vector, b: &Vector| -> Result<Vec<Value>> {
        a.items().iter().zip(b.items().iter()).map(|(a, b)| descend(|| super::apply(op, a, b))).collect()
    };
    let scalar = |x: &Value| x.is_scalar() || matches!(x, Value::Dist(_));
    let additive = matches!(op, Arith::Add | Arith::Sub);
    Some(match (a, b) {
        (_, factor) if scalar(factor) && matches!(op, Arith::Mul | Arith::Div) => {
            a.map_items(|item| super::apply(op, item, factor))?
        }
        (factor, _) if scalar(factor) && op == Arith::Mul => b.map_items(|item| mul(factor, item))?,
        (Value::Vector(a), Value::Vector(b)) if additive && a.len() == b.len() => pairwise(a, b).map(Value::vector),
        (Value::Matrix(a), Value::Matrix(b)) if additive && (a.height(), a.width()) == (b.height(), b.width()) => {
            let rows = a.rows().iter().zip(b.rows()).map(|(a, b)| pairwise(a, b)).collect::<Result<_>>();
            rows.map(|rows| Matrix::new(a.width(), rows).into())
        }
        (Value::Matrix(a), Value::Vector(b)) if op == Arith::Mul && a.width() == b.len() => a
            .rows()
            .iter()
            .map(|row| dot(&row.items(), b.items().iter()))
            .collect::<Result<Vec<_>>>()
            .map(Value::vector),
        (Value::Vector(a), Value::Matrix(b)) if op == Arith::Mul && a.len() == b.height() => {
            row_times(a, &b.to_rows(), b.width()).map(Value::vector)
        }
        (Value::Matrix(a), Value::Matrix(b)) if op == Arith::Mul && a.width() == b.height() => {
            control::reserve(16.0 * a.height() as f64 * b.width() as f64);
            let right = b.to_rows();
            let rows = a.rows().iter().map(|row| row_times(row, &right, b.width())).collect::<Result<_>>();
            rows.map(|rows| Matrix::new(b.width(), rows).into())
        }
        (Value::Vector(_), Value::Vector(_)) if !additive => return None,
        (Value::Vector(_) | Value::Matrix(_), Value::Vector(_) | Value::Matrix(_)) if additive || op == Arith::Mul => {
            Err(Error::new(format!("the sizes do not fit: {} {} {}", shape(a), BinaryOp::Arith(op).symbol(), shape(b))))
        }
        _ => return None,
    })
}

pub(super) fn power(matrix: &Matrix, exponent: &Int) -> Result<Value> {
    let size = matrix.height();
    if size != matrix.width() {
        return Err(Error::new("only a square matrix has powers"));
    }
    let count = exponent.to_u64().ok_or_else(|| {
        Error::new("the exponent of a matrix must be a natural number below 2^64").hint("invmat(M) gives the inverse")
    })?;
    if count == 1 {
        return Ok(Matrix::new(size, matrix.to_rows()).into());
    }
    repeated_product(&matrix.clone().into(), count, Matrix::from_fn(size, size, |i, j| (i == j).into()).into())
}
