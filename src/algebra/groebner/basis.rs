//! A growing list of divisors, with the multiples of them that reductions have asked for.

use super::heads::Heads;
use super::monomials::{Mono, Monomials, Monos, Poly};
use super::{Domain, Element, Space, weyl};

/// A monomial times a basis element. The head comes first.
#[derive(Clone)]
pub(super) struct Multiple<C> {
    pub of: usize,
    pub monos: Monos,
    /// Present where they differ from those of the element, as in the Weyl algebra.
    coeffs: Option<Vec<C>>,
}

impl<C> Multiple<C> {
    #[inline]
    pub fn coeffs<'a>(&'a self, polys: &'a [Poly<C>]) -> &'a [C] {
        self.coeffs.as_deref().unwrap_or(&polys[self.of].coeffs)
    }
}

/// What is known of the divisors of one monomial.
#[derive(Clone, Copy)]
enum Search {
    /// None of so many first divisors divides it.
    Failed(u32),
    /// The index of the multiple with this head.
    Found(u32),
}

/// Multiples are forgotten between reductions once they hold this many terms.
const KEPT_TERMS: usize = 1 << 22;

/// Elements of an ideal, each with a sugar: the degree that it would have if the input were homogenized.
///
/// With a `ceiling` the homogenization is exact although no variable is added: a term of a polynomial of sugar `d`
/// stands for itself times `h^(d - degree)`, and so does a head, whose power of `h` is its ecart.
#[derive(Clone)]
pub(super) struct Basis<D: Domain> {
    pub domain: D,
    pub table: Monomials,
    pub polys: Vec<Poly<D::Coeff>>,
    pub ecarts: Vec<i64>,
    /// Generators that wait to be reduced.
    pub inputs: Vec<Poly<D::Coeff>>,
    /// The elements that divide, in the sequence in which they are tried: all in turn, unless some were chosen.
    heads: Heads,
    retired: Vec<bool>,
    /// The sugar that no multiple may pass.
    ceiling: Option<i64>,
    searches: Vec<Search>,
    /// The monomials of which something is known.
    searched: Vec<Mono>,
    pub multiples: Vec<Multiple<D::Coeff>>,
    kept_terms: usize,
    /// The work done, in about nanoseconds. Once it passes `budget`, reductions stop and their results are void.
    pub work: u64,
    pub budget: u64,
    /// Whether a batch may be reduced as random combinations, which does not tell the useful sources.
    pub may_mix: bool,
    pub(super) pending: super::reduce::Pending<D>,
}

impl<D: Domain> Basis<D> {
    pub fn new(domain: &D, space: &Space) -> Self {
        Basis {
            domain: domain.clone(),
            table: Monomials::new(space),
            polys: Vec::new(),
            ecarts: Vec::new(),
            inputs: Vec::new(),
            heads: Heads::default(),
            retired: Vec::new(),
            ceiling: None,
            searches: Vec::new(),
            searched: Vec::new(),
            multiples: Vec::new(),
            kept_terms: 0,
            work: 0,
            budget: u64::MAX,
            may_mix: false,
            pending: Default::default(),
        }
    }

    pub fn with_inputs(domain: &D, space: &Space, generators: &[Element<D::Coeff>]) -> Self {
        let mut basis = Basis::new(domain, space);
        basis.inputs = generators.iter().map(|generator| basis.table.import(generator)).collect();
        basis
    }

    pub fn with_elements(domain: &D, space: &Space, elements: &[Element<D::Coeff>]) -> Self {
        let mut basis = Basis::with_inputs(domain, space, elements);
        let polys = std::mem::take(&mut basis.inputs);
        polys.into_iter().filter(|poly| !poly.monos.is_empty()).for_each(|poly| basis.push(poly, 0));
        basis
    }

    pub fn is_over_budget(&self) -> bool {
        self.work > self.budget
    }

    #[inline]
    pub fn head(&self, index: usize) -> Mono {
        self.polys[index].monos[0]
    }

    /// Appends a non-zero element whose sugar is at least `sugar`.
    pub fn push(&mut self, poly: Poly<D::Coeff>, sugar: i64) {
        let index = self.store(poly, sugar);
        self.enlist(index);
    }

    /// [`Basis::push`] for an element that divides only once it is chosen. Gives its index.
    pub fn store(&mut self, poly: Poly<D::Coeff>, sugar: i64) -> usize {
        self.ecarts.push(sugar.max(self.table.top_degree(&poly.monos)) - self.table.degree(poly.monos[0]));
        self.retired.push(false);
        self.polys.push(poly);
        self.polys.len() - 1
    }

    fn enlist(&mut self, index: usize) {
        let head = self.head(index);
        self.heads.push(index, self.table.position(head), self.table.mask(head));
    }

    /// Keeps only so many of the divisors.
    fn dismiss_from(&mut self, len: usize) {
        self.forget_multiples();
        self.heads.truncate(len, |index| self.table.position(self.polys[index].monos[0]));
    }

    /// Makes these elements the divisors. What is known stays valid if the list only grows.
    pub fn choose(&mut self, indices: &[usize]) {
        let common = self.heads.sequence().iter().zip(indices).take_while(|(a, b)| a == b).count();
        if common < self.heads.sequence().len() {
            self.dismiss_from(common);
        }
        indices[common..].iter().for_each(|&index| self.enlist(index));
    }

