//! The library `glib`: drawing on one current canvas, in coordinates that the script chooses.
//!
//! Scripts set it up through top-level variables, such as `Glib_canvas_x` and `Glib_math_coordinate`.

use super::canvas::{COLOUR, colour};
use super::picture::{BLACK, Colour, Picture};
use super::request::{self, SIZE, constant};
use super::windows::{self, Window, Windows};
use super::{graphs, render};
use crate::algebra::plane::{Point, Span};
use crate::builtins::Topic;
use crate::runtime::{Args, Builtin, Error, Interp, Result, Value, guarded};

pub(in crate::builtins::display) const TOPIC: Topic = Topic {
    title: "The library glib",
    entries: &[
        Builtin::extra(
            "glib_open(|file=Name)",
            "Opens a new canvas of Glib_canvas_x by Glib_canvas_y pixels. The other functions do so if there is none.",
            "glib_open()$",
            checked!(|it, args| {
                let file = windows::file_option(it, args)?;
                open(it, file).map(Value::from)
            }),
        ),
        Builtin::extra(
            "glib_window(Xmin,Ymin,Xmax,Ymax)",
            "Chooses the coordinates of the canvas. Y grows downwards, unless Glib_math_coordinate is 1.",
            "glib_window(-1,-1,1,1)$",
            checked!(window),
        ),
        Builtin::extra(
            "glib_putpixel(X,Y|color=C)",
            "Draws a point.",
            "glib_putpixel(10,20|color=0xff0000)$",
            checked!(|it, args| {
                let (point, colour, across) = (point(args, 0)?, colour_option(args)?, it.state::<Glib>().pixel_size);
                draw(it, |picture, place| picture.draw_pixel(place(point), across.max(1.0), colour))
            }),
        ),
        Builtin::extra(
            "glib_line(X0,Y0,X1,Y1|color=C,shape=arrow)",
            "Draws a segment, or an arrow.",
            "glib_line(0,0,300,200|shape=arrow)$",
            checked!(line),
        ),
        Builtin::extra(
            "glib_print(X,Y,Text|color=C)",
            "Writes a string that starts at a point.",
            "glib_print(100,100,\"origin\")$",
            checked!(|it, args| {
                let (start, text, colour) = (point(args, 0)?, args.text(2)?, colour_option(args)?);
                draw(it, |picture, place| picture.draw_text(place(start), text, colour))
            }),
        ),
        Builtin::extra(
            "glib_plot(F|color=C,file=Name)",
            "Joins the points of a table [[x,y],...] on a new canvas that fits them, or draws the graph of an expression.",
            "glib_plot([[0,1],[1,3],[2,2]])$",
            checked!(plot),
        ),
        Builtin::extra(
            "glib_clear()",
            "Empties the canvas.",
            "glib_clear()$",
            checked!(|it, _| draw(it, |picture, _| picture.shapes.clear())),
        ),
        Builtin::extra(
            "glib_remove_last()",
            "Takes back the last point, line or string.",
            "glib_line(0,0,9,9)$ glib_remove_last()$",
            checked!(|it, _| {
                let kept = it.state::<Glib>().starts.pop().unwrap_or(usize::MAX);
                let number = canvas(it)?;
                windows::change(it, number)?.shapes.truncate(kept);
                Ok(Value::ZERO)
            }),
        ),
        Builtin::extra(
            "glib_set_pixel_size(Size)",
            "Sets the width in pixels of the points that are drawn next.",
            "glib_set_pixel_size(3)$",
            checked!(|it, args| {
                let fits = |value: &Value| value.to_f64().filter(|size| (0.0..=1000.0).contains(size));
                it.state::<Glib>().pixel_size = args.read(0, "a number from 0 to 1000", fits)?;
                Ok(Value::ZERO)
            }),
        ),
        Builtin::extra(
            "glib_flush(|file=Name)",
            "Writes the canvas to this file, or to its own if it has one. The terminal shows it at the next prompt.",
            "glib_line(0,0,300,200)$ glib_flush()$",
            checked!(|it, args| {
                let (number, file) = (canvas(it)?, windows::file_option(it, args)?);
                if file.is_some() || windows::get(it, number)?.file.is_some() {
                    windows::show(it, number, file.as_deref())?;
                }
                Ok(Value::ZERO)
            }),
        ),
        Builtin::extra(
            "glib_tops()",
            "The canvas as a PostScript program.",
            "glib_line(0,0,300,200)$ glib_tops();",
            checked!(|it, _| postscript(it)),
        ),
        Builtin::extra(
            "glib_ps_form(Q)",
            "What a quoted expression draws, as a PostScript program. The canvas stays as it is.",
            "glib_ps_form(quote(glib_line(0,0,100,100)));",
            checked!(postscript_of),
        ),
    ],
};

