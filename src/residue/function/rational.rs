//! Rational functions over the constants, with a factored denominator.

use super::Result;
use crate::algebra::constant::{Constant, Polynomial};
use crate::algebra::{MathError, QPoly, Rat};
use crate::residue::denominator::{Denominator, Factor};
use crate::residue::fraction::{Question, rows};
use crate::residue::series;
use crate::residue::univariate::Univariate;

/// `num / den`. The factors are proved coprime, and their leading coefficients non-zero.
pub struct RationalFunction {
    pub num: Polynomial,
    pub den: Denominator<Polynomial>,
}

fn zero_denominator() -> MathError {
    MathError::new("the denominator is zero")
}

/// Whether polynomials that are not constant are squarefree and coprime.
pub fn is_separated<'a>(factors: impl IntoIterator<Item = &'a Polynomial>) -> Result<bool> {
    let mut earlier: Vec<&Polynomial> = Vec::new();
    for factor in factors {
        factor.lead().recip()?;
        for other in earlier.iter().copied().chain([&factor.derivative()]) {
            if factor.gcd(other)?.degree() > 0 {
                return Ok(false);
            }
        }
        earlier.push(factor);
    }
    Ok(true)
}

impl RationalFunction {
    /// `num` over the multiple of the product of `factors` whose leading coefficient is the product of the powers `leads`.
    pub(super) fn scaled_to(
        num: &Polynomial,
        factors: Vec<(Polynomial, u64)>,
        leads: &[(Constant, u64)],
    ) -> Result<Self> {
        let mut scale = Constant::ONE;
        for (lead, order) in leads {
            scale *= &lead.recip()?.pow(*order);
        }
        factors.iter().for_each(|(factor, order)| scale *= &factor.lead().pow(*order));
        let factors = factors.into_iter().map(|(factor, order)| Factor::new(factor, order)).collect();
        Ok(RationalFunction { num: num.scaled(&scale), den: Denominator::trusted(factors) })
    }

    /// In lowest terms, and factored over the field of the coefficients of `num`, `den` and `others`.
    pub fn new(num: &Polynomial, den: &Polynomial, others: &[&Polynomial]) -> Result<RationalFunction> {
        if den.is_zero() {
            return Err(zero_denominator().into());
        }
        let mut whole = Self::scaled_to(num, den.factors(&[&[num], others].concat())?, &[(den.lead(), 1)])?;
        let mut factors = whole.den.factors().to_vec();
        for Factor { poly, order } in &mut factors {
            while *order > 0
                && let (quotient, remainder) = whole.num.div_rem(poly)
                && remainder.is_zero()
            {
                (whole.num, *order) = (quotient, *order - 1);
            }
        }
        factors.retain(|factor| factor.order > 0);
        Ok(RationalFunction { num: whole.num, den: Denominator::trusted(factors) })
    }

    /// `num` over a product of powers. They are kept if they are squarefree and coprime, and else factored.
    pub fn listed(num: &Polynomial, powers: &[(Polynomial, u64)]) -> Result<RationalFunction> {
        if let Some(place) = powers.iter().position(|(factor, _)| factor.is_zero()) {
            return Err(MathError::new(format!("factor {} of the denominator is zero", place + 1)).into());
        }
        let mut factors: Vec<(Polynomial, u64)> = powers.iter().filter(|(f, _)| f.degree() > 0).cloned().collect();
        if !is_separated(factors.iter().map(|(factor, _)| factor))? {
            let field: Vec<&Polynomial> = powers.iter().map(|(factor, _)| factor).chain([num]).collect();
            let mut irreducible = Vec::new();
            for (factor, order) in &factors {
                irreducible.extend(factor.factors(&field)?.into_iter().map(|(f, e)| (f, e.saturating_mul(*order))));
            }
            factors = Polynomial::coprime_factors(irreducible)?;
        }
        Self::scaled_to(num, factors, &powers.iter().map(|(f, order)| (f.lead(), *order)).collect::<Vec<_>>())
    }

    /// The degree of the numerator less that of the denominator; `None` for zero.
    pub fn degree(&self) -> Option<i64> {
        let below: usize = self.den.factors().iter().map(|factor| factor.order * factor.poly.degree()).sum();
        (!self.num.is_zero()).then(|| self.num.degree() as i64 - below as i64)
    }

    /// The values for each factor, and then the polynomial part if the question has one.
    pub fn rows(&self, question: Question) -> Result<Vec<Vec<Polynomial>>> {
        Ok(rows(&self.num, &self.den, question)?)
    }

