//! The real zeros of a function on a rectangle, with no isolated point or thin branch lost.
//!
//! A box is dropped only when a bound on the function proves that it holds no zero. The others are halved down to the
//! cells of a grid. A cell whose corners differ in sign gets a piece of a line, as in marching squares. Any other cell
//! is halved further, until it is proved empty, or a change of sign turns up, or a box that cannot be dropped is too
//! small to halve. In the last two cases it gets a dot.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Point;
use crate::algebra::control;

/// The boxes that the search within one cell may examine.
const BUDGET: usize = 4000;
/// The budget beside a pole, and everywhere once `PATIENCE` cells have used up the full one.
const SMALL_BUDGET: usize = 300;
const PATIENCE: usize = 200;
/// Marks that fit in a square of this many cells, and touch no others, are shown as one point.
const POINT_CELLS: i64 = 3;

/// The part of `0..=1` from `index / 2^level` to `(index + 1) / 2^level`.
#[derive(Clone, Copy, Default)]
pub struct Dyadic {
    pub level: u32,
    pub index: u64,
}

impl Dyadic {
    pub fn ends(self) -> [f64; 2] {
        [self.index, self.index + 1].map(|end| end as f64 / (1u64 << self.level) as f64)
    }
}

/// A box, as a part of each axis.
pub type Place = [Dyadic; 2];

/// The lower and the upper half of a box along an axis.
pub fn halves(place: Place, axis: usize) -> [Place; 2] {
    [0, 1].map(|side| {
        let mut half = place;
        half[axis] = Dyadic { level: place[axis].level + 1, index: 2 * place[axis].index + side };
        half
    })
}

/// The ends of each axis at the four corners, counter-clockwise.
pub const CORNERS: [[usize; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];

/// A function on one box.
pub trait Patch: Sized {
    /// How often an axis can be halved.
    const FINEST: u32;

    fn place(&self) -> Place;
    fn split(&self, axis: usize) -> [Self; 2];
    /// False only if there is no zero.
    fn may_vanish(&self) -> bool;
    /// The values at the [`CORNERS`] times one positive factor: 0 if the sign is not certain, and NaN if there is none.
    fn corners(&self) -> [f64; 4];
    /// How much the function may change along each axis.
    fn variation(&self) -> [f64; 2];
    /// Whether it may be unbounded, so that a change of sign proves nothing.
    fn is_wild(&self) -> bool {
        false
    }
}

/// The zeros, to the size of a cell.
#[derive(Default)]
pub struct ZeroSet {
    pub lines: Vec<Vec<Point>>,
    /// Zeros that are on no line but close to others, as along a branch that is thinner than a cell.
    pub dots: Vec<Point>,
    /// Zeros far from all others.
    pub points: Vec<Point>,
    /// Whether some of the dots could be neither proved nor ruled out.
    pub has_doubts: bool,
}

/// The zeros on a grid of `2^level` by `2^level` cells.
pub fn zero_set(whole: impl Patch, level: u32) -> ZeroSet {
    let mut tracer = Tracer { level, segments: Vec::new(), dots: Vec::new(), doubts: 0 };
    tracer.descend(whole);
    tracer.finish()
}

struct Tracer {
    level: u32,
    segments: Vec<[Point; 2]>,
    dots: Vec<Point>,
    /// The number of cells that used up their budget.
    doubts: usize,
}

fn changes_sign(values: [f64; 4]) -> bool {
    values.iter().any(|&value| value < 0.0) && values.iter().any(|&value| value > 0.0)
}

fn mean(points: &[Point]) -> Point {
    let sum = points.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0, sum.1 + point.1));
    (sum.0 / points.len() as f64, sum.1 / points.len() as f64)
}

fn corner_points(place: Place) -> [Point; 4] {
    CORNERS.map(|[x, y]| (place[0].ends()[x], place[1].ends()[y]))
}

/// The corners that are zeros, and the interpolated zero of each edge whose ends differ in sign.
fn crossings(place: Place, values: [f64; 4]) -> Vec<Point> {
    let corners = corner_points(place);
    let on_edge = |k: usize| {
        let ((a, fa), (b, fb)) = ((corners[k], values[k]), (corners[(k + 1) % 4], values[(k + 1) % 4]));
        let t = if fa == 0.0 { 0.0 } else { fa / (fa - fb) };
        let crosses = fa == 0.0 || fa.min(fb) < 0.0 && fa.max(fb) > 0.0 && t.is_finite();
        crosses.then_some((a.0 + (b.0 - a.0) * t, a.1 + (b.1 - a.1) * t))
    };
    (0..4).filter_map(on_edge).collect()
}