    /// The divisors whose heads are at a position.
    pub fn heads_at(&self, position: u32) -> impl Iterator<Item = usize> {
        self.heads.at(position)
    }

    /// Removes and returns the elements from `start` on.
    pub fn split_off(&mut self, start: usize) -> Vec<Poly<D::Coeff>> {
        self.dismiss_from(start);
        self.ecarts.truncate(start);
        self.retired.truncate(start);
        self.polys.split_off(start)
    }

    /// Stops using an element whose head another one divides.
    pub fn retire(&mut self, index: usize) {
        self.retired[index] = true;
        self.heads.hide(index, self.table.position(self.head(index)));
    }

    pub fn is_retired(&self, index: usize) -> bool {
        self.retired[index]
    }

    pub fn ceiling(&self) -> Option<i64> {
        self.ceiling
    }

    pub fn set_ceiling(&mut self, ceiling: Option<i64>) {
        if self.ceiling != ceiling {
            self.ceiling = ceiling;
            self.forget_multiples();
        }
    }

    pub fn forget_multiples(&mut self) {
        self.searched.drain(..).for_each(|mono| self.searches[mono as usize] = Search::Failed(0));
        self.multiples.clear();
        self.kept_terms = 0;
    }

    /// Bounds the memory that multiples take.
    pub fn trim_multiples(&mut self) {
        if self.kept_terms > KEPT_TERMS {
            self.forget_multiples();
        }
    }

    /// The first divisor from `start` on that may cancel `mono`.
    #[inline]
    pub fn divisor(&self, mono: Mono, start: usize) -> Option<usize> {
        let room = self.ceiling.map_or(i64::MAX, |ceiling| ceiling - self.table.degree(mono));
        self.heads.find(self.table.position(mono), self.table.mask(mono), start, |index| {
            self.ecarts[index] <= room && !self.retired[index] && self.table.divides(self.head(index), mono)
        })
    }

    /// The multiple of an element that has the head `mono`.
    pub fn multiple(&mut self, of: usize, mono: Mono) -> Multiple<D::Coeff> {
        let poly = &self.polys[of];
        let factor = self.table.quotient(mono, poly.monos[0]);
        let pairs = self.table.space.weyl_pairs;
        if factor[pairs..2 * pairs].iter().all(|&e| e == 0) {
            self.work += 100 + 6 * poly.monos.len() as u64;
            let mut monos = Monos::from_slice(&poly.monos);
            monos[0] = mono;
            self.table.multiply(&factor, &mut monos[1..]);
            return Multiple { of, monos, coeffs: None };
        }
        let Poly { monos, coeffs } = weyl::left_multiple(&self.domain, &mut self.table, &factor, poly);
        self.work += 100 + 50 * monos.len() as u64;
        Multiple { of, monos: monos.into(), coeffs: Some(coeffs) }
    }

    /// The index in `multiples` of the one that cancels `mono`, unless that is irreducible.
    #[inline]
    pub fn reducer(&mut self, mono: Mono) -> Option<usize> {
        if self.searches.len() <= mono as usize {
            self.searches.resize(self.table.len(), Search::Failed(0));
        }
        let start = match self.searches[mono as usize] {
            Search::Found(index) => return Some(index as usize),
            Search::Failed(start) => start as usize,
        };
        let count = self.heads.sequence().len();
        if start == count {
            return None;
        }
        if start == 0 {
            self.searched.push(mono);
        }
        self.work += (count - start) as u64 / 2;
        let Some(of) = self.divisor(mono, start) else {
            self.searches[mono as usize] = Search::Failed(count as u32);
            return None;
        };
        let multiple = self.multiple(of, mono);
        self.kept_terms += 16 + multiple.monos.len() * if multiple.coeffs.is_some() { 4 } else { 1 };
        self.searches[mono as usize] = Search::Found(self.multiples.len() as u32);
        self.multiples.push(multiple);
        Some(self.multiples.len() - 1)
    }

    /// The elements by ascending heads.
    pub fn into_elements(mut self) -> Vec<Element<D::Coeff>> {
        let mut polys = self.split_off(0);
        polys.sort_by(|a, b| self.table.compare(a.monos[0], b.monos[0]));
        polys.into_iter().map(|poly| self.table.export(&poly)).collect()
    }

    /// Keeps the elements with minimal heads and reduces their tails, which gives ascending heads in a well-order.
    pub fn interreduce(&mut self) {
        self.set_ceiling(None);
        let mut polys = self.split_off(0);
        let table = &self.table;
        let well_ordered = table.space.order.is_well_order(table.space.nvars);
        let degree = |poly: &Poly<D::Coeff>| if well_ordered { 0 } else { table.degree(poly.monos[0]) };
        polys.sort_by(|a, b| degree(a).cmp(&degree(b)).then_with(|| table.compare(a.monos[0], b.monos[0])));
        // Without a well-order, only the reduction of homogeneous elements is sure to end, or one with a budget.
        let reduce_tails =
            well_ordered || self.budget < u64::MAX || polys.iter().all(|poly| table.is_homogeneous(&poly.monos));
        for poly in polys {
            if self.divisor(poly.monos[0], 0).is_none() {
                let mut poly = if reduce_tails { self.with_reduced_tail(poly) } else { poly };
                self.domain.normalize(&mut poly.coeffs);
                self.push(poly, 0);
            }
        }
    }
}
