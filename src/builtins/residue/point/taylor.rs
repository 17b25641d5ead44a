//! The residue of an analytic numerator: its Taylor coefficients at the point, paired with the local cohomology class.
//!
//! Series keep only the monomials of the class, which include their divisors. A function of a series `g` is
//! `sum of f^(k)(g_0) (g - g_0)^k / k!`, so only functions of one variable are ever differentiated.

use std::collections::{BTreeMap, BTreeSet};

use super::setting::{Setting, is_generic};
use crate::algebra::ideal::Ratio;
use crate::algebra::ideal::local::{Monomial, Terms};
use crate::algebra::{Int, Rat, control};
use crate::builtins::numeric::precision::split;
use crate::builtins::residue::input::show;
use crate::builtins::residue::tidy;
use crate::runtime::arith::{add, div, mul, neg, sub};
use crate::runtime::poly::{fraction_parts, reduced, to_general, variables};
use crate::runtime::print::descend;
use crate::runtime::{Error, Interp, Result, Value, Var};

/// Taylor coefficients at the point.
type Series = BTreeMap<Monomial, Value>;

fn is_float(number: &Value) -> bool {
    <[&Value; 2]>::from(split(number)).iter().any(|part| matches!(part, Value::Float(_) | Value::BigFloat(_)))
}

/// The numbers in a polynomial or a quotient.
fn numbers(value: &Value) -> Vec<Value> {
    let (num, den) = fraction_parts(value);
    let own =
        |part: &Value| to_general(part, &variables([part])).map(|poly| poly.coeffs().to_vec()).unwrap_or_default();
    [own(num), own(&den)].concat()
}

/// Whether `phi` has functions, or exact numbers outside Q.
pub fn is_needed(phi: &Value) -> bool {
    !variables([phi]).iter().all(is_generic) || numbers(phi).iter().any(|c| c.to_rat().is_none() && !is_float(c))
}

/// Refuses floating-point numbers, even inside functions.
fn check_exact(phi: &Value) -> Result<()> {
    let mut pending = vec![phi.clone()];
    while let Some(value) = pending.pop() {
        if let Some(float) = numbers(&value).into_iter().find(is_float) {
            return Err(Error::new(format!("argument 1 has the floating-point coefficient {float}"))
                .hint("residues are exact: write a fraction, such as 9/10 for 0.9"));
        }
        pending.extend(variables([&value]).iter().filter_map(|var| Some(var.form()?.args.clone())).flatten());
    }
    Ok(())
}

pub fn residue(
    it: &mut Interp,
    setting: &Setting,
    phi: &Value,
    point: &[Value],
    class: &Terms<Ratio>,
) -> Result<Value> {
    check_exact(phi)?;
    if class.is_empty() {
        return Ok(Value::ZERO);
    }
    let (one, monomials) = (Monomial::one(point.len()), class.iter().map(|term| term.0.clone()).collect());
    let coordinate = |(var, a): (usize, &Value)| {
        (setting.vars[var].clone(), Series::from([(one.clone(), a.clone()), (one.with(var, 1), Value::ONE)]))
    };
    let known = point.iter().enumerate().map(coordinate).collect();
    let series = Expansion { it, setting, one, monomials, known }.of(phi)?;
    let mut sum = Value::ZERO;
    for (coeff, weight) in class.iter().filter_map(|(monomial, weight)| Some((series.get(monomial)?, weight))) {
        sum = reduced(&add(&sum, &mul(coeff, &setting.value(weight))?)?);
    }
    tidy(it, &sum)
}

struct Expansion<'a> {
    it: &'a mut Interp,
    setting: &'a Setting,
    one: Monomial,
    monomials: BTreeSet<Monomial>,
    /// The series of the coordinates, and of the functions met so far.
    known: Vec<(Var, Series)>,
}

