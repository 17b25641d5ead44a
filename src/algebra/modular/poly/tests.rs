use fastrand::Rng;

use super::{Grid, Poly, Polys};
use crate::algebra::modular::{CrtTree, Extension, Field, common_fractions, large_primes, primes_below};
use crate::algebra::{Int, Zp, awkward};

fn monic(field: impl Field, degree: usize, rng: &mut Rng) -> Poly {
    (0..degree).map(|_| field.random(rng)).chain([1]).collect()
}

fn check_arithmetic(field: impl Field, max_degree: usize, rng: &mut Rng) {
    let ring = Polys(field);
    let [a, b, c] = [(); 3].map(|()| ring.scaled(&monic(field, rng.usize(1..max_degree), rng), field.random_unit(rng)));
    let (left, right) = (ring.mul(&a, &c), ring.mul(&b, &c));
    assert_eq!(left, ring.convolve(&a, &c, left.len()));
    let (quotient, rest) = ring.div_rem(&left, &b);
    assert!(rest.len() < b.len() && ring.add(&ring.mul(&quotient, &b), &rest) == left);
    let gcd = ring.gcd(&a, &b);
    assert_eq!(ring.gcd(&left, &right), ring.monic(&ring.mul(&gcd, &c)));
    let a = ring.rem(&a, &b);
    let (num, den) = ring.resultant(b.clone(), a.clone());
    match ring.inverse(&a, &b) {
        Some((inverse, resultant)) => {
            assert!(ring.rem(&ring.mul(&a, &inverse), &b) == [1] && field.mul(resultant, den) == num)
        }
        None => assert!(gcd.len() > 1 && num == 0),
    }
}

fn check_factoring(field: impl Field, max_degree: usize, rng: &mut Rng) {
    let ring = Polys(field);
    let f = monic(field, rng.usize(1..max_degree), rng);
    if ring.is_squarefree(&f) {
        let factors = ring.irreducible_factors(&f, rng);
        assert_eq!(ring.product(&factors), f);
        for factor in factors {
            let residues = super::Residues::new(ring, &factor);
            let mut power = vec![0, 1];
            for _ in 0..(factor.len() - 1) / 2 {
                power = residues.pow(&power, field.order());
                assert_eq!(ring.gcd(&factor, &ring.sub(&power, &[0, 1])), [1]);
            }
        }
    }
}

#[test]
fn prime_fields() {
    let rng = &mut Rng::with_seed(1);
    for p in [2, 3, 251, (1 << 31) - 1, 4294967291, (1 << 63) - 25] {
        for max_degree in [4, 9, 30, 30, 60, 60, 300] {
            check_arithmetic(Zp::new(p), max_degree, rng);
            check_factoring(Zp::new(p), max_degree.min(if p < 300 { 70 } else { 20 }), rng);
        }
    }
    check_arithmetic(Zp::new(3), 2500, rng);
    check_arithmetic(Zp::new(65537), 2500, rng);
}

#[test]
fn extension_fields() {
    let rng = &mut Rng::with_seed(2);
    for (p, bits) in [(2, 2), (2, 62), (3, 9), (5, 62), (32003, 20), ((1 << 31) - 1, 62)] {
        let field = Extension::new(Zp::new(p), bits, rng).unwrap();
        check_arithmetic(field, 9, rng);
        check_factoring(field, 6, rng);
    }
}

#[test]
fn interpolation_inverts_evaluation() {
    let (rng, field) = (&mut Rng::with_seed(3), Zp::new(1000003));
    for count in [1, 2, 7, 33, 150] {
        let (grid, f) = (Grid::new(field, count, rng).unwrap(), monic(field, count - 1, rng));
        assert_eq!(grid.interpolate(&grid.points.iter().map(|&x| Polys(field).eval(&f, x)).collect::<Vec<_>>()), f);
        assert_eq!(Polys(field).eval(&Polys(field).shifted(&f, 5), 7), Polys(field).eval(&f, 12));
    }
}

#[test]
fn fractions_come_back_from_their_residues() {
    assert!(large_primes().take(40).eq(primes_below(1 << 62).take(40)));
    let rng = &mut Rng::with_seed(4);
    for count in [1, 3, 17, 150] {
        let primes: Vec<Zp> = large_primes().take(count).collect();
        let (num, den) = (Int::random(rng, 30 * count as u64), Int::random(rng, 29 * count as u64).abs() + Int::ONE);
        let images: Vec<_> = primes.iter().map(|p| vec![p.mul(p.int(&num), p.recip(p.int(&den)))]).collect();
        let tree = CrtTree::new(&primes);
        let (nums, common) = common_fractions(&tree.combine_all(&images), tree.modulus()).unwrap();
        assert_eq!(&nums[0] * den, num * common);
    }
}

#[test]
fn awkward_fractions_are_lifted() {
    use crate::algebra::linalg::{QVector, lift_images};
    let rng = &mut Rng::with_seed(5);
    for _ in 0..200 {
        let vector = QVector::new(vec![awkward::integer(rng), awkward::integer(rng)], awkward::integer(rng));
        let image = |field| Some(((), vec![vector.image(field)?]));
        let lifted = || lift_images(image, |(), guess| (guess[0] == vector).then_some(()));
        awkward::finished(10_000, &vector, lifted);
    }
}
