//! The growing list of generators.

use std::sync::Arc;

use super::basis::Basis;
use super::enclose::{Enclosure, Sample};
use super::generator::Scope;
use super::{Constant, Function, Generator, Meaning, Polynomial, Result};
use crate::algebra::control;
use crate::algebra::float::Complex;

/// The most generators that a field may have, unless all are parameters. Each term of a constant holds an exponent for each.
const MAX_GENERATORS: usize = 2000;

/// The highest degree over Q at which a new equation is still factored over all earlier numbers. Beyond it the root is
/// adjoined as it is, which may leave a zero undecided but gives no wrong answer.
const MAX_FACTORED_DEGREE: u64 = 64;

/// How often a computation is run in all, if it keeps finding finer generators.
const MAX_RUNS: usize = 6;

/// The source of the generators for one computation.
#[derive(Default)]
pub struct Field {
    pub(super) scope: Scope,
    /// The arguments of the independent exponentials, and those of the independent sines and cosines.
    pub(super) exponents: Basis,
    pub(super) angles: Basis,
    /// Each radical so far: its base, its index and its value.
    pub(super) radicals: Vec<(Constant, u64, Constant)>,
    /// The cosine and the sine of `pi/n`, for each `n` so far.
    pub(super) divisions: Vec<(u64, (Constant, Constant))>,
    /// Whether a generator has been superseded, as `exp(a)` is by `exp(a/2)`.
    pub(super) is_refined: bool,
}

impl Field {
    /// Runs `work`, and again while it supersedes generators, since their relation to the new ones is not recorded.
    pub fn settle<T>(&mut self, mut work: impl FnMut(&mut Field) -> T) -> T {
        for _ in 1..MAX_RUNS {
            self.is_refined = false;
            let outcome = work(self);
            if !self.is_refined {
                return outcome;
            }
        }
        work(self)
    }

    /// The generator whose meaning passes the test, if there is one.
    pub(super) fn find(&self, test: impl Fn(&Meaning) -> bool) -> Option<Constant> {
        let var = self.scope.0.iter().position(|generator| test(&generator.meaning))?;
        Some(Constant::generator(&self.scope, var))
    }

    /// Adjoins a generator, perhaps as a root of a monic polynomial whose coefficients have no denominators.
    pub(super) fn adjoin(&mut self, meaning: Meaning, equation: Option<&Polynomial>, is_independent: bool) -> Constant {
        if self.scope.len() >= MAX_GENERATORS && !matches!(meaning, Meaning::Parameter(_)) {
            control::refuse(format!("there are too many different constants: the limit is {MAX_GENERATORS}"));
        }
        let argument = match &meaning {
            Meaning::Radical { base: argument, .. } | Meaning::Apply(_, argument) => argument,
            _ => &Constant::ONE,
        };
        let is_real = match &meaning {
            Meaning::Parameter(_) | Meaning::Pi | Meaning::Apply(Function::Abs, _) => true,
            Meaning::AnyRoot(_) | Meaning::ImaginaryUnit | Meaning::Approximate(_) => false,
            Meaning::Radical { .. } | Meaning::Apply(Function::Log, _) => argument.is_positive(),
            Meaning::Apply(Function::Asin, _) => {
                (Constant::ONE - argument * argument).is_positive() && argument.is_real()
            }
            Meaning::Apply(..) => argument.is_real(),
        };
        let is_over_numbers = |equation: &Polynomial| equation.all(|generator| generator.is_number);
        let generator = Generator {
            equation: equation.map(|equation| equation.flat(&self.scope)),
            is_number: equation.is_some_and(is_over_numbers),
            is_independent,
            is_numeric: !matches!(meaning, Meaning::Parameter(_) | Meaning::AnyRoot(_)) && argument.is_numeric(),
            is_real,
            is_approximate: matches!(meaning, Meaning::Approximate(_)) || argument.is_approximate(),
            meaning,
        };
        self.scope = Scope(self.scope.0.iter().cloned().chain([Arc::new(generator)]).collect());
        Constant::generator(&self.scope, self.scope.len() - 1)
    }

    /// The parameter that the caller numbers `label`.
    pub fn parameter(&mut self, label: usize) -> Constant {
        self.find(|meaning| matches!(meaning, Meaning::Parameter(own) if *own == label))
            .unwrap_or_else(|| self.adjoin(Meaning::Parameter(label), None, true))
    }

