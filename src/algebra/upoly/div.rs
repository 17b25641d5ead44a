//! Division of dense polynomials.

use super::mul::{Sizes, operands, product, unpack, value_at};
use super::{QPoly, ZPoly};
use crate::algebra::int::{Operand, Sum};
use crate::algebra::{Int, Integral, Rat, control};

/// Quotients of at least this length may be found by halves.
const HALVING_LEN: usize = 32;

/// Finds a coefficient of the quotient from the coefficient that it is to cancel.
type Cancel<'a> = &'a dyn Fn(Int) -> Option<Int>;

impl ZPoly {
    /// `(q, r, s)` with `s self = q divisor + r`, `deg r < deg divisor` and `s > 0` a divisor of a
    /// power of the divisor's leading coefficient. `divisor` is not zero.
    pub fn pseudo_div_rem(&self, divisor: &ZPoly) -> (ZPoly, ZPoly, Int) {
        if let Some((quotient, remainder)) = self.div_rem_by(divisor, &|c| c.exact_div(divisor.lead())) {
            return (quotient, remainder, Int::ONE);
        }
        let (degree, lead) = (divisor.degree(), divisor.lead());
        let (mut work, mut scale, mut factors) = (self.0.clone(), Int::ONE, Vec::new());
        // Only the coefficients under the divisor are kept to scale; the others catch up once.
        for top in (degree..work.len()).rev() {
            control::checkpoint();
            work[top - degree] *= &scale;
            let common = work[top].gcd(lead);
            let missing = lead.abs().divided(&common);
            let quotient = work[top].divided(&(common * Int::new(lead.signum())));
            for (c, d) in work[top - degree..top].iter_mut().zip(&divisor.0) {
                *c *= &missing;
                c.sub_mul(&quotient, d);
            }
            work[top] = quotient;
            scale *= &missing;
            factors.push(missing);
        }
        let (mut quotient, mut later) = (work.split_off(degree), Int::ONE);
        for (c, missing) in quotient.iter_mut().zip(factors.iter().rev()) {
            control::checkpoint();
            *c *= &later;
            later *= missing;
        }
        (ZPoly::new(quotient), ZPoly::new(work), scale)
    }

    /// Long division by a non-zero divisor, in which `cancel` divides by the leading coefficient.
    pub fn div_rem_by(&self, divisor: &ZPoly, cancel: Cancel) -> Option<(ZPoly, ZPoly)> {
        if self.len() < divisor.len() {
            return Some((ZPoly::ZERO, self.clone()));
        }
        let (degree, lower) = (divisor.degree(), &divisor.0[..divisor.degree()]);
        let mut work = self.0.clone();
        if degree >= 8 && Sizes::new(&work[degree..], work.len() - degree).favor_kronecker(Sizes::new(lower, degree)) {
            let (low, quotient) = work.split_at_mut(degree);
            quotient_by_halves(quotient, lower, cancel)?;
            low.iter_mut().zip(product(&quotient[..degree.min(quotient.len())], lower)).for_each(|(c, p)| *c -= &p);
        } else {
            eliminate(&mut work, degree, lower, cancel)?;
        }
        let quotient = work.split_off(degree);
        Some((ZPoly::new(quotient), ZPoly::new(work)))
    }

    /// The quotient in `Z[x]`, if there is one.
    pub fn exact_div(&self, divisor: &ZPoly) -> Option<ZPoly> {
        let lowest = divisor.0.iter().position(|c| !c.is_zero())?;
        self.coeff(lowest).exact_div(&divisor.0[lowest])?;
        if let Some(verdict) = self.quotient_by_kronecker(divisor) {
            return verdict;
        }
        // Mignotte's bound on a factor ends the growth of a quotient that is not one.
        let limit = self.max_bits() + self.len() as u64 + 64;
        let (quotient, remainder) =
            self.div_rem_by(divisor, &|c| c.exact_div(divisor.lead()).filter(|q| q.bits() <= limit))?;
        remainder.is_zero().then_some(quotient)
    }

