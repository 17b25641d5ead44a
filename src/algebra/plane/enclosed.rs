//! Any function on a box, bounded by interval arithmetic.
//!
//! Plain evaluation overestimates by an amount proportional to the size of the box, which cannot single out a zero
//! without a change of sign. The mean value form `f(centre) + grad f(box) (box - centre)` errs only by its square.

use super::Span;
use super::interval::{Domain, Interval, Jet};
use super::zeros::{CORNERS, Patch, Place, halves};

/// A function of two variables in interval arithmetic.
type Function<'a> = &'a dyn Fn([Jet; 2]) -> Jet;

pub struct Enclosed<'a> {
    function: Function<'a>,
    frame: [Span; 2],
    place: Place,
    sides: [Interval; 2],
    jet: Jet,
}

impl<'a> Enclosed<'a> {
    pub fn new(function: Function<'a>, frame: [Span; 2]) -> Enclosed<'a> {
        Enclosed::on(function, frame, Place::default())
    }

    fn on(function: Function<'a>, frame: [Span; 2], place: Place) -> Enclosed<'a> {
        let sides = [0, 1].map(|axis| {
            let [low, high] = place[axis].ends().map(|end| frame[axis].at(end));
            Interval { low, high }
        });
        let jet = function([0, 1].map(|axis| Jet::variable(axis, sides[axis])));
        Enclosed { function, frame, place, sides, jet }
    }

    fn at(&self, point: [f64; 2]) -> Jet {
        (self.function)([0, 1].map(|axis| Jet::variable(axis, Interval::exact(point[axis]))))
    }

    fn mean_value_form(&self) -> Interval {
        let centre = self.sides.map(|side| side.low.midpoint(side.high));
        let change = |axis: usize| self.jet.slopes[axis] * (self.sides[axis] + Interval::exact(-centre[axis]));
        self.at(centre).value + change(0) + change(1)
    }
}

impl Patch for Enclosed<'_> {
    const FINEST: u32 = 44;

    fn place(&self) -> Place {
        self.place
    }

    fn split(&self, axis: usize) -> [Self; 2] {
        halves(self.place, axis).map(|place| Enclosed::on(self.function, self.frame, place))
    }

    fn may_vanish(&self) -> bool {
        match self.jet.domain {
            Domain::Empty => false,
            Domain::Whole => self.jet.value.contains(0.0) && self.mean_value_form().contains(0.0),
            Domain::Part | Domain::Broken => self.jet.value.contains(0.0),
        }
    }

    fn corners(&self) -> [f64; 4] {
        let end = |axis: usize, side: usize| [self.sides[axis].low, self.sides[axis].high][side];
        CORNERS.map(|[x, y]| match self.at([end(0, x), end(1, y)]) {
            Jet { domain: Domain::Broken | Domain::Empty, .. } => f64::NAN,
            Jet { value, .. } if value.contains(0.0) => 0.0,
            Jet { value, .. } => value.low.midpoint(value.high),
        })
    }

    fn variation(&self) -> [f64; 2] {
        let change = |axis: usize| self.jet.slopes[axis].magnitude() * (self.sides[axis].high - self.sides[axis].low);
        [0, 1].map(|axis| change(axis).max(0.0))
    }

    fn is_wild(&self) -> bool {
        self.jet.domain == Domain::Broken || self.jet.value.magnitude() == f64::INFINITY
    }
}
