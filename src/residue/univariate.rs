//! Polynomials in one variable over a field: Q, or the rational functions of some parameters.

use super::denominator::Denominator;
use super::{kernel, series};
use crate::algebra::linalg::Matrix;
use crate::algebra::{Int, Integral, MathError, QPoly, Rat, control, gcd, ring};

/// What the algorithms need of K\[x\]. A divisor or modulus is never zero.
pub trait Univariate: Clone + Send + Sync {
    /// The number `n` in the ring of `self`.
    fn number(&self, n: i64) -> Self;
    fn is_zero(&self) -> bool;
    /// The degree, with 0 for zero.
    fn degree(&self) -> usize;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn scaled(&self, factor: &Rat) -> Self;
    /// The product with `x^k`.
    fn shifted(&self, k: usize) -> Self;
    fn derivative(&self) -> Self;
    fn div_rem(&self, divisor: &Self) -> (Self, Self);
    fn is_coprime(&self, other: &Self) -> bool;
    /// The inverse by the extended Euclidean algorithm, if there is one.
    fn inverse_mod(&self, modulus: &Self) -> Option<Self>;
    /// The constants that combine `basis` to `target`, where `basis` spans the polynomials of degree below its length.
    fn coordinates(basis: &[Self], target: &Self) -> Option<Vec<Self>>;

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times_integer(-1))
    }

    fn times_integer(&self, n: i64) -> Self {
        self.scaled(&n.into())
    }

    fn over_integer(&self, n: usize) -> Self {
        self.scaled(&Rat::new(Int::ONE, n.into()))
    }

    fn modulo(&self, modulus: &Self) -> Self {
        self.div_rem(modulus).1
    }

    fn times_mod(&self, other: &Self, modulus: &Self) -> Self {
        self.times(other).modulo(modulus)
    }

    fn raised(&self, exponent: usize) -> Self {
        ring::power(self, exponent as u64, self.number(1), Self::times)
    }

    fn raised_mod(&self, exponent: usize, modulus: &Self) -> Self {
        ring::power(self, exponent as u64, self.number(1), |a, b| a.times_mod(b, modulus))
    }

    /// [`Univariate::inverse_mod`], where the lack of an inverse is an error.
    fn invert(&self, modulus: &Self) -> Result<Self, MathError> {
        self.inverse_mod(modulus).ok_or_else(|| MathError::new("no inverse: the polynomials have a common root"))
    }

    /// The first `count` Taylor coefficients at a root of `f`, less those beyond the degree.
    fn taylor(&self, f: &Self, count: usize) -> Vec<Self> {
        let mut scaled_derivative = self.clone();
        let coefficient = |j| {
            let value = scaled_derivative.modulo(f);
            scaled_derivative = scaled_derivative.derivative().over_integer(j);
            value
        };
        (1..=count.min(self.degree() + 1)).map(coefficient).collect()
    }

    /// The residue of `self / den` at the roots of factor number `index`.
    fn residue(&self, den: &Denominator<Self>, index: usize) -> Result<Self, MathError> {
        series::residue(self, den, index)
    }

    /// The coefficients of the principal part there, from the highest order down.
    fn principal_part(&self, den: &Denominator<Self>, index: usize) -> Result<Vec<Self>, MathError> {
        series::principal_part(self, den, index)
    }
}

impl Univariate for QPoly {
    fn number(&self, n: i64) -> QPoly {
        QPoly::constant(n.into())
    }

    fn is_zero(&self) -> bool {
        QPoly::is_zero(self)
    }

    fn degree(&self) -> usize {
        QPoly::degree(self)
    }

    fn plus(&self, other: &QPoly) -> QPoly {
        self + other
    }

    fn times(&self, other: &QPoly) -> QPoly {
        self * other
    }

    fn scaled(&self, factor: &Rat) -> QPoly {
        QPoly::scaled(self, factor)
    }

    fn shifted(&self, k: usize) -> QPoly {
        self.rearranged(|num| num.shifted(k))
    }

    fn derivative(&self) -> QPoly {
        QPoly::derivative(self)
    }

    fn div_rem(&self, divisor: &QPoly) -> (QPoly, QPoly) {
        QPoly::div_rem(self, divisor)
    }

    fn modulo(&self, modulus: &QPoly) -> QPoly {
        self.rem(modulus.num())
    }

    fn raised(&self, exponent: usize) -> QPoly {
        self.pow(exponent as u64)
    }

    fn is_coprime(&self, other: &QPoly) -> bool {
        gcd::univariate(self.num(), other.num()).degree() == 0
    }

    fn inverse_mod(&self, modulus: &QPoly) -> Option<QPoly> {
        gcd::inverse_mod(self, &modulus.num().split_content().1)
    }

    fn coordinates(basis: &[QPoly], target: &QPoly) -> Option<Vec<QPoly>> {
        let size = basis.len();
        control::reserve(32.0 * (size as f64).powi(2));
        let matrix = Matrix::from_fn(size, size, |i, j| basis[j].num().coeff(i).clone());
        let solution = matrix.solve(&Matrix::from_fn(size, 1, |i, _| target.num().coeff(i).clone()))?.pop()?;
        let den = solution.den * target.den();
        Some(
            solution.nums.iter().zip(basis).map(|(n, b)| QPoly::constant(Rat::new(n * b.den(), den.clone()))).collect(),
        )
    }

    fn residue(&self, den: &Denominator<QPoly>, index: usize) -> Result<QPoly, MathError> {
        let pole = kernel::Pole::new(den, index);
        Ok(pole.residues(std::slice::from_ref(self), || pole.unit())?.remove(0))
    }

    fn principal_part(&self, den: &Denominator<QPoly>, index: usize) -> Result<Vec<QPoly>, MathError> {
        let pole = kernel::Pole::new(den, index);
        Ok(pole.principal_part(self, &pole.unit()?, kernel::Weights::None))
    }
}

/// The polynomial whose coefficients are the `constants`, constant term first.
pub fn from_constants<P: Univariate>(ring: &P, constants: &[P]) -> P {
    constants.iter().rev().fold(ring.number(0), |sum, c| sum.shifted(1).plus(c))
}

/// [`Univariate::coordinates`], for a basis that theory guarantees.
pub fn solve<P: Univariate>(basis: &[P], target: &P) -> Result<Vec<P>, MathError> {
    P::coordinates(basis, target).ok_or_else(|| MathError::new("the undetermined coefficients have no solution"))
}
