//! A chart as a standalone SVG picture.

use super::chart::Chart;

const LEFT: f64 = 80.0;
const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 380.0;
const LEGEND_LINE: f64 = 18.0;

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

fn text(x: f64, y: f64, anchor: &str, colour: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace(char::is_control, " ");
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{content}</text>"#)
}

/// The picture, with one of the `titles` for each graph and the name of the `variable` under its axis.
pub(super) fn render(chart: &Chart, titles: &[String], variable: &str) -> String {
    let top = LEGEND_LINE * (titles.len() + 1) as f64;
    let (bottom, full_width, full_height) = (top + HEIGHT, LEFT + WIDTH + 40.0, top + HEIGHT + 50.0);
    let place = |(x, y): (f64, f64)| (LEFT + x * WIDTH, bottom - y * HEIGHT);
    let line = |points: &[(f64, f64)], colour: &str, width: f64| {
        let points: Vec<_> = points.iter().map(|&point| place(point)).map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        format!(r#"<polyline fill="none" stroke="{colour}" stroke-width="{width}" points="{}"/>"#, points.join(" "))
    };
    let grid_colour = |label: &str| if label == "0" { "#888" } else { "#ddd" };
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {full_width} {full_height}" width="{full_width}" font-family="sans-serif" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        text(LEFT + WIDTH / 2.0, bottom + 40.0, "middle", "black", variable),
    ];
    for (x, label) in chart.x.ticks() {
        parts.push(line(&[(x, 0.0), (x, 1.0)], grid_colour(&label), 1.0));
        parts.push(text(place((x, 0.0)).0, bottom + 18.0, "middle", "black", &label));
    }
    for (y, label) in chart.y.ticks() {
        parts.push(line(&[(0.0, y), (1.0, y)], grid_colour(&label), 1.0));
        parts.push(text(LEFT - 8.0, place((0.0, y)).1 + 4.0, "end", "black", &label));
    }
    parts.push(line(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)], "black", 1.0));
    for (k, (graph, title)) in chart.graphs.iter().zip(titles).enumerate() {
        let colour = COLOURS[k % COLOURS.len()];
        parts.push(text(LEFT, LEGEND_LINE * (k + 1) as f64 + 6.0, "start", colour, title));
        parts.extend(graph.iter().map(|points| line(points, colour, 1.8)));
    }
    parts.join("\n") + "\n</svg>\n"
}
