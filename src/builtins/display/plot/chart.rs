//! Sampling functions into lines that fit a frame.

use crate::algebra::control;
use crate::algebra::float::format_g;

const SAMPLES: usize = 720;

/// An interval on an axis, with `low < high`.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    fn width(self) -> f64 {
        self.high - self.low
    }

    fn at(self, fraction: f64) -> f64 {
        self.low + self.width() * fraction
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }

    /// Between two and six round values, each as its [`Span::fraction`] and its label.
    pub fn ticks(self) -> Vec<(f64, String)> {
        let unit = 10f64.powf((self.width() / 5.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|k| k * unit).into_iter().find(|step| self.width() / step < 5.9);
        let step = step.unwrap_or(10.0 * unit);
        let digits = ((self.low.abs().max(self.high.abs()) / step).log10() as usize + 2).clamp(6, 17);
        let values = (0..6).map(|k| ((self.low / step - 1e-9).ceil() + f64::from(k)) * step);
        let ticks = values.map(|value| (self.fraction(value), format_g(value, digits)));
        ticks.filter(|(fraction, _)| *fraction < 1.0 + 1e-9).collect()
    }
}

/// Points to be joined, with both coordinates from 0 to 1.
pub(super) type Line = Vec<(f64, f64)>;

/// Graphs in a common frame.
pub(super) struct Chart {
    pub x: Span,
    pub y: Span,
    /// The unbroken pieces of each graph.
    pub graphs: Vec<Vec<Line>>,
}

/// Whether `f` grows without bound somewhere within `radius` of `x`.
fn has_pole(f: impl Fn(f64) -> f64, mut x: f64, mut radius: f64, typical: f64) -> bool {
    let sampled = f(x);
    for _ in 0..40 {
        radius /= 2.0;
        x = [x - radius, x + radius].into_iter().fold(x, |best, next| if f(next) > f(best) { next } else { best });
    }
    f(x) - sampled > 1000.0 * (sampled - typical) || sampled > 1e12 * typical.abs().max(1.0) && f(x) > sampled
}

/// The greatest sampled value, leaving out the approach to a pole. `None` if there is no finite value.
fn top(f: impl Fn(f64) -> f64, x: Span) -> Option<f64> {
    let inside = |at: f64| f(at.clamp(x.low, x.high));
    let mut samples: Vec<_> = abscissas(x).map(|at| (f(at), at)).filter(|(y, _)| y.is_finite()).collect();
    samples.sort_by(|a, b| b.0.total_cmp(&a.0));
    let &(highest, at) = samples.first()?;
    let quantile = |share: usize| samples[samples.len() / share].0;
    let unbounded = has_pole(inside, at, 2.0 * x.width() / SAMPLES as f64, quantile(2));
    Some(if unbounded { quantile(25) } else { highest })
}

fn abscissas(x: Span) -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(move |k| {
        control::checkpoint();
        x.at(k as f64 / SAMPLES as f64)
    })
}

/// Whether a step of `f` from `a` to `b` survives repeated bisection. Values are fractions of the frame.
fn jumps(f: impl Fn(f64) -> f64, mut a: f64, mut b: f64) -> bool {
    for _ in 0..30 {
        if (f(a) - f(b)).abs() < 0.02 {
            return false;
        }
        let middle = a.midpoint(b);
        *(if (f(a) - f(middle)).abs() > (f(b) - f(middle)).abs() { &mut b } else { &mut a }) = middle;
    }
    true
}

impl Chart {
    /// The graphs over `x`, in the range `y` or else one that suits them. `None` if no value is a finite real.
    pub fn new(functions: &[impl Fn(f64) -> f64], x: Span, y: Option<Span>) -> Option<Chart> {
        let high = functions.iter().filter_map(|f| top(f, x)).reduce(f64::max)?;
        let low = -functions.iter().filter_map(|f| top(|at| -f(at), x)).reduce(f64::max)?;
        let flat = high - low <= 1e-13 * high.abs();
        let margin = if flat { high.abs().max(1.0) } else { (high - low) / 50.0 };
        let y = y.unwrap_or(Span { low: low - margin, high: high + margin });
        let graphs = functions.iter().map(|f| pieces(|at| y.fraction(f(at)), x)).collect();
        y.width().is_finite().then_some(Chart { x, y, graphs })
    }
}

/// The graph of `f`, cut where it is undefined, jumps, or leaves `0..=1`.
fn pieces(f: impl Fn(f64) -> f64, x: Span) -> Vec<Line> {
    let samples: Vec<_> = abscissas(x).map(|at| (at, f(at))).collect();
    let mut lines: Vec<Line> = Vec::new();
    for pair in samples.windows(2) {
        let ((a, fa), (b, fb)) = (pair[0], pair[1]);
        if !(fa - fb).is_finite() || fa.max(fb) < 0.0 || fa.min(fb) > 1.0 || jumps(&f, a, b) {
            continue;
        }
        let clip = |(at, value): (f64, f64)| match value.clamp(0.0, 1.0) {
            edge if edge == value => (x.fraction(at), value),
            edge => (x.fraction(a + (b - a) * (edge - fa) / (fb - fa)), edge),
        };
        match lines.last_mut().filter(|line| line.last() == Some(&clip(pair[0]))) {
            Some(line) => line.push(clip(pair[1])),
            None => lines.push(vec![clip(pair[0]), clip(pair[1])]),
        }
    }
    lines
}
