//! The S-pairs that remain to be reduced, thinned by the criteria of Gebauer and Moeller.

use super::Domain;
use super::basis::Basis;
use super::echelon::Source;
use super::monomials::{Mono, Monomials};
use crate::algebra::control;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub source: Source,
    /// The least common multiple of the heads, or the head of a generator.
    pub lcm: Mono,
    pub sugar: i64,
}

/// A pair with the newest element, before its least common multiple is given a number.
struct Candidate {
    partner: usize,
    mask: u64,
    ecart: i64,
    coprime: bool,
}

#[derive(Clone)]
pub(super) struct Pairs {
    pub waiting: Vec<Pair>,
    /// How many pairs waited after the last [`Pairs::take_first`]. They descend, so the next one is at the end.
    sorted: usize,
    /// Whether the ecart of a head counts as the exponent of one more variable.
    homogenized: bool,
    /// Whether pairs with coprime heads may be dropped, as for commutative polynomials.
    skip_coprime: bool,
}

impl Pairs {
    pub fn new(homogenized: bool, skip_coprime: bool) -> Pairs {
        Pairs { waiting: Vec::new(), sorted: 0, homogenized, skip_coprime }
    }

    /// Takes in the element `new`, and retires the earlier ones whose heads it divides.
    pub fn update<D: Domain>(&mut self, basis: &mut Basis<D>, new: usize) {
        basis.work += 30 * new as u64 + 5 * self.waiting.len() as u64;
        self.sorted = 0;
        let (head, table) = (basis.head(new), &basis.table);
        let ecart = |index: usize| if self.homogenized { basis.ecarts[index] } else { 0 };
        let lcm_with =
            |index: usize| table.exps(basis.head(index)).iter().zip(table.exps(head)).map(|(a, b)| *a.max(b));

        // The chain criterion: the new head divides the lcm, and both of its pairs have a smaller one.
        self.waiting.retain(|pair| {
            let Source::Pair(i, j) = pair.source else { return true };
            if !table.divides(head, pair.lcm) {
                return true;
            }
            let top = ecart(i).max(ecart(j));
            let same = |k| ecart(k).max(ecart(new)) == top && lcm_with(k).eq(table.exps(pair.lcm).iter().copied());
            ecart(new) > top || same(i) || same(j)
        });

        // Of the new pairs, one is kept for each minimal lcm, and none if coprime heads give that lcm.
        let mut minimal: Vec<Candidate> = Vec::new();
        for partner in
            (0..new).filter(|&i| !basis.is_retired(i) && table.position(basis.head(i)) == table.position(head))
        {
            let (other, top) = (basis.head(partner), ecart(partner).max(ecart(new)));
            let mask = table.mask(head) | table.mask(other);
            let disjoint = || table.exps(other).iter().zip(table.exps(head)).all(|(&a, &b)| a == 0 || b == 0);
            let coprime = || self.skip_coprime && ecart(partner).min(ecart(new)) == 0 && disjoint();
            let covers = |a: &Candidate, b: &Candidate| {
                a.mask & !b.mask == 0
                    && a.ecart <= b.ecart
                    && lcm_with(a.partner).zip(lcm_with(b.partner)).all(|(a, b)| a <= b)
            };
            let mut candidate = Candidate { partner, mask, ecart: top, coprime: false };
            if let Some(kept) = minimal.iter_mut().find(|kept| covers(kept, &candidate)) {
                kept.coprime |= covers(&candidate, kept) && coprime();
            } else {
                candidate.coprime = coprime();
                minimal.retain(|kept| !covers(&candidate, kept));
                minimal.push(candidate);
            }
        }

        let is_covered = |&old: &usize| table.divides(head, basis.head(old)) && ecart(new) <= ecart(old);
        let covered: Vec<usize> = (0..new).filter(is_covered).collect();
        covered.into_iter().for_each(|old| basis.retire(old));
        for Candidate { partner, .. } in minimal.into_iter().filter(|candidate| !candidate.coprime) {
            let lcm = basis.table.lcm(basis.head(partner), head);
            let sugar = basis.table.degree(lcm) + basis.ecarts[partner].max(basis.ecarts[new]);
            self.waiting.push(Pair { source: Source::Pair(partner, new), lcm, sugar });
        }
    }

    /// Removes the pairs on which `rank` is least, and gives them by ascending lcm.
    pub fn take_least(&mut self, table: &Monomials, rank: impl Fn(&Pair) -> i64) -> Vec<Pair> {
        let least = self.waiting.iter().map(&rank).min();
        let mut batch: Vec<Pair> = self.waiting.extract_if(.., |pair| Some(rank(pair)) == least).collect();
        batch.sort_by(|a, b| table.compare(a.lcm, b.lcm));
        batch
    }

    /// Removes the pair with the least lcm among those of least sugar.
    pub fn take_first(&mut self, table: &Monomials) -> Option<Pair> {
        let compare = |a: &Pair, b: &Pair| a.sugar.cmp(&b.sugar).then_with(|| table.compare(a.lcm, b.lcm));
        if self.sorted != self.waiting.len() {
            // The old pairs are one run, into which the sort merges the new ones.
            self.waiting.sort_by(|a, b| compare(b, a));
        }
        self.sorted = self.waiting.len().saturating_sub(1);
        self.waiting.pop()
    }
}

/// The pairs of the present elements that no criterion removes.
pub(super) fn needed<D: Domain>(basis: &mut Basis<D>, skip_coprime: bool) -> Vec<(usize, usize)> {
    let mut pairs = Pairs::new(false, skip_coprime);
    for new in 0..basis.polys.len() {
        control::checkpoint();
        pairs.update(basis, new);
    }
    let indices = |pair: Pair| if let Source::Pair(i, j) = pair.source { Some((i, j)) } else { None };
    pairs.waiting.into_iter().filter_map(indices).collect()
}
