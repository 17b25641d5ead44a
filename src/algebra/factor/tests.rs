use fastrand::Rng;

use super::{Factored, modular, multivariate, squarefree, univariate};
use crate::algebra::gcd::{self, Domain, Integers};
use crate::algebra::{Int, MPoly, ZMPoly, ZPoly, Zp, awkward};

fn expanded<D: Domain>(domain: D, constant: MPoly<D::Coeff>, factored: &Factored<MPoly<D::Coeff>>) -> MPoly<D::Coeff> {
    let factors =
        factored.factors.iter().flat_map(|(factor, exponent)| std::iter::repeat_n(factor, *exponent as usize));
    factors.fold(constant, |product, factor| domain.times(&product, factor))
}

fn count<P>(factored: &Factored<P>) -> u64 {
    factored.factors.iter().map(|(_, exponent)| exponent).sum()
}

fn degrees(f: &ZPoly) -> Vec<usize> {
    univariate(f).factors.iter().map(|(factor, _)| factor.degree()).collect()
}

/// The minimal polynomial of `shift` plus the square roots of `primes`.
fn swinnerton_dyer(shift: i64, primes: &[i64]) -> ZPoly {
    let (x, y) = (ZMPoly::variable(2, 0), ZMPoly::variable(2, 1));
    primes.iter().fold(ZPoly::from_i64s(&[-shift, 1]), |f, &p| {
        gcd::resultant(&ZMPoly::from_dense(2, 1, &f), &((&x - &y).pow(2) - ZMPoly::constant(2, Int::new(p))), 1)
            .to_dense(0)
    })
}

#[test]
fn factors_multiply_back_and_are_as_many_as_in_the_parts() {
    let rng = &mut Rng::with_seed(1);
    for (nvars, terms, degree, bits) in
        [(1, 9, 12, 3), (1, 5, 6, 150), (2, 3, 3, 2), (2, 8, 4, 70), (3, 3, 2, 2), (4, 6, 2, 8), (7, 4, 2, 3)]
    {
        for round in 0..8 {
            let parts = [(); 3].map(|()| ZMPoly::random(rng, nvars, terms, degree, bits));
            let f = &parts[0] * &parts[1] * parts[2].pow(1 + round % 2);
            let weighted = |counts: [u64; 3]| counts[0] + counts[1] + counts[2] * (1 + round % 2);
            let factored = multivariate(&f);
            assert_eq!(count(&factored), weighted(parts.each_ref().map(|part| count(&multivariate(part)))));
            for factored in [factored, squarefree(&f)] {
                assert_eq!(expanded(Integers, ZMPoly::constant(nvars, factored.constant.clone()), &factored), f);
            }
            let field = Zp::new([2, 3, 7, 32003][round as usize / 2]);
            let factored = modular(&f.image(field), field);
            assert_eq!(
                expanded(field, ZMPoly::constant(nvars, factored.constant.clone()).image(field), &factored),
                f.image(field)
            );
            let counts = parts.each_ref().map(|part| count(&modular(&part.image(field), field)));
            assert!(factored.constant.is_zero() || count(&factored) == weighted(counts));
        }
    }
}

#[test]
fn many_modular_factors_recombine() {
    assert_eq!(degrees(&swinnerton_dyer(1, &[2, 3, 5, 7, 11, 13])), [64]);
    assert_eq!(degrees(&(swinnerton_dyer(1, &[2, 3, 5, 7]) * swinnerton_dyer(0, &[2, 3, 5, 11, 17]))), [16, 32]);
}

#[test]
fn roots_of_unity() {
    let binomial = |n: usize, c: i64| ZPoly::one().shifted(n) + ZPoly::from_i64s(&[c]);
    assert_eq!(degrees(&binomial(1260, -1)).len(), 36);
    assert_eq!(degrees(&binomial(60, -(1 << 60))), degrees(&binomial(60, -1)));
    assert_eq!(degrees(&binomial(12, 64)), [2, 2, 4, 4]);
}

#[test]
fn factors_that_exist_only_in_an_extension_or_an_image_are_joined() {
    let [x, y, z] = [0, 1, 2].map(|var| ZMPoly::variable(3, var));
    let constant = |n| ZMPoly::constant(3, Int::new(n));
    // The norm of x + sqrt(y) + sqrt(z) splits at every point of a finite field.
    let norm = (x.pow(2) - &y - &z).pow(2) - constant(4) * &y * &z;
    let conjugates = (&x + &z).pow(2) + (&x + &z) * (&y + constant(1)) + (&y + constant(1)).pow(2);
    for (f, p, factors) in
        [(&norm, 5, 1), (&norm, 32003, 1), (&conjugates, 2, 1), (&conjugates, 5, 1), (&conjugates, 7, 2)]
    {
        assert_eq!(count(&modular(&f.image(Zp::new(p)), Zp::new(p))), factors);
    }
}

/// Awkward products that take more steps than this count as a hang.
const STEPS: u64 = 20_000_000;

#[test]
fn awkward_factors_are_found() {
    let rng = &mut Rng::with_seed(2);
    for (nvars, terms, degree) in [(1, 4, 5), (2, 3, 1), (2, 4, 3), (3, 4, 2), (5, 3, 1)] {
        for round in 0..40 {
            let [a, b] = [(); 2].map(|()| awkward::poly(rng, nvars, terms, degree));
            // Modulo our primes, a twin is a repeated factor, and the twin of a product is reducible.
            let c = awkward::twin(rng, &if round % 2 == 0 { a.clone() } else { &a * &b });
            let f = &a * &b * &c;
            let [whole, parts @ ..] = [&f, &a, &b, &c].map(|f| awkward::finished(STEPS, f, || multivariate(f)));
            assert_eq!(expanded(Integers, ZMPoly::constant(nvars, whole.constant.clone()), &whole), f);
            assert_eq!(count(&whole), parts.iter().map(count).sum(), "{f:?}");
        }
    }
}

#[test]
fn powers_of_two_are_not_taken_for_small_numbers() {
    let [x, y] = [0, 1].map(|var| ZMPoly::variable(2, var));
    for bits in 50..260 {
        let f = (&x + &y + ZMPoly::constant(2, &Int::ONE << bits)) * (&x - &y + ZMPoly::one(2));
        assert_eq!(count(&awkward::finished(STEPS, &bits, || multivariate(&f))), 2);
    }
}

#[test]
fn few_terms_of_high_degrees_take_few_steps() {
    let [x, y, z] = [0, 1, 2].map(|var| ZMPoly::variable(3, var));
    let constant = |n| ZMPoly::constant(3, Int::new(n));
    let irreducibles = [
        x.pow(1200) + y.pow(1199) + constant(1),
        x.pow(1200) + y.pow(1200) + constant(2),
        x.pow(500) * &z - y.pow(700) * constant(1 << 62) + z.pow(301) + constant(3),
        x.pow(1500) + &x * &y + &x + &y + y.pow(1301) + constant(1),
        (&x + &y).pow(2) + &x + constant(5),
    ];
    for (i, a) in irreducibles.iter().enumerate() {
        for b in &irreducibles[..=i] {
            let f = a * b;
            let factored = awkward::finished(STEPS, &f, || multivariate(&f));
            assert!(count(&factored) == 2 && factored.factors.iter().all(|(factor, _)| factor == a || factor == b));
        }
    }
}
