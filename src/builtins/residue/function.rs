//! Questions about one function: its series, a residue, a sum of residues, an integral or a transform.

use super::exact::{Exact, Outcome, exactly, indeterminates};
use super::{apart, input};
use crate::algebra::Int;
use crate::algebra::constant::Polynomial;
use crate::algebra::number_theory::is_prime;
use crate::algebra::series::{self, Point, coefficient};
use crate::builtins::Topic;
use crate::residue::function::{self, Meromorphic, RationalFunction, Region};
use crate::runtime::poly::fraction_parts;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, Var};

pub const TOPIC: Topic = Topic {
    title: "Series, sums of residues and integrals",
    entries: &[
        Builtin::extra(
            "series(F,z,A,N)",
            "The Laurent series of an elementary function at z = A or at \"infinity\", as [K,[c_K,...,c_N]]: c_k \
             multiplies (z-A)^k, or z^(-k) at infinity.",
            "series(1/sin(z)^2,z,0,4);",
            laurent_series,
        ),
        Builtin::extra(
            "series_coef(F,z,N|mod=P)",
            "The coefficient of z^N in the series at 0, perhaps modulo a prime. For a rational F it takes about log N steps.",
            "series_coef(z/(1-z-z^2),z,100);",
            series_coef,
        ),
        Builtin::extra(
            "residue_sum(F,z|factor=G,inside=[C,R],half=\"upper\")",
            "The sum of the residues at the finite poles, or only at the roots of G, within a disc, or in the upper, \
             lower, left or right half plane.",
            "residue_sum(1/(z^2+4*z+1),z|inside=[0,1]);",
            residue_sum,
        ),
        Builtin::extra(
            "real_integral(F,z)",
            "The integral over the real line of a rational function, perhaps times cos(a*z), sin(a*z) or exp(@i*a*z).",
            "real_integral(cos(z)/(z^2+1)^2,z);",
            real_integral,
        ),
        Builtin::extra(
            "inverse_laplace(F,s,t)",
            "The function of t whose Laplace transform is the rational function F of s.",
            "inverse_laplace(1/(s*(s^2+2*s+5)),s,t);",
            inverse_laplace,
        ),
        Builtin::extra(
            "apart(F,z|latex=1)",
            "The partial fractions of a rational function as text with factored denominators, or as LaTeX.",
            "apart(1/(z^2*(z-a)),z);",
            apart::apart,
        ),
    ],
};

/// Argument `index` as an indeterminate.
fn indeterminate<'a>(args: &'a Args, index: usize) -> Result<&'a Var> {
    args.read(index, "a variable, and not a constant or a function of one", |value| {
        value.as_var().filter(|var| var.form().is_none())
    })
}

/// Runs `work` on a call `name(F,z,...)` that may have the given options.
pub(super) fn of_function(
    it: &mut Interp,
    args: &Args,
    options: &[&str],
    work: impl Fn(&mut Exact) -> Outcome<Value>,
) -> Result<Value> {
    input::only_options(args, options)?;
    args.read(0, "a function of the variable", |value| value.is_scalar().then_some(()))?;
    exactly(it, Some(indeterminate(args, 1)?), args, work)
}

/// Argument 3 as the point of a series.
fn point(exact: &mut Exact, args: &Args) -> Outcome<Point> {
    if args[2].as_bytes() == Some(b"infinity") {
        exact.place = " at infinity".into();
        return Ok(Point::Infinity);
    }
    let value = args.read(2, "a constant or \"infinity\"", |value| value.is_scalar().then_some(value))?;
    exact.place = format!(" at {} = {}", args[1], value.brief());
    Ok(Point::Finite(exact.constant(value)?))
}

/// `residue(F,z,A)`.
pub(super) fn residue(it: &mut Interp, args: &Args) -> Result<Value> {
    of_function(it, args, &[], |exact| {
        let (root, point) = (exact.function(&args[0])?, point(exact, args)?);
        let residue = function::residue_at(exact.field, &exact.expression, root, &point)?;
        exact.value(&residue)
    })
}

fn laurent_series(it: &mut Interp, args: &Args) -> Result<Value> {
    let order = args.small(3)?;
    of_function(it, args, &[], |exact| {
        let (root, point) = (exact.function(&args[0])?, point(exact, args)?);
        let series = series::expand(exact.field, &exact.expression, root, &point, order)?;
        // The first coefficient is promised not to be 0.
        series.terms().coeff(0).vanishes()?;
        let coefficients = series.coefficients().iter().map(|coeff| exact.value(coeff)).collect::<Outcome<Vec<_>>>()?;
        Ok(Value::list([series.start().into(), Value::list(coefficients)]))
    })
}

fn series_coef(it: &mut Interp, args: &Args) -> Result<Value> {
    let read_prime = |value: &Value| {
        let fault = || Error::new(format!("the option mod must be a prime, but it is {}", value.brief()));
        value.as_int().filter(|n| !n.is_negative() && is_prime(n)).cloned().ok_or_else(fault)
    };
    let (n, prime): (&Int, Option<Int>) =
        (args.read(2, "an integer", Value::as_int)?, args.option("mod").map(read_prime).transpose()?);
    of_function(it, args, &["mod"], |exact| {
        exact.place = format!(" at {} = 0", args[1]);
        let root = exact.function(&args[0])?;
        let value = coefficient::of(exact.field, &exact.expression, root, n, prime.as_ref())?;
        exact.value(&value)
    })
}

