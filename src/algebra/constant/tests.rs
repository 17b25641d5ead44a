use fastrand::Rng;
use proptest::prelude::*;

use super::{Constant, Field, Polynomial, Trouble};
use crate::algebra::float::{Complex, elementary};

/// A sum of small multiples of numbers of many kinds.
fn number(field: &mut Field, rng: &mut Rng) -> Constant {
    let mut term = |rng: &mut Rng| {
        let generator = match rng.u8(..6) {
            0 => field.i(),
            1 => field.pi(),
            2 => field.radical(&rng.i64(2..13).into(), 2).unwrap(),
            3 => field.log(&rng.i64(2..7).into()).unwrap(),
            _ => Constant::ONE,
        };
        generator * Constant::ratio(rng.i64(-3..4), rng.i64(1..4))
    };
    term(rng) + term(rng)
}

fn agree(exact: &Constant, ball: &Complex) -> bool {
    (exact.enclose(200) - ball).upper() < -100.0
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    #[test]
    fn every_simplification_keeps_the_value(seed: u64, index in 2..5u64) {
        let (field, rng) = (&mut Field::default(), &mut Rng::with_seed(seed));
        for _ in 0..2 {
            let x = number(field, rng);
            let ball = x.enclose(200);
            prop_assert!(agree(&field.exp(&x).unwrap(), &elementary::exp(&ball)));
            let (cos, sin) = field.cos_sin(&x).unwrap();
            prop_assert!(agree(&cos, &elementary::cos(&ball)) && agree(&sin, &elementary::sin(&ball)));
            prop_assert!(agree(&field.asin(&x).unwrap(), &elementary::asin(&ball)));
            prop_assert!(agree(&field.acosh(&x).unwrap(), &elementary::acosh(&ball)));
            if !x.is_zero() {
                prop_assert!(agree(&field.log(&x).unwrap(), &elementary::log(&ball)));
                let exponent = Constant::ratio(1, index as i64).enclose(200);
                prop_assert!(agree(&field.radical(&x, index).unwrap(), &elementary::pow(&ball, &exponent)));
                prop_assert_eq!(x.recip().unwrap() * &x, Constant::ONE);
            }
        }
    }

    #[test]
    fn the_addition_theorems_reduce_to_zero(seed: u64) {
        let (exponential, sine) = Field::default().settle(|field| {
            let rng = &mut Rng::with_seed(seed);
            let (x, y) = (number(field, rng), number(field, rng) + field.parameter(0));
            let exponential = field.exp(&x).unwrap() * field.exp(&y).unwrap() - field.exp(&(&x + &y)).unwrap();
            let ((a, b), (c, d)) = (field.cos_sin(&x).unwrap(), field.cos_sin(&y).unwrap());
            (exponential, a * d + b * c - field.cos_sin(&(x + y)).unwrap().1)
        });
        // Beyond the degree at which equations are factored a zero may stay hidden, but it is never called non-zero.
        for zero in [exponential, sine] {
            prop_assert!(!matches!(zero.vanishes(), Ok(false)));
        }
    }

    #[test]
    fn factors_multiply_back_and_are_linear_where_the_roots_are_in_the_field(seed: u64) {
        let (field, rng) = (&mut Field::default(), &mut Rng::with_seed(seed));
        let (a, i, root) = (field.parameter(0), field.i(), field.radical(&2.into(), 2).unwrap());
        let mut product = Polynomial::one();
        for _ in 0..3 {
            let unit = rng.choice([i.clone(), root.clone(), Constant::ONE]).unwrap();
            let zero = unit * if rng.bool() { a.clone() } else { rng.i64(1..3).into() };
            product = product * Polynomial::binomial(1, &zero) * Polynomial::binomial(1, &if rng.bool() { -zero } else { zero });
        }
        let factors = product.factors(&[&Polynomial::new(vec![i, root])]).unwrap();
        prop_assert!(factors.iter().all(|(factor, _)| factor.degree() == 1));
        let again = factors.iter().flat_map(|(f, e)| vec![f; *e as usize]).fold(Polynomial::one(), |all, f| all * f);
        prop_assert_eq!(again.monic().unwrap(), product);
    }
}

#[test]
fn special_angles_have_exact_values() {
    for n in 1..=15 {
        let field = &mut Field::default();
        let turn = field.pi() * field.i() * Constant::ratio(2, n);
        let unit = field.exp(&turn).unwrap();
        assert_eq!(unit.pow(n as u64), Constant::ONE);
        assert!(Constant::sum(&(0..n as u64).map(|k| unit.pow(k)).collect::<Vec<_>>()).is_zero() || n == 1);
    }
}

#[test]
fn a_hidden_zero_is_undecided_and_a_tiny_number_is_not_zero() {
    let field = &mut Field::default();
    let mut atan = |n| field.atan(&Constant::ratio(1, n)).unwrap();
    let machin = atan(5) * Constant::from(4) - atan(239) - atan(1);
    assert!(matches!(machin.vanishes(), Err(Trouble::Undecided(_))));
    let tiny = Constant::ratio(1, 10).pow(2000);
    assert!(matches!((machin + tiny).vanishes(), Ok(false)));
    let a = field.parameter(0);
    assert!(matches!((field.radical(&a.pow(2), 2).unwrap() + a).vanishes(), Err(Trouble::Undecided(_))));
}
