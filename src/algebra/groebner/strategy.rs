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
    let start = |selection| Run::new(domain, space, generators, selection);
    if !space.order.is_well_order(space.nvars) {
        return without_well_order(domain, space, generators);
    }
    let is_graded = space.order.is_graded(space.nvars);
    if !domain.swells() && is_graded {
        return finished(start(Selection::Degree));
    }
    let mut direct = start(Selection::Sugar);
    if direct.advance(FIRST_BUDGET) {
        return finished(direct);
    }
    let is_homogeneous = direct.basis.inputs.iter().all(|input| direct.basis.table.is_homogeneous(&input.monos));
    let graded = (!is_graded && !is_homogeneous && space.first_tag == u32::MAX).then(|| space.graded());
    let race = Race { domain, space, generators, direct, graded, shortcut, budget: FIRST_BUDGET };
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
    shortcut: Shortcut<'a, D::Coeff>,
    budget: u64,
}

impl<D: Linear> Race<'_, D> {
    /// Advances the runs until one is complete.
    fn winner<E: Linear>(&mut self, homogenized: &mut Run<E>, graded: &mut Option<Run<E>>) -> Winner {
        loop {
            self.budget = self.budget.saturating_mul(2);
            if self.direct_turn() {
                return Winner::Direct;
            }
            if homogenized.advance(self.budget) {
                return Winner::Homogenized;
            }
            if graded.as_mut().is_some_and(|run| run.advance(self.budget)) {
                return Winner::Graded;
            }
        }
    }

    /// Short polynomials with small coefficients gain nothing from matrices or primes, and get the lion's share.
    fn direct_turn(&mut self) -> bool {
        for eighths in [1, 2, 4, 8, 16, 32, 64] {
            let Basis { polys, domain, .. } = &self.direct.basis;
            let is_short = polys.iter().map(|poly| poly.monos.len()).sum::<usize>() <= 6 * polys.len();
            let share = match self.direct.swell > domain.words(&domain.one()) {
                true => 1,
                false if is_short => 64,
                false => 2,
            };
            if eighths <= share && self.direct.advance((self.budget / 8).saturating_mul(eighths)) {
                return true;
            }
        }
        false
    }

    fn in_the_field(mut self) -> Vec<Element<D::Coeff>> {
        let mut homogenized = Run::new(self.domain, self.space, self.generators, Selection::Homogenized);
        let mut graded =
            self.graded.as_ref().map(|space| Run::new(self.domain, space, self.generators, Selection::Degree));
        loop {
            match self.winner(&mut homogenized, &mut graded) {
                Winner::Direct => return finished(self.direct),
                Winner::Homogenized => return finished(homogenized),
                Winner::Graded => {
                    let basis = graded.take().map(finished).unwrap_or_default();
                    if let Some(converted) = (self.shortcut)(&self.space.graded(), &basis) {
                        return converted;
                    }
                    homogenized = Run::new(self.domain, self.space, &basis, Selection::Homogenized);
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
            let mut scout = self.graded.as_ref().map(|space| Run::new(&field, space, &images, Selection::Degree));
            let budget = self.budget;
            match self.winner(&mut guide, &mut scout) {
                Winner::Direct => break,
                Winner::Homogenized => {
                    let proved = graded_basis.is_some() || plain && trace::is_complete_intersection(&guide);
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
