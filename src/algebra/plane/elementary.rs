//! The elementary functions on real intervals, and on complex doubles.

use std::f64::consts::{E, FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use super::interval::{Domain, Interval, Jet};

/// A function in both kinds of arithmetic. Complex values are the principal ones.
#[derive(Clone, Copy)]
pub struct Elementary {
    pub on_box: fn(&[Jet]) -> Jet,
    pub complex: fn(&[Complex64]) -> Complex64,
}

/// The function or constant that has this name in the language.
pub fn named(name: &str) -> Option<Elementary> {
    let both = |on_box, complex| Some(Elementary { on_box, complex });
    match name {
        "@pi" => both(|_| Jet::constant(PI), |_| PI.into()),
        "@e" => both(|_| Jet::constant(E), |_| E.into()),
        "pow" => both(|x| exp(x[1] * log(x[0])), |z| z[0].powc(z[1])),
        "exp" => both(|x| exp(x[0]), |z| z[0].exp()),
        "log" => both(|x| log(x[0]), |z| z[0].ln()),
        "sin" => both(|x| x[0].chained(sine(x[0].value), cosine(x[0].value)), |z| z[0].sin()),
        "cos" => both(|x| x[0].chained(cosine(x[0].value), -sine(x[0].value)), |z| z[0].cos()),
        "tan" => both(|x| tan(x[0]), |z| z[0].sin().fdiv(z[0].cos())),
        "asin" => both(|x| monotone(x[0], UNIT, f64::asin, |x| root(ONE + -x.pow(2)).recip()), |z| z[0].asin()),
        "acos" => both(|x| monotone(x[0], UNIT, f64::acos, |x| -root(ONE + -x.pow(2)).recip()), |z| z[0].acos()),
        "atan" => both(|x| monotone(x[0], ALL, f64::atan, |x| (ONE + x.pow(2)).recip()), |z| z[0].atan()),
        "sinh" => both(|x| monotone(x[0], ALL, f64::sinh, cosh), |z| z[0].sinh()),
        "cosh" => both(|x| x[0].chained(cosh(x[0].value), x[0].value.monotone(f64::sinh)), |z| z[0].cosh()),
        "tanh" => {
            both(|x| monotone(x[0], ALL, f64::tanh, |x| cosh(x).pow(2).recip()), |z| z[0].sinh().fdiv(z[0].cosh()))
        }
        "asinh" => both(|x| monotone(x[0], ALL, libm::asinh, |x| root(ONE + x.pow(2)).recip()), |z| z[0].asinh()),
        "acosh" => {
            both(|x| monotone(x[0], from(1.0), libm::acosh, |x| root(x.pow(2) + -ONE).recip()), |z| z[0].acosh())
        }
        "atanh" => both(|x| monotone(x[0], UNIT, libm::atanh, |x| (ONE + -x.pow(2)).recip()), |z| z[0].atanh()),
        "abs" => both(|x| x[0].chained(x[0].value.abs(), x[0].value.monotone(f64::signum)), |z| z[0].norm().into()),
        "factorial" => both(|x| gamma(x[0] + Jet::constant(1.0)), |z| complex_gamma(z[0] + 1.0)),
        _ => None,
    }
}

const ONE: Interval = Interval::exact(1.0);
const ALL: Interval = Interval::ALL;
const UNIT: Interval = Interval { low: -1.0, high: 1.0 };

fn from(low: f64) -> Interval {
    Interval { low, high: f64::INFINITY }
}

/// A function that only rises or only falls on its `domain`.
fn monotone(x: Jet, domain: Interval, f: fn(f64) -> f64, derivative: fn(Interval) -> Interval) -> Jet {
    let inside = Interval { low: x.value.low.max(domain.low), high: x.value.high.min(domain.high) };
    if inside.low > inside.high {
        return x.limited(Domain::Empty);
    }
    let covered = if inside == x.value { Domain::Whole } else { Domain::Part };
    x.chained(inside.monotone(f), derivative(inside)).limited(covered)
}

fn exp(x: Jet) -> Jet {
    monotone(x, ALL, f64::exp, |x| x.monotone(f64::exp))
}

fn log(x: Jet) -> Jet {
    monotone(x, from(0.0), f64::ln, Interval::recip)
}

fn root(x: Interval) -> Interval {
    x.monotone(|x| x.max(0.0).sqrt())
}

fn cosh(x: Interval) -> Interval {
    x.abs().monotone(f64::cosh)
}

/// Whether `x` may hold `start` plus a multiple of `period`.
fn meets(x: Interval, start: f64, period: f64) -> bool {
    let turns = Interval::between((x.low - start) / period, (x.high - start) / period);
    turns.low.ceil() <= turns.high
}

/// A function that falls from 1 at `crest` to -1 half a turn later, and rises again.
fn wave(x: Interval, f: fn(f64) -> f64, crest: f64) -> Interval {
    let ends = x.monotone(f);
    Interval {
        low: if meets(x, crest + PI, TAU) { -1.0 } else { ends.low },
        high: if meets(x, crest, TAU) { 1.0 } else { ends.high },
    }
}

fn sine(x: Interval) -> Interval {
    wave(x, f64::sin, FRAC_PI_2)
}

fn cosine(x: Interval) -> Interval {
    wave(x, f64::cos, 0.0)
}

fn tan(x: Jet) -> Jet {
    if meets(x.value, FRAC_PI_2, PI) {
        return x.chained(ALL, ALL).limited(Domain::Broken);
    }
    monotone(x, ALL, f64::tan, |x| ONE + x.monotone(f64::tan).pow(2))
}

/// Between two poles the absolute value of the gamma function is convex, so a ternary search finds its minimum.
fn gamma(x: Jet) -> Jet {
    const ROUNDS: usize = 48;
    let Interval { low, high } = x.value;
    if low.ceil() <= high.min(0.0) {
        return x.chained(ALL, ALL).limited(Domain::Broken);
    }
    let size = |x: f64| libm::tgamma(x).abs();
    let narrow = |(a, b): (f64, f64), _| {
        let third = (b - a) / 3.0;
        if size(a + third) < size(b - third) { (a, b - third) } else { (a + third, b) }
    };
    let (a, b) = (0..if low < high { ROUNDS } else { 0 }).fold((low, high), narrow);
    let sizes = Interval::between(size(a).min(size(b)), size(low).max(size(high)));
    x.chained(if libm::tgamma(low) < 0.0 { -sizes } else { sizes }, ALL)
}

/// Stirling's series at a shifted argument, and Euler's reflection formula on the left.
fn complex_gamma(z: Complex64) -> Complex64 {
    const SHIFT: u8 = 15;
    /// `B_2k / (2k (2k-1))` for k = 5, ..., 1.
    const SERIES: [f64; 5] = [1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    if z.re < 0.5 {
        return PI * ((PI * z).sin() * complex_gamma(1.0 - z)).finv();
    }
    let far = z + f64::from(SHIFT);
    let series = SERIES.iter().fold(Complex64::ZERO, |sum, coeff| sum / (far * far) + coeff) / far;
    let value = ((far - 0.5) * far.ln() - far + TAU.ln() / 2.0 + series).exp();
    (0..SHIFT).fold(value, |value, k| value / (z + f64::from(k)))
}
