//! Determinants and inverses, with a method for each kind of entry.

use super::entries::{Values, cleared, read, to_value, try_map};
use crate::algebra::linalg::bareiss::{self, Polynomials, Scaled};
use crate::algebra::linalg::{Matrix, det_by_minors};
use crate::algebra::modular::is_prime;
use crate::algebra::{Int, QMPoly, Rat, ZMPoly, Zp};
use crate::builtins::Topic;
use crate::builtins::algebraic::{roots_to_variables, variables_to_roots};
use crate::runtime::poly::{reduced, variables};
use crate::runtime::{Args, Builtin, Error, Interp, Poly, Result, Value, Var, arith};

pub const TOPIC: Topic = Topic {
    title: "Determinants and inverses",
    entries: &[
        Builtin::core(
            "det(M[,Modulus])",
            "The determinant of a square matrix, or its remainder modulo an integer.",
            "det(mat([x,1],[y,x]));",
            det,
        ),
        Builtin::core("nd_det(M[,Modulus])", "The same as det.", "nd_det(mat([3,8],[4,6]),5);", det),
        Builtin::core(
            "invmat(M)",
            "The inverse as [matrix,denominator], where the denominator is the determinant up to sign.",
            "invmat(mat([x,1],[y,x]));",
            inverse,
        ),
    ],
};

fn square(args: &Args) -> Result<Matrix<Value>> {
    let matrix = read(args, "a matrix of numbers, polynomials or rational functions", |entry| {
        entry.is_scalar().then(|| entry.clone())
    })?;
    if matrix.rows() != matrix.cols() {
        return Err(Error::new(format!("the matrix must be square, but it is {} by {}", matrix.rows(), matrix.cols())));
    }
    Ok(matrix)
}

fn as_rational(matrix: &Matrix<Value>) -> Option<Matrix<Rat>> {
    matrix
        .entries()
        .iter()
        .all(|entry| matches!(entry, Value::Int(_) | Value::Rat(_)))
        .then(|| matrix.map(|entry| entry.to_rat().unwrap_or_default()))
}

/// `num / den` in lowest terms.
fn fraction(vars: &[Var], num: QMPoly, den: &Value) -> Result<Value> {
    Ok(reduced(&arith::div(&Poly::rational(vars, num), den)?))
}

fn product(vars: &[Var], factors: &[QMPoly]) -> Value {
    Poly::rational(vars, factors.iter().fold(ZMPoly::one(vars.len()).into(), |all: QMPoly, factor| all * factor))
}

fn det_of(matrix: &Matrix<Value>) -> Result<Value> {
    if let Some(rational) = as_rational(matrix) {
        let (integers, dens) = rational.cleared();
        return Ok(Rat::new(integers.det(), dens.iter().fold(Int::ONE, |all, den| all * den)).into());
    }
    let vars = variables(matrix.entries());
    if let Some((polys, dens)) = cleared(matrix, &vars) {
        return fraction(&vars, polys.det(vars.len()).into(), &product(&vars, &dens));
    }
    let expanded = if vars.is_empty() { None } else { det_by_minors(&Values, matrix) };
    Ok(expanded.unwrap_or_else(|| bareiss::det(&Values, matrix.clone())))
}

/// A polynomial or number over Q with its coefficients in `0..modulus`.
fn image(value: &Value, modulus: &Int) -> Result<Value> {
    let number = |number: Value| {
        let fraction =
            if let Value::Mod(residue, _) = number { Some(i64::from(residue).into()) } else { number.to_rat() };
        let image = fraction.and_then(|fraction| Some(fraction.num() * fraction.den().inverse_mod(modulus)?));
        let image = image.ok_or_else(|| Error::new(format!("{} has no value modulo {modulus}", number.brief())))?;
        Ok(image.modulo(modulus).into())
    };
    if let Value::Poly(poly) = value { poly.map_coeffs(number) } else { number(value.clone()) }
}

fn det(it: &mut Interp, args: &Args) -> Result<Value> {
    let matrix = square(args)?;
    if args.get(1).is_none_or(Value::is_zero) {
        // Roots count as variables, so that no division by a hidden zero can happen.
        return variables_to_roots(it, &det_of(&try_map(&matrix, roots_to_variables)?)?, matrix.entries());
    }
    let modulus = args.read(1, "an integer above 1", |value| value.as_int().filter(|n| **n > Int::ONE))?;
    let matrix = try_map(&matrix, |entry| image(entry, modulus))?;
    let prime = modulus.to_i64().map(i64::unsigned_abs).filter(|&p| is_prime(p));
    match prime.filter(|_| matrix.entries().iter().all(Value::is_number)) {
        Some(p) => Ok(matrix.map(|entry| entry.small().map_or(0, i64::unsigned_abs)).det_mod(Zp::new(p)).into()),
        None => image(&det_of(&matrix)?, modulus),
    }
}

fn inverse_of(matrix: &Matrix<Value>) -> Result<Scaled<Value>> {
    let (size, singular) = (matrix.rows(), || Error::new("the matrix is singular"));
    if let Some(rational) = as_rational(matrix) {
        let (integers, dens) = rational.cleared();
        let all = Int::product_of(&dens);
        if let Some((columns, det)) = integers.short_inverse() {
            let det = Rat::new(det, all);
            let entry =
                |i: usize, j: usize| (Rat::new(&columns[j].nums[i] * &dens[j], columns[j].den.clone()) * &det).into();
            return Ok((Matrix::from_fn(size, size, entry), det.into()));
        }
        let (adjugate, det) = integers.inverse().ok_or_else(singular)?;
        let entry = |i, j| Rat::new(&adjugate[(i, j)] * &dens[j], all.clone()).into();
        return Ok((Matrix::from_fn(size, size, entry), Rat::new(det, all.clone()).into()));
    }
    let vars = variables(matrix.entries());
    let Some((polys, dens)) = cleared(matrix, &vars) else {
        return bareiss::inverse(&Values, matrix).ok_or_else(singular);
    };
    let ((adjugate, det), all) =
        (bareiss::inverse(&Polynomials(vars.len()), &polys).ok_or_else(singular)?, product(&vars, &dens));
    let scaled = Matrix::from_fn(size, size, |i, j| QMPoly::from(adjugate[(i, j)].clone()) * &dens[j]);
    Ok((try_map(&scaled, |entry| fraction(&vars, entry.clone(), &all))?, fraction(&vars, det.into(), &all)?))
}

fn inverse(it: &mut Interp, args: &Args) -> Result<Value> {
    let matrix = square(args)?;
    let (adjugate, det) = inverse_of(&try_map(&matrix, roots_to_variables)?)?;
    let pair = Value::list([to_value(&adjugate), det]);
    variables_to_roots(it, &pair, matrix.entries())
}
