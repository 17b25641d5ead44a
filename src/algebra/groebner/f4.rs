//! Faugere's F4: a batch of S-polynomials and every multiple that may cancel their terms, as one matrix.
//!
//! Most rows of a batch reduce to zero. Where that pays, random combinations of them are reduced instead (Monagan and
//! Pearce's probabilistic linear algebra). While the span of the rows is not reached, such a combination vanishes with
//! a probability of at most `1/p`, so the search ends once enough of them have vanished.

use rustc_hash::FxHashMap;

use super::Domain;
use super::basis::{Basis, Multiple};
use super::domain::Found;
use super::echelon::Source;
use super::monomials::{Mono, Poly};
use crate::algebra::control;

/// Truly random combinations would miss a row of a matrix with a probability of about 2 to the minus this.
const CERTAINTY_BITS: u32 = 100;

/// Entries of a row, in any order. Those of a pivot follow a leading 1.
pub(super) struct Pivot<'a, C = u32> {
    pub columns: &'a [u32],
    pub values: &'a [C],
}

impl<C> Clone for Pivot<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Pivot<'_, C> {}

/// A row with ascending columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct SparseRow<C = u32> {
    pub columns: Vec<u32>,
    pub values: Vec<C>,
}

impl<C> SparseRow<C> {
    pub fn as_pivot(&self) -> Pivot<'_, C> {
        Pivot { columns: &self.columns[1..], values: &self.values[1..] }
    }
}

/// A row to reduce, as a difference.
pub(super) struct Target<'a, C = u32> {
    pub plus: Pivot<'a, C>,
    pub minus: Pivot<'a, C>,
}

/// A sparse matrix, most of whose pivots are known.
pub(super) struct Matrix<'a, C = u32> {
    /// An entry for each column.
    pub pivots: Vec<Option<Pivot<'a, C>>>,
    pub targets: Vec<Target<'a, C>>,
    /// See [`Basis::may_mix`].
    pub may_mix: bool,
}

/// The reduced rows with new pivots, by ascending leading column.
pub(super) struct Echelon<C = u32> {
    pub rows: Vec<SparseRow<C>>,
    /// Unless rows were mixed, the indices of targets that span them modulo the known pivots.
    pub useful: Vec<usize>,
    pub steps: u64,
}

/// Tells when to go over to random combinations, and when to stop.
pub(super) struct Mixing {
    /// So many combinations must vanish.
    pub surplus: usize,
    pivot_entries: f64,
    entries_per_target: f64,
    is_allowed: bool,
}

impl Mixing {
    /// For multipliers that are drawn from so many `choices`.
    pub fn new<C>(matrix: &Matrix<C>, choices: u64) -> Mixing {
        let entries = matrix.targets.iter().map(|target| target.plus.columns.len() + target.minus.columns.len());
        Mixing {
            surplus: CERTAINTY_BITS.div_ceil(choices.ilog2()) as usize,
            pivot_entries: matrix.pivots.iter().flatten().map(|pivot| pivot.columns.len()).sum::<usize>() as f64,
            entries_per_target: entries.sum::<usize>() as f64 / matrix.targets.len() as f64,
            is_allowed: matrix.may_mix,
        }
    }

    /// Whether to mix the `rest` of the targets, if lately a row has met `steps` entries and the fraction `useful` of
    /// the rows has not vanished. A combination meets all entries of the matrix, where a sparse row meets few.
    pub fn pays(&self, rest: usize, steps: f64, useful: f64) -> bool {
        let (rest, surplus) = (rest as f64, self.surplus as f64);
        let cost = self.pivot_entries + rest * self.entries_per_target;
        // The useful rows tend to come first, so dense rows are mixed as soon as any vanish.
        let are_dense = cost < 2.0 * steps && useful < 1.0;
        self.is_allowed && rest > 3.0 * surplus && (are_dense || (useful * rest + 2.0 * surplus) * cost < rest * steps)
    }
}

