//! A rational function as the user gives it: cancelled, factored, and sent to the algorithms over Q or to
//! those over a field of parameters.

use super::denominator::{Denominator, Factor};
use super::numerator::Numerator;
use super::parametric::Parametric;
use super::pfd;
use super::univariate::Univariate;
use crate::algebra::constant::{Constant, Divisor, Field, Polynomial};
use crate::algebra::{MathError, QMPoly, QPoly, Rat, ZMPoly, control, factor, gcd};

/// A denominator in the same variables as its numerator.
pub enum Given {
    /// To be cancelled against the numerator and factored.
    Expanded(QMPoly),
    /// Squarefree, coprime factors and their exponents, to be kept as they are.
    Listed(Vec<(QMPoly, u64)>),
}

/// What to compute for each factor of the denominator.
#[derive(Clone, Copy)]
pub enum Question {
    Residues,
    ResiduesByPartialFractions,
    PrincipalParts,
    PartialFractions(pfd::Method),
}

/// A numerator, and a primitive denominator with a positive leading coefficient, in lowest terms.
pub type Quotient = (QMPoly, ZMPoly);

pub struct Answer {
    /// The polynomial part, for partial fractions.
    pub whole: Option<Quotient>,
    /// Each factor with its values; a residue is a list of one.
    pub factors: Vec<(QMPoly, Vec<Quotient>)>,
}

/// `num / (constant factors)`, where the constant is free of the variable and the factors are not.
pub struct Fraction {
    var: usize,
    num: QMPoly,
    constant: QMPoly,
    factors: Vec<(QMPoly, u64)>,
    /// The places of the factors in the user's list, if they are yet to be checked.
    places: Option<Vec<usize>>,
}

fn is_univariate(poly: &QMPoly, var: usize) -> bool {
    poly.num().degrees().iter().enumerate().all(|(other, &degree)| other == var || degree == 0)
}

/// The constant and the irreducible factors.
fn factored(poly: &ZMPoly, var: usize) -> (Rat, Vec<(QMPoly, u64)>) {
    let poly = QMPoly::from(poly.clone());
    if is_univariate(&poly, var) {
        let (den, constant) = Denominator::factored(&poly.to_dense(var));
        let sparse = |f: &Factor<QPoly>| (QMPoly::from_dense(poly.num().nvars(), var, &f.poly), f.order as u64);
        return (constant, den.factors().iter().map(sparse).collect());
    }
    let factor::Factored { constant, factors } = factor::multivariate(poly.num());
    (constant.into(), factors.into_iter().map(|(f, order)| (f.into(), order)).collect())
}

impl Fraction {
    pub fn new(num: QMPoly, den: Given, var: usize) -> Result<Fraction, MathError> {
        let listed = matches!(den, Given::Listed(_));
        let (num, constant, all) = match den {
            Given::Listed(factors) => (num, 1.into(), factors),
            Given::Expanded(den) if den.is_zero() => return Err(MathError::new("the denominator is zero")),
            Given::Expanded(den) => {
                let (top, bottom) = if num.num().is_constant() && !num.is_zero() {
                    (num.num().clone(), den.num().clone())
                } else {
                    let (_, top, bottom) = gcd::with_cofactors(num.num(), den.num());
                    (top, bottom)
                };
                let (constant, factors) = factored(&bottom, var);
                (QMPoly::new(top, num.den().clone()), constant / Rat::from(den.den().clone()), factors)
            }
        };
        let mut constant = QMPoly::constant(num.num().nvars(), &constant);
        let (mut factors, mut places) = (Vec::new(), Vec::new());
        for ((poly, order), place) in all.into_iter().zip(1..) {
            if poly.is_zero() {
                return Err(MathError::new(format!("factor {place} of the denominator is zero")));
            } else if poly.num().degree(var) == 0 && order > 0 {
                constant *= &poly.pow(order);
            } else {
                factors.push((poly, order));
                places.push(place);
            }
        }
        Ok(Fraction { var, num, constant, factors, places: listed.then_some(places) })
    }

    /// The factors of the denominator: first the one that is free of the variable, and then the others.
    pub fn denominator_factors(&self) -> impl Iterator<Item = &QMPoly> {
        std::iter::once(&self.constant).chain(self.factors.iter().map(|(factor, _)| factor))
    }

