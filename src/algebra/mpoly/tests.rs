use fastrand::Rng;

use super::ZMPoly;
use super::pointwise::Pointwise;
use crate::algebra::upoly::mul::Sizes;
use crate::algebra::{Int, awkward};

impl ZMPoly {
    /// A random non-zero polynomial of at most so many terms, such degrees and such coefficients.
    pub(crate) fn random(rng: &mut Rng, nvars: usize, terms: usize, degree: u64, bits: u64) -> ZMPoly {
        let mut term = || ((0..nvars).map(|_| rng.u64(..=degree)).collect::<Vec<_>>(), Int::random(rng, bits));
        let poly = ZMPoly::from_terms(nvars, (0..terms).map(|_| term()).collect::<Vec<_>>());
        if poly.is_zero() { ZMPoly::one(nvars) } else { poly }
    }
}

#[test]
fn products_and_quotients_agree_with_merging() {
    let rng = &mut Rng::with_seed(1);
    for (nvars, degree) in [(0, 0), (1, 40), (1, 1 << 40), (2, 6), (3, 4), (3, 20), (6, 900), (30, 50)] {
        for bits in [3, 40, 63, 64, 150, 200] {
            for terms in [1, 2, 7, 60] {
                let [a, b] = [terms, 45].map(|terms| ZMPoly::random(rng, nvars, terms, degree, bits));
                let product = &a * &b;
                assert_eq!(product, a.times(&b));
                assert_eq!(product.exact_div(&a).as_ref(), Some(&b));
                if !b.is_constant() && degree < 100 {
                    assert_eq!((product + ZMPoly::monomial(&vec![1; nvars], Int::ONE)).exact_div(&b), None);
                }
            }
        }
    }
}

#[test]
fn products_that_span_windows_and_threads() {
    let rng = &mut Rng::with_seed(2);
    for degree in [25, 400] {
        let [a, b] =
            [(); 2].map(|()| ZMPoly::random(rng, 3, 1100, degree.min(25), 20).inflated(&[1, degree / 25, degree / 25]));
        let b = if degree > 25 { b.coefficient(0, 3) + ZMPoly::variable(3, 2) } else { b };
        let product = &a * &b;
        assert_eq!(product.derivative(1), a.derivative(1) * &b + &a * b.derivative(1));
        assert_eq!(&product / &b, a);
    }
}

#[test]
fn powers_agree_with_squaring() {
    let rng = &mut Rng::with_seed(3);
    for (nvars, degree) in [(1, 5), (1, 1 << 30), (2, 2), (3, 1), (5, 3)] {
        for (terms, exponent) in [(1, 9), (2, 11), (3, 0), (3, 3), (4, 8), (6, 5)] {
            let base = ZMPoly::random(rng, nvars, terms, degree, 20);
            assert_eq!(base.pow(exponent), base.raised(exponent));
        }
    }
}

/// The terms of `f` up to a total degree.
fn truncated(f: &ZMPoly, degree: u64) -> ZMPoly {
    let terms = f.terms().filter(|(exps, _)| exps.iter().sum::<u64>() <= degree).map(|(exps, c)| (exps, c.clone()));
    ZMPoly::from_terms(f.nvars(), terms)
}

#[test]
fn products_and_quotients_from_values_agree_with_merging() {
    let rng = &mut Rng::with_seed(4);
    for (nvars, degree, total) in [(1, 9, 9), (2, 5, 6), (3, 3, 4), (3, 2, 6), (5, 1, 3)].repeat(6) {
        let steps: Vec<u64> = (0..nvars).map(|_| rng.u64(1..3)).collect();
        let [a, b] = [(); 2].map(|()| {
            truncated(&awkward::poly(rng, nvars, 30, degree), total).inflated(&steps)
                + ZMPoly::variable(nvars, 0).pow(2)
        });
        let bits = Sizes::new(a.coeffs(), 0).product_bits(Sizes::new(b.coeffs(), 0));
        let (product, method) = (a.times(&b), Pointwise::new(&[&a, &b], bits).unwrap());
        assert_eq!(method.product(&a, &b), product);
        assert!(method.quotient(&product, &b).is_none_or(|quotient| quotient == Some(a)));
        // Modulo our primes this is divisible too.
        let twin = &product + ZMPoly::constant(nvars, awkward::unlucky(rng));
        let method = Pointwise::new(&[&twin], bits + 400).unwrap();
        assert_eq!(method.quotient(&twin, &b).flatten(), None);
    }
}

#[test]
fn dense_products_in_any_guise_are_powers() {
    let sum = |vars: &[usize]| vars.iter().fold(ZMPoly::zero(5), |sum, &var| sum + ZMPoly::variable(5, var));
    let affine = sum(&[0, 1, 3, 4]) - ZMPoly::constant(5, Int::new(1000));
    for base in [affine.inflated(&[2, 1, 1, 900, 3]).shifted(&[0, 700, 1, 0, 0]), sum(&[0, 1, 2, 3, 4]), affine.clone()]
    {
        let (a, b) = (base.pow(14), base.pow(15).negated());
        let product = &a * &b;
        assert_eq!(product, base.pow(29).negated());
        if base == affine {
            assert_eq!(Pointwise::for_quotient(&product, &a).unwrap().quotient(&product, &a), Some(Some(b)));
            assert_eq!((product + ZMPoly::variable(5, 1)).exact_div(&a), None);
        }
    }
}
