//! The reduced echelon form of a sparse matrix modulo a prime, most of whose pivots are known.

use std::cell::OnceCell;

use super::SmallPrime;
use super::f4::{Echelon, Matrix, Mixing, Pivot, SparseRow, Target};
use super::kernel::{Column, Kernel, LANES, Rest};
use crate::algebra::control;

/// Blocks that take this many vector operations are worth a thread.
const PARALLEL_STEPS: u64 = 100_000;

/// Puts targets into the lanes of an empty block.
fn load(block: &mut [Column], targets: &[Target], p: u64) {
    for (lane, Target { plus, minus }) in targets.iter().take(LANES).enumerate() {
        for (&column, &value) in plus.columns.iter().zip(plus.values) {
            block[column as usize].0[lane] += u64::from(value);
        }
        for (&column, &value) in minus.columns.iter().zip(minus.values) {
            block[column as usize].0[lane] += p - u64::from(value);
        }
    }
}

/// Reduces the targets by the pivots and among themselves, one block of rows on each thread at a time.
pub(super) fn echelon(field: SmallPrime, matrix: Matrix) -> Echelon {
    let (width, count, p) = (matrix.pivots.len(), matrix.targets.len(), field.field().modulus());
    let (kernel, mixing) = (Kernel::new(field, width), Mixing::new(&matrix, p));
    let found: Vec<OnceCell<SparseRow>> = (0..count).map(|_| OnceCell::new()).collect();
    let Matrix { mut pivots, targets, .. } = matrix;
    let (mut useful, mut rank, mut steps, mut passes) = (Vec::new(), 0, 0, 0);
    // The targets from `next` on remain. Once they are mixed, the combinations that vanish are counted.
    let (mut next, mut is_mixed, mut vanished) = (0, false, 0);
    let mut blocks = vec![vec![Column::default(); width]];
    while next < count && vanished < mixing.surplus {
        let busy = passes > 0 && steps / passes > PARALLEL_STEPS;
        let wave = if busy { control::threads() } else { 1 }.min((count - next).div_ceil(LANES));
        blocks.resize_with(wave.max(blocks.len()), || vec![Column::default(); width]);
        let reduce = |(index, block): (usize, &mut Vec<Column>)| {
            if is_mixed {
                kernel.mix(block, &targets[next..], (width as u64) << 32 | (passes + index as u64));
            } else {
                load(block, &targets[next + index * LANES..], p);
            }
            kernel.reduce(block, 0, &pivots)
        };
        let rests = control::par_map(blocks.iter_mut().take(wave).enumerate().collect(), reduce);
        let (known, earlier_steps) = (rank, steps);
        for mut rest in rests {
            steps += rest.steps + width as u64;
            if rank > known {
                let start = rest.restore(&mut blocks[0]);
                rest = kernel.reduce(&mut blocks[0], start, &pivots);
            }
            let rows = kernel.echelon(rest);
            if is_mixed {
                vanished += LANES - rows.len();
            } else {
                useful.extend(rows.iter().map(|(lane, _)| next + lane));
                next += LANES;
            }
            for (_, row) in rows {
                let row = found[rank].get_or_init(|| row);
                pivots[row.columns[0] as usize] = Some(row.as_pivot());
                rank += 1;
            }
        }
        passes += wave as u64;
        let (rest, spent) = (count.saturating_sub(next), (steps - earlier_steps) as f64 / wave as f64);
        is_mixed |= rest > 2 * LANES && mixing.pays(rest, spent, (rank - known) as f64 / (wave * LANES) as f64);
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
