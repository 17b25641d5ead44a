//! Sines and cosines, with their special values, and the inverse functions.

use std::cmp::Ordering;

use super::enclose::{Enclosure, Sample};
use super::field::vanishing_factor;
use super::{Constant, Field, Function, Meaning, Polynomial, Result};
use crate::algebra::float::Complex;
use crate::algebra::{MathError, QPoly, Rat, ZPoly, factor, ring};

/// `cos(n a)` is a polynomial in `cos(a)` and `sin(a)` up to this `n`, and a generator of its own beyond.
const MAX_MULTIPLE: i64 = 32;

/// `cos(pi/n)` is an algebraic generator up to this `n`.
const MAX_DIVISION: u64 = 360;

/// The inverse functions look for their value among the multiples of `pi/n` up to this `n`.
const MAX_GUESSED_DIVISION: i64 = 60;

/// They add to those the multiples of a known angle up to this one.
const MAX_GUESSED_MULTIPLE: i64 = 4;

/// The cosine and the sine of an angle.
type Rotation = (Constant, Constant);

fn compose((a, b): &Rotation, (c, d): &Rotation) -> Rotation {
    (a * c - b * d, a * d + b * c)
}

fn repeat(rotation: &Rotation, times: i64) -> Rotation {
    let (cos, sin) = ring::power(rotation, times.unsigned_abs(), (Constant::ONE, Constant::ZERO), compose);
    (cos, if times < 0 { -sin } else { sin })
}

/// The irreducible factors of `T_n + 1`, where `T_n(cos a) = cos(n a)`. One of them has the root `cos(pi/n)`.
fn chebyshev_factors(n: u64) -> Vec<Polynomial> {
    let (mut previous, mut current) = (ZPoly::one(), ZPoly::one().shifted(1));
    for _ in 1..n {
        let next = &current * ZPoly::from_i64s(&[0, 2]) - &previous;
        previous = std::mem::replace(&mut current, next);
    }
    let monic = |(f, _): (ZPoly, u64)| QPoly::new(f.clone(), f.lead().clone()).into();
    factor::univariate(&(current + ZPoly::one())).factors.into_iter().map(monic).collect()
}

impl Field {
    /// `(cos x, sin x)`.
    pub fn cos_sin(&mut self, x: &Constant) -> Result<(Constant, Constant)> {
        if x.is_approximate() {
            return Ok((self.verbatim(Function::Cos, x), self.verbatim(Function::Sin, x)));
        }
        let (mut rest, mut rotation) = (x.clone(), (Constant::ONE, Constant::ZERO));
        for var in x.places() {
            if let Some((multiple, without)) = rest.without_multiple_of(var)
                && let Some(known) = self.known_rotation(var, &multiple)?
            {
                (rest, rotation) = (without, compose(&rotation, &known));
            }
        }
        let (angle, imaginary) = rest.split_at_i();
        for (member, multiple) in self.angles.express(&angle, MAX_MULTIPLE, &mut self.is_refined) {
            let step = (self.verbatim(Function::Cos, &member), self.verbatim(Function::Sin, &member));
            rotation = compose(&rotation, &repeat(&step, multiple.to_i64().unwrap_or_default()));
        }
        if imaginary.is_zero() {
            return Ok(rotation);
        }
        let (cosh, sinh) = self.cosh_sinh(&imaginary)?;
        Ok(compose(&rotation, &(cosh, sinh * self.i())))
    }

    /// The rotation by a multiple of generator `var`, if that is `pi` or the value of an inverse function.
    fn known_rotation(&mut self, var: usize, multiple: &Rat) -> Result<Option<Rotation>> {
        let generator = self.scope.0[var].clone();
        let times = multiple
            .num()
            .to_i64()
            .filter(|times| multiple.is_integer() && times.unsigned_abs() <= MAX_MULTIPLE as u64);
        Ok(match (&generator.meaning, times) {
            (Meaning::Pi, _) => self.rotation_by_pi_times(multiple)?,
            (Meaning::Apply(Function::Asin, sin), Some(times)) => {
                // On the cuts the principal root may have the other sign.
                let is_on_cut = sin.is_numeric() && (sin.pow(2) - Constant::ONE).is_positive();
                let cos = self.radical(&(Constant::ONE - sin.pow(2)), 2)?;
                (!is_on_cut).then(|| repeat(&(cos, sin.clone()), times))
            }
            (Meaning::Apply(Function::Atan, tan), Some(times)) => {
                let square = Constant::ONE + tan.pow(2);
                let is_on_cut = tan.is_numeric() && (-&square).is_positive();
                let cos = self.radical(&square, 2)?.recip()?;
                (!is_on_cut).then(|| repeat(&(cos.clone(), cos * tan), times))
            }
            _ => None,
        })
    }

    fn rotation_by_pi_times(&mut self, turn: &Rat) -> Result<Option<Rotation>> {
        let Some(n) = turn.den().to_u64().filter(|&n| n <= MAX_DIVISION) else { return Ok(None) };
        let half = Constant::ratio(1, 2);
        let step = match n {
            1 => (Constant::from(-1), Constant::ZERO),
            2 => (Constant::ZERO, Constant::ONE),
            3 => (half, self.radical(&Constant::ratio(3, 4), 2)?),
            4 => (self.radical(&half, 2)?, self.radical(&half, 2)?),
            6 => (self.radical(&Constant::ratio(3, 4), 2)?, half),
            12 => {
                let (eighth, three) = (self.radical(&Constant::ratio(1, 8), 2)?, self.radical(&3.into(), 2)?);
                (&eighth * (&three + Constant::ONE), eighth * (three - Constant::ONE))
            }
            _ => self.rotation_by_pi_over(n)?,
        };
        Ok(Some(repeat(&step, turn.num().mod_u64(2 * n) as i64)))
    }

