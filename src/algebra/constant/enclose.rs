//! The values of constants in ball arithmetic.

use rustc_hash::FxHashMap;

use super::generator::Scope;
use super::{Constant, Function, Meaning};
use crate::algebra::float::roots::Roots;
use crate::algebra::float::{Ball, BigFloat, Complex, Parts, Target, elementary, special};
use crate::algebra::{Int, MathError, QMPoly, Rat, ZMPoly, ZPoly, control, factor};

/// With this many bits more than its input has, a ball that still holds 0 is given up on.
const PATIENCE_BITS: u64 = 4096;

/// A choice of values for what has none of its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample {
    /// Picks the values of the parameters: all positive for 0, all negative for 1, and of mixed signs after that.
    pub parameters: u64,
    /// Picks each [`Meaning::AnyRoot`] among its conjugates, as the digits of a number in mixed radix.
    pub conjugates: usize,
}

/// The working precisions at which to try, for input of `height` bits.
pub fn precisions(height: u64) -> impl Iterator<Item = u64> {
    let last = PATIENCE_BITS + 4 * height;
    std::iter::successors(Some(128), move |&bits| (bits < last).then_some((4 * bits).min(last)))
}

/// A squarefree polynomial over Z among whose roots are all values of the algebraic number `var`.
pub(super) fn conjugates_polynomial(scope: &Scope, var: usize) -> ZPoly {
    let unknown = scope.len();
    let difference = ZMPoly::variable(unknown + 1, unknown) - ZMPoly::variable(unknown + 1, var);
    let norm = scope.norm(&difference, &scope.algebraic_closure(&[var])).to_dense(unknown);
    factor::squarefree_univariate(&norm).factors.iter().fold(ZPoly::one(), |product, (part, _)| product * part)
}

/// Evaluation at one sample and precision, which remembers the powers of generators.
pub(super) struct Enclosure {
    sample: Sample,
    bits: u64,
    powers: FxHashMap<(usize, u64), Complex>,
}

impl Enclosure {
    pub fn new(sample: Sample, bits: u64) -> Enclosure {
        Enclosure { sample, bits, powers: FxHashMap::default() }
    }

    fn rational(&self, value: &Rat) -> Complex {
        Ball::from_rat(value, self.bits).into()
    }

    pub fn of(&mut self, constant: &Constant) -> Complex {
        let Some(own) = constant.general() else { return self.rational(constant.as_rat().unwrap_or(&Rat::ZERO)) };
        let mut value = self.polynomial(&own.scope, &own.num);
        for (prime, exponent) in own.den.powers() {
            value = value / self.polynomial(&own.scope, &prime.clone().into()).powi(*exponent as i64);
        }
        value
    }

    fn polynomial(&mut self, scope: &Scope, poly: &QMPoly) -> Complex {
        let mut sum = self.rational(&Rat::ZERO);
        for (exps, coeff) in poly.num().terms() {
            control::checkpoint();
            let mut term = Complex::from(Ball::from(coeff).at(self.bits));
            for (var, &exponent) in exps.iter().enumerate().filter(|&(_, &exponent)| exponent > 0) {
                term *= &self.power(scope, var, exponent);
            }
            sum += &term;
        }
        sum / Complex::from(poly.den())
    }

    fn power(&mut self, scope: &Scope, var: usize, exponent: u64) -> Complex {
        if let Some(known) = self.powers.get(&(var, exponent)) {
            return known.clone();
        }
        let value = match exponent {
            1 => control::grow_stack(1 << 16, 1 << 20, || self.generator(scope, var)),
            _ => self.power(scope, var, exponent / 2) * self.power(scope, var, exponent.div_ceil(2)),
        };
        self.powers.insert((var, exponent), value.clone());
        value
    }

