//! Powers over Z: by Miller's recurrence, by squaring, or by repeated products with a short base.

use super::ZMPoly;
use super::packing::Packing;
use crate::algebra::int::{Operand, Sum};
use crate::algebra::{Int, control, ring};

/// `binomial(n + k, k)`, roughly.
fn compositions(n: f64, k: f64) -> f64 {
    (1..=n.min(k).min(2000.0) as u64).map(|i| n.max(k) / i as f64 + 1.0).product()
}

impl ZMPoly {
    pub fn pow(&self, exponent: u64) -> ZMPoly {
        match (exponent, self.coeffs.as_slice()) {
            (0, _) => return ZMPoly::one(self.nvars),
            (1, _) | (_, []) => return self.clone(),
            (_, [c]) => {
                return ZMPoly { nvars: self.nvars, exps: self.power_degrees(exponent), coeffs: vec![c.pow(exponent)] };
            }
            _ => {}
        }
        let (packing, e) = (Packing::new(&self.power_degrees(exponent)), exponent as f64);
        let terms = self.reserve_power(e, packing.volume);
        let (base, dense) = (self.len() as f64, packing.volume <= 16.0 * terms);
        if exponent == 2 || (dense && base > 24.0 + e) {
            ring::power(self, exponent, ZMPoly::one(self.nvars), |a, b| a * b)
        } else if self.len() == 2 {
            self.binomial_power(exponent)
        } else if exponent > 3 && packing.volume <= terms * e && packing.volume <= 1e6 + 64.0 * terms {
            self.power_by_recurrence(exponent, &packing)
        } else {
            (1..exponent).fold(self.clone(), |power, _| power * self)
        }
    }

    /// Refuses a power that cannot fit, and returns a bound on its number of terms.
    fn reserve_power(&self, exponent: f64, volume: f64) -> f64 {
        let totals = self.terms().map(|(exps, _)| exps.iter().map(|&e| e as f64).sum::<f64>());
        let (low, high) = totals.fold((f64::MAX, 0.0f64), |(low, high), total| (low.min(total), high.max(total)));
        let (lowest, steps) = self.exponent_lattice();
        let spans: Vec<f64> = (self.degrees().iter().zip(lowest).zip(steps))
            .filter_map(|((degree, lowest), step)| (degree - lowest).checked_div(step).map(|span| span as f64))
            .collect();
        let freedom = (spans.len() - usize::from(low == high)) as f64;
        let in_box = spans.iter().map(|span| span * exponent + 1.0).product::<f64>().min(volume);
        let terms =
            in_box.min(compositions(high * exponent, freedom)).min(compositions(exponent, self.len() as f64 - 1.0));
        let norm = self.coeffs.iter().fold(Int::ZERO, |sum, c| sum + c.abs());
        control::reserve(terms * (16.0 + 8.0 * self.nvars as f64 + (norm.bits() - 1) as f64 * exponent / 12.0));
        terms
    }

    fn binomial_power(&self, exponent: u64) -> ZMPoly {
        let mut out = ZMPoly::with_capacity(self.nvars, exponent as usize + 1);
        let mut coeff = self.coeffs[0].pow(exponent);
        for k in 0..=exponent {
            control::checkpoint();
            out.exps.extend(self.exps(0).iter().zip(self.exps(1)).map(|(a, b)| a * (exponent - k) + b * k));
            let next =
                (&coeff * (&self.coeffs[1] * Int::from(exponent - k))).divided(&(&self.coeffs[0] * Int::from(k + 1)));
            out.coeffs.push(std::mem::replace(&mut coeff, next));
        }
        out
    }

    /// For `g = f^e` in one packed variable, `f g' = e f' g` gives `k f_0 g_k = sum (i e + i - k) f_i g_(k-i)`.
    /// The places count down from the leading terms, and only the last few stay in an array.
    fn power_by_recurrence(&self, exponent: u64, packing: &Packing) -> ZMPoly {
        let (top, lead, e) = (packing.index(self.exps(0)), self.lead(), exponent as usize);
        let base: Vec<(usize, &Int)> = self.terms().skip(1).map(|(exps, c)| (top - packing.index(exps), c)).collect();
        let span = base[base.len() - 1].0;
        let mut recent = vec![None; (span + 1).next_power_of_two()];
        let mask = recent.len() - 1;
        let (mut power, mut sum) = (self.leading_term().pow(exponent), Sum::default());
        recent[0] = Some(Operand::from(power.lead()));
        for k in 1..=span * e {
            control::checkpoint();
            for &(i, c) in base.iter().take_while(|(i, _)| *i <= k) {
                if let Some(earlier) = &recent[(k - i) & mask] {
                    sum.add_mul_int(earlier, &(c * Int::new((i * e + i) as i64 - k as i64)));
                }
            }
            let total = sum.take();
            recent[k & mask] = (!total.is_zero()).then(|| {
                let coeff = total.divided(&(lead * Int::from(k)));
                let operand = Operand::from(&coeff);
                packing.push(&mut power, [(top * e - k) as u64], coeff);
                operand
            });
        }
        power
    }
}
