//! A picture as text, with two by four Braille dots to a character. No line is wider than the terminal.

use std::io::{IsTerminal, stdout};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::algebra::control;
use crate::algebra::plane::Point;
use crate::builtins::display::plot::graphs::GRAPH_SIZE;
use crate::builtins::display::plot::picture::{Axes, BLACK, Colour, Picture, Shape, channels, ticks};
use crate::runtime::Interp;

/// The columns and rows that a frame may take where the size of the screen is unknown, and at most.
const USUAL_ROOM: (usize, usize) = (66, 24);
const MOST_ROOM: (usize, usize) = (120, 48);
const USUAL_WIDTH: usize = 80;
/// The rows of the screen that the axis, its labels and the prompt need.
const SPARE_ROWS: usize = 4;
/// A low screen is scrolled rather than given a frame of fewer rows than this.
const LEAST_ROWS: usize = 18;
/// The columns that a frame takes of a narrow screen before the vertical axis gets labels.
const LEAST_COLUMNS: usize = 12;
/// The width of a character over its height.
const ASPECT: f64 = 0.5;
/// A graph is not to scale, and may be flatter than in a file.
const GRAPH_ASPECT: f64 = 18.0 / 66.0;

/// The bit of each dot in a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
/// An argument without colour, in eighths of a turn.
const ARROWS: [char; 8] = ['→', '↗', '↑', '↖', '←', '↙', '↓', '↘'];
/// What the second column of a wide character holds.
const COVERED: char = '\0';

/// Where the text goes.
#[derive(Clone, Copy)]
pub struct Screen {
    columns: Option<usize>,
    rows: Option<usize>,
    has_colour: bool,
}

impl Screen {
    /// The terminal's own size counts, and else the variable `COLUMNS`.
    pub fn of(it: &Interp) -> Screen {
        let is_terminal = it.output.redirect.is_none() && stdout().is_terminal();
        let size = terminal_size::terminal_size().filter(|_| is_terminal);
        let from_environment = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns > 0);
        Screen {
            columns: size.map(|(width, _)| width.0.into()).or_else(from_environment),
            rows: size.map(|(_, height)| height.0.into()),
            has_colour: is_terminal && it.settings.colour,
        }
    }

    /// The columns and rows of the largest frame with this ratio of rows to columns that leaves `margin` columns.
    fn frame(self, ratio: f64, margin: usize) -> (usize, usize) {
        let most = if self.columns.is_some() { MOST_ROOM.0 } else { USUAL_ROOM.0 };
        let columns = self.columns.unwrap_or(USUAL_WIDTH).saturating_sub(margin).min(most);
        let rows =
            self.rows.map_or(USUAL_ROOM.1, |rows| rows.saturating_sub(SPARE_ROWS).clamp(LEAST_ROWS, MOST_ROOM.1));
        let columns = columns.min((rows as f64 / ratio).round() as usize).max(1);
        (columns, ((columns as f64 * ratio).round() as usize).clamp(1, rows))
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    /// What is shown in place of the dots.
    character: Option<char>,
    /// Black stands for the terminal's own colour.
    ink: Colour,
    paper: Option<Colour>,
}

struct Grid {
    columns: usize,
    rows: usize,
    cells: Vec<Cell>,
}

/// The nearest of the 216 colours that nearly all terminals have.
fn palette_index(colour: Colour) -> u32 {
    let level = |part: u8| if part < 48 { 0 } else { (u32::from(part).max(75) - 35) / 40 };
    16 + channels(colour).into_iter().fold(0, |index, part| 6 * index + level(part))
}

fn painted(text: &str, ink: Colour, paper: Option<Colour>) -> String {
    match paper {
        Some(paper) => format!("\x1b[38;5;{};48;5;{}m{text}\x1b[0m", palette_index(ink), palette_index(paper)),
        None if ink == BLACK => text.into(),
        None => format!("\x1b[38;5;{}m{text}\x1b[0m", palette_index(ink)),
    }
}

impl Grid {
    /// The dot's column and row, counted from the top left.
    fn dot(&self, (x, y): Point) -> (usize, usize) {
        let place = |fraction: f64, count: usize| (fraction.clamp(0.0, 1.0) * (count - 1) as f64).round() as usize;
        (place(x, 2 * self.columns), place(1.0 - y, 4 * self.rows))
    }

