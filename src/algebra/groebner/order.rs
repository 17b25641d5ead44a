//! Orders on monomials, and on the terms of a free module.

use std::cmp::Ordering;
use std::ops::Range;

use smallvec::SmallVec;

use crate::algebra::MathError;

/// How one block of variables is ordered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OrderKind {
    /// By degree, then the smaller exponent of the last differing variable wins.
    #[default]
    GradedReverseLex,
    /// By degree, then as `Lex`.
    GradedLex,
    /// The larger exponent of the first differing variable wins.
    Lex,
}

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
    /// As `PositionFirst`, with the positions listed from largest to smallest.
    Ranked(Vec<u32>),
    /// So many positions first, and the others as in `TermFirst`.
    Eliminating(u32),
    /// Another order, in which `e_i` has the degree `shifts[i - 1]`. Blocks, rows and `Lex` do not see that degree.
    Shifted { shifts: Vec<i64>, base: Box<ModuleOrder> },
    /// Another order, in which later positions are larger.
    Reversed(Box<ModuleOrder>),
    /// Schreyer's order: `x^a e_i` ranks as `x^a heads[i - 1]` does in `base`, then by position.
    Schreyer { heads: Vec<(Vec<i32>, u32)>, base: Box<ModuleOrder> },
}

impl ModuleOrder {
    /// The degrees of the positions, if it gives them any.
    pub fn shifts(&self) -> &[i64] {
        if let ModuleOrder::Shifted { shifts, .. } = self { shifts } else { &[] }
    }
}

/// What the outer layers of a [`ModuleOrder`] say about the positions of two terms.
#[derive(Clone, Copy, Default)]
struct Positions {
    /// The degree of the first position less that of the second.
    lead: i64,
    /// Whether the later position is the larger.
    ascend: bool,
}

/// A total order on monomials: weight rows in turn, then blocks of variables in turn.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TermOrder {
    rows: Vec<Vec<i64>>,
    blocks: Vec<(OrderKind, usize)>,
    /// The order of the variables that no block covers.
    rest: OrderKind,
    /// The degree of each variable; 1 where none is given.
    weights: Vec<i64>,
    module: ModuleOrder,
}

fn dot(row: &[i64], exps: &[i32]) -> i64 {
    row.iter().zip(exps).fold(0, |sum, (&w, &e)| sum.wrapping_add(w.wrapping_mul(e.into())))
}

impl TermOrder {
    /// One kind of order on any number of variables.
    pub fn simple(kind: OrderKind) -> Self {
        TermOrder { rest: kind, ..Self::default() }
    }

    pub fn lex() -> Self {
        Self::simple(OrderKind::Lex)
    }

    /// Blocks of the given lengths, the first being the largest. Further variables form a graded reverse block.
    pub fn blocks(blocks: Vec<(OrderKind, usize)>) -> Self {
        TermOrder { blocks, ..Self::default() }
    }

    /// An order that eliminates the first `count` variables.
    pub fn eliminating(count: usize) -> Self {
        Self::blocks(vec![(OrderKind::GradedReverseLex, count)])
    }

    /// The rows of a matrix in turn. Remaining ties go by the graded reverse order.
    pub fn matrix(rows: Vec<Vec<i64>>) -> Self {
        TermOrder { rows, ..Self::default() }
    }

    /// Weight rows in turn, then blocks in turn, then `rest` on any further variables.
    pub fn from_parts(rows: Vec<Vec<i64>>, blocks: Vec<(OrderKind, usize)>, rest: OrderKind) -> Self {
        TermOrder { rows, blocks, rest, ..Self::default() }
    }

    /// The arguments of [`TermOrder::from_parts`], and the degrees of the variables.
    #[expect(clippy::type_complexity, reason = "they are just the fields")]
    pub fn parts(&self) -> (&[Vec<i64>], &[(OrderKind, usize)], OrderKind, &[i64]) {
        (&self.rows, &self.blocks, self.rest, &self.weights)
    }

    /// Compares by the weight vector `row` before anything else.
    pub fn after_row(mut self, row: Vec<i64>) -> Self {
        self.rows.insert(0, row);
        self
    }

    /// Compares by each of `rows` in turn before anything else.
    pub fn after_rows(self, rows: &[Vec<i64>]) -> Self {
        rows.iter().rev().cloned().fold(self, TermOrder::after_row)
    }

    /// This order on `nvars` variables, with ties broken lexicographically by `more` variables of degree 0.
    pub fn then_lex(&self, nvars: usize, more: usize) -> Self {
        TermOrder {
            rows: self.rows.iter().map(|row| row.iter().copied().take(nvars).collect()).collect(),
            blocks: self.ranges(nvars).map(|(kind, vars)| (kind, vars.len())).collect(),
            rest: OrderKind::Lex,
            weights: (0..nvars + more).map(|var| if var < nvars { self.weight(var) } else { 0 }).collect(),
            module: self.module.clone(),
        }
    }

