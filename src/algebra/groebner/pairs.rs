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
    degree: i64,
    ecart: i64,
    coprime: bool,
}

#[derive(Clone)]
pub(super) struct Pairs {
    pub waiting: Vec<Pair>,
    /// Whether the ecart of a head counts as the exponent of one more variable.
    homogenized: bool,
    /// Whether pairs with coprime heads may be dropped, as for commutative polynomials.
    skip_coprime: bool,
}

impl Pairs {
    pub fn new(homogenized: bool, skip_coprime: bool) -> Pairs {
        Pairs { waiting: Vec::new(), homogenized, skip_coprime }
    }

    /// Takes in the element `new`, and retires the earlier ones whose heads it divides.
    pub fn update<D: Domain>(&mut self, basis: &mut Basis<D>, new: usize) {
        basis.work += 30 * new as u64 + 2 * self.waiting.len() as u64;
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

        let nvars = table.space.nvars;
        let mut lcms = vec![0; new * nvars];
        let mut candidates = Vec::new();
        for partner in (0..new).filter(|&i| !basis.is_retired(i)) {
            let other = basis.head(partner);
            if table.position(other) == table.position(head) {
                let lcm = &mut lcms[partner * nvars..][..nvars];
                lcm.iter_mut().zip(lcm_with(partner)).for_each(|(slot, e)| *slot = e);
                let top = ecart(partner).max(ecart(new));
                let degree = table.degree_of(lcm) + top;
                let coprime = self.skip_coprime
                    && degree == table.degree(head) + table.degree(other) + ecart(partner) + ecart(new);
                let mask = table.mask(head) | table.mask(other);
                candidates.push(Candidate { partner, mask, degree, ecart: top, coprime });
            }
        }

        // Of the new pairs, one is kept for each minimal lcm, and none if coprime heads give that lcm.
        candidates.sort_by_key(|candidate| (candidate.degree, !candidate.coprime));
        let lcm_of = |candidate: &Candidate| &lcms[candidate.partner * nvars..][..nvars];
        let mut minimal: Vec<Candidate> = Vec::new();
        for candidate in candidates {
            let covers = |kept: &Candidate| {
                kept.mask & !candidate.mask == 0
                    && kept.ecart <= candidate.ecart
                    && lcm_of(kept).iter().zip(lcm_of(&candidate)).all(|(a, b)| a <= b)
            };
            if !minimal.iter().any(covers) {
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
        let (index, _) = self.waiting.iter().enumerate().min_by(|a, b| compare(a.1, b.1))?;
        Some(self.waiting.swap_remove(index))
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
