//! Pi, and the four real functions from which all other elementary functions are made.

use std::cell::RefCell;

use super::ball::NOTHING;
use super::bigfloat::{MAX_EXPONENT, out_of_range};
use super::{Ball, BigFloat, Rounding::Nearest, taylor};
use crate::algebra::{Int, control};

/// `P`, `Q` and `T` of the terms `low..high` of the Chudnovskys' series, by binary splitting.
fn chudnovsky(low: i64, high: i64) -> [Int; 3] {
    if high - low == 1 {
        let (k, int) = (low, Int::new);
        let p = int(5 - 6 * k) * int(2 * k - 1) * int(6 * k - 1);
        let t = &p * (int(545_140_134) * int(k) + int(13_591_409));
        return [p, int(k).pow(3) * int(10_939_058_860_032_000), t];
    }
    let middle = low.midpoint(high);
    let ([p, q, t], [next_p, next_q, next_t]) = (chudnovsky(low, middle), chudnovsky(middle, high));
    [&p * next_p, q * &next_q, t * next_q + p * next_t]
}

/// The sum of `first` and the terms that `next` makes from an index (1, 2, ...) and the term before.
/// Each term is at most half the one before.
fn geometric_sum(first: Ball, next: impl Fn(i64, &Ball) -> Ball) -> Ball {
    let negligible = first.upper() - first.bits() as f64;
    let (mut term, mut sum) = (first.clone(), first);
    for k in 1.. {
        control::checkpoint();
        term = next(k, &term);
        if term.upper() <= negligible {
            break;
        }
        sum += &term;
        // Later terms need only the bits that reach the sum.
        term = term.at((term.upper() - negligible) as u64 + 64);
    }
    sum.widened(term.upper() + 1.0)
}

/// `1 + y/q(1) + y^2/(q(1) q(2)) + ...` for `|y| <= 1/2`.
fn factorial_series(y: &Ball, q: impl Fn(i64) -> i64) -> Ball {
    /// A series of fewer terms is summed one by one, which also keeps an exact sum exact.
    const FEW_TERMS: f64 = 4.0;
    if FEW_TERMS * y.upper() > -(y.bits() as f64) {
        return taylor::sum(y, q);
    }
    geometric_sum(Ball::from(1).at(y.bits()), |k, term| term * y.at(term.bits()) / q(k))
}

/// `t + sign t^3/3 + t^5/5 + ...`: artanh for the sign 1 and arctan for -1.
fn odd_power_series(t: Ball, sign: i64) -> Ball {
    if t.upper() > -1.0 {
        return Ball::unknown();
    }
    if t.upper() < -(t.bits() as f64) {
        return t.clone().widened(3.0 * t.upper());
    }
    let square = &t * &t * sign;
    geometric_sum(t, |k, term| term * square.at(term.bits()) * (2 * k - 1) / (2 * k + 1))
}

impl Ball {
    /// Pi to `bits` bits.
    pub fn pi(bits: u64) -> Ball {
        thread_local!(static LONGEST: RefCell<Option<Ball>> = const { RefCell::new(None) });
        let known = LONGEST.with_borrow(|known| known.as_ref().filter(|pi| pi.bits() >= bits).map(|pi| pi.at(bits)));
        known.unwrap_or_else(|| {
            let pi = Ball::pi_by_series(bits);
            LONGEST.set(Some(pi.clone()));
            pi
        })
    }

    fn pi_by_series(bits: u64) -> Ball {
        let terms = bits as i64 / 47 + 2;
        let [_, q, t] = chudnovsky(1, terms + 1);
        let sum = Ball::from(&(&q * Int::new(13_591_409) + t)).at(bits);
        (Ball::from(10005).at(bits).sqrt() * 426_880 * Ball::from(&q).at(bits) / sum).widened(-(bits as f64)).at(bits)
    }

    /// The argument halved until a Taylor series is short, with bits to spare for undoing that, and how often.
    /// For `h` halvings the series costs about `sqrt(bits / h)` products, so the best `h` is a `share` of the cube root.
    fn halved(&self, share: f64) -> (Ball, i64) {
        let halvings = (self.upper() + share * (self.bits() as f64).cbrt() + 2.0).max(0.0) as i64;
        (self.at(self.bits() + halvings as u64 + 16).scaled(-halvings), halvings)
    }