/// A denominator, after checking that the rounding of decimals has not split its roots. It is read before all else, so
/// that decimals elsewhere do not put it in doubt.
pub(super) fn denominator(exact: &mut Exact, value: &Value) -> Outcome<Polynomial> {
    let id = exact.function(value)?;
    let den = exact.polynomial(id)?;
    if exact.expression.has_decimals {
        function::check_poles(&den)?;
    }
    Ok(den)
}

/// The numerator and the [`denominator`] of a value, as they are stored.
fn over_polynomial(exact: &mut Exact, value: &Value) -> Outcome<(series::NodeId, Polynomial)> {
    let (num, den) = fraction_parts(value);
    let den = denominator(exact, &den)?;
    Ok((exact.function(num)?, den))
}

/// A value that must be a rational function.
pub(super) fn rational(exact: &mut Exact, value: &Value) -> Outcome<RationalFunction> {
    let (num, den) = over_polynomial(exact, value)?;
    Ok(RationalFunction::new(&exact.polynomial(num)?, &den, &[])?)
}

/// A polynomial or an entire function over a denominator, which `build` supplies for a polynomial numerator.
pub(super) fn meromorphic(
    exact: &mut Exact,
    num: series::NodeId,
    build: impl FnOnce(&Polynomial) -> Outcome<RationalFunction>,
) -> Outcome<Meromorphic> {
    if let Some(id) = exact.expression.singular_part(num) {
        return Err(exact.not_rational(id).into());
    }
    let top = exact.expression.polynomial(num);
    let entire = top.is_none().then(|| (exact.expression.clone(), num));
    Ok(Meromorphic { rational: build(&top.unwrap_or_else(Polynomial::one))?, entire })
}

/// The region of the options `inside` and `half`.
fn region(exact: &mut Exact, args: &Args) -> Outcome<Option<Region>> {
    let fault = |text: &str| Err(Error::new(text).into());
    match (&args.option("inside").map(Value::items), args.option("half").map(Value::as_bytes)) {
        (None, None) => Ok(None),
        (Some(_), Some(_)) => fault("give only one of the options inside and half"),
        (_, Some(Some(b"upper"))) => Ok(Some(Region::Upper)),
        (_, Some(Some(b"lower"))) => Ok(Some(Region::Lower)),
        (_, Some(Some(b"left"))) => Ok(Some(Region::Left)),
        (_, Some(Some(b"right"))) => Ok(Some(Region::Right)),
        (_, Some(_)) => fault("the option half must be \"upper\", \"lower\", \"left\" or \"right\""),
        (Some(Some(disc)), _) if let [centre, radius] = &disc[..] => {
            let (centre, radius) = (exact.constant(centre)?, exact.constant(radius)?);
            if !radius.is_real() || radius.sign().is_ok_and(|sign| sign.is_le()) {
                return fault("the radius in the option inside must be positive");
            }
            Ok(Some(Region::Disc(centre, radius)))
        }
        _ => fault("the option inside must be a list [centre,radius]"),
    }
}

fn residue_sum(it: &mut Interp, args: &Args) -> Result<Value> {
    of_function(it, args, &["factor", "inside", "half"], |exact| {
        let (num, den) = over_polynomial(exact, &args[0])?;
        let factor = args.option("factor").map(|value| chosen_factor(exact, value, &den)).transpose()?;
        let region = region(exact, args)?;
        let function = meromorphic(exact, num, |top| Ok(RationalFunction::new(top, &den, &Vec::from_iter(&factor))?))?;
        let sum = function::residue_sum(exact.field, &function, factor.as_ref(), region.as_ref())?;
        exact.value(&sum)
    })
}

/// The option `factor`. With decimals it must divide the denominator exactly, or its roots would miss the poles.
fn chosen_factor(exact: &mut Exact, value: &Value, den: &Polynomial) -> Outcome<Polynomial> {
    let id = exact.function(value)?;
    let factor = exact.polynomial(id)?;
    if exact.expression.has_decimals {
        function::check_poles(&(den * &factor))?;
    }
    if factor.is_zero() { Err(Error::new("the option factor must not be 0").into()) } else { Ok(factor) }
}

fn real_integral(it: &mut Interp, args: &Args) -> Result<Value> {
    of_function(it, args, &[], |exact| {
        let (num, den) = over_polynomial(exact, &args[0])?;
        let whole = exact.function(&args[0])?;
        let integral = function::real_integral(exact.field, &exact.expression, whole, num, &den)?;
        exact.value(&integral)
    })
}

fn inverse_laplace(it: &mut Interp, args: &Args) -> Result<Value> {
    let time = indeterminate(args, 2)?;
    if indeterminates(&args[..2]).contains(time) {
        return Err(args.expected(2, "a variable that does not occur in the first two"));
    }
    of_function(it, args, &[], |exact| {
        let (transform, time) = (rational(exact, &args[0])?, exact.parameter(time));
        let original = function::inverse_laplace(exact.field, &transform, &time)?;
        exact.value(&original)
    })
}
