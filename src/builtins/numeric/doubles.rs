//! The functions of the C library on doubles.

use super::precision::split;
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Result, Value};

macro_rules! double {
    ($name:literal, $about:literal, $f:expr) => {
        Builtin::core(concat!($name, "(X)"), concat!($about, ", as a double."), concat!($name, "(1/2);"), |_, args| {
            Ok($f(args.read(0, "a real number", Value::to_f64)?).into())
        })
    };
}

pub(super) const TOPIC: Topic = Topic {
    title: "Doubles",
    entries: &[
        double!("dsin", "The sine", f64::sin),
        double!("dcos", "The cosine", f64::cos),
        double!("dtan", "The tangent", f64::tan),
        double!("dasin", "The inverse sine", f64::asin),
        double!("dacos", "The inverse cosine", f64::acos),
        double!("datan", "The inverse tangent", f64::atan),
        double!("dexp", "The exponential", f64::exp),
        double!("dlog", "The natural logarithm", f64::ln),
        Builtin::core(
            "dabs(Z)",
            "The modulus of a real or complex number, as a double.",
            "dabs(3+4*@i);",
            |_, args| parts(args).map(|(re, im)| re.hypot(im).into()),
        ),
        Builtin::core(
            "dsqrt(Z)",
            "The square root of a real or complex number, in doubles.",
            "dsqrt(-2);",
            |_, args| {
                let (re, im) = parts(args)?;
                let large = re.abs().midpoint(re.hypot(im)).sqrt();
                let small = if im == 0.0 { 0.0 } else { im.abs() / (2.0 * large) };
                let (a, b) = if re < 0.0 { (small, large) } else { (large, small) };
                Ok(Value::complex(a.into(), b.copysign(im).into()))
            },
        ),
        Builtin::core(
            "disnan(X)",
            "1 for a NaN, 2 for an infinity, and 0 for all else.",
            "disnan(dlog(0));",
            |_, args| {
                Ok(match args[0] {
                    Value::Float(x) => i64::from(x.is_nan()) + 2 * i64::from(x.is_infinite()),
                    _ => 0,
                }
                .into())
            },
        ),
    ],
};

fn parts(args: &Args) -> Result<(f64, f64)> {
    args.read(0, "a real or complex number", |z| Some((split(z).0.to_f64()?, split(z).1.to_f64()?)))
}