    fn rotation_by_pi_over(&mut self, n: u64) -> Result<Rotation> {
        if let Some((_, known)) = self.divisions.iter().find(|(own, _)| *own == n) {
            return Ok(known.clone());
        }
        let angle = self.pi() * Constant::ratio(1, n as i64);
        let cos = if n == 5 {
            (self.radical(&5.into(), 2)? + Constant::ONE) * Constant::ratio(1, 4)
        } else {
            let meaning = Meaning::Apply(Function::Cos, angle.clone());
            let equation = vanishing_factor(chebyshev_factors(n), &meaning);
            self.adjoin_number(meaning, &equation.ok_or_else(|| MathError::new("cos(pi/n) has no equation"))?)
        };
        let equation = Polynomial::binomial(2, &(Constant::ONE - cos.pow(2)));
        let rotation = (cos, self.adjoin_number(Meaning::Apply(Function::Sin, angle), &equation));
        self.divisions.push((n, rotation.clone()));
        Ok(rotation)
    }

    /// `exp(i pi turn)`.
    pub(super) fn unit_at(&mut self, turn: &Rat) -> Result<Constant> {
        let angle = self.pi().scaled(turn);
        let (cos, sin) = self.cos_sin(&angle)?;
        Ok(cos + sin * self.i())
    }

    /// `function(x)`, if it is a simple multiple of `pi`, perhaps plus a multiple of an angle whose sine is known.
    /// It is guessed from the value, and then proved.
    fn special_angle(&mut self, function: Function, x: &Constant) -> Result<Option<Constant>> {
        let approximately = |ball: Complex| ball.re.mid().to_f64() / std::f64::consts::PI;
        let turn = approximately(Enclosure::new(Sample::default(), 128).meaning(&Meaning::Apply(function, x.clone())));
        let mut offsets = vec![Constant::ZERO];
        for angle in self.angles.members().iter().filter(|angle| angle.is_numeric() && angle.is_real()) {
            offsets.extend((-MAX_GUESSED_MULTIPLE..=MAX_GUESSED_MULTIPLE).map(|k| angle * Constant::from(k)));
        }
        for offset in offsets {
            let rest = turn - approximately(offset.enclose(128));
            let fits = |&n: &i64| (rest * n as f64 - (rest * n as f64).round()).abs() < 1e-10 && rest.abs() < 1e3;
            let Some(n) = (1..=MAX_GUESSED_DIVISION).find(fits) else { continue };
            let guess = offset + self.pi() * Constant::ratio((rest * n as f64).round() as i64, n);
            let (cos, sin) = self.cos_sin(&guess)?;
            // The value leaves only the neighbouring angles with the same sine, and the cosine tells those apart.
            let has_value = if function == Function::Asin { sin == *x } else { sin == &cos * x };
            if has_value && cos.sign().is_ok_and(Ordering::is_ge) {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }

    /// `asin` or `atan`, which are odd except on their cuts.
    fn inverse(&mut self, function: Function, x: &Constant) -> Result<Constant> {
        if !x.is_numeric() || !x.is_real() {
            return Ok(self.verbatim(function, x));
        }
        if let Some(angle) = self.special_angle(function, x)? {
            return Ok(angle);
        }
        let is_off_cut = function == Function::Atan || (x + Constant::ONE).is_positive();
        Ok(if is_off_cut && (-x).is_positive() { -self.verbatim(function, &-x) } else { self.verbatim(function, x) })
    }

    pub fn asin(&mut self, x: &Constant) -> Result<Constant> {
        self.inverse(Function::Asin, x)
    }

    pub fn acos(&mut self, x: &Constant) -> Result<Constant> {
        Ok(self.pi() * Constant::ratio(1, 2) - self.asin(x)?)
    }

    pub fn atan(&mut self, x: &Constant) -> Result<Constant> {
        if (x.pow(2) + Constant::ONE).vanishes()? {
            return Err(MathError::new("atan is not defined at @i and -@i").into());
        }
        self.inverse(Function::Atan, x)
    }

    /// The argument of the number `re + i im`, whose imaginary part is not zero.
    pub(super) fn argument(&mut self, re: &Constant, im: &Constant) -> Result<Constant> {
        let half_turn = self.pi().scaled(&(im.sign()? as i64).into());
        if re.is_zero() {
            return Ok(half_turn * Constant::ratio(1, 2));
        }
        let angle = self.atan(&(im * re.recip()?))?;
        Ok(if re.sign()?.is_lt() { angle + half_turn } else { angle })
    }

    /// The square of the modulus of a number that is not real, and its argument over `pi`, if that is rational.
    pub(super) fn polar_at_special_angle(&mut self, x: &Constant) -> Result<Option<(Constant, Rat)>> {
        let Some((re, im)) = x.real_and_imaginary().filter(|(_, im)| !im.is_zero()) else { return Ok(None) };
        let turn = self.argument(&re, &im)? * self.pi().recip()?;
        Ok(turn.as_rat().map(|turn| (re.pow(2) + im.pow(2), turn.clone())))
    }
}
