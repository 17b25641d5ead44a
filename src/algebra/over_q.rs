//! Polynomials over Q as integer polynomials over one common denominator.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Int, Rat, control};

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
        if n.is_one() { Int::ONE } else { Int::gcd_all(likely_content(n, self.integers()), self.integers()) }
    }

    /// The gcd of `n` and the coefficients, and the quotient by it unless that is 0 or 1. Each coefficient
    /// is divided once, by the gcd as far as it is known; the rare quotients from before a drop are mended.
    fn divided_by_content_with(&self, n: &Int) -> (Int, Option<Self>) {
        let mut content = if n.is_one() { Int::ONE } else { likely_content(n, self.integers()) };
        let (mut quotients, mut drops) = (Vec::new(), Vec::new());
        for c in self.integers() {
            if content.bits() <= 1 {
                return (content, None);
            }
            control::checkpoint();
            let quotient = c.exact_div(&content).unwrap_or_else(|| {
                let smaller = c.gcd(&content);
                drops.push((quotients.len(), std::mem::replace(&mut content, smaller)));
                c.divided(&content)
            });
            quotients.push(quotient);
        }
        if content.bits() <= 1 {
            return (content, None);
        }
        let mut start = 0;
        for (end, used) in drops {
            let excess = used.divided(&content);
            quotients[start..end].iter_mut().for_each(|quotient| *quotient *= &excess);
            start = end;
        }
        let mut quotients = quotients.into_iter();
        (content, Some(self.map_integers(|_| quotients.next().unwrap_or_default())))
    }

    /// The product with an integer.
    fn scaled(&self, factor: &Int) -> Self {
        if factor.is_zero() { self.zero_like() } else { self.map_integers(|c| c * factor) }
    }

    /// The quotient by an integer that divides every coefficient.
    fn divided(&self, divisor: &Int) -> Self {
        self.map_integers(|c| c.divided(divisor))
    }

    /// The content and the cofactor, whose signs are those of `self`. Zero has content 0.
    fn split_content(&self) -> (Int, Self) {
        let (content, primitive) = self.divided_by_content_with(&Int::ZERO);
        (content, primitive.unwrap_or_else(|| self.clone()))
    }
}

/// A multiple of the gcd of `n` and `coeffs`, from a few of them. It has the right power of two.
fn likely_content(n: &Int, coeffs: &[Int]) -> Int {
    let mut nonzero = [n].into_iter().chain(coeffs).filter(|c| !c.is_zero());
    let Some(smallest) = nonzero.clone().min_by_key(|c| c.bits()) else { return Int::ZERO };
    let odd = Int::gcd_all(smallest >> smallest.trailing_zeros(), nonzero.clone().take(2).chain(coeffs.last()));
    &odd << nonzero
        .try_fold(u64::MAX, |twos, c| Some(twos.min(c.trailing_zeros())).filter(|&twos| twos > 0))
        .unwrap_or(0)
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
        let (num, den) = if den.is_negative() { (num.map_integers(|c| -c), -den) } else { (num, den) };
        Self::cancelled(num, den.clone(), &den)
    }

    /// A quotient known to be in lowest terms with `den > 0`.
    pub fn reduced(num: P, den: Int) -> Self {
        OverQ { num, den }
    }

    /// Cancels what the numerator shares with `part`, a divisor of the positive `den`.
    fn cancelled(num: P, den: Int, part: &Int) -> Self {
        if part.is_one() {
            return OverQ { num, den };
        }
        let (common, quotient) = num.divided_by_content_with(part);
        OverQ { num: quotient.unwrap_or(num), den: den.divided(&common) }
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
        let ((g, quotient), h) = (self.num.divided_by_content_with(factor.den()), factor.num().gcd(&self.den));
        let multiplier = factor.num().divided(&h);
        let num = match quotient {
            Some(quotient) if multiplier.is_one() => quotient,
            _ => quotient.as_ref().unwrap_or(&self.num).scaled(&multiplier),
        };
        OverQ { num, den: self.den.divided(&h) * factor.den().divided(&g) }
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
        if self.den.is_one() && other.den.is_one() {
            return self.num.combine(&Int::ONE, &other.num, &Int::new(sign)).into();
        }
        let shared = self.den.gcd(&other.den);
        let (left, right) = (other.den.divided(&shared), self.den.divided(&shared));
        let num = self.num.combine(&left, &other.num, &(right * Int::new(sign)));
        if num.integers().is_empty() {
            return num.into();
        }
        Self::cancelled(num, &self.den * left, &shared)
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
        if self.den.is_one() && other.den.is_one() {
            return self.num.product(&other.num).into();
        }
        let ((g, left), (h, right)) =
            (self.num.divided_by_content_with(&other.den), other.num.divided_by_content_with(&self.den));
        let num = left.as_ref().unwrap_or(&self.num).product(right.as_ref().unwrap_or(&other.num));
        if num.integers().is_empty() {
            num.into()
        } else {
            OverQ { num, den: self.den.divided(&h) * other.den.divided(&g) }
        }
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
    (values.iter().map(|value| value.num() * den.divided(value.den())).collect(), den)
}
