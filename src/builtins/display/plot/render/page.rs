//! The layout of a picture in a file: marks in pixels from the top left, with the axes, titles and key around the frame.

use num_complex::Complex64;

use crate::algebra::plane::Point;
use crate::builtins::display::plot::picture::{Axes, BLACK, Colour, Phase, Picture, Shape, WHITE, ticks};

/// The width of a character and the distance between lines. All formats use a font of fixed width.
pub const CHARACTER: f64 = 7.2;
const LINE: f64 = 18.0;
/// How far below its middle the baseline of a line of text is.
const BASELINE: f64 = 4.0;
const GAP: f64 = 8.0;
const CURVE_WIDTH: f64 = 1.8;
const POINT_WIDTH: f64 = 6.0;
const POLE_WIDTH: f64 = 10.0;

/// Left, top, width and height.
pub type Rectangle = [f64; 4];

pub enum Mark {
    /// With its width.
    Line(Vec<Point>, f64),
    /// With their diameter.
    Discs(Vec<Point>, f64),
    Rectangles(Vec<Rectangle>),
    /// With the start of its baseline.
    Text(Point, String),
}

pub struct Page {
    pub size: [f64; 2],
    /// The top left corner of the frame, where the phases of a picture go.
    pub corner: Point,
    pub marks: Vec<(Colour, Mark)>,
}

fn width(text: &str) -> f64 {
    CHARACTER * text.chars().count() as f64
}

fn overlap(a: Rectangle, b: Rectangle) -> bool {
    (0..2).all(|axis| a[axis] < b[axis] + b[axis + 2] && b[axis] < a[axis] + a[axis + 2])
}

/// The picture's own key, after the colours of four arguments if it shows phases, and cut to the height of the frame.
fn key(picture: &Picture) -> Vec<(Colour, String)> {
    let wheel = [("arg 0", 0.0), ("arg pi/2", 0.5), ("arg pi", 1.0), ("arg -pi/2", -0.5)].map(|(name, turn)| {
        (Phase::of(Complex64::cis(turn * std::f64::consts::PI)).bright().colour(), name.to_string())
    });
    let mut key: Vec<_> = wheel.into_iter().filter(|_| !picture.phases.is_empty()).chain(picture.key.clone()).collect();
    let room = (picture.size[1] / LINE as usize).max(2);
    if key.len() > room && picture.phases.is_empty() {
        // Levels: an even choice still explains the colours.
        key = key.iter().step_by(key.len().div_ceil(room)).cloned().collect();
    } else if key.len() > room {
        let left_out = key.drain(room - 1..).count();
        key.push((WHITE, format!("and {left_out} more")));
    }
    key
}

impl Page {
    pub fn new(picture: &Picture) -> Page {
        let [across, down] = picture.size.map(|side| side as f64);
        let mut page = Page { size: [across, down], corner: (0.0, 0.0), marks: Vec::new() };
        if let Some(axes) = &picture.axes {
            page.surround(picture, axes);
        }
        let (left, top) = page.corner;
        let place = |&(x, y): &Point| (left + x * across, top + (1.0 - y) * down);
        let pen = if picture.axes.is_some() { CURVE_WIDTH } else { 1.0 };
        let mut poles = Vec::new();
        for (colour, shape) in &picture.shapes {
            let mark = match shape {
                Shape::Line(points) => Mark::Line(points.iter().map(place).collect(), pen),
                Shape::Dots(points) => Mark::Discs(points.iter().map(place).collect(), pen),
                Shape::Point(point) => Mark::Discs(vec![place(point)], POINT_WIDTH),
                Shape::Text(start, text) => Mark::Text(place(start), text.replace(char::is_control, " ")),
                Shape::Pixel(centre, side) => {
                    let (x, y) = place(centre);
                    page.fill(*colour, [(x - side / 2.0).round(), (y - side / 2.0).round(), *side, *side]);
                    continue;
                }
                Shape::Pole(point, residue) => {
                    poles.push((place(point), residue.as_str()));
                    continue;
                }
            };
            page.marks.push((*colour, mark));
        }
        page.mark_poles(&poles, [left, top, across, down]);
        page
    }

    fn fill(&mut self, colour: Colour, rectangle: Rectangle) {
        match self.marks.last_mut() {
            Some((last, Mark::Rectangles(rectangles))) if *last == colour => rectangles.push(rectangle),
            _ => self.marks.push((colour, Mark::Rectangles(vec![rectangle]))),
        }
    }

    /// Text whose left end has its middle at this point.
    fn write(&mut self, colour: Colour, (x, y): Point, text: &str) {
        if !text.is_empty() {
            self.marks.push((colour, Mark::Text((x, y + BASELINE), text.replace(char::is_control, " "))));
        }
    }

