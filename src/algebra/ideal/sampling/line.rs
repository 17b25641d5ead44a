//! A rational function of one variable from its values, by Cauchy's interpolation.
//!
//! Euclid's algorithm on the interpolating polynomial and the product of the `z - z_i` lists all fractions with these
//! values. A quotient of degree 2 or more marks one that had a value to spare (Monagan's maximal quotient rule).

use fastrand::Rng;

use crate::algebra::modular::poly::{Poly, trimmed};
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{Zp, control};

/// A numerator and a denominator.
pub type Fraction = (Poly, Poly);

/// The fraction that `value` computes, from `count` values or as many more as it needs.
pub fn fit(
    field: Zp,
    value: &(dyn Fn(u64) -> Option<u64> + Sync),
    mut count: usize,
    rng: &mut Rng,
) -> Option<Fraction> {
    let ring = Polys(field);
    let (mut product, mut interpolant) = (vec![1], Vec::new());
    loop {
        let points: Vec<u64> = (product.len() - 1..count).map(|_| field.random(rng)).collect();
        for (&point, value) in points.iter().zip(control::par_map(points.clone(), value)) {
            control::checkpoint();
            // Newton's step, which a repeated point skips.
            let powers = field.powers(point, product.len());
            let Some(scale) = field.inv(field.dot(&product, &powers)) else { continue };
            let error = field.sub(value?, field.dot(&interpolant, &powers));
            interpolant.resize(product.len(), 0);
            field.add_scaled(&mut interpolant, &product, field.mul(error, scale));
            let mut raised = [&[0], &product[..]].concat();
            field.sub_scaled(&mut raised, point, &product);
            product = raised;
        }
        if let Some(fraction) = with_a_value_to_spare(ring, &product, trimmed(interpolant.clone())) {
            return Some(fraction);
        }
        count += 1 + count / 3;
    }
}

fn with_a_value_to_spare(ring: Polys<Zp>, product: &[u64], interpolant: Poly) -> Option<Fraction> {
    if interpolant.is_empty() {
        return Some((interpolant, vec![1]));
    }
    let (mut high, mut low) = ((product.to_vec(), Vec::new()), (interpolant, vec![1]));
    while !low.0.is_empty() {
        if high.0.len() >= low.0.len() + 2 {
            return Some(low);
        }
        let (quotient, rest) = ring.div_rem(&high.0, &low.0);
        let cofactor = ring.sub(&high.1, &ring.mul(&quotient, &low.1));
        (high, low) = (low, (rest, cofactor));
    }
    None
}