const USUAL_SIDE: i32 = 400;

#[derive(Default)]
struct Glib {
    /// The number of the current window.
    canvas: Option<usize>,
    /// The coordinates at the edges. Without them, coordinates are pixels.
    spans: Option<[Span; 2]>,
    pixel_size: f64,
    /// How many shapes the canvas had before each call that drew on it.
    starts: Vec<usize>,
}

fn open(it: &mut Interp, file: Option<String>) -> Result<usize> {
    let side = |name| Some(it.global(name)).filter(|side| !side.is_zero()).unwrap_or(USUAL_SIDE.into());
    let size = request::size(&Value::list(["Glib_canvas_x", "Glib_canvas_y"].map(side)));
    let size = size.ok_or_else(|| Error::new(format!("Glib_canvas_x and Glib_canvas_y must give {SIZE}")))?;
    let number = windows::open(it, Window { picture: Picture::new(size, None), file, ..Window::default() })?;
    select(it, Some(number));
    it.state::<Glib>().starts.clear();
    Ok(number)
}

fn select(it: &mut Interp, canvas: Option<usize>) {
    it.state::<Glib>().canvas = canvas;
    it.set_global("Glib_canvas", canvas.map_or((-1).into(), Value::from));
}

/// The number of the current canvas, which is opened if need be.
fn canvas(it: &mut Interp) -> Result<usize> {
    let current = it.state::<Glib>().canvas.filter(|number| it.state::<Windows>().open.contains_key(number));
    current.map_or_else(|| open(it, None), Ok)
}

/// Gives `work` the canvas, and the map from the script's coordinates to its pixels.
fn draw(it: &mut Interp, work: impl FnOnce(&mut Picture, &dyn Fn(Point) -> Point)) -> Result<Value> {
    let (number, spans) = (canvas(it)?, it.state::<Glib>().spans);
    let points_up = !it.global("Glib_math_coordinate").is_zero();
    let picture = windows::change(it, number)?;
    let ([right, bottom], start) = (picture.size.map(|side| side as f64 - 1.0), picture.shapes.len());
    work(picture, &|(x, y)| {
        let (x, y) = spans.map_or((x, y), |spans| (spans[0].fraction(x) * right, spans[1].fraction(y) * bottom));
        (x, if points_up { bottom - y } else { y })
    });
    let is_empty = picture.shapes.is_empty();
    let starts = &mut it.state::<Glib>().starts;
    if is_empty {
        starts.clear()
    } else {
        starts.push(start)
    }
    Ok(Value::ZERO)
}

/// Arguments `index` and `index + 1`.
fn point(args: &Args, index: usize) -> Result<Point> {
    Ok((args.read(index, "a real number", constant)?, args.read(index + 1, "a real number", constant)?))
}

fn colour_option(args: &Args) -> Result<Colour> {
    args.option("color")
        .map_or(Some(BLACK), colour)
        .ok_or_else(|| Error::new(format!("the option color must be {COLOUR}")))
}

fn set_spans(it: &mut Interp, spans: [Span; 2], corners: [Value; 4]) {
    it.state::<Glib>().spans = Some(spans);
    let names = ["Glib_xmin", "Glib_ymin", "Glib_xmax", "Glib_ymax"];
    names.into_iter().zip(corners).for_each(|(name, value)| it.set_global(name, value));
}

