//! Constants and their field operations.

use std::borrow::Cow;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use super::generator::{Scope, occurring, padded};
use super::{Divisor, Meaning, Result};
use crate::algebra::ring::{self, forward_ring_operators};
use crate::algebra::{Int, MathError, QMPoly, Rat, ZMPoly, control};

/// An element of a [`Field`](super::Field). Constants of different fields must not meet.
///
/// `==` and [`Constant::is_zero`] see what follows from the equations; [`Constant::vanishes`] gives a proof either way.
#[derive(Clone)]
pub struct Constant(Repr);

#[derive(Clone)]
enum Repr {
    Rational(Rat),
    /// Reduced, cancelled, and not rational.
    General(Arc<Quotient>),
}

/// `num / den` in the generators of `scope`. The denominator is known not to vanish.
#[derive(Clone)]
pub(super) struct Quotient {
    pub scope: Scope,
    pub num: QMPoly,
    pub den: Divisor,
}

impl Quotient {
    /// The constant, after reducing and cancelling.
    pub fn simplified(self) -> Constant {
        let Quotient { scope, num, mut den } = self;
        let mut num = scope.reduce(num);
        if num.is_zero() {
            return Constant::ZERO;
        }
        den.cancel_by(|prime| exact_quotient(&scope, &num, prime).map(|quotient| num = quotient).is_some());
        if num.num().is_constant() && den.powers().is_empty() {
            return Rat::reduced(num.num().lead().clone(), num.den().clone()).into();
        }
        Constant(Repr::General(Arc::new(Quotient { scope, num, den })))
    }

    /// The product, neither reduced nor cancelled.
    fn times(&self, other: &Quotient) -> Quotient {
        Quotient { scope: self.scope.clone(), num: &self.num * &other.num, den: self.den.times_power(&other.den, 1) }
    }

    /// The numerator over a multiple of the denominator, not reduced.
    fn over(&self, multiple: &Divisor) -> QMPoly {
        let missing = multiple.without(&self.den);
        if missing.powers().is_empty() { self.num.clone() } else { self.num.rearranged(|num| missing.multiply(num)) }
    }
}

/// `num / prime`, if that is a polynomial modulo the equations.
fn exact_quotient(scope: &Scope, num: &QMPoly, prime: &ZMPoly) -> Option<QMPoly> {
    let plain = |num: &QMPoly, by: &ZMPoly| Some(QMPoly::reduced(num.num().exact_div(by)?, num.den().clone()));
    plain(num, prime).or_else(|| {
        if scope.all(prime, |generator| generator.equation.is_none()) {
            return None;
        }
        let (cofactor, product) = scope.rationalize(prime)?;
        plain(&scope.reduce(num * cofactor), &product)
    })
}

/// The sum in a balanced tree, so that many short terms cost no more than sorting them.
fn tree_sum(mut terms: Vec<QMPoly>, nvars: usize) -> QMPoly {
    while terms.len() > 1 {
        let upper = terms.split_off(terms.len().div_ceil(2));
        terms.iter_mut().zip(&upper).for_each(|(sum, term)| *sum += term);
    }
    terms.pop().unwrap_or_else(|| ZMPoly::zero(nvars).into())
}

fn sum_of(scope: &Scope, terms: &[Cow<Quotient>]) -> Constant {
    let den = terms.iter().fold(Divisor::default(), |den, term| den.lcm(&term.den));
    let num = tree_sum(terms.iter().map(|term| term.over(&den)).collect(), scope.len());
    Quotient { scope: scope.clone(), num, den }.simplified()
}

impl Constant {
    pub const ZERO: Constant = Constant(Repr::Rational(Rat::ZERO));
    pub const ONE: Constant = Constant(Repr::Rational(Rat::ONE));

    /// The fraction `num / den`.
    pub fn ratio(num: i64, den: i64) -> Constant {
        Rat::new(num.into(), den.into()).into()
    }

    /// A polynomial in the generators.
    pub(super) fn polynomial(scope: &Scope, num: QMPoly) -> Constant {
        Quotient { scope: scope.clone(), num, den: Divisor::default() }.simplified()
    }

    /// Generator number `var`.
    pub(super) fn generator(scope: &Scope, var: usize) -> Constant {
        Constant::polynomial(scope, ZMPoly::variable(scope.len(), var).into())
    }

    /// The value, if it is rational.
    pub fn as_rat(&self) -> Option<&Rat> {
        if let Repr::Rational(value) = &self.0 { Some(value) } else { None }
    }

    pub(super) fn general(&self) -> Option<&Quotient> {
        if let Repr::General(quotient) = &self.0 { Some(quotient) } else { None }
    }

    /// Whether it reduces to 0.
    pub fn is_zero(&self) -> bool {
        self.as_rat().is_some_and(Rat::is_zero)
    }

