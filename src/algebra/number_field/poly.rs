//! Polynomials in one variable over a tower.

use super::tower::Tower;
use crate::algebra::{Int, Integral, MathError, QMPoly, Rat, ZMPoly, control};

/// Reduced coefficients from the constant term up, the last one not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KPoly(Vec<QMPoly>);

impl KPoly {
    pub(super) fn new(mut coeffs: Vec<QMPoly>) -> KPoly {
        while coeffs.last().is_some_and(QMPoly::is_zero) {
            coeffs.pop();
        }
        KPoly(coeffs)
    }

    pub fn coeffs(&self) -> &[QMPoly] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, with 0 for zero.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn derivative(&self) -> KPoly {
        KPoly(self.0.iter().enumerate().skip(1).map(|(k, coeff)| coeff.scaled(&Int::from(k).into())).collect())
    }

    /// The same polynomial over a tower with one more root.
    pub(super) fn widened(&self) -> KPoly {
        KPoly(self.0.iter().map(|coeff| coeff.rearranged(ZMPoly::with_first_variable)).collect())
    }
}

impl Tower {
    /// Reads a polynomial whose first variable is the indeterminate and whose others are the roots.
    pub fn poly(&self, flat: &QMPoly) -> KPoly {
        let term = |(exponent, coeff): (u64, ZMPoly)| {
            (exponent, self.reduce(&QMPoly::new(coeff.without_first_variable(), flat.den().clone())))
        };
        self.poly_from_terms(flat.num().coefficients_in(0).into_iter().map(term).collect())
    }

    /// From descending exponents with reduced coefficients.
    pub fn poly_from_terms(&self, terms: Vec<(u64, QMPoly)>) -> KPoly {
        let degree = terms.first().map_or(0, |term| term.0);
        control::reserve(100.0 * degree as f64);
        let mut coeffs = vec![self.constant(&Rat::ZERO); degree as usize + 1];
        terms.into_iter().for_each(|(exponent, coeff)| coeffs[exponent as usize] = coeff);
        KPoly::new(coeffs)
    }

    /// The inverse of [`Tower::poly`].
    pub fn flat(&self, poly: &KPoly) -> QMPoly {
        let den = poly.0.iter().fold(Int::ONE, |den, coeff| den.lcm(coeff.den()));
        let parts: Vec<ZMPoly> =
            poly.0.iter().map(|c| c.num().with_first_variable().scaled(&(&den / c.den()))).collect();
        QMPoly::reduced(ZMPoly::from_coefficients_in(self.height() + 1, 0, (0..).zip(&parts)), den)
    }

    fn scaled(&self, poly: &KPoly, factor: &QMPoly) -> KPoly {
        KPoly::new(poly.0.iter().map(|coeff| self.mul(coeff, factor)).collect())
    }

    /// The monic multiple; zero for zero.
    pub fn monic(&self, poly: &KPoly) -> Result<KPoly, MathError> {
        poly.0.last().map_or_else(|| Ok(poly.clone()), |lead| Ok(self.scaled(poly, &self.inverse(lead)?)))
    }

    /// Quotient and remainder.
    pub fn div_rem(&self, poly: &KPoly, divisor: &KPoly) -> Result<(KPoly, KPoly), MathError> {
        let (lead, tail) = divisor.0.split_last().ok_or_else(|| MathError::new("division by zero"))?;
        let (inverse, mut work) = (self.inverse(lead)?, poly.0.clone());
        for top in (tail.len()..work.len()).rev() {
            let quotient = self.mul(&self.reduce(&work[top]), &inverse);
            work[top - tail.len()..top].iter_mut().zip(tail).for_each(|(coeff, by)| *coeff -= &(&quotient * by));
            work[top] = quotient;
        }
        let quotient = work.split_off(tail.len().min(work.len()));
        Ok((KPoly::new(quotient), KPoly::new(work.iter().map(|coeff| self.reduce(coeff)).collect())))
    }
}