    /// Gives variable `i` the degree `weights[i]`.
    pub fn with_weights(self, weights: Vec<i64>) -> Self {
        TermOrder { weights, ..self }
    }

    pub fn with_module(self, module: ModuleOrder) -> Self {
        TermOrder { module, ..self }
    }

    pub fn module(&self) -> &ModuleOrder {
        &self.module
    }

    /// The degree of one variable.
    #[inline]
    pub fn weight(&self, var: usize) -> i64 {
        self.weights.get(var).copied().unwrap_or(1)
    }

    /// The weighted degree of a monomial.
    pub fn degree(&self, exps: &[i32]) -> i64 {
        self.degree_in(exps, 0..exps.len())
    }

    /// The degree of a term of a free module.
    pub fn term_degree(&self, exps: &[i32], position: u32) -> i64 {
        self.degree(exps).wrapping_add(*at(self.module.shifts(), position).unwrap_or(&0))
    }

    #[inline]
    fn degree_in(&self, exps: &[i32], vars: Range<usize>) -> i64 {
        if self.weights.is_empty() {
            return exps[vars].iter().map(|&e| i64::from(e)).sum();
        }
        vars.fold(0, |sum, var| sum.wrapping_add(self.weight(var).wrapping_mul(exps[var].into())))
    }

    /// The non-empty blocks of `nvars` variables.
    fn ranges(&self, nvars: usize) -> impl Iterator<Item = (OrderKind, Range<usize>)> {
        let mut start = 0;
        self.blocks.iter().copied().chain([(self.rest, nvars)]).filter_map(move |(kind, len)| {
            let vars = start..start + len.min(nvars - start);
            start = vars.end;
            (!vars.is_empty()).then_some((kind, vars))
        })
    }

