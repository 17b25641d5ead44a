//! Running the recurrence `sum of w_j(n) u_(n-j) = 0`, where `w_j(n) = (n-j-l) p_(j+1) + q_j`, in both directions.
//!
//! Forward it gives the small `v_n = r^n u_n / u_0`. The Laurent coefficients are far larger, since they hold an
//! inverse power of `r`. To spare a product of large numbers for each, only the last few are formed that way,
//! and the recurrence runs backward from them. Its last `w_j` is an integer, so that needs no inverse.

use std::collections::VecDeque;
use std::ops::Range;

use super::accumulator::Accumulator;
use super::digits::BITS;
use super::splitting::Splitting;
use super::table::Table;
use super::{Weights, taylor};
use crate::algebra::{Int, ZPoly, control, ring};

/// The steps between two choices of the method.
const STRETCH: usize = 256;

pub struct Recurrence {
    order: usize,
    monic: ZPoly,
    /// The Taylor coefficients of `p` from `p_1 = r` on, and those of `q`; at most `order` of each.
    p: Vec<Table>,
    q: Vec<Table>,
}

impl Recurrence {
    pub fn new(monic: &ZPoly, p: &ZPoly, q: &ZPoly, order: usize) -> Recurrence {
        let sum = &mut Accumulator::new(monic);
        let p = taylor::coefficients(sum, monic, p, order + 1).split_off(1);
        Recurrence { order, monic: monic.clone(), p, q: taylor::coefficients(sum, monic, q, order) }
    }

    /// How many earlier terms a step takes.
    fn depth(&self) -> usize {
        self.q.len() - 1
    }

    /// Whether the order is high enough for the last `w_j` to be that of the leading terms of `p` and `q`.
    fn is_reversible(&self) -> bool {
        (2..self.order).contains(&self.q.len())
    }

    /// `factor w_j(n)`.
    fn coefficient(&self, sum: &mut Accumulator, j: usize, n: usize, factor: &Int) -> Table {
        let shift = factor * Int::new(n as i64 - (j + self.order) as i64);
        sum.add_multiple(&shift, &self.p[j]).add_multiple(factor, &self.q[j]).take()
    }

    /// At least the last `keep` of `v_0, ..., v_(l-1)`, last first.
    pub fn forward(&self, sum: &mut Accumulator, keep: usize) -> Vec<Table> {
        let one = Table::constant(&Int::ONE);
        if self.depth() == 0 {
            let zeros = std::iter::repeat_n(Table::default(), keep.min(self.order - 1));
            return zeros.chain((keep >= self.order).then_some(one)).collect();
        }
        let keep = keep.max(self.depth());
        control::reserve((keep * self.p[0].rows()) as f64 * self.order as f64 / 8.0);
        let (mut v, mut next) = (vec![one], 1);
        while next < self.order {
            // Splitting gives only as many terms as a step takes, so the kept ones come from single steps.
            let unkept = next..self.order.saturating_sub(keep);
            let end = if self.favors_splitting(&unkept, &v) {
                v = self.by_splitting(unkept.clone(), &v[..self.depth()]);
                unkept.end
            } else {
                let end = self.order.min(next + STRETCH);
                v = self.run(sum, next..end, v.into(), keep);
                end
            };
            next = end;
        }
        v
    }

    /// From `v_(n-1), v_(n-2), ...` for the first `n` of `steps` to at most `keep` terms after the last.
    fn run(&self, sum: &mut Accumulator, steps: Range<usize>, mut v: VecDeque<Table>, keep: usize) -> Vec<Table> {
        let mut w: Vec<Table> = Vec::new();
        for n in steps {
            w.iter_mut().zip(&self.p[1..]).for_each(|(w, slope)| w.add(slope));
            while w.len() < v.len().min(self.depth()) {
                w.push(self.coefficient(sum, w.len() + 1, n, &Int::ONE));
            }
            self.add_in_powers_of_r(sum, w.iter().zip(&v));
            v.truncate(keep - 1);
            v.push_front(sum.take_divided([-Int::from(n)]));
        }
        v.into()
    }

