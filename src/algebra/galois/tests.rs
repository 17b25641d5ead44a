//! The laws of fields, of factors and of curves, in each kind of field.

use std::sync::Arc;

use fastrand::Rng;

use super::elliptic::{Plane, Point};
use super::{BinaryField, ExtensionField, Galois, PrimeField, SmallField, integers, sparse_irreducible};
use crate::algebra::gcd::Domain;
use crate::algebra::modular::poly::{Residues, trimmed};
use crate::algebra::modular::{Field, Polys};
use crate::algebra::{Int, MPoly, factor};

fn fields() -> Vec<Arc<dyn Galois>> {
    let prime = |p: Int| Arc::new(PrimeField::new(p));
    let binary = |degree| Arc::new(BinaryField::new(&sparse_irreducible(degree).unwrap()));
    let small = |p, degree| Arc::new(SmallField::new(p, degree).unwrap());
    let tower = |base: Arc<SmallField>| Arc::new(ExtensionField::new(base.clone(), &base.first_irreducible(3)));
    let mersenne = |bits: u64| (&Int::ONE << bits) - Int::ONE;
    vec![
        prime(Int::new(2)),
        prime(Int::new(7)),
        prime(mersenne(64) - Int::new(58)),
        prime(mersenne(127)),
        Arc::new(BinaryField::new(&Int::new(3))),
        binary(2),
        binary(64),
        binary(65),
        Arc::new(ExtensionField::new(prime(mersenne(31)), &integers(&[3, 0, 3]))),
        small(2, 1),
        small(2, 5),
        small(5, 3),
        small(13, 1),
        small(32003, 1),
        tower(small(3, 2)),
    ]
}

fn monic(field: &dyn Galois, degree: usize, rng: &mut Rng) -> Vec<Int> {
    (0..degree).map(|_| field.drawn(rng)).chain([Int::ONE]).collect()
}

#[test]
fn the_laws_of_a_field_hold() {
    let rng = &mut Rng::with_seed(1);
    for field in fields() {
        assert!(field.is_field());
        for _ in 0..10 {
            let [a, b, c] = [(); 3].map(|()| field.drawn(rng));
            assert_eq!(field.times(&a, &field.plus(&b, &c)), field.inner(&[a.clone(), a.clone()], &[b.clone(), c]));
            assert_eq!(field.plus(&field.minus(&a, &b), &b), a);
            assert_eq!(field.power(&a, &field.size()).as_ref(), Some(&a));
            assert_eq!(
                field.reciprocal(&a).map(|inverse| field.times(&a, &inverse)),
                (!a.is_zero()).then_some(Int::ONE)
            );
        }
    }
}

#[test]
fn a_reducible_modulus_is_noticed() {
    let gaussian = ExtensionField::new(Arc::new(PrimeField::new(Int::new(5))), &integers(&[1, 0, 1]));
    assert!(!PrimeField::new(Int::new(15)).is_field() && !gaussian.is_field());
    assert_eq!(gaussian.reciprocal(&gaussian.element(&integers(&[2, 1]))), None);
    // There are 30 irreducible polynomials of degree 8 over GF(2), and 56 of degree 9.
    assert_eq!((256..1024).filter(|&f| BinaryField::new(&Int::new(f)).is_field()).count(), 86);
}

#[test]
fn long_and_sparse_products_are_the_plain_ones() {
    let rng = &mut Rng::with_seed(2);
    for field in fields() {
        let (field, ring) = (&*field, Polys(&*field));
        let (a, b) = (monic(field, 20, rng), monic(field, 9, rng));
        let sparse = |f: &[Int]| MPoly::from_terms(1, (0..).zip(f).map(|(e, c)| ([e], c.clone())));
        for other in [&a, &b] {
            let plain = sparse(&a).times_in(&sparse(other), field);
            assert_eq!(sparse(&ring.mul(&a, other)), plain);
            assert_eq!(field.product(&sparse(&a), &sparse(other)), plain);
            assert_eq!(ring.mul_series(&a, other, 12), ring.mul(&a, other)[..12]);
        }
    }
}

