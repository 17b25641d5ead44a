//! Partial fractions, by the three methods of section 6.3.
//!
//! Each method takes a proper fraction and gives, for each factor `f^l`, the numerators `[a_l, ..., a_1]`
//! of `sum of a_k / f^k`.

mod differential;
mod euclid;
mod undetermined;

use super::denominator::{Denominator, Factor};
use super::univariate::Univariate;
use crate::algebra::{MathError, control};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Undetermined,
    Euclid,
    Differential,
}

/// The polynomial part, and the numerators for each factor.
pub fn decompose<P: Univariate>(num: &P, den: &Denominator<P>, method: Method) -> Result<(P, Vec<Vec<P>>), MathError> {
    den.factors().iter().for_each(Factor::reserve);
    let degree: usize = den.factors().iter().map(|factor| factor.order * factor.poly.degree()).sum();
    let (whole, rest) =
        if num.degree() < degree { (num.number(0), num.clone()) } else { num.div_rem(&product(num, den.factors())) };
    let parts = match method {
        Method::Undetermined => undetermined::numerators(&rest, den)?,
        Method::Euclid => den.each(|index| euclid::numerators(&rest, den, index))?,
        Method::Differential => den.each(|index| differential::numerators(&rest, den, index))?,
    };
    Ok((whole, parts))
}

/// Section 6.4: the residue at each factor, as the sum of the residues of its partial fractions.
pub fn residues<P: Univariate>(num: &P, den: &Denominator<P>) -> Result<Vec<P>, MathError> {
    let parts = decompose(num, den, Method::Differential)?.1;
    den.each(|index| {
        let f = &den.factors()[index].poly;
        parts[index].iter().rev().zip(1..).try_fold(f.number(0), |sum, (a, k)| {
            Ok(sum.plus(&a.residue(&Denominator::trusted(vec![Factor::new(f.clone(), k)]), 0)?))
        })
    })
}

fn product<'a, P: Univariate + 'a>(ring: &P, factors: impl IntoIterator<Item = &'a Factor<P>>) -> P {
    factors.into_iter().fold(ring.number(1), |product, factor| product.times(&factor.expanded()))
}

/// The first `l` digits of `poly` in base `f`, lowest first.
fn digits<P: Univariate>(poly: &P, factor: &Factor<P>) -> Vec<P> {
    let mut rest = poly.clone();
    let digit = |_| {
        control::checkpoint();
        let (quotient, remainder) = rest.div_rem(&factor.poly);
        rest = quotient;
        remainder
    };
    (0..factor.order).map(digit).collect()
}
