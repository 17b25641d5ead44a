//! Laws of the point residue, on seeded random systems and on the papers' examples.

mod routes;

use fastrand::Rng;

use super::shape::Shape;
use super::{Method, Residues, System, algorithm_a, annihilators, columns, residues};
use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::Quotient;
use crate::algebra::linalg::QVector;
use crate::algebra::{Int, Integral, QMPoly, Rat, ZMPoly};

/// From `(coefficient, exponent of x, exponent of y)`.
fn poly(terms: &[(i64, u64, u64)]) -> QMPoly {
    ZMPoly::from_terms(2, terms.iter().map(|&(c, i, j)| ([i, j], Int::new(c)))).into()
}

/// Of total degree at most `degree`, with `x` alone if `height` is 0.
fn random_poly(rng: &mut Rng, degree: u64, height: u64) -> QMPoly {
    let exponents = (0..=degree).flat_map(|i| (0..=height.min(degree - i)).map(move |j| (i, j)));
    poly(&exponents.map(|(i, j)| (rng.i64(-4..5), i, j)).collect::<Vec<_>>())
}

/// Multiple and irrational points, and no zeros at infinity. With the degrees of the equations.
fn random_system(rng: &mut Rng) -> (System, [u64; 2]) {
    let mut factor = |i: u64, j: u64| poly(&[(2, i, j)]) + random_poly(rng, i + j - 1, 9);
    let (f, g) = (factor(2, 0).pow(2) * factor(1, 0), factor(0, 2).scaled(&Rat::new(Int::ONE, Int::new(3))));
    let (g, degree) = if rng.bool() { (g, 2) } else { (g.pow(2), 4) };
    (System::new(vec![f, g], 2).unwrap(), [5, degree])
}

fn random_shape(rng: &mut Rng) -> [QMPoly; 2] {
    let mut factor = |degree| (poly(&[(3, degree, 0)]) + random_poly(rng, degree - 1, 0)).pow(rng.u64(1..4));
    [factor(1) * factor(2), poly(&[(-2, 0, 1)]) + random_poly(rng, 3, 0)]
}

/// The Jacobian ideal of Example 2.4, and the system of Example 5.1, of the Grothendieck paper.
fn examples() -> [System; 2] {
    let second = poly(&[(5, 1, 4), (7, 0, 6)]);
    let first = [poly(&[(3, 2, 0), (1, 0, 5)]), poly(&[(3, 4, 0), (-6, 3, 0), (3, 2, 0), (1, 0, 5)])];
    first.map(|f| System::new(vec![f, second.clone()], 2).unwrap())
}

fn fastest(phi: &QMPoly, system: &System) -> Vec<Residues> {
    residues(phi, system, Method::Fastest).unwrap()
}

/// Whether the residue is `value` at each point.
fn is_constant(part: &Residues, value: usize) -> bool {
    part.basis[0] == ZMPoly::variable(3, 2) - ZMPoly::constant(3, value.into())
}

/// Whether `phi` has no residue at the zeros of `prime`.
fn vanishes_at(phi: &QMPoly, system: &System, prime: &[ZMPoly]) -> bool {
    let here = |part: &&Residues| {
        let points = Quotient::new(3, part.basis.clone(), TermOrder::lex()).unwrap();
        prime.iter().all(|g| points.vector(&g.renumbered(3, &[Some(0), Some(1)]).into()).is_zero())
    };
    is_constant(fastest(phi, system).iter().find(here).unwrap(), 0)
}

#[test]
fn all_methods_agree_on_a_shape_basis_and_on_other_generators() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..8 {
        let ([f, g], phi) = (random_shape(rng), random_poly(rng, 4, 4));
        let expected = fastest(&phi, &System::new(vec![f.clone(), g.clone()], 2).unwrap());
        // The determinant of this change of generators is 1.
        let mixed = &f + random_poly(rng, 1, 1) * &g;
        for equations in [vec![f, g.clone()], vec![mixed.clone(), g + poly(&[(3, 0, 0)]) * mixed]] {
            let system = System::new(equations, 2).unwrap();
            for method in [Method::Fastest, Method::Shape, Method::ShapeLocal, Method::FirstOrder] {
                assert_eq!(residues(&phi, &system, method).unwrap(), expected, "{method:?}");
            }
        }
    }
}

#[test]
fn first_order_operators_agree_with_the_bezoutian() {
    let rng = &mut Rng::with_seed(2);
    let [_, needs_a_power] = examples();
    for system in [random_system(rng).0, random_system(rng).0, needs_a_power] {
        let phi = random_poly(rng, 4, 4);
        assert_eq!(residues(&phi, &system, Method::FirstOrder).unwrap(), fastest(&phi, &system));
    }
}

#[test]
fn separated_variables_agree_with_the_bezoutian() {
    let rng = &mut Rng::with_seed(8);
    for _ in 0..8 {
        let ([f, _], [g, _], phi) = (random_shape(rng), random_shape(rng), random_poly(rng, 5, 5));
        let g = g.rearranged(|g| g.renumbered(2, &[Some(1), Some(0)]));
        for equations in [vec![f.clone(), f.rearranged(|f| f.renumbered(2, &[Some(1), Some(0)]))], vec![g, f]] {
            let system = System::new(equations, 2).unwrap();
            assert_eq!(fastest(&phi, &system), super::sorted(super::bezoutian::residues(&phi, &system).unwrap()));
        }
    }
}

