//! Exponentials and logarithms, and the hyperbolic functions that are written in them.
//!
//! `exp(u + i v)` is `exp(u) (cos v + i sin v)`, so that a real result never shows an `i`.

use super::radical::{MAX_INDEX, small_factors};
use super::{Constant, Field, Function, Meaning, Result};
use crate::algebra::{MathError, Rat};

/// `exp(n a)` is a power of `exp(a)` up to this `n`, and a generator of its own beyond: polynomials of a much
/// higher degree would be slow to factor.
const MAX_MULTIPLE: i64 = 256;

impl Field {
    pub fn exp(&mut self, argument: &Constant) -> Result<Constant> {
        if argument.is_approximate() {
            return Ok(self.verbatim(Function::Exp, argument));
        }
        let (mut rest, mut product) = (argument.clone(), Constant::ONE);
        for var in argument.places() {
            let generator = self.scope.0[var].clone();
            if let Meaning::Apply(Function::Log, base) = &generator.meaning
                && let Some((multiple, without)) = rest.without_multiple_of(var)
                && multiple.den().to_u64().is_some_and(|index| index <= MAX_INDEX)
            {
                product *= &self.power(base, &multiple.into())?;
                rest = without;
            }
        }
        let (real, angle) = rest.split_at_i();
        for (member, multiple) in self.exponents.express(&real, MAX_MULTIPLE, &mut self.is_refined) {
            product *= &self.verbatim(Function::Exp, &member).powi(&multiple)?;
        }
        if angle.is_zero() {
            return Ok(product);
        }
        let (cos, sin) = self.cos_sin(&angle)?;
        Ok(product * (cos + sin * self.i()))
    }

    /// `(cosh x, sinh x)`.
    pub fn cosh_sinh(&mut self, x: &Constant) -> Result<(Constant, Constant)> {
        let (up, down, half) = (self.exp(x)?, self.exp(&-x)?, Constant::ratio(1, 2));
        Ok(((&up + &down) * &half, (up - down) * half))
    }

    /// The principal logarithm.
    pub fn log(&mut self, x: &Constant) -> Result<Constant> {
        if x.vanishes()? {
            return Err(MathError::new("log(0) is not defined").into());
        }
        let Some((re, im)) = x.real_and_imaginary().filter(|_| x.is_numeric()) else {
            let content = x.content().abs();
            return Ok(self.rational_log(&content) + self.verbatim(Function::Log, &x.scaled(&content.recip())));
        };
        if !im.is_zero() {
            let modulus = self.positive_log(&(re.pow(2) + im.pow(2)))? * Constant::ratio(1, 2);
            return Ok(modulus + self.argument(&re, &im)? * self.i());
        }
        if x.sign()?.is_lt() { Ok(self.positive_log(&-x)? + self.pi() * self.i()) } else { self.positive_log(x) }
    }

    /// The logarithm of a positive number, as a sum over its factors.
    fn positive_log(&mut self, x: &Constant) -> Result<Constant> {
        let (content, factors) = x.factors();
        let mut sum = self.rational_log(&content.abs());
        for (factor, exponent) in factors {
            let size = self.abs(&factor)?;
            let logarithm = match size.bare().map(|generator| &generator.meaning) {
                Some(Meaning::Apply(Function::Exp, argument)) => argument.clone(),
                Some(Meaning::Radical { base, index, scale }) if *scale == Constant::ONE => {
                    self.positive_log(base)? * Constant::ratio(1, *index as i64)
                }
                _ => self.verbatim(Function::Log, &size),
            };
            sum += &logarithm.scaled(&exponent.into());
        }
        Ok(sum)
    }

    fn rational_log(&mut self, x: &Rat) -> Constant {
        let mut sum = Constant::ZERO;
        for (integer, sign) in [(x.num(), 1), (x.den(), -1)] {
            for (prime, exponent) in small_factors(integer) {
                sum += &self.verbatim(Function::Log, &prime.into()).scaled(&(sign * exponent as i64).into());
            }
        }
        sum
    }

    pub fn asinh(&mut self, x: &Constant) -> Result<Constant> {
        if x.is_numeric() && x.is_real() && x.sign()?.is_lt() {
            return Ok(-self.asinh(&-x)?);
        }
        let root = self.radical(&(x.pow(2) + Constant::ONE), 2)?;
        self.log(&(root + x))
    }

    pub fn acosh(&mut self, x: &Constant) -> Result<Constant> {
        let root = self.radical(&(x + Constant::ONE), 2)? * self.radical(&(x - Constant::ONE), 2)?;
        self.log(&(root + x))
    }

    pub fn atanh(&mut self, x: &Constant) -> Result<Constant> {
        let (above, below) = (Constant::ONE + x, Constant::ONE - x);
        // On the cut beyond 1, numerical evaluation takes the limit from above.
        if below.is_numeric() && (-&below).is_positive() {
            return Ok((self.log(&above)? - self.log(&-below)? + self.pi() * self.i()) * Constant::ratio(1, 2));
        }
        Ok((self.log(&above)? - self.log(&below)?) * Constant::ratio(1, 2))
    }
}
