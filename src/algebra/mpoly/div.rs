//! Exact division over Z.

use super::ZMPoly;

impl ZMPoly {
    /// The quotient over Z, if there is one.
    pub fn exact_div(&self, divisor: &ZMPoly) -> Option<ZMPoly> {
        let (lead_exps, lead) = divisor.terms().next()?;
        let (mut quotient, mut rest) = (ZMPoly::zero(self.nvars), self.clone());
        while !rest.is_zero() {
            let exps: Vec<u64> =
                rest.exps(0).iter().zip(lead_exps).map(|(a, b)| a.checked_sub(*b)).collect::<Option<_>>()?;
            let coeff = rest.coeffs[0].exact_div(lead)?;
            rest = &rest - &divisor.map_nonzero(|c| c * &coeff).shifted(&exps);
            quotient.push(&exps, coeff);
        }
        Some(quotient)
    }
}

/// The quotient by a known divisor.
impl std::ops::Div for &ZMPoly {
    type Output = ZMPoly;
    fn div(self, divisor: &ZMPoly) -> ZMPoly {
        self.exact_div(divisor).expect("a known divisor divides")
    }
}
