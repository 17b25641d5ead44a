//! The generators of a field of constants, and reduction by their equations.

use std::sync::Arc;

use super::{Constant, euclid};
use crate::algebra::float::Complex;
use crate::algebra::{Integral, QMPoly, Rat, ZMPoly, control, gcd};

/// A function whose values may be generators. The other elementary functions are written in these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Exp,
    Log,
    Sin,
    Cos,
    Asin,
    Atan,
    /// Of a real argument.
    Abs,
    Factorial,
}

/// What a generator stands for.
pub enum Meaning {
    /// A generic parameter, under the caller's number for it.
    Parameter(usize),
    /// Any root of the generator's equation, under the caller's number for it.
    AnyRoot(usize),
    ImaginaryUnit,
    Pi,
    /// `scale * base^(1/index)` on the principal branch. The scale clears the denominator of the base.
    Radical {
        base: Constant,
        index: u64,
        scale: Constant,
    },
    Apply(Function, Constant),
    /// A number that is known only by enclosures, to any given number of bits.
    Approximate(Box<dyn Fn(u64) -> Complex + Send + Sync>),
}

/// A generator, and what is known of it.
pub struct Generator {
    pub meaning: Meaning,
    /// Its equation, in which it is the last variable and has an integer as leading coefficient.
    pub(super) equation: Option<ZMPoly>,
    /// It is an algebraic number.
    pub(super) is_number: bool,
    /// The generators with this mark provably satisfy no equation but their own.
    pub(super) is_independent: bool,
    /// It has one value: it depends on no parameter and on no choice of a root.
    pub is_numeric: bool,
    /// It is real whenever the parameters are.
    pub(super) is_real: bool,
    /// It depends on a [`Meaning::Approximate`].
    pub is_approximate: bool,
}

/// The generators that existed at some time, oldest first. Generator `k` is variable `k` of a polynomial.
/// Of two scopes of one field, the shorter is the beginning of the longer.
#[derive(Clone, Default)]
pub(super) struct Scope(pub Arc<[Arc<Generator>]>);

/// The same polynomial with further variables at the end.
pub(super) fn padded(poly: &ZMPoly, nvars: usize) -> ZMPoly {
    poly.renumbered(nvars, &(0..poly.nvars()).map(Some).collect::<Vec<_>>())
}

/// The variables that occur, rising.
pub(super) fn occurring(poly: &ZMPoly) -> Vec<usize> {
    poly.degrees().into_iter().enumerate().filter(|&(_, degree)| degree > 0).map(|(var, _)| var).collect()
}

impl Scope {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether every generator in the polynomial passes the test.
    pub fn all(&self, poly: &ZMPoly, test: impl Fn(&Generator) -> bool) -> bool {
        self.0.iter().enumerate().all(|(var, generator)| test(generator) || !poly.has_variable(var))
    }

    /// The equations, newest first, each with its variable.
    fn equations(&self) -> impl Iterator<Item = (usize, &ZMPoly)> {
        self.0.iter().enumerate().rev().filter_map(|(var, generator)| Some((var, generator.equation.as_ref()?)))
    }

    /// The normal form, whose degree in each algebraic generator is below that of its equation.
    /// Variables after the generators are left alone.
    pub fn reduce(&self, mut poly: QMPoly) -> QMPoly {
        for (var, equation) in self.equations() {
            if poly.num().degree(var) >= equation.degree(var) {
                let lead = equation.lead_in(var).lead().clone();
                let (_, rest, steps) = euclid::pseudo_div_rem(poly.num(), &padded(equation, poly.num().nvars()), var);
                poly = QMPoly::new(rest, lead.pow(steps) * poly.den());
            }
        }
        poly
    }

    /// `(cofactor, product)`, where the product of the reduced `poly` and the cofactor has no algebraic generator.
    /// `None` if `poly` divides zero, which it can when an equation is reducible.
    pub fn rationalize(&self, poly: &ZMPoly) -> Option<(QMPoly, ZMPoly)> {
        let mut cofactor = QMPoly::constant(poly.nvars(), &Rat::ONE);
        let mut product = poly.clone();
        for (var, equation) in self.equations() {
            if product.has_variable(var) {
                control::checkpoint();
                let (multiplier, free) = euclid::cofactor(&product, &padded(equation, poly.nvars()), var)?;
                let (content, primitive) = self.reduce(free.into()).split_content();
                if primitive.is_zero() {
                    return None;
                }
                cofactor = self.reduce(cofactor * QMPoly::from(multiplier)).scaled(&content.recip());
                product = primitive;
            }
        }
        Some((cofactor, product))
    }

    /// The product of all conjugates of `poly` under the algebraic generators `vars`, up to a rational factor.
    pub fn norm(&self, poly: &ZMPoly, vars: &[usize]) -> ZMPoly {
        self.equations().filter(|(var, _)| vars.contains(var)).fold(poly.clone(), |norm, (var, equation)| {
            let resultant = gcd::resultant(&norm, &padded(equation, poly.nvars()), var);
            self.reduce(resultant.into()).num().split_content().1
        })
    }

    /// The algebraic generators among `vars` and in the equations of those, newest first.
    pub fn algebraic_closure(&self, vars: &[usize]) -> Vec<usize> {
        let (mut needed, mut found) = (vars.to_vec(), Vec::new());
        for (var, equation) in self.equations() {
            if needed.contains(&var) {
                needed.extend(occurring(equation));
                found.push(var);
            }
        }
        found
    }
}
