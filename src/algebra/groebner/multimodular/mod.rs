//! A basis over Q for an elimination order, from its images modulo many primes.
//!
//! The exact replay of a run pays for the longest numbers that it meets in every step. Here the run is written down
//! once as a [`recipe`], which is then followed modulo eight primes at a time. Each element of the reduced basis is
//! reconstructed as soon as the primes suffice for it, and the steps that only it needed are dropped. So the cost
//! follows the size of the answer.
//!
//! Nothing rests on the reconstruction. The generators are a proved basis for the graded order, and each element is
//! reduced to zero by them exactly. The elements have the heads of a basis modulo a prime, so by the second case of
//! [`super::trace`] none is missing.

mod lanes;
mod recipe;

use super::basis::Basis;
use super::monomials::Poly;
use super::run::Round;
use super::{Depth, Divider, Domain, Element, Integers, SmallPrime, Space, trace};
use crate::algebra::modular::{Crt, CrtTree, common_fractions, primes_below};
use crate::algebra::{Int, Zp, control};
use lanes::LANES;
use recipe::Recipe;

/// A reconstruction is tried out once the modulus is so many bits longer than the fractions.
const SPARE_BITS: u64 = 32;
/// The number of primes grows by at least this fraction between two tries.
const GROWTH: usize = 8;

/// An element of the basis on its way to Q.
struct Lift {
    /// Its number in the recipe.
    slot: usize,
    /// Its coefficients modulo each prime so far.
    images: Vec<Vec<u64>>,
    /// A weighted sum of them, which is about as long as the longest.
    probe: Crt,
    coeffs: Option<Vec<Int>>,
}

/// The numerators and the denominator, unless they are so long that they may be an accident.
fn short_fractions(values: &[Int], modulus: &Int) -> Option<(Vec<Int>, Int)> {
    let are_short =
        |(nums, den): &(Vec<Int>, Int)| nums.iter().all(|num| num.bits() + den.bits() + SPARE_BITS < modulus.bits());
    common_fractions(values, modulus).filter(are_short)
}

impl Lift {
    fn absorb(&mut self, field: Zp, image: &[u32]) {
        let weighted = image.iter().zip((1..=u8::MAX).cycle()).map(|(&c, weight)| u128::from(c) * u128::from(weight));
        self.probe.absorb(field, &[field.reduce(weighted.sum())]);
        self.images.push(image.iter().map(|&c| c.into()).collect());
    }

    fn try_to_finish(&mut self, primes: &[Zp]) {
        if short_fractions(&self.probe.values, &self.probe.modulus).is_some() {
            let tree = CrtTree::new(primes);
            self.coeffs = short_fractions(&tree.combine_all(&self.images), tree.modulus()).map(|(nums, _)| nums);
        }
        if self.coeffs.is_some() {
            self.images = Vec::new();
        }
    }
}

/// Multiples over Z of the results of a recipe; `None` if its prime was unlucky.
fn lifted(recipe: &Recipe, inputs: &[Poly<Int>]) -> Option<Vec<Vec<Int>>> {
    let start = |&slot: &usize| Lift { slot, images: Vec::new(), probe: Crt::new(1), coeffs: None };
    let mut lifts: Vec<Lift> = recipe.results.iter().map(start).collect();
    let (mut supply, mut primes) = (primes_below(1 << 31), Vec::new());
    loop {
        let mut open: Vec<&mut Lift> = lifts.iter_mut().filter(|lift| lift.coeffs.is_none()).collect();
        if open.is_empty() {
            return lifts.into_iter().map(|lift| lift.coeffs).collect();
        }
        let wanted: Vec<usize> = open.iter().map(|lift| lift.slot).collect();
        let passes = control::threads().max(primes.len() / (GROWTH * LANES));
        let batches = (0..passes).map(|_| Vec::from_iter(supply.by_ref().take(LANES)).try_into().ok());
        let follow = |fields: [Zp; LANES]| lanes::follow(recipe, inputs, &wanted, fields);
        for images in control::par_map(batches.collect::<Option<_>>()?, follow) {
            for (field, image) in images? {
                primes.push(field);
                open.iter_mut().zip(&image).for_each(|(lift, coeffs)| lift.absorb(field, coeffs));
            }
        }
        control::par_map(open, |lift| lift.try_to_finish(&primes));
    }
}

/// Whether all `elements` lie in the ideal of which `graded` is the basis for the graded order.
fn are_members(space: &Space, graded: &[Element<Int>], elements: &[Element<Int>]) -> bool {
    let threads = control::threads();
    let share = |first| {
        let mut divider = Divider::new(&Integers::Q, &space.graded(), graded);
        elements.iter().skip(first).step_by(threads).all(|element| divider.remainder(element, Depth::Head).0.is_zero())
    };
    control::par_map((0..threads).collect(), share).into_iter().all(|holds| holds)
}

/// The reduced basis in a commutative space without tags, or `None` after bad luck. `graded` is the proved basis for
/// the graded order, and `rounds` come from a run on it modulo a prime that divides none of its coefficients.
pub(super) fn basis(space: &Space, graded: &[Element<Int>], rounds: &[Round]) -> Option<Vec<Element<Int>>> {
    let with_images = |field| Some((field, trace::images(&Integers::Q, space, graded, field)?));
    let (field, images) = primes_below(1 << 31).filter_map(SmallPrime::new).find_map(with_images)?;
    let (recipe, model) = Recipe::record(Basis::with_inputs(&field, space, &images), rounds)?;
    let inputs = Basis::with_inputs(&Integers::Q, space, graded).inputs;
    let element = |(model, mut coeffs): (&Element<u32>, Vec<Int>)| {
        Integers::Q.normalize(&mut coeffs);
        let mut coeffs = coeffs.into_iter();
        model.filter_map(|position, _| Some((position, coeffs.next().filter(|coeff| !coeff.is_zero())?)))
    };
    let elements: Vec<_> = model.iter().zip(lifted(&recipe, &inputs)?).map(element).collect();
    are_members(space, graded, &elements).then_some(elements)
}
