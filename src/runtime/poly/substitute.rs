//! Substituting values for variables.

use smallvec::SmallVec;

use super::{Body, Poly, reduced, to_qpoly};
use crate::algebra::upoly::compose::Composer;
use crate::algebra::{Int, Integral, MPoly, QMPoly, QPoly, Rat, ZMPoly, control};
use crate::runtime::arith::{add, div, mul, power, sum};
use crate::runtime::print::descend;
use crate::runtime::{Error, Interp, Result, Value, Var};

/// Horner's rule on coefficients with their exponents, highest first.
fn horner(terms: impl IntoIterator<Item = (u64, Value)>, point: &Value) -> Result<Value> {
    let raised = |total: Value, exponent: u64| match exponent {
        0 => Ok(total),
        1 => mul(&total, point),
        _ => mul(&total, &power(point, &exponent.into())?),
    };
    let mut terms = terms.into_iter();
    let (mut above, mut total) = terms.next().unwrap_or_default();
    for (exponent, coeff) in terms {
        control::checkpoint();
        total = add(&raised(total, above - exponent)?, &coeff)?;
        above = exponent;
    }
    raised(total, above)
}

/// Up to this many terms, a float is substituted term by term, without forming the coefficient polynomials.
const FEW_TERMS: usize = 16;

/// Composition repays its set-up from this degree on.
const COMPOSED_DEGREE: u64 = 32;

/// `poly` with the polynomial `inner` for the variable at `place`, in that same variable.
fn composed(poly: &QMPoly, place: usize, inner: &QPoly) -> QMPoly {
    let (nvars, degree) = (poly.num().nvars(), poly.num().degree(place));
    let (mut composer, mut terms) = (Composer::new(inner), Vec::new());
    for (mut exps, part) in poly.num().dense_parts(place) {
        for (exponent, coeff) in (0..).zip(composer.cleared(&part, degree as usize).into_coeffs()) {
            exps[place] = exponent;
            terms.push((exps.clone(), coeff));
        }
    }
    QMPoly::new(ZMPoly::from_terms(nvars, terms), poly.den() * inner.den().pow(degree))
}

/// Whether a polynomial has at least a quarter of the terms that its degree in one variable allows.
fn is_dense(poly: &Poly, place: usize) -> bool {
    poly.degree(&poly.vars[place]) / 4 <= poly.len() as u64
}

/// `poly` with the fraction `point` for the variable at `place`, by Horner's rule in integers.
fn at_rational(poly: &QMPoly, place: usize, point: &Rat) -> QMPoly {
    let num = poly.num();
    let degree = num.degree(place);
    // The terms that agree in all other variables, with their exponents in this one descending.
    let mut order: Vec<usize> = (0..num.len()).collect();
    let others = |term: usize| (&num.exps(term)[..place], &num.exps(term)[place + 1..]);
    order.sort_by(|&a, &b| others(b).cmp(&others(a)));
    let mut image = ZMPoly::zero(num.nvars());
    let mut exps = vec![0; num.nvars()];
    let raised = |base: &Int, exponent: u64| if exponent == 1 { base.clone() } else { base.pow(exponent) };
    for group in order.chunk_by(|&a, &b| others(a) == others(b)) {
        control::checkpoint();
        let (mut total, mut scale, mut above) = (Int::ZERO, Int::ONE, degree);
        for &term in group {
            let step = above - num.exps(term)[place];
            if !total.is_zero() {
                total *= &raised(point.num(), step);
            }
            if !point.is_integer() {
                scale *= &raised(point.den(), step);
            }
            total.add_mul(&num.coeffs()[term], &scale);
            above -= step;
        }
        if above > 0 && !total.is_zero() {
            total *= &raised(point.num(), above);
        }
        exps.copy_from_slice(num.exps(group[0]));
        exps[place] = 0;
        image.push_nonzero(&exps, total);
    }
    let power = point.den().pow(degree);
    if point.den().bits() <= 64 {
        return QMPoly::new(image, poly.den() * power);
    }
    // Modulo a prime of the point's denominator, the image is a multiple of the leading coefficient. So only the primes
    // of that coefficient can cancel, and the gcd of two long numbers is spared.
    let (mut image, mut power) = (image, power);
    let mut suspect = num.lead_in(place).content_with(point.den());
    while !image.is_zero() && !suspect.is_one() {
        control::checkpoint();
        suspect = image.content_with(&(&suspect * &suspect).gcd(&power));
        (image, power) = (image.divided(&suspect), power.divided(&suspect));
    }
    let (image, den) = QMPoly::new(image, poly.den().clone()).into_parts();
    if image.is_zero() { image.into() } else { QMPoly::reduced(image, den * power) }
}

