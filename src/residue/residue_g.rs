//! Algorithm 4.2 of the paper: residues of `h / (f_1^l_1 ... f_m^l_m)` without partial fractions.
//! With one factor, this is Algorithm 4.1.

use std::sync::OnceLock;

use super::denominator::{Denominator, Factor};
use super::kernel::Pole;
use super::power::{Split, Unit};
use crate::algebra::{Int, MathError, QPoly, Rat, control};

/// `(D, D (l-1)! u)` at the roots of factor number `index`.
///
/// By Lemma 3.2, `1/u = (l-1)! f'^(2l-1) a^(l-1) g`, with `a` the product of the other factors and `g` that of
/// their powers. `D` is `(l-1)!` times the numbers that make each of the inverse powers primitive.
fn scaled_unit(den: &Denominator<QPoly>, index: usize) -> Result<(Rat, Split), MathError> {
    let Factor { poly, order } = &den.factors()[index];
    let f = &poly.num().normalized();
    let factorial = Rat::from(Int::factorial(*order as u64 - 1));
    let inverses: Vec<Unit> = den.others(index).map(|other| Unit::inverse(&other.poly, f)).collect::<Result<_, _>>()?;
    let mut powers: Vec<Unit> = den.others(index).zip(&inverses).map(|(other, q)| q.pow(other.order, f)).collect();
    powers.push(Unit::inverse(&poly.derivative(), f)?.pow(2 * order - 1, f));
    if !inverses.is_empty() {
        powers.push(Unit::product(&inverses, f).pow(order - 1, f));
    }
    let scale = powers.iter_mut().fold(factorial.clone(), |scale, power| scale / power.take_content());
    let Split { content, primitive } = Unit::product(&powers, f).split();
    Ok((scale, Split { content: content * factorial, primitive }))
}

/// `D`, and for each numerator `D` times the residue at the roots of factor number `index`.
pub fn residue(den: &Denominator<QPoly>, index: usize, nums: &[QPoly]) -> Result<(Rat, Vec<QPoly>), MathError> {
    control::reserve(den.factors()[index].order as f64 * 8.0);
    let found = OnceLock::new();
    let both = || found.get_or_init(|| scaled_unit(den, index)).clone();
    let residues = Pole::new(den, index).residues(nums, || Ok(both()?.1))?;
    Ok((both()?.0, residues))
}
