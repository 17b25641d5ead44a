//! Choosing how to compute a basis.
//!
//! No one way is best: homogenizing tames coefficients and elimination orders, but can add a large useless part at
//! infinity. So the candidates take turns with growing budgets of counted work, and the first to finish wins.

use super::basis::Basis;
use super::domain::Linear;
use super::run::{Run, Selection, is_plain_ideal};
use super::{Element, SmallPrime, Space, trace};
use crate::algebra::modular::primes_below;

/// The work that Buchberger's algorithm may do alone, which settles small problems.
const FIRST_BUDGET: u64 = 300_000;

/// Guiding primes are small enough for sums of their products to need no reduction.
fn guiding_primes() -> impl Iterator<Item = SmallPrime> {
    primes_below(1 << 23).filter_map(SmallPrime::new)
}

fn finished<D: Linear>(mut run: Run<D>) -> Basis<D> {
    run.advance(u64::MAX);
    run.basis.interreduce();
    run.basis
}

/// The reduced basis.
pub(super) fn complete<D: Linear>(domain: &D, space: &Space, generators: &[Element<D::Coeff>]) -> Basis<D> {
    let start = |selection| Run::new(domain, space, generators, selection);
    if !space.order.is_well_order(space.nvars) {
        return finished(start(Selection::Homogenized));
    }
    if !domain.swells() && space.order.is_graded(space.nvars) {
        return finished(start(Selection::Degree));
    }
    let mut direct = start(Selection::Sugar);
    if direct.advance(FIRST_BUDGET) {
        return finished(direct);
    }
    if !domain.swells() {
        let mut homogenized = start(Selection::Homogenized);
        return finished(if race(&mut direct, &mut homogenized) { direct } else { homogenized });
    }
    let plain = is_plain_ideal(space, generators);
    for mut guide in guiding_primes().filter_map(|field| trace::guide(domain, space, generators, field)) {
        if race(&mut direct, &mut guide) {
            break;
        }
        let regular = plain && trace::is_complete_intersection(&guide);
        if let Some(mut basis) = trace::replay(Basis::with_inputs(domain, space, generators), &guide)
            && (regular || trace::is_complete(&mut basis, plain))
        {
            return basis;
        }
    }
    finished(direct)
}

/// Advances both runs until one is complete, and tells whether that is `direct`.
/// It gets an equal share only while its coefficients are small.
fn race<D: Linear, E: Linear>(direct: &mut Run<D>, rival: &mut Run<E>) -> bool {
    let small = direct.basis.domain.words(&direct.basis.domain.one());
    let mut budget = FIRST_BUDGET;
    loop {
        budget = budget.saturating_mul(2);
        if rival.advance(budget) {
            return false;
        }
        if direct.advance(if direct.swell > small { budget / 4 } else { budget / 2 }) {
            return true;
        }
    }
}