impl Poly {
    /// The value with `point` for the variable at `place`.
    pub fn evaluate(&self, place: usize, point: &Value) -> Result<Value> {
        if point.is_zero() {
            return Ok(self.coefficient(place, 0));
        }
        if self.wide().is_some() && !matches!(point, Value::Frac(_)) {
            return horner(self.coefficients_in(place), point);
        }
        if let Some(value) = point.small().and_then(|point| self.evaluate_tiny(place, point)) {
            return Ok(value);
        }
        match (self.body(), point) {
            (_, Value::Float(_) | Value::BigFloat(_)) if self.vars.len() == 1 => {
                horner((0..self.len()).map(|term| (self.exps(term)[0], self.coeff(term))), point)
            }
            (_, Value::Float(_) | Value::BigFloat(_)) if self.len() <= FEW_TERMS => self.at_float(place, point),
            (Body::Rational(poly), Value::Int(_) | Value::Rat(_)) => {
                Ok(self.with_rational(at_rational(poly, place, &point.to_rat().unwrap_or_default())))
            }
            (Body::Rational(poly), _) if point.as_var().is_some_and(|var| self.place(var).is_none()) => {
                let mut vars = self.vars.to_vec();
                vars[place..=place].clone_from_slice(&super::variables([point]));
                Ok(Poly::rational(&vars, poly.clone()))
            }
            (Body::Rational(poly), Value::Poly(inner))
                if let [var] = inner.vars()
                    && self.place(var).is_none_or(|own| own == place)
                    && poly.num().degree(place) >= COMPOSED_DEGREE
                    && inner.len() > 1
                    && is_dense(self, place)
                    && is_dense(inner, 0)
                    && let Some(inner) = to_qpoly(point, var) =>
            {
                let mut vars = self.vars.to_vec();
                vars[place] = var.clone();
                Ok(Poly::rational(&vars, composed(poly, place, &inner)))
            }
            // The denominators of an uncancelled result depend on the order of the operations: work from the main variable down.
            (_, Value::Frac(_)) if place > 0 => {
                let var = &self.vars[place];
                self.rebuilt(|coeff| match coeff {
                    Value::Poly(poly) => poly.place(var).map_or(Ok(coeff.clone()), |place| poly.evaluate(place, point)),
                    _ => Ok(coeff.clone()),
                })
            }
            _ => horner(self.coefficients_in(place), point),
        }
    }

