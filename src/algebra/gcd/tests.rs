use fastrand::Rng;

use super::{Domain, Integers, inverse_mod, multivariate, resultant, subresultants, with_cofactors};
use crate::algebra::{Int, QPoly, ZMPoly, ZPoly, Zp, awkward};

/// Awkward problems that take more steps than this count as a hang.
const STEPS: u64 = 5_000_000;

/// Variables, terms, degree and bits.
const SHAPES: [(usize, usize, u64, u64); 8] = [
    (1, 6, 9, 300),
    (1, 3, 40, 3),
    (2, 2, 3, 2),
    (2, 12, 4, 90),
    (3, 3, 2, 2),
    (3, 14, 3, 9),
    (5, 5, 2, 70),
    (9, 6, 3, 5),
];

#[test]
fn common_factors_are_found() {
    let rng = &mut Rng::with_seed(1);
    for (nvars, terms, degree, bits) in SHAPES {
        for _ in 0..10 {
            let [a, b, c] = [(); 3].map(|()| {
                let (terms, degree) = (rng.usize(1..=terms), rng.u64(1..=degree));
                ZMPoly::random(rng, nvars, terms, degree, bits)
            });
            let (left, right) = (&a * &c, &b * &c * &c);
            let (gcd, u, v) = with_cofactors(&left, &right);
            assert!(&gcd * &u == left && &gcd * &v == right && gcd == gcd.normalized());
            assert!(gcd.exact_div(&c.normalized()).is_some() && multivariate(&u, &v).is_constant());
            for field in [2, 3, 32003].map(Zp::new) {
                let [left, right, c] = [&left, &right, &c].map(|f| f.image(field));
                let (gcd, [u, v]) = field.cofactors(&left, &right);
                assert!(field.times(&gcd, &u) == left && field.times(&gcd, &v) == right);
                assert!(gcd.is_zero() || field.exact_div(&gcd, &c).is_some());
            }
        }
    }
}

#[test]
fn unlucky_primes_do_no_harm() {
    let p = Int::from(crate::algebra::modular::large_primes().next().unwrap().modulus());
    let (x, y) = (ZMPoly::variable(2, 0), ZMPoly::variable(2, 1));
    let (p, one) = (ZMPoly::constant(2, p), ZMPoly::one(2));
    for common in [&x * &y + &p * &y + &one, &p * &x * &x + &y, one.clone()] {
        let (a, b) = (&common * (&x + &y), &common * (&x + &y + &p));
        assert_eq!(multivariate(&a, &b), common);
        assert_eq!(resultant(&(&a + &one), &(&b * &x + &p), 0), subresultants(&(&a + &one), &(&b * &x + &p), 0).0);
    }
}

#[test]
fn resultants_agree_with_subresultants() {
    let rng = &mut Rng::with_seed(2);
    for (nvars, terms, degree, bits) in
        [(1, 9, 9, 200), (2, 3, 4, 3), (2, 9, 5, 40), (3, 5, 4, 30), (4, 4, 3, 4), (6, 4, 3, 4)]
    {
        for round in 0..12 {
            let [a, b] = [(); 2].map(|()| ZMPoly::random(rng, nvars, terms, degree, bits));
            let b = if round == 0 { &a * &b } else { b };
            assert_eq!(resultant(&a, &b, round % nvars), subresultants(&a, &b, round % nvars).0);
        }
    }
}

#[test]
fn inverses_modulo_a_polynomial() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..60 {
        let [a, b, c] = [9, 12, 3].map(|limit| {
            let degree = rng.usize(..limit);
            QPoly::new(ZPoly::random(rng, degree, [2, 20, 150][round % 3]), Int::new(6))
        });
        let is_coprime = super::univariate(a.num(), b.num()).degree() == 0;
        assert_eq!(inverse_mod(&a, b.num()).is_some(), is_coprime);
        if let Some(inverse) = inverse_mod(&a, b.num()) {
            assert!((&inverse * &a - QPoly::one()).rem(b.num()).is_zero());
            assert_eq!(inverse_mod(&inverse, b.num()), Some(a.rem(b.num())));
        }
        assert!(c.degree() == 0 || inverse_mod(&(&a * &c), (&b * &c).num()).is_none());
    }
}

#[test]
fn huge_sparse_degrees_need_no_dense_image() {
    let [x, y] = [0, 1].map(|var| ZMPoly::variable(2, var));
    let (huge, one) = (x.pow(1 << 40), ZMPoly::one(2));
    assert_eq!(multivariate(&(&huge + &one), &(&x * &x + &x + &one)), one);
    assert_eq!(multivariate(&(&huge - &one), &(x.pow(3 << 38) - &one)), x.pow(1 << 38) - &one);
    let common = &huge + &x + &one;
    assert_eq!(multivariate(&(&common * (&y + &x)), &(&common * (&y - &one))), common);
}

