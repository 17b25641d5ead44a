//! The numerical meaning of function forms.

use crate::algebra::float::{Ball, Complex, elementary, special};
use crate::runtime::Var;

/// A function with its value on balls and in doubles. Both take as many arguments as the form has.
pub struct Numerical {
    name: &'static str,
    arity: usize,
    pub enclose: fn(&[Complex], u64) -> Complex,
    pub double: fn(&[f64]) -> f64,
}

macro_rules! unary {
    ($module:ident::$name:ident, $double:expr) => {
        Numerical {
            name: stringify!($name),
            arity: 1,
            enclose: |z, _| $module::$name(&z[0]),
            double: |x| $double(x[0]),
        }
    };
}

const FUNCTIONS: &[Numerical] = &[
    Numerical { name: "@pi", arity: 0, enclose: |_, bits| Ball::pi(bits).into(), double: |_| std::f64::consts::PI },
    Numerical {
        name: "@e",
        arity: 0,
        enclose: |_, bits| elementary::exp(&Ball::from(1).at(bits).into()),
        double: |_| std::f64::consts::E,
    },
    Numerical { name: "pow", arity: 2, enclose: |z, _| elementary::pow(&z[0], &z[1]), double: |x| x[0].powf(x[1]) },
    unary!(elementary::sin, f64::sin),
    unary!(elementary::cos, f64::cos),
    unary!(elementary::tan, f64::tan),
    unary!(elementary::asin, f64::asin),
    unary!(elementary::acos, f64::acos),
    unary!(elementary::atan, f64::atan),
    unary!(elementary::sinh, f64::sinh),
    unary!(elementary::cosh, f64::cosh),
    unary!(elementary::tanh, f64::tanh),
    unary!(elementary::asinh, libm::asinh),
    unary!(elementary::acosh, libm::acosh),
    unary!(elementary::atanh, libm::atanh),
    unary!(elementary::exp, f64::exp),
    unary!(elementary::log, f64::ln),
    unary!(elementary::abs, f64::abs),
    unary!(special::factorial, |x| libm::tgamma(x + 1.0)),
];

/// The function of a form such as `sin(x)` or `@pi`, if it has numerical values.
pub fn of(var: &Var) -> Option<&'static Numerical> {
    let form = var.form().filter(|form| form.orders.iter().all(|&order| order == 0))?;
    FUNCTIONS.iter().find(|function| *function.name == *var.name && function.arity == form.args.len())
}
