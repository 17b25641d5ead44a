//! Exact replay of a run modulo a prime, and the proof that its result is a Groebner basis.
//!
//! The run modulo p tells which few S-polynomials do not reduce to zero. Only those are reduced with exact
//! coefficients, so every element found lies in the ideal `I`, and the heads are those of a basis modulo p.
//!
//! If `p f` in the ideal of the generators over Z implies the same of `f`, nothing more is needed: a primitive member
//! of `I` that the heads cannot reduce would give such a member modulo p. That is so in two cases:
//!
//! - Modulo p the `r` generators define a variety of codimension `r`. With p they are then a regular sequence.
//! - The generators are a proved basis for another order, and p divides none of their coefficients.
//!
//! Otherwise Buchberger's criterion is checked with exact arithmetic. With parameters, read the maximal ideal of p and
//! the chosen point for p: both cases make the quotient flat there.

use super::basis::Basis;
use super::domain::Linear;
use super::echelon::{self, Source};
use super::monomials::Poly;
use super::pairs;
use super::run::{Round, Run};
use super::{Depth, Domain, Element, SmallPrime, Space};

/// From this length on, products of coefficients cost more than following a run modulo enough primes.
const LONG_WORDS: u64 = 6;

/// The images of the generators without their tags, unless a coefficient vanishes.
pub(super) fn images<D: Domain>(
    domain: &D,
    space: &Space,
    generators: &[Element<D::Coeff>],
    field: SmallPrime,
) -> Option<Vec<Element<u32>>> {
    let image =
        |position, coeff: &D::Coeff| (position < space.first_tag).then(|| (position, domain.image(coeff, field)));
    let images: Vec<Element<u32>> = generators.iter().map(|generator| generator.filter_map(image)).collect();
    images.iter().all(|image| !image.coeffs().contains(&0)).then_some(images)
}

/// Repeats the useful reductions of a run; `None` if they give other heads, because the prime was unlucky.
pub(super) fn replay<D: Linear>(mut basis: Basis<D>, rounds: &[Round]) -> Option<Basis<D>> {
    rounds.iter().try_for_each(|round| replay_round(&mut basis, round))?;
    basis.interreduce();
    Some(basis)
}

fn replay_round<D: Linear>(basis: &mut Basis<D>, round: &Round) -> Option<()> {
    if !round.sources.iter().all(|&source| basis.admits(source)) {
        return None;
    }
    basis.set_ceiling(Some(round.sugar));
    let (found, _) = D::reduce_batch(basis, &round.sources);
    if !found.iter().map(|poly| basis.table.entries(poly.monos[0])).eq(&round.heads) {
        return None;
    }
    found.into_iter().for_each(|poly| basis.push(poly, round.sugar));
    Some(())
}

/// The result of [`replay`] on the proved basis for the graded order. Once the numbers are long, the domain may find
/// it from many primes instead.
pub(super) fn converted<D: Linear>(
    domain: &D,
    space: &Space,
    graded: &[Element<D::Coeff>],
    rounds: &[Round],
) -> Option<Vec<Element<D::Coeff>>> {
    let (mut basis, mut may_lift) = (Basis::with_inputs(domain, space, graded), !space.is_weyl());
    for round in rounds {
        replay_round(&mut basis, round)?;
        let is_long = |poly: &Poly<D::Coeff>| domain.words(&poly.coeffs[0]) >= LONG_WORDS;
        if may_lift && basis.polys.iter().any(is_long) {
            may_lift = false;
            if let Some(lifted) = D::lifted(space, graded, rounds) {
                return Some(lifted);
            }
        }
    }
    replay(basis, &[]).map(Basis::into_elements)
}

/// Whether the heads of a finished run on an ideal show that its codimension is the number of its generators.
pub(super) fn is_complete_intersection(guide: &Run<SmallPrime>) -> bool {
    let basis = &guide.basis;
    let nvars = basis.table.space.nvars;
    if nvars > 64 {
        return false;
    }
    let support = |index: usize| {
        let exps = basis.table.exps(basis.head(index)).iter();
        exps.fold(0, |bits, &e| bits << 1 | u64::from(e > 0))
    };
    let mut supports: Vec<u64> = (0..basis.polys.len()).map(support).collect();
    supports.sort_unstable_by_key(|support| (support.count_ones(), *support));
    supports.dedup();
    let count = basis.inputs.iter().filter(|input| !input.monos.is_empty()).count();
    count > 0 && count <= nvars && !may_be_covered(&supports, 0, count - 1, &mut 20_000)
}

/// False only if no `more` variables besides `chosen` meet every support. Gives up after `steps` steps.
fn may_be_covered(supports: &[u64], chosen: u64, more: usize, steps: &mut u32) -> bool {
    let Some(first) = supports.iter().position(|support| support & chosen == 0) else { return true };
    *steps = steps.saturating_sub(1);
    let mut choices = (0..64).map(|var| 1 << var).filter(|bit| supports[first] & bit != 0);
    *steps == 0 || more > 0 && choices.any(|bit| may_be_covered(&supports[first + 1..], chosen | bit, more - 1, steps))
}

/// Buchberger's criterion: whether the elements are a Groebner basis of an ideal that holds the inputs.
pub(super) fn is_complete<D: Domain>(basis: &mut Basis<D>, skip_coprime: bool) -> bool {
    let mut sources: Vec<Source> = (0..basis.inputs.len()).map(Source::Input).collect();
    sources.extend(pairs::needed(basis, skip_coprime).into_iter().map(|(i, j)| Source::Pair(i, j)));
    echelon::remainders(basis, &sources, Depth::Head).is_empty()
}

#[test]
fn a_proved_replay_is_the_basis_whatever_the_prime_hides() {
    use super::{Integers, TermOrder, run::Selection, strategy};
    use crate::algebra::{awkward, modular::primes_below};
    let (rng, space) = (&mut fastrand::Rng::with_seed(1), Space::commutative(2, TermOrder::default()));
    let (mut proved, mut refuted) = (0, 0);
    for _ in 0..200 {
        let [f, g] = [(); 2].map(|()| awkward::poly(rng, 2, 3, 2));
        let generators = [awkward::twin(rng, &(&f * &g)), f].map(|poly| Element::from_poly(&poly));
        let field = primes_below(1 << 23).find_map(SmallPrime::new).unwrap();
        let Some(images) = images(&Integers::Q, &space, &generators, field) else { continue };
        let mut guide = Run::new(&field, &space, &images, Selection::Homogenized);
        guide.advance(u64::MAX);
        let replayed = || replay(Basis::with_inputs(&Integers::Q, &space, &generators), &guide.rounds);
        let Some(mut basis) = awkward::finished(1_000_000, &generators, replayed) else { continue };
        if is_complete_intersection(&guide) || is_complete(&mut basis, true) {
            let direct = Run::new(&Integers::Q, &space, &generators, Selection::Sugar);
            assert_eq!(basis.into_elements(), strategy::finished(direct));
            proved += 1;
        } else {
            refuted += 1;
        }
    }
    assert!(proved > 0 && refuted > 0);
}