    /// Compares two monomials in the same variables.
    pub fn compare(&self, a: &[i32], b: &[i32]) -> Ordering {
        if a.len() != b.len() {
            return a.len().cmp(&b.len());
        }
        if self.rows.is_empty() && self.blocks.is_empty() {
            return self.compare_block(self.rest, 0..a.len(), a, b);
        }
        let by_rows = self.rows.iter().map(|row| dot(row, a).cmp(&dot(row, b)));
        let by_blocks = self.ranges(a.len()).map(|(kind, vars)| self.compare_block(kind, vars, a, b));
        by_rows.chain(by_blocks).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn compare_block(&self, kind: OrderKind, vars: Range<usize>, a: &[i32], b: &[i32]) -> Ordering {
        let by_degree = || self.degree_in(a, vars.clone()).cmp(&self.degree_in(b, vars.clone()));
        let (a, b) = (&a[vars.clone()], &b[vars.clone()]);
        match kind {
            OrderKind::GradedReverseLex => by_degree().then_with(|| b.iter().rev().cmp(a.iter().rev())),
            OrderKind::GradedLex => by_degree().then_with(|| a.cmp(b)),
            OrderKind::Lex => a.cmp(b),
        }
    }

    /// Compares two terms of a free module, each a monomial and a position.
    pub fn compare_in_module(&self, a: (&[i32], u32), b: (&[i32], u32)) -> Ordering {
        self.compare_by(&self.module, Positions::default(), a, b)
    }

    /// [`TermOrder::compare`] where the degree of `a` is raised by `lead`.
    fn compare_shifted(&self, a: &[i32], b: &[i32], lead: i64) -> Ordering {
        if lead == 0 || !self.blocks.is_empty() || self.rest == OrderKind::Lex {
            return self.compare(a, b);
        }
        let by_rows = self.rows.iter().map(|row| dot(row, a).cmp(&dot(row, b))).find(|order| order.is_ne());
        let by_degree = self.degree(a).wrapping_add(lead).cmp(&self.degree(b));
        let by_exponents =
            if self.rest == OrderKind::GradedLex { a.cmp(b) } else { b.iter().rev().cmp(a.iter().rev()) };
        by_rows.unwrap_or(by_degree.then(by_exponents))
    }

    fn compare_by(&self, module: &ModuleOrder, positions: Positions, a: (&[i32], u32), b: (&[i32], u32)) -> Ordering {
        let by_position = if positions.ascend { a.1.cmp(&b.1) } else { b.1.cmp(&a.1) };
        let by_monomial = || self.compare_shifted(a.0, b.0, positions.lead);
        match module {
            ModuleOrder::TermFirst => by_monomial().then(by_position),
            ModuleOrder::PositionFirst => by_position.then_with(by_monomial),
            ModuleOrder::DegreeFirst => {
                let by_degree = self.degree(a.0).wrapping_add(positions.lead).cmp(&self.degree(b.0));
                by_degree.then(by_position).then_with(by_monomial)
            }
            ModuleOrder::Ranked(ranking) => rank(ranking, b.1).cmp(&rank(ranking, a.1)).then_with(by_monomial),
            ModuleOrder::Eliminating(count) if a.1.min(b.1) <= *count => by_position.then_with(by_monomial),
            ModuleOrder::Eliminating(_) => by_monomial().then(by_position),
            ModuleOrder::Shifted { shifts, base } => {
                let shift = |position| *at(shifts, position).unwrap_or(&0);
                self.compare_by(base, Positions { lead: shift(a.1) - shift(b.1), ..positions }, a, b)
            }
            ModuleOrder::Reversed(base) => self.compare_by(base, Positions { ascend: true, ..positions }, a, b),
            ModuleOrder::Schreyer { heads, base } => {
                let image = |(exps, position): (&[i32], u32)| match at(heads, position) {
                    Some((head, place)) => (exps.iter().zip(head).map(|(e, h)| e.saturating_add(*h)).collect(), *place),
                    None => (exps.into(), position),
                };
                let (a, b): ((SmallVec<[i32; 16]>, u32), _) = (image(a), image(b));
                self.compare_by(base, positions, (&a.0, a.1), (&b.0, b.1)).then(by_position)
            }
        }
    }

    /// A number that never contradicts [`TermOrder::compare_in_module`] on non-negative exponents, and mostly decides it.
    pub(super) fn sort_key(&self, exps: &[i32], position: u32) -> u128 {
        let mut key = Key { bits: 0, room: 127, is_ended: false };
        let narrow = (100 / exps.len().max(1) as u32).clamp(3, 24);
        let wide = (narrow + 4).max(10);
        match self.module {
            ModuleOrder::TermFirst => {}
            ModuleOrder::PositionFirst => key.push(1022 - i64::from(position), 10),
            _ => return 0,
        }
        self.rows.iter().for_each(|row| key.push(dot(row, exps).saturating_add(1 << (wide - 1)), wide));
        for (kind, vars) in self.ranges(exps.len()) {
            if kind != OrderKind::Lex {
                key.push(self.degree_in(exps, vars.clone()).saturating_add(1), wide);
            }
            if kind == OrderKind::GradedReverseLex {
                exps[vars].iter().rev().for_each(|&e| key.push((1 << narrow) - 2 - i64::from(e), narrow));
            } else {
                exps[vars].iter().for_each(|&e| key.push(i64::from(e) + 1, narrow));
            }
        }
        key.bits << key.room
    }

    /// Whether every variable is above 1, so that no chain of monomials descends for ever.
    pub fn is_well_order(&self, nvars: usize) -> bool {
        let one = vec![0; nvars];
        let mut variable = one.clone();
        (0..nvars).all(|var| {
            variable[var] = 1;
            let above = self.compare_in_module((&variable, 1), (&one, 1)).is_gt();
            variable[var] = 0;
            above
        })
    }

    /// Whether a monomial of higher degree is always larger.
    pub fn is_graded(&self, nvars: usize) -> bool {
        let by_monomial = match self.rows.first() {
            Some(row) => (0..nvars).all(|var| row.get(var) == Some(&self.weight(var))),
            None => nvars < 2 || self.ranges(nvars).all(|(kind, vars)| kind != OrderKind::Lex && vars.len() == nvars),
        };
        by_monomial && self.module == ModuleOrder::TermFirst
    }

    /// An error unless the blocks cover exactly `nvars` variables, and the rows at least so many.
    pub fn check_fits(&self, nvars: usize) -> Result<(), MathError> {
        let covered = self.blocks.iter().fold(0usize, |sum, block| sum.saturating_add(block.1));
        let mut widths = self.rows.iter().map(Vec::len).filter(|&width| width < nvars);
        match widths.next().or((!self.blocks.is_empty() && covered != nvars).then_some(covered)) {
            Some(width) => Err(MathError::new(format!("the order is for {width} variables, but there are {nvars}"))),
            None => Ok(()),
        }
    }

    /// The weight rows that come before the blocks.
    pub fn rows(&self) -> &[Vec<i64>] {
        &self.rows
    }
}

/// Fields packed from the top of a word. One that overflows is clamped and ends the key.
struct Key {
    bits: u128,
    room: u32,
    is_ended: bool,
}

impl Key {
    #[inline]
    fn push(&mut self, value: i64, width: u32) {
        self.is_ended |= self.room < width;
        if !self.is_ended {
            let top = (1 << width) - 1;
            self.bits = self.bits << (width % 64) | value.clamp(0, top) as u128;
            self.room -= width;
            self.is_ended = value <= 0 || value >= top;
        }
    }
}

/// The entry for a position counted from 1.
fn at<T>(entries: &[T], position: u32) -> Option<&T> {
    entries.get((position as usize).checked_sub(1)?)
}

/// Where a position stands in a ranking; unlisted ones follow in their own order.
fn rank(ranking: &[u32], position: u32) -> usize {
    ranking.iter().position(|&listed| listed == position).unwrap_or(ranking.len() + position as usize)
}
