//! The S-pairs that remain to be reduced, thinned by the criteria of Gebauer and Moeller.
//!
//! A heap gives the next pair. A new element looks only at the elements and pairs at the position of its head, and
//! masks settle most questions about them.

use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::echelon::Source;
use super::heads::first_passing;
use super::monomials::{Mono, Monomials};
use super::run::Selection;
use super::{Domain, heap};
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
    head: Mono,
    /// The mask of the lcm.
    mask: u64,
    ecart: i64,
    coprime: bool,
}

/// A pair in the heap. It stays there when a criterion removes the pair.
#[derive(Clone, Copy)]
struct Ticket {
    /// The sugar or the degree, as the selection has it.
    rank: i64,
    lcm: Mono,
    number: u32,
}

/// The waiting pairs at one position, in no order.
#[derive(Clone, Default)]
struct Group {
    masks: Vec<u64>,
    numbers: Vec<u32>,
}

/// The slot of a pair that waits no longer.
const GONE: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Pairs {
    /// All pairs so far, each with its slot in its group.
    arrivals: Vec<(Pair, u32)>,
    groups: FxHashMap<u32, Group>,
    queue: Vec<Ticket>,
    len: usize,
    selection: Selection,
    /// Whether pairs with coprime heads may be dropped, as for commutative polynomials.
    skip_coprime: bool,
}

/// Whether one pair is taken after another. Of equal ones a batch lists the oldest first, and Buchberger's algorithm
/// takes the newest.
fn is_later(table: &Monomials, selection: Selection) -> impl Fn(Ticket, Ticket) -> bool {
    move |a, b| {
        let by_age = if selection == Selection::Sugar { b.number.cmp(&a.number) } else { a.number.cmp(&b.number) };
        a.rank.cmp(&b.rank).then_with(|| table.compare(a.lcm, b.lcm)).then(by_age).is_gt()
    }
}