    /// Sets a dot. A colour that is nearly white erases it, as on paper.
    fn set(&mut self, (column, row): (usize, usize), colour: Colour) {
        const PALEST: u8 = 0xf0;
        let (cell, bit) = (&mut self.cells[row / 4 * self.columns + column / 2], DOTS[row % 4][column % 2]);
        if channels(colour).iter().all(|&part| part >= PALEST) {
            cell.dots &= !bit;
        } else if cell.paper.is_some() || cell.character.is_some_and(|own| ARROWS.contains(&own)) {
            *cell = Cell { dots: bit, character: None, ink: BLACK, paper: None };
        } else {
            (cell.dots, cell.ink) = (cell.dots | bit, colour);
        }
    }

    fn dotted_line(&mut self, from: Point, to: Point, steps: usize, colour: Colour) {
        for t in (0..=steps).map(|k| k as f64 / steps as f64) {
            self.set(self.dot((from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t)), colour);
        }
    }

    fn line(&mut self, from: Point, to: Point, colour: Colour) {
        let length =
            ((from.0 - to.0).abs() * (2 * self.columns) as f64).max((from.1 - to.1).abs() * (4 * self.rows) as f64);
        self.dotted_line(from, to, 1 + length as usize, colour);
    }

    fn write(&mut self, start: Point, text: &str, ink: Colour) {
        let (mut column, row) = (self.dot(start).0 / 2, self.dot(start).1 / 4);
        let cells = &mut self.cells[row * self.columns..][..self.columns];
        for (character, width) in text.chars().filter_map(|c| Some((c, c.width().filter(|&width| width > 0)?))) {
            if column + width > cells.len() {
                break;
            }
            // No half of an earlier wide character may stay.
            for edge in [column, column + width] {
                if cells.get(edge).is_some_and(|cell| cell.character == Some(COVERED)) {
                    cells[edge - 1..=edge].iter_mut().for_each(|cell| cell.character = None);
                }
            }
            cells[column..column + width].fill(Cell { dots: 0, character: Some(COVERED), ink, paper: None });
            cells[column].character = Some(character);
            column += width;
        }
    }

    /// Two phases to a character in colour, and else one as an arrow.
    fn paint_phases(&mut self, picture: &Picture, has_colour: bool) {
        let [across, down] = picture.size;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let x = (2 * (index % self.columns) + 1) * across / (2 * self.columns);
            let phase = |quarter: usize| {
                picture.phases[(4 * (index / self.columns) + quarter) * down / (4 * self.rows) * across + x]
            };
            if has_colour {
                let [upper, lower] = [1, 3].map(|quarter| phase(quarter).bright().colour());
                *cell = Cell { dots: 0, character: Some('▀'), ink: upper, paper: Some(lower) };
            } else if phase(2).is_defined() {
                cell.character = Some(ARROWS[usize::from(phase(2).turn.wrapping_add(16) / 32)]);
            }
        }
    }

    fn draw(&mut self, colour: Colour, shape: &Shape) {
        control::checkpoint();
        match shape {
            Shape::Line(points) => points.windows(2).for_each(|pair| self.line(pair[0], pair[1], colour)),
            Shape::Dots(points) => points.iter().for_each(|&point| self.set(self.dot(point), colour)),
            Shape::Pixel(point, _) => self.set(self.dot(*point), colour),
            Shape::Point(point) => {
                let (column, row) = self.dot(*point);
                let (column, row) = (column.max(1), row.max(1));
                [(0, 0), (0, 1), (1, 0), (1, 1)].iter().for_each(|(dx, dy)| self.set((column - dx, row - dy), colour));
            }
            Shape::Text(start, text) => self.write(*start, text, colour),
            Shape::Pole(point, _) => self.write(*point, "●", BLACK),
        }
    }

    fn draw_cross(&mut self, axes: &Axes) {
        if let x @ 0.01..0.99 = axes.spans[0].fraction(0.0) {
            self.dotted_line((x, 0.0), (x, 1.0), self.rows, BLACK);
        }
        if let y @ 0.03..0.97 = axes.spans[1].fraction(0.0) {
            self.dotted_line((0.0, y), (1.0, y), self.columns.div_ceil(2), BLACK);
        }
    }

    fn row(&self, row: usize, has_colour: bool) -> String {
        let braille = |dots: u8| char::from_u32(0x2800 + u32::from(dots)).filter(|_| dots != 0).unwrap_or(' ');
        let run = |cells: &[Cell]| {
            let characters = cells.iter().map(|cell| cell.character.unwrap_or_else(|| braille(cell.dots)));
            let text: String = characters.filter(|&character| character != COVERED).collect();
            if has_colour { painted(&text, cells[0].ink, cells[0].paper) } else { text }
        };
        let cells = &self.cells[row * self.columns..][..self.columns];
        cells.chunk_by(|a, b| (a.ink, a.paper) == (b.ink, b.paper)).map(run).collect()
    }
}