    /// Whether the terms `v` before these steps have grown so long that binary splitting is faster. A step then
    /// costs as much as its matrix adds to the length of the entries, and no longer as much as the length of the terms.
    fn favors_splitting(&self, steps: &Range<usize>, v: &[Table]) -> bool {
        let bits = v.iter().take(self.depth()).map(Table::width).max().unwrap_or(0) as f64 * f64::from(BITS);
        let added = bits / steps.start as f64 + (steps.end as f64).log2();
        let measured = 700.0 * (self.depth() as f64).powi(2) / self.monic.degree() as f64;
        steps.len() > 4 * STRETCH && v.len() >= self.depth() && bits > measured * added
    }

    /// [`Recurrence::run`] on as many terms as a step takes.
    fn by_splitting(&self, steps: Range<usize>, v: &[Table]) -> Vec<Table> {
        let tables = |terms: &[ZPoly]| terms.iter().map(|term| Table::of_integers(term.coeffs())).collect::<Vec<_>>();
        let polys = |terms: &[Table]| terms.iter().map(Table::to_poly).collect::<Vec<_>>();
        let run = |steps, terms: &[ZPoly]| {
            polys(&self.run(&mut Accumulator::new(&self.monic), steps, tables(terms).into(), terms.len()))
        };
        tables(&Splitting { monic: &self.monic, run }.advance(steps, polys(v)))
    }

    /// Adds the product of pair `j` times `r^j`, by Horner's rule, to an empty sum.
    fn add_in_powers_of_r<'a>(
        &self,
        sum: &mut Accumulator,
        pairs: impl DoubleEndedIterator<Item = (&'a Table, &'a Table)>,
    ) {
        for (a, b) in pairs.rev() {
            let higher = sum.take();
            sum.add_product(&self.p[0], &higher).add_product(a, b);
        }
    }

    /// `sum of h_j r^j v_(n-j)`, from `v_n, v_(n-1), ...`.
    pub fn convolve(&self, sum: &mut Accumulator, h: &[Table], v: &[Table]) -> Table {
        self.add_in_powers_of_r(sum, h.iter().zip(v));
        sum.take()
    }

    /// The factors of the weight of term `n` over that of term `n - j`.
    fn weight_factors(&self, weights: Weights, n: usize, j: usize) -> Range<u64> {
        let first = (self.order - n) as u64;
        first..first + if weights == Weights::Falling { j as u64 } else { 0 }
    }

    fn weight(&self, weights: Weights, n: usize, j: usize) -> Int {
        let factors = self.weight_factors(weights, n, j);
        Int::range_product(factors.start, factors.end - 1)
    }

    /// `finish(n, term)` for each `n < l`, where the term is `unit r^(l-1-n) sum of h_j r^j v_(n-j)` times its weight.
    pub fn all_terms<R: Send>(
        &self,
        sum: &mut Accumulator,
        h: &[Table],
        unit: &Table,
        weights: Weights,
        finish: impl Fn(usize, &Table) -> R + Sync,
    ) -> Vec<R> {
        let v = self.forward(sum, self.order);
        let pieces = if self.order * unit.rows() * unit.width() > 200_000 { control::threads() } else { 1 };
        let length = self.order.div_ceil(pieces);
        let piece = |(start, mut sum): (usize, Accumulator)| {
            let mut descent = Descent { recurrence: self, sum: &mut sum, v: &v, weights, window: VecDeque::new() };
            let mut results = descent.run(start..self.order.min(start + length), h, unit, &finish);
            results.reverse();
            results
        };
        let starts = (0..self.order).step_by(length).map(|start| (start, sum.clone()));
        control::par_map(starts.collect(), piece).into_iter().flatten().collect()
    }
}

/// The backward run.
struct Descent<'a> {
    recurrence: &'a Recurrence,
    sum: &'a mut Accumulator,
    /// `v_(l-1), ..., v_0`.
    v: &'a [Table],
    weights: Weights,
    /// The latest terms for the numerator 1, lowest first.
    window: VecDeque<Table>,
}

