//! `phaseplot`: the argument of a complex function as a colour, with its poles and residues marked.

use num_complex::Complex64;

use super::formula::{Formula, factors};
use super::picture::{Axes, BLACK, Phase, Picture, Shape, is_inside};
use super::request::{Kind, Request, SQUARE, USUAL, between};
use super::windows;
use crate::algebra::control;
use crate::algebra::float::format_g;
use crate::algebra::plane::{self, Pole, Span};
use crate::builtins::numeric::precision::split;
use crate::runtime::poly::{fraction_parts, reduced, variables};
use crate::runtime::{Args, ErrorKind, Interp, Result, Value, Var};

/// The significant digits of a label.
const DIGITS: usize = 4;
/// Beyond this degree of the denominator, exact residues take longer than a picture should.
const MAX_EXACT_DEGREE: u64 = 200;

/// The function as a product of powers, since a multiple pole drowns in the rounding errors of an expanded denominator.
fn evaluator(function: &Value, var: &Var) -> Result<impl Fn(Complex64) -> Complex64 + use<>> {
    let (num, den) = fraction_parts(function);
    let mut powers = Vec::new();
    for (part, sign) in [(num, 1.0), (&den, -1.0)] {
        for (factor, exponent) in factors(part) {
            powers.push((Formula::complex(&factor, std::slice::from_ref(var))?, sign * exponent as f64));
        }
    }
    Ok(move |z| powers.iter().map(|(factor, exponent)| factor.at_complex(z).powf(*exponent)).product())
}

/// All poles of a quotient whose denominator is a polynomial, if `numeric_residues` knows them.
fn exact_poles(it: &mut Interp, function: &Value, var: &Var) -> Result<Option<Vec<Pole>>> {
    if matches!(fraction_parts(function).1, Value::Poly(den) if den.degree(var) > MAX_EXACT_DEGREE) {
        return Ok(None);
    }
    let pairs = match it.call_named("native.numeric_residues", std::slice::from_ref(function)) {
        Err(error) if *error.kind() == ErrorKind::Failure => return Ok(None),
        outcome => outcome?,
    };
    let number = |z: &Value| Some(Complex64::new(split(z).0.to_f64()?, split(z).1.to_f64()?));
    let pole = |pair: &Value| Some(Pole { place: number(&pair.car())?, residue: number(&pair.cdr().car())? });
    Ok(pairs.items().and_then(|pairs| pairs.iter().map(pole).collect()))
}

/// A square around 0 that holds all poles.
fn frame_around(poles: &[Pole]) -> [Span; 2] {
    const MARGIN: f64 = 1.4;
    let reach =
        poles.iter().map(|pole| MARGIN * pole.place.re.abs().max(pole.place.im.abs())).fold(USUAL.high, f64::max);
    [between(-reach, reach).unwrap_or(USUAL); 2]
}

fn label(z: Complex64) -> String {
    let imaginary = format!("{}i", format_g(z.im.abs(), DIGITS));
    let imaginary = if imaginary == "1i" { "i" } else { &imaginary };
    match (z.re == 0.0, z.im == 0.0, z.im < 0.0) {
        (_, true, _) => format_g(z.re, DIGITS),
        (true, _, is_negative) => format!("{}{imaginary}", if is_negative { "-" } else { "" }),
        (_, _, is_negative) => format!("{}{}{imaginary}", format_g(z.re, DIGITS), if is_negative { "-" } else { "+" }),
    }
}

pub(super) fn phaseplot(it: &mut Interp, args: &Args) -> Result<Value> {
    let request = Request::read(args, Kind::Complex)?;
    let [function] = &request.functions[..] else { return Err(args.expected(0, "one expression")) };
    let (var, function) = (request.variable(it, "z"), reduced(function));
    let f = evaluator(&function, &var)?;
    let exact = exact_poles(it, &function, &var)?;
    let given = request.ranges.first().zip(request.height).map(|(range, height)| [range.span, height]);
    let spans = given.unwrap_or_else(|| frame_around(exact.as_deref().unwrap_or_default()));
    let widest = spans[0].width().max(spans[1].width());
    let undistorted = spans.map(|span| (SQUARE[0] as f64 * (span.width() / widest).max(0.2)) as usize);
    let [columns, rows] = request.size.unwrap_or(undistorted);
    control::reserve((columns * rows * size_of::<[Complex64; 2]>()) as f64);

    let names = ["Re", "Im"].map(|part| format!("{part} {}", var.name));
    let mut picture = Picture::new([columns, rows], Some(Axes { spans, names, has_cross: false }));
    let centres = (0..rows * columns).map(|k| picture.pixel(((k % columns) as f64, (k / columns) as f64)));
    let values: Vec<Complex64> = centres.map(|(x, y)| f(Complex64::new(spans[0].at(x), spans[1].at(y)))).collect();
    picture.phases = values.iter().copied().map(Phase::of).collect();
    picture.titles.push((BLACK, request.functions[0].brief()));

    let mut poles = match exact {
        // Where numerator and denominator vanish together, as in sin(z)/z, the list has a place that is no pole.
        Some(poles) => poles.into_iter().filter(|pole| is_pole(&function, &f, pole)).collect(),
        None => plane::poles(&f, spans, &values, columns),
    };
    let place = |pole: &Pole| (spans[0].fraction(pole.place.re), spans[1].fraction(pole.place.im));
    poles.retain(|pole| is_inside(place(pole)));
    poles.sort_by_key(|pole| [place(pole).0, place(pole).1].map(|fraction| (fraction * 1e6).round() as i64));
    for pole in &poles {
        picture.shapes.push((BLACK, Shape::Pole(place(pole), label(pole.residue))));
        picture.key.push((BLACK, format!("{} = {}: residue {}", var.name, label(pole.place), label(pole.residue))));
    }
    windows::present(it, args, &request, picture, Vec::new())
}

/// Whether a root of the denominator is a pole: it is if nothing can cancel it, or if the function grows towards it.
fn is_pole(function: &Value, f: impl Fn(Complex64) -> Complex64, pole: &Pole) -> bool {
    const STEP: f64 = 0.01;
    let has_forms = variables([function]).iter().any(|var| var.form().is_some());
    let size = |distance: f64| f(pole.place + Complex64::from_polar(distance, 1.0)).norm();
    !has_forms || pole.residue != Complex64::ZERO || size(STEP / 4.0) > 2.0 * size(STEP)
}
