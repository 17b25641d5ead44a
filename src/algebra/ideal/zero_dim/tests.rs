use fastrand::Rng;

use super::*;
use crate::algebra::groebner::TermOrder;
use crate::algebra::{Int, QMPoly, ZMPoly, ZPoly, factor};

/// Three polynomials with pure powers as lexicographic heads, and with repeated and shared factors.
fn triangular(rng: &mut Rng) -> Quotient {
    let equation = |var: usize| {
        let factor = |_| {
            let mut tail = ZMPoly::constant(3, Int::new([0, 2, 8, -1][rng.usize(0..4)]));
            if var < 2 && rng.bool() {
                tail = tail + ZMPoly::variable(3, rng.usize(var + 1..3));
            }
            (ZMPoly::variable(3, var).pow(rng.u64(1..3)) - tail).pow(if rng.u8(0..4) == 0 { 2 } else { 1 })
        };
        (0..1 + var % 2).map(factor).fold(ZMPoly::one(3), |product, factor| product * factor)
    };
    Quotient::new(3, (0..3).map(equation).collect(), TermOrder::lex()).unwrap()
}

fn contains(ideal: &Quotient, other: &Quotient) -> bool {
    other.basis().iter().all(|g| ideal.vector(&g.clone().into()).is_zero())
}

#[test]
fn components_are_local_and_fill_the_algebra() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let algebra = triangular(&mut rng);
        let components = algebra.components();
        assert_eq!(
            components.iter().map(|c| c.multiplicity() * c.prime.dimension()).sum::<usize>(),
            algebra.dimension()
        );
        for (k, Component { primary, prime }) in components.iter().enumerate() {
            assert!(contains(primary, &algebra) && contains(prime, primary));
            assert!(components[..k].iter().all(|other| !contains(&other.prime, primary)));
            let minimal = prime.minimal_polynomial(&prime.separating_form());
            assert_eq!(
                (minimal.degree(), factor::univariate(&minimal).factors),
                (prime.dimension(), vec![(minimal, 1)])
            );
        }
    }
}

#[test]
fn a_change_of_order_keeps_the_ideal() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..30 {
        let algebra = triangular(&mut rng);
        let graded = Quotient::new(3, algebra.basis_for(&TermOrder::default()), TermOrder::default()).unwrap();
        assert!(contains(&graded, &algebra) && contains(&algebra, &graded));
        let mut elements = graded.variables();
        elements.push(QMPoly::new(
            ZMPoly::from_terms(3, [([1, 0, 0], 1.into()), ([0, 1, 0], 3.into()), ([0, 0, 1], 7.into())]),
            2.into(),
        ));
        let plain = algebra.annihilator(&algebra.one(), &elements, &TermOrder::lex());
        assert_eq!(graded.relations(&elements, &TermOrder::lex()), plain);
    }
}

#[test]
fn the_unit_ideal_has_no_components() {
    let algebra = Quotient::new(2, vec![ZMPoly::one(2)], TermOrder::lex()).unwrap();
    assert!(algebra.components().is_empty());
    assert_eq!(algebra.minimal_polynomial(&algebra.variables()[0]), ZPoly::one());
}
