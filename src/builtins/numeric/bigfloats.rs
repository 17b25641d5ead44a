//! The functions that Risa/Asir takes from MPFR.

use super::precision::{self, apply, bits_of_digits, from_parts, to_parts};
use crate::algebra::float::{Complex, elementary, special};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value};

fn bits(bits: i64) -> u64 {
    bits.max(0) as u64
}

/// An elementary function, whose optional precision is in bits.
macro_rules! elementary {
    ($name:ident, $about:literal, $at:literal) => {
        Builtin::core(
            concat!("mpfr_", stringify!($name), "(Z[,Bits])"),
            concat!($about, ", correctly rounded."),
            concat!("mpfr_", stringify!($name), "(", $at, ");"),
            |it, args| apply(it, args, 0, precision::target(it, args, 1, bits)?, elementary::$name),
        )
    };
}

/// A special function, whose optional precision is in digits.
macro_rules! special {
    ($name:literal, $domain:ident, $about:literal, $f:expr) => {
        Builtin::core(
            concat!("mpfr_", $name, "(X[,Digits])"),
            concat!($about, ", correctly rounded."),
            concat!("mpfr_", $name, "(3/2,25);"),
            |it, args| $domain(it, args, 0, $f),
        )
    };
}

/// `f` at argument `index`, to the digits that the next argument may give.
pub(super) fn on_plane(it: &Interp, args: &Args, index: usize, f: fn(&Complex) -> Complex) -> Result<Value> {
    apply(it, args, index, precision::target(it, args, index + 1, bits_of_digits)?, f)
}

/// [`on_plane`] for a function that is known for real arguments only.
pub(super) fn on_line(it: &Interp, args: &Args, index: usize, f: fn(&Complex) -> Complex) -> Result<Value> {
    args.read(index, "a real number", Value::to_f64)?;
    on_plane(it, args, index, f)
}

pub(super) const TOPIC: Topic = Topic {
    title: "Bigfloat functions",
    entries: &[
        elementary!(sin, "The sine", "1"),
        elementary!(cos, "The cosine", "1"),
        elementary!(tan, "The tangent", "1"),
        elementary!(asin, "The inverse sine", "1/2"),
        elementary!(acos, "The inverse cosine", "1/2"),
        elementary!(atan, "The inverse tangent", "1"),
        elementary!(sinh, "The hyperbolic sine", "1"),
        elementary!(cosh, "The hyperbolic cosine", "1"),
        elementary!(tanh, "The hyperbolic tangent", "1"),
        elementary!(asinh, "The inverse hyperbolic sine", "1"),
        elementary!(acosh, "The inverse hyperbolic cosine", "2"),
        elementary!(atanh, "The inverse hyperbolic tangent", "1/2"),
        elementary!(exp, "The exponential", "@i"),
        elementary!(log, "The natural logarithm", "2,100"),
        Builtin::core("mpfr_pow(Z,W[,Bits])", "The power Z^W, correctly rounded.", "mpfr_pow(2,1/2);", |it, args| {
            let target = precision::target(it, args, 2, bits)?;
            let read = |index| args.read(index, "a finite number", |z| to_parts(it, z, target));
            let power = target.combine(|z, _| elementary::pow(&z[0], &z[1]), &[read(0)?, read(1)?]);
            Ok(from_parts(it, power.map_err(|_| Error::new("this power of 0 has no finite value"))?))
        }),
        special!("gamma", on_plane, "The gamma function", special::gamma),
        special!("lngamma", on_plane, "The logarithm of the gamma function", log_gamma),
        special!("digamma", on_plane, "The logarithmic derivative of the gamma function", special::digamma),
        special!("zeta", on_plane, "Riemann's zeta function", special::zeta),
        special!("erf", on_plane, "The error function", special::erf),
        special!("erfc", on_plane, "The complementary error function", special::erfc),
        special!("eint", on_line, "The exponential integral Ei", special::exponential_integral),
        special!("li2", on_line, "The real part of the dilogarithm", real_dilog),
        special!("ai", on_line, "Airy's function Ai", special::airy_ai),
        special!("j0", on_line, "The Bessel function J0", |x| special::bessel_j(0, x)),
        special!("j1", on_line, "The Bessel function J1", |x| special::bessel_j(1, x)),
        special!("y0", on_line, "The Bessel function Y0", |x| special::bessel_y(0, x)),
        special!("y1", on_line, "The Bessel function Y1", |x| special::bessel_y(1, x)),
    ],
};

pub(super) fn real_dilog(x: &Complex) -> Complex {
    special::dilog(x).re.into()
}

/// On the real line this is the logarithm of the value, so it is real wherever the gamma function is positive.
pub(super) fn log_gamma(z: &Complex) -> Complex {
    let value = special::log_gamma(z);
    let positive = || !special::gamma(z).re.mid().is_negative();
    if z.is_real() && !value.is_real() && positive() { value.re.into() } else { value }
}
