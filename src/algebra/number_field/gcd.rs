//! The modular gcd over a tower (Langemyr and McCallum; van Hoeij and Monagan).
//!
//! Euclid's algorithm modulo a prime may meet a zero divisor. That happens for almost all primes if the tower is not a
//! field, but for some even if it is. So the primes never decide the matter: the same algorithm over Q does.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::poly::KPoly;
use super::tower::Tower;
use crate::algebra::ideal::Algebra;
use crate::algebra::linalg::{QVector, Span, lift_images};
use crate::algebra::modular::Field;
use crate::algebra::{MathError, Zp, control};

/// A polynomial over the tower modulo a prime, constant term first.
type Image = Vec<Vec<u64>>;

/// After a zero divisor modulo this many primes, the images are given up.
const FAILURES: usize = 3;

/// The image modulo a prime that divides no denominator, and keeps the degree.
fn image_of(poly: &[QVector], field: Zp) -> Option<Image> {
    let image: Image = poly.iter().map(|coeff| coeff.image(field)).collect::<Option<_>>()?;
    image.last()?.iter().any(|&x| x != 0).then_some(image)
}

fn monic(algebra: &Algebra<Zp>, poly: &Image) -> Option<Image> {
    let mut span = Span::new(algebra.field());
    algebra.multiples(poly.last()?.clone()).into_iter().all(|column| span.insert(column).is_none()).then_some(())?;
    let inverse = algebra.matrix(span.coordinates(algebra.one())?);
    Some(poly.iter().map(|coeff| algebra.times(&inverse, coeff)).collect())
}

/// The monic gcd of two non-zero polynomials; `None` if a leading coefficient is not a unit.
fn euclid(algebra: &Algebra<Zp>, a: &Image, b: &Image) -> Option<Image> {
    let (mut a, mut b) = (monic(algebra, a)?, monic(algebra, b)?);
    loop {
        while a.len() >= b.len() {
            let top = algebra.matrix(a.pop()?);
            let start = a.len() + 1 - b.len();
            for (coeff, by) in a[start..].iter_mut().zip(&b) {
                algebra.field().sub_scaled(coeff, 1, &algebra.times(&top, by));
            }
        }
        a.truncate(a.iter().rposition(|coeff| coeff.iter().any(|&x| x != 0)).map_or(0, |last| last + 1));
        if a.is_empty() {
            return Some(b);
        }
        (a, b) = (b, monic(algebra, &a)?);
    }
}

impl Tower {
    /// The monic gcd, checked by division.
    pub fn gcd(&self, a: &KPoly, b: &KPoly) -> Result<KPoly, MathError> {
        if a.is_zero() || b.is_zero() {
            return self.monic(if a.is_zero() { b } else { a });
        }
        let algebra = self.algebra()?;
        let vectors = [a, b].map(|poly| poly.coeffs().iter().map(|c| algebra.vector(c)).collect::<Vec<_>>());
        let failures = AtomicUsize::new(0);
        let image = |field: Zp| {
            let [a, b] = vectors.each_ref().map(|poly| image_of(poly, field));
            match euclid(&algebra.modulo(field)?, &a?, &b?) {
                Some(gcd) => Some((gcd.len(), gcd)),
                // No gcd has the length 0, which therefore overrules all images so far.
                None => (failures.fetch_add(1, Relaxed) + 1 >= FAILURES).then(|| (0, Vec::new())),
            }
        };
        lift_images(image, |_, coeffs: Vec<QVector>| {
            if coeffs.is_empty() {
                return Some(self.gcd_by_remainders(a, b));
            }
            let gcd = KPoly::new(coeffs.iter().map(|coeff| algebra.poly(coeff)).collect());
            let divides = |poly| self.div_rem(poly, &gcd).is_ok_and(|(_, rest)| rest.is_zero());
            (gcd.degree() == 0 || divides(a) && divides(b)).then_some(Ok(gcd))
        })
    }

    /// Euclid's algorithm over the tower itself. An error comes from a true zero divisor.
    pub(super) fn gcd_by_remainders(&self, a: &KPoly, b: &KPoly) -> Result<KPoly, MathError> {
        let (mut a, mut b) = (self.monic(a)?, self.monic(b)?);
        while !b.is_zero() {
            control::checkpoint();
            let rest = self.monic(&self.div_rem(&a, &b)?.1)?;
            (a, b) = (b, rest);
        }
        Ok(a)
    }
}
