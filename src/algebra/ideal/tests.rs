use fastrand::Rng;

use super::*;
use crate::algebra::{Int, ZMPoly, awkward};

fn random_ideal(rng: &mut Rng) -> Ideal {
    let factor = |rng: &mut Rng| {
        let term = |rng: &mut Rng| ([(); 3].map(|()| rng.u64(0..5) / 3), Int::new(rng.i64(-2..3) | 1));
        let terms: Vec<_> = (0..rng.usize(1..3)).map(|_| term(rng)).collect();
        ZMPoly::from_terms(3, terms).pow(rng.u64(2..5) / 2)
    };
    let generators: Vec<_> = (0..rng.usize(1..4)).map(|_| factor(rng) * factor(rng)).collect();
    Ideal::new(3, &generators)
}

#[test]
fn components_intersect_to_the_ideal_and_none_is_redundant() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let ideal = random_ideal(&mut rng);
        let components = ideal.primary_decomposition();
        let without = |skip| components.iter().enumerate().filter(move |(k, _)| *k != skip).map(|(_, pair)| &pair.0);
        assert_eq!(Ideal::intersect_all(3, without(usize::MAX)), ideal);
        for (k, (primary, prime)) in components.iter().enumerate() {
            assert_eq!(primary.radical(), *prime);
            assert_ne!(Ideal::intersect_all(3, without(k)), ideal);
        }
    }
}

#[test]
fn quotients_and_saturations_satisfy_their_identities() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..30 {
        let (a, b) = (random_ideal(&mut rng), random_ideal(&mut rng));
        assert_eq!(a.intersection(&b).quotient(&b), a.quotient(&b));
        let saturation = a.saturation(&b);
        assert!(saturation.contains(&a.quotient(&b)));
        assert_eq!(saturation.quotient(&b), saturation);
        assert_eq!(a.intersection(&b).dimension(), a.dimension().max(b.dimension()));
    }
}

#[test]
fn awkward_numbers_neither_hang_nor_mislead_the_primary_decomposition() {
    let rng = &mut Rng::with_seed(3);
    let [x, y, z] = [0, 1, 2].map(|var| ZMPoly::variable(3, var));
    for _ in 0..12 {
        // Two curves that coincide modulo our primes, and a double one.
        let [lead, gap] = [awkward::integer(rng), awkward::unlucky(rng)].map(|n| ZMPoly::constant(3, n));
        let (conic, plane) = (x.pow(2) * lead + &y * &z + ZMPoly::one(3), &x + &y * &gap - &z);
        let generators = [(&conic + gap) * conic * x.pow(2), plane];
        awkward::finished(20_000_000, &generators, || {
            let ideal = Ideal::new(3, &generators);
            let components = ideal.primary_decomposition();
            assert_eq!(components.iter().filter(|(primary, prime)| primary != prime).count(), 1);
            assert_eq!(components.len(), 3);
            assert_eq!(Ideal::intersect_all(3, components.iter().map(|pair| &pair.0)), ideal);
        });
    }
}
