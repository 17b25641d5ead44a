//! Repeating a randomized method in ever larger fields of one characteristic.

use fastrand::Rng;

use crate::algebra::control;
use crate::algebra::modular::{Extension, Field};

/// A computation that unlucky random points can defeat.
pub trait Attempt {
    type Output;
    fn run<F: Field>(&self, field: F, rng: &mut Rng) -> Option<Self::Output>;
}

/// The first success, starting with a field of about a thousand elements or more.
pub fn in_growing_fields<A: Attempt>(base: impl Field, attempt: A) -> A::Output {
    let (rng, mut bits) = (&mut Rng::with_seed(1), 10);
    loop {
        control::checkpoint();
        let outcome = match (base.order() >> bits == 0).then(|| Extension::new(base, bits, rng)).flatten() {
            Some(extension) => attempt.run(extension, rng),
            None => attempt.run(base, rng),
        };
        if let Some(output) = outcome {
            return output;
        }
        bits = (bits + 2).min(62);
    }
}