fn window(it: &mut Interp, args: &Args) -> Result<Value> {
    let (low, high) = (point(args, 0)?, point(args, 2)?);
    let spans = request::between(low.0, high.0).zip(request::between(low.1, high.1));
    let spans = spans.ok_or_else(|| Error::new("Xmin must be below Xmax, and Ymin below Ymax"))?;
    canvas(it)?;
    set_spans(it, spans.into(), std::array::from_fn(|index| args[index].clone()));
    Ok(Value::ZERO)
}

fn line(it: &mut Interp, args: &Args) -> Result<Value> {
    /// The length of the head of an arrow as a part of the whole, and at most in pixels.
    const HEAD: (f64, f64) = (0.25, 12.0);
    let (from, to, colour) = (point(args, 0)?, point(args, 2)?, colour_option(args)?);
    let is_arrow = args.option("shape").is_some_and(|shape| matches!(shape, Value::Poly(_) | Value::Str(_)));
    draw(it, |picture, place| {
        let (from, tip) = (place(from), place(to));
        picture.draw_segment(from, tip, colour);
        let scale = HEAD.0.min(HEAD.1 / (from.0 - tip.0).hypot(from.1 - tip.1));
        let back = (scale * (from.0 - tip.0), scale * (from.1 - tip.1));
        for side in [-0.5, 0.5].into_iter().filter(|_| is_arrow) {
            picture.draw_segment(tip, (tip.0 + back.0 - side * back.1, tip.1 + back.1 + side * back.0), colour);
        }
    })
}

/// The first two columns of a list of lists, or of a matrix.
fn table(value: &Value) -> Option<Vec<Point>> {
    let rows = match value {
        Value::Matrix(matrix) => matrix.to_rows(),
        _ => value.items()?.iter().map(Value::items).collect::<Option<_>>()?,
    };
    let point = |row: &Vec<Value>| Some((constant(row.first()?)?, constant(row.get(1)?)?));
    rows.iter().map(point).collect::<Option<Vec<_>>>().filter(|points| !points.is_empty())
}

fn plot(it: &mut Interp, args: &Args) -> Result<Value> {
    let expression = if let Value::Quote(quote) = &args[0] { it.eval_quote(quote)? } else { args[0].clone() };
    if expression.is_scalar() {
        return graphs::plot(it, &args.with_values(&[expression])).map(|_| Value::ZERO);
    }
    let (points, colour) = (args.read(0, "an expression, or a table of points [x,y]", table)?, colour_option(args)?);
    let extent = |coordinate: fn(&Point) -> f64| {
        let [low, high] = [f64::min, f64::max].map(|pick| points.iter().map(coordinate).fold(f64::NAN, pick));
        let margin = if high > low { (high - low) / 20.0 } else { low.abs().max(1.0) };
        request::between(low - margin, high + margin).ok_or_else(|| Error::new("the points fit no finite frame"))
    };
    let [x, y] = [extent(|point| point.0)?, extent(|point| point.1)?];
    let file = windows::file_option(it, args)?;
    open(it, file)?;
    set_spans(it, [x, y], [x.low, y.low, x.high, y.high].map(Value::from));
    draw(it, |picture, place| {
        picture.draw_pixel(place(points[0]), 1.0, colour);
        points.windows(2).for_each(|pair| picture.draw_segment(place(pair[0]), place(pair[1]), colour));
    })
}

fn postscript(it: &mut Interp) -> Result<Value> {
    let number = canvas(it)?;
    Ok(render::postscript(&windows::get(it, number)?.picture).into())
}

fn postscript_of(it: &mut Interp, args: &Args) -> Result<Value> {
    let Value::Quote(quote) = &args[0] else { return Err(args.expected(0, "a quoted expression")) };
    let (outer, starts) = (it.state::<Glib>().canvas, std::mem::take(&mut it.state::<Glib>().starts));
    let scratch = open(it, None)?;
    let program = guarded(|| it.eval_quote(quote).and_then(|_| postscript(it)));
    it.state::<Windows>().open.remove(&scratch);
    select(it, outer);
    it.state::<Glib>().starts = starts;
    program
}
