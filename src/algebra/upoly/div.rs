//! Division of dense polynomials.

use super::{QPoly, ZPoly};
use crate::algebra::{Int, Integral, control};

impl ZPoly {
    /// `(q, r, s)` with `s self = q divisor + r`, `deg r < deg divisor` and `s > 0` a divisor of a
    /// power of the divisor's leading coefficient. `divisor` is not zero.
    pub fn pseudo_div_rem(&self, divisor: &ZPoly) -> (ZPoly, ZPoly, Int) {
        let (degree, lead) = (divisor.degree(), divisor.lead());
        let mut work = self.0.clone();
        let mut scale = Int::ONE;
        for top in (degree..work.len()).rev() {
            control::checkpoint();
            let missing = lead.abs() / work[top].gcd(lead);
            if !missing.is_one() {
                work.iter_mut().for_each(|c| *c *= &missing);
                scale *= &missing;
            }
            let quotient = &work[top] / lead;
            for (c, d) in work[top - degree..top].iter_mut().zip(&divisor.0) {
                c.sub_mul(&quotient, d);
            }
            work[top] = quotient;
        }
        let quotient = work.split_off(degree.min(work.len()));
        (ZPoly::new(quotient), ZPoly::new(work), scale)
    }

    /// The quotient in `Z[x]`, if there is one.
    pub fn exact_div(&self, divisor: &ZPoly) -> Option<ZPoly> {
        if divisor.is_zero() {
            return None;
        }
        let degree = divisor.degree();
        let mut work = self.0.clone();
        for top in (degree..work.len()).rev() {
            control::checkpoint();
            let quotient = work[top].exact_div(divisor.lead())?;
            for (c, d) in work[top - degree..top].iter_mut().zip(&divisor.0) {
                c.sub_mul(&quotient, d);
            }
            work[top] = quotient;
        }
        let quotient = work.split_off(degree.min(work.len()));
        work.iter().all(Int::is_zero).then(|| ZPoly::new(quotient))
    }
}

impl QPoly {
    /// Quotient and remainder. `divisor` is not zero.
    pub fn div_rem(&self, divisor: &QPoly) -> (QPoly, QPoly) {
        let (quotient, remainder, scale) = self.num().pseudo_div_rem(divisor.num());
        let den = scale * self.den();
        (QPoly::new(quotient.scaled(divisor.den()), den.clone()), QPoly::new(remainder, den))
    }

    /// The remainder modulo a non-zero polynomial.
    pub fn rem(&self, modulus: &ZPoly) -> QPoly {
        if self.num().len() < modulus.len() {
            return self.clone();
        }
        let (_, remainder, scale) = self.num().pseudo_div_rem(modulus);
        QPoly::new(remainder, scale * self.den())
    }
}

/// The quotient by a known divisor.
impl std::ops::Div for &ZPoly {
    type Output = ZPoly;
    fn div(self, divisor: &ZPoly) -> ZPoly {
        self.exact_div(divisor).expect("a known divisor divides")
    }
}
