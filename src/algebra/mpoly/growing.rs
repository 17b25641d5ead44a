//! Adding a few terms at a time to a long polynomial, as loops that build a sum do.

use rustc_hash::FxHashMap;

use super::ZMPoly;
use crate::algebra::Int;

/// A polynomial whose new terms wait aside until it is read, so that adding one moves no other.
/// It holds the only copy of a variable's value, so none of its methods has a checkpoint.
pub struct Growing {
    base: ZMPoly,
    /// Terms that `base` lacks.
    added: FxHashMap<Vec<u64>, Int>,
}

impl Default for Growing {
    fn default() -> Growing {
        Growing::new(ZMPoly::zero(0))
    }
}

impl Growing {
    pub fn new(base: ZMPoly) -> Growing {
        Growing { base, added: FxHashMap::default() }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.base.len() + self.added.len()
    }

    fn coeff_mut(&mut self, exps: &[u64]) -> Option<&mut Int> {
        let place = self.base.first_term_from(0, |own| own <= exps);
        if place < self.base.len() && self.base.exps(place) == exps {
            Some(&mut self.base.coeffs[place])
        } else {
            self.added.get_mut(exps)
        }
    }

    /// Adds `other`, unless it meets a like term that it would cancel or that `may_join` forbids. Tells whether it did.
    pub fn absorb(&mut self, other: &ZMPoly, may_join: bool) -> bool {
        if !other.terms().all(|(exps, c)| self.coeff_mut(exps).is_none_or(|own| may_join && *own != -c)) {
            return false;
        }
        for (exps, c) in other.terms() {
            match self.coeff_mut(exps) {
                Some(own) => *own += c,
                None => _ = self.added.insert(exps.to_vec(), c.clone()),
            }
        }
        true
    }

    pub fn finish(self) -> ZMPoly {
        if self.added.is_empty() {
            return self.base;
        }
        let (mut out, mut done) = (ZMPoly::with_capacity(self.base.nvars, self.len()), 0);
        let mut added = Vec::from_iter(self.added);
        added.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        for (exps, c) in added {
            let place = self.base.first_term_from(done, |own| own <= &exps[..]);
            out.extend_from(&self.base, done..place);
            out.push(&exps, c);
            done = place;
        }
        out.extend_from(&self.base, done..self.base.len());
        out
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absorbing_agrees_with_adding() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for may_join in [false, true] {
            let mut sum = ZMPoly::random(rng, 3, 30, 6, 2);
            let mut growing = Growing::new(sum.clone());
            for round in 0..300 {
                let other = ZMPoly::random(rng, 3, 1 + round % 3, 6, 2);
                let total = &sum + &other;
                let is_disjoint = total.len() == sum.len() + other.len();
                let cancels = other.terms().any(|(exps, _)| total.terms().all(|(own, _)| own != exps));
                assert_eq!(growing.absorb(&other, may_join), is_disjoint || (may_join && !cancels));
                if is_disjoint || (may_join && !cancels) {
                    sum = total;
                }
            }
            assert_eq!((growing.len(), growing.finish()), (sum.len(), sum));
        }
    }
}
