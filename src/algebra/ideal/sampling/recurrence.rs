//! The shortest linear recurrence of a sequence, by the algorithm of Berlekamp and Massey.

use crate::algebra::modular::Field;
use crate::algebra::{Zp, control};

/// A sequence modulo a prime, with a shortest recurrence for its terms so far.
pub struct Recurrence {
    field: Zp,
    terms: Vec<u64>,
    /// The monic polynomial `c` with `sum of c_j terms[k + j] = 0` for all `k`.
    current: Vec<u64>,
    /// The polynomial before the degree last rose, over the error that it made then.
    previous: Vec<u64>,
}

impl Recurrence {
    pub fn new(field: Zp) -> Recurrence {
        Recurrence { field, terms: Vec::new(), current: vec![1], previous: Vec::new() }
    }

    /// The monic minimal polynomial of a sequence that is at least twice as long as its degree.
    pub fn minimal_polynomial(field: Zp, terms: &[u64]) -> Vec<u64> {
        let mut recurrence = Recurrence::new(field);
        terms.iter().for_each(|&term| recurrence.push(term));
        recurrence.current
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
