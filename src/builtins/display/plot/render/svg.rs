//! A picture as a standalone SVG file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::page::{Mark, Page};
use super::png::phases_as_png;
use crate::algebra::control;
use crate::builtins::display::plot::picture::{Colour, Picture};

fn element(colour: Colour, mark: &Mark) -> String {
    control::checkpoint();
    match mark {
        Mark::Line(points, width) => {
            let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            format!(r##"<polyline stroke="#{colour:06x}" stroke-width="{width}" points="{}"/>"##, points.join(" "))
        }
        Mark::Discs(centres, width) => {
            let path: String = centres.iter().map(|(x, y)| format!("M{x:.1},{y:.1}h.01")).collect();
            format!(r##"<path stroke="#{colour:06x}" stroke-width="{width}" d="{path}"/>"##)
        }
        Mark::Rectangles(rectangles) => {
            let path: String = rectangles.iter().map(|[x, y, w, h]| format!("M{x},{y}h{w}v{h}h-{w}z")).collect();
            format!(r##"<path fill="#{colour:06x}" d="{path}"/>"##)
        }
        Mark::Text((x, y), text) => {
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            format!(r##"<text x="{x:.1}" y="{y:.1}" fill="#{colour:06x}">{text}</text>"##)
        }
    }
}

pub fn svg(picture: &Picture) -> String {
    let Page { size: [width, height], corner: (left, top), marks } = Page::new(picture);
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="monospace" font-size="12" fill="none" stroke-linecap="round" stroke-linejoin="round" xml:space="preserve">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
    ];
    if let Some(png) = phases_as_png(picture) {
        let ([width, height], data) = (picture.size, STANDARD.encode(png));
        parts.push(format!(
            r#"<image x="{left}" y="{top}" width="{width}" height="{height}" href="data:image/png;base64,{data}"/>"#
        ));
    }
    parts.extend(marks.iter().map(|(colour, mark)| element(*colour, mark)));
    parts.join("\n") + "\n</svg>\n"
}
