//! Choosing how to compute a basis.
//!
//! No one way is best: homogenizing tames coefficients and elimination orders, but can add a large useless part at
//! infinity, and a graded basis is usually but not always a cheap step towards another order. So the candidates take
//! turns with growing budgets of counted work, and the first to finish wins. No clock is read, so runs repeat exactly.

use super::basis::Basis;
use super::domain::Linear;
use super::run::{Run, Selection, is_plain_ideal};
use super::{Element, SmallPrime, Space, trace};
use crate::algebra::modular::primes_below;

/// The work that Buchberger's algorithm may do alone, which settles small problems.
const FIRST_BUDGET: u64 = 300_000;

/// The work that it may do alone while its polynomials are short and their coefficients small.
const SHORT_BUDGET: u64 = 40_000_000;

/// A square system mostly has finitely many zeros, and so a quick change of order. Its graded run gets so many times
/// the work of the others.
const SQUARE_LEAD: u64 = 8;

/// Turns the reduced basis of a graded space into the one that is wanted, if it knows a quick way.
pub type Shortcut<'a, C> = &'a dyn Fn(&Space, &[Element<C>]) -> Option<Vec<Element<C>>>;

/// Guiding primes are small enough for sums of their products to need no reduction.
fn guiding_primes() -> impl Iterator<Item = SmallPrime> {
    primes_below(1 << 23).filter_map(SmallPrime::new)
}

pub(super) fn finished<D: Linear>(mut run: Run<D>) -> Vec<Element<D::Coeff>> {
    run.advance(u64::MAX);
    run.basis.interreduce();
    run.basis.into_elements()
}

/// The reduced basis, by ascending heads.
pub(super) fn complete<D: Linear>(
    domain: &D,
    space: &Space,
    generators: &[Element<D::Coeff>],
    shortcut: Shortcut<D::Coeff>,
) -> Vec<Element<D::Coeff>> {
    if !space.order.is_well_order(space.nvars) {
        return without_well_order(domain, space, generators);
    }
    let shifted = space.shifted_for(generators);
    let space = shifted.as_ref().unwrap_or(space);
    let start = |selection| Run::unrecorded(domain, space, generators, selection);
    let is_graded = space.order.is_graded(space.nvars);
    if !domain.swells() && is_graded {
        return finished(start(Selection::Degree));
    }
    let mut direct = start(Selection::Sugar);
    if direct.advance(FIRST_BUDGET) {
        return finished(direct);
    }
    let is_homogeneous = direct.basis.inputs.iter().all(|input| direct.basis.table.is_homogeneous(&input.monos));
    let (plain, count) = (is_plain_ideal(space, generators), generators.len());
    // A guided result would have to be checked, and for homogeneous generators the check is as long as the direct run.
    let gains_no_guide = domain.swells() && is_homogeneous && !space.is_weyl() && (!plain || count > space.nvars);
    let mut budget = FIRST_BUDGET;
    while !space.has_tags() && !direct.has_swollen() && (gains_no_guide || budget < SHORT_BUDGET && direct.is_short()) {
        budget += budget / 2;
        if direct.advance(budget) {
            return finished(direct);
        }
    }
    let graded = (!is_graded && !is_homogeneous && !space.has_tags()).then(|| space.graded());
    let is_square = plain && count == space.nvars;
    let race = Race { domain, space, generators, direct, graded, is_square, shortcut, budget: FIRST_BUDGET };
    if domain.swells() { race.with_guides() } else { race.in_the_field() }
}

/// Plain division need not end here, so it only gets one try. Otherwise this is Lazard's method: the result is a
/// minimal standard basis, whose tails are reduced only if it is homogeneous.
fn without_well_order<D: Linear>(
    domain: &D,
    space: &Space,
    generators: &[Element<D::Coeff>],
) -> Vec<Element<D::Coeff>> {
    let mut direct = Run::new(domain, space, generators, Selection::Sugar);
    if direct.advance(FIRST_BUDGET) {
        direct.basis.budget = 2 * FIRST_BUDGET;
        direct.basis.interreduce();
        if !direct.basis.is_over_budget() {
            return direct.basis.into_elements();
        }
    }
    let graded = complete(domain, &space.graded(), generators, &|_, _| None);
    let replayed = |field| {
        let mut guide = Run::new(&field, space, &trace::images(domain, space, &graded, field)?, Selection::Homogenized);
        guide.advance(u64::MAX);
        trace::replay(Basis::with_inputs(domain, space, &graded), &guide.rounds).map(Basis::into_elements)
    };
    let guided = domain.swells().then(|| guiding_primes().find_map(replayed)).flatten();
    guided.unwrap_or_else(|| finished(Run::new(domain, space, &graded, Selection::Homogenized)))
}

