//! Method 3 of the paper: the Noether operator of `h / f^l` from its differential equation.
//!
//! The operator is `sum of (-d/dx)^(l-1-i) a_i`, and maps `[f'/f]` to `[h / f^l]`. So `a_i` is the coefficient of
//! `1/(x-root)^(l-i)` over `(l-1-i)!`. It is `u` (Lemma 2.2) times what the recurrence of Lemma 2.1 gives.

use super::denominator::{Denominator, Factor};
use super::kernel::{Pole, Weights};
use super::power::{Split, Unit};
use crate::algebra::{Int, MathError, QPoly, Rat};

/// `u = 1/((l-1)! f'^(2l-1))` as `(D, D u)` with `D u` primitive.
pub fn unit(factor: &Factor<QPoly>) -> Result<(Rat, Split), MathError> {
    let f = factor.poly.num().normalized();
    let factorial = Rat::from(Int::factorial(factor.order as u64 - 1));
    let power = Unit::inverse(&factor.poly.derivative(), &f)?.pow(2 * factor.order - 1, &f).split();
    Ok((factorial / &power.content, Split { content: 1.into(), primitive: power.primitive }))
}

/// `D`, and `[D a_0, ..., D a_(l-1)]` for each numerator.
pub fn operator(den: &Denominator<QPoly>, nums: &[QPoly]) -> Result<(Rat, Vec<Vec<QPoly>>), MathError> {
    let factor = &den.factors()[0];
    factor.reserve();
    let (scale, unit) = unit(factor)?;
    let pole = Pole::new(den, 0);
    Ok((scale, nums.iter().map(|h| pole.principal_part(h, &unit, Weights::Falling)).collect()))
}
