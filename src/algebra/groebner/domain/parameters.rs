//! Polynomial coefficients, standing for a field of rational functions.

use super::{Domain, Linear, SmallPrime};
use crate::algebra::{Int, Integral, MPoly, ZMPoly, Zp, gcd};

/// `Z[u]` without fractions for `Q(u)`, or its residues modulo a prime for `F_p(u)`.
#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    pub count: usize,
    pub field: Option<Zp>,
}

fn lifted(a: &MPoly<u64>) -> ZMPoly {
    a.map_nonzero(|&c| c.into())
}

impl Parameters {
    pub fn over_q(count: usize) -> Parameters {
        Parameters { count, field: None }
    }

    fn reduced(&self, a: ZMPoly) -> ZMPoly {
        self.field.map(|field| lifted(&a.image(field))).unwrap_or(a)
    }

    fn exact_div(&self, a: &ZMPoly, b: &ZMPoly) -> Option<ZMPoly> {
        match self.field {
            Some(field) => a.image(field).exact_div_in(&b.image(field), field).as_ref().map(lifted),
            None => a.exact_div(b),
        }
    }

    /// The associate of a divisor of `head` that leaves a monic or positive quotient.
    fn fitted(&self, head: &ZMPoly, divisor: ZMPoly) -> ZMPoly {
        match self.field {
            Some(field) => {
                let ratio = field.mul(field.int(head.lead()), field.inv(field.int(divisor.lead())).unwrap_or(1));
                self.reduced(divisor.scaled(&ratio.into()))
            }
            None => divisor.scaled(&Int::new(head.lead().signum() * divisor.lead().signum())),
        }
    }

    /// Both arguments divided by their gcd and their common content, the first becoming monic or positive.
    fn cofactors(&self, a: &ZMPoly, b: &ZMPoly) -> [ZMPoly; 2] {
        if let Some(field) = self.field {
            let (_, [a, b]) = gcd::Domain::cofactors(field, &a.image(field), &b.image(field));
            let unit = Int::from(field.inv(a.coeffs()[0]).unwrap_or(1));
            return [self.reduced(lifted(&a).scaled(&unit)), self.reduced(lifted(&b).scaled(&unit))];
        }
        let (_, a, b) = gcd::with_cofactors(a, b);
        let content = b.content_with(&a.content()) * Int::new(a.lead().signum());
        [a.divided(&content), b.divided(&content)]
    }
}

fn is_one(a: &ZMPoly) -> bool {
    a.is_constant() && a.lead().is_one()
}

impl Domain for Parameters {
    type Coeff = ZMPoly;
    type Sum = Option<ZMPoly>;
    type Multiplier = ZMPoly;

    fn integer(&self, n: &Int) -> ZMPoly {
        self.reduced(ZMPoly::constant(self.count, n.clone()))
    }

    fn is_zero(&self, a: &ZMPoly) -> bool {
        a.is_zero()
    }

    fn times(&self, a: &ZMPoly, b: &ZMPoly) -> ZMPoly {
        self.reduced(a * b)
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
        sum.take().map_or_else(|| ZMPoly::zero(self.count), |sum| self.reduced(sum))
    }

    fn cancel(&self, value: &ZMPoly, head: &ZMPoly) -> (Option<ZMPoly>, ZMPoly) {
        if is_one(head) {
            return (None, -value);
        }
        let [scale, factor] = self.cofactors(head, value);
        (Some(scale).filter(|scale| !is_one(scale)), -factor)
    }

    fn normalize(&self, coeffs: &mut [ZMPoly]) {
        let Some(mut content) = coeffs.iter().min_by_key(|c| c.len()).map(|c| self.fitted(&coeffs[0], c.clone()))
        else {
            return;
        };
        // One division each both tests and removes the content, until a coefficient shows that it is smaller.
        for index in 0..coeffs.len() {
            if is_one(&content) {
                return;
            }
            coeffs[index] = self.exact_div(&coeffs[index], &content).unwrap_or_else(|| {
                let [excess, quotient] = self.cofactors(&content, &coeffs[index]);
                content = self.exact_div(&content, &excess).expect("a cofactor divides");
                coeffs[..index].iter_mut().for_each(|c| *c = self.times(c, &excess));
                quotient
            });
        }
    }

    fn words(&self, a: &ZMPoly) -> u64 {
        4 + a.len() as u64 * (a.lead().bits() / 64 + 1)
    }

    fn swells(&self) -> bool {
        self.field.is_none()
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
