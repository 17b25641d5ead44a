//! Division of one polynomial by a basis, without fractions.

use super::basis::Basis;
use super::echelon::Source;
use super::monomials::{Mono, Monomials, Poly};
use super::{Domain, heap};
use crate::algebra::control;

const ABSENT: u32 = u32::MAX;

/// The polynomial under reduction: a sum for each monomial, and a heap of the monomials.
///
/// Cancelling a term may scale the whole polynomial. That only starts a new epoch, and a sum catches up with the
/// scales that it missed when it is next used.
#[derive(Clone)]
pub(super) struct Pending<D: Domain> {
    cell_of: Vec<u32>,
    cells: Vec<(D::Sum, usize)>,
    free: Vec<u32>,
    heap: Vec<Mono>,
    scales: Vec<D::Coeff>,
    /// For each epoch, the product of the scales from it up to some later epoch.
    missed: Vec<(D::Coeff, usize)>,
}

impl<D: Domain> Default for Pending<D> {
    fn default() -> Self {
        Pending { cell_of: vec![], cells: vec![], free: vec![], heap: vec![], scales: vec![], missed: vec![] }
    }
}

impl<D: Domain> Pending<D> {
    fn rescale(&mut self, scale: D::Coeff) {
        self.scales.push(scale.clone());
        self.missed.push((scale, self.scales.len()));
    }

    /// The product of the scales since a past epoch. The paths followed are shortened, as in union-find.
    fn missed_since(&mut self, domain: &D, epoch: usize) -> &D::Coeff {
        let now = self.scales.len();
        while self.missed[epoch].1 < now {
            let mut at = epoch;
            while at < now && self.missed[at].1 < now {
                let (later, end) = &self.missed[self.missed[at].1];
                self.missed[at] = (domain.times(&self.missed[at].0, later), *end);
                at = self.missed[at].1;
            }
        }
        &self.missed[epoch].0
    }

    #[inline(never)]
    fn catch_up(&mut self, domain: &D, cell: usize) {
        let factor = domain.multiplier(self.missed_since(domain, self.cells[cell].1));
        domain.scale(&mut self.cells[cell].0, &factor);
        self.cells[cell].1 = self.scales.len();
    }

    #[inline(never)]
    fn open(&mut self, table: &Monomials, mono: Mono) -> u32 {
        let cell = self.free.pop().unwrap_or_else(|| {
            self.cells.push(Default::default());
            self.cells.len() as u32 - 1
        });
        self.cells[cell as usize].1 = self.scales.len();
        self.cell_of[mono as usize] = cell;
        heap::push(&mut self.heap, mono, |a, b| table.compare(a, b).is_lt());
        cell
    }

    /// Adds `factor` times some terms.
    pub fn add(&mut self, domain: &D, table: &Monomials, factor: &D::Coeff, monos: &[Mono], coeffs: &[D::Coeff]) {
        if self.cell_of.len() < table.len() {
            self.cell_of.resize(table.len(), ABSENT);
        }
        let factor = domain.multiplier(factor);
        for (&mono, coeff) in monos.iter().zip(coeffs) {
            let cell = match self.cell_of[mono as usize] {
                ABSENT => self.open(table, mono),
                cell => cell,
            } as usize;
            if self.cells[cell].1 != self.scales.len() {
                self.catch_up(domain, cell);
            }
            domain.add_product(&mut self.cells[cell].0, &factor, coeff);
        }
    }

    /// Removes the largest monomial, with its coefficient as of the returned epoch.
    pub fn pop(&mut self, domain: &D, table: &Monomials) -> Option<(Mono, D::Coeff, usize)> {
        let top = heap::pop(&mut self.heap, |a, b| table.compare(a, b).is_lt())?;
        let cell = std::mem::replace(&mut self.cell_of[top as usize], ABSENT);
        self.free.push(cell);
        let (sum, epoch) = &mut self.cells[cell as usize];
        Some((top, domain.take(sum), *epoch))
    }

    fn brought_up(&mut self, domain: &D, value: D::Coeff, epoch: usize) -> D::Coeff {
        if epoch == self.scales.len() { value } else { domain.times(&value, self.missed_since(domain, epoch)) }
    }
}

/// Which terms a division cancels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Only until the head is irreducible.
    Head,
    Full,
}