    /// Makes room around the frame, and draws the grid, the labels, the titles and the key.
    fn surround(&mut self, picture: &Picture, axes: &Axes) {
        let ([across, down], [x_ticks, y_ticks], key) = (self.size, axes.spans.map(ticks), key(picture));
        let widest = |texts: &mut dyn Iterator<Item = &String>| texts.map(|text| width(text)).fold(0.0, f64::max);
        let left = (widest(&mut y_ticks.iter().map(|tick| &tick.1).chain([&axes.names[1]])) + 3.0 * GAP).round();
        let top = LINE * (picture.titles.len() + 1) as f64;
        let (right, bottom) = (left + across, top + down);
        let beside = widest(&mut key.iter().map(|entry| &entry.1)) + 2.0 * LINE + GAP;
        let titles = widest(&mut picture.titles.iter().map(|title| &title.1));
        self.corner = (left, top);
        self.size = [(right + beside).max(left + titles + GAP).ceil(), bottom + 2.0 * LINE + GAP];

        let grid = |page: &mut Page, label: &str, ends: [Point; 2]| {
            if picture.phases.is_empty() {
                page.marks.push((if label == "0" { 0x888888 } else { 0xdddddd }, Mark::Line(ends.into(), 1.0)));
            }
        };
        // Thin lines are sharp only through the centres of pixels.
        let sharp = |at: f64| at.floor() + 0.5;
        let mut free_from = 0.0;
        for (fraction, label) in &x_ticks {
            let x = sharp(left + fraction * across);
            grid(self, label, [(x, top), (x, bottom)]);
            self.marks.push((BLACK, Mark::Line(vec![(x, bottom), (x, bottom + BASELINE)], 1.0)));
            if x - width(label) / 2.0 >= free_from {
                self.write(BLACK, (x - width(label) / 2.0, bottom + LINE - BASELINE), label);
                free_from = x + width(label) / 2.0 + GAP;
            }
        }
        for (fraction, label) in &y_ticks {
            let y = sharp(bottom - fraction * down);
            grid(self, label, [(left, y), (right, y)]);
            self.marks.push((BLACK, Mark::Line(vec![(left - BASELINE, y), (left, y)], 1.0)));
            self.write(BLACK, (left - GAP - width(label), y), label);
        }
        let [west, north, east, south] = [left - 0.5, top - 0.5, right + 0.5, bottom + 0.5];
        let border = vec![(west, north), (east, north), (east, south), (west, south), (west, north)];
        self.marks.push((BLACK, Mark::Line(border, 1.0)));
        self.write(
            BLACK,
            (left + (across - width(&axes.names[0])) / 2.0, bottom + 2.0 * LINE - BASELINE),
            &axes.names[0],
        );
        self.write(BLACK, (left - GAP - width(&axes.names[1]), top - LINE), &axes.names[1]);
        for (line, (colour, title)) in picture.titles.iter().enumerate() {
            self.write(*colour, (left + GAP, LINE * (line + 1) as f64), title);
        }
        for (line, (colour, text)) in key.iter().enumerate() {
            let (x, y) = (right + LINE, top + LINE * (line as f64 + 0.5));
            match *colour {
                BLACK => self.mark_pole((x, y)),
                _ => self.fill(*colour, [x - POLE_WIDTH / 2.0, y - POLE_WIDTH / 2.0, POLE_WIDTH, POLE_WIDTH]),
            }
            self.write(BLACK, (x + 1.5 * GAP, y), text);
        }
    }

    fn mark_pole(&mut self, centre: Point) {
        self.marks.push((BLACK, Mark::Discs(vec![centre], POLE_WIDTH)));
        self.marks.push((WHITE, Mark::Discs(vec![centre], POLE_WIDTH - 4.0)));
    }

    /// Marks each pole, and writes its residue in the first place beside it that is free.
    fn mark_poles(&mut self, poles: &[(Point, &str)], frame: Rectangle) {
        let ring = |(x, y): Point| [x - POLE_WIDTH / 2.0, y - POLE_WIDTH / 2.0, POLE_WIDTH, POLE_WIDTH];
        let mut taken: Vec<Rectangle> = poles.iter().map(|pole| ring(pole.0)).collect();
        for &((x, y), residue) in poles {
            self.mark_pole((x, y));
            let across = width(residue) + BASELINE;
            let [east, west, north, south] = [x + GAP, x - GAP - across, y - LINE - BASELINE, y + BASELINE];
            let places = [(east, north), (west, north), (east, south), (west, south)];
            let is_free = |label: &Rectangle| {
                let is_inside =
                    (0..2).all(|k| label[k] >= frame[k] && label[k] + label[k + 2] <= frame[k] + frame[k + 2]);
                is_inside && !taken.iter().any(|other| overlap(*label, *other))
            };
            if let Some(label) =
                places.into_iter().map(|(x, y)| [x.round(), y.round(), across.round(), LINE]).find(is_free)
            {
                self.fill(WHITE, label);
                self.write(BLACK, (label[0] + BASELINE / 2.0, label[1] + LINE / 2.0), residue);
                taken.push(label);
            }
        }
    }
}
