//! Identities that tie the one-variable methods to one another, on seeded random input.

use fastrand::Rng;

use super::denominator::{Denominator, Factor};
use super::fraction::{Fraction, Given, Question};
use super::pfd::{self, Method};
use super::univariate::Univariate;
use super::{laurent1, laurent2, power, residue_g, series, snoether};
use crate::algebra::{Int, QMPoly, QPoly, Rat, ZMPoly, ZPoly};

const METHODS: [Method; 3] = [Method::Undetermined, Method::Euclid, Method::Differential];

/// Of the given degree; often monic and sparse, sometimes with a fraction.
fn random_poly(rng: &mut Rng, degree: usize) -> QPoly {
    let mut coeffs: Vec<i64> = (0..degree).map(|_| if rng.u8(..3) == 0 { 0 } else { rng.i64(-9..10) }).collect();
    coeffs.push([1, 1, 1, -1, 2, -3, 6][rng.usize(..7)]);
    QPoly::new(ZPoly::from_i64s(&coeffs), Int::new([1, 1, 1, 4][rng.usize(..4)]))
}

fn random_fraction(rng: &mut Rng, factors: usize, order: u64) -> (QPoly, Denominator<QPoly>) {
    loop {
        let factor = |place| {
            let degree = rng.usize(1..5);
            (place, Factor::new(random_poly(rng, degree), rng.u64(1..=order)))
        };
        if let Ok(den) = Denominator::checked((0..factors).map(factor).collect()) {
            let degree = [0, 0, 1, 3, 8, 20, 150][rng.usize(..7)];
            return (random_poly(rng, degree), den);
        }
    }
}

fn expanded(den: &Denominator<QPoly>) -> QPoly {
    den.factors().iter().fold(QPoly::one(), |product, factor| product * factor.expanded())
}

#[test]
fn the_three_laurent_methods_agree() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..60 {
        let (h, den) = random_fraction(rng, 1, 8);
        let (scale, scaled) = snoether::operator(&den, std::slice::from_ref(&h)).unwrap();
        let operator: Vec<QPoly> = scaled[0].iter().map(|a| a.scaled(&scale.recip())).collect();
        assert_eq!(laurent1::operator(&den.factors()[0], &h).unwrap(), operator);
        assert_eq!(laurent2::operator(&den.factors()[0], &h).unwrap(), operator);
        let last = scaled[0].last().unwrap().clone();
        assert_eq!(residue_g::residue(&den, 0, &[h]).unwrap(), (scale, vec![last]));
    }
}

#[test]
fn the_kernel_agrees_with_the_plain_recurrence() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..60 {
        let (h, den) = random_fraction(rng, 1 + round % 3, if round % 10 == 0 { 90 } else { 16 });
        let plain = series::principal_part(&h, &den, 0).unwrap();
        assert_eq!(h.principal_part(&den, 0).unwrap(), plain);
        assert_eq!(&h.residue(&den, 0).unwrap(), plain.last().unwrap());
        let (scale, scaled) = residue_g::residue(&den, 0, &[h]).unwrap();
        assert_eq!(&scaled[0].scaled(&scale.recip()), plain.last().unwrap());
    }
}

#[test]
fn a_long_operator_is_the_same_in_pieces() {
    let den = Denominator::single(QPoly::from(ZPoly::from_i64s(&[1, 0, 0, 0, 3, 1])), 320).unwrap();
    let h = QPoly::from(ZPoly::from_i64s(&[2, 0, -1]));
    assert_eq!(h.principal_part(&den, 0).unwrap(), series::principal_part(&h, &den, 0).unwrap());
}

