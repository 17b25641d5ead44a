//! Rouillier's rational univariate representation modulo a prime, with the residues.
//!
//! The trace of `h` is the global residue `S(J h)`, for the Jacobian `J`. If a linear form `u` takes the values `t_k`
//! at zeros of multiplicity `mu_k`, then the series `sum of S(J h u^j) / t^(j+1)` is `sum of mu_k h_k / (t - t_k)`.
//! Its denominator for `h = 1` is the square-free `M`, and its numerator at `t_k` is `mu_k h_k M'`.
//! With `phi` in the place of `J h` the series has the residues of `phi` as its own, at poles of higher order.

use super::image::Image;
use crate::algebra::ideal::sampling::Recurrence;
use crate::algebra::modular::poly::{Poly, Residues, trimmed};
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{MathError, Zp};

/// Some of the zeros, as the roots of `M`.
pub struct Representation {
    /// `M`, monic.
    pub modulus: Poly,
    /// The numerators for the multiplicity, for each coordinate times the multiplicity, and for the residue.
    pub numerators: Vec<Poly>,
}

/// For each element `h`, the `S(h u^j)` for `j < count`.
fn moments(image: &Image, form: &[u64], elements: &[Vec<u64>], count: usize) -> Result<Vec<Vec<u64>>, MathError> {
    let (mut functional, mut all) = (image.functional()?, vec![Vec::new(); elements.len()]);
    for _ in 0..count {
        all.iter_mut().zip(elements).for_each(|(own, h)| own.push(image.algebra.field().dot(&functional, h)));
        functional = image.algebra.transposed(form, &functional);
    }
    Ok(all)
}

/// `M` alone, for the linear form with these coefficients.
pub fn eliminant(image: &Image, form: &[u64]) -> Result<Poly, MathError> {
    let traces = moments(image, form, &[image.jacobian()], 2 * image.algebra.dimension())?;
    Ok(Recurrence::minimal_polynomial(image.algebra.field(), &traces[0]))
}

/// The `N` with `N / modulus = sum of moments[j] / t^(j+1)`.
fn numerator(field: Zp, modulus: &[u64], moments: &[u64]) -> Poly {
    trimmed((1..modulus.len()).map(|k| field.dot(&modulus[k..], moments)).collect())
}

/// From the moments of `sum of r_k / (t - t_k)` plus poles of higher order, those of that sum alone. They come from the
/// semisimple part of `t` modulo the denominator, which is the root of `M` that Newton's iteration finds from `t`.
fn without_higher_poles(field: Zp, modulus: &[u64], moments: Vec<u64>) -> Vec<u64> {
    let (ring, den) = (Polys(field), Recurrence::minimal_polynomial(field, &moments));
    if ring.rem(modulus, &den).is_empty() {
        return moments;
    }
    let residues = Residues::new(ring, &den);
    let at =
        |f: &[u64], point: &[u64]| f.iter().rev().fold(vec![], |sum, &c| ring.add(&residues.mul(&sum, point), &[c]));
    let (mut root, slope) = (residues.reduce(&[0, 1]), ring.derivative(modulus));
    for _ in 0..=den.len().ilog2() {
        let error = at(modulus, &root);
        let step = (!error.is_empty()).then(|| ring.inverse(&at(&slope, &root), &den)).flatten();
        let Some((inverse, _)) = step else { break };
        root = ring.sub(&root, &residues.mul(&error, &inverse));
    }
    let powers = std::iter::successors(Some(vec![1]), |power| Some(residues.mul(power, &root)));
    powers.take(modulus.len()).map(|power| field.dot(&power, &moments[..power.len()])).collect()
}

impl Representation {
    /// Of all zeros, which the linear form with these coefficients must separate.
    pub fn new(image: &Image, form: &[u64]) -> Result<Representation, MathError> {
        let (algebra, jacobian) = (&image.algebra, image.jacobian());
        let mut elements: Vec<_> = (0..algebra.nvars()).map(|var| algebra.times_variable(var, &jacobian)).collect();
        elements.insert(0, jacobian);
        elements.push(image.numerator()?);
        let (field, mut all) = (algebra.field(), moments(image, form, &elements, 2 * algebra.dimension())?);
        let modulus = Recurrence::minimal_polynomial(field, &all[0]);
        if modulus.len() <= algebra.dimension() {
            let last = all.pop().unwrap_or_default();
            all.push(without_higher_poles(field, &modulus, last));
        }
        Ok(Representation { numerators: all.iter().map(|own| numerator(field, &modulus, own)).collect(), modulus })
    }

    /// The coefficients of `M`, and then one fewer for each numerator.
    pub fn flattened(self) -> Vec<u64> {
        let (degree, mut all) = (self.modulus.len() - 1, self.modulus);
        for mut numerator in self.numerators {
            numerator.resize(degree, 0);
            all.extend(numerator);
        }
        all
    }

    /// The inverse of [`Representation::flattened`], for a positive degree.
    pub fn from_flattened(degree: usize, all: &[u64]) -> Representation {
        let numerators = all[degree + 1..].chunks(degree).map(|own| trimmed(own.to_vec())).collect();
        Representation { modulus: all[..=degree].to_vec(), numerators }
    }

    /// The multiplicity at the roots of a factor of `M`, at which it is constant, and the representation there
    /// without the multiplicity. `None` unless the factor divides `M` once.
    pub fn restricted(&self, field: Zp, factor: &[u64]) -> Option<(u64, Representation)> {
        let (ring, degree) = (Polys(field), factor.len().checked_sub(1)?);
        let modulus = ring.monic(factor);
        let cofactor = Some(ring.div_rem(&self.modulus, &modulus)).filter(|(_, rest)| rest.is_empty())?.0;
        let inverse = ring.inverse(&ring.rem(&cofactor, &modulus), &modulus)?.0;
        let part = |whole: &Poly| ring.rem(&ring.mul(&ring.rem(whole, &modulus), &inverse), &modulus);
        let mut numerators: Vec<Poly> = self.numerators.iter().map(part).collect();
        let multiplicity = field.mul(*numerators.remove(0).last()?, field.inv(degree as u64)?);
        let scale = field.inv(multiplicity)?;
        numerators.iter_mut().rev().skip(1).for_each(|own| *own = ring.scaled(own, scale));
        Some((multiplicity, Representation { modulus, numerators }))
    }
}