    /// Divides by a non-zero polynomial in the parameters.
    pub fn divide(&mut self, constant: &QMPoly) {
        self.constant *= constant;
    }

    fn denominator<P: Univariate>(&self, convert: impl Fn(&QMPoly) -> P) -> Result<Denominator<P>, MathError> {
        let factors = self.factors.iter().map(|(poly, order)| Factor::new(convert(poly), *order));
        match &self.places {
            Some(places) => Denominator::checked(places.iter().copied().zip(factors).collect()),
            None => Ok(Denominator::trusted(factors.collect())),
        }
    }

    /// The numerator, the constant and the other factors, if the denominator has no parameters.
    pub fn over_q(&self) -> Result<Option<(Numerator, Rat, Denominator<QPoly>)>, MathError> {
        if !self.constant.num().is_constant() || !self.factors.iter().all(|(f, _)| is_univariate(f, self.var)) {
            return Ok(None);
        }
        let constant = Rat::new(self.constant.num().lead().clone(), self.constant.den().clone());
        Ok(Some((Numerator::new(&self.num, self.var), constant, self.denominator(|f| f.to_dense(self.var))?)))
    }

    /// [`rows`] over the field in which every other variable is a parameter.
    fn rows_with_parameters(&self, question: Question) -> Result<Vec<Vec<Quotient>>, MathError> {
        let (mut field, nvars) = (Field::default(), self.num.num().nvars());
        let variables: Vec<Constant> = (0..nvars).map(|label| field.parameter(label)).collect();
        let variable = &variables[self.var];
        let convert = |poly: &QMPoly| Polynomial::in_generator(&Constant::evaluate(poly, &variables), variable);
        let scale = Constant::evaluate(&self.constant, &variables).recip_of_nonzero();
        let rows = rows(&convert(&self.num).scaled(&scale), &self.denominator(convert)?, question)?;
        Ok(control::par_map(rows, |row| {
            let (nums, dens): (Vec<_>, Vec<_>) =
                row.iter().map(|value| value.eval(variable).as_fraction(&field)).unzip();
            nums.into_iter().zip(Divisor::expand_all(&dens, nvars)).collect()
        }))
    }

    pub fn answer(&self, question: Question) -> Result<Answer, MathError> {
        let mut rows: Vec<Vec<Quotient>> = if let Some((num, constant, den)) = self.over_q()? {
            let of_part = |part: &QPoly| rows(&part.scaled(&constant.recip()), &den, question);
            let answers: Vec<_> = num.parts.iter().map(of_part).collect::<Result<_, _>>()?;
            let one = ZMPoly::one(self.num.num().nvars());
            let row = |i: usize| num.join_lists(&answers.iter().map(|rows| &rows[i][..]).collect::<Vec<_>>());
            (0..answers[0].len()).map(|i| row(i).into_iter().map(|value| (value, one.clone())).collect()).collect()
        } else if matches!(question, Question::PartialFractions(pfd::Method::Undetermined)) {
            let convert = |poly: &QMPoly| Parametric::new(self.var, poly.clone());
            let rows = rows(&convert(&self.num).over(&self.constant), &self.denominator(convert)?, question)?;
            rows.into_iter().map(|row| row.into_iter().map(Parametric::into_fraction).collect()).collect()
        } else {
            self.rows_with_parameters(question)?
        };
        let whole = rows.split_off(self.factors.len()).pop().and_then(|mut row| row.pop());
        Ok(Answer { whole, factors: self.factors.iter().map(|(f, _)| f.clone()).zip(rows).collect() })
    }
}

/// The values for each factor, and then the polynomial part if the question has one.
pub(super) fn rows<P: Univariate>(num: &P, den: &Denominator<P>, question: Question) -> Result<Vec<Vec<P>>, MathError> {
    match question {
        Question::Residues => den.each(|index| Ok(vec![num.residue(den, index)?])),
        Question::ResiduesByPartialFractions => Ok(pfd::residues(num, den)?.into_iter().map(|r| vec![r]).collect()),
        Question::PrincipalParts => den.each(|index| num.principal_part(den, index)),
        Question::PartialFractions(method) => {
            let (whole, mut rows) = pfd::decompose(num, den, method)?;
            rows.push(vec![whole]);
            Ok(rows)
        }
    }
}
