//! Integers, and division, gcd and factoring of polynomials.

mod coefficients;
mod division;
mod factoring;
mod gcds;
mod integers;
mod long_division;
mod modular;
pub(super) mod random;
mod univariate;

use super::Topic;
use crate::algebra::modular::is_prime;
use crate::algebra::{Int, MPoly, QMPoly, Zp};
use crate::runtime::poly::{to_qmpoly, variables};
use crate::runtime::travel::Carried;
use crate::runtime::{Args, Poly, Result, Value, Var};

pub(super) const TOPICS: &[Topic] = &[
    integers::TOPIC,
    random::TOPIC,
    division::TOPIC,
    gcds::TOPIC,
    factoring::TOPIC,
    modular::TOPIC,
    univariate::TOPIC,
];

pub(super) const CARRIED: &[Carried] = &[univariate::CARRIED];

/// Readers for the arguments of these built-ins.
impl Args<'_> {
    /// A polynomial over Q in `vars`.
    fn over_q(&self, index: usize, vars: &[Var]) -> Result<std::borrow::Cow<'_, QMPoly>> {
        self.read(index, "a polynomial with rational coefficients", |value| to_qmpoly(value, vars))
    }

    /// The variables of the polynomials at these places.
    fn variables_of(&self, places: std::ops::Range<usize>) -> Result<Vec<Var>> {
        Ok(variables(places.map(|index| self.poly(index)).collect::<Result<Vec<_>>>()?))
    }

    /// A polynomial that is to be divided by.
    fn divisor(&self, index: usize) -> Result<&Value> {
        Some(self.poly(index)?).filter(|value| !value.is_zero()).ok_or_else(crate::runtime::Error::division_by_zero)
    }

    fn optional_var(&self, index: usize) -> Result<Option<&Var>> {
        self.get(index).map(|_| self.var(index)).transpose()
    }

    pub(super) fn prime_field(&self, index: usize) -> Result<Zp> {
        self.read(index, "a prime below 2^63", |value| {
            u64::try_from(value.small()?).ok().filter(|&p| is_prime(p)).map(Zp::new)
        })
    }

    /// The image of a polynomial over Q in `vars`.
    fn image_in(&self, index: usize, vars: &[Var], ring: Zp) -> Result<MPoly<u64>> {
        let poly = self.over_q(index, vars)?;
        let unit = ring.inv(ring.int(poly.den()));
        let unit =
            unit.ok_or_else(|| self.expected(index, "a polynomial whose denominators are prime to the modulus"))?;
        Ok(poly.num().image(ring).map_nonzero(|&c| ring.mul(c, unit)))
    }
}

/// The polynomial whose integer coefficients are these residues.
fn lifted(vars: &[Var], poly: &MPoly<u64>) -> Value {
    Poly::integral(vars, poly.map_nonzero(|&c| Int::from(c)))
}
