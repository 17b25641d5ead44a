//! Products: over any ring by merging, and over Z and finite fields by the packed kernels.

use super::arithmetic::{Sums, Wide, Words};
use super::packing::Packing;
use super::{MPoly, ZMPoly, checked_exponent, windows};
use crate::algebra::modular::{Field, Polys};
use crate::algebra::upoly::mul::{Sizes, kronecker};
use crate::algebra::{Int, Ring, control, ring};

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
        let fits_array = packing.volume < 1e12;
        let sizes = |f: &ZMPoly| Sizes::new(&f.coeffs, if fits_array { packing.index(f.exps(0)) + 1 } else { 0 });
        let (left, right) = (sizes(self), sizes(other));
        if fits_array && left.favor_kronecker(right) {
            control::reserve(packing.volume * 32.0);
            let dense = self.spread(&packing);
            let second = (!std::ptr::eq(self, other)).then(|| other.spread(&packing));
            let coeffs = kronecker(&dense, second.as_ref().unwrap_or(&dense), left.product_bits(right));
            return ZMPoly::gathered(self.nvars, &packing, 0, coeffs);
        }
        match left.product_bits(right) {
            _ if left.fit_words(right) => windows::product(Words(0), &packing, self, other),
            ..=192 => windows::product(Wide::<3>(0), &packing, self, other),
            193..=320 => windows::product(Wide::<5>(0), &packing, self, other),
            _ => windows::product(Sums, &packing, self, other),
        }
    }

    /// The coefficients of a non-zero polynomial at the places of a dense array.
    pub(super) fn spread(&self, packing: &Packing) -> Vec<Int> {
        let mut coeffs = vec![Int::ZERO; packing.index(self.exps(0)) + 1];
        self.terms().for_each(|(exps, c)| coeffs[packing.index(exps)] = c.clone());
        coeffs
    }

    /// The polynomial with `coeffs` at the places from `first` up.
    pub(super) fn gathered(nvars: usize, packing: &Packing, first: usize, coeffs: Vec<Int>) -> ZMPoly {
        let mut out = ZMPoly::with_capacity(nvars, coeffs.iter().filter(|c| !c.is_zero()).count());
        for (place, c) in coeffs.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            packing.push(&mut out, [(first + place) as u64], c);
        }
        out
    }
}

impl MPoly<u64> {
    /// The product over a finite field.
    pub fn times_in(&self, other: &Self, field: impl Field) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero(self.nvars);
        }
        windows::product(Polys(field), &self.product_packing(other), self, other)
    }
}
