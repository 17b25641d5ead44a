//! Where a Groebner computation takes place.

use std::cmp::Ordering;

use super::{Element, TermOrder};
use crate::algebra::MathError;

/// An ordered polynomial ring or Weyl algebra, with the free modules over it.
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    pub(super) nvars: usize,
    pub(super) order: TermOrder,
    /// The number of pairs `x, d/dx`: the variables come first, then their derivations.
    pub(super) weyl_pairs: usize,
    /// Whether the first pair is instead a variable and its shift: `d x = (x + 1) d`.
    pub(super) first_is_shift: bool,
    /// Positions from this one on only record cofactors: they rank lowest and have no degree.
    pub(super) first_tag: u32,
}

impl Space {
    pub fn commutative(nvars: usize, order: TermOrder) -> Space {
        Space { nvars, order, weyl_pairs: 0, first_is_shift: false, first_tag: u32::MAX }
    }

    /// Variables, their derivations and, if `nvars` is odd, `h` with `d x = x d + h^2`.
    pub fn weyl(nvars: usize, order: TermOrder) -> Result<Space, MathError> {
        let pairs = nvars / 2;
        let mut commutator = vec![0; nvars];
        commutator[2 * pairs..].fill(2);
        for var in 0..pairs {
            let mut product = vec![0; nvars];
            (product[var], product[var + pairs]) = (1, 1);
            if order.compare_in_module((&product, 1), (&commutator, 1)).is_lt() {
                return Err(MathError::new("the order does not suit the Weyl algebra: x*dx must be above dx*x-x*dx"));
            }
        }
        Ok(Space::weyl_unchecked(nvars, order))
    }

    /// [`Space::weyl`] for an order that is known to suit, or that will not be used.
    pub fn weyl_unchecked(nvars: usize, order: TermOrder) -> Space {
        Space { weyl_pairs: nvars / 2, ..Space::commutative(nvars, order) }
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
        u128::from(!position) << 95 | self.order.sort_key(exps, 1) >> 32
    }

    /// The same algebra in the graded reverse order of [`Space::grading`].
    pub(super) fn graded(&self) -> Space {
        Space { order: TermOrder::default().with_weights(self.grading()), ..self.clone() }
    }

    /// Positive degrees of the variables that no commutator raises: the order's own if they will do.
    pub(super) fn grading(&self) -> Vec<i64> {
        let weights: Vec<i64> = (0..self.nvars).map(|var| self.order.weight(var)).collect();
        let pairs = self.weyl_pairs;
        let commutator = if pairs > 0 { weights.get(2 * pairs).copied().unwrap_or(0) } else { 0 };
        let usable = weights.iter().all(|weight| (1..1 << 20).contains(weight))
            && (0..pairs).all(|var| weights[var] + weights[var + pairs] >= 2 * commutator);
        if usable { weights } else { vec![1; self.nvars] }
    }
}
