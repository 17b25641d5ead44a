//! Completion of a set of generators, in steps that can be paused.

use super::basis::Basis;
use super::domain::Linear;
use super::echelon::Source;
use super::monomials::Poly;
use super::pairs::{Pair, Pairs};
use super::{Depth, Domain, Element, Space};
use crate::algebra::control;

/// See [`Run::is_short`].
const SHORT_TERMS: usize = 6;

/// How the next pairs are chosen and reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Selection {
    /// Buchberger's algorithm: the one pair of least sugar.
    Sugar,
    /// F4: all pairs whose lcm has the least degree.
    Degree,
    /// F4 on the homogenized generators, degree by degree.
    Homogenized,
}

/// What one degree of a homogenized run added.
pub struct Round {
    pub sugar: i64,
    /// Sources whose remainders span the new elements.
    pub sources: Vec<Source>,
    /// The exponents and position of each new head.
    pub heads: Vec<Vec<i32>>,
}

pub(super) struct Run<D: Domain> {
    pub basis: Basis<D>,
    pairs: Pairs,
    selection: Selection,
    pub rounds: Vec<Round>,
    /// The size in words of the largest head coefficient so far.
    swell: u64,
}

/// Whether all terms but tags are at one position of a commutative module, so that coprime heads need no pair.
pub(super) fn is_plain_ideal<C>(space: &Space, generators: &[Element<C>]) -> bool {
    let positions = generators.iter().flat_map(Element::terms).map(|term| term.1);
    let mut positions = positions.filter(|&position| position < space.first_tag);
    let first = positions.next();
    space.weyl_pairs == 0 && positions.all(|position| Some(position) == first)
}

impl<D: Linear> Run<D> {
    pub fn new(domain: &D, space: &Space, generators: &[Element<D::Coeff>], selection: Selection) -> Self {
        let basis = Basis::with_inputs(domain, space, generators);
        let mut pairs = Pairs::new(selection, is_plain_ideal(space, generators));
        for (index, input) in basis.inputs.iter().enumerate().filter(|(_, input)| !input.monos.is_empty()) {
            let sugar = basis.table.top_degree(&input.monos);
            pairs.push(&basis.table, Pair { source: Source::Input(index), lcm: input.monos[0], sugar });
        }
        Run { basis, pairs, selection, rounds: Vec::new(), swell: 0 }
    }

    /// A run of which only the basis is wanted, and not the rounds.
    pub fn unrecorded(domain: &D, space: &Space, generators: &[Element<D::Coeff>], selection: Selection) -> Self {
        let mut run = Run::new(domain, space, generators, selection);
        run.basis.may_mix = !space.has_tags();
        run
    }

    /// Works until the basis is complete or the total work passes `budget`, and tells whether it is complete.
    pub fn advance(&mut self, budget: u64) -> bool {
        self.basis.budget = budget;
        while !self.pairs.is_empty() && !self.basis.is_over_budget() {
            control::checkpoint();
            if self.selection != Selection::Sugar {
                self.reduce_batch();
            } else if let Some((pair, _)) = self.pairs.take_first(&self.basis.table, i64::MAX) {
                self.reduce_one(pair);
            }
        }
        self.basis.budget = u64::MAX;
        self.pairs.is_empty()
    }

    /// Works off the pairs whose sugar is at most `limit`, and drops the others. Generators above it are only reduced.
    pub fn advance_to_sugar(&mut self, limit: i64) {
        let above: Vec<Pair> = self.pairs.waiting().filter(|pair| pair.sugar > limit).collect();
        while let Some((pair, _)) = self.pairs.take_first(&self.basis.table, limit) {
            control::checkpoint();
            self.reduce_one(pair);
        }
        self.pairs = Pairs::new(self.selection, false);
        for pair in above {
            let generator = self.basis.remainder_of(pair.source, Depth::Head).poly;
            if !generator.monos.is_empty() {
                self.basis.push(generator, pair.sugar);
            }
        }
    }

    /// Whether the elements have no more than a few terms on average.
    pub fn is_short(&self) -> bool {
        self.basis.polys.iter().map(|poly| poly.monos.len()).sum::<usize>() <= SHORT_TERMS * self.basis.polys.len()
    }

    /// Whether some head coefficient has outgrown the size of 1.
    pub fn has_swollen(&self) -> bool {
        self.swell > self.basis.domain.words(&self.basis.domain.one())
    }

    fn reduce_one(&mut self, pair: Pair) {
        let mut remainder = self.basis.remainder_of(pair.source, Depth::Full);
        if self.basis.is_over_budget() {
            self.pairs.push(&self.basis.table, pair);
        } else if !remainder.poly.monos.is_empty() {
            self.basis.domain.normalize(&mut remainder.poly.coeffs);
            self.admit(remainder.poly, remainder.sugar.max(pair.sugar));
        }
    }

    fn reduce_batch(&mut self) {
        let (batch, homogenized) = (self.pairs.take_batch(&self.basis.table), self.selection == Selection::Homogenized);
        let sugar = if homogenized { batch[0].sugar } else { 0 };
        self.basis.set_ceiling(homogenized.then_some(sugar));
        let sources: Vec<Source> = batch.iter().map(|pair| pair.source).collect();
        let (mut found, sources) = D::reduce_batch(&mut self.basis, &sources);
        if self.basis.is_over_budget() {
            return batch.into_iter().for_each(|pair| self.pairs.push(&self.basis.table, pair));
        }
        if !homogenized {
            // A head may divide a larger one of the same batch, and must come after it to retire it.
            found.reverse();
            self.basis.forget_multiples();
        } else if !found.is_empty() {
            let heads = found.iter().map(|poly| self.basis.table.entries(poly.monos[0]).to_vec()).collect();
            self.rounds.push(Round { sugar, sources, heads });
        }
        found.into_iter().for_each(|poly| self.admit(poly, sugar));
    }

    fn admit(&mut self, poly: Poly<D::Coeff>, sugar: i64) {
        control::checkpoint();
        if self.basis.table.is_tag(poly.monos[0]) {
            return;
        }
        self.swell = self.swell.max(self.basis.domain.words(&poly.coeffs[0]));
        self.basis.push(poly, sugar);
        let new = self.basis.polys.len() - 1;
        self.pairs.update(&mut self.basis, new);
    }
}
