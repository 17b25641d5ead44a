//! Products: over any ring by merging, and over Z and finite fields by the packed kernels.
//!
//! Over Z the method is the quickest of those that fit in memory. Summing the products of terms always fits, since it
//! needs little besides the result.

use super::arithmetic::{Sums, Wide, Words};
use super::packing::Packing;
use super::pointwise::Pointwise;
use super::{MPoly, ZMPoly, checked_exponent, windows};
use crate::algebra::int::limbs::word_gcd;
use crate::algebra::modular::{FiniteField, Polys};
use crate::algebra::upoly::mul::{Sizes, kronecker};
use crate::algebra::{Int, Ring, ring};

/// From this many terms in both factors on, it costs next to nothing to look for a denser form of them.
const CONDENSED_TERMS: usize = 200;

impl<C: Ring> MPoly<C> {
    /// The product, by halving the shorter factor and merging.
    pub fn times(&self, other: &Self) -> Self {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.is_zero() { short.clone() } else { short.part_times(0..short.len(), long) }
    }

    fn part_times(&self, terms: std::ops::Range<usize>, other: &Self) -> Self {
        if terms.len() == 1 {
            return other.map(|c| self.coeffs[terms.start].times(c)).into_shifted(self.exps(terms.start));
        }
        let middle = terms.start.midpoint(terms.end);
        self.part_times(terms.start..middle, other).plus(&self.part_times(middle..terms.end, other))
    }

    /// The power, by repeated squaring.
    pub fn raised(&self, exponent: u64) -> Self {
        self.power_degrees(exponent);
        ring::power(self, exponent, Self::one(self.nvars), Self::times)
    }
}

impl<C> MPoly<C> {
    /// The degrees of a power, or a refusal.
    pub(super) fn power_degrees(&self, exponent: u64) -> Vec<u64> {
        self.degrees().into_iter().map(|degree| checked_exponent(u128::from(degree) * u128::from(exponent))).collect()
    }

    fn product_packing(&self, other: &Self) -> Packing {
        let mut degrees = self.degrees();
        degrees
            .iter_mut()
            .zip(other.degrees())
            .for_each(|(a, b)| *a = checked_exponent(u128::from(*a) + u128::from(b)));
        Packing::new(&degrees)
    }
}

impl ZMPoly {
    pub(super) fn multiply(&self, other: &ZMPoly) -> ZMPoly {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        match short.coeffs.as_slice() {
            [] => return short.clone(),
            [factor] => return long.map_nonzero(|c| c * factor).into_shifted(short.exps(0)),
            _ if short.len() * long.len() <= 12 => return short.times(long),
            _ => {}
        }
        let packing = self.product_packing(other);
        if short.len() >= CONDENSED_TERMS
            && let Some(product) = self.times_as_forms(other).or_else(|| self.times_deflated(other))
        {
            return product;
        }
        let fits_array = packing.volume < 1e12;
        let sizes = |f: &ZMPoly| Sizes::new(&f.coeffs, if fits_array { packing.index(f.exps(0)) + 1 } else { 0 });
        let (left, right) = (sizes(self), sizes(other));
        let by_kronecker = left.cost_by_kronecker(right).filter(|_| fits_array && left.fit_arrays(right));
        let cost = by_kronecker.unwrap_or_else(|| left.cost_by_terms(right));
        if let Some(method) = Pointwise::for_product(self, other, left.product_bits(right), cost) {
            return method.product(self, other);
        }
        if by_kronecker.is_some() {
            let dense = self.spread(&packing);
            let second = (!std::ptr::eq(self, other)).then(|| other.spread(&packing));
            let coeffs = kronecker(&dense, second.as_ref().unwrap_or(&dense), [left, right]);
            return ZMPoly::gathered(self.nvars, &packing, coeffs);
        }
        match left.product_bits(right) {
            _ if left.fit_words(right) => windows::product(Words(0), &packing, self, other),
            ..=192 => windows::product(Wide::<3>(0), &packing, self, other),
            193..=320 => windows::product(Wide::<5>(0), &packing, self, other),
            _ => windows::product(Sums, &packing, self, other),
        }
    }

    /// The product of homogeneous polynomials, from that with their last variable set to 1.
    fn times_as_forms(&self, other: &ZMPoly) -> Option<ZMPoly> {
        let total = |exps: &[u64]| exps.iter().map(|&e| u128::from(e)).sum::<u128>();
        let degree = |f: &ZMPoly| Some(total(f.exps(0))).filter(|&d| f.terms().all(|(exps, _)| total(exps) == d));
        let degree = degree(self)? + degree(other)?;
        let last = (0..self.nvars).rfind(|&var| self.has_variable(var) || other.has_variable(var))?;
        let mut product = self.times_mapped(other, |f| f.map_exponents(|var, e| if var == last { 0 } else { e }));
        product.exps.chunks_mut(self.nvars).for_each(|exps| exps[last] = (degree - total(exps)) as u64);
        Some(product)
    }

    /// The product from that without monomial factors and common steps of the exponents, if there are any.
    fn times_deflated(&self, other: &ZMPoly) -> Option<ZMPoly> {
        let [(low_a, steps_a), (low_b, steps_b)] = [self, other].map(MPoly::exponent_lattice);
        let steps: Vec<u64> = steps_a.iter().zip(steps_b).map(|(&a, b)| word_gcd(a, b).max(1)).collect();
        if low_a.iter().chain(&low_b).all(|&e| e == 0) && steps.iter().all(|&step| step == 1) {
            return None;
        }
        let mut product = self.times_mapped(other, |f| {
            let low = if std::ptr::eq(f, self) { &low_a } else { &low_b };
            f.map_exponents(|var, e| (e - low[var]) / steps[var])
        });
        for (e, var) in product.exps.iter_mut().zip((0..self.nvars).cycle()) {
            *e = *e * steps[var] + low_a[var] + low_b[var];
        }
        Some(product)
    }

    /// The product of the images under `map`. A square stays one, since that saves work.
    fn times_mapped(&self, other: &ZMPoly, map: impl Fn(&ZMPoly) -> ZMPoly) -> ZMPoly {
        let left = map(self);
        if std::ptr::eq(self, other) { left.multiply(&left) } else { left.multiply(&map(other)) }
    }

    /// The coefficients of a non-zero polynomial at the places of a dense array.
    fn spread(&self, packing: &Packing) -> Vec<Int> {
        let mut coeffs = vec![Int::ZERO; packing.index(self.exps(0)) + 1];
        self.terms().for_each(|(exps, c)| coeffs[packing.index(exps)] = c.clone());
        coeffs
    }

    /// The inverse of [`ZMPoly::spread`].
    fn gathered(nvars: usize, packing: &Packing, coeffs: Vec<Int>) -> ZMPoly {
        let mut out = ZMPoly::with_capacity(nvars, coeffs.iter().filter(|c| !c.is_zero()).count());
        for (place, c) in coeffs.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            packing.push(&mut out, [place as u64], c);
        }
        out
    }
}

impl<C> MPoly<C> {
    /// The product over a finite field.
    pub fn times_in(&self, other: &Self, field: impl FiniteField<Element = C>) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero(self.nvars);
        }
        windows::product(Polys(field), &self.product_packing(other), self, other)
    }
}
