//! A picture as a PNG file, drawn by tiny-skia. The font is built in, and has only ASCII.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster};
use tiny_skia::{Color, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::page::{CHARACTER, Mark, Page};
use crate::algebra::control;
use crate::algebra::plane::Point;
use crate::builtins::display::plot::picture::{Colour, Picture, channels};
use crate::runtime::{Error, Result};

/// The rows of a glyph that lie above its baseline.
const ASCENT: i64 = 12;

/// Covers a pixel with a colour, to `opacity` parts in 255. Outside the image nothing happens.
fn blend(image: &mut Pixmap, (x, y): (i64, i64), colour: Colour, opacity: u8) {
    let (width, height) = (i64::from(image.width()), i64::from(image.height()));
    if (0..width).contains(&x) && (0..height).contains(&y) {
        let pixel = &mut image.data_mut()[4 * (y * width + x) as usize..];
        for (old, new) in pixel.iter_mut().zip(channels(colour)) {
            *old = ((u32::from(*old) * u32::from(255 - opacity) + u32::from(new) * u32::from(opacity)) / 255) as u8;
        }
    }
}

fn stroke(image: &mut Pixmap, colour: Colour, points: &[Point], width: f64) {
    let mut path = PathBuilder::new();
    points.first().into_iter().for_each(|&(x, y)| path.move_to(x as f32, y as f32));
    points.iter().skip(1).for_each(|&(x, y)| path.line_to(x as f32, y as f32));
    let (mut paint, [red, green, blue]) = (Paint::default(), channels(colour));
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    let pen = Stroke { width: width as f32, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    if let Some(path) = path.finish() {
        image.stroke_path(&path, &paint, &pen, Transform::identity(), None);
    }
}

fn write(image: &mut Pixmap, colour: Colour, (x, y): Point, text: &str) {
    let glyph = |character| get_raster(character, FontWeight::Regular, RasterHeight::Size16);
    for (index, glyph) in text.chars().filter_map(|character| glyph(character).or_else(|| glyph('?'))).enumerate() {
        let left = (x + CHARACTER * index as f64).round() as i64;
        for (y, row) in (y.round() as i64 - ASCENT..).zip(glyph.rows()) {
            (left..).zip(row).for_each(|(x, &opacity)| blend(image, (x, y), colour, opacity));
        }
    }
}

/// A white image, with the phases of the picture from `corner` on.
fn background(picture: &Picture, size: [f64; 2], corner: Point) -> Option<Pixmap> {
    control::reserve(8.0 * size[0] * size[1]);
    let mut image = Pixmap::new(size[0] as u32, size[1] as u32)?;
    image.fill(Color::WHITE);
    for (y, row) in (corner.1 as i64..).zip(picture.phases.chunks(picture.size[0])) {
        control::checkpoint();
        (corner.0 as i64..).zip(row).for_each(|(x, phase)| blend(&mut image, (x, y), phase.colour(), u8::MAX));
    }
    Some(image)
}

/// The phases of a picture alone, if it has any.
pub(super) fn phases_as_png(picture: &Picture) -> Option<Vec<u8>> {
    picture.phases.first()?;
    background(picture, picture.size.map(|side| side as f64), (0.0, 0.0))?.encode_png().ok()
}

pub fn png(picture: &Picture) -> Result<Vec<u8>> {
    let page = Page::new(picture);
    let mut image =
        background(picture, page.size, page.corner).ok_or_else(|| Error::new("the picture is too large"))?;
    for (colour, mark) in &page.marks {
        control::checkpoint();
        match mark {
            Mark::Line(points, width) => stroke(&mut image, *colour, points, *width),
            Mark::Discs(centres, width) => {
                centres.iter().for_each(|&at| stroke(&mut image, *colour, &[at, at], *width))
            }
            Mark::Text(start, text) => write(&mut image, *colour, *start, text),
            Mark::Rectangles(rectangles) => {
                for [left, top, width, height] in rectangles.iter().map(|sides| sides.map(|side| side.round() as i64)) {
                    control::checkpoint();
                    let pixels = (top..top + height).flat_map(|y| (left..left + width).map(move |x| (x, y)));
                    pixels.for_each(|pixel| blend(&mut image, pixel, *colour, u8::MAX));
                }
            }
        }
    }
    image.encode_png().map_err(|cause| Error::new(format!("cannot make a PNG: {cause}")))
}
