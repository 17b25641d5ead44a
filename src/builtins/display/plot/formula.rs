//! An expression as a list of steps, for quick evaluation at many points: real ones, complex ones, or boxes.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use crate::algebra::float::{Ball, BigFloat, Complex};
use crate::algebra::plane::Jet;
use crate::algebra::plane::elementary::{self, Elementary};
use crate::algebra::{Rat, control, factor};
use crate::builtins::numeric::functions;
use crate::builtins::numeric::precision::split;
use crate::runtime::arith::exact_value;
use crate::runtime::poly::{to_qmpoly, variables};
use crate::runtime::print::descend;
use crate::runtime::{Error, Poly, Result, Value, Var};

/// Above this degree, factoring could take longer than drawing.
const MAX_FACTORED_DEGREE: u64 = 1000;

/// A coefficient, and the powers of earlier steps that it multiplies.
struct Term {
    /// The exact real part.
    real: Rat,
    double: Complex64,
    powers: Vec<(usize, u64)>,
}

/// An operation on the results of earlier steps.
enum Step {
    Variable(usize),
    Sum(Vec<Term>),
    Quotient(usize, usize),
    Call(fn(&[f64]) -> f64, Elementary, Vec<usize>),
}

/// A function of at most two variables.
pub(super) struct Formula {
    steps: Vec<Step>,
    places: FxHashMap<Var, usize>,
    is_real: bool,
}

/// The variables of expressions, also those within functions, in the variable order.
pub(super) fn unknowns(values: &[Value]) -> Vec<Var> {
    let within = |var: Var| var.form().map_or_else(|| vec![var.clone()], |form| descend(|| unknowns(&form.args)));
    let mut found: Vec<Var> = variables(values).into_iter().flat_map(within).collect();
    found.sort();
    found.dedup();
    found
}

/// A polynomial as a product of powers: of a constant and the irreducibles if it is over Q, and else of itself.
pub(super) fn factors(poly: &Value) -> Vec<(Value, u64)> {
    let vars = variables([poly]);
    let exact = to_qmpoly(poly, &vars).filter(|_| !poly.is_number());
    let Some(exact) = exact.filter(|exact| exact.num().degrees().iter().all(|&degree| degree <= MAX_FACTORED_DEGREE))
    else {
        return vec![(poly.clone(), 1)];
    };
    let found = factor::multivariate(exact.num());
    let powers = found.factors.into_iter().map(|(factor, exponent)| (Poly::integral(&vars, factor), exponent));
    powers.chain([(Rat::new(found.constant, exact.den().clone()).into(), 1)]).collect()
}

impl Formula {
    /// A function with real coefficients.
    pub fn real(value: &Value, vars: &[Var]) -> Result<Formula> {
        Formula::new(value, vars, true)
    }

    pub fn complex(value: &Value, vars: &[Var]) -> Result<Formula> {
        Formula::new(value, vars, false)
    }

    fn new(value: &Value, vars: &[Var], is_real: bool) -> Result<Formula> {
        let steps = (0..vars.len()).map(Step::Variable).collect();
        let mut formula = Formula { steps, places: vars.iter().cloned().zip(0..).collect(), is_real };
        formula.add(value)?;
        Ok(formula)
    }

    fn term(&self, coeff: &Value, powers: Vec<(usize, u64)>) -> Result<Term> {
        let (re, im) = split(coeff);
        match (exact_value(re), re.to_f64(), im.to_f64()) {
            (Some(real), Some(re), Some(double)) if im.is_zero() || !self.is_real => {
                Ok(Term { real, double: Complex64::new(re, double), powers })
            }
            _ => Err(Error::new(format!(
                "{} is not a {} number",
                coeff.brief(),
                if self.is_real { "real" } else { "complex" }
            ))),
        }
    }

    /// Adds the steps for `value`, and returns the place of the last.
    fn add(&mut self, value: &Value) -> Result<usize> {
        let step = match value {
            Value::Frac(frac) => Step::Quotient(self.add(&frac.num)?, self.add(&frac.den)?),
            Value::Poly(poly) => {
                let places = poly.vars().iter().map(|var| descend(|| self.place(var))).collect::<Result<Vec<_>>>()?;
                let powers = |k| places.iter().copied().zip(poly.exps(k).iter().copied()).filter(|p| p.1 > 0).collect();
                Step::Sum((0..poly.len()).map(|k| self.term(&poly.coeff(k), powers(k))).collect::<Result<_>>()?)
            }
            _ => Step::Sum(vec![self.term(value, Vec::new())?]),
        };
        self.steps.push(step);
        Ok(self.steps.len() - 1)
    }

