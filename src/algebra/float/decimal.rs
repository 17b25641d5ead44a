//! Decimal output in the formats of C's `printf`.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::{BigFloat, Rounding};
use crate::algebra::{Int, control};

/// A double as by `%.{digits}g`.
pub fn format_g(value: f64, digits: usize) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if !value.is_finite() {
        return format!("{sign}{}", if value.is_nan() { "nan" } else { "inf" });
    }
    format!("{sign}{}", BigFloat::from_f64(value.abs(), 53).format_g(digits))
}

fn scientific(digits: &str, exponent: i64) -> String {
    let (first, rest) = digits.split_at(1);
    format!("{first}{}{rest}e{exponent:+03}", if rest.is_empty() { "" } else { "." })
}

/// `digits`, with a point before the last `decimals` of them.
fn positional(digits: &str, decimals: usize) -> String {
    let padded = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = padded.split_at(padded.len() - decimals);
    if decimals == 0 { padded } else { format!("{whole}.{fraction}") }
}

impl BigFloat {
    /// As by `%.{digits}g`.
    pub fn format_g(&self, digits: usize) -> String {
        if self.is_zero() {
            return "0".into();
        }
        let digits = digits.max(1);
        let (all, exponent) = self.significant_digits(digits);
        let kept = all.trim_end_matches('0');
        self.signed(if exponent < -4 || exponent >= digits as i64 {
            scientific(kept, exponent)
        } else {
            let length = (kept.len() as i64).max(exponent + 1);
            positional(&all[..length as usize], (length - 1 - exponent) as usize)
        })
    }

    /// As by `%.{decimals}e`.
    pub fn format_e(&self, decimals: usize) -> String {
        let (digits, exponent) = self.significant_digits(decimals.saturating_add(1));
        self.signed(scientific(&digits, exponent))
    }

    /// As by `%.{decimals}f`.
    pub fn format_f(&self, decimals: usize) -> String {
        control::reserve(4.0 * decimals as f64 + self.magnitude().max(0) as f64);
        self.signed(positional(&self.times_power_of_ten(decimals as i64).to_string(), decimals))
    }

    fn signed(&self, text: String) -> String {
        if self.is_negative() { format!("-{text}") } else { text }
    }

    /// The first `count` digits, rounded, and the power of ten of the first.
    fn significant_digits(&self, count: usize) -> (String, i64) {
        control::reserve(4.0 * count as f64);
        if self.is_zero() {
            return ("0".repeat(count), 0);
        }
        // Never too high, so the first exponent that gives no more than `count` digits is the right one.
        let estimate = (self.magnitude() - 1) as f64 * LOG10_2;
        let mut exponent = (estimate - estimate.abs() * 1e-15).floor() as i64;
        loop {
            let digits = self.times_power_of_ten(count as i64 - 1 - exponent).to_string();
            if digits.len() <= count {
                return (digits, exponent);
            }
            exponent += (digits.len() - count - 1).max(1) as i64;
        }
    }

    /// The integer nearest to `|self| * 10^power`. Bounds on the power avoid building it when it is huge.
    fn times_power_of_ten(&self, power: i64) -> Int {
        let (size, ten) = (self.abs(), BigFloat::exact(&Int::new(10), 0));
        let mut bits = (self.magnitude() as f64 + power as f64 * LOG2_10).max(0.0) as u64 + 128;
        loop {
            let [low, high] = [(Rounding::Down, Rounding::Up), (Rounding::Up, Rounding::Down)].map(|(side, other)| {
                let bound = if power < 0 {
                    size.div_to_bits(&ten.power_bound(power.unsigned_abs(), bits, other), bits, side)
                } else {
                    size.mul_to_bits(&ten.power_bound(power.unsigned_abs(), bits, side), bits, side)
                };
                bound.to_int(Rounding::Nearest)
            });
            if low == high {
                return low;
            }
            bits *= 2;
        }
    }
}
