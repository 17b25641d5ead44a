//! Canvases: windows on which a script draws points, segments and text, in pixels from the top left.

use super::picture::{BLACK, Colour, Picture, Shape, WHITE, clipped, is_inside};
use super::request::{SIZE, size};
use super::windows::{self, Window};
use crate::algebra::Int;
use crate::algebra::plane::Point;
use crate::runtime::{Args, Interp, Result, Value};

const USUAL_SIZE: [usize; 2] = [300, 300];
pub(super) const COLOUR: &str = "a colour, such as 0xff0000";

/// The lowest three bytes of an integer. An absent option is black.
pub(super) fn colour(value: &Value) -> Option<Colour> {
    let Value::Void = value else {
        return value.as_int()?.div_mod_floor(&Int::from(WHITE + 1)).1.to_i64().map(|colour| colour as Colour);
    };
    Some(BLACK)
}

impl Picture {
    pub(super) fn draw_pixel(&mut self, (x, y): Point, across: f64, colour: Colour) {
        let centre = self.pixel((x.round(), y.round()));
        self.shapes.extend(is_inside(centre).then_some((colour, Shape::Pixel(centre, across))));
    }

    pub(super) fn draw_segment(&mut self, from: Point, to: Point, colour: Colour) {
        let [from, to] = [from, to].map(|(x, y)| self.pixel((x.round(), y.round())));
        let inside = clipped(from, to);
        self.shapes.extend(inside.map(|ends| (colour, Shape::Line(ends.into()))));
    }

    pub(super) fn draw_text(&mut self, start: Point, text: String, colour: Colour) {
        let start = self.pixel(start);
        // Text that starts a little outside may reach in.
        let is_near = (-1.0..=1.0).contains(&start.0) && (-0.1..=1.1).contains(&start.1);
        self.shapes.extend(is_near.then_some((colour, Shape::Text(start, text))));
    }
}

pub(super) fn open_canvas(it: &mut Interp, args: &Args) -> Result<Value> {
    let (mut server, mut sides) = (None, USUAL_SIZE);
    for (index, value) in args.iter().enumerate() {
        match value {
            Value::Int(_) => server = Some(value),
            // The name of the window.
            Value::Str(_) => {}
            _ => sides = args.read(index, SIZE, size)?,
        }
    }
    let window =
        Window { picture: Picture::new(sides, None), file: windows::file_option(it, args)?, ..Window::default() };
    let number = windows::open(it, window)?;
    Ok(windows::announce(it, server, number))
}

/// Draws on the window that the first two arguments name, and returns the first.
fn draw(it: &mut Interp, args: &Args, work: impl FnOnce(&mut Picture)) -> Result<Value> {
    let (server, number) = (args.small(0)?, windows::number(it, args, 1)?);
    work(windows::change(it, number)?);
    Ok(server.into())
}

fn optional_colour(args: &Args, index: usize) -> Result<Colour> {
    args.get(index).map_or(Ok(BLACK), |_| args.read(index, COLOUR, colour))
}

/// The points of a list of coordinates.
fn points(value: &Value) -> Option<Vec<Point>> {
    value.items()?.chunks(2).map(|pair| Some((pair[0].to_f64()?, pair.get(1)?.to_f64()?))).collect()
}

pub(super) fn clear_canvas(it: &mut Interp, args: &Args) -> Result<Value> {
    draw(it, args, |picture| *picture = Picture::new(picture.size, picture.axes.take()))
}

pub(super) fn draw_obj(it: &mut Interp, args: &Args) -> Result<Value> {
    let what = "a point [x,y] or a segment [x,y,u,v]";
    let points = args.read(2, what, |value| points(value).filter(|points| (1..=2).contains(&points.len())))?;
    let colour = optional_colour(args, 3)?;
    draw(it, args, |picture| match points[..] {
        [from, to] => picture.draw_segment(from, to, colour),
        _ => picture.draw_pixel(points[0], 1.0, colour),
    })
}

pub(super) fn draw_string(it: &mut Interp, args: &Args) -> Result<Value> {
    let start = args.read(2, "a point [x,y]", |value| points(value).filter(|points| points.len() == 1))?[0];
    let (text, colour) = (args.text(3)?, optional_colour(args, 4)?);
    draw(it, args, |picture| picture.draw_text(start, text, colour))
}
