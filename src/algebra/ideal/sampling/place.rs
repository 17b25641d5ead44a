//! A prime with values of the parameters, and polynomials there.

use fastrand::Rng;

use crate::algebra::modular::Field;
use crate::algebra::{Int, MPoly, MathError, ZMPoly, Zp, control};

/// The powers of a parameter up to this one are kept.
const KEPT_POWERS: u64 = 32;

/// A prime, and values of the parameters modulo it.
pub struct Place {
    pub field: Zp,
    /// For each variable, its first powers; none if it is no parameter.
    powers: Vec<Vec<u64>>,
}

impl Place {
    /// `values` has `None` for the variables that are no parameters.
    pub(super) fn new(field: Zp, values: &[Option<u64>]) -> Place {
        let powers =
            |value: &Option<u64>| value.map_or(Vec::new(), |base| field.powers(base, KEPT_POWERS as usize + 1));
        Place { field, powers: values.iter().map(powers).collect() }
    }

    /// The polynomial in the first `nmain` variables that remains here. The parameters are the last variables.
    pub fn specialize(&self, poly: &ZMPoly, nmain: usize) -> MPoly<u64> {
        control::checkpoint();
        let (mut image, mut sum) = (MPoly::zero(nmain), 0);
        for (index, (exps, coeff)) in poly.terms().enumerate() {
            sum = self.field.add(sum, self.term(coeff, &exps[nmain..]));
            if index + 1 == poly.len() || poly.exps(index + 1)[..nmain] != exps[..nmain] {
                if sum != 0 {
                    image.push(&exps[..nmain], sum);
                }
                sum = 0;
            }
        }
        image
    }

    /// The value of a polynomial in the parameters.
    pub fn value(&self, poly: &ZMPoly) -> u64 {
        poly.terms().fold(0, |sum, (exps, coeff)| self.field.add(sum, self.term(coeff, exps)))
    }

    fn term(&self, coeff: &Int, last_exps: &[u64]) -> u64 {
        let (field, mut product) = (self.field, self.field.int(coeff));
        for (&exponent, powers) in last_exps.iter().rev().zip(self.powers.iter().rev()).filter(|(e, _)| **e > 0) {
            product = field.mul(product, powers[(exponent % KEPT_POWERS) as usize]);
            if exponent >= KEPT_POWERS {
                product = field.mul(product, field.pow(powers[KEPT_POWERS as usize], exponent / KEPT_POWERS));
            }
        }
        product
    }

    /// Random numbers that belong to this prime.
    pub fn rng(&self) -> Rng {
        Rng::with_seed(self.field.modulus())
    }

    /// What a probe gives where the problem does not specialize. Such places are rare, so they are outvoted.
    pub fn unlucky() -> MathError {
        MathError::new("the problem degenerates at every prime that was tried")
    }
}
