//! The arguments `(F)` or `(Num,Den)` of the functions that answer at all poles.

use super::exact::{Exact, Outcome, exactly, indeterminates};
use super::{function, input};
use crate::algebra::constant::Polynomial;
use crate::algebra::series::NodeId;
use crate::residue::fraction::Fraction;
use crate::residue::function::{Meromorphic, RationalFunction, check_poles, is_separated};
use crate::runtime::poly::{fraction_parts, reduced, variables};
use crate::runtime::{Args, Error, Interp, Poly, Result, Value, Var, arith};

/// A function as the user gave it.
pub struct Quotient {
    /// The variable of the poles.
    pub var: Var,
    /// The numerator and the denominator, which is a list as given or else no fraction.
    parts: [Value; 2],
    /// The entries of a listed denominator.
    listed: Option<Vec<(Value, u64)>>,
}

impl Quotient {
    pub fn read(it: &mut Interp, args: &Args) -> Result<Quotient> {
        let num = reduced(args.scalar(0)?);
        let den = args.get(1).map_or(Value::ONE, reduced);
        let listed = input::listed_factors(&den)?;
        let (top, below_top) = fraction_parts(&num);
        // The variable is that of the denominator as it was written, before anything cancels.
        let written = args.get(1).cloned().unwrap_or_else(|| fraction_parts(&args[0]).1);
        let candidates = Some(indeterminates([&written])).filter(|own| !own.is_empty());
        let candidates = candidates.unwrap_or_else(|| indeterminates([&below_top]));
        let var = match (input::var_option(args)?, &candidates[..]) {
            (Some(var), _) => input::not_a_form(var)?,
            (None, [var]) => var.clone(),
            (None, []) => indeterminates(args.iter()).first().cloned().unwrap_or_else(|| it.vars.named("x")),
            (None, [first, second, ..]) => {
                let (place, call) = if args.len() == 1 { ("the denominator", "F") } else { ("argument 2", "Num,Den") };
                return Err(input::several_variables(place, first, second, call));
            }
        };
        let parts = match fraction_parts(&den) {
            _ if listed.is_some() => [num.clone(), den.clone()],
            (bottom, below_bottom) => [arith::mul(top, &below_bottom)?, arith::mul(bottom, &below_top)?],
        };
        Ok(Quotient { var, parts, listed })
    }

    /// The function with polynomials over Q, in which every other indeterminate and form is a free parameter.
    /// `None` if it is no such function, or if the true values of the forms would change its poles.
    pub fn over_free_parameters(&self, it: &mut Interp, args: &Args) -> Option<(input::Variables, Fraction)> {
        let forms_in = |values: &[Value]| -> Vec<Var> {
            variables(values).into_iter().filter(|var| var.form().is_some_and(|form| !form.args.is_empty())).collect()
        };
        let below = [self.parts[1].clone(), fraction_parts(&self.parts[0]).1];
        let is_radical = |form: &Var| &*form.name == "pow" && indeterminates([&form.into()]).is_empty();
        if forms_in(&below).iter().any(is_radical) || args.len() == 1 && !forms_in(&self.parts).is_empty() {
            return None;
        }
        let (vars, fraction) =
            super::fraction::read(it, &args.with_values(&self.parts), Some(self.var.clone())).ok()?;
        if forms_in(&below).is_empty() {
            return Some((vars, fraction));
        }
        let is_generic = exactly(it, Some(&self.var), &self.parts, |exact| {
            let mut factors = Vec::new();
            for factor in fraction.denominator_factors() {
                let id = exact.function(&Poly::rational(&vars.all, factor.clone()))?;
                let own = exact.polynomial(id)?;
                if own.lead().vanishes()? || own.degree() as u64 != factor.num().degree(vars.main) {
                    return Ok(false);
                }
                factors.push(own);
            }
            Ok(is_separated(&factors[1..])?)
        });
        is_generic.ok()?.then_some((vars, fraction))
    }

    /// Runs `work` on the function with exact coefficients. Only with `may_be_entire` need it not be rational.
    pub fn exactly(
        &self,
        it: &mut Interp,
        may_be_entire: bool,
        work: impl Fn(&mut Exact, Meromorphic) -> Outcome<Value>,
    ) -> Result<Value> {
        exactly(it, Some(&self.var), &self.parts, |exact| {
            let (num, powers) = self.powers(exact)?;
            if !may_be_entire {
                exact.polynomial(num)?;
            }
            let function = function::meromorphic(exact, num, |top| match &self.listed {
                Some(_) => Ok(RationalFunction::listed(top, &powers)?),
                None => Ok(RationalFunction::new(top, &powers[0].0, &[])?),
            })?;
            work(exact, function)
        })
    }

    /// The numerator, and the denominator as a product of powers of polynomials.
    fn powers(&self, exact: &mut Exact) -> Outcome<(NodeId, Vec<(Polynomial, u64)>)> {
        let Some(listed) = &self.listed else {
            let den = function::denominator(exact, &self.parts[1])?;
            return Ok((exact.function(&self.parts[0])?, vec![(den, 1)]));
        };
        let (num, below) = fraction_parts(&self.parts[0]);
        let (mut num, mut powers) = (num.clone(), Vec::new());
        for (factor, order) in listed.iter().chain([&(below, 1)]) {
            if !factor.is_scalar() {
                return Err(
                    Error::new(format!("the factor {} of argument 2 is {}", factor.brief(), factor.kind())).into()
                );
            }
            let (top, bottom) = fraction_parts(factor);
            num = arith::mul(&num, &arith::power(&bottom, &(*order).into())?)?;
            let id = exact.function(top)?;
            powers.push((exact.polynomial(id)?, *order));
        }
        if exact.expression.has_decimals {
            check_poles(&powers.iter().fold(Polynomial::one(), |product, (factor, _)| product * factor))?;
        }
        Ok((exact.function(&num)?, powers))
    }
}