#[test]
fn residues_with_the_one_at_infinity_sum_to_zero() {
    let rng = &mut Rng::with_seed(3);
    // The coefficient of 1/x at infinity; for r f'/f that is the sum of r over the roots of f.
    let leading = |num: &QPoly, den: &QPoly| num.modulo(den).coeff(den.degree() - 1) / den.coeff(den.degree());
    for round in 0..60 {
        let (h, den) = random_fraction(rng, 1 + round % 4, 7);
        let trace = |(index, Factor { poly, .. }): (usize, &Factor<QPoly>)| {
            leading(&(h.residue(&den, index).unwrap() * poly.derivative()), poly)
        };
        let sum = den.factors().iter().enumerate().map(trace).fold(Rat::ZERO, |a, b| a + b);
        assert_eq!(sum, leading(&h, &expanded(&den)));
    }
}

#[test]
fn partial_fractions_add_up_again() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..30 {
        let (h, den) = random_fraction(rng, 1 + round % 3, 4);
        let product = expanded(&den);
        for method in METHODS {
            let (whole, parts) = pfd::decompose(&h, &den, method).unwrap();
            let mut sum = whole * &product;
            for (factor, numerators) in den.factors().iter().zip(parts) {
                for (a, k) in numerators.iter().rev().zip(1..) {
                    assert!(a.degree() < factor.poly.degree());
                    sum += &(a * product.div_rem(&factor.poly.pow(k)).0);
                }
            }
            assert_eq!(sum, h);
        }
        assert_eq!(pfd::residues(&h, &den).unwrap(), den.each(|index| h.residue(&den, index)).unwrap());
    }
}

#[test]
fn split_powers_are_powers() {
    let rng = &mut Rng::with_seed(5);
    for exponent in 0..30 {
        let (a, f) = (random_poly(rng, 5), random_poly(rng, 3));
        let (content, primitive) = power::power(&QMPoly::from_dense(1, 0, &a), 0, exponent, &f);
        assert_eq!(QPoly::from(primitive.to_dense(0)).scaled(&content), a.raised(exponent).modulo(&f));
    }
}

/// The value at `a = 101`, `b = -37` of a polynomial in `a`, `x` and `b`.
fn specialized(poly: &ZMPoly) -> QPoly {
    let term = |(e, c): (&[u64], &Int)| ZPoly::constant(c * Int::new(101).pow(e[0]) * Int::new(-37).pow(e[2]));
    poly.terms().fold(ZPoly::ZERO, |sum, t| sum + term(t).shifted(t.0[1] as usize)).into()
}

#[test]
fn parameters_can_be_specialized_before_or_after() {
    let rng = &mut Rng::with_seed(6);
    let mut random = |degree: u64| {
        let term = |k| ([u64::from(rng.u8(..3) == 0), k, u64::from(rng.u8(..4) == 0)], Int::new(rng.i64(1..9)));
        QMPoly::from(ZMPoly::from_terms(3, (0..=degree).map(term)))
    };
    let value = |poly: &QMPoly| specialized(poly.num()).scaled(&Rat::new(Int::ONE, poly.den().clone()));
    let questions = [Question::Residues, Question::PrincipalParts, Question::ResiduesByPartialFractions];
    for round in 0..8 {
        let (num, factors) = (random(round), vec![(random(2 + round % 2), 2), (random(1), 1 + round % 3)]);
        let fixed = |poly: &QMPoly| QMPoly::from_dense(3, 1, &value(poly));
        let fixed_factors = Given::Listed(factors.iter().map(|(f, l)| (fixed(f), *l)).collect());
        let before = Fraction::new(fixed(&num), fixed_factors, 1).unwrap();
        let after = Fraction::new(num, Given::Listed(factors), 1).unwrap();
        for question in questions.into_iter().chain(METHODS.map(Question::PartialFractions)) {
            let [before, after] = [&before, &after].map(|fraction| {
                let answer = fraction.answer(question).unwrap();
                let values = answer.whole.into_iter().chain(answer.factors.into_iter().flat_map(|(_, row)| row));
                values.map(|(num, den)| value(&num).div_rem(&specialized(&den)).0).collect::<Vec<_>>()
            });
            assert_eq!(before, after);
        }
    }
}