impl Pairs {
    pub fn new(selection: Selection, skip_coprime: bool) -> Pairs {
        Pairs { arrivals: Vec::new(), groups: FxHashMap::default(), queue: Vec::new(), len: 0, selection, skip_coprime }
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The pairs that wait, the oldest first.
    pub fn waiting(&self) -> impl Iterator<Item = Pair> {
        self.arrivals.iter().filter(|(_, slot)| *slot != GONE).map(|(pair, _)| *pair)
    }

    pub fn push(&mut self, table: &Monomials, pair: Pair) {
        let (number, group) = (self.arrivals.len() as u32, self.groups.entry(table.position(pair.lcm)).or_default());
        self.arrivals.push((pair, group.masks.len() as u32));
        group.masks.push(table.mask(pair.lcm));
        group.numbers.push(number);
        let rank = if self.selection == Selection::Degree { table.degree(pair.lcm) } else { pair.sugar };
        heap::push(&mut self.queue, Ticket { rank, lcm: pair.lcm, number }, is_later(table, self.selection));
        self.len += 1;
    }

    /// Takes a pair out of its group, unless it is gone already. The last of the group moves to its slot.
    fn remove(&mut self, table: &Monomials, number: u32) -> Option<Pair> {
        let (pair, slot) = self.arrivals[number as usize];
        let group = self.groups.get_mut(&table.position(pair.lcm)).filter(|_| slot != GONE)?;
        self.arrivals[*group.numbers.last()? as usize].1 = slot;
        self.arrivals[number as usize].1 = GONE;
        group.masks.swap_remove(slot as usize);
        group.numbers.swap_remove(slot as usize);
        self.len -= 1;
        Some(pair)
    }

    /// Removes the pair with the least lcm among those of least rank, and gives that rank, unless it is above `limit`.
    pub fn take_first(&mut self, table: &Monomials, limit: i64) -> Option<(Pair, i64)> {
        loop {
            self.queue.first().filter(|ticket| ticket.rank <= limit)?;
            let ticket = heap::pop(&mut self.queue, is_later(table, self.selection))?;
            if let Some(pair) = self.remove(table, ticket.number) {
                return Some((pair, ticket.rank));
            }
        }
    }

    /// Removes the pairs of least rank, and gives them by ascending lcm.
    pub fn take_batch(&mut self, table: &Monomials) -> Vec<Pair> {
        let (mut batch, mut limit) = (Vec::new(), i64::MAX);
        while let Some((pair, rank)) = self.take_first(table, limit) {
            batch.push(pair);
            limit = rank;
        }
        batch
    }

    /// In a homogenized run, the ecart of a head counts as the exponent of one more variable.
    fn ecart<D: Domain>(&self, basis: &Basis<D>, index: usize) -> i64 {
        if self.selection == Selection::Homogenized { basis.ecarts[index] } else { 0 }
    }

    /// Takes in the element `new`, and retires the earlier ones whose heads it divides.
    pub fn update<D: Domain>(&mut self, basis: &mut Basis<D>, new: usize) {
        basis.work += 30 * new as u64 + 5 * self.len as u64;
        for number in self.chained(basis, new) {
            self.remove(&basis.table, number);
        }
        let (minimal, covered) = self.candidates(basis, new);
        covered.into_iter().for_each(|old| basis.retire(old));
        for Candidate { partner, head, .. } in minimal.into_iter().filter(|candidate| !candidate.coprime) {
            let lcm = basis.table.lcm(head, basis.head(new));
            let sugar = basis.table.degree(lcm) + basis.ecarts[partner].max(basis.ecarts[new]);
            self.push(&basis.table, Pair { source: Source::Pair(partner, new), lcm, sugar });
        }
    }

    /// The chain criterion: the pairs whose lcm the new head divides, while both of its pairs have a smaller one.
    fn chained<D: Domain>(&self, basis: &Basis<D>, new: usize) -> Vec<u32> {
        let (head, table) = (basis.head(new), &basis.table);
        let ecart = |index| self.ecart(basis, index);
        let is_chained = |pair: &Pair| {
            let Source::Pair(i, j) = pair.source else { return false };
            let top = ecart(i).max(ecart(j));
            let same = |k| ecart(k).max(ecart(new)) == top && table.divides_lcm(pair.lcm, basis.head(k), head);
            table.divides(head, pair.lcm) && ecart(new) <= top && !same(i) && !same(j)
        };
        let (mut chained, mut slot, mask) = (Vec::new(), 0, table.mask(head));
        let Some(Group { masks, numbers }) = self.groups.get(&table.position(head)) else { return chained };
        while let Some(skipped) = first_passing(&masks[slot..], |own| mask & !own == 0) {
            slot += skipped;
            if is_chained(&self.arrivals[numbers[slot] as usize].0) {
                chained.push(numbers[slot]);
            }
            slot += 1;
        }
        chained
    }

    /// One new pair for each minimal lcm, marked if coprime heads give that lcm; and the elements that `new` retires.
    fn candidates<D: Domain>(&self, basis: &Basis<D>, new: usize) -> (Vec<Candidate>, Vec<usize>) {
        let (head, table) = (basis.head(new), &basis.table);
        let ecart = |index| self.ecart(basis, index);
        let covers = |a: &Candidate, b: &Candidate| {
            a.mask & !b.mask == 0 && a.ecart <= b.ecart && table.divides_lcm(a.head, b.head, head)
        };
        let (mut minimal, mut covered) = (Vec::<Candidate>::with_capacity(new.min(32)), Vec::new());
        let earlier = basis.heads_at(table.position(head)).take_while(|&index| index < new);
        for partner in earlier.filter(|&index| !basis.is_retired(index)) {
            let (other, top) = (basis.head(partner), ecart(partner).max(ecart(new)));
            let coprime = self.skip_coprime && ecart(partner).min(ecart(new)) == 0 && table.are_coprime(other, head);
            let mask = table.mask(head) | table.mask(other);
            let candidate = Candidate { partner, head: other, mask, ecart: top, coprime };
            if let Some(kept) = minimal.iter_mut().find(|kept| covers(kept, &candidate)) {
                kept.coprime |= coprime && covers(&candidate, kept);
            } else {
                minimal.retain(|kept| !covers(&candidate, kept));
                minimal.push(candidate);
            }
            if table.divides(head, other) && ecart(new) <= ecart(partner) {
                covered.push(partner);
            }
        }
        (minimal, covered)
    }
}

/// The pairs of the present elements that no criterion removes.
pub(super) fn needed<D: Domain>(basis: &mut Basis<D>, skip_coprime: bool) -> Vec<(usize, usize)> {
    let mut pairs = Pairs::new(Selection::Sugar, skip_coprime);
    for new in 0..basis.polys.len() {
        control::checkpoint();
        pairs.update(basis, new);
    }
    let indices = |pair: Pair| if let Source::Pair(i, j) = pair.source { Some((i, j)) } else { None };
    pairs.waiting().filter_map(indices).collect()
}