impl Expansion<'_> {
    fn constant(&self, value: Value) -> Series {
        Series::from([(self.one.clone(), value)])
    }

    /// `sum + a b`.
    fn plus_product(&self, mut sum: Series, a: &Series, b: &Series) -> Result<Series> {
        for (left, factor) in a.iter().filter(|(_, factor)| !factor.is_zero()) {
            control::checkpoint();
            for (product, coeff) in b.iter().map(|(right, coeff)| (left.times(right), coeff)) {
                if self.monomials.contains(&product) {
                    let entry = sum.entry(product).or_default();
                    *entry = reduced(&add(entry, &mul(factor, coeff)?)?);
                }
            }
        }
        Ok(sum)
    }

    fn of(&mut self, value: &Value) -> Result<Series> {
        if self.setting.coordinate_in(value).is_none() {
            let constant = tidy(self.it, value)?;
            return Ok(self.constant(constant));
        }
        let Value::Poly(poly) = value else {
            let value = reduced(value);
            let (num, den) = fraction_parts(&value);
            let (num, den) = (self.of(num)?, self.of(&den)?);
            return self.quotient(num, den);
        };
        let (base, mut sum) = (descend(|| self.of_variable(poly.main_var()))?, Series::new());
        let (mut power, mut reached) = (self.constant(Value::ONE), 0);
        for (exponent, coeff) in poly.coefficients_in(0).into_iter().rev() {
            power = self.times_power(power, &base, exponent - reached)?;
            reached = exponent;
            let coeff = descend(|| self.of(&coeff))?;
            sum = self.plus_product(sum, &coeff, &power)?;
        }
        Ok(sum)
    }

    fn times_power(&self, series: Series, base: &Series, exponent: u64) -> Result<Series> {
        let series = if exponent % 2 == 1 { self.plus_product(Series::new(), &series, base)? } else { series };
        if exponent < 2 {
            return Ok(series);
        }
        self.times_power(series, &self.plus_product(Series::new(), base, base)?, exponent / 2)
    }

    /// Takes out the value at the point.
    fn take_constant(&mut self, series: &mut Series) -> Result<Value> {
        tidy(self.it, &series.remove(&self.one).unwrap_or_default())
    }

    fn quotient(&mut self, mut series: Series, mut den: Series) -> Result<Series> {
        let constant = self.take_constant(&mut den)?;
        if constant.is_zero() {
            return Err(Error::new("the numerator has a pole at the point: its denominator vanishes there"));
        }
        for monomial in &self.monomials {
            let Some(coeff) = series.get_mut(monomial) else { continue };
            *coeff = reduced(&div(coeff, &constant)?);
            let term = Series::from([(monomial.clone(), neg(coeff)?)]);
            series = self.plus_product(series, &term, &den)?;
        }
        Ok(series)
    }

    fn of_variable(&mut self, var: &Var) -> Result<Series> {
        if let Some((_, series)) = self.known.iter().find(|(known, _)| known == var) {
            return Ok(series.clone());
        }
        let Some(form) = var.form() else { return Ok(self.constant(var.into())) };
        let varies = |&place: &usize| self.setting.coordinate_in(&form.args[place]).is_some();
        let series = match (&*var.name, &(0..form.args.len()).filter(varies).collect::<Vec<_>>()[..]) {
            (_, []) => self.of(&var.into())?,
            ("pow", [0, 1]) => {
                let exponent = mul(&form.args[1], &self.it.form("log", &form.args[..1])?)?;
                let power = self.it.form("exp", &[exponent])?;
                self.of(&power)?
            }
            (name, &[place]) if !matches!(name, "abs" | "factorial") => self.composition(var, &form.args, place)?,
            _ => return Err(Error::new(format!("the Taylor series of {} is not known", show(var)))),
        };
        self.known.push((var.clone(), series.clone()));
        Ok(series)
    }

    /// The series of the function `var`, of whose arguments only that at `place` varies.
    fn composition(&mut self, var: &Var, args: &[Value], place: usize) -> Result<Series> {
        let mut inner = self.of(&args[place])?;
        let centre = self.take_constant(&mut inner)?;
        let singular =
            || Error::new(format!("the numerator is not analytic at the point: {} is singular there", show(var)));
        // Poles and log(0) show as errors below, but at these branch points the function has a value.
        let radicand = match &*var.name {
            "pow" if place == 0 => centre.clone(),
            "asin" | "acos" | "acosh" => sub(&mul(&centre, &centre)?, &Value::ONE)?,
            "asinh" => add(&mul(&centre, &centre)?, &Value::ONE)?,
            _ => Value::ONE,
        };
        if tidy(self.it, &radicand)?.is_zero() {
            return Err(singular());
        }
        let (dummy, mut args) = (&self.setting.vars[0], args.to_vec());
        args[place] = dummy.into();
        let orders = var.form().map(|form| form.orders.clone()).unwrap_or_default();
        let (mut derivative, mut coeffs) = (self.it.apply_form(&var.name, args, orders)?, Vec::new());
        // The first derivative shows a singularity even if the value alone is needed.
        for k in 0..=self.monomials.last().map_or(0, Monomial::degree).max(1) {
            let value = self.it.substitute(&derivative, dummy, &centre, true);
            coeffs.push(value.and_then(|value| tidy(self.it, &value)).map_err(|_| singular())?);
            let scale = Rat::new(Int::ONE, Int::from(u64::from(k) + 1));
            derivative = mul(&self.it.derivative(&derivative, dummy)?, &scale.into())?;
        }
        let horner = |sum: Series, coeff: Value| self.plus_product(self.constant(coeff), &sum, &inner);
        coeffs.into_iter().rev().try_fold(Series::new(), horner)
    }
}