enum Winner {
    Direct,
    Homogenized,
    Graded,
}

struct Race<'a, D: Linear> {
    domain: &'a D,
    space: &'a Space,
    generators: &'a [Element<D::Coeff>],
    direct: Run<D>,
    /// The space of the graded basis, while that may still help.
    graded: Option<Space>,
    /// Whether the generators are as many commutative polynomials as there are variables.
    is_square: bool,
    shortcut: Shortcut<'a, D::Coeff>,
    budget: u64,
}

impl<D: Linear> Race<'_, D> {
    /// Advances the runs until one is complete.
    fn winner<E: Linear>(&mut self, homogenized: &mut Run<E>, graded: &mut Option<Run<E>>) -> Winner {
        loop {
            self.budget = self.budget.saturating_mul(2);
            let lead = if self.is_square && graded.is_some() { SQUARE_LEAD } else { 1 };
            if self.direct_turn(lead) {
                return Winner::Direct;
            }
            if homogenized.advance(self.budget / lead) {
                return Winner::Homogenized;
            }
            if graded.as_mut().is_some_and(|run| run.advance(self.budget)) {
                return Winner::Graded;
            }
        }
    }

    /// Short polynomials with small coefficients gain nothing from matrices or primes, and get the lion's share.
    fn direct_turn(&mut self, lead: u64) -> bool {
        for eighths in [1, 2, 4, 8, 16, 32, 64] {
            let (share, budget) = match self.direct.has_swollen() {
                true => (1, self.budget / lead),
                false if self.direct.is_short() => (64, self.budget),
                false => (2, self.budget / lead),
            };
            if eighths <= share && self.direct.advance((budget / 8).saturating_mul(eighths)) {
                return true;
            }
        }
        false
    }

    fn in_the_field(mut self) -> Vec<Element<D::Coeff>> {
        let mut homogenized = Run::unrecorded(self.domain, self.space, self.generators, Selection::Homogenized);
        let mut graded =
            self.graded.as_ref().map(|space| Run::unrecorded(self.domain, space, self.generators, Selection::Degree));
        loop {
            match self.winner(&mut homogenized, &mut graded) {
                Winner::Direct => return finished(self.direct),
                Winner::Homogenized => return finished(homogenized),
                Winner::Graded => {
                    let basis = graded.take().map(finished).unwrap_or_default();
                    if let Some(converted) = (self.shortcut)(&self.space.graded(), &basis) {
                        return converted;
                    }
                    homogenized = Run::unrecorded(self.domain, self.space, &basis, Selection::Homogenized);
                }
            }
        }
    }

    fn with_guides(mut self) -> Vec<Element<D::Coeff>> {
        let (domain, space) = (self.domain, self.space);
        let plain = is_plain_ideal(space, self.generators);
        let mut graded_basis = None;
        for field in guiding_primes() {
            let generators = graded_basis.as_deref().unwrap_or(self.generators);
            let Some(images) = trace::images(domain, space, generators, field) else { continue };
            let mut guide = Run::new(&field, space, &images, Selection::Homogenized);
            let mut scout =
                self.graded.as_ref().map(|space| Run::unrecorded(&field, space, &images, Selection::Degree));
            let budget = self.budget;
            match self.winner(&mut guide, &mut scout) {
                Winner::Direct => break,
                Winner::Homogenized if graded_basis.is_some() => {
                    if let Some(basis) = trace::converted(domain, space, generators, &guide.rounds) {
                        return basis;
                    }
                    self.budget = budget;
                }
                Winner::Homogenized => {
                    let proved = plain && trace::is_complete_intersection(&guide);
                    if let Some(mut basis) = trace::replay(Basis::with_inputs(domain, space, generators), &guide.rounds)
                        && (proved || trace::is_complete(&mut basis, plain))
                    {
                        return basis.into_elements();
                    }
                    // The prime was unlucky, which says nothing for the direct run.
                    self.budget = budget;
                }
                Winner::Graded => {
                    self.graded = None;
                    let basis = complete(domain, &space.graded(), self.generators, &|_, _| None);
                    if let Some(converted) = (self.shortcut)(&space.graded(), &basis) {
                        return converted;
                    }
                    graded_basis = Some(basis);
                }
            }
        }
        finished(self.direct)
    }
}
