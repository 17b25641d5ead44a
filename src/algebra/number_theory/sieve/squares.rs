//! From relations to a congruence of squares, by Gaussian elimination over GF(2).

use super::Relation;
use super::base::Base;
use crate::algebra::{Int, control};

/// The sets of relations, by their numbers, in which each prime occurs an even number of times.
fn even_sets(primes: usize, relations: &[Relation]) -> Vec<Vec<usize>> {
    // A row for each prime and a column for each relation. The large primes are rare, and so are eliminated first.
    let width = relations.len().div_ceil(64);
    control::reserve(8.0 * (primes * width) as f64);
    let mut rows = vec![vec![0u64; width]; primes];
    for (column, relation) in relations.iter().enumerate() {
        relation.primes.iter().for_each(|&prime| rows[prime as usize][column / 64] ^= 1 << (column % 64));
    }
    let (mut pivots, mut is_pivot) = (Vec::new(), vec![false; relations.len()]);
    while let Some(row) = rows.pop() {
        control::checkpoint();
        let Some(word) = row.iter().position(|&word| word != 0) else { continue };
        let bit = row[word].trailing_zeros();
        for other in rows.iter_mut().filter(|other| other[word] >> bit & 1 == 1) {
            other[word..].iter_mut().zip(&row[word..]).for_each(|(own, pivot)| *own ^= pivot);
        }
        is_pivot[64 * word + bit as usize] = true;
        pivots.push((64 * word + bit as usize, row));
    }
    let solution = |free: usize| {
        control::checkpoint();
        let mut chosen = vec![0u64; width];
        chosen[free / 64] = 1 << (free % 64);
        for (column, row) in pivots.iter().rev() {
            let parity = row.iter().zip(&chosen).fold(0, |sum, (a, b)| sum ^ a & b).count_ones() & 1;
            chosen[column / 64] |= u64::from(parity) << (column % 64);
        }
        (0..relations.len()).filter(|column| chosen[column / 64] >> (column % 64) & 1 == 1).collect()
    };
    (0..relations.len()).filter(|&column| !is_pivot[column]).take(super::SPARE_RELATIONS).map(solution).collect()
}

/// A proper divisor of `n`, if one of the congruences gives one.
pub fn divisor(n: &Int, base: &Base, relations: &[Relation]) -> Option<Int> {
    even_sets(base.primes.len(), relations).into_iter().find_map(|set| {
        let (mut left, mut right, mut is_odd) = (Int::ONE, Int::ONE, vec![false; base.primes.len()]);
        for relation in set.into_iter().map(|number| &relations[number]) {
            control::checkpoint();
            left = (left * &relation.root).modulo(n);
            right *= &Int::from(relation.large);
            // Every second time that a prime occurs, it joins the square root.
            for &prime in &relation.primes {
                is_odd[prime as usize] ^= true;
                if !is_odd[prime as usize] {
                    right *= &Int::from(base.primes[prime as usize].p);
                }
            }
            right = right.modulo(n);
        }
        Some((left - right).gcd(n)).filter(|divisor| !divisor.is_one() && divisor != n)
    })
}