#[test]
fn awkward_common_factors_are_found() {
    let rng = &mut Rng::with_seed(4);
    for (nvars, terms, degree) in [(1, 4, 5), (2, 3, 1), (2, 4, 3), (3, 4, 2), (5, 3, 1)] {
        for round in 0..80 {
            let [a, b, c] = [(); 3].map(|()| awkward::poly(rng, nvars, terms, degree));
            let b = if round % 2 == 0 { awkward::twin(rng, &a) } else { b };
            let (left, right) = (&a * &c, &b * &c);
            let (gcd, u, v) = awkward::finished(STEPS, &(&left, &right), || with_cofactors(&left, &right));
            assert!(&gcd * &u == left && &gcd * &v == right && gcd.exact_div(&c.normalized()).is_some());
            let mut shared = (0..nvars).filter(|&var| u.degree(var) > 0 && v.degree(var) > 0);
            assert!(shared.all(|var| !subresultants(&u, &v, var).0.is_zero()), "{left:?} {right:?}");
        }
    }
}

#[test]
fn awkward_resultants_agree_with_subresultants() {
    let rng = &mut Rng::with_seed(5);
    for nvars in [1, 2, 3].repeat(20) {
        let a = awkward::poly(rng, nvars, 4, 4);
        let b = if rng.bool() { awkward::twin(rng, &a) } else { awkward::poly(rng, nvars, 4, 4) };
        if !b.is_zero() {
            assert_eq!(awkward::finished(STEPS, &(&a, &b), || resultant(&a, &b, 0)), subresultants(&a, &b, 0).0);
        }
    }
}

#[test]
fn awkward_inverses_multiply_to_one() {
    let rng = &mut Rng::with_seed(6);
    for _ in 0..100 {
        let modulus = awkward::poly(rng, 1, 6, 6);
        let a = if rng.bool() { awkward::twin(rng, &modulus).to_dense(0) } else { awkward::dense(rng, 5) };
        let (a, modulus) = (QPoly::from(a), modulus.to_dense(0));
        match awkward::finished(STEPS, &(&a, &modulus), || inverse_mod(&a, &modulus)) {
            Some(inverse) => assert!((&inverse * &a - QPoly::one()).rem(&modulus).is_zero()),
            None => assert!(super::univariate(a.num(), &modulus).degree() > 0),
        }
    }
}

/// Few terms with awkward coefficients, and exponents up to `degrees`.
fn sparse(rng: &mut Rng, degrees: &[u64], terms: usize) -> ZMPoly {
    let term = |_| (degrees.iter().map(|&degree| rng.u64(..=degree)).collect::<Vec<_>>(), awkward::integer(rng));
    ZMPoly::from_terms(degrees.len(), (0..terms).map(term)) + ZMPoly::one(degrees.len())
}

#[test]
fn sparse_interpolation_agrees_with_dense_images() {
    let rng = &mut Rng::with_seed(7);
    for degrees in [&[2, 150][..], &[110, 3], &[2, 1, 130], &[1, 2, 120, 3]].repeat(6) {
        let [a, b, c] = [(); 3].map(|()| sparse(rng, degrees, 3));
        let b = if rng.bool() { awkward::twin(rng, &a) } else { b };
        let (left, right) = (&a * &c, &b * &c);
        let found = awkward::finished(STEPS, &(&left, &right), || Integers.cofactors(&left, &right));
        assert_eq!(found, Integers.search([&left, &right]));
        for field in [2, 32003].map(Zp::new) {
            let [left, right] = [&left, &right].map(|f| f.image(field));
            if !left.is_constant() && !right.is_constant() {
                assert_eq!(field.cofactors(&left, &right), field.search([&left, &right]));
            }
        }
    }
}

#[test]
fn high_sparse_degrees_take_few_steps() {
    let (rng, huge) = (&mut Rng::with_seed(8), 1 << 30);
    // The degrees of the gcd, and those of its cofactors.
    let shapes: [[&[u64]; 2]; 6] = [
        [&[huge], &[5]],
        [&[huge, huge, huge], &[3, 3, 3]],
        [&[3, 1 << 20, 1 << 20], &[4, 1 << 20, 1 << 20]],
        [&[200, 300], &[300, 200]],
        [&[2, 3], &[200, 1 << 20]],
        [&[100, 200, 300], &[100, 200, 300]],
    ];
    for [common, own] in shapes.repeat(2) {
        let [a, b, c] = [own, own, common].map(|degrees| sparse(rng, degrees, 3));
        let (left, right) = (&a * &c, &b * &c);
        let (gcd, u, v) = awkward::finished(STEPS, &(&left, &right), || with_cofactors(&left, &right));
        assert!(&gcd * &u == left && &gcd * &v == right && gcd == c.normalized());
    }
}
