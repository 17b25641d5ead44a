use super::elementary::*;
use super::special::*;
use super::*;
use crate::algebra::{Int, QPoly, Rat, ZPoly};

type Function = fn(&Complex) -> Complex;

fn parts(re: f64, im: f64) -> Parts {
    (BigFloat::from_f64(re, 53), BigFloat::from_f64(im, 53))
}

fn shown((re, im): &Parts, digits: usize) -> String {
    format!("{} {}", re.format_g(digits), im.format_g(digits))
}

fn random_double(rng: &mut fastrand::Rng) -> f64 {
    (rng.f64() - 0.5) * 2f64.powi(rng.i32(-80..80))
}

#[test]
fn arithmetic_at_53_bits_is_the_hardware_s() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let (a, b) = (random_double(&mut rng), random_double(&mut rng));
        let (x, y) = parts(a, b);
        let ours = [BigFloat::add, BigFloat::sub, BigFloat::mul, BigFloat::div].map(|f| f(&x, &y, Rounding::Nearest));
        assert_eq!(ours.map(|z| z.to_f64()), [a + b, a - b, a * b, a / b]);
        assert_eq!(x.compare(&y), a.total_cmp(&b));
        assert_eq!(Target::nearest(53).apply(sqrt, &parts(a.abs(), 0.0)).unwrap().0.to_f64(), a.abs().sqrt());
        assert_eq!(x.format_f(9), format!("{a:.9}"));
        assert_eq!(x.format_e(16).parse(), Ok(a));
    }
}

#[test]
fn every_mode_rounds_the_exact_result() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let bits = rng.u64(1..130);
        let [x, y] = [(); 2].map(|()| BigFloat::from_f64(random_double(&mut rng), bits));
        for mode in Rounding::ALL {
            let round = |exact: Rat| BigFloat::from_rat(&exact, bits, mode);
            assert_eq!(x.mul(&y, mode), round(x.to_rat() * y.to_rat()));
            assert_eq!(x.to_int(Rounding::Down), x.to_rat().floor());
            assert_eq!(y.to_int(Rounding::Up), -y.neg().to_rat().floor());
            assert_eq!(x.add(&y, mode), round(x.to_rat() + y.to_rat()));
            assert_eq!(x.pow(-7, mode), round(x.to_rat().pow(7).recip()));
        }
        let [down, up] = [Rounding::Down, Rounding::Up].map(|mode| x.div(&y, mode).to_rat());
        assert!((down..=up).contains(&(x.to_rat() / y.to_rat())));
    }
}

#[test]
fn the_general_format_is_c_s() {
    let texts = [0.0001, 0.00001234, 999999.5, 100000.0, -2.5, 0.125, 5e-324].map(|x| format_g(x, 6));
    assert_eq!(texts, ["0.0001", "1.234e-05", "1e+06", "100000", "-2.5", "0.125", "4.94066e-324"]);
    assert_eq!(format_g(0.125, 2), "0.12");
    assert_eq!(BigFloat::exact(&Int::ONE, 1 << 50).format_g(5), "8.5969e+338929644074911");
}

#[test]
fn inverse_functions_undo_their_partners() {
    let pairs: [(Function, Function); 7] =
        [(exp, log), (sin, asin), (cos, acos), (tan, atan), (sinh, asinh), (cosh, acosh), (tanh, atanh)];
    let mut rng = fastrand::Rng::with_seed(3);
    for round in 0..10 {
        let z = parts(rng.f64() * 8.0 - 4.0, if round % 2 == 0 { 0.0 } else { random_double(&mut rng) % 9.0 });
        let target = Target { bits: rng.u64(53..700), rounding: Rounding::ALL[round % 5] };
        for (f, inverse) in pairs {
            assert_eq!(shown(&target.apply(|z| f(&inverse(z)), &z).unwrap(), 200), shown(&z, 200));
        }
    }
}

/// A ball that is too small shows as two precisions whose enclosures do not meet.
#[test]
fn enclosures_at_two_precisions_overlap() {
    let complex: [Function; 9] = [gamma, log_gamma, digamma, zeta, erf, erfc, dilog, tan, acosh];
    let real: [Function; 5] =
        [exponential_integral, airy_ai, |x| bessel_j(1, x), |x| bessel_y(0, x), |x| bessel_y(1, x)];
    let mut rng = fastrand::Rng::with_seed(4);
    for round in 0..12 {
        let mut part = || (rng.f64() - 0.5) * [1.0, 5.0, 40.0, 400.0][rng.usize(..4)];
        let z = parts(part(), if round % 2 == 0 { 0.0 } else { part() });
        for f in complex.iter().chain(real.iter().filter(|_| round % 2 == 0)) {
            let gap = f(&Complex::exact(&z, 64)) - f(&Complex::exact(&z, 200));
            assert!(gap.re.may_be_zero() && gap.im.may_be_zero(), "{}", shown(&z, 17));
        }
    }
}

#[test]
fn poles_are_errors() {
    let poles: [(Function, f64); 5] =
        [(log, 0.0), (atanh, 1.0), (gamma, -3.0), (zeta, 1.0), (exponential_integral, 0.0)];
    for (f, x) in poles {
        assert!(Target::nearest(53).apply(f, &parts(x, 0.0)).is_err());
    }
}

#[test]
fn roots_of_products_of_linear_factors_are_exact() {
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 0..30 {
        let mut expected: Vec<_> = (0..round % 12).map(|_| (rng.i64(-3..4), rng.i64(-2..3) * (round % 3))).collect();
        let (mut re, mut im) = (ZPoly::one(), ZPoly::default());
        for &(a, b) in &expected {
            let (c, d) = (ZPoly::from_i64s(&[-a, 1]), ZPoly::from_i64s(&[-b]));
            (re, im) = (&re * &c - &im * &d, re * d + im * c);
        }
        expected.sort_by_key(|&(a, b)| (b.abs(), a, b));
        let found = roots::all(&QPoly::new(re, Int::ONE), &QPoly::new(im, Int::ONE), Target::nearest(53)).unwrap();
        assert_eq!(found, expected.iter().map(|&(a, b)| parts(a as f64, b as f64)).collect::<Vec<_>>());
    }
}

#[test]
fn mignotte_s_close_roots_are_told_apart() {
    let f = ZPoly::one().shifted(20) - ZPoly::from_i64s(&[-1, 1000]).pow(2) * ZPoly::from_i64s(&[2]);
    let found = roots::all(&QPoly::new(f, Int::ONE), &QPoly::zero(), Target::nearest(200)).unwrap();
    assert_eq!(shown(&found[1], 34), "0.0009999999999999999999999999999992929 0");
    assert_eq!(shown(&found[2], 34), "0.001000000000000000000000000000000707 0");
}

#[test]
fn quotients_in_doubles_are_truncated() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..500 {
        let (num, den) = (Int::new(rng.i64(..) >> rng.u32(..64)), Int::new(rng.i64(1..9999)));
        let expected = BigFloat::from_rat(&Rat::new(num.clone(), den.clone()), 53, Rounding::TowardZero);
        assert_eq!(truncated_quotient(&num, &den), expected.to_f64());
    }
}