    /// The exponential: `exp(x) = exp(x / 2^k)^(2^k)`.
    pub(super) fn exp(&self) -> Ball {
        if self.lower() > 57.0 {
            if !self.leans_negative() {
                out_of_range();
            }
            return Ball::from(0).at(self.bits()).widened(-(MAX_EXPONENT as f64) / 8.0);
        }
        if self.upper() > 59.0 {
            return Ball::unknown();
        }
        let (x, halvings) = self.halved(0.8);
        let mut power = factorial_series(&x, |k| k);
        for _ in 0..halvings {
            control::checkpoint();
            power = &power * &power;
        }
        power.at(self.bits())
    }

    /// The sine and the cosine.
    pub(super) fn sin_cos(&self) -> (Ball, Ball) {
        if self.error() > -1.0 {
            return (Ball::from(0).widened(0.0), Ball::from(0).widened(0.0));
        }
        if self.upper() > 4.0 {
            control::reserve(self.upper() * 8.0);
            let turn = Ball::pi(self.bits() + self.upper() as u64 + 16).scaled(1);
            let turns = Ball::from(&(self / &turn).mid().to_int(Nearest));
            return (self - turn * turns).at(self.bits()).sin_cos();
        }
        let (x, halvings) = self.halved(0.3);
        let mut sin = factorial_series(&-(&x * &x), |k| 2 * k * (2 * k + 1)) * x;
        let mut cos = (-(&sin * &sin) + 1).sqrt();
        for _ in 0..halvings {
            control::checkpoint();
            (sin, cos) = ((&sin * &cos).scaled(1), -(&sin * &sin).scaled(1) + 1);
        }
        (sin.at(self.bits()), cos.at(self.bits()))
    }

    /// An exact first guess at a function's value: `rough` for a low precision, or else `refined` at an eighth of it.
    fn guess(bits: u64, rough: impl FnOnce() -> f64, refined: impl FnOnce(u64) -> Ball) -> Ball {
        let guess = if bits < 600 { BigFloat::from_f64(rough(), 53) } else { refined(bits / 8).mid().clone() };
        Ball::exact(&guess, bits)
    }

    /// The logarithm: `y + 2 artanh((x - e^y) / (x + e^y))` for a guess `y`.
    pub(super) fn ln(&self) -> Ball {
        if self.may_be_zero() || self.leans_negative() {
            return Ball::unknown();
        }
        let twos = self.mid().magnitude();
        if twos.abs() > 1 << 30 {
            return self.scaled(-twos).ln() + Ball::from(2).at(self.bits()).ln() * twos;
        }
        let rough = || match twos {
            -1000..1000 => self.to_f64().ln(),
            _ => self.scaled(-twos).to_f64().ln() + twos as f64 * std::f64::consts::LN_2,
        };
        let guess = Ball::guess(self.bits(), rough, |bits| self.centre().at(bits).ln());
        let power = guess.exp();
        guess + odd_power_series((self - &power) / (self + power), 1).scaled(1)
    }

    /// The angle of the point `(x, self)`, in `(-pi, pi]`: a guess, plus the arctangent of what it leaves.
    pub(super) fn atan2(&self, x: &Ball) -> Ball {
        let bits = self.bits().max(x.bits());
        if self.may_be_zero() && (x.leans_negative() || x.may_be_zero()) {
            return if self.is_zero() && x.lower() > NOTHING { Ball::pi(bits) } else { Ball::unknown() };
        }
        if self.upper().max(x.upper()).is_infinite() {
            return Ball::unknown();
        }
        let scale = -(self.upper().max(x.upper()) as i64);
        let rough = || self.scaled(scale).to_f64().atan2(x.scaled(scale).to_f64());
        let guess = Ball::guess(bits, rough, |bits| self.centre().at(bits).atan2(&x.centre().at(bits)));
        let (sin, cos) = guess.sin_cos();
        guess + odd_power_series((self * &cos - x * &sin) / (x * cos + self * sin), -1)
    }
}
