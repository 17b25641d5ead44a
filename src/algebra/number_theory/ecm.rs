//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parametrization.

use super::montgomery::{Montgomery, Residue};
use crate::algebra::{Int, control};

/// The projective `x`-coordinate `(X : Z)`.
type Point = (Residue, Residue);

/// The distance between giant steps.
const STRIDE: usize = 2310;

/// The curve `B y^2 = x^3 + A x^2 + x`.
struct Curve<'a> {
    ring: &'a Montgomery,
    /// `(A + 2) / 4`.
    constant: Residue,
}

impl Curve<'_> {
    fn double(&self, (x, z): &Point) -> Point {
        let ring = self.ring;
        let [plus, minus] = [ring.add(x, z), ring.sub(x, z)].map(|a| ring.mul(&a, &a));
        let cross = ring.sub(&plus, &minus);
        (ring.mul(&plus, &minus), ring.mul(&cross, &ring.add(&minus, &ring.mul(&self.constant, &cross))))
    }

    /// `p + q`, given `p - q`.
    fn add(&self, p: &Point, q: &Point, difference: &Point) -> Point {
        let ring = self.ring;
        let u = ring.mul(&ring.sub(&p.0, &p.1), &ring.add(&q.0, &q.1));
        let v = ring.mul(&ring.add(&p.0, &p.1), &ring.sub(&q.0, &q.1));
        let [plus, minus] = [ring.add(&u, &v), ring.sub(&u, &v)].map(|a| ring.mul(&a, &a));
        (ring.mul(&difference.1, &plus), ring.mul(&difference.0, &minus))
    }

    /// `k p` for `k > 0`, by Montgomery's ladder.
    fn multiple(&self, p: &Point, k: usize) -> Point {
        control::checkpoint();
        let step = |(low, high): (Point, Point), bit: u32| match k >> bit & 1 {
            1 => (self.add(&high, &low, p), self.double(&high)),
            _ => (self.double(&low), self.add(&high, &low, p)),
        };
        (0..k.ilog2()).rev().fold((p.clone(), self.double(p)), step).0
    }

    /// `first`, `first + step`, ..., given `first - step`.
    fn progression(&self, before: Point, first: Point, step: Point) -> impl Iterator<Item = Point> {
        let next = move |(before, now): &(Point, Point)| Some((now.clone(), self.add(now, &step, before)));
        std::iter::successors(Some((before, first)), next).map(|pair| pair.1)
    }

    /// A residue that vanishes modulo each factor for which the order of `p` is one of the sieve's primes.
    fn second_stage(&self, p: &Point, primes: &Sieve) -> Residue {
        let ring = self.ring;
        let odd_multiples = (1..STRIDE / 2).step_by(2).zip(self.progression(p.clone(), p.clone(), self.double(p)));
        let babies: Vec<_> = odd_multiples.filter(|(j, _)| num_integer::gcd(*j, STRIDE) == 1).collect();
        let stride = self.multiple(p, STRIDE);
        let later = self.progression(stride.clone(), self.double(&stride), stride.clone());
        let mut product = p.1.clone();
        for (centre, giant) in (STRIDE..primes.limit - STRIDE).step_by(STRIDE).zip(std::iter::once(stride).chain(later))
        {
            control::checkpoint();
            for (_, baby) in babies.iter().filter(|(j, _)| primes.has(centre - j) || primes.has(centre + j)) {
                product = ring.mul(&product, &ring.sub(&ring.mul(&giant.0, &baby.1), &ring.mul(&baby.0, &giant.1)));
            }
        }
        product
    }
}

/// Eratosthenes' sieve, one bit for each odd number.
struct Sieve {
    composite: Vec<u64>,
    limit: usize,
}

impl Sieve {
    fn new(limit: usize) -> Sieve {
        let mut sieve = Sieve { composite: vec![0; limit / 128 + 1], limit };
        for p in 3..=limit.isqrt() {
            control::checkpoint();
            if sieve.has(p) {
                (p * p..limit).step_by(2 * p).for_each(|n| sieve.composite[n / 128] |= 1 << (n / 2 % 64));
            }
        }
        sieve
    }

    /// Whether `n`, at least 2, is a prime.
    fn has(&self, n: usize) -> bool {
        n == 2 || n % 2 == 1 && self.composite[n / 128] >> (n / 2 % 64) & 1 == 0
    }
}

/// The divisor, perhaps trivial, that the curve number `sigma` finds with the first-stage bound `bound`.
fn try_curve(ring: &Montgomery, sigma: i64, bound: usize, primes: &Sieve) -> Int {
    let (u, v) = (Int::new(sigma).pow(2) - Int::new(5), Int::new(4 * sigma));
    let den = u.pow(3) * &v * Int::new(16);
    let Some(inverse) = den.inverse_mod(&ring.modulus) else { return den.gcd(&ring.modulus) };
    let curve = Curve { ring, constant: ring.residue(&((&v - &u).pow(3) * (Int::new(3) * &u + &v) * inverse)) };
    let start = (ring.residue(&u.pow(3)), ring.residue(&v.pow(3)));
    let powers = (2..bound).filter(|&p| primes.has(p)).map(|p| p.pow(bound.ilog(p)));
    let point = powers.clone().fold(start.clone(), |point, power| curve.multiple(&point, power));
    let divisor = ring.gcd(&point.1);
    if divisor.is_one() {
        return ring.gcd(&curve.second_stage(&point, primes));
    }
    if divisor != ring.modulus {
        return divisor;
    }
    // All factors were found at once, and a larger bound would find them all again. One step at a time tells them apart.
    let mut divisors = powers.scan(start, |point, power| {
        *point = curve.multiple(point, power);
        Some(ring.gcd(&point.1))
    });
    divisors.find(|divisor| !divisor.is_one()).unwrap_or(divisor)
}

/// A proper divisor of an odd composite that is not a perfect power. The first-stage bound grows until one is
/// found, or until it would pass `max_bound`.
pub(super) fn split(n: &Int, max_bound: usize) -> Option<Int> {
    let ring = Montgomery::new(n);
    let (mut bound, mut curves, mut sigmas) = (300, 6, 6..);
    while bound <= max_bound {
        let primes = Sieve::new(60 * bound);
        for _ in 0..curves / control::threads() + 1 {
            let batch = sigmas.by_ref().take(control::threads()).collect();
            let divisors = control::par_map(batch, |sigma| try_curve(&ring, sigma, bound, &primes));
            if let Some(divisor) = divisors.into_iter().find(|d| !d.is_one() && d != n) {
                return Some(divisor);
            }
        }
        (bound, curves) = ((bound * 5 / 2).min(10_000_000), curves * 7 / 4);
    }
    None
}

#[test]
fn factors_that_are_all_far_below_the_bound_come_apart() {
    let n = [4099, 4111, 4127, 4129, 4133, 4139].into_iter().fold(Int::ONE, |n, p| n * Int::new(p));
    let (ring, primes) = (Montgomery::new(&n), Sieve::new(60 * 750));
    for sigma in 6..12 {
        let divisor = try_curve(&ring, sigma, 750, &primes);
        assert!(!divisor.is_one() && divisor != n && n.exact_div(&divisor).is_some());
    }
}