/// `poly` is `scale` times the dividend, modulo the basis.
pub(super) struct Remainder<C> {
    pub poly: Poly<C>,
    pub scale: C,
    /// The highest sugar of a multiple that was used.
    pub sugar: i64,
}

impl<D: Domain> Basis<D> {
    pub fn remainder(&mut self, poly: &Poly<D::Coeff>, depth: Depth) -> Remainder<D::Coeff> {
        self.pending.add(&self.domain, &self.table, &self.domain.one(), &poly.monos, &poly.coeffs);
        self.divide(depth, None)
    }

    /// Whether `source` names a generator, or two elements with heads at one position.
    pub fn admits(&self, source: Source) -> bool {
        let position = |index: usize| self.table.position(self.head(index));
        match source {
            Source::Input(index) => index < self.inputs.len(),
            Source::Pair(i, j) => i.max(j) < self.polys.len() && position(i) == position(j),
        }
    }

    /// The remainder of a generator or an S-polynomial.
    pub fn remainder_of(&mut self, source: Source, depth: Depth) -> Remainder<D::Coeff> {
        match source {
            Source::Input(index) => {
                let Poly { monos, coeffs } = &self.inputs[index];
                self.pending.add(&self.domain, &self.table, &self.domain.one(), monos, coeffs);
            }
            Source::Pair(i, j) => {
                let lcm = self.table.lcm(self.head(i), self.head(j));
                let (left, right) = self.domain.cancel(&self.polys[i].coeffs[0], &self.polys[j].coeffs[0]);
                for (of, factor) in [(i, left.unwrap_or_else(|| self.domain.one())), (j, right)] {
                    let half = self.multiple(of, lcm);
                    let coeffs = half.coeffs(&self.polys);
                    self.pending.add(&self.domain, &self.table, &factor, &half.monos[1..], &coeffs[1..]);
                }
            }
        }
        self.divide(depth, None)
    }

    /// The normal multiple of `poly` with its head kept and every other term reduced.
    pub fn with_reduced_tail(&mut self, poly: Poly<D::Coeff>) -> Poly<D::Coeff> {
        let mut poly = if poly.monos[1..].iter().any(|&mono| self.reducer(mono).is_some()) {
            self.pending.add(&self.domain, &self.table, &self.domain.one(), &poly.monos, &poly.coeffs);
            self.divide(Depth::Full, Some(poly.monos[0])).poly
        } else {
            poly
        };
        self.domain.normalize(&mut poly.coeffs);
        poly
    }

    fn divide(&mut self, depth: Depth, spared: Option<Mono>) -> Remainder<D::Coeff> {
        self.trim_multiples();
        let (mut kept, mut sugar) = (Vec::new(), 0);
        while let Some((mono, value, epoch)) = self.pending.pop(&self.domain, &self.table) {
            self.work += 40;
            if self.domain.is_zero(&value) {
                continue;
            }
            let wanted = (depth == Depth::Full || kept.is_empty()) && spared != Some(mono) && !self.is_over_budget();
            let Some(index) = wanted.then(|| self.reducer(mono)).flatten() else {
                kept.push((mono, value, epoch));
                continue;
            };
            control::checkpoint();
            let (domain, multiple) = (&self.domain, &self.multiples[index]);
            let coeffs = multiple.coeffs(&self.polys);
            let (scale, factor) = domain.cancel(&self.pending.brought_up(domain, value, epoch), &coeffs[0]);
            if let Some(scale) = scale {
                self.pending.rescale(scale);
            }
            self.pending.add(domain, &self.table, &factor, &multiple.monos[1..], &coeffs[1..]);
            sugar = sugar.max(self.table.degree(mono) + self.ecarts[multiple.of]);
            let cost = 3 + domain.words(&factor) * (1 + domain.words(&coeffs[0]));
            self.work = self.work.saturating_add(cost.saturating_mul(coeffs.len() as u64 + 8));
        }
        let (domain, pending) = (&self.domain, &mut self.pending);
        let terms = kept.into_iter().map(|(mono, value, epoch)| (mono, pending.brought_up(domain, value, epoch)));
        let (monos, coeffs) = terms.unzip();
        let scale = pending.brought_up(domain, domain.one(), 0);
        pending.scales.clear();
        pending.missed.clear();
        Remainder { poly: Poly { monos, coeffs }, scale, sugar }
    }
}
