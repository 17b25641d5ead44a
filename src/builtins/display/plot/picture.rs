//! What a picture shows, apart from where it is drawn. Places are fractions of the frame, from its lower left corner.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::algebra::float::format_g;
use crate::algebra::plane::{Point, Span};

/// `0xRRGGBB`.
pub(super) type Colour = u32;

pub(super) const BLACK: Colour = 0;
pub(super) const WHITE: Colour = 0xffffff;

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
const PALETTE: [Colour; 6] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9];

/// Red, green and blue.
pub(super) fn channels(colour: Colour) -> [u8; 3] {
    let [_, red, green, blue] = colour.to_be_bytes();
    [red, green, blue]
}

/// The colour with these parts of red, green and blue, each from 0 to 1.
pub(super) fn mixed(parts: [f64; 3]) -> Colour {
    parts.iter().fold(0, |colour, part| colour << 8 | (part.clamp(0.0, 1.0) * 255.0).round() as u32)
}

pub(super) enum Shape {
    Line(Vec<Point>),
    /// Dots as wide as a line.
    Dots(Vec<Point>),
    /// A point that must not be overlooked.
    Point(Point),
    /// A square of so many pixels across.
    Pixel(Point, f64),
    /// Text whose baseline starts here.
    Text(Point, String),
    /// A pole, with its residue.
    Pole(Point, String),
}

pub(super) struct Axes {
    pub spans: [Span; 2],
    pub names: [String; 2],
    /// Whether a terminal shows the lines through 0. They are dotted there, and could pass for points of a curve.
    pub has_cross: bool,
}

/// A complex value as a colour: its argument in 256ths of a turn, and the fraction of `log2` of its modulus in 255ths.
#[derive(Clone, Copy)]
pub(super) struct Phase {
    pub turn: u8,
    shade: u8,
}

impl Phase {
    const UNDEFINED: u8 = u8::MAX;

    pub fn of(z: Complex64) -> Phase {
        let shade = if z.is_nan() { Phase::UNDEFINED } else { (z.norm().log2().rem_euclid(1.0) * 254.0) as u8 };
        Phase { turn: (z.arg() / TAU * 256.0).round().rem_euclid(256.0) as u8, shade }
    }

    pub fn is_defined(self) -> bool {
        self.shade != Phase::UNDEFINED
    }

    /// The same argument at full brightness.
    pub fn bright(self) -> Phase {
        Phase { shade: self.shade.max(Phase::UNDEFINED - 1), ..self }
    }

    /// Red for a positive value, then counter-clockwise through yellow, green, cyan, blue and magenta.
    pub fn colour(self) -> Colour {
        const GREY: Colour = 0x999999;
        const DARKEST: f64 = 0.75;
        let brightness = DARKEST + (1.0 - DARKEST) * f64::from(self.shade) / 254.0;
        let part = |peak: f64| {
            let distance = (f64::from(self.turn) / 256.0 * 6.0 - peak + 3.0).rem_euclid(6.0) - 3.0;
            brightness * (0.15 + 0.85 * (2.0 - distance.abs()).clamp(0.0, 1.0))
        };
        if self.is_defined() { mixed([0.0, 2.0, 4.0].map(part)) } else { GREY }
    }
}

#[derive(Default)]
pub(super) struct Picture {
    /// The width and the height of the frame, in pixels.
    pub size: [usize; 2],
    /// A canvas has none.
    pub axes: Option<Axes>,
    /// Empty, or one for each pixel, in rows from the top.
    pub phases: Vec<Phase>,
    /// Later ones cover earlier ones.
    pub shapes: Vec<(Colour, Shape)>,
    /// What is drawn; in a file only, since a terminal shows the call.
    pub titles: Vec<(Colour, String)>,
    /// What the colours or marks mean.
    pub key: Vec<(Colour, String)>,
    /// How many colours of the palette are taken.
    functions: usize,
}

impl Picture {
    pub fn new(size: [usize; 2], axes: Option<Axes>) -> Picture {
        Picture { size, axes, ..Picture::default() }
    }

    /// Adds the title of a function, and returns the colour for it.
    pub fn add_title(&mut self, title: String) -> Colour {
        let colour = PALETTE[self.functions % PALETTE.len()];
        self.functions += 1;
        self.titles.push((colour, title));
        colour
    }

    /// The centre of a pixel. Those of a canvas are counted from 0 at the top left.
    pub fn pixel(&self, (x, y): Point) -> Point {
        ((x + 0.5) / self.size[0] as f64, 1.0 - (y + 0.5) / self.size[1] as f64)
    }
}

pub(super) fn is_inside((x, y): Point) -> bool {
    (0.0..=1.0).contains(&x) && (0.0..=1.0).contains(&y)
}

/// The part of a segment that lies in the frame, by Liang and Barsky's method.
pub(super) fn clipped(a: Point, b: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0f64, 1f64);
    for (start, step) in [(a.0, b.0 - a.0), (a.1, b.1 - a.1)] {
        if !step.is_finite() || step == 0.0 && !(0.0..=1.0).contains(&start) {
            return None;
        } else if step != 0.0 {
            let (at_0, at_1) = (-start / step, (1.0 - start) / step);
            (enter, leave) = (enter.max(at_0.min(at_1)), leave.min(at_0.max(at_1)));
        }
    }
    let at = |t: f64| ((a.0 + (b.0 - a.0) * t).clamp(0.0, 1.0), (a.1 + (b.1 - a.1) * t).clamp(0.0, 1.0));
    (enter <= leave).then(|| [if is_inside(a) { a } else { at(enter) }, if is_inside(b) { b } else { at(leave) }])
}

/// Between two and six round values, each as its [`Span::fraction`] and its label.
pub(super) fn ticks(span: Span) -> Vec<(f64, String)> {
    let unit = 10f64.powf((span.width() / 5.0).log10().floor());
    let step = [1.0, 2.0, 5.0].map(|k| k * unit).into_iter().find(|step| span.width() / step < 5.9);
    let step = step.unwrap_or(10.0 * unit);
    let digits = ((span.low.abs().max(span.high.abs()) / step).log10() as usize + 2).clamp(6, 17);
    let values = (0..6).map(|k| ((span.low / step - 1e-9).ceil() + f64::from(k)) * step);
    let ticks = values.map(|value| (span.fraction(value), format_g(value, digits)));
    ticks.filter(|(fraction, _)| *fraction < 1.0 + 1e-9).collect()
}
