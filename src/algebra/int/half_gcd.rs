//! The subquadratic gcd of Schoenhage and Moeller, and what else Euclid's algorithm yields.

use super::Int;
use super::limbs::{self, Cofactors};
use crate::algebra::control;

/// Shorter numbers are reduced by Lehmer's algorithm.
fn lehmer_bits() -> u64 {
    64 * if limbs::has_ifma() { 48 } else { 100 }
}

/// Shorter numbers get the binary algorithm when no cofactors are wanted.
fn plain_gcd_bits() -> u64 {
    64 * if limbs::has_ifma() { 110 } else { 500 }
}

/// Two non-negative numbers on their way down Euclid's algorithm.
struct Descent {
    pair: [Int; 2],
    /// Rows of the matrix that takes `pair` back to the starting numbers; only those that are needed.
    rows: Vec<[Int; 2]>,
}

impl Descent {
    fn new(a: Int, b: Int, rows: usize) -> Descent {
        Descent { pair: [a, b], rows: [[Int::ONE, Int::ZERO], [Int::ZERO, Int::ONE]].into_iter().take(rows).collect() }
    }

    fn bits(&self) -> u64 {
        self.pair[0].bits().max(self.pair[1].bits())
    }

    /// Subtracts the smaller number from the larger as often as leaves at least `floor`, if once.
    fn divide(&mut self, floor: &Int) -> bool {
        let large = usize::from(self.pair[0] < self.pair[1]);
        let (quotient, rest) = (&self.pair[large] - floor).div_rem(&self.pair[1 - large]);
        if quotient.is_zero() {
            return false;
        }
        self.pair[large] = rest + floor;
        for row in &mut self.rows {
            row[1 - large] += &(&quotient * &row[large]);
        }
        true
    }

    /// Makes all steps that keep both numbers at least `2^floor`.
    fn reduce(&mut self, floor: u64) {
        if self.pair.iter().any(|n| n.bits() <= floor) {
            return;
        }
        let (span, least) = (self.bits() - floor, &Int::ONE << floor);
        loop {
            control::checkpoint();
            let size = self.bits();
            let dropped = (2 * floor).saturating_sub(size).max(size.saturating_sub(span));
            if size <= lehmer_bits() || size - floor < 256 {
                self.reduce_by_words(floor);
            } else {
                self.reduce_by_top(dropped);
            }
            if !self.divide(&least) {
                return;
            }
        }
    }

    /// Makes the steps that halve the parts above bit `dropped`.
    fn reduce_by_top(&mut self, dropped: u64) {
        let [a, b] = self.pair.each_ref().map(|n| n >> dropped);
        let low = [&self.pair[0] - (&a << dropped), &self.pair[1] - (&b << dropped)];
        let mut top = Descent::new(a, b, 2);
        top.reduce(top.bits() / 2 + 1);
        let m = &top.rows;
        self.pair = [0, 1].map(|i| (&top.pair[i] << dropped) + &m[1 - i][1 - i] * &low[i] - &m[i][1 - i] * &low[1 - i]);
        for row in &mut self.rows {
            *row = [0, 1].map(|j| &row[0] * &m[0][j] + &row[1] * &m[1][j]);
        }
    }

    fn reduce_by_words(&mut self, floor: u64) {
        let padded = |n: &Int, bits: u64| {
            let mut digits = n.to_limbs();
            digits.resize(bits.div_ceil(64) as usize, 0);
            digits
        };
        let size = self.bits();
        let room = self.rows.iter().flatten().map(Int::bits).max().unwrap_or(0) + size - floor + 1;
        let [mut a, mut b] = self.pair.each_ref().map(|n| padded(n, size));
        let mut rows: Cofactors<_> = Default::default();
        let rows = &mut rows[..self.rows.len()];
        rows.iter_mut().zip(&self.rows).for_each(|(to, from)| *to = from.each_ref().map(|n| padded(n, room)));
        limbs::reduce_by_words(&mut a, &mut b, floor, rows);
        self.pair = [Int::from_limbs(false, &a), Int::from_limbs(false, &b)];
        self.rows.iter_mut().zip(rows).for_each(|(to, from)| *to = from.each_ref().map(|n| Int::from_limbs(false, n)));
    }
}

pub(super) fn gcd(a: &Int, b: &Int) -> Int {
    let plain = |a: &Int, b: &Int| {
        if a.is_zero() || b.is_zero() {
            a + b
        } else {
            Int::from_limbs(false, &limbs::gcd(&mut a.to_limbs(), &mut b.to_limbs()))
        }
    };
    if a.bits().min(b.bits()) <= plain_gcd_bits() {
        return plain(a, b);
    }
    let mut descent = Descent::new(a.abs(), b.abs(), 0);
    let is_large = |descent: &Descent| descent.pair.iter().all(|n| n.bits() > plain_gcd_bits());
    while is_large(&descent) {
        descent.divide(&Int::ZERO);
        if is_large(&descent) {
            descent.reduce_by_top(descent.bits() / 2);
        }
    }
    plain(&descent.pair[0], &descent.pair[1])
}

impl Int {
    /// The first remainder `r <= bound` in Euclid's algorithm on `modulus > self >= 0`, and the `s`
    /// with `r = s self` modulo `modulus`. `bound` is not negative.
    pub(crate) fn euclid_until(&self, modulus: &Int, bound: &Int) -> (Int, Int) {
        if self <= bound {
            return (self.clone(), Int::ONE);
        }
        let mut descent = Descent::new(modulus.clone(), self.clone(), 1);
        descent.reduce(bound.bits());
        while descent.pair.iter().all(|n| n > bound) {
            descent.divide(&Int::ZERO);
        }
        let ([a, b], [left, right]) = (descent.pair, descent.rows.swap_remove(0));
        if a < b { (a, -right) } else { (b, left) }
    }

    /// The inverse in `0..|modulus|`, if there is one.
    pub(crate) fn inverse_mod(&self, modulus: &Int) -> Option<Int> {
        if modulus.bits() <= 1 {
            return (!modulus.is_zero()).then_some(Int::ZERO);
        }
        let (rest, inverse) = self.modulo(modulus).euclid_until(&modulus.abs(), &Int::ONE);
        rest.is_one().then(|| inverse.modulo(modulus))
    }
}
