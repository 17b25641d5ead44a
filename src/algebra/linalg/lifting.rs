//! The frame of every multi-modular method: images modulo primes, reconstruction, and an exact check.

use std::cmp::Ordering;

use super::QVector;
use crate::algebra::modular::{Crt, large_primes};
use crate::algebra::{Zp, control};

/// One vector on its way to Q.
struct Part {
    crt: Crt,
    guess: Option<QVector>,
    /// Images that agreed with the guess, put aside in case it fails later.
    agreed: Vec<(Zp, Vec<u64>)>,
}

impl Part {
    fn absorb(&mut self, field: Zp, image: Vec<u64>) {
        let agrees = self.guess.as_ref().is_some_and(|guess| guess.image(field).as_ref() == Some(&image));
        self.agreed.push((field, image));
        if !agrees {
            self.guess = None;
            for (field, image) in self.agreed.drain(..) {
                self.crt.absorb(field, &image);
            }
        }
    }

    fn try_to_guess(&mut self) -> bool {
        if self.guess.is_none() {
            self.guess = self.crt.rationals().map(|(nums, den)| QVector::new(nums, den));
        }
        self.guess.is_some()
    }
}

/// Finds rational vectors from their images modulo primes.
///
/// `image` gives a shape and the vectors, or `None` for a prime it cannot use. The shape fixes their
/// number and lengths, and an unlucky prime must give a greater shape than a lucky one. `accept` gets
/// candidates that a further prime has confirmed, and must check them exactly.
pub fn lift_images<S: Ord + Send, R>(
    image: impl Fn(Zp) -> Option<(S, Vec<Vec<u64>>)> + Sync,
    mut accept: impl FnMut(&S, Vec<QVector>) -> Option<R>,
) -> R {
    let mut primes = large_primes();
    let (mut best, mut parts, mut used, mut guessed) = (None, Vec::new(), 0, false);
    loop {
        control::checkpoint();
        let batch = primes.by_ref().take(if guessed { 1 } else { 1 + used / 4 }).collect();
        let images = control::par_map(batch, |field| Some((field, image(field)?)));
        for (field, (shape, vectors)) in images.into_iter().flatten() {
            match best.as_ref().map_or(Ordering::Less, |best| shape.cmp(best)) {
                Ordering::Greater => continue,
                Ordering::Equal => {}
                Ordering::Less => {
                    let start = |vector: &Vec<u64>| Part { crt: Crt::new(vector.len()), guess: None, agreed: vec![] };
                    (best, parts, used) = (Some(shape), vectors.iter().map(start).collect(), 0);
                }
            }
            parts.iter_mut().zip(vectors).for_each(|(part, vector)| part.absorb(field, vector));
            used += 1;
        }
        let Some(shape) = &best else { continue };
        if parts.iter().all(|part| !part.agreed.is_empty()) {
            let candidate = parts.iter().filter_map(|part| part.guess.clone()).collect();
            if let Some(result) = accept(shape, candidate) {
                return result;
            }
        }
        guessed = parts.iter_mut().all(Part::try_to_guess);
    }
}
