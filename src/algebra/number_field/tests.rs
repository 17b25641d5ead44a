use fastrand::Rng;

use super::*;
use crate::algebra::{Int, QMPoly, Rat, ZMPoly, ZPoly, awkward};

/// Awkward problems that take more steps than this count as a hang.
const STEPS: u64 = 20_000_000;

fn poly<const N: usize>(terms: &[([u64; N], i64)]) -> ZMPoly {
    ZMPoly::from_terms(N, terms.iter().map(|&(exps, coeff)| (exps, Int::new(coeff))))
}

/// `2 b^2 = a b + 5` over `3 a^3 = a + 1`.
fn tower() -> Tower {
    let upper = poly(&[([2, 0], 2), ([1, 1], -1), ([0, 0], -5)]);
    Tower::new(vec![upper, poly(&[([0, 3], 3), ([0, 1], -1), ([0, 0], -1)])]).unwrap()
}

fn random(rng: &mut Rng, nvars: usize, degree: u64) -> QMPoly {
    let term = |_| ((0..nvars).map(|_| rng.u64(0..=degree)).collect::<Vec<_>>(), Int::new(rng.i64(1..9)));
    QMPoly::new(ZMPoly::from_terms(nvars, (0..4).map(term)), Int::new(6))
}

fn product(tower: &Tower, factors: &[(KPoly, u64)]) -> KPoly {
    let one = QMPoly::from(ZMPoly::one(tower.height() + 1));
    tower.poly(&factors.iter().fold(one, |product, (factor, power)| product * tower.flat(factor).pow(*power)))
}

#[test]
fn reduction_agrees_with_the_quotient_algebra_and_inverses_multiply_to_one() {
    let (tower, mut rng) = (tower(), Rng::with_seed(1));
    let algebra = tower.algebra().unwrap();
    for degree in [0, 1, 2, 3, 9, 30] {
        let element = random(&mut rng, 2, degree);
        assert_eq!(tower.reduce(&element), algebra.poly(&algebra.vector(&element)));
        assert_eq!(tower.mul(&element, &tower.inverse(&element).unwrap()), tower.constant(&Rat::ONE));
    }
    let sparse = poly(&[([300, 500], 1)]).into();
    assert_eq!(tower.reduce(&sparse), algebra.poly(&algebra.vector(&sparse)));
}

#[test]
fn factors_multiply_back() {
    let (tower, mut rng) = (tower(), Rng::with_seed(2));
    for _ in 0..8 {
        let parts = [1, 1, 2].map(|power| (tower.monic(&tower.poly(&random(&mut rng, 3, 2))).unwrap(), power));
        let whole = product(&tower, &parts);
        let factors = tower.factor(&whole).unwrap();
        assert_eq!(product(&tower, &factors), whole);
        assert!(factors.iter().all(|(factor, _)| factor.degree() <= 2));
    }
}

#[test]
fn splitting_fields_have_the_order_of_the_galois_group() {
    let cases: [(&[i64], usize); 4] =
        [(&[-1, -3, 0, 1], 3), (&[-5, 0, 0, 0, 1], 8), (&[12, 8, 0, 0, 1], 12), (&[-3, 0, 0, 2], 6)];
    for (coeffs, order) in cases {
        let flat = |tower: &Tower| ZMPoly::from_dense(tower.height() + 1, 0, &ZPoly::from_i64s(coeffs)).into();
        let (tower, factors) =
            Tower::default().splitting_field(&Tower::default().poly(&flat(&Tower::default()))).unwrap();
        assert_eq!(tower.algebra().unwrap().dimension(), order);
        let factors: Vec<_> = factors.into_iter().map(|factor| (factor, 1)).collect();
        assert_eq!(Ok(product(&tower, &factors)), tower.monic(&tower.poly(&flat(&tower))));
    }
}

#[test]
fn a_zero_divisor_is_an_error() {
    let tower = Tower::new(vec![poly(&[([2, 0], 1), ([0, 0], -8)]), poly(&[([0, 2], 1), ([0, 0], -2)])]).unwrap();
    assert!(tower.inverse(&poly(&[([1, 0], 1), ([0, 1], -2)]).into()).is_err());
    let [a, b] = [([0, 1, 0], 1), ([0, 0, 1], 2)].map(|term| tower.poly(&poly(&[([1, 0, 0], 1), term]).into()));
    assert!(tower.gcd(&a, &b).is_err());
}

#[test]
fn awkward_gcds_and_factors_are_found() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..60 {
        // Modulo our primes the equation is a^2 - 1, and a - 1 is a zero divisor.
        let square = Int::ONE + awkward::unlucky(rng).pow(2);
        let tower = Tower::new(vec![ZMPoly::from_terms(1, [([2], Int::ONE), ([0], -square)])]).unwrap();
        let [a, b, c] = [(); 3].map(|()| awkward::poly(rng, 2, 3, 2));
        let b = match round % 3 {
            0 => awkward::twin(rng, &a),
            1 => &a + poly(&[([0, 1], 1), ([0, 0], -1)]),
            _ => b,
        };
        let [left, right] = [&a, &b].map(|part| tower.poly(&(part * &c).into()));
        let gcd = awkward::finished(STEPS, &(&tower, &left, &right), || tower.gcd(&left, &right)).unwrap();
        assert_eq!(Ok(gcd), tower.gcd_by_remainders(&left, &right));
        let factors = awkward::finished(STEPS, &(&tower, &left), || tower.factor(&left)).unwrap();
        assert_eq!(Ok(product(&tower, &factors)), tower.monic(&left));
    }
}

#[test]
fn a_zero_divisor_that_the_first_primes_hide_is_an_error() {
    let (tower, rng) = (Tower::new(vec![poly(&[([2], 1), ([0], -1)])]).unwrap(), &mut Rng::with_seed(4));
    for _ in 0..10 {
        let hidden = poly(&[([0, 1], 1), ([0, 0], -1)]) * ZMPoly::constant(2, awkward::unlucky(rng));
        let [a, b] = [ZMPoly::variable(2, 0), ZMPoly::variable(2, 0) + hidden].map(|f| tower.poly(&f.into()));
        assert!(awkward::finished(STEPS, &b, || tower.gcd(&a, &b)).is_err());
    }
}

#[test]
fn the_degrees_call_no_product_irreducible() {
    let (tower, rng) = (tower(), &mut Rng::with_seed(5));
    let mut proofs = 0;
    for _ in 0..10 {
        let parts = [(); 2].map(|()| (tower.monic(&tower.poly(&random(rng, 3, 4))).unwrap(), 1));
        for (part, _) in parts.iter().filter(|(part, _)| part.degree() > 1 && tower.is_irreducible_by_degrees(part)) {
            assert_eq!(tower.split(part.clone()).unwrap().len(), 1);
            proofs += 1;
        }
        assert!(
            parts.iter().any(|(part, _)| part.degree() == 0)
                || !tower.is_irreducible_by_degrees(&product(&tower, &parts))
        );
    }
    assert!(proofs >= 5);
}

#[test]
fn a_tower_with_nilpotents_has_no_factors() {
    let tower = Tower::new(vec![poly(&[([2, 0], 1)]), poly(&[([0, 2], 1)])]).unwrap();
    let quadratic = tower.poly(&poly(&[([2, 0, 0], 1), ([0, 0, 0], -3)]).into());
    assert!(awkward::finished(STEPS, &tower, || tower.factor(&quadratic)).is_err());
}
