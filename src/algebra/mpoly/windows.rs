//! The sparse product, one range of monomials at a time, so that the sums stay in the cache.
//!
//! A range is summed in an array when the monomials are dense enough, and in a hash table otherwise.

use rustc_hash::FxHashMap;

use super::MPoly;
use super::arithmetic::Arithmetic;
use super::packing::{Key, Packing};
use crate::algebra::control;

/// The bytes of one array of sums.
pub const WINDOW_BYTES: usize = 1 << 18;
/// From this many pairs of terms on, the ranges are shared among threads.
const PARALLEL_PAIRS: usize = 1 << 20;

/// Packed terms, highest first.
pub type Terms<K, A> = Vec<(K, <A as Arithmetic>::Operand)>;

pub fn packed<K: Key, A: Arithmetic>(arithmetic: A, packing: &Packing, poly: &MPoly<A::Coeff>) -> Terms<K, A> {
    poly.terms().map(|(exps, c)| (packing.pack(exps), arithmetic.operand(c))).collect()
}

/// The product of non-zero polynomials, all of whose monomials `packing` holds.
pub fn product<A: Arithmetic>(
    arithmetic: A,
    packing: &Packing,
    a: &MPoly<A::Coeff>,
    b: &MPoly<A::Coeff>,
) -> MPoly<A::Coeff> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    match packing.words {
        1 if packing.volume <= 8.0 * a.len() as f64 * b.len() as f64 => {
            Product::new(arithmetic, packing, short, long).in_arrays()
        }
        1 => Product::<[u64; 1], A>::new(arithmetic, packing, short, long).in_tables(),
        2 => Product::<[u64; 2], A>::new(arithmetic, packing, short, long).in_tables(),
        _ => Product::<Vec<u64>, A>::new(arithmetic, packing, short, long).in_tables(),
    }
}

struct Product<'a, K, A: Arithmetic> {
    arithmetic: A,
    packing: &'a Packing,
    nvars: usize,
    short: Terms<K, A>,
    long: Terms<K, A>,
}

impl<'a, K: Key, A: Arithmetic> Product<'a, K, A> {
    fn new(arithmetic: A, packing: &'a Packing, short: &MPoly<A::Coeff>, long: &MPoly<A::Coeff>) -> Self {
        let nvars = short.nvars;
        Product {
            arithmetic,
            packing,
            nvars,
            short: packed(arithmetic, packing, short),
            long: packed(arithmetic, packing, long),
        }
    }

    /// Joins the results of `run` on stretches of the descending `floors`, each the lowest key of its range.
    /// `run` also gets, for each short term, the first long term whose product is not above the stretch.
    fn in_stretches(&self, floors: &[K], run: impl Fn(&[K], Vec<usize>) -> MPoly<A::Coeff> + Sync) -> MPoly<A::Coeff> {
        if self.short.len() * self.long.len() < PARALLEL_PAIRS || control::threads() == 1 {
            return run(floors, vec![0; self.short.len()]);
        }
        let step = floors.len().div_ceil(8 * control::threads());
        let parts = control::par_map(floors.chunks(step).enumerate().collect(), |(index, stretch)| {
            let is_above = |key: K| index > 0 && key >= floors[index * step - 1];
            run(
                stretch,
                self.short.iter().map(|(a, _)| self.long.partition_point(|(b, _)| is_above(a.plus(b)))).collect(),
            )
        });
        let mut out = MPoly::with_capacity(self.nvars, parts.iter().map(MPoly::len).sum());
        for part in parts {
            out.exps.extend(part.exps);
            out.coeffs.extend(part.coeffs);
        }
        out
    }

    /// The ranges are cut at quantiles of a sample of the products.
    fn in_tables(&self) -> MPoly<A::Coeff> {
        let ranges = self.short.len() * self.long.len() / (16 * self.short.len()).max(1 << 14);
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sample =
            || self.short[rng.usize(..self.short.len())].0.plus(&self.long[rng.usize(..self.long.len())].0);
        control::reserve(64.0 * ranges as f64);
        let mut samples: Vec<K> = (0..4 * ranges).map(|_| sample()).collect();
        samples.sort_unstable_by(|a, b| b.cmp(a));
        let floors: Vec<K> = samples.into_iter().step_by(4).chain([K::zero(self.packing.words)]).collect();
        self.in_stretches(&floors, |floors, mut cursors| {
            let (mut out, mut sums) = (MPoly::zero(self.nvars), Vec::new());
            let capacity = (self.short.len() * self.long.len()).min(1 << 10);
            let mut table = FxHashMap::<K, A::Cell>::with_capacity_and_hasher(capacity, Default::default());
            for floor in floors {
                for ((a, x), cursor) in self.short.iter().zip(&mut cursors) {
                    control::checkpoint();
                    for (key, y) in
                        self.long[*cursor..].iter().map(|(b, y)| (a.plus(b), y)).take_while(|(key, _)| key >= floor)
                    {
                        self.arithmetic.add_mul(table.entry(key).or_default(), x, y);
                        *cursor += 1;
                    }
                }
                sums.extend(table.drain().filter_map(|(key, mut cell)| Some((key, self.arithmetic.take(&mut cell)?))));
                sums.sort_unstable_by(|a, b| b.0.cmp(&a.0));
                sums.drain(..).for_each(|(key, sum)| self.packing.push(&mut out, key, sum));
            }
            out
        })
    }
}

impl<A: Arithmetic> Product<'_, [u64; 1], A> {
    fn in_arrays(&self) -> MPoly<A::Coeff> {
        let top = self.short[0].0[0] + self.long[0].0[0];
        let bottom = self.short[self.short.len() - 1].0[0] + self.long[self.long.len() - 1].0[0];
        let width = (WINDOW_BYTES / size_of::<A::Cell>()).max(4 * self.short.len()).min((top - bottom) as usize + 1);
        let floors: Vec<[u64; 1]> =
            (0..=(top - bottom) / width as u64).rev().map(|k| [bottom + k * width as u64]).collect();
        self.in_stretches(&floors, |floors, mut cursors| {
            let (mut out, mut cells) = (MPoly::zero(self.nvars), vec![A::Cell::default(); width]);
            for &[floor] in floors {
                for (([a], x), cursor) in self.short.iter().zip(&mut cursors) {
                    *cursor += add_row(self.arithmetic, &mut cells, a.wrapping_sub(floor), x, &self.long[*cursor..]);
                }
                for (place, cell) in cells.iter_mut().enumerate().rev() {
                    if let Some(sum) = self.arithmetic.take(cell) {
                        self.packing.push(&mut out, [floor + place as u64], sum);
                    }
                }
            }
            out
        })
    }
}

/// Adds `x` times the first terms of `row` to the cells at `offset` plus their keys, as far as those
/// exist. Returns how many terms that were.
#[inline]
pub fn add_row<A: Arithmetic>(
    arithmetic: A,
    cells: &mut [A::Cell],
    offset: u64,
    x: &A::Operand,
    row: &[([u64; 1], A::Operand)],
) -> usize {
    control::checkpoint();
    for (done, ([key], y)) in row.iter().enumerate() {
        let Some(cell) = cells.get_mut(offset.wrapping_add(*key) as usize) else { return done };
        arithmetic.add_mul(cell, x, y);
    }
    row.len()
}
