//! Riemann's zeta function, by Euler-Maclaurin summation.

use super::gamma;
use crate::algebra::float::elementary::{exp, log, sin};
use crate::algebra::float::series::{bernoulli, bernoulli_sum};
use crate::algebra::float::{Ball, Complex};
use crate::algebra::{Rat, control};

/// The zeta function.
pub fn zeta(s: &Complex) -> Complex {
    let bits = s.bits();
    let power = |base: Complex, exponent: &Complex| exp(&(log(&base) * exponent));
    if s.is_real() && s.re.leans_negative() && s.re.scaled(-1).is_integer() {
        return s.constant(0);
    }
    match s.to_i64() {
        Some(1) => return Complex::unknown(),
        Some(0) => return s.constant(-1).scaled(-1),
        Some(n @ -99..0) => {
            let number = bernoulli((1 - n) as usize / 2).pop().unwrap_or_default();
            return Ball::from_rat(&(number / Rat::from(n - 1)), bits).into();
        }
        _ => {}
    }
    if s.re.to_f64() < -0.5 {
        let mirror = -s + 1;
        return power(s.pi().scaled(1), s) / s.pi() * sin(&(s.pi() * s).scaled(-1)) * gamma(&mirror) * zeta(&mirror);
    }
    if s.re.to_f64() > bits as f64 {
        return s.constant(1).widened(1.0 - s.re.to_f64().min(1e15), s.is_real());
    }
    // With this cut-off each correction is at most 1/64 of the one before.
    let corrections = bits as usize / 6 + 2;
    let cut = (s.upper().exp2() + 2.0 * corrections as f64) * 1.3;
    control::reserve(cut * (bits as f64 + 400.0));
    let cut = cut as i64;
    let mut powers = vec![s.constant(0), s.constant(1)];
    for n in 2..=cut {
        control::checkpoint();
        powers.push(match (2..=n.isqrt()).find(|factor| n % factor == 0) {
            Some(factor) => &powers[factor as usize] * &powers[(n / factor) as usize],
            None => power(s.constant(n), &-s),
        });
    }
    let edge = powers.pop().unwrap_or_else(Complex::unknown);
    let mut weight = &edge * s / (2 * cut);
    let (tail, last) = bernoulli_sum(corrections, bits, |k| {
        let next = &weight * (s + (2 * k - 1)) * (s + 2 * k) / ((2 * k + 1) * (2 * k + 2)) / cut / cut;
        std::mem::replace(&mut weight, next)
    });
    let sum = powers.iter().fold(tail + edge.scaled(-1) + edge * cut / (s - 1), |sum, term| sum + term);
    // Backlund: the remainder is at most |s + 2k - 1| / (Re s + 2k - 1) times the first term left out.
    sum.widened(last.upper() + (cut as f64).log2(), s.is_real())
}
