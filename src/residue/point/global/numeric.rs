//! Zeros and residues as complex numbers: the univariate form, evaluated in ball arithmetic at certified roots.

use std::cmp::Ordering;

use super::Conjugates;
use crate::algebra::float::roots::{self, Roots};
use crate::algebra::float::{Complex, Parts, Target};
use crate::algebra::{MathError, QPoly, ZPoly};

/// One zero.
pub struct NumericPoint {
    pub coordinates: Vec<Parts>,
    pub multiplicity: usize,
    pub residue: Parts,
}

/// All points of a univariate form without parameters, right to `digits` digits, in the order of their coordinates.
pub fn numeric(all: &[Conjugates], target: Target, digits: usize) -> Result<Vec<NumericPoint>, MathError> {
    let mut points = Vec::new();
    for part in all {
        let (t, multiplicity) = (part.variable(), part.multiplicity);
        let modulus = part.modulus.to_dense(t);
        let slope = QPoly::from(modulus.derivative());
        let numerators: Vec<QPoly> = part.numerators.iter().map(|g| g.to_dense(t)).collect();
        let height = numerators.iter().map(|g| g.num().max_bits().max(g.den().bits())).max().unwrap_or(0);
        let mut zeros = Roots::new(&modulus, &ZPoly::default());
        let values = target.values_to_digits(digits, modulus.max_bits() + height, |bits| {
            let below = roots::coefficients(&slope, bits);
            let above: Vec<_> = numerators.iter().map(|g| roots::coefficients(g, bits)).collect();
            let at = |root: Complex| {
                let slope = root.horner(&below);
                above.iter().map(|g| if g.is_empty() { 0.into() } else { root.horner(g) / &slope }).collect::<Vec<_>>()
            };
            zeros.enclose(bits).into_iter().flat_map(at).collect()
        })?;
        let point =
            |own: &[Parts]| NumericPoint { coordinates: own[..t].to_vec(), multiplicity, residue: own[t].clone() };
        points.extend(values.chunks(t + 1).map(point));
    }
    points.sort_by(|a, b| {
        let mut orders = a.coordinates.iter().zip(&b.coordinates).map(|(a, b)| roots::order(a, b));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    Ok(points)
}
