//! `ifplot`, `conplot` and `plotover`: the zeros and the level sets of a function of two variables.

use super::formula::{Formula, factors, unknowns};
use super::picture::{Axes, BLACK, Colour, Picture, Shape, mixed};
use super::request::{self, Kind, Range, Request, SQUARE, USUAL, constant, warn};
use super::windows;
use crate::algebra::float::format_g;
use crate::algebra::plane::{Bernstein, Enclosed, Span, ZeroSet, zero_set};
use crate::algebra::{Int, Rat};
use crate::runtime::poly::{fraction_parts, reduced, to_qmpoly};
use crate::runtime::{Args, Error, Interp, Result, Value, Var, arith};

/// The grid has a cell for each pixel, but between 2^8 and 2^11 cells across.
const LEVELS: (u32, u32) = (8, 11);
const USUAL_STEPS: i64 = 16;

/// Where zeros are looked for.
struct Plane {
    vars: [Var; 2],
    spans: [Span; 2],
    size: [usize; 2],
}

impl Plane {
    /// The variables of the ranges come first, then those of the functions, and then `x` and `y`.
    fn new(it: &mut Interp, request: &Request) -> Plane {
        let vars = axes(it, request.ranges.iter().map(|range| range.var.clone()).collect(), &request.functions);
        let span = |var: &Var| request.ranges.iter().find(|range| range.var == *var).map_or(USUAL, |range| range.span);
        Plane { spans: vars.each_ref().map(span), vars, size: request.size.unwrap_or(SQUARE) }
    }

    fn picture(&self) -> Picture {
        let names = self.vars.each_ref().map(|var| var.name.to_string());
        Picture::new(self.size, Some(Axes { spans: self.spans, names, has_cross: false }))
    }

    /// The zeros of each factor. Those of a polynomial over Q are decided from its exact coefficients.
    fn zeros(&self, function: &Value) -> Result<Vec<ZeroSet>> {
        Formula::real(function, &self.vars)?;
        let function = reduced(function);
        let (num, den) = fraction_parts(&function);
        // The zeros of sin(x)/x are not those of its numerator.
        let is_cancelled = [num, &den].iter().all(|part| to_qmpoly(part, &self.vars).is_some());
        let parts = if is_cancelled || den.is_number() { factors(num) } else { vec![(function.clone(), 1)] };
        let level = self.size[0].max(self.size[1]).next_power_of_two().ilog2().clamp(LEVELS.0, LEVELS.1);
        let never_vanishes = |part: &Value| part.is_number() || part.as_var().is_some_and(|var| &*var.name == "exp");
        let zeros = |part: &Value| {
            let exact = to_qmpoly(part, &self.vars);
            if let Some(patch) = exact.as_ref().and_then(|poly| Bernstein::new(poly.num(), self.spans)) {
                return Ok(zero_set(patch, level));
            }
            let formula = Formula::real(part, &self.vars)?;
            Ok(zero_set(Enclosed::new(&|sides| formula.on_box(sides), self.spans), level))
        };
        parts.iter().map(|(part, _)| part).filter(|part| !never_vanishes(part)).map(zeros).collect()
    }
}

/// The horizontal and the vertical variable.
fn axes(it: &mut Interp, mut vars: Vec<Var>, functions: &[Value]) -> [Var; 2] {
    let (x, y, own) = (it.vars.named("x"), it.vars.named("y"), unknowns(functions));
    // Alone, y is still the vertical one.
    let first = (vars.is_empty() && own.iter().all(|var| *var == y)).then(|| x.clone());
    for var in first.into_iter().chain(own).chain([y, x]) {
        if !vars.contains(&var) {
            vars.push(var);
        }
    }
    [vars[0].clone(), vars[1].clone()]
}

fn shapes(colour: Colour, sets: Vec<ZeroSet>) -> Vec<(Colour, Shape)> {
    let of_set = |set: ZeroSet| {
        let dots = (!set.dots.is_empty()).then_some(Shape::Dots(set.dots));
        set.lines.into_iter().map(Shape::Line).chain(dots).chain(set.points.into_iter().map(Shape::Point))
    };
    sets.into_iter().flat_map(of_set).map(|shape| (colour, shape)).collect()
}

fn warn_of_doubts(it: &mut Interp, args: &Args) {
    let message = "in some places the function is too close to 0 to tell whether it vanishes; they are drawn";
    warn(it, args, message, "exact coefficients or a smaller range may decide it".into());
}

