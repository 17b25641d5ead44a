//! Linear differential equations with rational coefficients, in doubles.

use crate::algebra::control;
use crate::algebra::float::runge_kutta::{FIFTH_ORDER, FOURTH_ORDER};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, List, Result, Value};

pub(super) const TOPIC: Topic = Topic {
    title: "Differential equations",
    entries: &[Builtin::core(
        "rk_ratmat(Order,Num,Den,X0,X1,Steps,F)",
        "Solves F'=(Num[0]+Num[1]*x+...)/Den*F by Runge-Kutta steps of order 4 or 5, dividing F by F[0] after each, \
         and lists [x,divisor] from the last step to the first.",
        "rk_ratmat(4,ltov([newmat(1,1,[[1]])]),x+1,0,1,2,ltov([1]));",
        |_, args| solve(args),
    )],
};

/// The non-zero entries of a square matrix of real numbers, each after its row and column.
fn sparse(matrix: &Value, size: usize) -> Option<Vec<(usize, usize, f64)>> {
    let Value::Matrix(matrix) = matrix else { return None };
    let entries = matrix.to_rows().into_iter().flatten().enumerate().filter(|(_, entry)| !entry.is_zero());
    let entries = entries.map(|(place, entry)| Some((place / size, place % size, entry.to_f64()?)));
    (matrix.height() == size && matrix.width() == size).then(|| entries.collect())?
}

/// The exponents and coefficients of a real polynomial in one variable.
fn terms(value: &Value) -> Option<Vec<(f64, f64)>> {
    match value {
        Value::Poly(poly) if poly.vars().len() == 1 => {
            (0..poly.len()).map(|term| Some((poly.exps(term)[0] as f64, poly.coeff(term).to_f64()?))).collect()
        }
        _ => Some(vec![(0.0, value.to_f64().filter(|&constant| constant != 0.0)?)]),
    }
}

fn solve(args: &Args) -> Result<Value> {
    let method = if args.small(0)? == 4 { FOURTH_ORDER } else { FIFTH_ORDER };
    let mut f: Vec<f64> = args.read(6, "a vector of real numbers", |f| {
        f.items().filter(|items| !items.is_empty())?.iter().map(Value::to_f64).collect()
    })?;
    let num: Vec<_> = args.read(1, "a vector of real square matrices of the size of F", |num| {
        num.items()?.iter().map(|matrix| sparse(matrix, f.len())).collect()
    })?;
    let den = args.read(2, "a non-zero real polynomial in one variable", terms)?;
    let real = |index| args.read(index, "a real number", Value::to_f64);
    let (start, steps) = (real(3)?, args.natural(5)?);
    let h = (real(4)? - start) / steps as f64;
    control::reserve(steps as f64 * 150.0);
    let slope = |x: f64, f: &[f64]| {
        let den: f64 = den.iter().map(|(exponent, coeff)| coeff * x.powf(*exponent)).sum();
        let mut slope = vec![0.0; f.len()];
        for matrix in num.iter().rev() {
            slope.iter_mut().for_each(|entry| *entry *= x);
            matrix.iter().for_each(|&(row, column, entry)| slope[row] += entry * f[column]);
        }
        slope.into_iter().map(|entry| entry / den).collect()
    };
    let mut path = List::EMPTY;
    for x in (0..steps).map(|k| start + k as f64 * h) {
        f = method.step(slope, x, &f, h);
        let divisor = f[0];
        f.iter_mut().for_each(|entry| *entry /= divisor);
        path = List::cons(Value::list([(x + h).into(), divisor.into()]), path);
    }
    Ok(path.into())
}
