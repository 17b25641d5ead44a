//! The defining properties of bases, on seeded random input.

use fastrand::Rng;

use super::basis::Basis;
use super::domain::Linear;
use super::run::{Run, Selection};
use super::*;
use crate::algebra::{Int, QMPoly, ZMPoly, Zp};

fn random_poly(random: &mut Rng, nvars: usize, degree: usize, terms: usize) -> ZMPoly {
    let mut term = |_| {
        let mut exps = vec![0; nvars];
        (0..random.usize(..=degree)).for_each(|_| exps[random.usize(..nvars)] += 1);
        (exps, Int::new(random.i64(-9..=9)))
    };
    ZMPoly::from_terms(nvars, (0..terms).map(&mut term))
}

fn random_system(random: &mut Rng, nvars: usize) -> Vec<ZMPoly> {
    (0..random.usize(2..=3)).map(|_| random_poly(random, nvars, 3, 4)).collect()
}

fn random_order(random: &mut Rng) -> TermOrder {
    match random.u8(..6) {
        0 => TermOrder::lex(),
        1 => TermOrder::simple(OrderKind::GradedLex),
        2 => TermOrder::eliminating(1),
        3 => TermOrder::matrix(vec![vec![0, 2, 1]]),
        4 => TermOrder::default().with_weights(vec![2, 1, 3]),
        _ => TermOrder::default(),
    }
}

fn exported<D: Linear>(mut basis: Basis<D>) -> Vec<Element<D::Coeff>> {
    basis.interreduce();
    basis.polys.iter().map(|poly| basis.table.export(poly)).collect()
}

fn by_selection<D: Linear>(
    domain: &D,
    space: &Space,
    generators: &[Element<D::Coeff>],
    selection: Selection,
) -> Vec<Element<D::Coeff>> {
    let mut run = Run::new(domain, space, generators, selection);
    let mut budget = 1000;
    while !run.advance(budget) {
        budget *= 2;
    }
    exported(run.basis)
}

fn finished_guide(space: &Space, generators: &[Element<Int>], field: SmallPrime) -> Run<SmallPrime> {
    let images = trace::images(&Integers::Q, space, generators, field).unwrap();
    let mut guide = Run::new(&field, space, &images, Selection::Homogenized);
    guide.advance(u64::MAX);
    guide
}

