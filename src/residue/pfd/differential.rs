//! `pfd3`: each numerator from the previous one, by the differential equation of the denominator.
//!
//! Let `g` be the denominator without `f^l`, and `p d/dx + q` the annihilator of `1/g`. If the first `n` digits of
//! `1/g` in base `f` sum to `A`, then `p A' + q A = E f^(n-1)` for a polynomial `E` of bounded degree. The next
//! digit `c` must make `E + n p f' c` a multiple of `f`, so only inverses modulo `f` are needed.
//! For a linear `f` the digits are Taylor coefficients, and this is the recurrence of the principal part.

use super::digits;
use crate::algebra::{MathError, control};
use crate::residue::denominator::{Denominator, Factor, annihilator};
use crate::residue::univariate::Univariate;

pub fn numerators<P: Univariate>(num: &P, den: &Denominator<P>, index: usize) -> Result<Vec<P>, MathError> {
    let factor = &den.factors()[index];
    if factor.poly.degree() == 1 {
        return Ok(rescaled(num.principal_part(den, index)?, &factor.poly.derivative()));
    }
    let mut num = digits(num, factor);
    num.truncate(num.iter().rposition(|digit| !digit.is_zero()).map_or(0, |last| last + 1));
    let reciprocal = reciprocal_digits(den, index)?;
    let mut carry = factor.poly.number(0);
    let product_digit = |n: usize| {
        control::checkpoint();
        let pairs = num.iter().zip(reciprocal[..=n].iter().rev());
        let (quotient, digit) = pairs.fold(carry.clone(), |sum, (a, b)| sum.plus(&a.times(b))).div_rem(&factor.poly);
        carry = quotient;
        digit
    };
    Ok((0..factor.order).map(product_digit).collect())
}

/// The numerators over the powers of `slope (x - root)`, from those over the powers of `x - root`.
fn rescaled<P: Univariate>(mut parts: Vec<P>, slope: &P) -> Vec<P> {
    let mut scale = slope.number(1);
    for part in parts.iter_mut().rev() {
        scale = scale.times(slope);
        *part = part.times(&scale);
    }
    parts
}

/// The first `l` digits of `1/g`.
fn reciprocal_digits<P: Univariate>(den: &Denominator<P>, index: usize) -> Result<Vec<P>, MathError> {
    let Factor { poly: f, order } = &den.factors()[index];
    let (p, q) = annihilator(f, den.others(index));
    let slope = p.times(&f.derivative());
    let (mut digit, mut inverse_slope) = (f.number(1), f.derivative().invert(f)?);
    for other in den.others(index) {
        let inverse = other.poly.invert(f)?;
        digit = digit.times_mod(&inverse.raised_mod(other.order, f), f);
        inverse_slope = inverse_slope.times_mod(&inverse, f);
    }
    let (mut found, mut defect) = (vec![digit.clone()], f.number(0));
    for n in 1..*order {
        control::checkpoint();
        defect = defect.plus(&p.times(&digit.derivative())).plus(&q.times(&digit));
        let multiple = defect.modulo(f).times_mod(&inverse_slope, f).times_integer(-1);
        defect = defect.plus(&slope.times(&multiple)).div_rem(f).0;
        digit = multiple.over_integer(n);
        found.push(digit.clone());
    }
    Ok(found)
}
