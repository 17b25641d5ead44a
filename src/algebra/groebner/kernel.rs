//! Row reduction modulo a prime below 2^31, on sixteen rows at once.
//!
//! The rows are dense and lie side by side, so each entry of a sparse pivot row costs one vector multiply-add.
//! The loops are plain Rust, compiled once for each instruction set.

use super::f4::{Pivot, SparseRow, Target};
use super::{Domain, SmallPrime};
use crate::algebra::control;
use crate::algebra::instructions::Instructions;

pub(super) const LANES: usize = 16;

/// One column of the rows under reduction.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Column(pub [u64; LANES]);

/// The product of the low halves.
#[inline(always)]
fn widening(a: u64, b: u64) -> u64 {
    (a & 0xffff_ffff) * (b & 0xffff_ffff)
}

#[derive(Clone, Copy)]
pub(super) struct Kernel {
    field: SmallPrime,
    p: u64,
    /// `2^32 mod p`.
    radix: u64,
    /// `floor(w 2^32 / p)` for `w = 1` and `w = radix`, for Shoup's multiplication.
    quotients: [u64; 2],
    /// Whether a word can hold all the products that one entry may receive.
    lazy: bool,
    instructions: Instructions,
}

impl Kernel {
    /// A kernel for matrices of at most `width` columns.
    pub fn new(field: SmallPrime, width: usize) -> Kernel {
        let p = field.field().modulus();
        let radix = (1 << 32) % p;
        let lazy =
            (p * p).checked_mul(width as u64 + 4 * LANES as u64).and_then(|sum| sum.checked_add(p << 32)).is_some();
        let instructions = Instructions::best();
        Kernel { field, p, radix, quotients: [(1 << 32) / p, (radix << 32) / p], lazy, instructions }
    }

    #[inline(always)]
    fn residue(&self, n: u64) -> u64 {
        let fold = |n: u64| (n as u32).min((n as u32).wrapping_sub(self.p as u32)) as u64;
        let high =
            widening(n >> 32, self.radix).wrapping_sub(widening(widening(n >> 32, self.quotients[1]) >> 32, self.p));
        let low = n.wrapping_sub(widening(widening(n, self.quotients[0]) >> 32, self.p));
        fold(fold(high) + fold(low))
    }

    #[inline(always)]
    fn residues(&self, column: &Column) -> Column {
        let mut out = *column;
        out.0.iter_mut().for_each(|n| *n = self.residue(*n));
        out
    }

    /// `column += factors * value`. Unless `LAZY`, entries stay below `p 2^32`.
    #[inline(always)]
    fn add_multiple<const LAZY: bool>(&self, column: &mut Column, factors: &Column, value: u64) {
        for (entry, &factor) in column.0.iter_mut().zip(&factors.0) {
            let total = entry.wrapping_add(widening(factor, value));
            let less = total.wrapping_sub(self.p << 32);
            *entry = if LAZY || (less as i64) < 0 { total } else { less };
        }
    }

    #[inline(always)]
    fn sweep<const LAZY: bool>(self, block: &mut [Column], start: usize, pivots: &[Option<Pivot>]) -> Rest {
        let mut rest = Rest::default();
        for at in start..block.len() {
            if block[at].0.iter().fold(0, |bits, entry| bits | entry) == 0 {
                continue;
            }
            let mut factors = self.residues(&std::mem::take(&mut block[at]));
            if factors.0.iter().fold(0, |bits, entry| bits | entry) == 0 {
                continue;
            }
            let Some(pivot) = pivots[at] else {
                rest.columns.push(at as u32);
                rest.entries.push(factors);
                continue;
            };
            control::checkpoint();
            factors.0.iter_mut().for_each(|factor| *factor = self.p.wrapping_sub(*factor));
            rest.steps += pivot.columns.len() as u64 + 8;
            for (&column, &value) in pivot.columns.iter().zip(pivot.values) {
                self.add_multiple::<LAZY>(&mut block[column as usize], &factors, value.into());
            }
        }
        rest
    }

    /// Fills each lane of an empty block with its own random combination of `targets`.
    pub fn mix(self, block: &mut [Column], targets: &[Target], seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        self.instructions.run(
            #[inline(always)]
            move || {
                for Target { plus, minus } in targets {
                    let factors = Column([0; LANES].map(|_| random.u64(..self.p)));
                    let negated = Column(factors.0.map(|factor| self.p - factor));
                    for (part, factors) in [(plus, factors), (minus, negated)] {
                        for (&column, &value) in part.columns.iter().zip(part.values) {
                            self.add_multiple::<false>(&mut block[column as usize], &factors, value.into());
                        }
                    }
                }
            },
        );
    }