    /// Horner's rule for each monomial in the other variables. Each takes a step for every exponent that occurs, so it
    /// rounds as the rule on whole coefficient polynomials does.
    fn at_float(&self, place: usize, point: &Value) -> Result<Value> {
        let others = |term: usize| (&self.exps(term)[..place], &self.exps(term)[place + 1..]);
        let mut order: SmallVec<[usize; FEW_TERMS]> = (0..self.len()).collect();
        order.sort_by(|&a, &b| others(b).cmp(&others(a)));
        let mut exponents: SmallVec<[u64; FEW_TERMS]> = order.iter().map(|&term| self.exps(term)[place]).collect();
        exponents.sort_unstable_by(|a, b| b.cmp(a));
        exponents.dedup();
        let mut image = MPoly::with_capacity(self.vars.len(), self.len());
        for group in order.chunk_by(|&a, &b| others(a) == others(b)) {
            let mut terms = group.iter().peekable();
            let steps = exponents.iter().map(|&exponent| {
                let term = terms.next_if(|&&term| self.exps(term)[place] == exponent);
                (exponent, term.map_or(Value::ZERO, |&term| self.coeff(term)))
            });
            let mut exps: SmallVec<[u64; 8]> = SmallVec::from_slice(self.exps(group[0]));
            exps[place] = 0;
            image.push_nonzero(&exps, horner(steps, point)?);
        }
        Ok(Poly::general(&self.vars, image))
    }

    /// The sum of the powers of the main variable times the images of their coefficients.
    fn rebuilt(&self, mut image: impl FnMut(&Value) -> Result<Value>) -> Result<Value> {
        let main = Value::from(self.main_var());
        let terms = self
            .coefficients_in(0)
            .into_iter()
            .map(|(exponent, coeff)| mul(&descend(|| image(&coeff))?, &power(&main, &exponent.into())?));
        sum(terms.collect::<Result<_>>()?)
    }

    /// Replaces each variable for which `image` gives a value, all at the same time.
    pub fn map_vars(&self, image: &impl Fn(&Var) -> Option<Value>) -> Result<Value> {
        let inner = |coeff: &Value| match coeff {
            Value::Poly(poly) if poly.vars.iter().any(|var| image(var).is_some()) => poly.map_vars(image),
            _ => Ok(coeff.clone()),
        };
        let Some(point) = image(self.main_var()) else { return self.rebuilt(inner) };
        let terms =
            self.coefficients_in(0).into_iter().map(|(exponent, coeff)| Ok((exponent, descend(|| inner(&coeff))?)));
        horner(terms.collect::<Result<Vec<_>>>()?, &point)
    }
}

/// A number, polynomial or rational function with each listed variable replaced by its image, all at the same time.
pub fn replace_vars(value: &Value, images: &[(Var, Value)]) -> Result<Value> {
    match value {
        Value::Poly(poly) => {
            poly.map_vars(&|var| images.iter().find(|(own, _)| own == var).map(|(_, image)| image.clone()))
        }
        Value::Frac(frac) => div(&replace_vars(&frac.num, images)?, &replace_vars(&frac.den, images)?),
        _ => Ok(value.clone()),
    }
}

impl Interp {
    /// What `subst` gives for one variable in a number, polynomial or rational function.
    /// With `into_forms`, the arguments of function forms are substituted too.
    pub fn substitute(&mut self, value: &Value, var: &Var, point: &Value, into_forms: bool) -> Result<Value> {
        match value {
            Value::Poly(poly) => {
                let mut images = Vec::new();
                for own in poly.vars().iter().filter(|own| into_forms && *own != var) {
                    let Some(form) = own.form() else { continue };
                    let args = form.args.iter().map(|arg| descend(|| self.substitute(&reduced(arg), var, point, true)));
                    let args = args.collect::<Result<Vec<_>>>()?;
                    if args != form.args || self.settings.evalef != 0 {
                        images.push((own.clone(), self.apply_form(&own.name, args, form.orders.clone())?));
                    }
                }
                if images.is_empty() {
                    return poly.place(var).map_or(Ok(value.clone()), |place| poly.evaluate(place, point));
                }
                images.push((var.clone(), point.clone()));
                replace_vars(value, &images)
            }
            Value::Frac(frac) => {
                let num = self.substitute(&frac.num, var, point, into_forms)?;
                match self.substitute(&frac.den, var, point, into_forms)? {
                    den if den.is_zero() => Err(Error::new("the substitution makes the denominator zero")),
                    den => Ok(reduced(&div(&num, &den)?)),
                }
            }
            _ => Ok(value.clone()),
        }
    }
}
