//! The facets that the generic Groebner walk crosses (Fukuda, Jensen, Lauritzen and Thomas, 2007).

use std::cmp::Ordering;

use crate::algebra::Int;

/// The rows of the matrices of the order that the walk starts from and of the one that it goes to.
pub struct Walk {
    pub start: Vec<Vec<i64>>,
    pub target: Vec<Vec<i64>>,
}

fn weigh(row: &[i64], vector: &[i64]) -> Int {
    row.iter().zip(vector).fold(Int::ZERO, |sum, (&w, &e)| sum + Int::new(w) * Int::new(e))
}

fn sign(rows: &[Vec<i64>], vector: &[i64]) -> i64 {
    rows.iter().map(|row| weigh(row, vector).signum()).find(|&sign| sign != 0).unwrap_or(0)
}

impl Walk {
    /// From the graded reverse order to the lexicographic one.
    pub fn from_graded_to_lex(nvars: usize) -> Walk {
        let unit = |sign: i64, var: usize| (0..nvars).map(|other| if other == var { sign } else { 0 }).collect();
        let start = [vec![1; nvars]].into_iter().chain((1..nvars).rev().map(|var| unit(-1, var))).collect();
        Walk { start, target: (0..nvars).map(|var| unit(1, var)).collect() }
    }

    /// The facet preorder: `Less` if the walk meets the facet with the normal `u` before that of `v`.
    pub fn compare(&self, u: &[i64], v: &[i64]) -> Ordering {
        let rows = self.target.iter().flat_map(|target| self.start.iter().map(move |start| (target, start)));
        let mut orders = rows.map(|(t, s)| (weigh(t, u) * weigh(s, v)).cmp(&(weigh(t, v) * weigh(s, u))));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// Among differences `head - term`, the first facet from `last` on whose two sides the orders rank differently.
    pub fn next_facet(&self, last: Option<&[i64]>, differences: impl Iterator<Item = Vec<i64>>) -> Option<Vec<i64>> {
        let crossed = differences.filter(|v| sign(&self.start, v) > 0 && sign(&self.target, v) < 0);
        let ahead = crossed.filter(|v| last.is_none_or(|last| self.compare(last, v).is_le()));
        ahead.max_by(|u, v| self.compare(v, u))
    }
}
