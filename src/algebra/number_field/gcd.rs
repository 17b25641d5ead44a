//! The modular gcd over a tower (Langemyr and McCallum; van Hoeij and Monagan).

use super::poly::KPoly;
use super::tower::{Tower, not_a_field};
use crate::algebra::ideal::Algebra;
use crate::algebra::linalg::{QVector, Span, lift_images};
use crate::algebra::modular::Field;
use crate::algebra::{MathError, Zp};

/// A polynomial over the tower modulo a prime, constant term first.
type Image = Vec<Vec<u64>>;

/// A zero divisor modulo this many primes of 62 bits in a row is taken to be one over Q.
const FAILURES: usize = 3;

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
        let image = |field: Zp| {
            let [a, b] = vectors.each_ref().map(|poly| poly.iter().map(|c| c.image(field)).collect::<Option<Image>>());
            let gcd = euclid(&algebra.modulo(field)?, &a?, &b?);
            Some(gcd.map_or((usize::MAX, Vec::new()), |gcd| (gcd.len(), gcd)))
        };
        let mut failures = 0;
        lift_images(image, |_, coeffs: Vec<QVector>| {
            if coeffs.is_empty() {
                failures += 1;
                return (failures == FAILURES).then(|| Err(not_a_field()));
            }
            let gcd = KPoly::new(coeffs.iter().map(|coeff| algebra.poly(coeff)).collect());
            let divides = |poly| self.div_rem(poly, &gcd).is_ok_and(|(_, rest)| rest.is_zero());
            (gcd.degree() == 0 || divides(a) && divides(b)).then_some(Ok(gcd))
        })
    }
}
