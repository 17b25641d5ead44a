//! The kernels against `num-bigint`, on numbers with long runs of equal bits as well as random ones.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Int, Operand, Sum};

impl Int {
    /// A random integer of either sign and at most `bits` bits.
    pub(crate) fn random(rng: &mut fastrand::Rng, bits: u64) -> Int {
        let runs = rng.bool();
        let mut last = 0;
        let mut limb = || {
            if !runs || rng.u8(..8) == 0 {
                last = if runs { [0, u64::MAX, 1 << 63, rng.u64(..)][rng.usize(..4)] } else { rng.u64(..) };
            }
            last
        };
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| limb()).collect();
        let magnitude = &Int::from_limbs(false, &limbs) >> (bits.next_multiple_of(64) - bits);
        if rng.bool() { -magnitude } else { magnitude }
    }
}

fn pairs(count: usize, max_log_bits: u32) -> impl Iterator<Item = (Int, Int)> {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    (0..count).map(move |_| {
        let limit = 1 << rng.u32(6..=max_log_bits);
        let sizes = [rng.u64(..limit), rng.u64(..limit)];
        sizes.map(|bits| Int::random(&mut rng, bits)).into()
    })
}

#[test]
fn products_and_quotients() {
    for (a, b) in pairs(600, 15).chain(pairs(30, 18)) {
        let product = &a * &b;
        assert_eq!(product.to_big(), a.to_big() * b.to_big());
        assert_eq!((&a * &a).to_big(), a.to_big() * a.to_big());
        if !b.is_zero() {
            assert_eq!(product.exact_div(&b).as_ref(), Some(&a));
            assert_eq!(product.divided(&b), a);
            for n in [&a, &(product - Int::ONE)] {
                let (quotient, remainder) = n.to_big().div_rem(&b.to_big());
                assert_eq!(n.exact_div(&b).is_some(), remainder == BigInt::ZERO);
                assert_eq!(n.div_rem(&b), (quotient.into(), remainder.into()));
            }
        }
    }
}

#[test]
fn sums_shifts_and_conversions() {
    let edges = [i128::from(i64::MIN), i128::from(i64::MAX), 1 << 64, i128::MIN, i128::MAX, 0];
    let edges = edges.into_iter().flat_map(|edge| [-1, 0, 1].map(|step| Int::from(edge) + Int::new(step)));
    let near = edges.clone().flat_map(|a| edges.clone().map(move |b| (a.clone(), b)));
    let cancelling = pairs(300, 11).map(|(a, b)| (&(&b >> 200) - &a, a));
    for (a, b) in pairs(2000, 10).chain(near).chain(cancelling) {
        let (x, y, count) = (a.to_big(), b.to_big(), b.bits() % 300);
        // A copy has one owner, so it changes in place; a clone must leave the original alone.
        for own in [|n: &Int| Int::from(n.to_big()), Int::clone] {
            assert_eq!(own(&a) + &b, (&x + &y).into());
            assert_eq!(own(&a) - &b, (&x - &y).into());
            assert_eq!(-own(&a), (-&x).into());
            for factor in [&b >> b.bits().saturating_sub(count % 65), b.clone(), Int::ZERO] {
                assert_eq!(own(&a) * &factor, (&x * factor.to_big()).into());
                let (mut sum, mut difference) = (own(&a), own(&a));
                sum.add_mul(&b, &factor);
                difference.sub_mul(&factor, &b);
                let product = &y * factor.to_big();
                assert_eq!((sum, difference), ((&x + &product).into(), (&x - &product).into()));
            }
        }
        assert_eq!((&a + &b, &a - &b), ((&x + &y).into(), (&x - &y).into()));
        assert_eq!((&a << count, &a >> count), ((&x << count).into(), (&x >> count).into()));
        assert_eq!(a.cmp(&b), x.cmp(&y));
        assert_eq!((Some(a.to_f64()), a.to_i128(), a.to_u64()), (x.to_f64(), x.to_i128(), x.to_u64()));
        assert_eq!(a.to_big(), x);
    }
}

#[test]
fn remainders_by_a_word() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (a, _) in pairs(500, 12) {
        let modulus = (rng.u64(..) >> rng.u32(..64)).max(1);
        assert_eq!(BigInt::from(a.mod_u64(modulus)), a.to_big().mod_floor(&modulus.into()));
    }
}

#[test]
fn gcds_and_inverses() {
    for ((a, b), (common, _)) in pairs(200, 15).chain(pairs(10, 17)).zip(pairs(210, 13)) {
        let gcd = a.gcd(&b);
        if gcd.is_zero() || b.is_zero() {
            continue;
        }
        assert_eq!((&a * &common).gcd(&(&b * &common)), &gcd * common.abs());
        assert_eq!(a.inverse_mod(&b).is_some(), gcd.is_one());
        let (a, b) = (a.exact_div(&gcd).unwrap(), b.exact_div(&gcd).unwrap());
        assert!(((a.inverse_mod(&b).unwrap() * a - Int::ONE) % b).is_zero());
    }
}

#[test]
fn euclid_stops_at_the_first_small_remainder() {
    for ((a, b), (bound, _)) in pairs(150, 13).zip(pairs(151, 12)) {
        let (value, modulus, bound) = (a.abs(), a.abs() + b.abs() + Int::ONE, bound.abs());
        let (mut r, mut s) = ((modulus.clone(), value.clone()), (Int::ZERO, Int::ONE));
        while r.1 > bound {
            let (quotient, rest) = r.0.div_rem(&r.1);
            (r, s) = ((r.1, rest), (s.1.clone(), s.0 - quotient * s.1));
        }
        let (rest, cofactor) = value.euclid_until(&modulus, &bound);
        assert!(rest == r.1 && (cofactor == s.1 || rest.is_zero()));
    }
}

#[test]
fn digits_and_roots() {
    let nines = (1..40).map(|k| (Int::new(10).pow(19 * k), Int::new(10).pow(57 * k) - Int::ONE));
    for n in pairs(60, 16).chain(nines).flat_map(<[Int; 2]>::from) {
        assert_eq!(n.to_string(), n.to_big().to_string());
        assert_eq!(Int::parse(&n.magnitude_in_radix(10), 10), Some(n.abs()));
        for degree in [2, 3, 50] {
            let root = n.root(degree);
            assert!(root.pow(degree as u64) <= n.abs() && (root + Int::ONE).pow(degree as u64) > n.abs());
        }
    }
}

#[test]
fn sums_of_products() {
    let mut sum = Sum::default();
    for log_bits in [6, 7, 8, 12] {
        let mut expected = Int::ZERO;
        for (a, b) in pairs(300, log_bits) {
            sum.add_mul(&Operand::from(&a), &Operand::from(&b));
            sum.add(&-&a);
            expected.add_mul(&a, &b);
            expected.sub_mul(&a, &Int::ONE);
            if a.bits() % 50 == 7 {
                sum.scale(&Operand::from(&a));
                sum.add_mul_int(&Operand::from(&a), &b);
                expected = (expected + &b) * a;
            }
        }
        assert_eq!(sum.take(), expected);
    }
}

#[test]
fn factorials_and_binomials() {
    let mut product = Int::ONE;
    for n in 1..400u64 {
        product *= &Int::from(n);
        assert_eq!(Int::factorial(n), product);
        assert_eq!(Int::binomial(n, n / 3) * Int::factorial(n / 3) * Int::factorial(n - n / 3), product);
    }
}
