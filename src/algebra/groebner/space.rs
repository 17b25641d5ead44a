//! Where a Groebner computation takes place.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::element::narrowed;
use super::{Element, MAX_EXPONENT, TermOrder};
use crate::algebra::{MathError, control};

/// An ordered polynomial ring or Weyl algebra, with the free modules over it.
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    pub(super) nvars: usize,
    pub(super) order: TermOrder,
    /// The number of pairs `x, d/dx`: the variables come first, then their derivations.
    pub(super) weyl_pairs: usize,
    /// For each pair, the power of `h` in `d x - x d`. Empty if there is no `h`.
    pub(super) commutators: Vec<i64>,
    /// Whether the first pair is instead a variable and its shift: `d x = (x + 1) d`.
    pub(super) first_is_shift: bool,
    /// Positions from this one on only record cofactors: they rank lowest and have no degree.
    pub(super) first_tag: u32,
    /// Degrees of positions, which steer the choice of pairs and leave the order alone.
    pub(super) shifts: FxHashMap<u32, i64>,
}

impl Space {
    pub fn commutative(nvars: usize, order: TermOrder) -> Space {
        let (commutators, shifts) = Default::default();
        Space { nvars, order, weyl_pairs: 0, commutators, first_is_shift: false, first_tag: u32::MAX, shifts }
    }

    /// Variables, their derivations and, if `nvars` is odd, `h` with `d x = x d + h^k`, where `k` is the degree of
    /// `x d` under the weights of `order`.
    pub fn weyl(nvars: usize, order: TermOrder) -> Result<Space, MathError> {
        let space = Space::weyl_unchecked(nvars, order);
        let pairs = space.weyl_pairs;
        for var in 0..pairs {
            let (mut product, mut commutator) = (vec![0; nvars], vec![0; nvars]);
            (product[var], product[var + pairs]) = (1, 1);
            commutator[2 * pairs..].fill(space.power_of_h(var, 0, 1));
            if space.order.compare_in_module((&product, 1), (&commutator, 1)).is_lt() {
                return Err(MathError::new("the order does not suit the Weyl algebra: x*dx must be above dx*x-x*dx"));
            }
        }
        Ok(space)
    }

    /// [`Space::weyl`] for an order that is known to suit, or that will not be used.
    pub fn weyl_unchecked(nvars: usize, order: TermOrder) -> Space {
        let pairs = nvars / 2;
        let degrees = (0..pairs).map(|var| order.weight(var) + order.weight(var + pairs));
        let commutators = if nvars % 2 == 1 { degrees.collect() } else { Vec::new() };
        Space { weyl_pairs: pairs, commutators, ..Space::commutative(nvars, order) }
    }

    /// The exponent of `h` in `h^start` times a power of the commutator of the pair `var`.
    pub(super) fn power_of_h(&self, var: usize, start: i32, times: i32) -> i32 {
        let exponent = i64::from(start) + i64::from(times) * self.commutators.get(var).copied().unwrap_or(0);
        if exponent < 0 {
            control::refuse("the weights of a variable and its derivation have a negative sum");
        }
        narrowed(exponent as u64)
    }

    pub fn nvars(&self) -> usize {
        self.nvars
    }

    pub fn order(&self) -> &TermOrder {
        &self.order
    }

    pub fn is_weyl(&self) -> bool {
        self.weyl_pairs > 0
    }

    pub fn first_tag(&self) -> u32 {
        self.first_tag
    }

    /// Whether some positions record cofactors. Those depend on the route that a computation takes.
    pub fn has_tags(&self) -> bool {
        self.first_tag < u32::MAX
    }

    /// The same space, in which positions from `first_tag` on record cofactors.
    pub fn tagged_from(&self, first_tag: u32) -> Space {
        Space { first_tag, ..self.clone() }
    }

    /// The elements, each with `coeff` times its own tag added.
    pub fn tagged<C: Clone>(&self, elements: &[Element<C>], coeff: &C) -> Vec<Element<C>> {
        let (mut elements, one) = (elements.to_vec(), vec![0; self.nvars]);
        elements.iter_mut().zip(self.first_tag..).for_each(|(element, tag)| element.push(&one, tag, coeff.clone()));
        elements
    }

    pub(super) fn compare(&self, a: (&[i32], u32), b: (&[i32], u32)) -> Ordering {
        if a.1.max(b.1) < self.first_tag {
            return self.order.compare_in_module(a, b);
        }
        b.1.cmp(&a.1).then_with(|| self.order.compare(a.0, b.0))
    }

    /// See [`TermOrder::sort_key`].
    pub(super) fn sort_key(&self, exps: &[i32], position: u32) -> u128 {
        if position < self.first_tag {
            return 1 << 127 | self.order.sort_key(exps, position);
        }
        u128::from(!position) << 95 | self.order.monomial_key(exps) >> 32
    }

    /// The same algebra in the graded reverse order of [`Space::grading`].
    pub(super) fn graded(&self) -> Space {
        Space { order: TermOrder::default().with_weights(self.grading()), ..self.clone() }
    }

    /// Positive degrees of the variables that no commutator raises: the order's own if they will do.
    pub(super) fn grading(&self) -> Vec<i64> {
        let weights: Vec<i64> = (0..self.nvars).map(|var| self.order.weight(var)).collect();
        let pairs = self.weyl_pairs;
        let is_raised = |(var, power): (usize, &i64)| weights[var] + weights[var + pairs] < power * weights[2 * pairs];
        let are_moderate = weights.iter().all(|weight| (1..1 << 20).contains(weight));
        if are_moderate && !self.commutators.iter().enumerate().any(is_raised) {
            return weights;
        }
        let mut plain = vec![1; self.nvars];
        for (var, power) in self.commutators.iter().enumerate() {
            plain[var + pairs] = (power - 1).clamp(1, MAX_EXPONENT.into());
        }
        plain
    }
}
