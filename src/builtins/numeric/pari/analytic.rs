//! PARI's functions with floating-point results.

use super::Entry;
use crate::algebra::float::{Complex, elementary, roots, special};
use crate::algebra::{QPoly, Rat};
use crate::builtins::numeric::bigfloats::{log_gamma, on_line, on_plane, real_dilog};
use crate::builtins::numeric::precision::{self, bits_of_digits, from_parts, split};
use crate::runtime::arith::{self, exact_value};
use crate::runtime::poly::to_qpoly;
use crate::runtime::{Args, Error, Interp, Result, Value};

pub(super) const ENTRIES: &[Entry] = &[
    ("abs", modulus),
    ("arg", |it, args| on_plane(it, args, 1, elementary::arg)),
    ("sqrt", |it, args| on_plane(it, args, 1, elementary::sqrt)),
    ("gamma", |it, args| on_plane(it, args, 1, special::gamma)),
    ("lngamma", |it, args| on_plane(it, args, 1, log_gamma)),
    ("digamma", |it, args| on_plane(it, args, 1, special::digamma)),
    ("psi", |it, args| on_plane(it, args, 1, special::digamma)),
    ("zeta", |it, args| on_plane(it, args, 1, special::zeta)),
    ("erf", |it, args| on_plane(it, args, 1, special::erf)),
    ("erfc", |it, args| on_plane(it, args, 1, special::erfc)),
    ("dilog", |it, args| on_plane(it, args, 1, special::dilog)),
    ("li2", |it, args| on_line(it, args, 1, real_dilog)),
    ("eint", |it, args| on_line(it, args, 1, special::exponential_integral)),
    ("ai", |it, args| on_line(it, args, 1, special::airy_ai)),
    ("j0", |it, args| on_line(it, args, 1, |x| special::bessel_j(0, x))),
    ("j1", |it, args| on_line(it, args, 1, |x| special::bessel_j(1, x))),
    ("y0", |it, args| on_line(it, args, 1, |x| special::bessel_y(0, x))),
    ("y1", |it, args| on_line(it, args, 1, |x| special::bessel_y(1, x))),
    ("eta", |it, args| on_upper_half(it, args, special::eta)),
    ("jell", |it, args| on_upper_half(it, args, special::j_invariant)),
    ("roots", all_roots),
];

fn on_upper_half(it: &Interp, args: &Args, f: fn(&Complex) -> Complex) -> Result<Value> {
    args.read(1, "a number with a positive imaginary part", |z| split(z).1.to_f64().filter(|&im| im > 0.0))?;
    on_plane(it, args, 1, f)
}

/// Exact where the argument and the result are rational.
fn modulus(it: &mut Interp, args: &Args) -> Result<Value> {
    let (re, im) = split(args.number(1)?);
    if im.is_zero() && re.to_f64().is_some() {
        return if arith::is_negative(re) { arith::neg(re) } else { Ok(re.clone()) };
    }
    let exact = re.to_rat().zip(im.to_rat()).and_then(|(re, im)| {
        let norm = &re * &re + &im * &im;
        Some(Rat::new(norm.num().root(2), norm.den().root(2))).filter(|root| root * root == norm)
    });
    exact.map_or_else(|| on_plane(it, args, 1, elementary::abs), |root| Ok(root.into()))
}

/// The real and the imaginary part of a polynomial in one variable, with floats taken at their exact values.
fn exact_parts(value: &Value) -> Option<[QPoly; 2]> {
    let Value::Poly(poly) = value else { return None };
    let part = |imaginary: bool| {
        let exact = poly.map_coeffs(|coeff| {
            let part = if imaginary { split(&coeff).1 } else { split(&coeff).0 };
            exact_value(part).map(Value::from).ok_or_else(|| Error::new("not a number"))
        });
        to_qpoly(&exact.ok()?, poly.main_var())
    };
    Some([part(false)?, part(true)?])
}

fn all_roots(it: &mut Interp, args: &Args) -> Result<Value> {
    if args[1].type_code() == 1 {
        return Ok(Value::vector([]));
    }
    let [re, im] = args.read(1, "a non-zero polynomial in one variable with numerical coefficients", exact_parts)?;
    let roots = roots::all(&re, &im, precision::target(it, args, 2, bits_of_digits)?)?;
    Ok(Value::vector(roots.into_iter().map(|root| from_parts(it, root))))
}
