//! The shortest linear recurrence of a sequence, by the algorithm of Berlekamp and Massey.

use super::{Field, Zp};
use crate::algebra::control;

/// A sequence over a finite field, with a shortest recurrence for its terms so far.
pub struct Recurrence<F = Zp> {
    field: F,
    terms: Vec<u64>,
    /// The monic polynomial `c` with `sum of c_j terms[k + j] = 0` for all `k`.
    current: Vec<u64>,
    /// The polynomial before the degree last rose, over the error that it made then.
    previous: Vec<u64>,
}

impl<F: Field> Recurrence<F> {
    pub fn new(field: F) -> Self {
        Self::of_zeros(field, 0)
    }

    /// A sequence that begins with so many zeros.
    pub fn of_zeros(field: F, len: usize) -> Self {
        Recurrence { field, terms: vec![0; len], current: vec![1], previous: Vec::new() }
    }

    /// The monic minimal polynomial of a sequence that is at least twice as long as its degree.
    pub fn minimal_polynomial(field: F, terms: &[u64]) -> Vec<u64> {
        let mut recurrence = Recurrence::new(field);
        terms.iter().for_each(|&term| recurrence.push(term));
        recurrence.current
    }

    pub fn terms(&self) -> &[u64] {
        &self.terms
    }

    /// Whether a term beyond those that determine the recurrence has obeyed it.
    pub fn is_settled(&self) -> bool {
        self.terms.len() > 2 * self.degree()
    }

    pub fn polynomial(&self) -> &[u64] {
        &self.current
    }

    pub fn degree(&self) -> usize {
        self.current.len() - 1
    }

    pub fn push(&mut self, term: u64) {
        control::checkpoint();
        let (field, degree, known) = (self.field, self.degree(), self.terms.len());
        self.terms.push(term);
        let error = field.dot(&self.current, &self.terms[known - degree..]);
        if error == 0 {
            return;
        }
        // `previous` first fails on the terms from number `degree - 1` on, and `current` from `known - degree` on.
        if 2 * degree > known {
            return field.sub_scaled(&mut self.current[2 * degree - 1 - known..], error, &self.previous);
        }
        let mut raised = [&vec![0; known + 1 - 2 * degree], &self.current[..]].concat();
        field.sub_scaled(&mut raised, error, &self.previous);
        let scale = field.recip(error);
        self.previous = self.current.iter().map(|&c| field.mul(c, scale)).collect();
        self.current = raised;
    }
}

#[test]
fn the_ratios_of_a_sum_of_geometric_sequences_are_found() {
    use super::Polys;
    let (field, rng) = (Zp::new(1_000_003), &mut fastrand::Rng::with_seed(1));
    for count in 2..12 {
        let ratios: Vec<u64> = (0..count).map(|_| field.random_unit(rng)).collect();
        // The weights sum to zero, and so the first value is zero.
        let weights: Vec<u64> = (0..count).map(|i| if i == 0 { field.neg(count - 1) } else { 1 }).collect();
        let mut recurrence = Recurrence::of_zeros(field, 1);
        for j in 1..=2 * count {
            recurrence.push(field.dot(&weights, &ratios.iter().map(|&r| field.pow(r, j)).collect::<Vec<_>>()));
            assert_eq!(recurrence.is_settled(), j == 2 * count);
        }
        assert_eq!(recurrence.polynomial(), Polys(field).with_roots(&ratios));
    }
}