fn grid(picture: &Picture, screen: Screen, margin: usize) -> Grid {
    let is_graph = picture.size == GRAPH_SIZE;
    let ratio = if is_graph { GRAPH_ASPECT } else { ASPECT * picture.size[1] as f64 / picture.size[0] as f64 };
    let (columns, rows) = screen.frame(ratio, margin);
    let mut grid = Grid { columns, rows, cells: vec![Cell::default(); columns * rows] };
    if !picture.phases.is_empty() {
        grid.paint_phases(picture, screen.has_colour);
    }
    picture.axes.iter().filter(|axes| axes.has_cross).for_each(|axes| grid.draw_cross(axes));
    picture.shapes.iter().for_each(|(colour, shape)| grid.draw(*colour, shape));
    grid
}

fn with_border(picture: &Picture, screen: Screen) -> String {
    let grid = grid(picture, screen, 2);
    let rows: String = (0..grid.rows).map(|row| format!("│{}│\n", grid.row(row, screen.has_colour))).collect();
    format!("┌{0}┐\n{rows}└{0}┘\n", "─".repeat(grid.columns))
}

fn with_axes(picture: &Picture, axes: &Axes, screen: Screen) -> String {
    let ([x_ticks, mut y_ticks], width) = (axes.spans.map(ticks), screen.columns.unwrap_or(USUAL_WIDTH));
    y_ticks.retain(|(_, label)| label.len() + 2 + LEAST_COLUMNS <= width);
    let margin = y_ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
    let grid = grid(picture, screen, margin + 2);
    let mut text = String::new();
    for row in 0..grid.rows {
        let tick = y_ticks.iter().find(|(y, _)| grid.dot((0.0, *y)).1 / 4 == row);
        let (label, edge) = tick.map_or(("", '│'), |(_, label)| (label.as_str(), '┤'));
        text += &format!("{label:>margin$} {edge}{}\n", grid.row(row, screen.has_colour).trim_end());
    }
    let (mut axis, mut labels) = (vec!['─'; grid.columns], String::new());
    for (x, label) in x_ticks {
        let column = grid.dot((x, 0.0)).0 / 2;
        axis[column] = '┬';
        let Some(last_start) = width.checked_sub(label.len()) else { continue };
        let start = (margin + 2 + column).saturating_sub(label.len() / 2).min(last_start);
        if labels.is_empty() || start > labels.len() {
            labels = format!("{labels:start$}{label}");
        }
    }
    text + &format!("{:margin$} └{}\n{labels}\n", "", String::from_iter(axis))
}

/// The key as running text: a line for each pole, or the levels one after another.
fn key(picture: &Picture, screen: Screen) -> String {
    let paint = |word: &str, colour| if screen.has_colour { painted(word, colour, None) } else { word.into() };
    let words =
        |(colour, text): &(Colour, String)| text.split(' ').map(|word| (*colour, word.to_string())).collect::<Vec<_>>();
    let paragraphs: Vec<Vec<(Colour, String)>> = match &picture.key[..] {
        [] => Vec::new(),
        levels if picture.phases.is_empty() => {
            vec![[(BLACK, "levels:".into())].into_iter().chain(levels.iter().rev().cloned()).collect()]
        }
        poles => poles.iter().map(|pole| [vec![(BLACK, "●".into())], words(pole)].concat()).collect(),
    };
    let mut text = String::new();
    for paragraph in paragraphs {
        let mut used = 0;
        for (colour, word) in paragraph {
            let fits = used + 1 + word.width() <= screen.columns.unwrap_or(USUAL_WIDTH);
            let separator = if used == 0 {
                ""
            } else if fits {
                " "
            } else {
                "\n"
            };
            used = word.width() + if separator == " " { used + 1 } else { 0 };
            text += &format!("{separator}{}", paint(&word, colour));
        }
        text.push('\n');
    }
    text
}

pub fn terminal(picture: &Picture, screen: Screen) -> String {
    let frame =
        picture.axes.as_ref().map_or_else(|| with_border(picture, screen), |axes| with_axes(picture, axes, screen));
    frame + &key(picture, screen)
}
