//! Residues and principal parts of rational functions over Q, without the interpreter.
//!
//! A polynomial is the slice of its coefficients, constant term first. Poles are grouped by the irreducible
//! factors of the denominator, after cancelling. A value at a factor is a polynomial of lower degree, to be read
//! at any of its roots; zero is the empty vector.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::fraction::{Fraction, Given, Question};
use crate::algebra::{Int, QMPoly, QPoly, Rat, control};

/// The poles at the roots of one irreducible factor of the denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Poles<T> {
    /// The factor: primitive, with a positive leading coefficient.
    pub factor: Vec<BigInt>,
    /// What was computed at its roots.
    pub value: T,
}

/// Why there is no result: invalid input, or a result too large for memory.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ResidueError(String);

/// The residue of `numerator / denominator` at each of its poles.
///
/// ```
/// use num_rational::BigRational;
///
/// let q = |n: i64, d: i64| BigRational::new(n.into(), d.into());
/// // At a root x of x^2 + 1, the residue of 1 / (x^2 + 1)^2 is -x/4.
/// let poles = asir::residues(&[q(1, 1)], &[1, 0, 2, 0, 1].map(|n| q(n, 1)))?;
/// assert_eq!(poles[0].factor, [1, 0, 1].map(Into::into));
/// assert_eq!(poles[0].value, [q(0, 1), q(-1, 4)]);
/// assert!(asir::residues(&[q(1, 1)], &[]).is_err());
/// # Ok::<(), asir::ResidueError>(())
/// ```
///
/// # Errors
///
/// If the denominator is zero, or the result cannot fit in memory.
pub fn residues(numerator: &[BigRational], denominator: &[BigRational]) -> Result<Vec<Poles<Value>>, ResidueError> {
    let flatten = |Poles { factor, value }: Poles<Vec<Value>>| Poles { factor, value: value.concat() };
    Ok(answer(numerator, denominator, Question::Residues)?.into_iter().map(flatten).collect())
}

/// The principal part of `numerator / denominator` at each of its poles: for a pole of order `l`, the coefficients
/// of `1/(x - root)^l` down to that of `1/(x - root)`, which is the residue.
///
/// ```
/// use num_rational::BigRational;
///
/// let poly = |coeffs: &[i64]| coeffs.iter().map(|&n| BigRational::from_integer(n.into())).collect::<Vec<_>>();
/// // (x + 2) / (x - 1)^2 = 3 / (x - 1)^2 + 1 / (x - 1).
/// let poles = asir::principal_parts(&poly(&[2, 1]), &poly(&[1, -2, 1]))?;
/// assert_eq!(poles[0].value, [poly(&[3]), poly(&[1])]);
/// # Ok::<(), asir::ResidueError>(())
/// ```
///
/// # Errors
///
/// If the denominator is zero, or the result cannot fit in memory.
pub fn principal_parts(
    numerator: &[BigRational],
    denominator: &[BigRational],
) -> Result<Vec<Poles<Vec<Value>>>, ResidueError> {
    answer(numerator, denominator, Question::PrincipalParts)
}

type Value = Vec<BigRational>;

fn import(coeffs: &[BigRational]) -> Result<QMPoly, ResidueError> {
    let convert = |c: &BigRational| match Int::from(c.denom().clone()) {
        den if den.is_zero() => Err(ResidueError("a coefficient has the denominator zero".into())),
        den => Ok(Rat::new(c.numer().clone().into(), den)),
    };
    Ok(QMPoly::from_dense(1, 0, &QPoly::from_rats(&coeffs.iter().map(convert).collect::<Result<Vec<_>, _>>()?)))
}

fn export(poly: &QMPoly) -> Value {
    let dense = poly.to_dense(0);
    let convert = |c: Rat| BigRational::new_raw(c.num().to_big(), c.den().to_big());
    (0..dense.num().len()).map(|k| convert(dense.coeff(k))).collect()
}

fn answer(
    num: &[BigRational],
    den: &[BigRational],
    question: Question,
) -> Result<Vec<Poles<Vec<Value>>>, ResidueError> {
    let (num, den) = (import(num)?, import(den)?);
    let outcome = control::catch(|| Fraction::new(num, Given::Expanded(den), 0)?.answer(question));
    let answer = outcome.map_err(|stop| ResidueError(stop.to_string()))?.map_err(|e| ResidueError(e.to_string()))?;
    let poles = answer.factors.into_iter().map(|(factor, values)| Poles {
        factor: export(&factor).iter().map(BigRational::to_integer).collect(),
        value: values.iter().map(|(value, _)| export(value)).collect(),
    });
    Ok(poles.collect())
}
