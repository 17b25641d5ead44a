//! Proving a polynomial irreducible over a field by the degrees of its factors modulo primes.
//!
//! Simple roots of the tower's equations modulo p map the field's integers onto Z/p. A factor over the field then has a
//! degree that is a sum of degrees of factors there. A few such maps mostly leave no degree possible.

use super::poly::KPoly;
use super::tower::Tower;
use crate::algebra::modular::poly::{Poly, Residues};
use crate::algebra::modular::sparse::univariate_image;
use crate::algebra::modular::{Polys, primes_below};
use crate::algebra::{Int, ZMPoly, Zp, control};

/// Primes are taken from here down: few divide a discriminant, and powers are short.
const PRIME_BOUND: u64 = 1 << 14;
/// The search ends after this many maps in a row that exclude no degree, or this many primes in all.
const PATIENCE: usize = 6;
const PRIMES: usize = 200;

/// The monic image in `var` with the other variables at `point`, if it keeps its degree and is square-free.
fn image(field: Zp, poly: &ZMPoly, var: usize, point: &[u64]) -> Option<Poly> {
    let (ring, image) = (Polys(field), univariate_image(field, &poly.image(field), var, point));
    (image.len() as u64 == poly.degree(var) + 1 && ring.is_squarefree(&image)).then(|| ring.monic(&image))
}

impl Tower {
    /// A simple root of each equation modulo a prime.
    fn roots_modulo(&self, field: Zp) -> Option<Vec<u64>> {
        let (ring, mut point) = (Polys(field), vec![0; self.height()]);
        for (var, equation) in self.equations().iter().enumerate().rev() {
            let equation = image(field, equation, var, &point)?;
            let frobenius = Residues::new(ring, &equation).pow(&[0, 1], field.modulus());
            let linear = Some(ring.gcd(&equation, &ring.sub(&frobenius, &[0, 1]))).filter(|linear| linear.len() > 1)?;
            point[var] = field.neg(ring.split_groups(vec![(1, linear)], &mut fastrand::Rng::with_seed(1))[0][0]);
        }
        Some(point)
    }

    /// Whether the degrees prove a monic polynomial irreducible, given that the tower is a field.
    pub(super) fn is_irreducible_by_degrees(&self, poly: &KPoly) -> bool {
        let flat = self.flat(poly).into_parts().0;
        // Bit `d` tells whether a proper factor may have degree `d`.
        let (mut possible, mut idle) = ((&Int::ONE << poly.degree() as u64) - Int::new(2), 0);
        for field in primes_below(PRIME_BOUND).take(PRIMES) {
            control::checkpoint();
            let image = self.roots_modulo(field).and_then(|roots| image(field, &flat, 0, &[&[0], &roots[..]].concat()));
            let Some(image) = image else { continue };
            let fewer = &possible & &Polys(field).divisor_degrees(&Polys(field).distinct_degrees(&image));
            idle = if fewer == possible { idle + 1 } else { 0 };
            possible = fewer;
            if possible.is_zero() || idle == PATIENCE {
                break;
            }
        }
        possible.is_zero()
    }
}
