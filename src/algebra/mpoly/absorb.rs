//! Adding a term to a long polynomial in place, as loops that build a sum do.

use super::{QMPoly, ZMPoly};
use crate::algebra::{Int, Rat};

impl ZMPoly {
    /// Adds a non-zero term, unless it meets a like one that it would cancel or that `may_join` forbids.
    fn absorb(&mut self, exps: &[u64], coeff: Int, may_join: bool) -> bool {
        let place = self.first_term_from(0, |own| own <= exps);
        if place == self.len() || self.exps(place) != exps {
            self.exps.splice(place * self.nvars..place * self.nvars, exps.iter().copied());
            self.coeffs.insert(place, coeff);
            return true;
        }
        let sum = &self.coeffs[place] + coeff;
        let joins = may_join && !sum.is_zero();
        if joins {
            self.coeffs[place] = sum;
        }
        joins
    }
}

impl QMPoly {
    /// Adds a non-zero term if all other terms and the denominator can stay as they are, and tells whether it did.
    pub fn absorb(&mut self, exps: &[u64], coeff: &Rat) -> bool {
        let Some(scale) = self.den().exact_div(coeff.den()) else { return false };
        let (mut num, den) = std::mem::replace(self, ZMPoly::zero(0).into()).into_parts();
        // A new term cannot raise the content, but a changed one may bring a factor of the denominator into it.
        let done = num.absorb(exps, scale * coeff.num(), den.is_one());
        *self = QMPoly::reduced(num, den);
        done
    }
}
