//! The local route, the global residue and the two forms against one another, and against the papers' methods.

use fastrand::Rng;

use super::{fastest, poly, random_poly, random_system};
use crate::algebra::awkward::{self, finished};
use crate::algebra::groebner::TermOrder;
use crate::algebra::ideal::{Quotient, Ratio};
use crate::algebra::{Int, QMPoly, QPoly, Rat, ZMPoly};
use crate::residue::point::global::{Conjugates, Integrand};
use crate::residue::point::local::Germ;
use crate::residue::point::{Method, Question, System, graph, lexicographic, residues};

/// `x`, `y`, `t` and the parameters `a`, `b`, `c`.
const NVARS: usize = 6;
const STEPS: u64 = 200_000_000;

fn wide(poly: &QMPoly) -> Ratio {
    poly.rearranged(|poly| poly.renumbered(NVARS, &[Some(0), Some(1)])).into()
}

fn variable(var: usize) -> Ratio {
    ZMPoly::variable(NVARS, var).into()
}

fn number(n: impl Into<Int>) -> Ratio {
    ZMPoly::constant(NVARS, n.into()).into()
}

fn question(phi: &Ratio, equations: &[Ratio]) -> Question {
    Question { phi: phi.clone(), equations: equations.to_vec(), method: Method::Fastest }
}

fn global(phi: &Ratio, equations: &[Ratio]) -> Ratio {
    Integrand::new(phi, equations).global_residue().unwrap()
}

fn at_origin(equations: &[Ratio]) -> Germ {
    Germ::new(equations, vec![number(0), number(0)]).unwrap()
}

/// A numerator whose denominator vanishes at no point of small height.
fn random_numerator(rng: &mut Rng) -> Ratio {
    wide(&random_poly(rng, 4, 4)).over(&wide(&random_poly(rng, 1, 1)).plus(&number(1009)))
}

/// An isolated zero at the origin, of a multiplicity up to about `order^2`.
fn random_germ(rng: &mut Rng, order: u64) -> [QMPoly; 2] {
    let mut tail = || {
        let (i, j) = (rng.u64(1..order), rng.u64(1..order));
        poly(&[(rng.i64(1..5), i, j), (rng.i64(-4..5), order, 1)])
    };
    [poly(&[(7, order, 0)]) + tail(), poly(&[(11, 0, order + 1)]) + tail()]
}

/// With 37, -23 and 101 for the parameters.
fn specialized(f: &Ratio) -> Ratio {
    let term = |(exps, coeff): (&[u64], &Int)| {
        let powers = [37, -23, 101].into_iter().zip(&exps[3..]).map(|(base, &e)| Int::new(base).pow(e));
        ([&exps[..3], &[0; 3]].concat(), powers.fold(coeff.clone(), |product, power| product * power))
    };
    let [num, den] = f.integral_parts().map(|part| ZMPoly::from_terms(NVARS, part.terms().map(term)));
    Ratio::new(&num, &den)
}

/// The sum of `R / M'` over the roots of `M`.
fn sum_of_residues(part: &Conjugates) -> Ratio {
    let (degree, residue) = (part.modulus.degree(2), &part.numerators[2]);
    Ratio::from(residue.map(|r| r.coefficient(2, degree - 1))).over(&part.modulus.lead_in(2).into())
}

#[test]
fn local_residues_add_up_to_the_global_one_even_with_awkward_numbers() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..12 {
        // The zeros of two products of powers of the lines `x = a` and `y + slope x = b`.
        let mut offsets = || [number(0), number(awkward::integer(rng))];
        let ([across, along], slope) = ([offsets(), offsets()], number(awkward::integer(rng)));
        let mut product = |form: Ratio, offsets: &[Ratio; 2]| {
            let lines = offsets.iter().flat_map(|offset| vec![form.plus(&offset.negated()); rng.usize(1..5)]);
            lines.fold(number(1), |product, line| product.times(&line))
        };
        let (f, g) = (product(variable(0), &across), product(variable(1).plus(&slope.times(&variable(0))), &along));
        // Adding a multiple of one equation to the other puts zeros at infinity.
        let g = if round % 2 == 0 { g } else { g.plus(&f.times(&wide(&poly(&[(1, 3, 4)])))) };
        let (phi, equations) = (random_numerator(rng), [f, g]);
        finished(STEPS, &equations, || {
            let mut sum = number(0);
            for (x, b) in across.iter().flat_map(|x| along.iter().map(move |b| (x, b))) {
                let point = vec![x.clone(), b.plus(&slope.times(x).negated())];
                sum = sum.plus(&Germ::new(&equations, point).unwrap().residue(&phi).unwrap());
            }
            assert_eq!(sum, global(&phi, &equations));
        });
    }
}