const UNSEEN: u32 = u32::MAX;

/// The rows of a matrix and the monomials that occur in them.
struct Rows<C> {
    multiples: Vec<Multiple<C>>,
    monos: Vec<Mono>,
    column_of: Vec<u32>,
}

impl<C> Rows<C> {
    fn note(&mut self, monos: &[Mono], known: usize) {
        self.column_of.resize(known, UNSEEN);
        for &mono in monos {
            if self.column_of[mono as usize] == UNSEEN {
                self.column_of[mono as usize] = 0;
                self.monos.push(mono);
            }
        }
    }

    fn add<D: Domain<Coeff = C>>(&mut self, basis: &mut Basis<D>, of: usize, head: Mono) -> usize {
        control::checkpoint();
        let multiple = basis.multiple(of, head);
        self.note(&multiple.monos[1..], basis.table.len());
        self.multiples.push(multiple);
        self.multiples.len() - 1
    }
}

/// Where a [`Target`] comes from.
enum Origin {
    /// A generator, with its columns.
    Input(usize, Vec<u32>),
    /// The difference of two multiples.
    Difference(usize, usize),
}

/// A matrix does not repay its making for very few rows, or for binomials.
pub(super) fn repays<D: Domain>(basis: &Basis<D>, sources: &[Source]) -> bool {
    sources.len() >= 3 && basis.polys.iter().any(|poly| poly.monos.len() >= 3)
}

/// See [`super::domain::Linear::reduce_batch`]. The domain is a field, and the elements are monic.
pub(super) fn reduce_batch<D: Domain>(
    basis: &mut Basis<D>,
    sources: &[Source],
    solve: impl FnOnce(&D, Matrix<D::Coeff>) -> Echelon<D::Coeff>,
) -> Found<D::Coeff> {
    basis.forget_multiples();
    let mut rows = Rows { multiples: Vec::new(), monos: Vec::new(), column_of: Vec::new() };
    let mut halves: FxHashMap<(usize, Mono), usize> = FxHashMap::default();
    let mut target = |source: &Source| match *source {
        Source::Input(index) => {
            rows.note(&basis.inputs[index].monos, basis.table.len());
            Origin::Input(index, basis.inputs[index].monos.clone())
        }
        Source::Pair(i, j) => {
            let lcm = basis.table.lcm(basis.head(i), basis.head(j));
            let [i, j] = [i, j].map(|of| *halves.entry((of, lcm)).or_insert_with(|| rows.add(basis, of, lcm)));
            Origin::Difference(i, j)
        }
    };
    let mut targets: Vec<Origin> = sources.iter().map(&mut target).collect();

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
        if let Origin::Input(_, monos) = target {
            renumber(monos);
        }
    }
    let tail =
        |row: usize| Pivot { columns: &multiples[row].monos[1..], values: &multiples[row].coeffs(&basis.polys)[1..] };
    let mut pivots = vec![None; monos.len()];
    reducers.into_iter().for_each(|(mono, row)| pivots[column_of[mono as usize] as usize] = Some(tail(row)));

    let targets = targets.iter().map(|origin| match origin {
        Origin::Input(index, columns) => Target {
            plus: Pivot { columns, values: &basis.inputs[*index].coeffs },
            minus: Pivot { columns: &[], values: &[] },
        },
        Origin::Difference(i, j) => Target { plus: tail(*i), minus: tail(*j) },
    });
    let echelon = solve(&basis.domain, Matrix { pivots, targets: targets.collect(), may_mix: basis.may_mix });
    // The result stands even if this step passes the budget.
    basis.work += 3 * echelon.steps;
    basis.budget = basis.budget.max(basis.work);
    let polys = echelon.rows.into_iter().rev().map(|row| Poly {
        monos: row.columns.iter().map(|&column| monos[column as usize]).collect(),
        coeffs: row.values,
    });
    (polys.collect(), echelon.useful.into_iter().map(|row| sources[row]).collect())
}
