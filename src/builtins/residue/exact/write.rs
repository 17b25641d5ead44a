//! From constants to values, written as a mathematician would: one exponential and one square root in a term.

use super::{Exact, Outcome};
use crate::algebra::constant::{Constant, Function, Generator, Meaning, Polynomial};
use crate::algebra::float::Target;
use crate::algebra::{Int, Rat};
use crate::builtins::numeric::precision::from_parts;
use crate::runtime::poly::reduced;
use crate::runtime::print::descend;
use crate::runtime::{Error, Frac, Poly, Value, arith};

/// The argument of a constant that is a generator made by `function`.
fn argument_of(constant: &Constant, function: Function) -> Option<&Constant> {
    match &constant.bare()?.meaning {
        Meaning::Apply(own, argument) if *own == function => Some(argument),
        _ => None,
    }
}

fn name_of(function: Function) -> String {
    format!("{function:?}").to_lowercase()
}

impl Exact<'_> {
    /// The constant as a value. What depends on roots that have no formula is rounded to the working precision.
    pub fn value(&mut self, constant: &Constant) -> Outcome<Value> {
        if let Some(rational) = constant.as_rat() {
            return Ok(rational.clone().into());
        }
        if constant.is_approximate() && constant.is_numeric() {
            let target = Target { bits: self.it.floats.bits, rounding: self.it.floats.rounding.get() };
            return Ok(from_parts(self.it, constant.rounded(target, None)?));
        }
        // Exponentials move above the line, and a cosine keeps its powers.
        let (mut exponent, mut cosines, mut rest) = (Constant::ZERO, Value::ONE, Constant::ONE);
        for (factor, power) in constant.denominator_factors() {
            if let Some(argument) = argument_of(&factor, Function::Exp) {
                exponent -= &argument.scaled(&Int::from(power).into());
            } else if argument_of(&factor, Function::Cos).is_some() {
                cosines = arith::mul(&cosines, &arith::power(&self.value(&factor)?, &power.into())?)?;
            } else {
                rest *= &factor.pow(power);
            }
        }
        let num = descend(|| self.sum(&constant.numerator(), &exponent))?;
        let den = arith::mul(&cosines, &self.sum(&rest, &Constant::ZERO)?)?;
        if den.is_number() {
            return Ok(arith::div(&num, &den)?);
        }
        let has_scale =
            |own: &Generator| matches!(&own.meaning, Meaning::Radical { scale, .. } if scale.as_rat().is_none());
        let fraction = Frac::uncancelled(num, den);
        Ok(if constant.all(|generator| !has_scale(generator)) { fraction } else { reduced(&fraction) })
    }

    /// A polynomial in the variable as one constant, in which the variable is a parameter.
    pub fn flattened(&mut self, poly: &Polynomial) -> Constant {
        poly.eval(&self.variable())
    }

    /// A polynomial in the variable as a value.
    pub fn polynomial_value(&mut self, poly: &Polynomial) -> Outcome<Value> {
        if let (Some(poly), Some(var)) = (poly.as_rational(), self.variable) {
            return Ok(Poly::dense(var, poly));
        }
        let constant = self.flattened(poly);
        self.value(&constant)
    }

    /// `polynomial * exp(exponent)`, for a polynomial in the generators.
    fn sum(&mut self, polynomial: &Constant, exponent: &Constant) -> Outcome<Value> {
        let is_approximate = polynomial.is_approximate();
        let is_monomial = |generator: &Generator| match generator.meaning {
            _ if is_approximate => !generator.is_numeric,
            Meaning::Parameter(_) => false,
            _ => true,
        };
        let mut terms = Vec::new();
        for (monomial, coefficient) in polynomial.separate(is_monomial) {
            let coefficient = if is_approximate { self.value(&coefficient)? } else { self.in_parameters(&coefficient) };
            terms.push(arith::mul(&coefficient, &self.monomial(&monomial, exponent.clone())?)?);
        }
        Ok(arith::sum(terms)?)
    }

    /// A polynomial in the parameters alone.
    fn in_parameters(&self, polynomial: &Constant) -> Value {
        let (generators, terms) = polynomial.numerator_terms();
        let parameter = |(place, generator): (usize, &std::sync::Arc<Generator>)| match generator.meaning {
            Meaning::Parameter(label) => Some((place, self.parameters.get(label)?.clone())),
            _ => None,
        };
        let (places, vars): (Vec<usize>, Vec<_>) = generators.iter().enumerate().filter_map(parameter).unzip();
        Poly::rational(&vars, terms.rearranged(|num| num.clone().restricted(&places)))
    }

    /// `monomial * exp(exponent)`.
    fn monomial(&mut self, monomial: &Constant, mut exponent: Constant) -> Outcome<Value> {
        let (generators, term) = monomial.numerator_terms();
        let (mut factors, mut radicand) = (Vec::new(), Int::ONE);
        for (generator, &power) in generators.iter().zip(term.num().exps(0)).filter(|&(_, &power)| power > 0) {
            let power = Int::from(power);
            match &generator.meaning {
                Meaning::Apply(Function::Exp, argument) => exponent += &argument.scaled(&power.into()),
                Meaning::Radical { base, index: 2, .. } if let Some(n) = base.as_rat() => {
                    let common = radicand.gcd(n.num());
                    radicand = radicand.divided(&common) * n.num().divided(&common);
                    factors.push(common.into());
                }
                Meaning::Radical { base, index, scale } => {
                    let base = self.value(base)?;
                    factors.push(self.it.power(&base, &Rat::new(power.clone(), (*index).into()).into())?);
                    factors.push(self.value(&scale.powi(&power)?)?);
                }
                other => factors.push(arith::power(&self.generator(other)?, &power)?),
            }
        }
        if !radicand.is_one() {
            factors.push(self.it.power(&radicand.into(), &Rat::new(Int::ONE, Int::new(2)).into())?);
        }
        Ok(factors.iter().try_fold(self.exponential(&exponent)?, |product, factor| arith::mul(&product, factor))?)
    }

    fn generator(&mut self, meaning: &Meaning) -> Outcome<Value> {
        Ok(match meaning {
            Meaning::Parameter(label) if let Some(var) = self.parameters.get(*label) => var.into(),
            Meaning::AnyRoot(label) => Value::algebraic((&self.it.vars.root(*label)).into()),
            Meaning::ImaginaryUnit => Value::complex(Value::ZERO, Value::ONE),
            Meaning::Pi => self.it.form("@pi", &[])?,
            Meaning::Apply(function, argument) => {
                let argument = self.value(argument)?;
                self.it.form(&name_of(*function), &[argument])?
            }
            _ => return Err(Error::new("the result has a constant that cannot be written").into()),
        })
    }

    /// `exp(exponent)`, with `c^x` for each term `x log(c)`.
    fn exponential(&mut self, exponent: &Constant) -> Outcome<Value> {
        let (mut rest, mut product) = (exponent.clone(), Value::ONE);
        if !exponent.is_zero() && exponent.denominator_factors().is_empty() {
            for (logarithm, times) in exponent.separate(|own| matches!(own.meaning, Meaning::Apply(Function::Log, _))) {
                if let Some(base) = argument_of(&logarithm, Function::Log) {
                    let (base, power) = (self.value(base)?, self.value(&times)?);
                    product = arith::mul(&product, &self.it.power(&base, &power)?)?;
                    rest -= &(logarithm * times);
                }
            }
        }
        let factor = match self.value(&rest)? {
            rest if rest.is_zero() => return Ok(product),
            rest if rest.is_one() => self.it.form("@e", &[])?,
            rest => self.it.form("exp", &[rest])?,
        };
        Ok(arith::mul(&product, &factor)?)
    }
}