#[test]
fn the_local_route_agrees_with_algorithm_r_and_the_bezoutian() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..12 {
        let (equations, phi) = (random_germ(rng, 2 + round % 4), random_poly(rng, 5, 5));
        let system = System::new(equations.to_vec(), 2).unwrap();
        let method = if round % 4 < 2 { Method::FirstOrder } else { Method::Fastest };
        let origin = [1, 0].map(|var| ZMPoly::variable(3, var));
        let part = residues(&phi, &system, method).unwrap().into_iter().find(|part| part.basis[1..] == origin).unwrap();
        let (germ, line) = (at_origin(&equations.each_ref().map(wide)), part.basis[0].to_dense(2));
        assert_eq!(germ.multiplicity(), part.multiplicity);
        assert_eq!(germ.residue(&wide(&phi)).unwrap(), number(-line.coeff(0)).over(&number(line.lead().clone())));
    }
}

#[test]
fn the_class_gives_the_residue_of_each_monomial() {
    let rng = &mut Rng::with_seed(3);
    let [f, g] = [poly(&[(3, 4, 0), (1, 2, 3)]), poly(&[(2, 0, 5), (1, 3, 2), (-1, 1, 5)])].each_ref().map(wide);
    let germ = at_origin(&[f, g.plus(&variable(3).times(&wide(&poly(&[(1, 5, 0)]))))]);
    let class = germ.class().unwrap();
    assert!(germ.multiplicity() > 12);
    for _ in 0..12 {
        let exps = [rng.u32(..6), rng.u32(..6)];
        let expected = class.iter().find(|term| term.0.exps() == exps).map_or(number(0), |term| term.1.clone());
        assert_eq!(germ.residue(&wide(&poly(&[(1, exps[0].into(), exps[1].into())]))).unwrap(), expected);
    }
}

#[test]
fn putting_numbers_for_parameters_commutes_with_the_local_residue() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..12 {
        let [f, g] = random_germ(rng, 2 + round % 4).each_ref().map(wide);
        let parameter = |k: usize| variable(3 + k.min(round as usize % 3));
        let f = f.plus(&parameter(0).times(&wide(&poly(&[(1, 0, 6)]))));
        let equations = [f, g.plus(&parameter(1).times(&wide(&poly(&[(1, 5, 0)]))))];
        let phi = random_numerator(rng).plus(&parameter(2).times(&variable(0)));
        let expected = at_origin(&equations.each_ref().map(specialized)).residue(&specialized(&phi)).unwrap();
        assert_eq!(specialized(&at_origin(&equations).residue(&phi).unwrap()), expected);
    }
}

#[test]
fn putting_numbers_for_parameters_commutes_with_the_global_residue_and_both_forms() {
    let rng = &mut Rng::with_seed(5);
    for round in 0..4 {
        let f = variable(3).times(&wide(&poly(&[(1, 2, 0)]))).plus(&wide(&random_poly(rng, 1, 1)));
        let g = variable(3 + round % 2).times(&variable(0)).plus(&wide(&poly(&[(3, 0, 1), (1, 0, 0)])));
        let (phi, equations) = (random_numerator(rng), [f, if round < 2 { g } else { g.times(&g) }]);
        let (generic, sum) = (question(&phi, &equations), global(&phi, &equations));
        let special = question(&specialized(&phi), &equations.each_ref().map(specialized));
        assert_eq!(specialized(&sum), global(&special.phi, &special.equations));
        let parts = generic.univariate().unwrap();
        assert_eq!(parts.iter().fold(number(0), |sum, part| sum.plus(&sum_of_residues(part))), sum);
        let (generic, special) = (generic.lexicographic().unwrap(), special.lexicographic().unwrap());
        let at_numbers = |g: &ZMPoly| specialized(&g.clone().into()).num().num().normalized();
        assert_eq!(generic[0].basis.iter().map(at_numbers).collect::<Vec<_>>(), special[0].basis);
    }
}

