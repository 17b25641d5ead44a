//! Integrals over the real line, by Jordan's lemma.
//!
//! The integrand is written as a sum of terms `R(x) exp(i a x)`. A term with `a >= 0` is closed in the upper half
//! plane, and one with `a < 0` in the lower. Where the terms have a real pole but their sum has none, as in
//! `sin(x)/x`, the path first moves below that point, so that it counts as being above the line.

use std::cmp::Ordering;

use super::poles::{self, Pole};
use super::{RationalFunction, Refusal, Region, Result};
use crate::algebra::constant::{Constant, Field, Polynomial};
use crate::algebra::ring;
use crate::algebra::series::{self, Elementary, Expression, Node, NodeId, Point};

/// The sum of `p(x) exp(i a x)` over pairs `(a, p)` with distinct `a`.
#[derive(Clone, Default)]
struct Harmonics(Vec<(Constant, Polynomial)>);

impl Harmonics {
    fn new(terms: impl IntoIterator<Item = (Constant, Polynomial)>) -> Harmonics {
        let mut sum: Vec<(Constant, Polynomial)> = Vec::new();
        for (frequency, poly) in terms {
            crate::algebra::control::checkpoint();
            match sum.iter_mut().find(|(own, _)| *own == frequency) {
                Some((_, own)) => *own += &poly,
                None => sum.push((frequency, poly)),
            }
        }
        sum.retain(|(_, poly)| !poly.is_zero());
        Harmonics(sum)
    }

    fn times(&self, other: &Harmonics) -> Harmonics {
        Harmonics::new(self.0.iter().flat_map(|(a, p)| other.0.iter().map(move |(b, q)| (a + b, p * q))))
    }

    /// Those of a sum of products of polynomials and waves.
    fn of(field: &mut Field, expression: &Expression, id: NodeId) -> Result<Harmonics> {
        let one = || Harmonics::new([(Constant::ZERO, Polynomial::one())]);
        match &expression[id] {
            Node::Polynomial(terms) => Ok(Harmonics::new([(Constant::ZERO, Polynomial::from_terms(terms))])),
            Node::Sum(terms) => terms.iter().try_fold(Harmonics::default(), |sum, &term| {
                Ok(Harmonics::new(sum.0.into_iter().chain(Harmonics::of(field, expression, term)?.0)))
            }),
            Node::Product(factors) => factors.iter().try_fold(one(), |product, &(factor, exponent)| {
                Ok(product.times(&ring::power(
                    &Harmonics::of(field, expression, factor)?,
                    exponent,
                    one(),
                    Harmonics::times,
                )))
            }),
            Node::Apply(function, argument)
                if function.is_entire()
                    && let Some(line) = expression.polynomial(*argument).filter(|line| line.degree() <= 1) =>
            {
                Harmonics::of_wave(field, *function, &line)?.ok_or(Refusal::NotHarmonic(id))
            }
            _ => Err(Refusal::NotHarmonic(id)),
        }
    }

    /// Those of a function of a linear polynomial; `None` if it is not bounded on the real line.
    fn of_wave(field: &mut Field, function: Elementary, line: &Polynomial) -> Result<Option<Harmonics>> {
        let (i, half) = (field.i(), Constant::ratio(1, 2));
        // The function of `u` is `forward exp(unit u) + backward exp(-unit u)`.
        let (unit, forward, backward) = match function {
            Elementary::Cos => (i.clone(), half.clone(), half),
            Elementary::Sin => (i.clone(), -&half * &i, half * &i),
            Elementary::Cosh => (Constant::ONE, half.clone(), half),
            Elementary::Sinh => (Constant::ONE, half.clone(), -half),
            _ => (Constant::ONE, Constant::ONE, Constant::ZERO),
        };
        let (frequency, phase) = (-(line.coeff(1) * &unit * i), line.coeff(0) * unit);
        if !frequency.is_real() {
            return Ok(None);
        }
        let (forward, backward) = (forward * field.exp(&phase)?, backward * field.exp(&-phase)?);
        Ok(Some(Harmonics::new([(frequency.clone(), forward.into()), (-frequency, backward.into())])))
    }

    /// The same function with frequencies whose signs are known. If `s` is the sign of a parameter `a`, then
    /// `2 exp(i a x) = (1 + s) exp(i |a| x) + (1 - s) exp(-i |a| x)`.
    fn signed(self, field: &mut Field) -> Result<Harmonics> {
        let mut terms = Vec::new();
        for (frequency, poly) in self.0 {
            if frequency.sign().is_ok() {
                terms.push((frequency, poly));
                continue;
            }
            let size = field.abs(&frequency)?;
            let (sign, half) = (&size * frequency.recip()?, poly.scaled(&Constant::ratio(1, 2)));
            terms.push((-&size, half.scaled(&(Constant::ONE - &sign))));
            terms.push((size, half.scaled(&(Constant::ONE + sign))));
        }
        Ok(Harmonics::new(terms))
    }
}

/// The integral over the real line of `whole`, which is `num / den`, for real parameters.
pub fn real_integral(
    field: &mut Field,
    expression: &Expression,
    whole: NodeId,
    num: NodeId,
    den: &Polynomial,
) -> Result<Constant> {
    let mut terms = Vec::new();
    for (frequency, poly) in Harmonics::of(field, expression, num)?.signed(field)?.0 {
        let rational = RationalFunction::new(&poly, den, &[])?;
        if rational.degree() > Some(if frequency.is_zero() { -2 } else { -1 }) {
            return Err(Refusal::Divergent);
        }
        let (closes_below, rate) = (frequency.sign()?.is_lt(), frequency * field.i());
        for (index, f) in rational.den.factors().iter().map(|factor| &factor.poly).enumerate() {
            let residue = rational.exponential_residue(index, &rate)?;
            for root in Pole::roots(poles::of(field, f, true)?) {
                let side = Region::Upper.side(&root, f)?;
                if side.is_eq() && !is_regular(field, expression, whole, &root) {
                    return Err(Refusal::OnContour(f.clone()));
                }
                if closes_below == (side == Ordering::Less) {
                    let term = residue.eval(&root) * field.exp(&(&rate * root))?;
                    terms.push(if closes_below { -term } else { term });
                }
            }
        }
    }
    Ok(Constant::sum(&terms) * field.pi() * field.i() * Constant::from(2))
}

fn is_regular(field: &mut Field, expression: &Expression, function: NodeId, point: &Constant) -> bool {
    !point.is_approximate()
        && series::expand(field, expression, function, &Point::Finite(point.clone()), -1)
            .is_ok_and(|pole| pole.len() == 0)
}
