//! Degrees for the positions of a free module that make given elements homogeneous.
//!
//! A generator `f + e_i`, which a syzygy computation starts from, is homogeneous only if `e_i` has the degree of `f`.
//! With such degrees the pairs come degree by degree, and no element is found that a later one makes needless.

use rustc_hash::FxHashMap;

use super::order::dot;
use super::{Element, Space};

/// Larger differences of degree are not followed, so that their sums fit a word.
const LARGEST_STEP: i64 = 1 << 30;

impl Space {
    /// The same space with degrees of the positions, if the generators need some and are then homogeneous.
    pub(super) fn shifted_for<C>(&self, generators: &[Element<C>]) -> Option<Space> {
        if self.has_tags() || self.is_weyl() || generators.iter().all(|generator| generator.rank() <= 1) {
            return None;
        }
        // Two terms of one generator say how much higher the degree of one position is than that of the other.
        let (grading, mut steps) = (self.grading(), FxHashMap::<u32, Vec<(u32, i64)>>::default());
        for generator in generators {
            let mut terms = generator.terms().map(|(exps, position, _)| (position, dot(&grading, exps)));
            let Some(mut last) = terms.next() else { continue };
            for term in terms {
                let step = last.1.checked_sub(term.1).filter(|step| (-LARGEST_STEP..LARGEST_STEP).contains(step))?;
                if term != last {
                    steps.entry(last.0).or_default().push((term.0, step));
                    steps.entry(term.0).or_default().push((last.0, -step));
                }
                last = term;
            }
        }
        let mut shifts = FxHashMap::default();
        for &start in steps.keys() {
            let mut pending = if shifts.contains_key(&start) { Vec::new() } else { vec![(start, 0)] };
            while let Some((position, shift)) = pending.pop() {
                match shifts.insert(position, shift) {
                    None => pending.extend(steps[&position].iter().map(|&(other, step)| (other, shift + step))),
                    Some(known) if known != shift => return None,
                    Some(_) => {}
                }
            }
        }
        let least = *shifts.values().min()?;
        shifts.values_mut().for_each(|shift| *shift -= least);
        shifts.values().any(|&shift| shift > 0).then(|| Space { shifts, ..self.clone() })
    }
}
