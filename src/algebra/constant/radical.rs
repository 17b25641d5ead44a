//! Roots and powers on the principal branch, and absolute values.

use num_integer::lcm;

use super::{Constant, Field, Function, Meaning, Polynomial, Result};
use crate::algebra::{Int, MathError, Rat, modular};

/// The highest index of a radical that becomes an algebraic generator. Beyond it a power is `exp(a log b)`.
pub(super) const MAX_INDEX: u64 = 1000;

/// Integers are searched for prime factors below this bound.
const TRIAL_BOUND: u64 = 1 << 12;

/// The small primes of a positive integer, and then what is left unless that is 1, each with its exponent.
pub(super) fn small_factors(n: &Int) -> Vec<(Int, u64)> {
    let (mut rest, mut found) = (n.clone(), Vec::new());
    for prime in (2..TRIAL_BOUND).filter(|&p| modular::is_prime(p)) {
        let mut exponent = 0;
        while rest.mod_u64(prime) == 0 {
            crate::algebra::control::checkpoint();
            (rest, exponent) = (rest.divided(&prime.into()), exponent + 1);
        }
        found.extend((exponent > 0).then(|| (Int::from(prime), exponent)));
        if rest.is_one() {
            return found;
        }
    }
    let mut exponent = 1;
    for degree in [2, 3, 5, 7] {
        while let Some(root) = exact_root(&rest, degree) {
            (rest, exponent) = (root, exponent * degree);
        }
    }
    found.push((rest, exponent));
    found
}

fn exact_root(n: &Int, degree: u64) -> Option<Int> {
    Some(n.root(degree as usize)).filter(|root| root.pow(degree) == *n)
}

impl Field {
    /// `base^exponent`.
    pub fn power(&mut self, base: &Constant, exponent: &Constant) -> Result<Constant> {
        let fraction = exponent.as_rat().and_then(|q| Some((q.num(), q.den().to_u64().filter(|&n| n <= MAX_INDEX)?)));
        match fraction {
            Some((num, index)) => self.radical(base, index)?.powi(num),
            None if base.is_zero() && exponent.is_numeric() && exponent.is_positive() => Ok(Constant::ZERO),
            None if base.is_zero() => Err(MathError::new("this power of 0 is not defined").into()),
            None => {
                let logarithm = self.log(base)?;
                self.exp(&(logarithm * exponent))
            }
        }
    }

    /// `base^(1/index)`.
    pub fn radical(&mut self, base: &Constant, index: u64) -> Result<Constant> {
        if index == 1 || base.is_zero() || *base == Constant::ONE {
            return Ok(base.clone());
        }
        if let Some((_, own, value)) = self.radicals.iter().rfind(|(own, n, _)| n % index == 0 && own == base) {
            return Ok(value.pow(own / index));
        }
        if base.is_numeric()
            && !base.is_real()
            && let Some((modulus_squared, turn)) = self.polar_at_special_angle(base)?
            && turn.den().to_u64().is_some_and(|den| 12 % (den * index) == 0)
        {
            let unit = self.unit_at(&(turn / Rat::from(index as i64)))?;
            return Ok(self.radical(&modulus_squared, 2 * index)? * unit);
        }
        if base.is_numeric() && base.is_real() {
            if base.sign()?.is_lt() {
                let unit = self.unit_at(&Rat::new(Int::ONE, index.into()))?;
                return Ok(self.radical(&-base, index)? * unit);
            }
            if let Some(value) = base.as_rat() {
                return self.rational_radical(value, index);
            }
            if let Some(value) = self.radical_by_factors(base, index)? {
                return Ok(value);
            }
        }
        let content = base.content().abs();
        if !content.is_one() {
            return Ok(self.radical(&base.scaled(&content.recip()), index)? * self.rational_radical(&content, index)?);
        }
        Ok(self.new_radical(base, index))
    }

    /// The radical of a positive number that is a product, or a power of `e`, from those of its factors.
    fn radical_by_factors(&mut self, base: &Constant, index: u64) -> Result<Option<Constant>> {
        match base.bare().map(|generator| &generator.meaning) {
            Some(Meaning::Apply(Function::Exp, argument)) => {
                return self.exp(&argument.scaled(&Rat::new(Int::ONE, index.into()))).map(Some);
            }
            Some(Meaning::Radical { base, index: own, scale })
                if *scale == Constant::ONE && own * index <= MAX_INDEX =>
            {
                return self.radical(base, own * index).map(Some);
            }
            _ => {}
        }
        let (content, factors) = base.factors();
        if matches!(&factors[..], [(_, exponent)] if exponent.is_one()) {
            return Ok(None);
        }
        let mut product = self.rational_radical(&content.abs(), index)?;
        for (factor, exponent) in factors {
            let size = self.abs(&factor)?;
            product *= &self.radical(&size, index)?.powi(&exponent)?;
        }
        Ok(Some(product))
    }

