//! The questions about all zeros.

use super::setting::{self, Setting};
use super::{polys_value, residues_value, with_residue};
use crate::builtins::numeric::precision::from_parts;
use crate::builtins::residue::input;
use crate::builtins::residue::numeric::digits_option;
use crate::residue::point::global::{Conjugates, Integrand, NumericPoint, numeric};
use crate::residue::point::{Method, Question, check_square};
use crate::runtime::{Args, Error, Interp, Poly, Result, Value};

/// The arguments `Phi,Fs`. With `is_linear`, the answer is linear in `Phi`.
fn question(setting: &Setting, args: &Args, method: Method, is_linear: bool) -> Result<Question> {
    let equations = setting.equations(args, 1)?;
    check_square(equations.len(), setting.nmain)?;
    Ok(Question { phi: setting.ratio(args.scalar(0)?, "argument 1", is_linear)?, equations, method })
}

pub fn global_residue(_: &mut Interp, args: &Args) -> Result<Value> {
    input::only_options(args, &[])?;
    let setting = Setting::new(setting::coordinates(args, 2)?, args);
    let Question { phi, equations, .. } = question(&setting, args, Method::Fastest, true)?;
    Ok(setting.value(&Integrand::new(&phi, &equations).global_residue()?))
}

fn method(args: &Args) -> Result<Method> {
    match args.option("method").map(Value::to_string).as_deref() {
        None => Ok(Method::Fastest),
        Some("shape") => Ok(Method::Shape),
        Some("shape_local") => Ok(Method::ShapeLocal),
        Some("R") => Ok(Method::FirstOrder),
        Some(other) => {
            Err(Error::new(format!("there is no method {other}, only \"shape\", \"shape_local\" and \"R\"")))
        }
    }
}

fn is_univariate(args: &Args) -> Result<bool> {
    match args.option("form").map(Value::to_string).as_deref() {
        None | Some("lexicographic") => Ok(false),
        Some("univariate") => Ok(true),
        Some(other) => Err(Error::new(format!("there is no form {other}, only \"lexicographic\" and \"univariate\""))),
    }
}

pub fn point_residues(it: &mut Interp, args: &Args) -> Result<Value> {
    input::only_options(args, &["form", "method", "var"])?;
    let (method, is_univariate) = (method(args)?, is_univariate(args)?);
    let mut setting = Setting::new(setting::coordinates(args, 2)?, args);
    setting.vars = with_residue(it, args, setting.vars)?;
    setting.vars[setting.nmain..].rotate_right(1);
    let (question, vars) = (question(&setting, args, method, false)?, &setting.vars);
    if !is_univariate {
        let all = question.lexicographic()?;
        return Ok(residues_value(vars, all));
    }
    let entry = |Conjugates { multiplicity, modulus, mut numerators }| {
        let residue = numerators.pop().map(|residue| Poly::rational(vars, residue)).unwrap_or_default();
        Value::list([multiplicity.into(), Poly::integral(vars, modulus), polys_value(vars, numerators), residue])
    };
    Ok(Value::list(question.univariate()?.into_iter().map(entry)))
}

pub fn numeric_point_residues(it: &mut Interp, args: &Args) -> Result<Value> {
    let (digits, target) = digits_option(args)?;
    let mut setting = Setting::new(setting::coordinates(args, 2)?, args);
    if let Some(parameter) = setting.vars.get(setting.nmain) {
        return Err(Error::new(format!("Phi and Fs must be over Q, but they have {}", input::show(parameter)))
            .hint("give the parameters rational values with subst(), or use point_residues()"));
    }
    // Any other variable will do for that of the univariate form, which is not shown.
    let unused = it.vars.order().into_iter().find(|var| !setting.vars.contains(var));
    setting.vars.extend(unused);
    let points = numeric(&question(&setting, args, Method::Fastest, false)?.univariate()?, target, digits)?;
    let entry = |NumericPoint { coordinates, multiplicity, residue }| {
        let point = Value::list(coordinates.into_iter().map(|z| from_parts(it, z)));
        Value::list([point, multiplicity.into(), from_parts(it, residue)])
    };
    Ok(Value::list(points.into_iter().map(entry)))
}