impl Descent<'_> {
    /// The finished terms of the range, from the highest down.
    fn run<R>(
        &mut self,
        range: Range<usize>,
        h: &[Table],
        unit: &Table,
        finish: impl Fn(usize, &Table) -> R,
    ) -> Vec<R> {
        let (recurrence, top) = (self.recurrence, range.end - 1);
        let (order, r, depth) = (recurrence.order, &recurrence.p[0], recurrence.depth());
        let one = Table::constant(&Int::ONE);
        let power = ring::power(r, (order - 1 - top) as u64, one.clone(), |a, b| self.sum.product(a, b));
        let mut unit = self.sum.product(&power, unit);
        // A long numerator is better applied to the small terms, although each then needs a large product.
        let long_numerator = h.len().pow(2) > 4 * order;
        let reach = if long_numerator { 0 } else { h.len().saturating_sub(1) };
        let (mut results, mut next) = (Vec::new(), top + 1);
        for n in range.rev() {
            while next > n.saturating_sub(reach) {
                next -= 1;
                let term = if long_numerator || !recurrence.is_reversible() || top - next < depth {
                    let v = &self.v[order - 1 - next..];
                    let small = if long_numerator { &recurrence.convolve(self.sum, h, v) } else { &v[0] };
                    let term = self.scaled_up(small, &unit, next);
                    unit = self.sum.product(r, &unit);
                    term
                } else {
                    self.step(next)
                };
                self.window.truncate(depth.max(reach));
                self.window.push_front(term);
            }
            results.push(if long_numerator || matches!(h, [only] if only.is_one()) {
                finish(n, &self.window[0])
            } else {
                finish(n, &self.with_numerator(h, n, n - next))
            });
        }
        results
    }

    /// `small unit` times the weight of term `n`.
    fn scaled_up(&mut self, small: &Table, unit: &Table, n: usize) -> Table {
        if small.rows() == 0 {
            return Table::default();
        }
        let product = self.sum.product(small, unit).to_poly();
        let weight = self.recurrence.weight(self.weights, n, n);
        Table::of_integers(&product.coeffs().iter().map(|c| c * &weight).collect::<Vec<Int>>())
    }

    /// Term `low`, from the `depth` terms above it.
    fn step(&mut self, low: usize) -> Table {
        let (recurrence, depth) = (self.recurrence, self.recurrence.depth());
        let n = low + depth;
        let weighted = |j| recurrence.coefficient(self.sum, j, n, &recurrence.weight(self.weights, n, j));
        let w: Vec<Table> = (0..depth).map(weighted).collect();
        let last = recurrence.coefficient(self.sum, depth, n, &Int::new(-1)).to_poly();
        for (w, term) in w.iter().rev().zip(&self.window) {
            self.sum.add_product(w, term);
        }
        let weight = recurrence.weight_factors(self.weights, n, depth).map(Int::from);
        self.sum.take_divided(weight.chain([last.coeff(0).clone()]))
    }

    /// Term `n` for the numerator `h`. The window ends at term `n - last`.
    fn with_numerator(&mut self, h: &[Table], n: usize, last: usize) -> Table {
        let weight = |j| self.recurrence.weight(self.weights, n, j);
        let h: Vec<Table> = h.iter().zip(0..=last).map(|(h, j)| self.sum.add_multiple(&weight(j), h).take()).collect();
        for (j, h) in h.iter().enumerate() {
            self.sum.add_product(h, &self.window[last - j]);
        }
        self.sum.take()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integral;

    #[test]
    fn binary_splitting_agrees_with_single_steps() {
        let cases: [(&[i64], &[i64], usize); 4] = [
            (&[5, -3, 1], &[1], 4000),
            (&[-1, -1, 0, 1], &[1], 8000),
            (&[3, 1], &[-200, 0, 1], 17000),
            (&[90, 0, 1], &[0, 1], 7000),
        ];
        for (f, other, order) in cases {
            let (f, other) = (ZPoly::from_i64s(f), ZPoly::from_i64s(other));
            let q = (f.derivative() * &other).scaled(&order.into()) + (other.derivative() * &f).scaled(&Int::new(7));
            let (recurrence, sum) = (Recurrence::new(&f, &(&f * other), &q, order), &mut Accumulator::new(&f));
            let middle = order - 1500;
            let early = recurrence.run(sum, 1..middle, VecDeque::from([Table::constant(&Int::ONE)]), 5);
            assert!(recurrence.favors_splitting(&(middle..order), &early), "{f:?}");
            let single = recurrence.run(sum, middle..order, early.into(), 5);
            assert!(recurrence.forward(sum, 5).iter().map(Table::to_poly).eq(single.iter().map(Table::to_poly)));
        }
    }
}
