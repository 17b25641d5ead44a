//! A chart as text, with two by four dots to a character.

use super::chart::Chart;

const COLUMNS: usize = 66;
const ROWS: usize = 18;

/// The bit of each dot in a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The dot's column and row, counted from the top left.
fn dot(x: f64, y: f64) -> (usize, usize) {
    let place = |fraction: f64, count: usize| (fraction.clamp(0.0, 1.0) * (count - 1) as f64).round() as usize;
    (place(x, 2 * COLUMNS), place(1.0 - y, 4 * ROWS))
}

fn cells(chart: &Chart) -> [[u8; COLUMNS]; ROWS] {
    let mut cells = [[0; COLUMNS]; ROWS];
    let mut draw = |from: (f64, f64), to: (f64, f64), steps: usize| {
        for t in (0..=steps).map(|k| k as f64 / steps as f64) {
            let (column, row) = dot(from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t);
            cells[row / 4][column / 2] |= DOTS[row % 4][column % 2];
        }
    };
    for pair in chart.graphs.iter().flatten().flat_map(|line| line.windows(2)) {
        draw(pair[0], pair[1], 1 + ((pair[0].1 - pair[1].1).abs() * (4 * ROWS) as f64) as usize);
    }
    if let x @ 0.01..0.99 = chart.x.fraction(0.0) {
        draw((x, 0.0), (x, 1.0), ROWS);
    }
    if let y @ 0.03..0.97 = chart.y.fraction(0.0) {
        draw((0.0, y), (1.0, y), COLUMNS / 2);
    }
    cells
}

pub(super) fn render(chart: &Chart) -> String {
    let y_ticks = chart.y.ticks();
    let margin = y_ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
    let mut text = String::new();
    for (row, cells) in cells(chart).iter().enumerate() {
        let tick = y_ticks.iter().find(|(y, _)| dot(0.0, *y).1 / 4 == row);
        let (label, edge) = tick.map_or(("", '│'), |(_, label)| (label.as_str(), '┤'));
        let braille = |&dots: &u8| char::from_u32(0x2800 + u32::from(dots)).filter(|_| dots != 0).unwrap_or(' ');
        let picture: String = cells.iter().map(braille).collect();
        text += &format!("{label:>margin$} {edge}{}\n", picture.trim_end());
    }
    let (mut axis, mut labels) = (['─'; COLUMNS], String::new());
    for (x, label) in chart.x.ticks() {
        let column = dot(x, 0.0).0 / 2;
        axis[column] = '┬';
        let start = (margin + 2 + column).saturating_sub(label.len() / 2);
        if labels.is_empty() || start > labels.len() {
            labels = format!("{labels:start$}{label}");
        }
    }
    text + &format!("{:margin$} └{}\n{labels}\n", "", String::from_iter(axis))
}