    /// Cancels every column from `start` on that has a pivot, and moves the others out, leaving `block` zero.
    pub fn reduce(&self, block: &mut [Column], start: usize, pivots: &[Option<Pivot>]) -> Rest {
        self.instructions.run(
            #[inline(always)]
            || {
                if self.lazy {
                    self.sweep::<true>(block, start, pivots)
                } else {
                    self.sweep::<false>(block, start, pivots)
                }
            },
        )
    }

    /// Gauss-Jordan elimination among the rows of `rest`: monic independent rows, each with the lane that it came from.
    pub fn echelon(&self, mut rest: Rest) -> Vec<(usize, SparseRow)> {
        let mut lanes = Vec::new();
        self.instructions.run(
            #[inline(always)]
            || {
                for at in 0..rest.entries.len() {
                    let column = self.residues(&rest.entries[at]);
                    rest.entries[at] = column;
                    let Some(lane) = (0..LANES).find(|lane| column.0[*lane] != 0 && !lanes.contains(lane)) else {
                        continue;
                    };
                    lanes.push(lane);
                    let inverse = self.field.inverse(column.0[lane] as u32);
                    let mut factors =
                        Column(column.0.map(|entry| self.p - u64::from(self.field.times(&(entry as u32), &inverse))));
                    factors.0[lane] = u64::from(inverse) - 1;
                    for later in &mut rest.entries[at..] {
                        self.add_multiple::<false>(later, &factors, self.residue(later.0[lane]));
                    }
                    rest.entries[at] = self.residues(&rest.entries[at]);
                }
            },
        );
        lanes.into_iter().map(|lane| (lane, rest.row(lane))).collect()
    }
}

/// The non-zero columns that a reduction leaves.
#[derive(Default)]
pub(super) struct Rest {
    columns: Vec<u32>,
    entries: Vec<Column>,
    /// The vector operations that it took.
    pub steps: u64,
}

impl Rest {
    pub fn row(&self, lane: usize) -> SparseRow {
        let entries = self.columns.iter().zip(&self.entries).map(|(&column, entry)| (column, entry.0[lane] as u32));
        let (columns, values) = entries.filter(|entry| entry.1 != 0).unzip();
        SparseRow { columns, values }
    }

    /// Puts the columns back into an empty block, and gives the first of them.
    pub fn restore(&self, block: &mut [Column]) -> usize {
        self.columns.iter().zip(&self.entries).for_each(|(&column, entry)| block[column as usize] = *entry);
        self.columns.first().map_or(block.len(), |&first| first as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Zp;

    #[test]
    fn every_instruction_set_agrees_with_plain_elimination() {
        let mut random = fastrand::Rng::with_seed(2);
        for p in [2, 3, 31991, 2147483647] {
            let (field, width) = (Zp::new(p), 40);
            let mut draw = |from: u32| SparseRow {
                columns: (from..width).collect(),
                values: (from..width).map(|_| random.u32(..p as u32)).collect(),
            };
            let rows: Vec<SparseRow> = (0..width).map(&mut draw).collect();
            let pivots: Vec<_> =
                rows.iter().enumerate().map(|(at, row)| (at % 3 > 0).then(|| row.as_pivot())).collect();
            let start: Vec<Column> = (0..width).map(|_| Column([0; LANES].map(|_| random.u64(..p * p)))).collect();
            let mut expected: Vec<[u64; LANES]> = start.iter().map(|column| column.0.map(|n| n % p)).collect();
            for (at, pivot) in pivots.iter().enumerate().filter_map(|(at, pivot)| Some((at, (*pivot)?))) {
                let factors = std::mem::take(&mut expected[at]);
                for (&column, &value) in pivot.columns.iter().zip(pivot.values) {
                    let entries = expected[column as usize].iter_mut().zip(factors);
                    entries.for_each(|(entry, factor)| *entry = field.sub(*entry, field.mul(factor, value.into())));
                }
            }
            for instructions in Instructions::available() {
                let kernel = Kernel { instructions, ..Kernel::new(SmallPrime::new(field).unwrap(), width as usize) };
                let mut block = start.clone();
                kernel.reduce(&mut block, 0, &pivots).restore(&mut block);
                assert_eq!(
                    block.iter().map(|column| column.0).collect::<Vec<_>>(),
                    expected,
                    "{instructions:?} mod {p}"
                );
            }
        }
    }
}
