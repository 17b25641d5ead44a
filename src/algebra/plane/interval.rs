//! Interval arithmetic in doubles, with derivatives by two variables.
//!
//! Each result is widened by a few units in the last place, which covers its rounding and that of the system's
//! elementary functions.

use std::ops::{Add, Mul, Neg};

/// The relative widening of each result.
const SLACK: f64 = 4.0 * f64::EPSILON;

/// The reals from `low` to `high`. Either may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Interval = Interval { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub const fn exact(value: f64) -> Interval {
        Interval { low: value, high: value }
    }

    /// From one rounded value to another, in either order.
    pub fn between(a: f64, b: f64) -> Interval {
        if a.is_nan() || b.is_nan() {
            return Interval::ALL;
        }
        // An overflow stands for a large finite number.
        let (low, high) = (a.min(b).min(f64::MAX), a.max(b).max(f64::MIN));
        Interval { low: low - SLACK * low.abs(), high: high + SLACK * high.abs() }
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn abs(self) -> Interval {
        let least = if self.contains(0.0) { 0.0 } else { self.low.abs().min(self.high.abs()) };
        Interval { low: least, high: self.magnitude() }
    }

    /// The image under a function that only rises or only falls here.
    pub fn monotone(self, f: impl Fn(f64) -> f64) -> Interval {
        Interval::between(f(self.low), f(self.high))
    }

    pub fn recip(self) -> Interval {
        if self.contains(0.0) { Interval::ALL } else { self.monotone(f64::recip) }
    }

    pub fn pow(self, exponent: u64) -> Interval {
        match exponent {
            0 => Interval::exact(1.0),
            1 => self,
            _ if exponent.is_multiple_of(2) => self.abs().monotone(|x| x.powf(exponent as f64)),
            _ => self.monotone(|x| x.abs().powf(exponent as f64).copysign(x)),
        }
    }
}

impl Add for Interval {
    type Output = Interval;
    fn add(self, other: Interval) -> Interval {
        Interval::between(self.low + other.low, self.high + other.high)
    }
}

impl Neg for Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }
}

impl Mul for Interval {
    type Output = Interval;
    fn mul(self, other: Interval) -> Interval {
        // An infinite end is never attained, so 0 times it is 0.
        let times = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let (a, b) = (times(self.low, other.low), times(self.low, other.high));
        let (c, d) = (times(self.high, other.low), times(self.high, other.high));
        Interval::between(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

/// How much of a box lies where a function has real values, from the best case to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Domain {
    Whole,
    /// Perhaps not all of it, as for a square root near 0.
    Part,
    /// There may be a pole, across which the function jumps.
    Broken,
    Empty,
}

/// What a function and its two partial derivatives can be on a box.
#[derive(Clone, Copy, Debug)]
pub struct Jet {
    pub value: Interval,
    pub slopes: [Interval; 2],
    pub domain: Domain,
}

impl Jet {
    /// A constant, of which `value` is a rounding.
    pub fn constant(value: f64) -> Jet {
        Jet { value: Interval::between(value, value), slopes: [Interval::exact(0.0); 2], domain: Domain::Whole }
    }

    pub fn variable(axis: usize, value: Interval) -> Jet {
        Jet { value, slopes: [0, 1].map(|own| Interval::exact(f64::from(own == axis))), domain: Domain::Whole }
    }

    /// The chain rule, for an outer function with these values and derivatives.
    pub fn chained(self, value: Interval, derivative: Interval) -> Jet {
        Jet { value, slopes: self.slopes.map(|slope| slope * derivative), domain: self.domain }
    }

    /// The same, with a domain that is at best `domain`.
    pub fn limited(self, domain: Domain) -> Jet {
        Jet { domain: self.domain.max(domain), ..self }
    }

    pub fn pow(self, exponent: u64) -> Jet {
        let Some(lower) = exponent.checked_sub(1) else { return Jet::constant(1.0) };
        self.chained(self.value.pow(exponent), Interval::exact(exponent as f64) * self.value.pow(lower))
    }

    pub fn recip(self) -> Jet {
        let value = self.value.recip();
        self.chained(value, -value.pow(2)).limited(if value == Interval::ALL { Domain::Broken } else { Domain::Whole })
    }
}

impl Add for Jet {
    type Output = Jet;
    fn add(self, other: Jet) -> Jet {
        let slopes = [0, 1].map(|axis| self.slopes[axis] + other.slopes[axis]);
        Jet { value: self.value + other.value, slopes, domain: self.domain.max(other.domain) }
    }
}

impl Mul for Jet {
    type Output = Jet;
    fn mul(self, other: Jet) -> Jet {
        let slopes = [0, 1].map(|axis| (self.slopes[axis] * other.value).add(self.value * other.slopes[axis]));
        Jet { value: self.value * other.value, slopes, domain: self.domain.max(other.domain) }
    }
}