#[test]
fn both_forms_describe_the_same_points() {
    let rng = &mut Rng::with_seed(6);
    for round in 0..16 {
        let mut awkward = || QMPoly::from(awkward::poly(rng, 2, 3, 1) + ZMPoly::variable(2, round % 2).pow(2));
        let system = match round % 4 {
            0 => System::new(vec![awkward(), awkward() + poly(&[(1, 0, 3)])], 2).unwrap(),
            1 => System::new(random_germ(rng, 3).to_vec(), 2).unwrap(),
            _ => random_system(rng).0,
        };
        // The residues of the Jacobian are rational, so that they separate no points.
        let phi = if round % 3 == 0 { system.jacobian() } else { random_poly(rng, 3, 3) };
        let equations: Vec<Ratio> = system.equations().iter().map(wide).collect();
        let parts = finished(STEPS, &equations, || Integrand::new(&wide(&phi), &equations).conjugates().unwrap());
        let mut expected = finished(STEPS, &equations, || fastest(&phi, &system));
        let sum = |parts: &[Conjugates]| parts.iter().fold(number(0), |sum, part| sum.plus(&sum_of_residues(part)));
        assert_eq!(sum(&parts), global(&wide(&phi), &equations));
        assert_eq!(parts.len(), expected.len());
        for part in &parts {
            let mut found = lexicographic::of_conjugates(part).unwrap();
            found.basis = found.basis.into_iter().map(|g| g.restricted(&[0, 1, 2])).collect();
            expected.swap_remove(expected.iter().position(|own| *own == found).unwrap());
            // From the lexicographic form and back.
            assert_eq!(lexicographic::of_conjugates(&Conjugates::of_basis(found.clone()).unwrap()).unwrap(), found);
        }
    }
}

#[test]
fn the_lifted_lexicographic_basis_is_the_exact_one() {
    let rng = &mut Rng::with_seed(7);
    let equations = [poly(&[(3, 5, 0)]) + random_poly(rng, 4, 4), poly(&[(2, 0, 5)]) + random_poly(rng, 4, 4)];
    let dense = Quotient::of(2, &equations.map(|f| f.into_parts().0)).unwrap();
    let grid = [poly(&[(1, 5, 0), (-2, 0, 0)]), poly(&[(1, 0, 5), (-3, 0, 0)])].map(|f| f.into_parts().0);
    let third = QMPoly::from_dense(2, 0, &QPoly::constant(Rat::new(Int::ONE, Int::new(3))));
    for points in [dense, Quotient::of(2, &grid).unwrap()] {
        for value in [random_poly(rng, 2, 2), third.clone(), poly(&[(1, 2, 0)])] {
            let elements = [points.variables(), vec![value.clone()]].concat();
            assert_eq!(graph(&points, value).unwrap(), points.relations(&elements, &TermOrder::lex()));
        }
    }
}

#[test]
fn terms_that_our_primes_divide_cause_no_false_error() {
    let rng = &mut Rng::with_seed(8);
    for _ in 0..12 {
        // Without the unlucky terms the line x = 0 would be zeros, and the numerator would have a pole.
        let unlucky = number(awkward::unlucky(rng));
        let equations =
            [wide(&poly(&[(1, 2, 0)])), wide(&poly(&[(1, 1, 1)])).plus(&unlucky.times(&wide(&poly(&[(1, 0, 7)]))))];
        let phi = wide(&poly(&[(1, 1, 6)])).over(&variable(0).plus(&unlucky));
        let expected = unlucky.times(&unlucky).recip();
        finished(STEPS, &unlucky, || {
            assert_eq!(at_origin(&equations).multiplicity(), 14);
            assert_eq!(at_origin(&equations).residue(&phi).unwrap(), expected);
            assert_eq!(global(&phi, &equations), expected);
        });
    }
}
