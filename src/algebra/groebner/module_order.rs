//! How an order on monomials extends to the terms of a free module.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::TermOrder;
use crate::algebra::instructions::accelerated;

/// The exponents and the position of a term.
type Term<'a> = (&'a [i32], u32);

/// Exponents that seldom need an allocation.
pub type Exponents = SmallVec<[i32; 32]>;

/// How an order on monomials extends to terms `x^a e_i`. Positions count from 1; earlier ones are larger.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum ModuleOrder {
    /// The monomial, then the position.
    #[default]
    TermFirst,
    /// The position, then the monomial.
    PositionFirst,
    /// The degree, the position, then the monomial.
    DegreeFirst,
    /// As `PositionFirst`, with the positions in a given ranking.
    Ranked(Arc<Ranking>),
    /// So many positions first, and the others as in `TermFirst`.
    Eliminating(u32),
    /// Another order, in which `e_i` has the degree `shifts[i - 1]`. Blocks, rows and `Lex` do not see that degree.
    Shifted { shifts: Vec<i64>, base: Box<ModuleOrder> },
    /// Another order, in which later positions are larger.
    Reversed(Box<ModuleOrder>),
    /// Schreyer's order.
    Schreyer(Arc<Schreyer>),
}

impl ModuleOrder {
    /// The order with the positions listed from largest to smallest. Unlisted ones follow in their own order.
    pub fn ranked(listed: Vec<u32>) -> ModuleOrder {
        let ranks = listed.iter().enumerate().rev().map(|(rank, &position)| (position, rank)).collect();
        ModuleOrder::Ranked(Arc::new(Ranking { listed, ranks }))
    }

    /// Schreyer's order: `x^a e_i` ranks as `x^a heads[i - 1]` does in this one, then by position.
    pub fn schreyer(self, heads: Vec<(Vec<i32>, u32)>) -> ModuleOrder {
        let flat = Flat::new(&heads, &self);
        ModuleOrder::Schreyer(Arc::new(Schreyer { heads, base: self, flat }))
    }

    /// Its levels of Schreyer's order, the last first.
    pub fn levels(&self) -> impl Iterator<Item = &Schreyer> {
        std::iter::successors(self.top_level(), |level| level.base.top_level())
    }

    fn top_level(&self) -> Option<&Schreyer> {
        if let ModuleOrder::Schreyer(level) = self { Some(level) } else { None }
    }

    /// The order below all its levels.
    pub fn root(&self) -> &ModuleOrder {
        self.levels().last().map_or(self, |level| &level.base)
    }

    /// The degrees of the positions, if it gives them any.
    pub fn shifts(&self) -> &[i64] {
        if let ModuleOrder::Shifted { shifts, .. } = self { shifts } else { &[] }
    }

    /// The degree of one position.
    pub(super) fn shift(&self, position: u32) -> i64 {
        *at(self.shifts(), position).unwrap_or(&0)
    }

    /// False if some level has heads that are not terms in `nvars` variables of the level below.
    pub(super) fn fits(&self, nvars: usize) -> bool {
        match self {
            ModuleOrder::Shifted { base, .. } | ModuleOrder::Reversed(base) => base.fits(nvars),
            ModuleOrder::Schreyer(level) => {
                level.flat.as_ref().is_some_and(|flat| flat.nvars == nvars && flat.root.fits(nvars))
            }
            _ => true,
        }
    }
}

/// See [`ModuleOrder::ranked`].
#[derive(Debug, PartialEq, Eq)]
pub struct Ranking {
    pub listed: Vec<u32>,
    ranks: FxHashMap<u32, usize>,
}

impl Ranking {
    pub(super) fn of(&self, position: u32) -> usize {
        self.ranks.get(&position).copied().unwrap_or(self.listed.len() + position as usize)
    }
}

/// One level of [`ModuleOrder::schreyer`].
#[derive(Debug, PartialEq, Eq)]
pub struct Schreyer {
    pub heads: Vec<(Vec<i32>, u32)>,
    pub base: ModuleOrder,
    flat: Option<Flat>,
}

