//! Powers and inverses modulo a polynomial, kept as a fraction times a primitive polynomial.

use super::numerator::Numerator;
use super::univariate::Univariate;
use crate::algebra::{Int, Integral, MathError, QMPoly, QPoly, Rat, ZMPoly, ZPoly, control, ring};

/// The remainder `content * primitive`. The content is not negative, and is 0 only for zero.
#[derive(Clone, Debug)]
pub struct Split {
    pub content: Rat,
    pub primitive: ZPoly,
}

impl Split {
    fn of(poly: &QPoly) -> Split {
        let (content, primitive) = poly.split_content();
        Split { content, primitive }
    }
}

/// An invertible remainder `(above / below) primitive`, with the fraction not cancelled.
#[derive(Clone, Debug)]
pub struct Unit {
    above: Int,
    below: Int,
    primitive: ZPoly,
    /// Modulo a prime that does not divide this, `primitive` is invertible. So no other prime can divide
    /// all coefficients of a product, and contents are found without a gcd of large numbers.
    support: Int,
}

impl Unit {
    fn one() -> Unit {
        Unit { above: Int::ONE, below: Int::ONE, primitive: ZPoly::one(), support: Int::ONE }
    }

    /// `1/a` modulo the primitive polynomial `f`.
    pub fn inverse(a: &QPoly, f: &ZPoly) -> Result<Unit, MathError> {
        let (scale, a) = a.split_content();
        let Split { content, primitive } = Split::of(&QPoly::from(a).invert(&f.clone().into())?);
        let support = content.den().lcm(f.lead());
        let (above, below) = (content / scale).into_parts();
        Ok(Unit { above, below, primitive, support })
    }

    pub fn times(&self, other: &Unit, f: &ZPoly) -> Unit {
        let (_, mut primitive, scale) = (&self.primitive * &other.primitive).pseudo_div_rem(f);
        let support = self.support.lcm(&other.support);
        let (mut above, mut trial) = (&self.above * &other.above, support.clone());
        loop {
            let common = primitive.content_with(&trial);
            if common.is_one() {
                break;
            }
            primitive = primitive.divided(&common);
            above *= &common;
            trial = &common * &common;
        }
        Unit { above, below: &self.below * &other.below * scale, primitive, support }
    }

    pub fn pow(&self, exponent: usize, f: &ZPoly) -> Unit {
        if f.degree() > 1 {
            control::reserve(f.degree() as f64 * exponent as f64 * self.support.bits().saturating_sub(1) as f64 / 32.0);
        }
        let bare = Unit { above: Int::ONE, below: Int::ONE, ..self.clone() };
        let mut power = ring::power(&bare, exponent as u64, Unit::one(), |a, b| a.times(b, f).cancelled());
        power.above *= &self.above.pow(exponent as u64);
        power.below *= &self.below.pow(exponent as u64);
        power
    }

    /// The product of the units, taken in pairs so that the factors have like sizes.
    pub fn product(units: &[Unit], f: &ZPoly) -> Unit {
        match units {
            [] => Unit::one(),
            [only] => only.clone(),
            _ => {
                let (left, right) = units.split_at(units.len() / 2);
                Unit::product(left, f).times(&Unit::product(right, f), f)
            }
        }
    }

    fn cancelled(self) -> Unit {
        let (above, below) = Rat::new(self.above, self.below).into_parts();
        Unit { above, below, ..self }
    }

    /// Divides by the content, and returns it.
    pub fn take_content(&mut self) -> Rat {
        Rat::new(std::mem::replace(&mut self.above, Int::ONE), std::mem::replace(&mut self.below, Int::ONE))
    }

    pub fn split(&self) -> Split {
        Split { content: Rat::new(self.above.clone(), self.below.clone()), primitive: self.primitive.clone() }
    }
}

/// `a^exponent` modulo a polynomial `f` in the variable number `var`, as its content and its primitive part.
/// It is found by repeated squaring of primitive polynomials.
pub fn power(a: &QMPoly, var: usize, exponent: usize, f: &QPoly) -> (Rat, ZMPoly) {
    let reduce = |poly: &QMPoly| {
        let poly = Numerator::new(poly, var);
        poly.join(&poly.parts.iter().map(|part| part.modulo(f)).collect::<Vec<_>>()).split_content()
    };
    let bytes = |integers: &[Int]| integers.iter().map(|c| 16.0 + c.bits() as f64 / 8.0).sum::<f64>();
    let (base_content, base) = reduce(a);
    let modest = 1e3 * (bytes(base.coeffs()) + bytes(f.num().coeffs()));
    // Each power comes with its exponent. One that has grown well beyond the input shows what the last will need.
    let one = (Rat::from(1), ZMPoly::one(base.nvars()), 0usize);
    let (content, primitive, _) = ring::power(&(1.into(), base, 1), exponent as u64, one, |a, b| {
        let ((content, primitive), reached) = (reduce(&(&a.1 * &b.1).into()), a.2 + b.2);
        let content = content * &a.0 * &b.0;
        let size = bytes(primitive.coeffs()) + bytes(&[content.num().clone(), content.den().clone()]);
        if size > modest {
            control::reserve(size * exponent as f64 / reached as f64);
        }
        (content, primitive, reached)
    });
    (content * base_content.pow(exponent as u64), primitive)
}
