//! The Baillie-PSW test: exact below 2^64, and without a known exception above.

use crate::algebra::{Int, control, modular, ring};

/// `base^exponent` modulo a positive `modulus`, for a non-negative exponent.
pub fn power_mod(base: &Int, exponent: &Int, modulus: &Int) -> Int {
    let times = |a: &Int, b: &Int| (a * b).modulo(modulus);
    if let Some(exponent) = exponent.to_u64() {
        return ring::power(base, exponent, Int::ONE, times).modulo(modulus);
    }
    bits_from_top(exponent).fold(Int::ONE, |power, bit| {
        let square = times(&power, &power);
        if bit { times(&square, base) } else { square }
    })
}

/// The binary digits of a positive number, from the highest.
fn bits_from_top(n: &Int) -> impl Iterator<Item = bool> {
    let limbs = n.limbs();
    (0..n.bits() as usize).rev().map(move |place| {
        control::checkpoint();
        limbs[place / 64] >> (place % 64) & 1 == 1
    })
}

/// The Kronecker symbol `(a / n)`.
pub fn kronecker(a: &Int, n: &Int) -> i64 {
    if n.is_zero() || !(a.is_odd() || n.is_odd()) {
        return i64::from(a.abs().is_one());
    }
    let twos_sign = |twos: u64, odd: &Int| if twos % 2 == 1 && matches!(odd.mod_u64(8), 3 | 5) { -1 } else { 1 };
    let mut sign = twos_sign(n.trailing_zeros(), a) * if n.is_negative() && a.is_negative() { -1 } else { 1 };
    let mut n = &n.abs() >> n.trailing_zeros();
    let mut a = a.modulo(&n);
    while !a.is_zero() {
        control::checkpoint();
        let odd = &a >> a.trailing_zeros();
        sign *= twos_sign(a.trailing_zeros(), &n) * if odd.mod_u64(4) == 3 && n.mod_u64(4) == 3 { -1 } else { 1 };
        (a, n) = (n % &odd, odd);
    }
    if n.is_one() { sign } else { 0 }
}

/// Whether `start`, or one of its `count - 1` successors under `next`, is `goal`.
fn reaches(start: Int, count: u64, goal: &Int, next: impl Fn(&Int) -> Int) -> bool {
    std::iter::successors(Some(start), |x| Some(next(x))).take(count as usize).any(|x| {
        control::checkpoint();
        &x == goal
    })
}

/// Miller and Rabin's test to the base 2.
fn is_strong_probable_prime(n: &Int) -> bool {
    let minus_one = n - Int::ONE;
    let twos = minus_one.trailing_zeros();
    let power = power_mod(&Int::new(2), &(&minus_one >> twos), n);
    power.is_one() || reaches(power, twos, &minus_one, |x| x * x % n)
}

/// The extra strong Lucas test, with `Q = 1` and the least `P` for which `P^2 - 4` is a non-residue.
fn is_lucas_probable_prime(n: &Int) -> bool {
    if &n.root(2).pow(2) == n {
        return false;
    }
    let Some(p) = (3..).find(|p| kronecker(&Int::new(p * p - 4), n) == -1).map(Int::new) else { return false };
    let two = Int::new(2);
    let double = |v: &Int| (v * v - &two).modulo(n);
    let twos = (n + Int::ONE).trailing_zeros();
    let (v, next) = bits_from_top(&(&(n + Int::ONE) >> twos)).fold((two.clone(), p.clone()), |(v, next), bit| {
        let between = (&v * &next - &p).modulo(n);
        if bit { (between, double(&next)) } else { (double(&v), between) }
    });
    let u_vanishes = ((&p * &v - &two * next) % n).is_zero();
    u_vanishes && (v == two || v == n - &two) || reaches(v, twos - 1, &Int::ZERO, double)
}

/// Whether `n` is a prime.
pub fn is_prime(n: &Int) -> bool {
    if let Some(word) = n.to_u64() {
        return modular::is_prime(word);
    }
    let has_small_factor = || (2..400).filter(|&p| modular::is_prime(p)).any(|p| n.mod_u64(p) == 0);
    !n.is_negative() && !has_small_factor() && is_strong_probable_prime(n) && is_lucas_probable_prime(n)
}

fn first_prime(mut n: Int, step: i64) -> Int {
    while !is_prime(&n) {
        control::checkpoint();
        n += &Int::new(step);
    }
    n
}

/// The least prime that is at least `n`.
pub fn next_prime(n: &Int) -> Int {
    first_prime(n.clone().max(Int::new(2)), 1)
}

/// The greatest prime that is at most `n`.
pub fn previous_prime(n: &Int) -> Option<Int> {
    (n > &Int::ONE).then(|| first_prime(n.clone(), -1))
}

#[cfg(test)]
#[test]
fn each_half_of_the_test_rejects_the_other_half_s_pseudoprimes() {
    for n in (1001..40_000u64).step_by(2) {
        let passes = is_strong_probable_prime(&n.into()) && is_lucas_probable_prime(&n.into());
        assert_eq!(passes, modular::is_prime(n), "{n}");
    }
    assert!(is_strong_probable_prime(&Int::new(2047)) && is_lucas_probable_prime(&Int::new(3239)));
}