    /// A scope that holds the generators of all the constants.
    pub(super) fn scope_of<'a>(constants: impl IntoIterator<Item = &'a Constant>) -> Scope {
        let scopes = constants.into_iter().filter_map(Constant::general).map(|quotient| &quotient.scope);
        scopes.max_by_key(|scope| scope.len()).cloned().unwrap_or_default()
    }

    /// The quotient in all the generators of a scope that holds its own.
    pub(super) fn in_scope(&self, scope: &Scope) -> Cow<'_, Quotient> {
        let nvars = scope.len();
        let (num, den) = match &self.0 {
            Repr::General(own) if own.scope.len() == nvars => return Cow::Borrowed(own),
            Repr::General(own) => {
                let powers = own.den.powers().iter().map(|(prime, exponent)| (padded(prime, nvars), *exponent));
                (own.num.rearranged(|num| padded(num, nvars)), Divisor::new(powers.collect()))
            }
            Repr::Rational(value) => (QMPoly::constant(nvars, value), Divisor::default()),
        };
        Cow::Owned(Quotient { scope: scope.clone(), num, den })
    }

    /// The reduced numerators over a common denominator.
    pub(super) fn common_denominator(constants: &[Constant], scope: &Scope) -> (Vec<QMPoly>, Divisor) {
        let quotients: Vec<_> = constants.iter().map(|constant| constant.in_scope(scope)).collect();
        let den = quotients.iter().fold(Divisor::default(), |den, quotient| den.lcm(&quotient.den));
        (quotients.iter().map(|quotient| scope.reduce(quotient.over(&den))).collect(), den)
    }

    /// The sum, cancelled once.
    pub fn sum(terms: &[Constant]) -> Constant {
        if let Some(rationals) = terms.iter().map(Constant::as_rat).collect::<Option<Vec<_>>>() {
            return rationals.into_iter().fold(Rat::ZERO, |sum, term| sum + term).into();
        }
        let scope = Constant::scope_of(terms);
        sum_of(&scope, &terms.iter().map(|term| term.in_scope(&scope)).collect::<Vec<_>>())
    }

    /// The sum of the products, reduced and cancelled once.
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Constant, &'a Constant)>) -> Constant {
        control::checkpoint();
        let (mut rational, mut rest) = (Rat::ZERO, Vec::new());
        for (a, b) in pairs.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
            match (a.as_rat(), b.as_rat()) {
                (Some(a), Some(b)) => rational += &(a * b),
                _ => rest.push([a, b]),
            }
        }
        let rational = Constant::from(rational);
        if rest.is_empty() {
            return rational;
        }
        let scope = Constant::scope_of(rest.iter().flatten().copied());
        let products = rest.iter().map(|[a, b]| Cow::Owned(a.in_scope(&scope).times(&b.in_scope(&scope))));
        let rational = (!rational.is_zero()).then(|| rational.in_scope(&scope));
        sum_of(&scope, &products.chain(rational).collect::<Vec<_>>())
    }

    /// The product with a rational number.
    pub fn scaled(&self, factor: &Rat) -> Constant {
        match &self.0 {
            Repr::Rational(value) => (value * factor).into(),
            Repr::General(_) if factor.is_zero() => Constant::ZERO,
            Repr::General(own) => {
                let (scope, den) = (own.scope.clone(), own.den.clone());
                Constant(Repr::General(Arc::new(Quotient { scope, num: own.num.scaled(factor), den })))
            }
        }
    }

    /// The power with a natural exponent.
    pub fn pow(&self, exponent: u64) -> Constant {
        match &self.0 {
            Repr::Rational(value) => value.pow(exponent).into(),
            Repr::General(own) if own.scope.all(own.num.num(), |generator| generator.equation.is_none()) => {
                let den = Divisor::default().times_power(&own.den, exponent);
                Quotient { scope: own.scope.clone(), num: own.num.pow(exponent), den }.simplified()
            }
            Repr::General(own) => {
                let is_unit_root = self.bare().is_some_and(|own| matches!(own.meaning, Meaning::ImaginaryUnit));
                control::reserve(if is_unit_root { 0.0 } else { exponent as f64 * own.num.num().len() as f64 / 16.0 });
                ring::power(self, exponent, Constant::ONE, |a, b| a * b)
            }
        }
    }

    /// The power with any integer exponent.
    pub fn powi(&self, exponent: &Int) -> Result<Constant> {
        let size = exponent.abs().to_u64().ok_or_else(|| MathError::new("the exponent is too large"))?;
        Ok(if exponent.is_negative() { self.recip()?.pow(size) } else { self.pow(size) })
    }

    /// The reciprocal, once the constant is proved not to vanish.
    pub fn recip(&self) -> Result<Constant> {
        if self.vanishes()? { Err(MathError::new("division by zero").into()) } else { Ok(self.recip_of_nonzero()) }
    }

    /// The reciprocal of a constant that is known not to vanish.
    ///
    /// Algebraic numbers and radicals leave the denominator. A factor such as `a + i` or `cos(1)` stays, since
    /// multiplying by its conjugates would add zeros that the denominator does not have.
    pub fn recip_of_nonzero(&self) -> Constant {
        let Quotient { scope, num, den } = match &self.0 {
            Repr::Rational(value) => return value.recip().into(),
            Repr::General(own) => &**own,
        };
        let is_number = |poly: &ZMPoly| scope.all(poly, |generator| generator.is_number);
        let is_radical =
            |poly: &ZMPoly| poly.len() == 1 && matches!(scope.0[occurring(poly)[0]].meaning, Meaning::Radical { .. });
        let mut top = QMPoly::from(den.multiply(&ZMPoly::constant(scope.len(), num.den().clone())));
        let (content, factors) = match is_number(num.num()) && !num.num().is_constant() {
            true => (Int::ONE, Divisor::new(vec![(num.num().clone(), 1)])),
            false => Divisor::of(num.num()),
        };
        let (mut scale, mut bottom) = (content, Divisor::default());
        for (factor, exponent) in factors.powers() {
            let (content, divisor) = match (is_number(factor) || is_radical(factor)).then(|| scope.rationalize(factor))
            {
                Some(Some((cofactor, product))) => {
                    top = scope.reduce(top * cofactor.pow(*exponent));
                    Divisor::of(&product)
                }
                Some(None) => Divisor::of(factor),
                None => (Int::ONE, Divisor::new(vec![(factor.clone(), 1)])),
            };
            scale *= &content.pow(*exponent);
            bottom = bottom.times_power(&divisor, *exponent);
        }
        Quotient { scope: scope.clone(), num: top.scaled(&Rat::from(scale).recip()), den: bottom }.simplified()
    }

    /// The value of a polynomial at the given constants.
    pub fn evaluate(poly: &QMPoly, point: &[Constant]) -> Constant {
        let scope = Constant::scope_of(point);
        let free_place = |value: &Constant| value.bare_place().filter(|&var| scope.0[var].equation.is_none());
        let places: Vec<Option<usize>> = point.iter().map(free_place).collect();
        let is_renamed = |var: usize| places[var].is_some() && !places[..var].contains(&places[var]);
        let Some(var) = (0..point.len()).find(|&var| !is_renamed(var) && poly.num().has_variable(var)) else {
            let places: Vec<_> = (0..point.len()).map(|var| places[var].filter(|_| is_renamed(var))).collect();
            return Constant::polynomial(&scope, poly.rearranged(|num| num.renumbered(scope.len(), &places)));
        };
        let term = |(exponent, part): (u64, ZMPoly)| {
            let part = QMPoly::new(part, poly.den().clone());
            control::grow_stack(1 << 16, 1 << 20, || Constant::evaluate(&part, point)) * point[var].pow(exponent)
        };
        Constant::sum(&poly.num().coefficients_in(var).into_iter().map(term).collect::<Vec<_>>())
    }
}