    /// [`ZPoly::exact_div`] from the values at a power of two, if that is likely to be faster and settles it.
    fn quotient_by_kronecker(&self, divisor: &ZPoly) -> Option<Option<ZPoly>> {
        let len = (self.len() + 1).checked_sub(divisor.len())?;
        let (bits, sizes) = (self.max_bits(), Sizes::new(&divisor.0, divisor.len()));
        let terms = divisor.0.iter().filter(|c| !c.is_zero()).count();
        // Room for the largest coefficients of two factors, unless much cancels in their product.
        let slot = bits.max(sizes.max_bits) + 32;
        if len.min(terms) < 16 || 2 * terms < divisor.len() || bits < 64 || slot > 700 {
            return None;
        }
        let Some(value) = value_at(&self.0, slot).exact_div(&value_at(&divisor.0, slot)) else { return Some(None) };
        let quotient = unpack(value.is_negative(), &value.limbs(), len + 1, slot);
        // Then the product and `self` have the same value, and coefficients that it determines.
        let is_sure = value.bits() <= len as u64 * slot && Sizes::new(&quotient, len).product_bits(sizes) < slot;
        is_sure.then(|| Some(ZPoly::new(quotient)))
    }
}

/// Turns the top coefficients of a dividend into the quotient from place `first` up, and the remainder
/// below it. `lower` is the divisor without its leading term.
fn eliminate(work: &mut [Int], first: usize, lower: &[Int], cancel: Cancel) -> Option<()> {
    let (len, degree) = (work.len(), lower.len());
    let skipped = degree.saturating_sub(len);
    let terms = operands(&lower[skipped..]).into_iter().rev();
    let terms: Vec<(usize, Operand)> = terms.map(|(k, c)| (degree - skipped - k, c.negated())).collect();
    // The quotient's coefficients, highest first.
    let (mut found, mut sum) = (Vec::with_capacity(len - first), Sum::default());
    for (step, c) in work.iter_mut().rev().enumerate() {
        control::checkpoint();
        let start = terms.partition_point(|(gap, _)| gap + found.len() <= step);
        for (gap, d) in terms[start..].iter().take_while(|(gap, _)| *gap <= step) {
            sum.add_mul(&found[step - gap], d);
        }
        sum.add(c);
        *c = sum.take();
        if step < len - first {
            *c = cancel(std::mem::take(c))?;
            found.push(Operand::from(&*c));
        }
    }
    Some(())
}

/// [`eliminate`] with no remainder, using fast products.
fn quotient_by_halves(work: &mut [Int], lower: &[Int], cancel: Cancel) -> Option<()> {
    if work.len() < HALVING_LEN {
        return eliminate(work, 0, lower, cancel);
    }
    let lower = &lower[lower.len().saturating_sub(work.len())..];
    let (low, high) = work.split_at_mut(work.len() / 2);
    quotient_by_halves(high, lower, cancel)?;
    let overlap = product(&high[..lower.len().min(high.len())], lower);
    low.iter_mut().rev().zip(overlap[..lower.len()].iter().rev()).for_each(|(c, p)| *c -= p);
    quotient_by_halves(low, lower, cancel)
}

impl QPoly {
    /// Quotient and remainder. `divisor` is not zero.
    pub fn div_rem(&self, divisor: &QPoly) -> (QPoly, QPoly) {
        let (quotient, remainder, scale) = self.num().pseudo_div_rem(divisor.num());
        let den = scale * self.den();
        (QPoly::new(quotient.scaled(divisor.den()), den.clone()), QPoly::new(remainder, den))
    }

    /// The quotient alone, on which only the top coefficients bear. `divisor` is not zero.
    pub fn quotient(&self, divisor: &QPoly) -> QPoly {
        let Some(degree) = self.num().len().checked_sub(divisor.num().len()) else { return QPoly::zero() };
        let top = |f: &QPoly| ZPoly(f.num().0[divisor.degree().saturating_sub(degree)..].to_vec());
        let (quotient, _, scale) = top(self).pseudo_div_rem(&top(divisor));
        QPoly::new(quotient.scaled(divisor.den()), scale * self.den())
    }

    /// The first `len` coefficients of the power series of the reciprocal. The constant term is not zero.
    pub fn inverse_series(&self, len: usize) -> QPoly {
        control::reserve(64.0 * len as f64);
        if len <= 1 {
            return QPoly::constant(if len == 1 { self.coeff(0).recip() } else { Rat::ZERO });
        }
        let cut = |f: &QPoly| f.map(|num| ZPoly::new(num.0.iter().take(len).cloned().collect()));
        let half = self.inverse_series(len.div_ceil(2));
        cut(&(&half * (QPoly::constant(2.into()) - cut(&(cut(self) * &half)))))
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
