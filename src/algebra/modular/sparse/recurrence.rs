//! The shortest linear recurrence of a growing sequence, by the algorithm of Berlekamp and Massey.

use crate::algebra::modular::Field;
use crate::algebra::modular::poly::Poly;

/// A sequence, and a connection polynomial c with `sum c[i] values[n - i] = 0` for all n from its order on.
pub struct Recurrence {
    pub values: Vec<u64>,
    connection: Vec<u64>,
    /// The connection before the order last grew, divided by the error that it made, and the steps since then.
    earlier: Vec<u64>,
    steps_since: usize,
}

impl Recurrence {
    /// Of so many zeros.
    pub fn of_zeros(len: usize) -> Recurrence {
        Recurrence { values: vec![0; len], connection: vec![1], earlier: vec![1], steps_since: len }
    }

    pub fn order(&self) -> usize {
        self.connection.len() - 1
    }

    /// Whether a value beyond those that determine the recurrence has obeyed it.
    pub fn is_settled(&self) -> bool {
        self.values.len() > 2 * self.order()
    }

    /// The monic polynomial whose roots are the ratios of the geometric sequences that sum to this one.
    pub fn characteristic(&self) -> Poly {
        self.connection.iter().rev().copied().collect()
    }

    pub fn push(&mut self, field: impl Field, value: u64) {
        self.values.push(value);
        self.steps_since += 1;
        let products = self.connection.iter().zip(self.values.iter().rev());
        let error = products.fold(0, |sum, (&c, &value)| field.add(sum, field.mul(c, value)));
        if error == 0 {
            return;
        }
        let before = self.is_settled().then(|| self.connection.clone());
        if before.is_some() {
            self.connection.resize(self.values.len() - self.order() + 1, 0);
        }
        field.sub_scaled(&mut self.connection[self.steps_since..], error, &self.earlier);
        if let Some(before) = before {
            let inverse = field.recip(error);
            (self.earlier, self.steps_since) = (before.into_iter().map(|c| field.mul(c, inverse)).collect(), 0);
        }
    }
}

#[test]
fn the_ratios_of_a_sum_of_geometric_sequences_are_found() {
    use crate::algebra::modular::{Polys, Zp};
    let (field, rng) = (Zp::new(1_000_003), &mut fastrand::Rng::with_seed(1));
    for count in 2..12 {
        let ratios: Vec<u64> = (0..count).map(|_| field.random_unit(rng)).collect();
        // The weights sum to zero, and so the first value is zero.
        let weights: Vec<u64> = (0..count).map(|i| if i == 0 { field.neg(count - 1) } else { 1 }).collect();
        let mut recurrence = Recurrence::of_zeros(1);
        for j in 1..=2 * count {
            recurrence.push(field, field.dot(&weights, &ratios.iter().map(|&r| field.pow(r, j)).collect::<Vec<_>>()));
            assert_eq!(recurrence.is_settled(), j == 2 * count);
        }
        assert_eq!(recurrence.characteristic(), Polys(field).with_roots(&ratios));
    }
}