    fn place(&mut self, var: &Var) -> Result<usize> {
        if let Some(&place) = self.places.get(var) {
            return Ok(place);
        }
        let (Some(function), Some(extended), Some(form)) =
            (functions::of(var), elementary::named(&var.name), var.form())
        else {
            let error = Error::new(format!("{} has no numerical value", Value::from(var).brief()));
            return Err(error.hint("name the variable in the range, as in [t,0,1], and subst() all others"));
        };
        let args = form.args.iter().map(|arg| self.add(arg)).collect::<Result<_>>()?;
        self.places.insert(var.clone(), self.steps.len());
        self.steps.push(Step::Call(function.double, extended, args));
        Ok(self.steps.len() - 1)
    }

    /// The result of the last step, where `run` computes one from those before it.
    fn evaluate<T: Copy>(&self, run: impl Fn(&Step, &[T]) -> T) -> T {
        let mut results: Vec<T> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            control::checkpoint();
            results.push(run(step, &results));
        }
        results[results.len() - 1]
    }

    pub fn at(&self, x: f64) -> f64 {
        self.evaluate(|step, results| match step {
            Step::Variable(_) => x,
            Step::Sum(terms) => sum(terms, results),
            Step::Quotient(num, den) => results[*num] / results[*den],
            Step::Call(f, _, args) => f(&chosen(results, args)),
        })
    }

    pub fn at_complex(&self, z: Complex64) -> Complex64 {
        let power = |z: Complex64, e: u64| u32::try_from(e).map_or_else(|_| z.powf(e as f64), |e| z.powu(e));
        self.evaluate(|step, results| match step {
            Step::Variable(_) => z,
            Step::Sum(terms) => terms
                .iter()
                .map(|term| term.powers.iter().fold(term.double, |c, &(at, e)| c * power(results[at], e)))
                .sum(),
            Step::Quotient(num, den) => results[*num].fdiv(results[*den]),
            Step::Call(_, f, args) => (f.complex)(&chosen(results, args)),
        })
    }

    pub fn on_box(&self, sides: [Jet; 2]) -> Jet {
        self.evaluate(|step, results: &[Jet]| match step {
            Step::Variable(axis) => sides[*axis],
            Step::Sum(terms) => terms.iter().fold(Jet::constant(0.0), |sum, term| {
                sum + term.powers.iter().fold(Jet::constant(term.double.re), |c, &(at, e)| c * results[at].pow(e))
            }),
            Step::Quotient(num, den) => results[*num] * results[*den].recip(),
            Step::Call(_, f, args) => (f.on_box)(&chosen(results, args)),
        })
    }
}

fn chosen<T: Copy>(results: &[T], places: &[usize]) -> smallvec::SmallVec<[T; 2]> {
    places.iter().map(|&place| results[place]).collect()
}

/// Expanded polynomials such as Legendre's cancel badly in doubles, and are then summed again with more bits.
fn sum(terms: &[Term], results: &[f64]) -> f64 {
    let value = |term: &Term| term.powers.iter().fold(term.double.re, |c, &(at, e)| c * results[at].powf(e as f64));
    let (sum, size) = terms.iter().map(value).fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    if sum.abs() >= 1e-9 * size || !size.is_finite() {
        return sum;
    }
    let enclose = |bits| {
        let base = |at: usize| Complex::from(Ball::exact(&BigFloat::from_f64(results[at], 53), bits));
        let term = |Term { real, powers, .. }: &Term| {
            let coeff = Complex::from(Ball::from_rat(real, bits));
            powers.iter().fold(coeff, |product, &(at, exponent)| product * base(at).powi(exponent as i64))
        };
        terms.iter().fold(Complex::from(0), |sum, next| sum + term(next))
    };
    // A sum that still cancels with this many bits is far below one dot of any picture.
    let mut sums = [256, 4096].into_iter().map(|bits| enclose(bits).re);
    sums.find(|sum| !sum.may_be_zero()).map_or(0.0, |sum| sum.mid().to_f64())
}