/// Checks every pair with no criterion, and that every way to the basis gives the same one.
fn check_all_ways(space: &Space, generators: &[Element<Int>]) {
    let expected = Integers::Q.basis(space, generators);
    let mut check = Basis::with_inputs(&Integers::Q, space, generators);
    for element in &expected {
        let poly = check.table.import(element);
        check.push(poly, 0);
    }
    let pairs = (0..expected.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let pairs: Vec<_> =
        pairs.filter(|&(i, j)| check.table.position(check.head(i)) == check.table.position(check.head(j))).collect();
    let sources = pairs.into_iter().map(|(i, j)| echelon::Source::Pair(i, j));
    for source in sources.chain((0..generators.len()).map(echelon::Source::Input)) {
        assert!(check.remainder_of(source, Depth::Head).poly.monos.is_empty(), "{generators:?}");
    }
    assert_eq!(by_selection(&Integers::Q, space, generators, Selection::Homogenized), expected);

    let field = SmallPrime::new(Zp::new(2147483647)).unwrap();
    let guide = finished_guide(space, generators, field);
    let replayed = trace::replay(Basis::with_inputs(&Integers::Q, space, generators), &guide.rounds).unwrap();
    assert_eq!(exported(replayed), expected);

    let images: Vec<_> = generators.iter().map(|generator| generator.map(|c| field.integer(c))).collect();
    let monic = |element: &Element<Int>| {
        let inverse = field.inverse(field.integer(&element.coeffs()[0]));
        element.map(|c| field.times(&field.integer(c), &inverse))
    };
    let expected: Vec<_> = expected.iter().map(monic).collect();
    assert_eq!(field.basis(space, &images), expected);
    assert_eq!(by_selection(&field, space, &images, Selection::Homogenized), expected);
}

#[test]
fn s_polynomials_of_ideals_reduce_to_zero() {
    let mut random = Rng::with_seed(1);
    for _ in 0..150 {
        let generators: Vec<_> = random_system(&mut random, 3).iter().map(Element::from_poly).collect();
        check_all_ways(&Space::commutative(3, random_order(&mut random)), &generators);
    }
}

#[test]
fn s_polynomials_of_modules_reduce_to_zero() {
    let mut random = Rng::with_seed(2);
    let modules = [
        ModuleOrder::TermFirst,
        ModuleOrder::PositionFirst,
        ModuleOrder::DegreeFirst,
        ModuleOrder::Eliminating(1),
        ModuleOrder::Shifted { shifts: vec![0, 2], base: Box::default() },
        ModuleOrder::Reversed(Box::default()),
    ];
    for module in modules.iter().cycle().take(60) {
        let mut vector = |_| {
            let poly = Element::from_poly(&random_poly(&mut random, 2, 3, 5));
            poly.filter_map(|_, coeff| Some((random.u32(1..=2), coeff.clone())))
        };
        let generators: Vec<_> = (0..3).map(&mut vector).collect();
        check_all_ways(&Space::commutative(2, TermOrder::default().with_module(module.clone())), &generators);
    }
}

#[test]
fn s_polynomials_of_weyl_ideals_reduce_to_zero() {
    let mut random = Rng::with_seed(3);
    for nvars in [4, 5].into_iter().cycle().take(60) {
        let generators: Vec<_> = (0..2).map(|_| Element::from_poly(&random_poly(&mut random, nvars, 2, 3))).collect();
        check_all_ways(&Space::weyl(nvars, TermOrder::default()).unwrap(), &generators);
    }
}

/// The product of two polynomials as operators.
fn weyl_product(space: &Space, left: &ZMPoly, right: &ZMPoly) -> ZMPoly {
    let (left, right, mut terms) = (Element::from_poly(left), Element::from_poly(right), Vec::new());
    for (a, b) in left.terms().flat_map(|a| right.terms().map(move |b| (a, b))) {
        space.product_terms(a.0, b.0, |exps, weight| {
            terms.push((exps.iter().map(|&e| e as u64).collect::<Vec<_>>(), a.2 * b.2 * weight));
        });
    }
    ZMPoly::from_terms(space.nvars, terms)
}

#[test]
fn the_weighted_weyl_product_is_associative_and_homogeneous() {
    let mut random = Rng::with_seed(7);
    for _ in 0..60 {
        let weights: Vec<i64> = (0..4).map(|_| random.i64(0..5)).chain([1]).collect();
        let space = Space::weyl_unchecked(5, TermOrder::default().with_weights(weights));
        let [a, b, c] = [(); 3].map(|()| random_poly(&mut random, 5, 3, 5));
        let times = |left: &ZMPoly, right: &ZMPoly| weyl_product(&space, left, right);
        assert_eq!(times(&times(&a, &b), &c), times(&a, &times(&b, &c)));

        let [left, right] = [(); 2].map(|()| [(); 5].map(|()| random.i32(0..4)));
        let degree = space.order.degree(&left) + space.order.degree(&right);
        space.product_terms(&left, &right, |exps, _| assert_eq!(space.order.degree(exps), degree));
    }
}

#[test]
fn s_polynomials_of_weighted_weyl_ideals_reduce_to_zero() {
    let mut random = Rng::with_seed(8);
    for lowest in [1, 0].into_iter().cycle().take(40) {
        let weights = vec![random.i64(lowest..3), random.i64(1..4), 1];
        let generators: Vec<_> = (0..2).map(|_| Element::from_poly(&random_poly(&mut random, 3, 2, 3))).collect();
        let order = TermOrder::simple(OrderKind::GradedLex).with_weights(weights);
        check_all_ways(&Space::weyl(3, order).unwrap(), &generators);
    }
}

#[test]
fn a_truncated_basis_is_the_start_of_the_whole() {
    let mut random = Rng::with_seed(9);
    let space = Space::commutative(3, TermOrder::lex());
    for limit in (2..7).cycle().take(40) {
        let form = |_| Element::from_poly(&random_poly(&mut random, 3, 6, 3)).initial_form(&[1, 1, 1]);
        let generators: Vec<_> = (0..3).map(form).collect();
        let is_low = |element: &Element<Int>| element.terms().all(|term| space.order.degree(term.0) <= limit);
        let low = |basis: Vec<Element<Int>>| basis.into_iter().filter(is_low).collect::<Vec<_>>();
        let truncated = Integers::Q.truncated_basis(&space, &generators, limit);
        assert_eq!(low(truncated), low(Integers::Q.basis(&space, &generators)));
    }
}

#[test]
fn cofactors_and_quotients_multiply_back() {
    let mut random = Rng::with_seed(4);
    let combination = |factors: &[QMPoly], polys: &[ZMPoly]| {
        factors.iter().zip(polys).fold(QMPoly::from(ZMPoly::zero(3)), |sum, (c, f)| sum + c * QMPoly::from(f.clone()))
    };
    for _ in 0..60 {
        let (generators, order) = (random_system(&mut random, 3), random_order(&mut random));
        let (polys, cofactors): (Vec<_>, Vec<_>) = basis_with_cofactors(&generators, &order).into_iter().unzip();
        assert_eq!(polys, basis(&generators, &order));
        for (poly, cofactors) in polys.iter().zip(&cofactors) {
            assert_eq!(combination(cofactors, &generators), poly.clone().into());
        }
        let dividend = QMPoly::new(random_poly(&mut random, 3, 5, 6), Int::new(6));
        let (quotients, remainder) = divide(&dividend, &polys, &order);
        assert!(Reducer::new(3, &polys, &order).reduces_to_zero((&dividend - &remainder).num()));
        assert_eq!(combination(&quotients, &polys) + remainder, dividend);
    }
}

#[test]
fn parameters_agree_with_a_block_order() {
    let mut random = Rng::with_seed(5);
    for _ in 0..40 {
        let (generators, order) = (random_system(&mut random, 3), TermOrder::default());
        let found = basis_with_parameters(&generators, 2, &order);
        let by_blocks = basis(&generators, &TermOrder::eliminating(2));
        let split = |polys: &[ZMPoly]| polys.iter().map(|poly| polys::split_parameters(poly, 2)).collect::<Vec<_>>();
        let space = Space::commutative(2, order);
        let rational = Parameters::over_q(1);
        let expected = rational.interreduced(&space, &split(&by_blocks));
        assert_eq!(rational.basis(&space, &split(&generators)), expected);
        assert_eq!(rational.interreduced(&space, &split(&found)), expected);

        let field = Zp::new(101);
        let modular = Parameters { count: 1, field: Some(field) };
        let images: Vec<ZMPoly> = generators.iter().map(|poly| poly.map(|c| field.int(c).into())).collect();
        let by_blocks = basis_mod(&generators, &TermOrder::eliminating(2), field);
        assert_eq!(modular.interreduced(&space, &split(&by_blocks)), modular.basis(&space, &split(&images)));
    }
}

#[test]
fn an_unlucky_prime_is_found_out() {
    // Modulo 7 the generators x + y and x + 8 y coincide.
    let line = |c| Element::from_poly(&ZMPoly::from_terms(2, [([1, 0], Int::ONE), ([0, 1], Int::new(c))]));
    let (space, generators) = (Space::commutative(2, TermOrder::default()), [line(1), line(8)]);
    let guide = finished_guide(&space, &generators, SmallPrime::new(Zp::new(7)).unwrap());
    let mut replayed = trace::replay(Basis::with_inputs(&Integers::Q, &space, &generators), &guide.rounds).unwrap();
    assert!(!trace::is_complete_intersection(&guide));
    assert!(!trace::is_complete(&mut replayed, true));
}

#[test]
fn sort_keys_never_contradict_the_order() {
    let mut random = Rng::with_seed(6);
    for _ in 0..600 {
        let nvars = [1, 3, 12, 40][random.usize(..4)];
        let module = random_module_order(&mut random, nvars);
        let space = Space::commutative(nvars, random_order(&mut random).with_module(module)).tagged_from(4);
        for _ in 0..40 {
            let choices = &[0, 0, 0, 0, 0, 1, 1, 254, 255, 5000][..random.usize(6..=10)];
            let exps: Vec<i32> = (0..nvars).map(|_| choices[random.usize(..choices.len())]).collect();
            let (a, mut b) = ((exps.clone(), random.u32(1..6)), (exps, random.u32(1..6)));
            (0..random.u8(..3)).for_each(|_| b.0.swap(random.usize(..nvars), random.usize(..nvars)));
            b.0[random.usize(..nvars)] += random.i32(0..2);
            let by_key = space.sort_key(&a.0, a.1).cmp(&space.sort_key(&b.0, b.1));
            assert!(by_key.is_eq() || by_key == space.compare((&a.0, a.1), (&b.0, b.1)), "{space:?} {a:?} {b:?}");
        }
    }
}

fn random_module_order(random: &mut Rng, nvars: usize) -> ModuleOrder {
    match random.u8(..9) {
        0 => ModuleOrder::TermFirst,
        1 => ModuleOrder::PositionFirst,
        2 => ModuleOrder::DegreeFirst,
        3 => ModuleOrder::ranked(vec![3, 1]),
        4 => ModuleOrder::Eliminating(1),
        5 => ModuleOrder::Reversed(Box::new(random_module_order(random, nvars))),
        6 => {
            let base = if random.bool() { ModuleOrder::TermFirst } else { ModuleOrder::DegreeFirst };
            ModuleOrder::Shifted { shifts: vec![1, -1, 0], base: Box::new(base) }
        }
        _ => {
            let mut head = |_| ((0..nvars).map(|_| random.i32(-3..2).max(0)).collect(), random.u32(1..=3));
            let heads = (0..3).map(&mut head).collect();
            random_module_order(random, nvars).schreyer(heads)
        }
    }
}

/// Quadrics with most of their terms, whose matrices are large enough for mixing.
fn dense_system(random: &mut Rng, nvars: usize) -> Vec<Element<Int>> {
    (0..nvars).map(|_| Element::from_poly(&random_poly(random, nvars, 2, 150))).collect()
}

fn check_matrices_against_buchberger<D: Linear<Coeff: PartialEq + std::fmt::Debug>>(field: &D, random: &mut Rng) {
    let image = |position, coeff: &Int| Some((position, field.integer(coeff))).filter(|term| !field.is_zero(&term.1));
    let generators: Vec<_> = dense_system(random, 7).iter().map(|generator| generator.filter_map(image)).collect();
    let space = Space::commutative(7, TermOrder::default());
    let expected = by_selection(field, &space, &generators, Selection::Sugar);
    assert_eq!(field.basis(&space, &generators), expected);
    assert_eq!(by_selection(field, &space, &generators, Selection::Degree), expected);
}

#[test]
fn matrices_with_and_without_mixing_agree_with_buchberger_for_primes_of_every_size() {
    let random = &mut Rng::with_seed(10);
    for prime in [3, 31991, 2147483647] {
        check_matrices_against_buchberger(&SmallPrime::new(Zp::new(prime)).unwrap(), random);
    }
    check_matrices_against_buchberger(&WordPrime(Zp::new((1 << 63) - 25)), random);
    check_matrices_against_buchberger(&Integers::modulo((&Int::ONE << 89u64) - Int::ONE), random);
}

#[test]
fn degrees_of_positions_make_syzygy_problems_homogeneous_and_leave_the_basis() {
    let mut random = Rng::with_seed(11);
    let space = Space::commutative(3, TermOrder::default().with_module(ModuleOrder::PositionFirst));
    for _ in 0..20 {
        let mut generator = |position| {
            let form = Element::from_poly(&random_poly(&mut random, 3, 3, 30)).initial_form(&[1, 1, 1]);
            let mut generator = form.filter_map(|_, coeff| Some((1, coeff.clone())));
            generator.push(&[0; 3], position, Int::ONE);
            generator
        };
        let generators: Vec<_> = (2..5).map(&mut generator).collect();
        let shifted = Basis::with_inputs(&Integers::Q, &space.shifted_for(&generators).unwrap(), &generators);
        assert!(shifted.inputs.iter().all(|input| shifted.table.is_homogeneous(&input.monos)));
        let expected = by_selection(&Integers::Q, &space, &generators, Selection::Sugar);
        assert_eq!(Integers::Q.basis(&space, &generators), expected);
    }
}

#[test]
fn chosen_divisors_divide_as_a_fresh_list_does() {
    let mut random = Rng::with_seed(12);
    let space = Space::commutative(3, TermOrder::default());
    let mut draw = |degree| Element::from_poly(&random_poly(&mut random, 3, degree, 4));
    let (all, dividends): (Vec<_>, Vec<_>) = (0..30).map(|_| (draw(3), draw(6))).unzip();
    let (mut kept, mut numbers) = (Divider::new(&Integers::Q, &space, &all), Vec::new());
    for dividend in dividends.iter().cycle().take(200) {
        numbers.truncate(random.usize(..8));
        numbers.push(random.usize(..all.len()));
        kept.choose(&numbers);
        let listed: Vec<_> = numbers.iter().map(|&number| all[number].clone()).collect();
        let expected = Divider::new(&Integers::Q, &space, &listed).remainder(dividend, Depth::Full);
        assert_eq!(kept.remainder(dividend, Depth::Full), expected);
    }
}

/// The basis from many primes, which must be the one from the exact replay.
fn lifted_basis(space: &Space, generators: &[Element<Int>]) -> Option<Vec<Element<Int>>> {
    let graded = Integers::Q.basis(&space.graded(), generators);
    let guide = finished_guide(space, &graded, SmallPrime::new(Zp::new(8388593)).unwrap());
    let exact = trace::replay(Basis::with_inputs(&Integers::Q, space, &graded), &guide.rounds).unwrap();
    multimodular::basis(space, &graded, &guide.rounds).inspect(|lifted| assert_eq!(*lifted, exact.into_elements()))
}

#[test]
fn a_basis_from_many_primes_is_the_exact_one() {
    let mut random = Rng::with_seed(13);
    for _ in 0..60 {
        let mut generators: Vec<_> = random_system(&mut random, 3).iter().map(Element::from_poly).collect();
        generators[0] = generators[0].map(|coeff| coeff * Int::new(random.i64(1..1 << 40)));
        assert!(lifted_basis(&Space::commutative(3, random_order(&mut random)), &generators).is_some());
    }
}

#[test]
fn lifting_survives_unlucky_primes() {
    let primes: Vec<i64> = crate::algebra::modular::primes_below(1 << 31).take(2).map(|p| p.modulus() as i64).collect();
    let space = Space::commutative(3, TermOrder::lex());
    let poly = |terms: &[([u64; 3], i64)]| {
        Element::from_poly(&ZMPoly::from_terms(3, terms.iter().map(|&(exps, coeff)| (exps, Int::new(coeff)))))
    };
    // Modulo p, the second generator loses its head.
    let with_head = |p| [poly(&[([0, 2, 0], 1), ([1, 0, 0], 1)]), poly(&[([0, 0, 3], 1), ([1, 0, 0], p)])];
    for &prime in &primes {
        assert!(lifted_basis(&space, &with_head(prime)).is_some());
    }
    // Modulo the prime of the recipe, the term z of the difference vanishes.
    let hidden = [
        poly(&[([0, 2, 0], 1), ([1, 0, 0], 1), ([0, 0, 1], 1)]),
        poly(&[([0, 0, 3], 1), ([1, 0, 0], 1), ([0, 0, 1], 1 + primes[0])]),
    ];
    assert!(lifted_basis(&space, &hidden).is_none());
}
