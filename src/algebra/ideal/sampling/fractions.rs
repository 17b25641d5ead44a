//! Rational reconstruction that outgrows wrong images, after Boehm, Decker, Fieker and Pfister.
//!
//! If `v` is `a/b` modulo all primes of `M` but those of `m`, Euclid's algorithm on `M` and `v` meets the pair
//! `(m a, m b)` once `M` is large enough. So a common factor of the pair is cancelled, and not held against it.

use crate::algebra::modular::CrtTree;
use crate::algebra::over_q::common_denominator;
use crate::algebra::{Int, Rat, Zp};

/// A fraction is a candidate once it is this many bits shorter than the modulus. A false one costs two probes.
const MARGIN_BITS: u64 = 12;
/// After a denominator of this length, the numerators are tried with little more than the primes that the first took.
const NARROW_FROM_BITS: u64 = 4000;
/// The margin then, where a false one would waste much work.
const NARROW_MARGIN_BITS: u64 = 64;

/// Integers in the proportions of the fractions that have these images, one vector for each prime.
pub fn proportional_integers(primes: &[Zp], images: &[Vec<u64>]) -> Option<Vec<Int>> {
    let tree = CrtTree::new(primes);
    let (modulus, mut found) = (tree.modulus(), Vec::new());
    // Most values share the denominator found so far, and are integers once their residues are multiplied by it.
    let (mut den, mut scales, mut narrow) = (Int::ONE, vec![1; primes.len()], None::<(usize, CrtTree)>);
    for index in 0..images[0].len() {
        let residues: Vec<u64> = images.iter().map(|image| image[index]).collect();
        let scaled: Vec<u64> = (0..primes.len()).map(|k| primes[k].mul(residues[k], scales[k])).collect();
        let by_fewer = |(count, tree): &(usize, CrtTree)| {
            Some(tree.combine(&scaled[..*count])).filter(|num| num.bits() + NARROW_MARGIN_BITS < tree.modulus().bits())
        };
        if residues.iter().all(|&residue| residue == 0) {
            found.push((Int::ZERO, den.clone()));
        } else if let Some(num) = narrow.as_ref().and_then(by_fewer) {
            found.push((num, den.clone()));
        } else if let Some((num, extra)) = short_fraction(&tree.combine(&scaled), modulus) {
            if narrow.is_none() && extra.bits() > NARROW_FROM_BITS {
                let count = primes.len().min((num.bits() * 9 / 8 * primes.len() as u64 / modulus.bits()) as usize + 4);
                narrow = Some((count, CrtTree::new(&primes[..count])));
            }
            scales.iter_mut().zip(primes).for_each(|(scale, field)| *scale = field.mul(*scale, field.int(&extra)));
            den *= &extra;
            found.push((num, den.clone()));
        } else {
            let plain = (!den.is_one()).then(|| short_fraction(&tree.combine(&residues), modulus));
            found.push(plain.flatten()?);
        }
    }
    let mut dens: Vec<Rat> = found.iter().map(|(_, own)| Rat::reduced(Int::ONE, own.clone())).collect();
    dens.dedup();
    let common = common_denominator(&dens).1;
    Some(found.into_iter().map(|(num, own)| num * (&common / &own)).collect())
}

/// For a `value` of least absolute value. The denominator is positive.
fn short_fraction(value: &Int, modulus: &Int) -> Option<(Int, Int)> {
    // The margin is doubled here, since this test runs on every value.
    if value.bits() + 2 * MARGIN_BITS <= modulus.bits() {
        return Some((value.clone(), Int::ONE));
    }
    let (num, den) = value.modulo(modulus).euclid_until(modulus, &(&Int::ONE << (modulus.bits() / 2)));
    (num.bits() + den.bits() + MARGIN_BITS <= modulus.bits()).then(|| Rat::new(num, den).into_parts())
}
