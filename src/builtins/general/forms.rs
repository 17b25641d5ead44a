//! The elementary functions, which stay symbolic, and the parts of such forms.

use super::expressions::each_scalar;
use crate::builtins::Topic;
use crate::runtime::print::descend;
use crate::runtime::{Args, Builtin, Form, Interp, Result, Value, Var, poly};

macro_rules! elementary {
    ($name:literal, $meaning:literal) => {
        Builtin::core(
            concat!($name, "(X)"),
            concat!("The ", $meaning, ", as a form that eval and deval evaluate."),
            concat!("diff(", $name, "(x),x);"),
            |it, args| it.form($name, args),
        )
    };
}

pub const TOPIC: Topic = Topic {
    title: "Elementary functions",
    entries: &[
        elementary!("sin", "sine"),
        elementary!("cos", "cosine"),
        elementary!("tan", "tangent"),
        elementary!("asin", "inverse sine"),
        elementary!("acos", "inverse cosine"),
        elementary!("atan", "inverse tangent"),
        elementary!("sinh", "hyperbolic sine"),
        elementary!("cosh", "hyperbolic cosine"),
        elementary!("tanh", "hyperbolic tangent"),
        elementary!("asinh", "inverse hyperbolic sine"),
        elementary!("acosh", "inverse hyperbolic cosine"),
        elementary!("atanh", "inverse hyperbolic tangent"),
        elementary!("exp", "exponential function"),
        elementary!("log", "natural logarithm"),
        Builtin::core("pow(X,Y)", "X^Y.", "pow(x,1/2);", |it, args| it.power(&args[0], &args[1])),
        Builtin::core("abs(X)", "The absolute value of a real number; otherwise a form.", "abs(-2/3);", |it, args| {
            it.form("abs", args)
        }),
        Builtin::core("factorial(X)", "X! for a natural number; otherwise a form.", "factorial(5);", |it, args| {
            it.form("factorial", args)
        }),
        Builtin::core("functor(Form)", "The function of a form.", "functor(sin(x));", |it, args| {
            Ok(form(args).map_or(Value::ZERO, |(var, _)| it.function_value(&var.name)))
        }),
        Builtin::core("args(Form)", "The arguments of a form.", "args(x^(1/2));", |_, args| {
            Ok(form(args).map_or(Value::ZERO, |(_, form)| Value::list(form.args.clone())))
        }),
        Builtin::core(
            "funargs(Form)",
            "The function of a form, followed by its arguments.",
            "funargs(sin(x));",
            |it, args| {
                Ok(form(args).map_or(Value::ZERO, |(var, form)| {
                    Value::list([it.function_value(&var.name)].into_iter().chain(form.args.clone()))
                }))
            },
        ),
        Builtin::core(
            "funargs_ext(Form)",
            "[function,orders of differentiation,arguments] of a form.",
            "funargs_ext(sin(x));",
            |it, args| {
                let Some((var, form)) = form(args) else { return Ok(Value::ZERO) };
                Ok(Value::list([
                    it.function_value(&var.name),
                    Value::list(form.orders.iter().map(|&order| order.into())),
                    Value::list(form.args.clone()),
                ]))
            },
        ),
        Builtin::core(
            "substf(F[,Old,New...])",
            "F with the function New in place of Old in its forms.",
            "substf(sin(x)+1,sin,cos);",
            |it, args| {
                (1..args.len()).step_by(2).try_fold(args[0].clone(), |value, index| {
                    let (old, new) = (args.var(index)?, args.var(index + 1)?);
                    each_scalar(&value, &mut |value| replace_function(it, value, old, new))
                })
            },
        ),
    ],
};

fn form<'a>(args: &'a Args) -> Option<(&'a Var, &'a Form)> {
    let Value::Poly(poly) = &args[0] else { return None };
    Some((poly.main_var(), poly.main_var().form()?))
}

fn replace_function(it: &mut Interp, value: &Value, old: &Var, new: &Var) -> Result<Value> {
    let mut images = Vec::new();
    for var in poly::variables([value]) {
        let Some(form) = var.form() else { continue };
        let args =
            form.args.iter().map(|arg| descend(|| replace_function(it, arg, old, new))).collect::<Result<Vec<_>>>()?;
        let image = match var.name == old.name {
            true if form.orders.iter().all(|&order| order == 0) => it.call_named(&new.name, &args)?,
            replaced => it.apply_form(if replaced { &new.name } else { &var.name }, args, form.orders.clone())?,
        };
        images.push((var, image));
    }
    poly::replace_vars(value, &images)
}
