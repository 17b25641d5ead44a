//! Arithmetic in `Q(t_n, ..., t_1)`.

use std::collections::BTreeMap;

use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::Quotient;
use crate::algebra::{Integral, MathError, QMPoly, Rat, ZMPoly, control, gcd, ring};

/// Q with roots adjoined one after another. Elements are polynomials in the roots, the newest being variable 0.
///
/// Irreducibility is not checked in advance; an operation that meets a zero divisor reports it.
#[derive(Clone, Debug, Default)]
pub struct Tower {
    /// Equation `k` defines variable `k` over the later variables, and has an integer as leading coefficient.
    equations: Vec<ZMPoly>,
}

pub(super) fn not_a_field() -> MathError {
    MathError::new("a defining polynomial is reducible over the earlier roots, so they do not generate a field")
}

impl Tower {
    /// From the defining polynomials, newest first.
    pub fn new(equations: Vec<ZMPoly>) -> Result<Tower, MathError> {
        for (var, equation) in equations.iter().enumerate() {
            if equation.degree(var) == 0 || (0..var).any(|newer| equation.degree(newer) > 0) {
                return Err(MathError::new("each defining polynomial must be in its own root and earlier ones"));
            }
            if !equation.lead_in(var).is_constant() {
                return Err(MathError::new("a defining polynomial must have a rational leading coefficient"));
            }
        }
        Ok(Tower { equations })
    }

    /// The number of roots.
    pub fn height(&self) -> usize {
        self.equations.len()
    }

    pub fn equations(&self) -> &[ZMPoly] {
        &self.equations
    }

    pub fn constant(&self, value: &Rat) -> QMPoly {
        QMPoly::constant(self.height(), value)
    }

    /// The field as a vector space over Q.
    pub fn algebra(&self) -> Result<Quotient, MathError> {
        Quotient::new(self.height(), self.equations.clone(), TermOrder::lex())
    }

    /// The normal form, whose degree in each root is below that of its equation.
    pub fn reduce(&self, element: &QMPoly) -> QMPoly {
        self.reduce_from(0, element.clone())
    }

    fn reduce_from(&self, first: usize, mut element: QMPoly) -> QMPoly {
        for (var, equation) in self.equations.iter().enumerate().skip(first) {
            let (degree, bound) = (element.num().degree(var), equation.degree(var));
            if degree < bound {
                continue;
            }
            let is_univariate = |poly: &ZMPoly| (0..self.height()).all(|v| v == var || poly.degree(v) == 0);
            element = if degree / bound > 64 * element.num().len() as u64 {
                self.reduce_by_powering(var, &element)
            } else if is_univariate(element.num()) && is_univariate(equation) {
                QMPoly::from_dense(self.height(), var, &element.to_dense(var).rem(&equation.to_dense(var)))
            } else {
                self.remainder(var, &element)
            };
        }
        element
    }

    /// For a few terms of high degree.
    fn reduce_by_powering(&self, var: usize, element: &QMPoly) -> QMPoly {
        let root = self.reduce_from(var, ZMPoly::variable(self.height(), var).into());
        let part = |(exponent, coeff): (u64, ZMPoly)| {
            let power = ring::power(&root, exponent, self.constant(&Rat::ONE), |a, b| self.reduce_from(var, a * b));
            power * QMPoly::new(coeff, element.den().clone())
        };
        element.num().coefficients_in(var).into_iter().map(part).fold(self.constant(&Rat::ZERO), |sum, x| sum + x)
    }

    /// Long division by the equation of `var`.
    fn remainder(&self, var: usize, element: &QMPoly) -> QMPoly {
        let equation = self.equations[var].coefficients_in(var);
        let (bound, lead) = (equation[0].0, equation[0].1.lead());
        let mut parts: BTreeMap<u64, ZMPoly> = element.num().coefficients_in(var).into_iter().collect();
        let mut den = element.den().clone();
        while let Some(top) = parts.last_entry().filter(|top| *top.key() >= bound) {
            let (exponent, top) = top.remove_entry();
            let (top, own) = self.reduce_from(var + 1, QMPoly::new(top, lead.clone())).into_parts();
            if !own.is_one() {
                parts.values_mut().for_each(|part| *part = part.scaled(&own));
                den *= &own;
            }
            for (lower, coeff) in &equation[1..] {
                *parts.entry(exponent - bound + lower).or_insert_with(|| top.zero_like()) -= &(&top * coeff);
            }
        }
        QMPoly::new(ZMPoly::from_coefficients_in(self.height(), var, parts.iter().map(|(&e, part)| (e, part))), den)
    }

    pub fn mul(&self, a: &QMPoly, b: &QMPoly) -> QMPoly {
        self.reduce_from(0, a * b)
    }

    /// The reduced quotient.
    pub fn divide(&self, a: &QMPoly, b: &QMPoly) -> Result<QMPoly, MathError> {
        Ok(self.mul(&self.reduce(a), &self.inverse(b)?))
    }

    /// The reduced inverse: by Euclid's algorithm for one root, and else from a linear system.
    pub fn inverse(&self, element: &QMPoly) -> Result<QMPoly, MathError> {
        let element = self.reduce(element);
        if element.is_zero() {
            return Err(MathError::new("division by zero"));
        }
        let needed = self.needed_by(element.num());
        match needed[..] {
            [] => return Ok(self.constant(&Rat::new(element.den().clone(), element.num().lead().clone()))),
            [var] => {
                let inverse = gcd::inverse_mod(&element.to_dense(var), &self.equations[var].to_dense(var));
                return Ok(QMPoly::from_dense(self.height(), var, &inverse.ok_or_else(not_a_field)?));
            }
            _ => {}
        }
        let unless_needed = |var| {
            if needed.contains(&var) { self.equations[var].clone() } else { ZMPoly::variable(self.height(), var) }
        };
        let algebra = Tower { equations: (0..self.height()).map(unless_needed).collect() }.algebra()?;
        Ok(algebra.poly(&algebra.inverse(algebra.vector(&element)).ok_or_else(not_a_field)?))
    }

    /// The roots that occur in an element or in the equations of those that do.
    fn needed_by(&self, element: &ZMPoly) -> Vec<usize> {
        let mut needed: Vec<usize> = Vec::new();
        for var in 0..self.height() {
            control::checkpoint();
            if element.degree(var) > 0 || needed.iter().any(|&newer| self.equations[newer].degree(var) > 0) {
                needed.push(var);
            }
        }
        needed
    }

    /// The tower with a root of `equation`, which has that root as a new first variable.
    pub(super) fn extended(&self, equation: ZMPoly) -> Tower {
        Tower {
            equations: std::iter::once(equation)
                .chain(self.equations.iter().map(ZMPoly::with_first_variable))
                .collect(),
        }
    }
}
