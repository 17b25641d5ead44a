//! Polynomial coefficients, standing for a field of rational functions.

use super::{Domain, Linear, SmallPrime};
use crate::algebra::{Int, Integral, ZMPoly, gcd};

/// `Z[u]` without fractions for `Q(u)`, in this many parameters.
#[derive(Clone, Copy, Debug)]
pub struct Parameters(pub usize);

/// The quotient by a known divisor.
fn divided(a: &ZMPoly, divisor: &ZMPoly) -> ZMPoly {
    a.exact_div(divisor).expect("a gcd divides its arguments")
}

/// The associate of `common` whose sign is that of `head`.
fn signed_as(head: &ZMPoly, common: ZMPoly) -> ZMPoly {
    if head.lead().is_negative() == common.lead().is_negative() { common } else { -common }
}

fn is_one(a: &ZMPoly) -> bool {
    a.is_constant() && a.lead().is_one()
}

impl Domain for Parameters {
    type Coeff = ZMPoly;
    type Sum = Option<ZMPoly>;
    type Multiplier = ZMPoly;

    fn integer(&self, n: &Int) -> ZMPoly {
        ZMPoly::constant(self.0, n.clone())
    }

    fn is_zero(&self, a: &ZMPoly) -> bool {
        a.is_zero()
    }

    fn times(&self, a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
        a * b
    }

    fn multiplier(&self, a: &ZMPoly) -> ZMPoly {
        a.clone()
    }

    fn add_product(&self, sum: &mut Option<ZMPoly>, a: &ZMPoly, b: &ZMPoly) {
        let product = if is_one(a) { b.clone() } else { a * b };
        *sum = Some(match sum.take() {
            Some(earlier) => earlier + product,
            None => product,
        });
    }

    fn take(&self, sum: &mut Option<ZMPoly>) -> ZMPoly {
        sum.take().unwrap_or_else(|| ZMPoly::zero(self.0))
    }

    fn cancel(&self, value: &ZMPoly, head: &ZMPoly) -> (Option<ZMPoly>, ZMPoly) {
        if is_one(head) {
            return (None, -value);
        }
        let (_, scale, factor) = gcd::with_cofactors(head, value);
        let common = factor.content_with(&scale.content()) * Int::new(scale.lead().signum());
        let (scale, factor) = (scale.divided(&common), factor.divided(&-common));
        (Some(scale).filter(|scale| !is_one(scale)), factor)
    }

    fn normalize(&self, coeffs: &mut [ZMPoly]) {
        let Some(mut content) = coeffs.iter().min_by_key(|c| c.len()).cloned() else { return };
        for coeff in coeffs.iter() {
            if !is_one(&content) && coeff.exact_div(&content).is_none() {
                content = gcd::multivariate(&content, coeff).scaled(&coeff.content_with(&content.content()));
            }
        }
        let content = signed_as(&coeffs[0], content);
        if !is_one(&content) {
            coeffs.iter_mut().for_each(|c| *c = divided(c, &content));
        }
    }

    fn words(&self, a: &ZMPoly) -> u64 {
        4 + a.len() as u64 * (a.lead().bits() / 64 + 1)
    }

    fn swells(&self) -> bool {
        true
    }

    /// The value at a point drawn from the prime.
    fn image(&self, a: &ZMPoly, field: SmallPrime) -> u32 {
        let field = field.field();
        let value = |(exps, coeff): (&[u64], &Int)| {
            let mut point = fastrand::Rng::with_seed(field.modulus());
            exps.iter().fold(field.int(coeff), |value, &e| field.mul(value, field.pow(point.u64(..field.modulus()), e)))
        };
        a.terms().map(value).fold(0, |sum, value| field.add(sum, value)) as u32
    }
}

impl Linear for Parameters {}