impl From<Rat> for Constant {
    fn from(value: Rat) -> Constant {
        Constant(Repr::Rational(value))
    }
}

impl From<Int> for Constant {
    fn from(value: Int) -> Constant {
        Rat::from(value).into()
    }
}

impl From<i64> for Constant {
    fn from(value: i64) -> Constant {
        Rat::from(value).into()
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Constant) -> bool {
        match (self.as_rat(), other.as_rat()) {
            (None, None) => (self - other).is_zero(),
            (own, other) => own == other,
        }
    }
}

impl std::fmt::Debug for Constant {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.0 {
            Repr::Rational(value) => write!(out, "{value}"),
            Repr::General(own) => write!(out, "{:?} / {:?}", own.num, own.den),
        }
    }
}

impl Add for &Constant {
    type Output = Constant;
    fn add(self, other: &Constant) -> Constant {
        match (self.as_rat(), other.as_rat()) {
            (Some(a), Some(b)) => (a + b).into(),
            _ if self.is_zero() => other.clone(),
            _ if other.is_zero() => self.clone(),
            _ => {
                let scope = Constant::scope_of([self, other]);
                sum_of(&scope, &[self.in_scope(&scope), other.in_scope(&scope)])
            }
        }
    }
}

impl Sub for &Constant {
    type Output = Constant;
    fn sub(self, other: &Constant) -> Constant {
        self + -other
    }
}

impl Mul for &Constant {
    type Output = Constant;
    fn mul(self, other: &Constant) -> Constant {
        match (self.as_rat(), other.as_rat()) {
            (Some(factor), _) => other.scaled(factor),
            (_, Some(factor)) => self.scaled(factor),
            _ => {
                let scope = Constant::scope_of([self, other]);
                self.in_scope(&scope).times(&other.in_scope(&scope)).simplified()
            }
        }
    }
}

impl Neg for &Constant {
    type Output = Constant;
    fn neg(self) -> Constant {
        self.scaled(&Rat::from(-1))
    }
}

forward_ring_operators!(Constant);