impl Tracer {
    fn descend<P: Patch>(&mut self, patch: P) {
        control::checkpoint();
        if !patch.may_vanish() {
            return;
        }
        let place = patch.place();
        let axis = usize::from(place[1].level < place[0].level);
        if place[axis].level < self.level {
            return patch.split(axis).into_iter().for_each(|half| self.descend(half));
        }
        let values = patch.corners();
        let crossings = if patch.is_wild() { Vec::new() } else { crossings(place, values) };
        if changes_sign(values) && crossings.len() > 2 {
            // Two branches pass through this cell, and whether they meet is below the resolution.
            self.segments.extend(crossings.iter().map(|&end| [end, mean(&crossings)]));
        } else if changes_sign(values) && crossings.len() == 2 {
            self.segments.push([crossings[0], crossings[1]]);
        } else if crossings.len() == 4 {
            self.dots.push(mean(&crossings));
        } else if let Some(zero) = self.search(patch) {
            match crossings[..] {
                [from, to] => self.segments.push([from, to]),
                _ => self.dots.push(zero),
            }
        }
    }

    /// A zero within a cell. Beside a pole, where bounds are of little use, only a change of sign counts.
    fn search<P: Patch>(&mut self, cell: P) -> Option<Point> {
        let needs_proof = cell.is_wild();
        let budget = if needs_proof || self.doubts >= PATIENCE { SMALL_BUDGET } else { BUDGET };
        let mut boxes = vec![cell];
        for _ in 0..budget {
            control::checkpoint();
            let patch = boxes.pop()?;
            let (place, variation) = (patch.place(), patch.variation());
            let is_smallest = place.iter().all(|side| side.level >= P::FINEST);
            if !patch.is_wild() && changes_sign(patch.corners()) || is_smallest && !needs_proof {
                return Some(mean(&corner_points(place)));
            }
            if is_smallest {
                continue;
            }
            let priority =
                |axis: usize| (place[axis].level < P::FINEST, variation[axis], P::FINEST - place[axis].level);
            let mut halves = patch.split(usize::from(priority(1) > priority(0)));
            halves.sort_by_key(|half| !half.is_wild());
            boxes.extend(halves.into_iter().filter(P::may_vanish));
        }
        let last = boxes.pop().filter(|_| !needs_proof)?;
        self.doubts += 1;
        Some(mean(&corner_points(last.place())))
    }

    fn finish(mut self) -> ZeroSet {
        let cells = f64::from(1u32 << self.level);
        let vertex = |point: &Point| ((point.0 * cells).round() as i64, (point.1 * cells).round() as i64);
        let mut marked: FxHashSet<_> = self.segments.iter().flatten().map(vertex).collect();
        let on_lines = marked.clone();
        self.dots.retain(|dot| !on_lines.contains(&vertex(dot)));
        marked.extend(self.dots.iter().map(vertex));

        // Of the marks that nothing else comes near, the first stands for all.
        let mut points = Vec::new();
        for mark in self.dots.iter().chain(self.segments.iter().flatten()) {
            control::checkpoint();
            let (x, y) = vertex(mark);
            let around = |reach: i64| {
                let square = (-reach..=reach).flat_map(move |dx| (-reach..=reach).map(move |dy| (x + dx, y + dy)));
                square.filter(|place| marked.contains(place)).collect::<Vec<_>>()
            };
            let near = around(POINT_CELLS - 1);
            if marked.contains(&(x, y)) && near.len() == around(POINT_CELLS + 1).len() {
                near.iter().for_each(|place| _ = marked.remove(place));
                points.push(*mark);
            }
        }
        self.dots.retain(|dot| marked.contains(&vertex(dot)));
        self.segments.retain(|ends| ends.iter().any(|end| marked.contains(&vertex(end))));
        ZeroSet { lines: chained(&self.segments, cells), dots: self.dots, points, has_doubts: self.doubts > 0 }
    }
}

/// Joins the segments that share an end, and drops those that two cells have both found.
fn chained(segments: &[[Point; 2]], cells: f64) -> Vec<Vec<Point>> {
    /// Ends that agree to this part of a cell are the same.
    const PRECISION: f64 = 1024.0;
    let key =
        |point: Point| ((point.0 * cells * PRECISION).round() as i64, (point.1 * cells * PRECISION).round() as i64);
    let mut neighbours: FxHashMap<_, Vec<Point>> = FxHashMap::default();
    for &[a, b] in segments {
        neighbours.entry(key(a)).or_default().push(b);
        neighbours.entry(key(b)).or_default().push(a);
    }
    let mut step = |from: &Point| {
        let to = neighbours.get_mut(&key(*from))?.pop()?;
        for (end, other) in [(*from, to), (to, *from)] {
            neighbours.entry(key(end)).or_default().retain(|known| key(*known) != key(other));
        }
        Some(to)
    };
    let mut lines = Vec::new();
    for &start in segments.iter().flatten() {
        let mut line = vec![start];
        for _direction in 0..2 {
            line.reverse();
            while let Some(next) = line.last().and_then(&mut step) {
                line.push(next);
            }
        }
        lines.extend((line.len() > 1).then_some(line));
    }
    lines
}
