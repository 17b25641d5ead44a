//! Laurent expansion at a pole over any field, by the recurrence of Lemma 3.1.
//!
//! With `t = x - root`, write `1/Den = t^-l (u_0 + u_1 t + ...)`. The equation `(p d/dx + q)(1/Den) = 0` gives
//! `sum over j of ((n-j-l) p_(j+1) + q_j) u_(n-j) = 0` in the Taylor coefficients of `p` and `q`. The first
//! term is `n r u_n` with `r = p'(root)`, so `v_n = r^n u_n / u_0` needs no inverse. These are the paper's
//! `c_n` without their factorials. Over Q, [`super::kernel`] does the same much faster.

use super::denominator::{Denominator, Factor, annihilator};
use super::univariate::Univariate;
use crate::algebra::{MathError, control};

struct Expansion<'a, P> {
    f: &'a P,
    r: P,
    /// The Taylor coefficients of the numerator.
    h: Vec<P>,
    v: Vec<P>,
}

impl<'a, P: Univariate> Expansion<'a, P> {
    fn new(num: &P, den: &'a Denominator<P>, index: usize) -> Self {
        let factor @ Factor { poly: f, order } = &den.factors()[index];
        factor.reserve();
        let (p, q) = annihilator(f, den.factors());
        let (p, q) = (p.taylor(f, order + 1), q.taylor(f, *order));
        let mut series = Expansion { f, r: p[1].clone(), h: num.taylor(f, *order), v: vec![f.number(1)] };
        for n in 1..*order {
            let weight = |j: usize| p[j + 1].times_integer((order + j - n) as i64).minus(&q[j]);
            let terms = (1..q.len().min(n + 1)).map(|j| weight(j).times(&series.v[n - j]));
            series.v.push(series.in_powers_of_r(terms).over_integer(n));
        }
        series
    }

    /// The sum of term `j` times `r^j`.
    fn in_powers_of_r(&self, terms: impl DoubleEndedIterator<Item = P>) -> P {
        terms.rev().fold(self.f.number(0), |sum, term| {
            control::checkpoint();
            sum.times(&self.r).plus(&term).modulo(self.f)
        })
    }

    /// `r^n / u_0` times the coefficient of `t^(n-l)` in the fraction.
    fn with_numerator(&self, n: usize) -> P {
        self.in_powers_of_r(self.h.iter().take(n + 1).enumerate().map(|(j, h)| h.times(&self.v[n - j])))
    }
}

/// `u_0 / r^n`, where `1/u_0 = f'^l g` and `r = f' a`, with `g` and `a` as in Lemma 3.2.
fn unit<P: Univariate>(den: &Denominator<P>, index: usize, n: usize) -> Result<P, MathError> {
    let Factor { poly: f, order } = &den.factors()[index];
    let mut unit = f.derivative().invert(f)?.raised_mod(order + n, f);
    for other in den.others(index) {
        unit = unit.times_mod(&other.poly.invert(f)?.raised_mod(other.order + n, f), f);
    }
    Ok(unit)
}

pub fn residue<P: Univariate>(num: &P, den: &Denominator<P>, index: usize) -> Result<P, MathError> {
    let series = Expansion::new(num, den, index);
    let last = series.v.len() - 1;
    Ok(unit(den, index, last)?.times_mod(&series.with_numerator(last), series.f))
}

pub fn principal_part<P: Univariate>(num: &P, den: &Denominator<P>, index: usize) -> Result<Vec<P>, MathError> {
    let series = Expansion::new(num, den, index);
    let (f, mut unit) = (series.f, unit(den, index, 0)?);
    let mut step = f.derivative().invert(f)?;
    for other in den.others(index) {
        step = step.times_mod(&other.poly.invert(f)?, f);
    }
    let coefficient = |n| {
        if n > 0 {
            unit = unit.times_mod(&step, f);
        }
        unit.times_mod(&series.with_numerator(n), f)
    };
    Ok((0..series.v.len()).map(coefficient).collect())
}