impl Schreyer {
    /// The term one level down. A position without a head stands for itself.
    pub(super) fn image(&self, (exps, position): Term) -> (Exponents, u32) {
        match at(&self.heads, position) {
            Some((head, place)) => (product(exps, head), *place),
            None => (exps.into(), position),
        }
    }
}

/// All levels of a Schreyer order composed, so that a comparison costs the same at any depth.
#[derive(Debug, PartialEq, Eq)]
struct Flat {
    root: ModuleOrder,
    nvars: usize,
    /// For each position, the exponents of its image at the root.
    images: Vec<i32>,
    /// For each position, that of its image, and its rank by the positions that it passes from the root up.
    places: Vec<(u32, u32)>,
}

impl Flat {
    fn new(heads: &[(Vec<i32>, u32)], base: &ModuleOrder) -> Option<Flat> {
        let nvars = heads.first()?.0.len();
        let below = match base {
            ModuleOrder::Schreyer(level) => Some(level.flat.as_ref()?),
            _ => None,
        };
        let (one, mut images, mut places) = (vec![0; nvars], Vec::new(), Vec::new());
        for (exps, position) in heads {
            if exps.len() != nvars || exps.iter().any(|&e| e < 0) {
                return None;
            }
            let (image, place) = below.map_or(Some((&one[..], (*position, 0))), |flat| flat.of((exps, *position)))?;
            for (e, more) in exps.iter().zip(image) {
                images.push(e.checked_add(*more)?);
            }
            places.push(place);
        }
        let mut by_path: Vec<usize> = (0..places.len()).collect();
        by_path.sort_by_key(|&index| places[index].1);
        by_path.into_iter().zip(0..).for_each(|(index, rank)| places[index].1 = rank);
        Some(Flat { root: base.root().clone(), nvars, images, places })
    }

    #[inline]
    fn of(&self, (exps, position): Term) -> Option<(&[i32], (u32, u32))> {
        let place = *at(&self.places, position).filter(|_| exps.len() == self.nvars)?;
        Some((&self.images[(position as usize - 1) * self.nvars..][..self.nvars], place))
    }
}

#[inline]
fn product(exps: &[i32], head: &[i32]) -> Exponents {
    let mut product = Exponents::from_slice(&exps[..exps.len().min(head.len())]);
    product.iter_mut().zip(head).for_each(|(e, more)| *e = e.saturating_add(*more));
    product
}

/// Compares two products of monomials in the graded reverse order without weights, and does not form them.
#[inline]
fn compare_products(a: (&[i32], &[i32]), b: (&[i32], &[i32])) -> Ordering {
    let sum = |(e, more): (&i32, &i32)| i64::from(*e) + i64::from(*more);
    let gaps = || a.0.iter().zip(a.1).zip(b.0.iter().zip(b.1)).map(|(a, b)| sum(a) - sum(b));
    let by_degree = accelerated(
        #[inline(always)]
        || gaps().sum::<i64>().cmp(&0),
    );
    by_degree.then_with(|| 0.cmp(&gaps().rfind(|&gap| gap != 0).unwrap_or(0)))
}

/// The entry for a position counted from 1.
fn at<T>(entries: &[T], position: u32) -> Option<&T> {
    entries.get((position as usize).checked_sub(1)?)
}

/// What the outer layers of a [`ModuleOrder`] say about the positions of two terms.
#[derive(Clone, Copy, Default)]
pub(super) struct Positions {
    /// The degree of the first position less that of the second.
    pub lead: i64,
    /// Whether the later position is the larger.
    pub ascend: bool,
}

impl Positions {
    fn compare(self, a: u32, b: u32) -> Ordering {
        if self.ascend { a.cmp(&b) } else { b.cmp(&a) }
    }
}

impl TermOrder {
    /// Compares two terms of a free module, each a monomial and a position.
    #[inline]
    pub fn compare_in_module(&self, a: Term, b: Term) -> Ordering {
        match self.module() {
            ModuleOrder::Schreyer(level) => self.compare_images(level, Positions::default(), a, b),
            module => self.compare_by(module, Positions::default(), a, b),
        }
    }

