//! A run modulo one prime, written down as a straight-line program that needs no search and no comparison.

use rustc_hash::FxHashMap;

use crate::algebra::control;
use crate::algebra::groebner::basis::Basis;
use crate::algebra::groebner::monomials::{Mono, Poly};
use crate::algebra::groebner::{Domain, Element, Round, SmallPrime, Source};

/// The coefficients in a slot, placed at other monomials: a multiple of that polynomial.
pub(super) struct Row {
    pub slot: usize,
    pub monos: Vec<Mono>,
}

/// What happens to a term when it has become the largest.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// It is cancelled by this row.
    Cancelled(u32),
    Kept,
    Zero,
}

/// One reduction. Its kept terms, made monic, fill the next slot.
pub(super) struct Step {
    /// The row that it starts from, and one to subtract.
    pub start: (u32, Option<u32>),
    pub terms: Vec<(Mono, Fate)>,
}

/// The first slots hold the generators, and each step adds one.
#[derive(Default)]
pub(super) struct Recipe {
    pub inputs: usize,
    pub rows: Vec<Row>,
    pub steps: Vec<Step>,
    /// The slots of the reduced basis.
    pub results: Vec<usize>,
    /// The number of monomials.
    pub width: usize,
}

/// A monic polynomial with its slot.
type Made = (Poly<u32>, usize);

struct Recorder {
    basis: Basis<SmallPrime>,
    /// The slot of each element of the basis.
    slots: Vec<usize>,
    /// The row for a slot and a head.
    known: FxHashMap<(usize, Mono), u32>,
    recipe: Recipe,
}

impl Recipe {
    /// Repeats `rounds` on the inputs of `basis` and makes the result reduced, as [`super::trace::replay`] does.
    /// Gives that result too, or `None` if other heads appear.
    pub fn record(basis: Basis<SmallPrime>, rounds: &[Round]) -> Option<(Recipe, Vec<Element<u32>>)> {
        let recipe = Recipe { inputs: basis.inputs.len(), ..Recipe::default() };
        let mut recorder = Recorder { basis, slots: Vec::new(), known: FxHashMap::default(), recipe };
        for round in rounds {
            recorder.round(round)?;
        }
        recorder.basis.set_ceiling(None);
        recorder.reduce_from(0, 0)?;
        let Recorder { basis, slots, recipe, .. } = recorder;
        Some((Recipe { results: slots, width: basis.table.len(), ..recipe }, basis.into_elements()))
    }

    /// For each slot, whether the `wanted` ones depend on it.
    pub fn needed_for(&self, wanted: &[usize]) -> Vec<bool> {
        let mut needed = vec![false; self.inputs + self.steps.len()];
        wanted.iter().for_each(|&slot| needed[slot] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if needed[self.inputs + index] {
                let reducers = step.terms.iter().filter_map(|term| match term.1 {
                    Fate::Cancelled(row) => Some(row),
                    Fate::Kept | Fate::Zero => None,
                });
                let rows = reducers.chain([step.start.0]).chain(step.start.1);
                rows.for_each(|row| needed[self.rows[row as usize].slot] = true);
            }
        }
        needed
    }
}

impl Recorder {
    fn round(&mut self, round: &Round) -> Option<()> {
        self.basis.set_ceiling(Some(round.sugar));
        let first = self.slots.len();
        for &source in &round.sources {
            let start = match source {
                Source::Input(index) => (self.add_whole(&self.basis.inputs.get(index)?.clone(), index), None),
                Source::Pair(i, j) if self.basis.admits(source) => {
                    let lcm = self.basis.table.lcm(self.basis.head(i), self.basis.head(j));
                    let minus_one = self.basis.domain.cancel(&1, &1).1;
                    (self.add_multiple(i, lcm, 1, 0), Some(self.add_multiple(j, lcm, minus_one, 0)))
                }
                Source::Pair(..) => return None,
            };
            let made = self.reduce(start)?;
            self.push(made, round.sugar);
        }
        self.reduce_from(first, round.sugar)?;
        let heads = (first..self.slots.len()).map(|index| self.basis.table.entries(self.basis.head(index)));
        heads.eq(&round.heads).then_some(())
    }

    fn push(&mut self, (poly, slot): Made, sugar: i64) {
        self.basis.push(poly, sugar);
        self.slots.push(slot);
    }

    /// Of the elements from `first` on, keeps those with minimal heads, in ascending order and with reduced tails.
    fn reduce_from(&mut self, first: usize, sugar: i64) -> Option<()> {
        let mut elements: Vec<Made> = self.basis.split_off(first).into_iter().zip(self.slots.drain(first..)).collect();
        elements.sort_by(|a, b| self.basis.table.compare(a.0.monos[0], b.0.monos[0]));
        for mut made in elements {
            if self.basis.divisor(made.0.monos[0], 0).is_some() {
                continue;
            }
            if made.0.monos.iter().any(|&mono| self.basis.divisor(mono, 0).is_some()) {
                let row = self.add_whole(&made.0, made.1);
                made = self.reduce((row, None))?;
            }
            self.push(made, sugar);
        }
        Some(())
    }

    /// Adds the polynomial in a slot to the one under reduction, and gives its row.
    fn add_whole(&mut self, poly: &Poly<u32>, slot: usize) -> u32 {
        let Basis { pending, domain, table, .. } = &mut self.basis;
        pending.add(domain, table, &1, &poly.monos, &poly.coeffs);
        self.recipe.rows.push(Row { slot, monos: poly.monos.clone() });
        self.recipe.rows.len() as u32 - 1
    }

    /// Adds `factor` times the multiple of an element that has the given head, but for the `skipped` first terms.
    fn add_multiple(&mut self, of: usize, head: Mono, factor: u32, skipped: usize) -> u32 {
        let (slot, rows) = (self.slots[of], &mut self.recipe.rows);
        let row = *self.known.entry((slot, head)).or_insert_with(|| {
            rows.push(Row { slot, monos: self.basis.multiple(of, head).monos.into_vec() });
            rows.len() as u32 - 1
        });
        let Basis { pending, domain, table, polys, .. } = &mut self.basis;
        pending.add(domain, table, &factor, &rows[row as usize].monos[skipped..], &polys[of].coeffs[skipped..]);
        row
    }

    /// Finishes the reduction of the rows that were added; `None` if nothing is left of them.
    fn reduce(&mut self, start: (u32, Option<u32>)) -> Option<Made> {
        let (field, mut poly, mut terms) = (self.basis.domain, Poly::default(), Vec::new());
        while let Some((mono, value, _)) = self.basis.pending.pop(&field, &self.basis.table) {
            control::checkpoint();
            let fate = if value == 0 {
                Fate::Zero
            } else if let Some(of) = self.basis.divisor(mono, 0) {
                Fate::Cancelled(self.add_multiple(of, mono, field.cancel(&value, &1).1, 1))
            } else {
                poly.monos.push(mono);
                poly.coeffs.push(value);
                Fate::Kept
            };
            terms.push((mono, fate));
        }
        field.normalize(&mut poly.coeffs);
        self.recipe.steps.push(Step { start, terms });
        (!poly.monos.is_empty()).then(|| (poly, self.recipe.inputs + self.recipe.steps.len() - 1))
    }
}
