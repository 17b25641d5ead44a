use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;

use super::*;
use crate::algebra::awkward::{self, finished};
use crate::algebra::modular::Polys;

const STEPS: u64 = 50_000_000;

fn quotients(place: &Place, parts: &[[ZMPoly; 2]]) -> Probed<()> {
    let value = |[num, den]: &[ZMPoly; 2]| Some(place.field.mul(place.value(num), place.field.inv(place.value(den))?));
    Ok(((), parts.iter().map(value).collect::<Option<_>>().ok_or_else(Place::unlucky)?))
}

fn exact(parts: &[[ZMPoly; 2]]) -> Vec<Ratio> {
    parts.iter().map(|[num, den]| Ratio::new(num, den)).collect()
}

#[test]
fn awkward_rational_functions_are_recovered() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..30 {
        let nvars = 1 + round % 5;
        let mut parts: Vec<_> = (0..2).map(|_| [3, 2].map(|terms| awkward::poly(rng, nvars, terms, 3))).collect();
        parts.push([ZMPoly::zero(nvars), ZMPoly::one(nvars)]);
        let sampler = Sampler::new(parts.iter().flatten(), 0);
        let sampler = if round % 2 == 0 { sampler } else { sampler.with_large_primes() };
        let found = finished(STEPS, &parts, || sampler.recover(&|place| quotients(place, &parts)));
        assert_eq!(found.unwrap().1.into_ratios(), exact(&parts));
    }
}

#[test]
fn wrong_images_and_false_errors_are_outgrown() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..40 {
        let parts = [[0, 1].map(|_| ZMPoly::constant(1, awkward::integer(rng)))];
        let sampler = Sampler::new(parts.iter().flatten(), 1);
        // The first two primes mislead alike, and so do some later ones.
        let primes = sampler.primes().take(12).enumerate();
        let bad: Vec<Zp> = primes.filter(|(index, _)| *index < 2 || index % 3 == 1).map(|(_, field)| field).collect();
        let probe = |place: &Place| match (bad.contains(&place.field), round % 2) {
            (false, _) => quotients(place, &parts),
            (true, 0) => Ok(((), vec![7])),
            (true, _) => Err(MathError::new("a false error")),
        };
        assert_eq!(finished(STEPS, &parts, || sampler.recover(&probe)).unwrap().1.into_ratios(), exact(&parts));
    }
}

#[test]
fn a_short_answer_takes_few_probes() {
    let (input, probes) = (ZMPoly::constant(1, &Int::ONE << 100_000), AtomicUsize::new(0));
    let probe = |_: &Place| Ok((probes.fetch_add(1, Relaxed) < usize::MAX, vec![5]));
    assert_eq!(Sampler::new([&input], 1).recover(&probe).unwrap().1.nums, [ZMPoly::constant(1, Int::new(5))]);
    assert_eq!(probes.into_inner(), 1 + CONFIRMATIONS);
}

#[test]
fn the_recurrence_of_a_sum_of_powers_has_their_bases_as_roots() {
    let (rng, field) = (&mut Rng::with_seed(3), Zp::new(101));
    for count in 0..30 {
        let (bases, weights): (Vec<u64>, Vec<u64>) = (1..=count).map(|base| (base, field.random_unit(rng))).unzip();
        let term = |k| field.dot(&weights, &bases.iter().map(|&base| field.pow(base, k)).collect::<Vec<_>>());
        let terms: Vec<u64> = (0..2 * count).map(term).collect();
        assert_eq!(Recurrence::minimal_polynomial(field, &terms), Polys(field).with_roots(&bases));
    }
}

#[test]
fn a_product_of_linear_forms_and_powers_takes_few_probes() {
    let z: Vec<ZMPoly> = (0..6).map(|var| ZMPoly::variable(6, var)).collect();
    let forms = (0..6).map(|k| &z[k] + &z[(k + 1) % 6] - &z[(k + 3) % 6] + ZMPoly::constant(6, Int::from(k % 2)));
    let den = forms.fold((&z[0] * &z[1] + &z[2]).pow(3) * z[5].pow(2), |product, form| product * form);
    let (parts, probes) = ([[&z[3] - &z[4], den]], AtomicUsize::new(0));
    let probe = |place: &Place| {
        probes.fetch_add(1, Relaxed);
        quotients(place, &parts)
    };
    assert_eq!(Sampler::new(&parts[0], 0).recover(&probe).unwrap().1.into_ratios(), exact(&parts));
    assert!(probes.into_inner() < parts[0][1].len());
}
