//! The recurrence of Lemmas 2.1 and 3.1 over Q, on integers only.
//!
//! The notation is that of [`super::series`]. If `c` is the leading coefficient of `f`, then `y = c x` makes `f`
//! monic, and each `v_n` is an integer polynomial in `y`. A step of the recurrence multiplies large numbers by
//! small ones only, and ends in an exact division by a small integer.

mod accumulator;
mod carry;
mod digits;
mod recurrence;
mod splitting;
mod table;
mod taylor;

use std::sync::OnceLock;

use self::accumulator::Accumulator;
use self::recurrence::Recurrence;
use self::table::Table;
use super::denominator::{Denominator, Factor, annihilator};
use super::power::{Split, Unit};
use crate::algebra::{Int, MathError, QPoly, Rat, ZPoly, control};

/// What multiplies the coefficient of `t^(n-l)` in a principal part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weights {
    None,
    /// `(l-1)! / (l-1-n)!`.
    Falling,
}

/// The expansion of `1/Den` at the roots of one factor.
pub struct Pole<'a> {
    den: &'a Denominator<QPoly>,
    index: usize,
    order: usize,
    /// The factor, primitive, and its monic form in `y`.
    f: ZPoly,
    monic: ZPoly,
    recurrence: Recurrence,
    /// The `r = f' a` of the factors as given, over the `r` of the recurrence.
    ratio: Rat,
}

/// `c^degree poly(y/c)`.
fn stretched(poly: &ZPoly, c: &Int, degree: usize) -> ZPoly {
    let mut power = c.pow((degree - poly.degree()) as u64);
    let mut coeffs = poly.coeffs().to_vec();
    for coeff in coeffs.iter_mut().rev() {
        *coeff *= &power;
        power *= c;
    }
    ZPoly::new(coeffs)
}

/// `poly(c x)`.
fn squeezed(poly: ZPoly, c: &Int) -> ZPoly {
    let (mut coeffs, mut power) = (poly.into_coeffs(), Int::ONE);
    for coeff in coeffs.iter_mut().skip(1).filter(|_| !c.is_one()) {
        power *= c;
        *coeff *= &power;
    }
    ZPoly::new(coeffs)
}

impl<'a> Pole<'a> {
    pub fn new(den: &'a Denominator<QPoly>, index: usize) -> Pole<'a> {
        let Factor { poly, order } = &den.factors()[index];
        let f = poly.num().normalized();
        let c = f.lead();
        let monic = stretched(&ZPoly::new(f.coeffs()[..f.degree()].to_vec()), c, f.degree() - 1)
            + ZPoly::one().shifted(f.degree());
        let (p, q) = annihilator(poly, den.factors());
        let (content, p) = p.split_content();
        let q = q.scaled(&content.recip());
        let degree = p.degree();
        let recurrence = Recurrence::new(&monic, &stretched(&p, c, degree), &stretched(q.num(), c, degree - 1), *order);
        let ratio = content / Rat::from(c.pow(degree as u64 - 1));
        Pole { den, index, order: *order, f, monic, recurrence, ratio }
    }

    /// `u_0 / r^(l-1) = 1/(f'^(2l-1) a^(l-1) g)`, which is `(l-1)!` times the `u` of Lemma 3.2.
    pub fn unit(&self) -> Result<Split, MathError> {
        let own = &self.den.factors()[self.index];
        let mut powers = vec![Unit::inverse(&own.poly.derivative(), &self.f)?.pow(2 * self.order - 1, &self.f)];
        for other in self.den.others(self.index) {
            powers.push(Unit::inverse(&other.poly, &self.f)?.pow(other.order + self.order - 1, &self.f));
        }
        Ok(Unit::product(&powers, &self.f).split())
    }

    /// The Taylor coefficients of the numerator in `y`, and the number that makes up for all scaling
    /// in the coefficient of `t^-l`.
    fn numerator(&self, sum: &mut Accumulator, num: &QPoly) -> (Vec<Table>, Rat) {
        let (c, degree) = (self.f.lead(), num.degree());
        let scale = self.ratio.pow(self.order as u64 - 1) / Rat::from(c.pow(degree as u64) * num.den());
        (taylor::coefficients(sum, &self.monic, &stretched(num.num(), c, degree), self.order), scale)
    }

    /// The residue of `num/Den` over [`Pole::unit`]. It is far smaller than the residue.
    fn cofactor(&self, num: &QPoly) -> (Rat, ZPoly) {
        let (sum, c) = (&mut Accumulator::new(&self.monic), self.f.lead());
        let (h, scale) = self.numerator(sum, num);
        let v = self.recurrence.forward(sum, h.len());
        let s = squeezed(self.recurrence.convolve(sum, &h, &v).to_poly(), c);
        (scale * Rat::from(c.pow(self.order as u64 - 1)), s)
    }

    /// The residue of each `num/Den`, if `unit` gives [`Pole::unit`]; the results are linear in it. The unit and
    /// the recurrence do not depend on each other, so for a high order they take a thread each.
    pub fn residues(
        &self,
        nums: &[QPoly],
        unit: impl Fn() -> Result<Split, MathError> + Sync,
    ) -> Result<Vec<QPoly>, MathError> {
        let (shared_unit, cofactors) = (OnceLock::new(), OnceLock::new());
        let unit = || shared_unit.get_or_init(&unit);
        let cofactors = || cofactors.get_or_init(|| nums.iter().map(|num| self.cofactor(num)).collect::<Vec<_>>());
        if self.order * self.f.degree() > 500 {
            control::par_map(vec![true, false], |first| if first { _ = unit() } else { _ = cofactors() });
        }
        let unit = unit().as_ref().map_err(Clone::clone)?;
        let residue =
            |(scale, s): &(Rat, ZPoly)| QPoly::from(&unit.primitive * s).rem(&self.f).scaled(&(scale * &unit.content));
        Ok(cofactors().iter().map(residue).collect())
    }

    /// The weighted coefficients of `t^-l, ..., t^-1` in `num/Den`, with `unit` as for [`Pole::residues`].
    pub fn principal_part(&self, num: &QPoly, unit: &Split, weights: Weights) -> Vec<QPoly> {
        self.den.factors()[self.index].reserve();
        let (sum, c, degree) = (&mut Accumulator::new(&self.monic), self.f.lead(), self.f.degree());
        let (h, scale) = self.numerator(sum, num);
        let scale = scale * &unit.content / Rat::from(c.pow(degree as u64 - 1));
        let unit = Table::of_integers(stretched(&unit.primitive, c, degree - 1).coeffs());
        control::reserve(4.0 * (self.order * degree) as f64 * unit.width() as f64);
        let finish = |n: usize, value: &Table| {
            let value = QPoly::from(squeezed(value.to_poly(), c));
            let scale = &scale * Rat::from(c.pow(n as u64));
            if scale.is_one() { value } else { value.scaled(&scale) }
        };
        self.recurrence.all_terms(sum, &h, &unit, weights, finish)
    }
}