/// The title and the zeros of each function.
fn curves(it: &mut Interp, args: &Args, plane: &Plane, functions: &[Value]) -> Result<Vec<(String, Vec<ZeroSet>)>> {
    if functions.iter().any(Value::is_zero) {
        return Err(Error::new("the function is 0, so every point is a zero"));
    }
    let curve = |function: &Value| Ok((format!("{} = 0", function.brief()), plane.zeros(function)?));
    let curves = functions.iter().map(curve).collect::<Result<Vec<_>>>()?;
    if curves.iter().flat_map(|curve| &curve.1).any(|set| set.has_doubts) {
        warn_of_doubts(it, args);
    }
    Ok(curves)
}

fn add_curves(picture: &mut Picture, curves: Vec<(String, Vec<ZeroSet>)>) {
    for (title, sets) in curves {
        let colour = picture.add_title(title);
        picture.shapes.extend(shapes(colour, sets));
    }
}

pub(super) fn ifplot(it: &mut Interp, args: &Args) -> Result<Value> {
    let request = Request::read(args, Kind::Curve)?;
    let plane = Plane::new(it, &request);
    let mut picture = plane.picture();
    add_curves(&mut picture, curves(it, args, &plane, &request.functions)?);
    windows::present(it, args, &request, picture, plane.vars.into())
}

pub(super) fn plotover(it: &mut Interp, args: &Args) -> Result<Value> {
    let (functions, server) = (request::functions(args, 0)?, args.small(1)?);
    let (number, file) = (windows::number(it, args, 2)?, windows::file_option(it, args)?);
    let window = windows::get(it, number)?;
    let spans = window.picture.axes.as_ref().ok_or_else(|| args.expected(2, "a plot, and not a canvas"))?.spans;
    let (size, known) = (window.picture.size, window.vars.clone());
    let plane = Plane { vars: axes(it, known, &functions), spans, size };
    let curves = curves(it, args, &plane, &functions)?;
    add_curves(windows::change(it, number)?, curves);
    windows::show(it, number, file.as_deref()).map(|()| server.into())
}

/// Takes out the range of the levels: one with a number of steps, or else the last that no axis needs.
fn take_levels(request: &mut Request) -> Option<Range> {
    let own = unknowns(&request.functions);
    let is_foreign = |range: &Range| !own.contains(&range.var);
    let is_spare = own.len() + request.ranges.iter().filter(|range| is_foreign(range)).count() > 2;
    let with_steps = request.ranges.iter().position(|range| range.steps.is_some());
    let place = with_steps.or_else(|| request.ranges.iter().rposition(is_foreign).filter(|_| is_spare))?;
    Some(request.ranges.remove(place))
}

/// From blue at 0 through green to red at 1, and dark enough for white paper.
fn colour_of_level(t: f64) -> Colour {
    mixed([(1.9 * t - 0.55).clamp(0.1, 0.85), 0.2 + 1.7 * t * (1.0 - t), (0.85 - 1.3 * t).max(0.1)])
}

pub(super) fn conplot(it: &mut Interp, args: &Args) -> Result<Value> {
    let mut request = Request::read(args, Kind::Contours)?;
    let levels = take_levels(&mut request);
    let steps = levels.as_ref().and_then(|range| range.steps).unwrap_or(USUAL_STEPS);
    // Exact levels keep the isolated points at which the function just reaches them.
    let [low, high] =
        levels.map_or([USUAL.low, USUAL.high].map(Value::from), |range| range.ends).map(|end| match end {
            Value::Float(_) | Value::BigFloat(_) => arith::exact_value(&end).map_or(end, Value::from),
            _ => end,
        });
    let [function] = &request.functions[..] else { return Err(args.expected(0, "one expression")) };
    let plane = Plane::new(it, &request);
    let (mut picture, mut has_doubts) = (plane.picture(), false);
    picture.titles.push((BLACK, function.brief()));
    for step in (0..=steps).rev() {
        let share = Value::from(Rat::new(Int::new(step), Int::new(steps)));
        let level = arith::add(&low, &arith::mul(&arith::sub(&high, &low)?, &share)?)?;
        let sets = plane.zeros(&arith::sub(function, &level)?)?;
        has_doubts |= sets.iter().any(|set| set.has_doubts);
        let colour = colour_of_level(step as f64 / steps as f64);
        let shapes = shapes(colour, sets);
        if !shapes.is_empty() {
            picture.key.push((colour, format_g(constant(&level).unwrap_or(f64::NAN), 6)));
        }
        picture.shapes.extend(shapes);
    }
    if has_doubts {
        warn_of_doubts(it, args);
    }
    windows::present(it, args, &request, picture, plane.vars.into())
}
