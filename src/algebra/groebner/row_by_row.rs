//! The linear algebra of F4 over any prime field: one dense row at a time, whose sums are reduced when they are read.

use std::cell::OnceCell;

use super::Domain;
use super::basis::Basis;
use super::domain::Found;
use super::echelon::{self, Source};
use super::f4::{self, Echelon, Matrix, Mixing, Pivot, SparseRow, Target};
use crate::algebra::{Int, control};

/// Whether mixing pays is judged from so many rows.
const SAMPLE_ROWS: usize = 8;

/// See [`super::domain::Linear::reduce_batch`]. The integers below `choices` are distinct in the field.
pub(super) fn reduce_batch<D: Domain>(basis: &mut Basis<D>, sources: &[Source], choices: u64) -> Found<D::Coeff> {
    if f4::repays(basis, sources) && !basis.table.space.has_tags() {
        f4::reduce_batch(basis, sources, |field, matrix| echelon(field, matrix, choices))
    } else {
        echelon::one_by_one(basis, sources)
    }
}

/// The row under reduction.
struct Dense<'a, D: Domain> {
    field: &'a D,
    sums: Vec<D::Sum>,
    /// The entries met so far.
    steps: u64,
}

impl<D: Domain> Dense<'_, D> {
    fn negated(&self, value: &D::Coeff) -> D::Coeff {
        self.field.cancel(value, &self.field.one()).1
    }

    fn add(&mut self, factor: &D::Coeff, row: Pivot<D::Coeff>) {
        control::checkpoint();
        let (field, sums) = (self.field.clone(), &mut self.sums[..]);
        let factor = field.multiplier(factor);
        for (&column, value) in row.columns.iter().zip(row.values) {
            field.add_product(&mut sums[column as usize], &factor, value);
        }
        self.steps += row.columns.len() as u64;
    }

    fn add_target(&mut self, factor: &D::Coeff, target: &Target<D::Coeff>) {
        self.add(factor, target.plus);
        self.add(&self.negated(factor), target.minus);
    }

    /// Cancels every column from `start` on that has a pivot, and moves the others out.
    fn reduce(&mut self, start: usize, pivots: &[Option<Pivot<D::Coeff>>]) -> SparseRow<D::Coeff> {
        let mut rest = SparseRow { columns: Vec::new(), values: Vec::new() };
        for (column, pivot) in pivots.iter().enumerate().skip(start) {
            let value = self.field.take(&mut self.sums[column]);
            match pivot {
                _ if self.field.is_zero(&value) => {}
                Some(pivot) => self.add(&self.negated(&value), *pivot),
                None => {
                    rest.columns.push(column as u32);
                    rest.values.push(value);
                }
            }
        }
        self.steps += (pivots.len() - start) as u64;
        rest
    }
}

fn echelon<D: Domain>(field: &D, matrix: Matrix<D::Coeff>, choices: u64) -> Echelon<D::Coeff> {
    let (width, count, mixing) = (matrix.pivots.len(), matrix.targets.len(), Mixing::new(&matrix, choices));
    let found: Vec<OnceCell<SparseRow<D::Coeff>>> = (0..count).map(|_| OnceCell::new()).collect();
    let Matrix { mut pivots, targets, .. } = matrix;
    let mut dense = Dense { field, sums: vec![D::Sum::default(); width], steps: 0 };
    let mut random = fastrand::Rng::with_seed(width as u64);
    let (mut useful, mut rank, mut sampled) = (Vec::new(), 0, (0, 0));
    // The targets from `next` on remain. Once they are mixed, the combinations that vanish are counted.
    let (mut next, mut is_mixed, mut vanished) = (0, false, 0);
    while next < count && vanished < mixing.surplus {
        if is_mixed {
            for target in &targets[next..] {
                dense.add_target(&field.integer(&Int::from(random.u64(..choices))), target);
            }
        } else {
            dense.add_target(&field.one(), &targets[next]);
            next += 1;
        }
        let mut row = dense.reduce(0, &pivots);
        if let Some(&head) = row.columns.first() {
            field.normalize(&mut row.values);
            pivots[head as usize] = Some(found[rank].get_or_init(|| row).as_pivot());
            useful.extend((!is_mixed).then_some(next - 1));
            rank += 1;
        } else if is_mixed {
            vanished += 1;
        }
        if !is_mixed && next % SAMPLE_ROWS == 0 {
            let (steps, gained) = ((dense.steps - sampled.0) as f64, (rank - sampled.1) as f64);
            is_mixed = mixing.pays(count - next, steps / SAMPLE_ROWS as f64, gained / SAMPLE_ROWS as f64);
            sampled = (dense.steps, rank);
        }
    }
    let mut rows: Vec<&SparseRow<D::Coeff>> = found.iter().map_while(OnceCell::get).collect();
    rows.sort_unstable_by_key(|row| row.columns[0]);
    let back_substitute = |row: &SparseRow<D::Coeff>| {
        dense.add(&field.one(), row.as_pivot());
        let mut tail = dense.reduce(row.columns[0] as usize, &pivots);
        tail.columns.insert(0, row.columns[0]);
        tail.values.insert(0, field.one());
        tail
    };
    let rows = rows.into_iter().map(back_substitute).collect();
    Echelon { rows, useful, steps: dense.steps }
}
