use fastrand::Rng;

use super::{ZPoly, mul};
use crate::algebra::{Int, Integral};

impl ZPoly {
    /// A random polynomial of the given degree, with coefficients of up to about `bits` bits.
    pub(crate) fn random(rng: &mut Rng, degree: usize, bits: u64) -> ZPoly {
        let mut coeffs: Vec<Int> = (0..=degree).map(|_| Int::random(rng, bits)).collect();
        if coeffs[degree].is_zero() {
            coeffs[degree] = Int::ONE;
        }
        ZPoly(coeffs)
    }
}

#[test]
fn products_and_quotients() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..200 {
        let [a, b] = [(); 2].map(|()| {
            let (degree, bits) = (rng.usize(..[5, 20, 90][round % 3]), rng.u64(1..[8, 34, 66, 300][round % 4]));
            ZPoly::random(rng, degree, bits)
        });
        let mut plain = vec![Int::ZERO; a.len() + b.len() - 1];
        for (i, x) in a.0.iter().enumerate() {
            plain[i..].iter_mut().zip(&b.0).for_each(|(sum, y)| sum.add_mul(x, y));
        }
        let slot = mul::Sizes::new(&a.0, a.len()).product_bits(mul::Sizes::new(&b.0, b.len()));
        for block in [3, 16, 100] {
            assert_eq!(mul::in_blocks(&a.0, &b.0, slot, block), plain);
        }
        let product = &a * &b;
        assert_eq!(product.0, plain);
        assert_eq!(product.exact_div(&b).as_ref(), Some(&a));
        assert!(
            b.degree() == 0
                || (&product + ZPoly::one().shifted(b.degree() / 2)).exact_div(&b).is_none_or(|_| b.0[0].is_zero())
        );
        let (quotient, remainder, scale) = a.pseudo_div_rem(&b);
        assert!(remainder.len() < b.len() && quotient * &b + remainder == a.scaled(&scale) && scale > Int::ZERO);
        assert_eq!(a.pow(3), &a * &a * &a);
    }
}

#[test]
fn exact_quotients_of_long_polynomials() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..60 {
        let [a, b] = [rng.u64(1..300), rng.u64(64..300)].map(|bits| ZPoly::random(rng, 20 + bits as usize % 30, bits));
        let (product, two) = (&a * &b, Int::new(2));
        assert_eq!((product.exact_div(&a), product.exact_div(&b)), (Some(b.clone()), Some(a.clone())));
        assert_eq!((&product + ZPoly::one().shifted(7)).exact_div(&b), None);
        assert_eq!(product.exact_div(&b.scaled(&two)).is_some(), !a.content().is_odd());
    }
    // The factors have far larger coefficients than their product.
    let [a, b] = [1, -1].map(|sign| ZPoly::from_i64s(&[sign, 1]).pow(120));
    assert_eq!((&a * &b).exact_div(&b), Some(a));
}

#[test]
fn contents_are_the_gcds_of_the_coefficients() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..300 {
        let common = Int::random(rng, [3, 70, 2000][round % 3]);
        let smooth = |_| {
            (0..8)
                .fold(common.clone(), |product, _| product * Int::new([-2, 2, 3, 3, 5, 0][rng.usize(..5 + round % 2)]))
        };
        let f = ZPoly::new((0..round % 9).map(smooth).collect());
        let (content, primitive) = f.split_content();
        assert_eq!(content, Int::gcd_all(Int::ZERO, &f.0));
        assert_eq!((f.content_with(&Int::new(72)), primitive.scaled(&content)), (content.gcd(&Int::new(72)), f));
    }
}
