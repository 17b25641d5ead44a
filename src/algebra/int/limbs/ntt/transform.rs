//! Van der Hoeven's truncated Fourier transform.
//!
//! Block number `j` of length `2 h` holds a polynomial modulo `x^(2h) - w_j^2`. A forward step splits
//! it into its remainders by `x^h - w_j` and `x^h + w_j`, the blocks `2 j` and `2 j + 1`. An inverse step
//! joins them and doubles the coefficients.

use std::marker::PhantomData;

use super::lanes::Lanes;
use super::prime::Field;
use crate::algebra::control;

/// Truncation lengths are multiples of this.
pub const GRAIN: usize = 64;
/// Blocks up to this length stay in the first-level cache, and are done level by level.
const LEAF: usize = 2048;

/// The transforms modulo `p` with the twiddles `w_j` and their inverses.
pub struct Transform<'a, V> {
    pub p: u64,
    pub twiddles: &'a [f64],
    pub inverse_twiddles: &'a [f64],
    pub lanes: PhantomData<V>,
}

/// Replaces the vectors at equal places of two slices by `step` of them.
#[inline(always)]
pub fn update_pairs<V: Lanes>(low: &mut [f64], high: &mut [f64], step: impl Fn(V, V) -> (V, V)) {
    for (low, high) in low.chunks_exact_mut(V::WIDTH).zip(high.chunks_exact_mut(V::WIDTH)) {
        let (a, b) = step(V::load(low), V::load(high));
        a.store(low);
        b.store(high);
    }
}

/// The same on the four quarters of a block.
#[inline(always)]
fn update_quarters<V: Lanes>(block: &mut [f64], step: impl Fn([V; 4]) -> [V; 4]) {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let (low, high) = (
        a.chunks_exact_mut(V::WIDTH).zip(b.chunks_exact_mut(V::WIDTH)),
        c.chunks_exact_mut(V::WIDTH).zip(d.chunks_exact_mut(V::WIDTH)),
    );
    for ((a, b), (c, d)) in low.zip(high) {
        let out = step([V::load(a), V::load(b), V::load(c), V::load(d)]);
        out[0].store(a);
        out[1].store(b);
        out[2].store(c);
        out[3].store(d);
    }
}

