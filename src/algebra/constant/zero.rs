//! Proving that a constant is not zero, and finding its sign.
//!
//! Parameters, `pi` (by Lindemann's theorem) and a tower of irreducible equations satisfy no hidden relation, so a
//! reduced polynomial in them is not zero. Anything else must show a ball that excludes 0. Parameters are then given
//! values of each sign, since `(a^2)^(1/2) + a` vanishes on half the line, and an unspecified root takes each value.

use std::cmp::Ordering;

use super::enclose::{Enclosure, Sample, conjugates_polynomial};
use super::generator::Scope;
use super::{Constant, Function, Generator, Meaning, Result, Trouble};

/// How many samples of the parameters must each give a non-zero value.
const PARAMETER_SAMPLES: u64 = 4;

/// The most combinations of conjugates that are tried.
const MAX_CONJUGATES: usize = 256;

fn is_exponential(generator: &Generator) -> bool {
    matches!(generator.meaning, Meaning::Apply(Function::Exp, _))
}

/// Every sample that a constant in this scope must pass; `None` if they are too many.
fn samples(scope: &Scope) -> Option<Vec<Sample>> {
    let (mut parameters, mut conjugates) = (1, 1);
    for (var, generator) in scope.0.iter().enumerate() {
        match generator.meaning {
            Meaning::Parameter(_) => parameters = PARAMETER_SAMPLES,
            Meaning::AnyRoot(_) => conjugates *= conjugates_polynomial(scope, var).degree(),
            _ => {}
        }
        if conjugates > MAX_CONJUGATES {
            return None;
        }
    }
    Some(
        (0..parameters)
            .flat_map(|parameters| (0..conjugates).map(move |conjugates| Sample { parameters, conjugates }))
            .collect(),
    )
}

impl Constant {
    /// Whether the constant is zero, with proof. With parameters, whether it is so for generic values.
    pub fn vanishes(&self) -> Result<bool> {
        if self.as_rat().is_some() {
            return Ok(self.is_zero());
        }
        let top = self.numerator();
        if top.is_nonzero_by_algebra() || top.is_nonzero_by_balls() { Ok(false) } else { Err(Trouble::Undecided(top)) }
    }

    fn is_nonzero_by_algebra(&self) -> bool {
        let Some(own) = self.general().filter(|_| !self.all(|generator| generator.is_independent)) else { return true };
        if own.num.num().len() == 1 && self.all(|generator| generator.is_independent || is_exponential(generator)) {
            return true;
        }
        // A polynomial in independent transcendentals is not zero if one of its coefficients has an inverse.
        let is_unit = |number: &Constant| {
            number.general().is_none_or(|number| number.scope.rationalize(number.num.num()).is_some())
        };
        self.all(|generator| generator.is_independent || generator.is_number)
            && self.separate(|generator| !generator.is_number).iter().any(|(_, number)| is_unit(number))
    }

    fn is_nonzero_by_balls(&self) -> bool {
        let samples =
            if self.is_numeric() { Some(vec![Sample::default()]) } else { samples(&Constant::scope_of([self])) };
        let passes = |sample| self.precisions().any(|bits| !Enclosure::new(sample, bits).of(self).may_be_zero());
        samples.is_some_and(|samples| samples.into_iter().all(passes))
    }

    /// The sign of a real constant. With parameters, the sign that it has for all generic real values.
    pub fn sign(&self) -> Result<Ordering> {
        if let Some(value) = self.as_rat() {
            return Ok(value.num().signum().cmp(&0));
        }
        if self.is_numeric() {
            let ball = self.precisions().map(|bits| self.enclose(bits).re).find(|ball| !ball.may_be_zero());
            let ball = ball.ok_or_else(|| Trouble::Undecided(self.clone()))?;
            return Ok(if ball.mid().is_negative() { Ordering::Less } else { Ordering::Greater });
        }
        let (content, factors) = self.factors();
        let mut is_negative = content.is_negative();
        for (factor, _) in factors.iter().filter(|(_, exponent)| exponent.is_odd()) {
            let sign = factor.sign_of_all_terms().filter(|_| self.is_real());
            is_negative ^= sign.ok_or_else(|| Trouble::UnknownSign(self.clone()))?.is_lt();
        }
        match self.is_real() {
            true => Ok(if is_negative { Ordering::Less } else { Ordering::Greater }),
            false => Err(Trouble::UnknownSign(self.clone())),
        }
    }

    /// The common sign of the terms of a real polynomial, if each is a number times a visibly positive monomial.
    fn sign_of_all_terms(&self) -> Option<Ordering> {
        let is_positive = |generator: &Generator| {
            matches!(generator.meaning, Meaning::Apply(Function::Exp | Function::Abs, _) | Meaning::Radical { .. })
                && !matches!(&generator.meaning, Meaning::Radical { scale, .. } if scale.as_rat().is_none())
        };
        let sign = |(monomial, number): &(Constant, Constant)| {
            let (generators, monomial) = monomial.numerator_terms();
            let mut powers = generators.iter().zip(monomial.num().exps(0));
            powers
                .all(|(generator, exponent)| exponent % 2 == 0 || is_positive(generator))
                .then(|| number.sign().ok())?
        };
        let signs: Vec<Ordering> = self.separate(|own| !own.is_numeric).iter().map(sign).collect::<Option<_>>()?;
        signs.iter().all(|&sign| sign == signs[0]).then_some(signs[0])
    }

    /// Whether it is provably real and positive, for real parameters.
    pub(super) fn is_positive(&self) -> bool {
        self.is_real() && self.sign().is_ok_and(Ordering::is_gt)
    }
}
