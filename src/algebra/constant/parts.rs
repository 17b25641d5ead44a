//! Taking a constant apart: its generators, terms, factors, and real and imaginary part.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::arithmetic::Quotient;
use super::generator::occurring;
use super::{Constant, Divisor, Field, Generator, Meaning};
use crate::algebra::{Int, QMPoly, Rat, ZMPoly, control};

impl Constant {
    /// The number of the generator that this constant is, if it is one.
    pub(super) fn bare_place(&self) -> Option<usize> {
        let Quotient { num, den, .. } = self.general()?;
        let is_monic_term = num.num().len() == 1 && num.num().lead().is_one() && num.den().is_one();
        let var = num.num().only_variable().filter(|_| is_monic_term && den.powers().is_empty())?;
        (num.num().degree(var) == 1).then_some(var)
    }

    /// The generator that this constant is, if it is one.
    pub fn bare(&self) -> Option<&Generator> {
        Some(&self.general()?.scope.0[self.bare_place()?])
    }

    /// The numbers of the generators that are written in it, rising.
    pub(super) fn places(&self) -> Vec<usize> {
        let Some(Quotient { num, den, .. }) = self.general() else { return Vec::new() };
        let polys = den.powers().iter().map(|(prime, _)| prime).chain([num.num()]);
        let mut places: Vec<usize> = polys.flat_map(occurring).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// Whether every generator that is written in it passes the test.
    pub fn all(&self, test: impl Fn(&Generator) -> bool) -> bool {
        self.general().is_none_or(|Quotient { scope, num, den }| {
            scope.all(num.num(), &test) && den.powers().iter().all(|(prime, _)| scope.all(prime, &test))
        })
    }

    /// Whether it has one value, which depends on no parameter and on no choice of a root.
    pub fn is_numeric(&self) -> bool {
        self.all(|generator| generator.is_numeric)
    }

    /// Whether it depends on a number that is known only through its enclosures.
    pub fn is_approximate(&self) -> bool {
        !self.all(|generator| !generator.is_approximate)
    }

    /// Whether it is visibly real for real parameters.
    pub fn is_real(&self) -> bool {
        self.all(|generator| generator.is_real)
    }

    /// The generators of the numerator's scope, and the numerator as a polynomial in them.
    pub fn numerator_terms(&self) -> (Vec<Arc<Generator>>, QMPoly) {
        let scope = Constant::scope_of([self]);
        (scope.0.to_vec(), self.in_scope(&scope).num.clone())
    }

    /// The numerator and the denominator, as polynomials in all generators of the field.
    pub fn as_fraction(&self, field: &Field) -> (QMPoly, Divisor) {
        let Quotient { num, den, .. } = self.in_scope(&field.scope).into_owned();
        (num, den)
    }

    /// The numerator, with all rational factors.
    pub fn numerator(&self) -> Constant {
        self.general().map_or_else(|| self.clone(), |own| Constant::polynomial(&own.scope, own.num.clone()))
    }

    /// The factors of the denominator, with their exponents.
    pub fn denominator_factors(&self) -> Vec<(Constant, u64)> {
        let Some(Quotient { scope, den, .. }) = self.general() else { return Vec::new() };
        den.powers().iter().map(|(prime, e)| (Constant::polynomial(scope, prime.clone().into()), *e)).collect()
    }

    /// The denominator, multiplied out.
    pub fn denominator(&self) -> Constant {
        self.denominator_factors().iter().fold(Constant::ONE, |product, (factor, e)| product * factor.pow(*e))
    }

    /// The rational content of the numerator, with the sign of its leading term.
    pub fn content(&self) -> Rat {
        let num = self.numerator_terms().1;
        let content = num.split_content().0;
        if num.num().lead().is_negative() { -content } else { content }
    }

    /// A non-zero constant as a rational number times powers of irreducible polynomials in the generators.
    pub(super) fn factors(&self) -> (Rat, Vec<(Constant, Int)>) {
        let Some(Quotient { scope, num, .. }) = self.general() else { return (self.content(), Vec::new()) };
        let (content, above) = Divisor::of(num.num());
        let above = above.powers().iter().map(|(f, e)| (Constant::polynomial(scope, f.clone().into()), Int::from(*e)));
        let below = self.denominator_factors().into_iter().map(|(factor, e)| (factor, -Int::from(e)));
        (Rat::new(content, num.den().clone()), above.chain(below).collect())
    }

    /// The numerator as a sum of `monomial * coefficient`, where the monomials are in the generators that pass the
    /// test, and the coefficients in the others.
    pub fn separate(&self, test: impl Fn(&Generator) -> bool) -> Vec<(Constant, Constant)> {
        let Some(Quotient { scope, num, .. }) = self.general() else { return vec![(Constant::ONE, self.clone())] };
        let chosen: Vec<bool> = scope.0.iter().map(|generator| test(generator)).collect();
        let mut groups = BTreeMap::new();
        for (exps, coeff) in num.num().terms() {
            let part =
                |side: bool| exps.iter().zip(&chosen).map(|(&e, &own)| if own == side { e } else { 0 }).collect();
            let (monomial, rest): (Vec<u64>, Vec<u64>) = (part(true), part(false));
            groups.entry(monomial).or_insert_with(|| ZMPoly::zero(scope.len())).push(&rest, coeff.clone());
        }
        let pair = |(monomial, rest): (Vec<u64>, ZMPoly)| {
            let monomial = Constant::polynomial(scope, ZMPoly::monomial(&monomial, Int::ONE).into());
            (monomial, Constant::polynomial(scope, QMPoly::new(rest, num.den().clone())))
        };
        groups.into_iter().map(pair).collect()
    }

    /// The coefficients of the powers of a generator that is not in the denominator, lowest first.
    pub(super) fn coefficients_in(&self, var: usize) -> Vec<Constant> {
        let Some(Quotient { scope, num, den }) = self.general().filter(|own| var < own.scope.len()) else {
            return vec![self.clone()];
        };
        control::reserve(128.0 * num.num().degree(var) as f64);
        let mut coefficients = vec![Constant::ZERO; num.num().degree(var) as usize + 1];
        for (exponent, part) in num.num().coefficients_in(var) {
            let num = QMPoly::new(part, num.den().clone());
            coefficients[exponent as usize] = Quotient { scope: scope.clone(), num, den: den.clone() }.simplified();
        }
        coefficients
    }

    /// `(q, rest)` with `self = q * generator + rest`, if there is such a term with a rational `q`.
    pub(super) fn without_multiple_of(&self, var: usize) -> Option<(Rat, Constant)> {
        let Quotient { scope, num, den } = self.general().filter(|own| var < own.scope.len())?;
        let multiple = if den.powers().is_empty() {
            let (_, coeff) = num.num().terms().find(|(exps, _)| exps[var] == 1 && exps.iter().sum::<u64>() == 1)?;
            Rat::new(coeff.clone(), num.den().clone())
        } else if num.num().degree(var) == 1 && den.powers().iter().all(|(prime, _)| !prime.has_variable(var)) {
            self.coefficients_in(var)[1].as_rat()?.clone()
        } else {
            return None;
        };
        let rest = self - Constant::generator(scope, var).scaled(&multiple);
        Some((multiple, rest))
    }

    /// `(u, v)` with `self = u + i v` and no `i` written in either. They are real if the other generators are.
    pub fn split_at_i(&self) -> (Constant, Constant) {
        let scope = Constant::scope_of([self]);
        let Some(var) = scope.0.iter().position(|generator| matches!(generator.meaning, Meaning::ImaginaryUnit)) else {
            return (self.clone(), Constant::ZERO);
        };
        let halves = |value: &Constant| {
            let mut coefficients = value.coefficients_in(var).into_iter();
            [(); 2].map(|()| coefficients.next().unwrap_or(Constant::ZERO))
        };
        if self.denominator_factors().iter().all(|(factor, _)| !factor.places().contains(&var)) {
            return halves(self).into();
        }
        let ([a, b], [c, d]) = (halves(&self.numerator()), halves(&self.denominator()));
        match (&c * &c + &d * &d).recip() {
            Ok(scale) => ((&a * &c + &b * &d) * &scale, (b * c - a * d) * scale),
            Err(_) => (self.clone(), Constant::ZERO),
        }
    }

    /// The real and the imaginary part for real parameters, if they can be told.
    pub fn real_and_imaginary(&self) -> Option<(Constant, Constant)> {
        Some(self.split_at_i()).filter(|(re, im)| re.is_real() && im.is_real())
    }
}