    fn compare_by(&self, module: &ModuleOrder, positions: Positions, a: Term, b: Term) -> Ordering {
        let by_position = positions.compare(a.1, b.1);
        let by_monomial = || self.compare_shifted(a.0, b.0, positions.lead);
        match module {
            ModuleOrder::TermFirst => by_monomial().then(by_position),
            ModuleOrder::PositionFirst => by_position.then_with(by_monomial),
            ModuleOrder::DegreeFirst => {
                let by_degree = self.degree(a.0).wrapping_add(positions.lead).cmp(&self.degree(b.0));
                by_degree.then(by_position).then_with(by_monomial)
            }
            ModuleOrder::Ranked(_) if a.1 == b.1 => by_monomial(),
            ModuleOrder::Ranked(ranking) => ranking.of(b.1).cmp(&ranking.of(a.1)),
            ModuleOrder::Eliminating(count) if a.1.min(b.1) <= *count => by_position.then_with(by_monomial),
            ModuleOrder::Eliminating(_) => by_monomial().then(by_position),
            ModuleOrder::Shifted { base, .. } => {
                self.compare_by(base, Positions { lead: module.shift(a.1) - module.shift(b.1), ..positions }, a, b)
            }
            ModuleOrder::Reversed(base) => self.compare_by(base, Positions { ascend: true, ..positions }, a, b),
            ModuleOrder::Schreyer(level) => self.compare_images(level, positions, a, b),
        }
    }

    #[inline(never)]
    fn compare_images(&self, level: &Schreyer, positions: Positions, a: Term, b: Term) -> Ordering {
        if let Some(flat) = &level.flat
            && let Some(((a_head, (a_place, a_path)), (b_head, (b_place, b_path)))) = flat.of(a).zip(flat.of(b))
        {
            if a.1 == b.1 {
                return self.compare_by(&flat.root, positions, (a.0, a_place), (b.0, b_place));
            }
            if matches!(flat.root, ModuleOrder::TermFirst) && positions.lead == 0 && self.is_plain_reverse() {
                let by_places = positions.compare(a_place, b_place).then(positions.compare(a_path, b_path));
                return compare_products((a.0, a_head), (b.0, b_head)).then(by_places);
            }
            let (a, b) = (product(a.0, a_head), product(b.0, b_head));
            let by_image = self.compare_by(&flat.root, positions, (&a, a_place), (&b, b_place));
            return by_image.then(positions.compare(a_path, b_path));
        }
        let (left, right) = (level.image(a), level.image(b));
        let by_image = self.compare_by(&level.base, positions, (&left.0, left.1), (&right.0, right.1));
        by_image.then(positions.compare(a.1, b.1))
    }
}

#[test]
fn composed_levels_compare_as_one_level_after_another() {
    let random = &mut fastrand::Rng::with_seed(1);
    let mut term = || ((0..3).map(|_| random.i32(0..2)).collect::<Vec<i32>>(), random.u32(1..=4));
    let shifted = ModuleOrder::Shifted { shifts: vec![0, 2, 1], base: Box::default() };
    for root in [ModuleOrder::TermFirst, ModuleOrder::PositionFirst, shifted].iter().cycle().take(60) {
        let (mut composed, mut stepwise) = (root.clone(), root.clone());
        for _ in 0..3 {
            let heads: Vec<_> = (0..4).map(|_| term()).collect();
            composed = composed.schreyer(heads.clone());
            stepwise = ModuleOrder::Schreyer(Arc::new(Schreyer { heads, base: stepwise, flat: None }));
        }
        assert!(composed.fits(3));
        let reversed = [&composed, &stepwise].map(|module| ModuleOrder::Reversed(Box::new(module.clone())));
        for modules in [[composed, stepwise], reversed] {
            let [fast, plain] = modules.map(|module| TermOrder::default().with_module(module));
            for (a, b) in (0..50).map(|_| (term(), term())) {
                let (a, b) = ((&a.0[..], a.1), (&b.0[..], b.1));
                assert_eq!(fast.compare_in_module(a, b), plain.compare_in_module(a, b));
            }
        }
    }
}