    /// An unspecified root, which the caller numbers `label`, of a polynomial over Q and such roots.
    pub fn any_root(&mut self, label: usize, equation: &Polynomial) -> Result<Constant> {
        let equation = equation.monic()?;
        let known = self.find(|meaning| matches!(meaning, Meaning::AnyRoot(own) if *own == label));
        Ok(known.unwrap_or_else(|| self.adjoin(Meaning::AnyRoot(label), Some(&equation), false)))
    }

    /// The imaginary unit. It is independent, because every number that is not real is built from it.
    pub fn i(&mut self) -> Constant {
        let equation = Polynomial::binomial(2, &Constant::from(-1));
        self.find(|meaning| matches!(meaning, Meaning::ImaginaryUnit))
            .unwrap_or_else(|| self.adjoin(Meaning::ImaginaryUnit, Some(&equation), true))
    }

    pub fn pi(&mut self) -> Constant {
        self.find(|meaning| matches!(meaning, Meaning::Pi)).unwrap_or_else(|| self.adjoin(Meaning::Pi, None, true))
    }

    /// A number that is known only through its enclosures.
    pub fn approximate(&mut self, enclose: impl Fn(u64) -> Complex + Send + Sync + 'static) -> Constant {
        self.adjoin(Meaning::Approximate(Box::new(enclose)), None, false)
    }

    /// `function(argument)` as a generator, with no attempt to write it in others.
    pub fn verbatim(&mut self, function: Function, argument: &Constant) -> Constant {
        let is_same =
            |meaning: &Meaning| matches!(meaning, Meaning::Apply(own, at) if *own == function && at == argument);
        if let Some(known) = self.find(is_same) {
            return known;
        }
        let square = match function {
            Function::Cos => Some(Constant::ONE - self.verbatim(Function::Sin, argument).pow(2)),
            Function::Abs => Some(argument.pow(2)),
            _ => None,
        };
        let equation = square.map(|square| Polynomial::binomial(2, &square));
        self.adjoin(Meaning::Apply(function, argument.clone()), equation.as_ref(), false)
    }

    /// The algebraic numbers that are known to form a field, newest first.
    pub(super) fn independent_numbers(&self) -> Vec<usize> {
        let is_chosen = |&var: &usize| self.scope.0[var].is_number && self.scope.0[var].is_independent;
        (0..self.scope.len()).rev().filter(is_chosen).collect()
    }

    /// The number `meaning`, which is a simple root of the monic `equation` over algebraic numbers.
    /// It becomes a generator only if the earlier numbers do not already give it.
    pub(super) fn adjoin_number(&mut self, meaning: Meaning, equation: &Polynomial) -> Constant {
        let numbers = self.independent_numbers();
        let degree_of = |&var: &usize| self.scope.0[var].equation.as_ref().map_or(1, |own| own.degree(var));
        let degree = numbers.iter().map(degree_of).fold(equation.degree() as u64, u64::saturating_mul);
        let is_affordable = degree <= MAX_FACTORED_DEGREE && equation.all(|generator| generator.is_independent);
        let factors = is_affordable.then(|| equation.factors_over_numbers(&self.scope, &numbers).ok()).flatten();
        match factors.and_then(|factors| vanishing_factor(factors, &meaning)) {
            Some(factor) if factor.degree() == 1 => -factor.coeff(0),
            Some(factor) => self.adjoin(meaning, Some(&factor), true),
            None => self.adjoin(meaning, Some(equation), false),
        }
    }
}

/// The one among coprime polynomials that vanishes at a number, given that one does.
pub(super) fn vanishing_factor(mut factors: Vec<Polynomial>, number: &Meaning) -> Option<Polynomial> {
    let height = factors.iter().map(Polynomial::height).max()?;
    for bits in super::enclose::precisions(height) {
        let mut enclosure = Enclosure::new(Sample::default(), bits);
        let point = enclosure.meaning(number);
        factors.retain(|factor| {
            let coeffs: Vec<Complex> = factor.coefficients().iter().map(|coeff| enclosure.of(coeff)).collect();
            point.horner(&coeffs).may_be_zero()
        });
        if factors.len() <= 1 {
            return factors.pop();
        }
    }
    None
}