#[test]
fn the_jacobian_gives_the_multiplicity_and_the_ideal_gives_zero() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..8 {
        let system = random_system(rng).0;
        assert!(fastest(&system.jacobian(), &system).iter().all(|part| is_constant(part, part.multiplicity)));
        let member = system.equations().iter().fold(poly(&[]), |sum, f| sum + f * random_poly(rng, 2, 2));
        assert!(fastest(&member, &system).iter().all(|part| is_constant(part, 0)));
    }
}

#[test]
fn the_euler_jacobi_sum_vanishes() {
    let rng = &mut Rng::with_seed(4);
    let trace = |part: &Residues| {
        let points = Quotient::new(3, part.basis.clone(), TermOrder::lex()).unwrap().dimension();
        let equation = part.basis[0].to_dense(2);
        let degree = equation.degree();
        Rat::new(-equation.coeff(degree - 1) * Int::from(points / degree), equation.lead().clone())
    };
    for _ in 0..8 {
        let (system, [d, e]) = random_system(rng);
        let sum = |phi: &QMPoly| fastest(phi, &system).iter().map(trace).fold(Rat::ZERO, |a, b| a + b);
        assert_eq!(sum(&random_poly(rng, d + e - 3, 9)), Rat::ZERO);
        assert_eq!(sum(&system.jacobian()), Rat::from((d * e) as i64));
    }
}

#[test]
fn swapping_two_equations_flips_the_sign() {
    let rng = &mut Rng::with_seed(5);
    for round in 0..8 {
        let mut equations =
            if round % 2 == 0 { random_shape(rng).into() } else { random_system(rng).0.equations().to_vec() };
        let phi = random_poly(rng, 3, 3);
        let expected = fastest(&-&phi, &System::new(equations.clone(), 2).unwrap());
        equations.swap(0, 1);
        assert_eq!(fastest(&phi, &System::new(equations, 2).unwrap()), expected);
    }
}

fn apply_first_order(operator: &[QMPoly], phi: &QMPoly) -> QMPoly {
    (0..2).fold(&operator[2] * phi, |sum, var| sum + &operator[var] * phi.map(|f| f.derivative(var)))
}

fn apply_weyl(operator: &ZMPoly, phi: &ZMPoly) -> QMPoly {
    let term = |(e, c): (&[u64], &Int)| {
        let derived = (0..e[2] + e[3]).fold(phi.clone(), |f, k| f.derivative(usize::from(k >= e[2])));
        derived.shifted(&e[..2]).scaled(c)
    };
    operator.terms().map(term).fold(ZMPoly::zero(2), |sum, term| sum + term).into()
}

#[test]
fn annihilators_map_polynomials_to_residue_zero() {
    let rng = &mut Rng::with_seed(6);
    for system in examples().into_iter().chain([random_system(rng).0]) {
        for part in system.components().unwrap() {
            let (prime, phi) = (part.prime.basis(), random_poly(rng, 9, 9));
            assert!(!vanishes_at(&phi, &system, prime));
            for operator in algorithm_a::annihilators(&system, prime).unwrap() {
                assert!(vanishes_at(&apply_first_order(&operator, &phi), &system, prime));
            }
            for operator in annihilators::generators(&system, prime).unwrap() {
                assert!(vanishes_at(&apply_weyl(&operator, phi.num()), &system, prime));
            }
        }
    }
}

#[test]
fn the_adjoint_of_the_shape_operator_leaves_no_residue() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..8 {
        let (equations, h) = (random_shape(rng), random_poly(rng, 2, 2));
        let operator = Shape::recognize(&equations).unwrap().annihilator(&h, true);
        let image = apply_first_order(&operator, &random_poly(rng, 4, 4)) * h;
        assert!(fastest(&image, &System::new(equations.into(), 2).unwrap()).iter().all(|part| is_constant(part, 0)));
    }
}

#[test]
fn example_2_4_needs_order_two() {
    let origin = [ZMPoly::variable(2, 0), ZMPoly::variable(2, 1)];
    let generators = annihilators::generators(&examples()[0], &origin).unwrap();
    assert_eq!(generators.iter().flat_map(ZMPoly::terms).map(|(e, _)| e[2] + e[3]).max(), Some(2));
}

#[test]
fn the_zeroth_order_parts_of_example_5_1_span_7_and_10_dimensions() {
    let [_, system] = examples();
    let rank = |x: i64| {
        let prime = [poly(&[(1, 1, 0), (-x, 0, 0)]).into_parts().0, ZMPoly::variable(2, 1)];
        let primary = &system.component(&prime).unwrap().primary;
        let operators = algorithm_a::annihilators(&system, &prime).unwrap();
        let constants: Vec<QVector> = operators.iter().map(|operator| primary.vector(&operator[2])).collect();
        columns::basis(primary.dimension(), &constants).len()
    };
    assert_eq!([rank(1), rank(0)], [7, 10]);
}