    fn generator(&mut self, scope: &Scope, var: usize) -> Complex {
        match &scope.0[var].meaning {
            Meaning::Parameter(_) => self.parameter(var),
            Meaning::AnyRoot(_) => {
                let is_any_root = |earlier: &usize| matches!(scope.0[*earlier].meaning, Meaning::AnyRoot(_));
                let earlier =
                    (0..var).filter(is_any_root).map(|earlier| conjugates_polynomial(scope, earlier).degree());
                let digits = earlier.fold(self.sample.conjugates, |digits, radix| digits / radix);
                let mut roots = Roots::new(&conjugates_polynomial(scope, var), &ZPoly::ZERO).enclose(self.bits);
                roots.swap_remove(digits % roots.len())
            }
            other => self.meaning(other),
        }
    }

    /// A number between 1/2 and 3/2 in size that is unrelated to anything a user would write.
    fn parameter(&self, var: usize) -> Complex {
        let mut random = fastrand::Rng::with_seed(self.sample.parameters << 32 | var as u64);
        let size = Rat::new(Int::new(random.i64(1 << 39..3 << 39) | 1), Int::new(1 << 40));
        let is_negative = self.sample.parameters == 1 || (self.sample.parameters > 1 && random.bool());
        self.rational(&if is_negative { -size } else { size })
    }

    /// The value of a generator that is defined by a formula.
    pub fn meaning(&mut self, meaning: &Meaning) -> Complex {
        match meaning {
            Meaning::Parameter(_) | Meaning::AnyRoot(_) => self.rational(&Rat::ONE) / Complex::from(0),
            Meaning::ImaginaryUnit => Complex { re: Ball::from(0).at(self.bits), im: Ball::from(1).at(self.bits) },
            Meaning::Pi => Ball::pi(self.bits).into(),
            Meaning::Radical { base, index, scale } => {
                let exponent = self.rational(&Rat::new(Int::ONE, Int::from(*index)));
                elementary::pow(&self.of(base), &exponent) * self.of(scale)
            }
            Meaning::Apply(function, argument) => {
                let apply = match function {
                    Function::Exp => elementary::exp,
                    Function::Log => elementary::log,
                    Function::Sin => elementary::sin,
                    Function::Cos => elementary::cos,
                    Function::Asin => elementary::asin,
                    Function::Atan => elementary::atan,
                    Function::Abs => elementary::abs,
                    Function::Factorial => special::factorial,
                };
                apply(&self.of(argument))
            }
            Meaning::Approximate(enclose) => enclose(self.bits),
        }
    }
}

impl Constant {
    /// A ball around the value, computed with `bits` bits. Parameters and roots take one fixed sample of values.
    pub fn enclose(&self, bits: u64) -> Complex {
        Enclosure::new(Sample::default(), bits).of(self)
    }

    /// The working precisions that are worth trying on this constant, rising.
    pub fn precisions(&self) -> impl Iterator<Item = u64> + use<> {
        precisions(self.height())
    }

    /// The bits of its longest integer, also within its generators.
    pub fn height(&self) -> u64 {
        let own = |constant: &Constant| {
            let num = constant.numerator_terms().1;
            num.num().coeffs().iter().chain([num.den()]).map(Int::bits).max().unwrap_or(0)
        };
        let scope = Constant::scope_of([self]);
        let inner = scope.0.iter().map(|generator| match &generator.meaning {
            Meaning::Radical { base: argument, .. } | Meaning::Apply(_, argument) => own(argument),
            _ => 0,
        });
        own(self) + inner.max().unwrap_or(0)
    }

    /// The value of a numeric constant, rounded. A value whose terms cancel to thousands of bits more than the target
    /// and the input have together is rounded to 0.
    pub fn rounded(&self, target: Target, digits: Option<usize>) -> Result<Parts, MathError> {
        let height = self.height();
        let mut last = Complex::from(0);
        let is_clear = precisions(height + target.bits).any(|bits| {
            last = self.enclose(bits);
            !last.may_be_zero()
        });
        if !is_clear && last.upper().is_finite() || self.is_zero() {
            return Ok([(); 2].map(|()| BigFloat::from_f64(0.0, target.bits)).into());
        }
        match digits {
            Some(digits) => Ok(target.values_to_digits(digits, height, |bits| vec![self.enclose(bits)])?.remove(0)),
            None => target.value(height, |bits| self.enclose(bits)),
        }
    }
}
