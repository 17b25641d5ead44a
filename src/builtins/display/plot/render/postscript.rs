//! A canvas as Encapsulated PostScript, with two pixels to the point as in Risa/Asir.

use super::page::{Mark, Page};
use crate::algebra::control;
use crate::builtins::display::plot::picture::{Picture, channels};

/// A PostScript string. The standard fonts have little beyond ASCII.
fn literal(text: &str) -> String {
    let ascii = text.replace(|character: char| !character.is_ascii(), "?");
    format!("({})", ascii.replace('\\', "\\\\").replace('(', "\\(").replace(')', "\\)"))
}

pub fn postscript(picture: &Picture) -> String {
    let Page { size: [width, height], marks, .. } = Page::new(picture);
    let mut lines = vec![
        "%!PS-Adobe-3.0 EPSF-3.0".to_string(),
        format!("%%BoundingBox: 0 0 {} {}", (width / 2.0).ceil(), (height / 2.0).ceil()),
        "0.5 0.5 scale 1 setlinecap 1 setlinejoin /Courier findfont 12 scalefont setfont".into(),
    ];
    let place = |&(x, y): &(f64, f64)| format!("{x:.1} {:.1}", height - y);
    for (colour, mark) in &marks {
        control::checkpoint();
        let [red, green, blue] = channels(*colour).map(|part| f64::from(part) / 255.0);
        lines.push(format!("{red:.3} {green:.3} {blue:.3} setrgbcolor"));
        match mark {
            Mark::Line(points, pen) => {
                let verbs = std::iter::once("moveto").chain(std::iter::repeat("lineto"));
                lines.extend(points.iter().zip(verbs).map(|(point, verb)| format!("{} {verb}", place(point))));
                lines.push(format!("{pen} setlinewidth stroke"));
            }
            Mark::Discs(centres, across) => {
                lines.extend(centres.iter().map(|centre| format!("{} {} 0 360 arc fill", place(centre), across / 2.0)));
            }
            Mark::Rectangles(rectangles) => {
                lines.extend(rectangles.iter().map(|&[x, y, w, h]| format!("{} {w} {h} rectfill", place(&(x, y + h)))));
            }
            Mark::Text(start, text) => lines.push(format!("{} moveto {} show newpath", place(start), literal(text))),
        }
    }
    lines.join("\n") + "\nshowpage\n"
}