    /// `e^(-λ root)` times the residue of `self e^(λ z)`, as a polynomial in a root of factor number `index`:
    /// the sum of `c_k λ^(k-1) / (k-1)!` over the principal part.
    pub(super) fn exponential_residue(&self, index: usize, rate: &Constant) -> Result<Polynomial> {
        if rate.is_zero() {
            return Ok(self.num.residue(&self.den, index)?);
        }
        let parts = self.num.principal_part(&self.den, index)?;
        let mut weights = vec![Constant::ONE];
        for k in 1..parts.len() {
            weights.push(&weights[k - 1] * rate * Constant::ratio(1, k as i64));
        }
        Ok(combination(weights.iter().zip(parts.iter().rev())))
    }
}

/// The sum of constants times polynomials.
fn combination<'a>(terms: impl IntoIterator<Item = (&'a Constant, &'a Polynomial)>) -> Polynomial {
    let terms: Vec<_> = terms.into_iter().collect();
    if let [(weight, poly)] = terms[..] {
        return poly.scaled(weight);
    }
    let coefficient = |k| {
        let coeffs: Vec<Constant> = terms.iter().map(|(_, poly)| poly.coeff(k)).collect();
        Constant::dot(terms.iter().map(|(weight, _)| *weight).zip(&coeffs))
    };
    Polynomial::new((0..terms.iter().map(|(_, poly)| poly.len()).max().unwrap_or(0)).map(coefficient).collect())
}

/// Runs the fast kernel on each part of the numerator, if the denominator is over Q.
fn over_q(
    num: &Polynomial,
    den: &Denominator<Polynomial>,
    kernel: impl Fn(&QPoly, &Denominator<QPoly>) -> std::result::Result<Vec<QPoly>, MathError>,
) -> Option<std::result::Result<Vec<Polynomial>, MathError>> {
    let rational =
        |factor: &Factor<Polynomial>| Some(Factor { poly: factor.poly.as_rational()?.clone(), order: factor.order });
    let den = Denominator::trusted(den.factors().iter().map(rational).collect::<Option<_>>()?);
    let parts = num.rational_parts();
    let lists = parts.iter().map(|(_, part)| Ok(kernel(part, &den)?.into_iter().map(Polynomial::from).collect()));
    Some(lists.collect::<std::result::Result<Vec<Vec<Polynomial>>, _>>().map(|lists| {
        let joined = |k: usize| combination(parts.iter().zip(&lists).map(|((weight, _), list)| (weight, &list[k])));
        (0..lists[0].len()).map(joined).collect()
    }))
}

impl Univariate for Polynomial {
    fn number(&self, n: i64) -> Self {
        Constant::from(n).into()
    }

    fn is_zero(&self) -> bool {
        Polynomial::is_zero(self)
    }

    fn degree(&self) -> usize {
        Polynomial::degree(self)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn scaled(&self, factor: &Rat) -> Self {
        Polynomial::scaled(self, &factor.clone().into())
    }

    fn shifted(&self, k: usize) -> Self {
        Polynomial::shifted(self, k)
    }

    fn derivative(&self) -> Self {
        Polynomial::derivative(self)
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        Polynomial::div_rem(self, divisor)
    }

    fn is_coprime(&self, other: &Self) -> bool {
        self.gcd(other).is_ok_and(|common| common.degree() == 0)
    }

    fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        Polynomial::inverse_mod(self, modulus).ok()?
    }

    /// By Gaussian elimination on the coefficients.
    fn coordinates(basis: &[Self], target: &Self) -> Option<Vec<Self>> {
        let size = basis.len();
        let row = |k: usize| basis.iter().chain([target]).map(|poly| poly.coeff(k)).collect();
        let mut rows: Vec<Vec<Constant>> = (0..size).map(row).collect();
        for column in 0..size {
            let (place, inverse) = (column..size).find_map(|k| Some((k, rows[k][column].recip().ok()?)))?;
            rows.swap(column, place);
            let pivot: Vec<Constant> = rows[column].iter().map(|entry| entry * &inverse).collect();
            for row in &mut rows {
                let multiple = row[column].clone();
                row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &(above * &multiple));
            }
            rows[column] = pivot;
        }
        Some(rows.into_iter().map(|row| row[size].clone().into()).collect())
    }

    fn residue(&self, den: &Denominator<Self>, index: usize) -> std::result::Result<Self, MathError> {
        match over_q(self, den, |num, den| Ok(vec![num.residue(den, index)?])) {
            Some(list) => Ok(list?.remove(0)),
            None => series::residue(self, den, index),
        }
    }

    fn principal_part(&self, den: &Denominator<Self>, index: usize) -> std::result::Result<Vec<Self>, MathError> {
        over_q(self, den, |num, den| num.principal_part(den, index))
            .unwrap_or_else(|| series::principal_part(self, den, index))
    }
}
