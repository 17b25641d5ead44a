//! Dense polynomials in one variable over a field of constants.

use std::ops::{Add, Mul, Neg, Sub};

use super::generator::{Scope, padded};
use super::{Constant, Generator, Result};
use crate::algebra::ring::forward_ring_operators;
use crate::algebra::{Int, Integral, QMPoly, QPoly, Rat, ZMPoly, ZPoly, control, gcd};

/// A polynomial in one variable. Over Q it is a [`QPoly`], with the fast arithmetic of that type.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial(Repr);

#[derive(Clone, Debug, PartialEq)]
enum Repr {
    Rational(QPoly),
    /// Lowest first. The last coefficient is not 0, and some coefficient is not rational.
    General(Vec<Constant>),
}

impl From<QPoly> for Polynomial {
    fn from(poly: QPoly) -> Polynomial {
        Polynomial(Repr::Rational(poly))
    }
}

impl From<Constant> for Polynomial {
    fn from(value: Constant) -> Polynomial {
        Polynomial::new(vec![value])
    }
}

impl Polynomial {
    /// From the coefficients, lowest first.
    pub fn new(mut coeffs: Vec<Constant>) -> Polynomial {
        while coeffs.last().is_some_and(Constant::is_zero) {
            coeffs.pop();
        }
        match coeffs.iter().map(|coeff| coeff.as_rat().cloned()).collect::<Option<Vec<Rat>>>() {
            Some(rationals) => QPoly::from_rats(&rationals).into(),
            None => Polynomial(Repr::General(coeffs)),
        }
    }

    /// From distinct exponents with their coefficients.
    pub fn from_terms(terms: &[(u64, Constant)]) -> Polynomial {
        let len = terms.iter().map(|(exponent, _)| exponent + 1).max().unwrap_or(0);
        control::reserve(128.0 * len as f64);
        let mut coeffs = vec![Constant::ZERO; len as usize];
        terms.iter().for_each(|(exponent, coeff)| coeffs[*exponent as usize] = coeff.clone());
        Polynomial::new(coeffs)
    }

    /// A constant as a polynomial in one of its generators, which is not in its denominator.
    pub fn in_generator(value: &Constant, generator: &Constant) -> Polynomial {
        generator.bare_place().map_or_else(|| value.clone().into(), |var| Polynomial::new(value.coefficients_in(var)))
    }

    /// `x^degree - value`, for a positive degree.
    pub fn binomial(degree: usize, value: &Constant) -> Polynomial {
        Polynomial::from_terms(&[(degree as u64, Constant::ONE), (0, -value)])
    }

    pub fn zero() -> Polynomial {
        QPoly::zero().into()
    }

    pub fn one() -> Polynomial {
        QPoly::one().into()
    }

    /// The polynomial over Q, if it is one.
    pub fn as_rational(&self) -> Option<&QPoly> {
        if let Repr::Rational(poly) = &self.0 { Some(poly) } else { None }
    }

    /// The degree plus one, and 0 for zero.
    pub fn len(&self) -> usize {
        match &self.0 {
            Repr::Rational(poly) => poly.num().len(),
            Repr::General(coeffs) => coeffs.len(),
        }
    }