    fn rational_radical(&mut self, base: &Rat, index: u64) -> Result<Constant> {
        if index == 2 {
            return Ok(self
                .integer_radical(&(base.num() * base.den()), 2)
                .scaled(&Rat::from(base.den().clone()).recip()));
        }
        Ok(self.integer_radical(base.num(), index) * self.integer_radical(base.den(), index).recip()?)
    }

    fn integer_radical(&mut self, base: &Int, index: u64) -> Constant {
        let factors = small_factors(base);
        let product =
            |exponent: &dyn Fn(u64) -> u64| factors.iter().fold(Int::ONE, |n, (p, e)| n * p.pow(exponent(*e)));
        let outside = Rat::from(product(&|e| e / index));
        let common = factors.iter().fold(index, |common, (_, e)| num_integer::gcd(common, e % index));
        let (inside, index) = (Constant::from(product(&|e| e % index / common)), index / common);
        let known = self.radicals.iter().rfind(|(own, n, _)| n % index == 0 && *own == inside);
        match known {
            _ if index == 1 => inside,
            Some((_, own, value)) => value.pow(own / index),
            None => self.new_radical(&inside, index),
        }
        .scaled(&outside)
    }

    /// Whether `x^index - base` is irreducible by Besicovitch's theorem: real radicals of coprime integers that are
    /// no powers are independent.
    fn is_plainly_irreducible(&self, base: &Constant, index: u64) -> bool {
        let Some(n) = base.as_rat().map(Rat::num) else { return false };
        let is_unrelated = |&var: &usize| match &self.scope.0[var].meaning {
            Meaning::ImaginaryUnit => true,
            Meaning::Radical { base, .. } => base.as_rat().is_some_and(|other| other.num().gcd(n).is_one()),
            _ => false,
        };
        (2..=index).filter(|&degree| index.is_multiple_of(degree)).all(|degree| exact_root(n, degree).is_none())
            && self.independent_numbers().iter().all(is_unrelated)
    }

    fn new_radical(&mut self, base: &Constant, asked: u64) -> Constant {
        let is_number = base.all(|generator| generator.is_number) && base.denominator_factors().is_empty();
        // Without factoring, two radicals of one base are related only as powers of a third.
        let earlier = self.radicals.iter().rfind(|(own, ..)| !is_number && own == base);
        let index = earlier.map(|(_, own, _)| lcm(*own, asked)).filter(|&index| index <= MAX_INDEX);
        self.is_refined |= index.is_some();
        let (index, scale) = (index.unwrap_or(asked), base.denominator());
        let equation = Polynomial::binomial(index as usize, &(base.numerator() * scale.pow(index - 1)));
        let unscale =
            base.denominator_factors().iter().fold(Constant::ONE, |all, (f, e)| all * f.recip_of_nonzero().pow(*e));
        let meaning = Meaning::Radical { base: base.clone(), index, scale };
        let value = if self.is_plainly_irreducible(base, index) {
            self.adjoin(meaning, Some(&equation), true)
        } else if is_number && base.is_numeric() {
            self.adjoin_number(meaning, &equation)
        } else {
            self.adjoin(meaning, Some(&equation), false) * unscale
        };
        self.radicals.push((base.clone(), index, value.clone()));
        value.pow(index / asked)
    }

    /// A square root of either sign, as `outside * radical`, with squares taken out. If the parameters decide the sign
    /// of what is left, and it has a negative term, the radical is `i` times that of the opposite.
    pub fn square_root_in_parts(&mut self, square: &Constant) -> Result<(Constant, Constant)> {
        if square.is_numeric() {
            return Ok((Constant::ONE, self.radical(square, 2)?));
        }
        let (content, factors) = square.factors();
        let (mut outside, mut inside) = (Constant::ONE, Constant::from(content));
        for (factor, exponent) in factors {
            let (half, parity) = exponent.div_mod_floor(&Int::new(2));
            outside *= &factor.powi(&half)?;
            inside *= &factor.powi(&parity)?;
        }
        let has_negative_term = inside.numerator_terms().1.num().coeffs().iter().any(Int::is_negative);
        if inside.is_numeric() || inside.is_positive() || !has_negative_term {
            return Ok((outside, self.radical(&inside, 2)?));
        }
        Ok((outside, self.radical(&-inside, 2)? * self.i()))
    }

    /// The absolute value, for real parameters.
    pub fn abs(&mut self, value: &Constant) -> Result<Constant> {
        let Some((re, im)) = value.real_and_imaginary() else {
            return Err(MathError::new("the absolute value of a constant that may not be real is not supported").into());
        };
        if !im.is_zero() {
            return self.radical(&(re.pow(2) + im.pow(2)), 2);
        }
        if value.is_numeric() {
            return Ok(if value.sign()?.is_lt() { -value } else { value.clone() });
        }
        let (content, factors) = value.factors();
        let mut product = Constant::from(content.abs());
        for (factor, exponent) in factors {
            let power = factor.powi(&exponent)?;
            product *= &match factor.sign() {
                _ if !exponent.is_odd() => power,
                Ok(sign) => power.scaled(&(sign as i64).into()),
                Err(_) => power * self.verbatim(Function::Abs, &factor) * factor.recip()?,
            };
        }
        Ok(product)
    }
}
