//! Telling the roots of one factor apart, and on which side of a contour each lies.

use std::cmp::Ordering;

use super::{Refusal, Result};
use crate::algebra::constant::{Constant, Field, NumericRoots, Polynomial, Trouble, precisions};
use crate::algebra::float::Ball;

/// One root, or two that are `centre ± i offset` with a real offset.
pub enum Pole {
    Single(Constant),
    Pair(Constant, Constant),
}

impl Pole {
    /// The roots one by one.
    pub fn roots(poles: Vec<Pole>) -> Vec<Constant> {
        let roots = |pole| match pole {
            Pole::Single(root) => vec![root],
            Pole::Pair(upper, lower) => vec![upper, lower],
        };
        poles.into_iter().flat_map(roots).collect()
    }
}

/// The roots of a squarefree polynomial: in radicals up to degree 2, and beyond that by their enclosures.
/// With `real_parameters`, the square root of `a^2` is `|a|`, so that the sides of the roots do not depend on signs.
pub fn of(field: &mut Field, f: &Polynomial, real_parameters: bool) -> Result<Vec<Pole>> {
    let monic = f.monic()?;
    match f.degree() {
        0 => Ok(Vec::new()),
        1 => Ok(vec![Pole::Single(-monic.coeff(0))]),
        2 => {
            let centre = monic.coeff(1) * Constant::ratio(-1, 2);
            let (outside, radical) = field.square_root_in_parts(&(centre.pow(2) - monic.coeff(0)))?;
            let offset = radical * if real_parameters && outside.is_real() { field.abs(&outside)? } else { outside };
            let (first, second) = (&centre + &offset, centre - &offset);
            let is_pair = offset.split_at_i().0.is_zero();
            Ok(if is_pair { vec![Pole::Pair(first, second)] } else { vec![Pole::Single(first), Pole::Single(second)] })
        }
        _ if !monic.all(|generator| generator.is_numeric) => Err(Refusal::RootsUnknown(f.clone())),
        _ if monic.coeff(0).is_zero() => Ok(of(field, &monic.lowered(1), real_parameters)?
            .into_iter()
            .chain([Pole::Single(Constant::ZERO)])
            .collect()),
        _ => Ok(enclosed(field, &monic)),
    }
}

fn enclosed(field: &mut Field, f: &Polynomial) -> Vec<Pole> {
    let (roots, is_real) = (NumericRoots::new(f), f.coefficients().iter().all(Constant::is_real));
    let mut poles = Vec::new();
    for index in 0..f.degree() {
        let mut root = |is_mirrored: bool| {
            let roots = roots.clone();
            field.approximate(
                move |bits| if is_mirrored { roots.enclose(index, bits).conj() } else { roots.enclose(index, bits) },
            )
        };
        let place = roots.enclose(index, 128);
        if !is_real || place.is_real() {
            poles.push(Pole::Single(root(false)));
        } else if !place.im.mid().is_negative() {
            poles.push(Pole::Pair(root(false), root(true)));
        }
    }
    poles
}

/// An open part of the plane.
#[derive(Clone)]
pub enum Region {
    Upper,
    Lower,
    Left,
    Right,
    /// The centre, and the radius, which is positive.
    Disc(Constant, Constant),
}

impl Region {
    /// `Greater` if a root of `f` is inside, `Less` if it is outside, and `Equal` if it cannot be told from the border.
    pub(super) fn side(&self, root: &Constant, f: &Polynomial) -> Result<Ordering> {
        let (point, radius) = match self {
            Region::Disc(centre, radius) => (root - centre, radius.clone()),
            _ => (root.clone(), Constant::ZERO),
        };
        if point.is_numeric() && radius.is_numeric() {
            let margin = |bits| {
                let point = point.enclose(bits);
                self.margin(&point.re, &point.im, radius.pow(2).enclose(bits).re - point.norm())
            };
            let height = f.height() + point.height() + radius.height();
            let clear: Option<Ball> = precisions(height).map(margin).find(|ball| ball.is_zero() || !ball.may_be_zero());
            let sign = |ball: Ball| if ball.mid().is_negative() { Ordering::Less } else { Ordering::Greater };
            return Ok(clear.filter(|ball| !ball.is_zero()).map_or(Ordering::Equal, sign));
        }
        let (re, im) = point.real_and_imaginary().ok_or_else(|| Trouble::UnknownSign(root.clone()))?;
        Ok(self.margin(&re, &im, radius.pow(2) - re.pow(2) - im.pow(2)).sign()?)
    }

    /// What is positive inside the region, given that for a disc.
    fn margin<T: Clone + std::ops::Neg<Output = T>>(&self, re: &T, im: &T, in_disc: T) -> T {
        match self {
            Region::Upper => im.clone(),
            Region::Lower => -im.clone(),
            Region::Left => -re.clone(),
            Region::Right => re.clone(),
            Region::Disc(..) => in_disc,
        }
    }
}