    /// The degree, with 0 for zero.
    pub fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// The exponents whose coefficients do not reduce to 0, rising.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&k| match &self.0 {
            Repr::Rational(poly) => !poly.num().coeff(k).is_zero(),
            Repr::General(coeffs) => !coeffs[k].is_zero(),
        })
    }

    /// The coefficient of `x^k`.
    pub fn coeff(&self, k: usize) -> Constant {
        match &self.0 {
            Repr::Rational(poly) => poly.coeff(k).into(),
            Repr::General(coeffs) => coeffs.get(k).cloned().unwrap_or(Constant::ZERO),
        }
    }

    pub fn lead(&self) -> Constant {
        self.coeff(self.degree())
    }

    /// All coefficients, lowest first.
    pub fn coefficients(&self) -> Vec<Constant> {
        (0..self.len()).map(|k| self.coeff(k)).inspect(|_| control::checkpoint()).collect()
    }

    /// The bits of the longest integer in it.
    pub fn height(&self) -> u64 {
        match &self.0 {
            Repr::Rational(poly) => poly.num().max_bits().max(poly.den().bits()),
            Repr::General(coeffs) => coeffs.iter().map(Constant::height).max().unwrap_or(0),
        }
    }

    /// Whether every generator in the coefficients passes the test.
    pub fn all(&self, test: impl Fn(&Generator) -> bool) -> bool {
        match &self.0 {
            Repr::Rational(_) => true,
            Repr::General(coeffs) => coeffs.iter().all(|coeff| coeff.all(&test)),
        }
    }

    /// The polynomial of length `len` whose coefficient `k` is coefficient `source(k)` of this one, or else 0.
    pub fn rearranged(&self, len: usize, source: impl Fn(usize) -> Option<usize>) -> Polynomial {
        control::reserve(64.0 * len as f64);
        let sources = (0..len).map(source);
        match &self.0 {
            Repr::Rational(poly) => {
                let pick =
                    |num: &ZPoly| ZPoly::new(sources.map(|k| k.map_or(Int::ZERO, |k| num.coeff(k).clone())).collect());
                poly.map(pick).into()
            }
            Repr::General(_) => Polynomial::new(sources.map(|k| k.map_or(Constant::ZERO, |k| self.coeff(k))).collect()),
        }
    }

    /// The product with `x^by`.
    pub fn shifted(&self, by: usize) -> Polynomial {
        match &self.0 {
            Repr::Rational(poly) => poly.rearranged(|num| num.shifted(by)).into(),
            Repr::General(_) => self.rearranged(self.len() + by, |k| k.checked_sub(by)),
        }
    }

    /// The terms of degree below `len`.
    pub fn truncated(&self, len: usize) -> Polynomial {
        if len >= self.len() { self.clone() } else { self.rearranged(len, Some) }
    }

    /// The quotient by `x^by`.
    pub fn lowered(&self, by: usize) -> Polynomial {
        if by == 0 { self.clone() } else { self.rearranged(self.len().saturating_sub(by), |k| Some(k + by)) }
    }

    /// The product with a constant.
    pub fn scaled(&self, factor: &Constant) -> Polynomial {
        match (&self.0, factor.as_rat()) {
            (_, Some(factor)) if factor.is_one() => self.clone(),
            (Repr::Rational(poly), Some(factor)) => poly.scaled(factor).into(),
            _ => Polynomial::new(self.coefficients().iter().map(|coeff| coeff * factor).collect()),
        }
    }

    pub fn derivative(&self) -> Polynomial {
        match &self.0 {
            Repr::Rational(poly) => poly.derivative().into(),
            Repr::General(coeffs) => {
                Polynomial::new(coeffs.iter().zip(0..).skip(1).map(|(coeff, k)| coeff.scaled(&Rat::from(k))).collect())
            }
        }
    }

    /// The value at a point.
    pub fn eval(&self, point: &Constant) -> Constant {
        if let (Some(poly), Some(point)) = (self.as_rational(), point.as_rat()) {
            return poly.rem(&ZPoly::new(vec![-point.num(), point.den().clone()])).coeff(0).into();
        }
        let powers = std::iter::successors(Some(Constant::ONE), |power| Some(power * point));
        Constant::dot(self.coefficients().iter().zip(&powers.take(self.len()).collect::<Vec<_>>()))
    }

    /// The first `len` coefficients of the product, term by term.
    pub fn plain_product(&self, other: &Polynomial, len: usize) -> Polynomial {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let (short, long) = (short.coefficients(), long.coefficients());
        let coefficient = |k: usize| {
            let places = (k + 1).saturating_sub(long.len())..short.len().min(k + 1);
            Constant::dot(places.map(|j| (&short[j], &long[k - j])))
        };
        Polynomial::new((0..len.min((short.len() + long.len()).saturating_sub(1))).map(coefficient).collect())
    }

    /// Quotient and remainder. The leading coefficient of `divisor` is known not to vanish.
    pub fn div_rem(&self, divisor: &Polynomial) -> (Polynomial, Polynomial) {
        if let (Some(a), Some(b)) = (self.as_rational(), divisor.as_rational()) {
            let (quotient, remainder) = a.div_rem(b);
            return (quotient.into(), remainder.into());
        }
        let Some(top) = self.len().checked_sub(divisor.len()) else { return (Polynomial::zero(), self.clone()) };
        let (own, opposite, degree) = (self.coefficients(), (-divisor).coefficients(), divisor.degree());
        let inverse = divisor.lead().recip_of_nonzero();
        // Coefficient `k` of `self - quotient * divisor`, from the quotient's coefficients at `first` and above.
        let rest = |quotient: &[Constant], k: usize, first: usize| {
            let known = (first.max(k.saturating_sub(degree))..=top.min(k)).map(|j| (&quotient[j], &opposite[k - j]));
            Constant::dot(known.chain([(&own[k], &Constant::ONE)]))
        };
        let mut quotient = vec![Constant::ZERO; top + 1];
        for j in (0..=top).rev() {
            quotient[j] = rest(&quotient, j + degree, j + 1) * &inverse;
        }
        let remainder = (0..degree).map(|k| rest(&quotient, k, 0)).collect();
        (Polynomial::new(quotient), Polynomial::new(remainder))
    }

    /// The multiple with leading coefficient 1; zero for zero.
    pub fn monic(&self) -> Result<Polynomial> {
        Ok(if self.is_zero() { self.clone() } else { self.scaled(&self.lead().recip()?) })
    }

    /// The monic greatest common divisor. Euclid's algorithm proves each leading coefficient non-zero.
    pub fn gcd(&self, other: &Polynomial) -> Result<Polynomial> {
        if let (Some(a), Some(b)) = (self.as_rational(), other.as_rational()) {
            return Polynomial::from(QPoly::from(gcd::univariate(a.num(), b.num()))).monic();
        }
        let scope = self.scope_with(other);
        let is_free = |generator: &Generator| generator.is_independent && generator.equation.is_none();
        if self.all(is_free) && other.all(is_free) {
            return Polynomial::from_flat(&scope, &gcd::multivariate(&self.flat(&scope), &other.flat(&scope))).monic();
        }
        let (mut high, mut low) = (self.clone(), other.monic()?);
        while !low.is_zero() {
            let remainder = high.div_rem(&low).1.monic()?;
            high = std::mem::replace(&mut low, remainder);
        }
        high.monic()
    }

    /// The inverse modulo a polynomial, if they are coprime.
    pub fn inverse_mod(&self, modulus: &Polynomial) -> Result<Option<Polynomial>> {
        if let (Some(a), Some(f)) = (self.as_rational(), modulus.as_rational()) {
            return Ok(gcd::inverse_mod(a, &f.num().split_content().1).map(Polynomial::from));
        }
        // Each row is a remainder, and the multiple of `self` that it is modulo the modulus.
        let mut high = [modulus.clone(), Polynomial::zero()];
        let mut low = [self.div_rem(modulus).1, Polynomial::one()];
        while !low[0].is_zero() {
            let inverse = low[0].lead().recip()?;
            low = low.map(|poly| poly.scaled(&inverse));
            if low[0].degree() == 0 {
                return Ok(low.into_iter().nth(1));
            }
            let (quotient, remainder) = high[0].div_rem(&low[0]);
            let next = [remainder, &high[1] - quotient * &low[1]];
            high = std::mem::replace(&mut low, next);
        }
        Ok(None)
    }

    /// The multiple that has integer coefficients without a common factor, as polynomials in the generators.
    pub fn primitive(&self) -> Polynomial {
        let scope = self.scope_with(self);
        let poly = Polynomial::from_flat(&scope, &self.flat(&scope));
        if poly.lead().content().is_negative() { -poly } else { poly }
    }

    /// The polynomial as a sum of constants times polynomials over Q.
    pub fn rational_parts(&self) -> Vec<(Constant, QPoly)> {
        let Repr::General(coeffs) = &self.0 else {
            return Vec::from_iter(self.as_rational().map(|own| (Constant::ONE, own.clone())));
        };
        let scope = Constant::scope_of(coeffs);
        let (numerators, den) = Constant::common_denominator(coeffs, &scope);
        let mut parts = std::collections::BTreeMap::new();
        for (k, numerator) in numerators.iter().enumerate() {
            for (exps, coeff) in numerator.num().terms() {
                let part = parts.entry(exps).or_insert_with(|| vec![Rat::ZERO; coeffs.len()]);
                part[k] = Rat::new(coeff.clone(), numerator.den().clone());
            }
        }
        let pair = |(exps, part): (&[u64], Vec<Rat>)| {
            let num = ZMPoly::monomial(exps, Int::ONE).into();
            let monomial = super::arithmetic::Quotient { scope: scope.clone(), num, den: den.clone() };
            (monomial.simplified(), QPoly::from_rats(&part))
        };
        parts.into_iter().map(pair).collect()
    }

    /// A scope that holds the generators of both.
    pub(super) fn scope_with(&self, other: &Polynomial) -> Scope {
        Constant::scope_of([self, other].into_iter().flat_map(|poly| match &poly.0 {
            Repr::Rational(_) => &[][..],
            Repr::General(coeffs) => coeffs,
        }))
    }

    /// A primitive multiple without denominators, as a polynomial in the generators and then the variable.
    pub(super) fn flat(&self, scope: &Scope) -> ZMPoly {
        let var = scope.len();
        if let Some(poly) = self.as_rational() {
            return ZMPoly::from_dense(var + 1, var, &poly.num().split_content().1);
        }
        let numerators = Constant::common_denominator(&self.coefficients(), scope).0;
        let den = numerators.iter().fold(Int::ONE, |den, numerator| den.lcm(numerator.den()));
        let cleared = |numerator: &QMPoly| padded(&numerator.num().scaled(&den.divided(numerator.den())), var + 1);
        let parts: Vec<ZMPoly> = numerators.iter().map(cleared).collect();
        ZMPoly::from_coefficients_in(var + 1, var, (0..).zip(&parts)).split_content().1
    }

    /// The inverse of [`Polynomial::flat`].
    pub(super) fn from_flat(scope: &Scope, flat: &ZMPoly) -> Polynomial {
        let var = scope.len();
        if flat.only_variable() == Some(var) {
            return QPoly::from(flat.to_dense(var)).into();
        }
        let generators: Vec<usize> = (0..var).collect();
        let term = |(k, part): (u64, ZMPoly)| (k, Constant::polynomial(scope, part.restricted(&generators).into()));
        Polynomial::from_terms(&flat.coefficients_in(var).into_iter().map(term).collect::<Vec<_>>())
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: &Polynomial) -> Polynomial {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => (a + b).into(),
            _ => Polynomial::new((0..self.len().max(other.len())).map(|k| self.coeff(k) + other.coeff(k)).collect()),
        }
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: &Polynomial) -> Polynomial {
        self + -other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: &Polynomial) -> Polynomial {
        match (self.as_rational(), other.as_rational()) {
            (Some(a), Some(b)) => (a * b).into(),
            _ => self.plain_product(other, usize::MAX),
        }
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.as_rational().map_or_else(|| self.scaled(&(-1).into()), |poly| (-poly).into())
    }
}

forward_ring_operators!(Polynomial);
