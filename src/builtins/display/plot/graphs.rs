//! `plot` and `polarplot`: curves with one parameter.

use std::f64::consts::TAU;

use super::formula::Formula;
use super::picture::{Axes, Picture, Shape};
use super::request::{Kind, Request, SQUARE, USUAL, between};
use super::{sampling, windows};
use crate::algebra::plane::Span;
use crate::runtime::{Args, Error, Interp, Result, Value, Var};

pub(super) const GRAPH_SIZE: [usize; 2] = [600, 380];

fn formulas(request: &Request, var: &Var) -> Result<Vec<impl Fn(f64) -> f64 + use<>>> {
    let function = |value| Formula::real(value, std::slice::from_ref(var)).map(|formula| move |x| formula.at(x));
    request.functions.iter().map(function).collect()
}

fn no_value() -> Error {
    Error::new("there is no finite real value in this range")
}

pub(super) fn plot(it: &mut Interp, args: &Args) -> Result<Value> {
    let request = Request::read(args, Kind::Graph)?;
    let (var, x) = (request.variable(it, "x"), request.ranges.first().map_or(USUAL, |range| range.span));
    let functions = formulas(&request, &var)?;
    let fitted = sampling::heights(&functions, x).map(|fitted| request.height.unwrap_or(fitted));
    let spans = [x, fitted.filter(|y| y.width().is_finite()).ok_or_else(no_value)?];
    let axes = Axes { spans, names: [var.name.to_string(), String::new()], has_cross: true };
    let mut picture = Picture::new(request.size.unwrap_or(GRAPH_SIZE), Some(axes));
    for (value, f) in request.functions.iter().zip(&functions) {
        let colour = picture.add_title(value.brief());
        picture.shapes.extend(sampling::graph(f, spans).into_iter().map(|line| (colour, Shape::Line(line))));
    }
    windows::present(it, args, &request, picture, vec![var])
}

pub(super) fn polarplot(it: &mut Interp, args: &Args) -> Result<Value> {
    /// The room around the curve.
    const MARGIN: f64 = 1.03;
    let request = Request::read(args, Kind::Polar)?;
    let angles = request.ranges.first().map_or(Span { low: 0.0, high: TAU }, |range| range.span);
    let functions = formulas(&request, &request.variable(it, "t"))?;
    // Both signs of the radius, so that the range is symmetric.
    let signed: Vec<_> = functions.iter().flat_map(|f| [1.0, -1.0].map(|sign| move |t| sign * f(t))).collect();
    let radius = MARGIN * sampling::heights(&signed, angles).ok_or_else(no_value)?.high;
    let size = request.size.unwrap_or(SQUARE);
    let reach = size.map(|side| radius * side as f64 / size[0].min(size[1]) as f64);
    let [x, y] = reach.map(|reach| between(-reach, reach).ok_or_else(no_value));
    let spans = [x?, y?];
    let mut picture = Picture::new(size, Some(Axes { spans, names: Default::default(), has_cross: true }));
    for (value, f) in request.functions.iter().zip(&functions) {
        let colour = picture.add_title(format!("r = {}", value.brief()));
        picture.shapes.extend(sampling::polar(f, angles, spans).into_iter().map(|line| (colour, Shape::Line(line))));
    }
    windows::present(it, args, &request, picture, Vec::new())
}