#[test]
fn factors_multiply_back_and_are_irreducible() {
    let rng = &mut Rng::with_seed(3);
    for field in fields() {
        let (field, ring) = (&*field, Polys(&*field));
        let multiplicity = field.prime().to_i64().filter(|&p| p < 6).unwrap_or(2) as usize;
        let mut parts: Vec<_> = [1, 1, 2, 5].map(|degree| monic(field, degree, rng)).into();
        parts.extend(vec![monic(field, 2, rng); multiplicity]);
        let (f, mut powers) = (ring.product(&parts), Vec::new());
        for (factor, multiplicity) in field.factors(&f) {
            let (residues, mut power) = (Residues::new(ring, &factor), integers(&[0, 1]));
            for _ in 0..(factor.len() - 1) / 2 {
                power = residues.long_pow(&power, &field.size());
                assert_eq!(ring.gcd(&factor, &ring.sub(&power, &integers(&[0, 1]))), [Int::ONE]);
            }
            assert!(!powers.contains(&factor));
            powers.extend(vec![factor; multiplicity as usize]);
        }
        assert_eq!(ring.product(&powers), f);
    }
}

#[test]
fn planted_factors_in_several_variables_are_found_over_small_fields() {
    let rng = &mut Rng::with_seed(4);
    for (p, degree) in [(2, 2), (3, 2), (2, 11), (5, 1)] {
        let field = &SmallField::new(p, degree).unwrap();
        // Each is linear in one variable, with coprime coefficients.
        let mut planted = |exps: [[u64; 3]; 3]| {
            MPoly::sorted(3, exps.concat(), (0..3).map(|_| field.random_unit(rng)).collect()).monic(field)
        };
        let mut expected = vec![
            (planted([[1, 1, 0], [0, 0, 2], [0, 0, 0]]), 1),
            (planted([[2, 0, 0], [0, 1, 0], [0, 0, 3]]), 1),
            (planted([[2, 0, 1], [1, 2, 0], [0, 0, 0]]), p),
        ];
        let copies = expected.iter().flat_map(|(factor, count)| vec![factor; *count as usize]);
        let product = copies.fold(field.monomial(&[0; 3]), |product, factor| product.times_in(factor, field));
        expected.sort_by(|a, b| factor::order::compare(&a.0, &b.0));
        assert_eq!(factor::modular(&product, field).factors, expected);
    }
}

#[test]
fn points_on_a_curve_form_a_group() {
    let rng = &mut Rng::with_seed(5);
    for field in fields().iter().filter(|field| field.size() > Int::new(30)) {
        let (field, plane, is_binary) = (&**field, Plane(&**field), !field.size().is_odd());
        let curve = [field.drawn(rng), field.drawn(rng).max(Int::ONE)];
        // The equation in y at `x`.
        let equation = |x: &Int| {
            let (square, cube) = (field.times(x, x), field.times(x, &field.times(x, x)));
            let middle = field.times(&curve[0], if is_binary { &square } else { x });
            let right = field.plus(&field.plus(&cube, &middle), &curve[1]);
            vec![field.minus(&Int::ZERO, &right), if is_binary { x.clone() } else { Int::ZERO }, Int::ONE]
        };
        let affine = |point: Option<Point>| {
            let [x, y, z] = point?;
            let [x, y] = [x, y].map(|c| field.times(&c, &field.reciprocal(&z).unwrap()));
            assert!(trimmed(Polys(field).rem(&equation(&x), &[field.minus(&Int::ZERO, &y), Int::ONE])).is_empty());
            Some([x, y])
        };
        let [p, q] = [(); 2].map(|()| {
            loop {
                let (x, z) = (field.drawn(rng), field.drawn(rng).max(Int::ONE));
                if let [root, _] = &field.factors(&equation(&x))[0].0[..] {
                    break Some([field.times(&x, &z), field.times(&field.minus(&Int::ZERO, root), &z), z]);
                }
            }
        });
        let sum = |a: &Option<Point>, b: &Option<Point>| match (a, b) {
            (Some(a), Some(b)) => plane.sum(&curve, a, b),
            _ => a.clone().or(b.clone()),
        };
        assert_eq!(affine(sum(&sum(&p, &p), &q)), affine(sum(&p, &sum(&q, &p))));
        assert_eq!(affine(sum(&sum(&p, &q), &q.clone().map(|q| plane.negated(q)))), affine(p.clone()));
        assert_eq!(sum(&p, &p.clone().map(|p| plane.negated(p))), None);
    }
}
