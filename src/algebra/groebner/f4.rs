//! Faugere's F4: a batch of S-polynomials and every multiple that may cancel their terms, as one matrix.

use rustc_hash::FxHashMap;

use super::SmallPrime;
use super::basis::{Basis, Multiple};
use super::domain::Found;
use super::echelon::Source;
use super::kernel::Pivot;
use super::matrix;
use super::monomials::{Mono, Poly};
use crate::algebra::control;

const UNSEEN: u32 = u32::MAX;

/// The rows of a matrix and the monomials that occur in them.
#[derive(Default)]
struct Rows {
    multiples: Vec<Multiple<u32>>,
    monos: Vec<Mono>,
    column_of: Vec<u32>,
}

impl Rows {
    fn note(&mut self, monos: &[Mono], known: usize) {
        self.column_of.resize(known, UNSEEN);
        for &mono in monos {
            if self.column_of[mono as usize] == UNSEEN {
                self.column_of[mono as usize] = 0;
                self.monos.push(mono);
            }
        }
    }

    fn add(&mut self, basis: &mut Basis<SmallPrime>, of: usize, head: Mono) -> usize {
        control::checkpoint();
        let multiple = basis.multiple(of, head);
        self.note(&multiple.monos[1..], basis.table.len());
        self.multiples.push(multiple);
        self.multiples.len() - 1
    }
}

/// A row to reduce.
enum Target {
    /// A generator, with its columns.
    Input(usize, Vec<u32>),
    /// The difference of two multiples.
    Difference(usize, usize),
}

/// See [`super::domain::Linear::reduce_batch`].
pub(super) fn reduce_batch(basis: &mut Basis<SmallPrime>, sources: &[Source]) -> Found<u32> {
    basis.forget_multiples();
    let mut rows = Rows::default();
    let mut halves: FxHashMap<(usize, Mono), usize> = FxHashMap::default();
    let mut target = |source: &Source| match *source {
        Source::Input(index) => {
            rows.note(&basis.inputs[index].monos, basis.table.len());
            Target::Input(index, basis.inputs[index].monos.clone())
        }
        Source::Pair(i, j) => {
            let lcm = basis.table.lcm(basis.head(i), basis.head(j));
            let [i, j] = [i, j].map(|of| *halves.entry((of, lcm)).or_insert_with(|| rows.add(basis, of, lcm)));
            Target::Difference(i, j)
        }
    };
    let mut targets: Vec<Target> = sources.iter().map(&mut target).collect();

    // Symbolic preprocessing: a reducer for each monomial, which may bring new monomials.
    let mut reducers = Vec::new();
    let mut next = 0;
    while let Some(&mono) = rows.monos.get(next) {
        next += 1;
        basis.work += 100 + basis.polys.len() as u64 / 2;
        if basis.is_over_budget() {
            return Found::default();
        }
        if let Some(of) = basis.divisor(mono, 0) {
            reducers.push((mono, halves.get(&(of, mono)).copied().unwrap_or_else(|| rows.add(basis, of, mono))));
        }
    }

    let Rows { mut multiples, mut monos, mut column_of } = rows;
    monos.sort_unstable_by(|&a, &b| basis.table.compare(b, a));
    monos.iter().enumerate().for_each(|(column, &mono)| column_of[mono as usize] = column as u32);
    let renumber = |monos: &mut [Mono]| monos.iter_mut().for_each(|mono| *mono = column_of[*mono as usize]);
    multiples.iter_mut().for_each(|multiple| renumber(&mut multiple.monos[1..]));
    for target in &mut targets {
        if let Target::Input(_, monos) = target {
            renumber(monos);
        }
    }
    let tail =
        |row: usize| Pivot { columns: &multiples[row].monos[1..], values: &multiples[row].coeffs(&basis.polys)[1..] };
    let mut pivots = vec![None; monos.len()];
    reducers.into_iter().for_each(|(mono, row)| pivots[column_of[mono as usize] as usize] = Some(tail(row)));

    let echelon = matrix::echelon(basis.domain, pivots, targets.len(), |row, add| match &targets[row] {
        Target::Input(index, columns) => add(columns, &basis.inputs[*index].coeffs, false),
        &Target::Difference(i, j) => {
            add(tail(i).columns, tail(i).values, false);
            add(tail(j).columns, tail(j).values, true);
        }
    });
    // The result stands even if this step passes the budget.
    basis.work += 3 * echelon.steps;
    basis.budget = basis.budget.max(basis.work);
    let polys = echelon.rows.into_iter().rev().map(|row| Poly {
        monos: row.columns.iter().map(|&column| monos[column as usize]).collect(),
        coeffs: row.values,
    });
    (polys.collect(), echelon.useful.into_iter().map(|row| sources[row]).collect())
}