impl<V: Lanes> Transform<'_, V> {
    /// Runs `step` on pairs, given the field and the twiddle `w`.
    fn pairs(&self, low: &mut [f64], high: &mut [f64], w: f64, step: impl Fn(Field<V>, V, V, V) -> (V, V)) {
        V::enter(
            #[inline(always)]
            || {
                let (field, w) = (Field::new(self.p), V::splat(w));
                update_pairs(
                    low,
                    high,
                    #[inline(always)]
                    |a, b| step(field, w, a, b),
                );
            },
        );
    }

    fn split(&self, block: &mut [f64], j: usize) {
        let (low, high) = block.split_at_mut(block.len() / 2);
        self.pairs(
            low,
            high,
            self.twiddles[j],
            #[inline(always)]
            |field, w, a, b| {
                let (a, b) = (field.reduce(a), field.mul(b, w));
                (a.add(b), a.sub(b))
            },
        );
    }

    fn join(&self, block: &mut [f64], j: usize) {
        let (low, high) = block.split_at_mut(block.len() / 2);
        self.pairs(
            low,
            high,
            self.inverse_twiddles[j],
            #[inline(always)]
            |field, w, a, b| (field.reduce(a.add(b)), field.mul(a.sub(b), w)),
        );
    }

    /// Two levels at once, on consecutive blocks of length `len` from number `first` on.
    fn two_levels<const INVERSE: bool>(&self, blocks: &mut [f64], len: usize, first: usize) {
        let table = if INVERSE { self.inverse_twiddles } else { self.twiddles };
        V::enter(
            #[inline(always)]
            || {
                let field = Field::<V>::new(self.p);
                for (j, block) in (first..).zip(blocks.chunks_exact_mut(len)) {
                    let (w, left, right) = (V::splat(table[j]), V::splat(table[2 * j]), V::splat(table[2 * j + 1]));
                    update_quarters::<V>(
                        block,
                        #[inline(always)]
                        |[a, b, c, d]| {
                            if INVERSE {
                                let (a, b, c, d) =
                                    (a.add(b), field.mul(a.sub(b), left), c.add(d), field.mul(c.sub(d), right));
                                [field.reduce(a.add(c)), b.add(d), field.mul(a.sub(c), w), field.mul(b.sub(d), w)]
                            } else {
                                let (a, c, d) = (field.reduce(a), field.mul(c, w), field.mul(d, w));
                                let (a, b, c, d) =
                                    (a.add(c), field.mul(b.add(d), left), a.sub(c), field.mul(b.sub(d), right));
                                [a.add(b), a.sub(b), c.add(d), c.sub(d)]
                            }
                        },
                    );
                }
            },
        );
    }

    /// The levels within a vector, on two vectors at a time. They leave the values interleaved.
    fn lane_levels<const INVERSE: bool>(&self, blocks: &mut [f64], first: usize) {
        V::enter(
            #[inline(always)]
            || {
                let field = Field::<V>::new(self.p);
                let levels = V::WIDTH.ilog2();
                for (pair, block) in (first / 2..).zip(blocks.chunks_exact_mut(2 * V::WIDTH)) {
                    let (mut a, mut b) = (V::load(block), V::load(&block[V::WIDTH..]));
                    for level in 1..=levels {
                        if INVERSE {
                            let period = (2 * V::WIDTH) >> level;
                            let w = V::cycle(&self.inverse_twiddles[pair * period..], period);
                            let sum = if level == levels { field.reduce(a.add(b)) } else { a.add(b) };
                            (a, b) = sum.unzip(field.mul(a.sub(b), w));
                        } else {
                            let (low, high) = a.zip(b);
                            let high = field.mul(high, V::cycle(&self.twiddles[pair << level..], 1 << level));
                            let low = if level == 1 { field.reduce(low) } else { low };
                            (a, b) = (low.add(high), low.sub(high));
                        }
                    }
                    a.store(block);
                    b.store(&mut block[V::WIDTH..]);
                }
            },
        );
    }

    /// Whether a block is done by a single step and its halves, rather than two levels at a time.
    fn halves(len: usize, wanted: usize) -> bool {
        wanted < len || (len / V::WIDTH).ilog2() % 2 == 1
    }

    /// Computes the first `wanted` values of block `j`.
    pub fn forward(&self, block: &mut [f64], j: usize, wanted: usize) {
        let len = block.len();
        if wanted == 0 {
        } else if Self::halves(len, wanted) {
            self.split(block, j);
            let (low, high) = block.split_at_mut(len / 2);
            self.forward(low, 2 * j, wanted.min(len / 2));
            self.forward(high, 2 * j + 1, wanted.saturating_sub(len / 2));
        } else if len > LEAF {
            control::checkpoint();
            self.two_levels::<false>(block, len, j);
            (4 * j..).zip(block.chunks_exact_mut(len / 4)).for_each(|(j, part)| self.forward(part, j, len / 4));
        } else {
            for depth in (0..(len / V::WIDTH).ilog2()).step_by(2) {
                self.two_levels::<false>(block, len >> depth, j << depth);
            }
            self.lane_levels::<false>(block, j * (len / V::WIDTH));
        }
    }

    /// From the first `known` values of block `j`, followed by its remaining coefficients, to all its
    /// coefficients. Coefficients are scaled by the length of the block.
    pub fn inverse(&self, block: &mut [f64], j: usize, known: usize) {
        let len = block.len();
        if known == 0 {
        } else if Self::halves(len, known) {
            self.inverse_by_halves(block, j, known);
        } else if len > LEAF {
            control::checkpoint();
            (4 * j..).zip(block.chunks_exact_mut(len / 4)).for_each(|(j, part)| self.inverse(part, j, len / 4));
            self.two_levels::<true>(block, len, j);
        } else {
            self.lane_levels::<true>(block, j * (len / V::WIDTH));
            for depth in (0..(len / V::WIDTH).ilog2()).step_by(2).rev() {
                self.two_levels::<true>(block, len >> depth, j << depth);
            }
        }
    }

    fn inverse_by_halves(&self, block: &mut [f64], j: usize, known: usize) {
        let (half, w) = (block.len() / 2, self.twiddles[j]);
        let (low, high) = block.split_at_mut(half);
        if let Some(rest) = known.checked_sub(half) {
            self.inverse(low, 2 * j, half);
            self.pairs(
                &mut low[rest..],
                &mut high[rest..],
                w,
                #[inline(always)]
                |field, w, left, upper| (left, field.reduce(left.sub(field.mul(upper, w)))),
            );
            self.inverse(high, 2 * j + 1, rest);
            self.join(block, j);
        } else {
            let one_half = -((self.p / 2) as f64);
            self.pairs(
                &mut low[known..],
                &mut high[known..],
                w,
                #[inline(always)]
                |field, w, lower, upper| (field.mul(lower.add(field.mul(upper, w)), V::splat(one_half)), upper),
            );
            self.inverse(low, 2 * j, known);
            self.pairs(
                low,
                high,
                w,
                #[inline(always)]
                |field, w, left, upper| (field.reduce(left.add(left).sub(field.mul(upper, w))), upper),
            );
        }
    }
}
