//! Orders on monomials.

use std::cmp::Ordering;
use std::ops::Range;

use super::ModuleOrder;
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

#[inline]
pub(super) fn dot(row: &[i64], exps: &[i32]) -> i64 {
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
        self.degree(exps).wrapping_add(self.module.shift(position))
    }

    #[inline(always)]
    pub(super) fn degree_in(&self, exps: &[i32], vars: Range<usize>) -> i64 {
        let (weights, exps) = (self.weights.get(vars.start..).unwrap_or(&[]), &exps[vars]);
        let unweighted = exps[weights.len().min(exps.len())..].iter().map(|&e| i64::from(e)).sum();
        dot(weights, exps).wrapping_add(unweighted)
    }

    /// The non-empty blocks of `nvars` variables.
    pub(super) fn ranges(&self, nvars: usize) -> impl Iterator<Item = (OrderKind, Range<usize>)> {
        let mut start = 0;
        self.blocks.iter().copied().chain([(self.rest, nvars)]).filter_map(move |(kind, len)| {
            let vars = start..start + len.min(nvars - start);
            start = vars.end;
            (!vars.is_empty()).then_some((kind, vars))
        })
    }

    /// Compares two monomials in the same variables.
    #[inline]
    pub fn compare(&self, a: &[i32], b: &[i32]) -> Ordering {
        if a.len() == b.len() && self.rows.is_empty() && self.blocks.is_empty() {
            self.compare_block(self.rest, 0..a.len(), a, b)
        } else {
            self.compare_in_parts(a, b)
        }
    }

    fn compare_in_parts(&self, a: &[i32], b: &[i32]) -> Ordering {
        if a.len() != b.len() {
            return a.len().cmp(&b.len());
        }
        let by_rows = self.rows.iter().map(|row| dot(row, a).cmp(&dot(row, b)));
        let by_blocks = self.ranges(a.len()).map(|(kind, vars)| self.compare_block(kind, vars, a, b));
        by_rows.chain(by_blocks).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    #[inline(always)]
    fn compare_block(&self, kind: OrderKind, vars: Range<usize>, a: &[i32], b: &[i32]) -> Ordering {
        let (left, right) = (&a[vars.clone()], &b[vars.clone()]);
        let gaps = || left.iter().zip(right).map(|(&a, &b)| i64::from(a) - i64::from(b));
        let by_degree = match self.weights.get(vars.clone()) {
            _ if kind == OrderKind::Lex => 0,
            _ if self.weights.is_empty() => gaps().sum(),
            Some(weights) => gaps().zip(weights).fold(0, |sum: i64, (gap, &w)| sum.wrapping_add(gap.wrapping_mul(w))),
            None => self.degree_in(a, vars.clone()).wrapping_sub(self.degree_in(b, vars)),
        };
        let by_exponents = || match kind {
            OrderKind::GradedReverseLex => -gaps().rfind(|&gap| gap != 0).unwrap_or(0),
            OrderKind::GradedLex | OrderKind::Lex => gaps().find(|&gap| gap != 0).unwrap_or(0),
        };
        by_degree.cmp(&0).then_with(|| by_exponents().cmp(&0))
    }

    /// Whether it is the graded reverse order without weights.
    #[inline]
    pub(super) fn is_plain_reverse(&self) -> bool {
        self.rest == OrderKind::GradedReverseLex
            && self.rows.is_empty()
            && self.blocks.is_empty()
            && self.weights.is_empty()
    }

    /// Whether the degree of a position counts in the degree that the order compares.
    pub(super) fn sees_shifts(&self) -> bool {
        self.blocks.is_empty() && self.rest != OrderKind::Lex
    }

    /// [`TermOrder::compare`] where the degree of `a` is raised by `lead`.
    pub(super) fn compare_shifted(&self, a: &[i32], b: &[i32], lead: i64) -> Ordering {
        if lead == 0 || !self.sees_shifts() {
            return self.compare(a, b);
        }
        let by_rows = self.rows.iter().map(|row| dot(row, a).cmp(&dot(row, b))).find(|order| order.is_ne());
        let by_degree = self.degree(a).wrapping_add(lead).cmp(&self.degree(b));
        let by_exponents =
            || if self.rest == OrderKind::GradedLex { a.cmp(b) } else { b.iter().rev().cmp(a.iter().rev()) };
        by_rows.unwrap_or_else(|| by_degree.then_with(by_exponents))
    }

    /// Whether every variable is above 1, so that no chain of monomials descends for ever.
    pub fn is_well_order(&self, nvars: usize) -> bool {
        if self.rows.is_empty() && self.weights.iter().all(|&weight| weight > 0) && self.module.fits(nvars) {
            return true;
        }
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
