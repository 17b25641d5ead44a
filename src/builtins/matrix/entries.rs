//! Matrices of the language as those of `algebra`.

use crate::algebra::linalg::Matrix;
use crate::algebra::linalg::bareiss::Domain;
use crate::algebra::{Int, Integral, QMPoly, Rat, Ring, ZMPoly, control, gcd};
use crate::runtime::poly::{fraction_parts, to_qmpoly};
use crate::runtime::print::descend;
use crate::runtime::{self, Args, Result, Value, Var, arith};

/// The first argument, with each entry as `convert` reads it.
pub fn read<T>(args: &Args, what: &str, convert: impl Fn(&Value) -> Option<T>) -> Result<Matrix<T>> {
    let matrix = args.matrix(0)?;
    let row = |row: &runtime::Vector| row.items().iter().map(&convert).collect();
    let rows = matrix.rows().iter().map(row).collect::<Option<_>>();
    Ok(Matrix::from_rows(matrix.width(), rows.ok_or_else(|| args.expected(0, what))?))
}

pub fn try_map<T, U>(matrix: &Matrix<T>, map: impl Fn(&T) -> Result<U>) -> Result<Matrix<U>> {
    let rows = matrix.iter_rows().map(|row| row.iter().map(&map).collect());
    Ok(Matrix::from_rows(matrix.cols(), rows.collect::<Result<_>>()?))
}

pub fn to_value<T: Clone + Into<Value>>(matrix: &Matrix<T>) -> Value {
    runtime::Matrix::from_fn(matrix.rows(), matrix.cols(), |i, j| matrix[(i, j)].clone().into()).into()
}

/// A matrix of rational functions over Q, each row times a common denominator; and those denominators.
pub fn cleared(matrix: &Matrix<Value>, vars: &[Var]) -> Option<(Matrix<ZMPoly>, Vec<QMPoly>)> {
    let clear = |row: &[Value]| {
        let parts = |entry| {
            let (num, den) = fraction_parts(entry);
            let (content, den) = to_qmpoly(&den, vars)?.split_content();
            Some((to_qmpoly(num, vars)?.scaled(&content.recip()), den))
        };
        let parts = row.iter().map(parts).collect::<Option<Vec<_>>>()?;
        let lcm =
            |all: ZMPoly, den: &ZMPoly| if den.is_constant() { all } else { gcd::with_cofactors(&all, den).2 * all };
        let common = parts.iter().map(|(_, den)| den).fold(ZMPoly::one(vars.len()), lcm);
        let whole = parts.iter().fold(Int::ONE, |all, (num, _)| all.lcm(num.den()));
        let entry = |(num, den): &(QMPoly, ZMPoly)| num.num().scaled(&(&whole / num.den())) * (&common / den);
        Some((parts.iter().map(entry).collect(), QMPoly::from(common.clone()).scaled(&Rat::from(whole.clone()))))
    };
    let (rows, dens) = matrix.iter_rows().map(clear).collect::<Option<_>>()?;
    Some((Matrix::from_rows(matrix.cols(), rows), dens))
}

/// Numbers and polynomials of any kind, with the arithmetic of the language.
pub struct Values;

/// `a / b` for polynomials, with whatever rounding leaves as a remainder dropped.
fn quotient(a: &Value, b: &Value) -> Result<Value> {
    let (Value::Poly(divisor), false) = (b, matches!(a, Value::Frac(_))) else { return arith::div(a, b) };
    let (var, lower) = (divisor.main_var(), divisor.coefficients_in(0));
    let Value::Poly(dividend) = a else { return Ok(Value::ZERO) };
    let terms = dividend.place(var).map_or(Vec::new(), |place| dividend.coefficients_in(place));
    let (mut rest, mut parts) = (std::collections::BTreeMap::from_iter(terms), Vec::new());
    while let Some((top, coeff)) = rest.pop_last().filter(|(top, _)| *top >= lower[0].0) {
        control::checkpoint();
        let (shift, factor) = (top - lower[0].0, descend(|| quotient(&coeff, &lower[0].1))?);
        for (exponent, by) in &lower[1..] {
            let slot: &mut Value = rest.entry(exponent + shift).or_default();
            *slot = arith::sub(slot, &arith::mul(&factor, by)?)?;
        }
        parts.push(arith::mul(&factor, &arith::power(&var.into(), &shift.into())?)?);
    }
    arith::sum(parts)
}

impl Domain for Values {
    type Element = Value;
    fn constant(&self, n: i64) -> Value {
        n.into()
    }
    fn size(&self, a: &Value) -> Option<u64> {
        (!a.is_zero()).then(|| if let Value::Poly(poly) = a { poly.len() as u64 } else { 1 })
    }
    fn mul(&self, a: &Value, b: &Value) -> Value {
        a.times(b)
    }
    fn sub(&self, a: Value, b: Value) -> Value {
        a.minus(&b)
    }
    fn divide(&self, a: Value, b: &Value) -> Value {
        quotient(&a, b).unwrap_or_else(|error| control::refuse(error.message()))
    }
}
