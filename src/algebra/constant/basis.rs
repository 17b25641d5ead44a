//! A basis over Z for the arguments of exponentials, so that `exp(a+b)` is seen to be `exp(a) exp(b)`.

use super::Constant;
use crate::algebra::{Int, QMPoly, Rat};

/// Constants that are, as far as possible, linearly independent over Q.
#[derive(Default)]
pub(super) struct Basis(Vec<Constant>);

impl Basis {
    pub fn members(&self) -> &[Constant] {
        &self.0
    }

    /// Writes `value` as a sum of members times integers of at most `max_multiple`. A value outside the span joins
    /// the basis. A member of which a fraction is needed is replaced by that fraction, and `is_refined` is set.
    pub fn express(&mut self, value: &Constant, max_multiple: i64, is_refined: &mut bool) -> Vec<(Constant, Int)> {
        if value.is_zero() {
            return Vec::new();
        }
        let sign = Int::new(value.content().num().signum());
        let positive = value.scaled(&sign.clone().into());
        if self.0.contains(&positive) {
            return vec![(positive, sign)];
        }
        let is_small = |q: &Rat| q.num().abs().max(q.den().clone()) <= Int::new(max_multiple);
        let Some(coordinates) = self.coordinates(value).filter(|all| all.iter().all(is_small)) else {
            self.0.push(positive.clone());
            return vec![(positive, sign)];
        };
        let used = self.0.iter_mut().zip(coordinates).filter(|(_, q)| !q.is_zero());
        used.map(|(member, q)| {
            *is_refined |= !q.is_integer();
            *member = member.scaled(&Rat::new(Int::ONE, q.den().clone()));
            (member.clone(), q.num().clone())
        })
        .collect()
    }

    /// Rational multiples of the members that add up to `value`, by elimination on the leading monomials.
    fn coordinates(&self, value: &Constant) -> Option<Vec<Rat>> {
        let all = [&self.0[..], std::slice::from_ref(value)].concat();
        let (numerators, _) = Constant::common_denominator(&all, &Constant::scope_of(&all));
        let lead = |poly: &QMPoly| Rat::new(poly.num().lead().clone(), poly.den().clone());
        // Each row is a numerator less multiples of earlier ones, with the multiples of all that make it up.
        let mut rows: Vec<(QMPoly, Vec<Rat>)> = Vec::new();
        for (index, mut row) in numerators.into_iter().enumerate() {
            let mut multiples = vec![Rat::ZERO; all.len()];
            multiples[index] = Rat::ONE;
            while let Some((pivot, theirs)) =
                rows.iter().find(|(pivot, _)| !row.is_zero() && pivot.num().exps(0) == row.num().exps(0))
            {
                let ratio = lead(&row) / lead(pivot);
                row -= &pivot.scaled(&ratio);
                multiples.iter_mut().zip(theirs).for_each(|(own, theirs)| *own -= &(theirs * &ratio));
            }
            if !row.is_zero() {
                rows.push((row, multiples));
            } else if index == self.0.len() {
                return Some(multiples[..index].iter().map(|multiple| -multiple).collect());
            }
        }
        None
    }
}
