//! Functions on a rectangle of the plane, as pictures need them: where they vanish, and where they have poles.

mod bernstein;
pub mod elementary;
mod enclosed;
mod interval;
mod poles;
#[cfg(test)]
mod tests;
mod zeros;

pub use bernstein::Bernstein;
pub use enclosed::Enclosed;
pub use interval::Jet;
pub use poles::{Pole, poles};
pub use zeros::{ZeroSet, zero_set};

/// A place in a rectangle, with both coordinates from 0 to 1.
pub type Point = (f64, f64);

/// An interval on an axis, with `low < high`.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// The inverse of [`Span::fraction`].
    pub fn at(self, fraction: f64) -> f64 {
        self.low + self.width() * fraction
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }
}
