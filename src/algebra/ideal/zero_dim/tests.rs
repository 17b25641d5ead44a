use fastrand::Rng;

use super::*;
use crate::algebra::groebner::TermOrder;
use crate::algebra::{Int, QMPoly, ZMPoly, ZPoly, awkward, factor};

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

#[test]
fn awkward_numbers_neither_hang_nor_mislead_the_decomposition() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..24 {
        // Two pairs of lines, each of which is one double line modulo our primes.
        let mut lines = |var: usize| {
            let line = ZMPoly::variable(2, var) * ZMPoly::constant(2, awkward::integer(rng))
                + ZMPoly::constant(2, awkward::integer(rng));
            (&line + ZMPoly::constant(2, awkward::unlucky(rng))) * line
        };
        let generators = [lines(0), lines(1)];
        awkward::finished(1_000_000, &generators, || {
            let algebra = Quotient::of(2, &generators).unwrap();
            assert_eq!(algebra.components().iter().map(Component::multiplicity).collect::<Vec<_>>(), [1; 4]);
            let points = algebra.parametrization(&algebra.separating_form(), &algebra.variables()).unwrap();
            assert_eq!(points.modulus.degree(), 4);
        });
    }
}

#[test]
fn a_remainder_that_our_primes_divide_shows_that_generators_are_no_basis() {
    let rng = &mut Rng::with_seed(4);
    let [x, y] = [0, 1].map(|var| ZMPoly::variable(2, var));
    for _ in 0..40 {
        // The remainder of the first and the last is a multiple of x.
        let generators = [x.pow(2), y.pow(2), &x * &y + ZMPoly::constant(2, awkward::unlucky(rng))];
        assert_eq!(Quotient::of_basis(2, &generators, &TermOrder::default()).unwrap().dimension(), 0);
    }
}
