//! Polynomials over Q as integer polynomials over one common denominator.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Int, Rat};

/// A polynomial with integer coefficients, as [`OverQ`] needs it.
pub trait Integral: Clone + PartialEq {
    /// The stored coefficients; none for the zero polynomial.
    fn integers(&self) -> &[Int];
    /// Applies a map that keeps non-zero coefficients non-zero.
    fn map_integers(&self, map: impl FnMut(&Int) -> Int) -> Self;
    /// The zero polynomial in the same variables.
    fn zero_like(&self) -> Self;
    /// `a self + b other`.
    fn combine(&self, a: &Int, other: &Self, b: &Int) -> Self;
    fn product(&self, other: &Self) -> Self;
    fn power(&self, exponent: u64) -> Self;

    /// The non-negative gcd of the coefficients.
    fn content(&self) -> Int {
        self.content_with(&Int::ZERO)
    }

    /// The gcd of `n` and the coefficients.
    fn content_with(&self, n: &Int) -> Int {
        if n.is_one() {
            return Int::ONE;
        }
        let smallest = self.integers().iter().filter(|c| !c.is_zero()).min_by_key(|c| c.bits());
        Int::gcd_all(n.clone(), smallest.into_iter().chain(self.integers()))
    }

    /// The product with an integer.
    fn scaled(&self, factor: &Int) -> Self {
        if factor.is_zero() { self.zero_like() } else { self.map_integers(|c| c * factor) }
    }

    /// The quotient by an integer that divides every coefficient.
    fn divided(&self, divisor: &Int) -> Self {
        self.map_integers(|c| c / divisor)
    }

    /// The content and the cofactor, whose signs are those of `self`. Zero has content 0.
    fn split_content(&self) -> (Int, Self) {
        let content = self.content();
        let primitive = if content.is_zero() { self.clone() } else { self.divided(&content) };
        (content, primitive)
    }
}

/// `num / den`, with `den` positive and coprime to the content of `num`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OverQ<P> {
    num: P,
    den: Int,
}

impl<P: Integral> OverQ<P> {
    /// `num / den` for any non-zero `den`.
    pub fn new(num: P, den: Int) -> Self {
        let common = num.content_with(&den);
        Self::cancelled(num, den, common)
    }

    /// A quotient known to be in lowest terms with `den > 0`.
    pub fn reduced(num: P, den: Int) -> Self {
        OverQ { num, den }
    }

    fn cancelled(num: P, den: Int, common: Int) -> Self {
        let common = if den.is_negative() { -common } else { common };
        if common.is_one() { OverQ { num, den } } else { OverQ { num: num.divided(&common), den: den / common } }
    }

    pub fn num(&self) -> &P {
        &self.num
    }

    pub fn den(&self) -> &Int {
        &self.den
    }

    pub fn into_parts(self) -> (P, Int) {
        (self.num, self.den)
    }

    pub fn is_zero(&self) -> bool {
        self.num.integers().is_empty()
    }

    /// Applies a Z-linear map to the numerator.
    pub fn map<R: Integral>(&self, linear: impl FnOnce(&P) -> R) -> OverQ<R> {
        OverQ::new(linear(&self.num), self.den.clone())
    }

    /// Applies a map that only moves coefficients about, so that nothing can cancel.
    pub fn rearranged<R: Integral>(&self, rearrange: impl FnOnce(&P) -> R) -> OverQ<R> {
        OverQ { num: rearrange(&self.num), den: self.den.clone() }
    }

    /// The product with a number.
    pub fn scaled(&self, factor: &Rat) -> Self {
        if factor.is_zero() {
            return self.num.zero_like().into();
        }
        let (g, h) = (self.num.content_with(factor.den()), factor.num().gcd(&self.den));
        let multiplier = factor.num() / &h;
        let num = self.num.map_integers(|c| c / &g * &multiplier);
        OverQ { num, den: (&self.den / h) * (factor.den() / g) }
    }

    /// The non-negative content and the primitive integer cofactor.
    pub fn split_content(&self) -> (Rat, P) {
        let (content, primitive) = self.num.split_content();
        (Rat::reduced(content, self.den.clone()), primitive)
    }

    pub fn pow(&self, exponent: u64) -> Self {
        OverQ { den: self.den.pow(exponent), num: self.num.power(exponent) }
    }

    fn add_signed(&self, other: &Self, sign: i64) -> Self {
        let shared = self.den.gcd(&other.den);
        let (left, right) = (&other.den / &shared, &self.den / &shared);
        let num = self.num.combine(&left, &other.num, &(right * Int::new(sign)));
        if num.integers().is_empty() {
            return num.into();
        }
        let common = num.content_with(&shared);
        Self::cancelled(num, &self.den * left, common)
    }
}

impl<P: Integral> From<P> for OverQ<P> {
    fn from(num: P) -> Self {
        OverQ { num, den: Int::ONE }
    }
}

impl<P: Integral> Add for &OverQ<P> {
    type Output = OverQ<P>;
    fn add(self, other: Self) -> OverQ<P> {
        self.add_signed(other, 1)
    }
}

impl<P: Integral> Sub for &OverQ<P> {
    type Output = OverQ<P>;
    fn sub(self, other: Self) -> OverQ<P> {
        self.add_signed(other, -1)
    }
}

impl<P: Integral> Mul for &OverQ<P> {
    type Output = OverQ<P>;
    /// By Gauss's lemma, only a content of one factor can cancel the other's denominator.
    fn mul(self, other: Self) -> OverQ<P> {
        let common = self.num.content_with(&other.den) * other.num.content_with(&self.den);
        let num = self.num.product(&other.num);
        if num.integers().is_empty() { num.into() } else { OverQ::cancelled(num, &self.den * &other.den, common) }
    }
}

impl<P: Integral> Neg for &OverQ<P> {
    type Output = OverQ<P>;
    fn neg(self) -> OverQ<P> {
        self.rearranged(|num| num.map_integers(|c| -c))
    }
}

/// Fractions as integers over their least common denominator.
pub fn common_denominator(values: &[Rat]) -> (Vec<Int>, Int) {
    let den = values.iter().fold(Int::ONE, |den, value| den.lcm(value.den()));
    (values.iter().map(|value| value.num() * (&den / value.den())).collect(), den)
}
