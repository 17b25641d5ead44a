use fastrand::Rng;
use proptest::prelude::*;

use super::{Expression, Node, Point, coefficient, expand, plain, power};
use crate::algebra::constant::{Constant, Field, Polynomial};
use crate::algebra::{Int, awkward};

/// A series over Q without constant term and below `t^len`, in which only every `step`-th term may occur.
fn argument(rng: &mut Rng, len: usize, step: usize) -> Polynomial {
    let coeff = |k: usize| match k > 0 && (k - 1).is_multiple_of(step) {
        true => Constant::ratio(rng.i64(-9..10), rng.i64(1..5)),
        false => Constant::ZERO,
    };
    Polynomial::new((0..len).map(coeff).collect())
}

fn terms(poly: &Polynomial) -> Node {
    Node::Polynomial(poly.support().map(|k| (k as u64, poly.coeff(k))).collect())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn each_method_gives_the_terms_of_the_plain_recurrence(seed: u64, len in 1..48usize, step in 1..4usize, curvature in prop::sample::select(vec![-1, 1])) {
        let rng = &mut Rng::with_seed(seed);
        let (g, h, one) = (argument(rng, len, step), argument(rng, len, 1), || Constant::ONE);
        let divisor = &g + Polynomial::from(Constant::ratio(-3, 2));
        prop_assert_eq!(power::product(&g, &divisor, len), g.plain_product(&divisor, len));
        prop_assert_eq!(power::quotient(&h, &divisor, len), Polynomial::new(plain::quotient(&h, &divisor, len)));
        prop_assert_eq!(power::exp(&g, len), Polynomial::new(plain::exp(&g, one(), len)));
        prop_assert_eq!(power::log(&(power::exp(&g, len) - Polynomial::one()), len), g.clone());
        let exponent = Constant::ratio(rng.i64(-7..8), 3);
        prop_assert_eq!(power::power(&g, &exponent, len), Polynomial::new(plain::power(&g, &exponent, one(), len)));
        let [cos, sin] = plain::cos_sin(&g, curvature, one(), len).map(Polynomial::new);
        prop_assert_eq!(power::tan(&g, curvature, len), Polynomial::new(plain::quotient(&sin, &cos, len)));
        prop_assert_eq!(power::cos_sin(&g, curvature, len), [cos, sin]);
    }

    #[test]
    fn halving_finds_the_coefficient_of_the_series(seed: u64, n in -3..40i64, pole in 0..3usize) {
        let (rng, field, mut expression) = (&mut Rng::with_seed(seed), &mut Field::default(), Expression::default());
        let lead = awkward::integer(rng).abs() + Int::ONE;
        let den = (argument(rng, 5, 1) + Polynomial::from(Constant::from(lead))).shifted(pole);
        let quotient = Node::Quotient(expression.push(terms(&argument(rng, 7, 1))), expression.push(terms(&den)));
        let root = expression.push(quotient);
        let expected = expand(field, &expression, root, &Point::Finite(Constant::ZERO), n).unwrap().coeff(n);
        prop_assert_eq!(&coefficient::of(field, &expression, root, &n.into(), None).unwrap(), &expected);
        let (expected, prime) = (expected.as_rat().unwrap(), Int::new(rng.choice([2, 3, 7, 1_000_003]).unwrap()));
        match coefficient::of(field, &expression, root, &n.into(), Some(&prime)) {
            Ok(image) => prop_assert!((image.as_rat().unwrap().num() * expected.den() - expected.num()).modulo(&prime).is_zero()),
            Err(_) => prop_assert!(expected.den().modulo(&prime).is_zero()),
        }
    }
}
