//! An expression as a list of steps, for quick evaluation at many points.

use rustc_hash::FxHashMap;

use crate::algebra::float::{Ball, BigFloat, Complex};
use crate::algebra::{Rat, control};
use crate::builtins::numeric::functions;
use crate::runtime::arith::exact_value;
use crate::runtime::print::descend;
use crate::runtime::{Error, Result, Value, Var};

/// A coefficient, exactly and as a double, and the powers of earlier steps that it multiplies.
type Term = (Rat, f64, Vec<(usize, u64)>);

/// An operation on the results of earlier steps.
enum Step {
    Variable,
    Sum(Vec<Term>),
    Quotient(usize, usize),
    Call(fn(&[f64]) -> f64, Vec<usize>),
}

/// A real function of at most one variable.
#[derive(Default)]
pub(super) struct Formula {
    steps: Vec<Step>,
    places: FxHashMap<Var, usize>,
}

impl Formula {
    pub fn new(value: &Value, var: Option<&Var>) -> Result<Formula> {
        let mut formula = Formula { steps: vec![Step::Variable], ..Formula::default() };
        formula.places.extend(var.map(|var| (var.clone(), 0)));
        formula.add(value)?;
        Ok(formula)
    }

    /// Adds the steps for `value`, and returns the place of the last.
    fn add(&mut self, value: &Value) -> Result<usize> {
        let term = |coeff: &Value, powers| match exact_value(coeff).zip(coeff.to_f64()) {
            Some((exact, double)) => Ok((exact, double, powers)),
            None => Err(Error::new(format!("{} is not a real number", coeff.brief()))),
        };
        let step = match value {
            Value::Frac(frac) => Step::Quotient(self.add(&frac.num)?, self.add(&frac.den)?),
            Value::Poly(poly) => {
                let places = poly.vars().iter().map(|var| descend(|| self.place(var))).collect::<Result<Vec<_>>>()?;
                let powers = |k| places.iter().copied().zip(poly.exps(k).iter().copied()).collect();
                Step::Sum((0..poly.len()).map(|k| term(&poly.coeff(k), powers(k))).collect::<Result<_>>()?)
            }
            _ => Step::Sum(vec![term(value, Vec::new())?]),
        };
        self.steps.push(step);
        Ok(self.steps.len() - 1)
    }

    fn place(&mut self, var: &Var) -> Result<usize> {
        if let Some(&place) = self.places.get(var) {
            return Ok(place);
        }
        let Some((function, form)) = functions::of(var).zip(var.form()) else {
            let error = Error::new(format!("{} has no numerical value", Value::from(var).brief()));
            return Err(error.hint("name the variable in the range, as in [t,0,1], and subst() all others"));
        };
        let args = form.args.iter().map(|arg| self.add(arg)).collect::<Result<_>>()?;
        self.places.insert(var.clone(), self.steps.len());
        self.steps.push(Step::Call(function.double, args));
        Ok(self.steps.len() - 1)
    }

    pub fn at(&self, x: f64) -> f64 {
        let mut results: Vec<f64> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            control::checkpoint();
            results.push(match step {
                Step::Variable => x,
                Step::Sum(terms) => sum(terms, &results),
                Step::Quotient(num, den) => results[*num] / results[*den],
                Step::Call(f, args) => f(&args.iter().map(|&arg| results[arg]).collect::<Vec<_>>()),
            });
        }
        results.pop().unwrap_or(x)
    }
}

/// Expanded polynomials such as Legendre's cancel badly in doubles, and are then summed again with more bits.
fn sum(terms: &[Term], results: &[f64]) -> f64 {
    let value = |(_, coeff, powers): &Term| powers.iter().fold(*coeff, |c, &(at, e)| c * results[at].powf(e as f64));
    let (sum, size) = terms.iter().map(value).fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    if sum.abs() >= 1e-9 * size || !size.is_finite() {
        return sum;
    }
    let enclose = |bits| {
        let base = |at: usize| Complex::from(Ball::exact(&BigFloat::from_f64(results[at], 53), bits));
        let term = |(coeff, _, powers): &Term| {
            let coeff = Complex::from(Ball::from_rat(coeff, bits));
            powers.iter().fold(coeff, |product, &(at, exponent)| product * base(at).powi(exponent as i64))
        };
        terms.iter().fold(Complex::from(0), |sum, next| sum + term(next))
    };
    // A sum that still cancels with this many bits is far below one dot of any picture.
    let mut sums = [256, 4096].into_iter().map(|bits| enclose(bits).re);
    sums.find(|sum| !sum.may_be_zero()).map_or(0.0, |sum| sum.mid().to_f64())
}
