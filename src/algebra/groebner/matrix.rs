//! The reduced echelon form of a sparse matrix modulo a prime, most of whose pivots are known.

use std::cell::OnceCell;

use super::SmallPrime;
use super::kernel::{Column, Kernel, LANES, Pivot, Rest, SparseRow};
use crate::algebra::control;

/// Blocks that take this many vector operations are worth a thread.
const PARALLEL_STEPS: u64 = 100_000;

/// The rows with new pivots, by ascending leading column.
pub(super) struct Echelon {
    pub rows: Vec<SparseRow>,
    /// Indices of given rows that span them modulo the known pivots.
    pub useful: Vec<usize>,
    pub steps: u64,
}

/// Reduces `count` rows by `pivots`, which has an entry for each column, and among themselves.
/// `load(row, add)` calls `add(columns, values, negated)` for the parts of a row, at most two.
pub(super) fn echelon(
    field: SmallPrime,
    pivots: Vec<Option<Pivot>>,
    count: usize,
    load: impl Fn(usize, &mut dyn FnMut(&[u32], &[u32], bool)) + Sync,
) -> Echelon {
    let (width, p) = (pivots.len(), field.field().modulus());
    let kernel = Kernel::new(field, width);
    let found: Vec<OnceCell<SparseRow>> = (0..count).map(|_| OnceCell::new()).collect();
    let mut pivots = pivots;
    let (mut useful, mut steps, mut next) = (Vec::new(), 0, 0);
    let mut blocks = vec![vec![Column::default(); width]];
    while next < count {
        let busy = next > 0 && steps / (next / LANES) as u64 > PARALLEL_STEPS;
        let wave = if busy { control::threads() } else { 1 }.min((count - next).div_ceil(LANES));
        blocks.resize_with(wave.max(blocks.len()), || vec![Column::default(); width]);
        let reduce = |(block, first): (&mut Vec<Column>, usize)| {
            for (lane, row) in (first..count).take(LANES).enumerate() {
                load(row, &mut |columns, values, negated| {
                    for (&column, &value) in columns.iter().zip(values) {
                        block[column as usize].0[lane] += if negated { p - u64::from(value) } else { value.into() };
                    }
                });
            }
            kernel.reduce(block, 0, &pivots)
        };
        let rests = control::par_map(blocks.iter_mut().zip((next..).step_by(LANES)).take(wave).collect(), reduce);
        let known = useful.len();
        for mut rest in rests {
            steps += rest.steps + width as u64;
            if useful.len() > known {
                let start = rest.restore(&mut blocks[0]);
                rest = kernel.reduce(&mut blocks[0], start, &pivots);
            }
            for (lane, row) in kernel.echelon(rest) {
                let row = found[useful.len()].get_or_init(|| row);
                pivots[row.columns[0] as usize] = Some(row.as_pivot());
                useful.push(next + lane);
            }
            next += LANES;
        }
    }
    useful.sort_unstable();
    let mut rows: Vec<&SparseRow> = found.iter().map_while(OnceCell::get).collect();
    rows.sort_unstable_by_key(|row| row.columns[0]);
    let back_substitute = |rows: &[&SparseRow]| {
        let rest = reduce_tails(&kernel, &mut blocks[0], rows, &pivots);
        steps += rest.steps;
        let with_head = |(lane, row): (usize, &&SparseRow)| {
            let mut tail = rest.row(lane);
            tail.columns.insert(0, row.columns[0]);
            tail.values.insert(0, 1);
            tail
        };
        rows.iter().enumerate().map(with_head).collect::<Vec<_>>()
    };
    let rows = rows.chunks(LANES).flat_map(back_substitute).collect();
    Echelon { rows, useful, steps }
}

fn reduce_tails(kernel: &Kernel, block: &mut [Column], rows: &[&SparseRow], pivots: &[Option<Pivot>]) -> Rest {
    for (lane, tail) in rows.iter().map(|row| row.as_pivot()).enumerate() {
        tail.columns
            .iter()
            .zip(tail.values)
            .for_each(|(&column, &value)| block[column as usize].0[lane] = value.into());
    }
    kernel.reduce(block, rows[0].columns[0] as usize, pivots)
}
