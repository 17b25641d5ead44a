//! Monomials packed into words, so that a product is a sum and the order is that of numbers.

use std::hash::Hash;

use super::MPoly;

/// A packed monomial.
pub trait Key: Clone + Ord + Hash + Send + Sync + AsRef<[u64]> + AsMut<[u64]> {
    fn zero(words: usize) -> Self;

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.as_mut().iter_mut().zip(other.as_ref()).for_each(|(a, b)| *a += b);
        sum
    }
}

impl<const WORDS: usize> Key for [u64; WORDS] {
    fn zero(_: usize) -> Self {
        [0; WORDS]
    }
}

impl Key for Vec<u64> {
    fn zero(words: usize) -> Self {
        vec![0; words]
    }
}

/// Exponents as the digits of numbers in a mixed radix.
pub struct Packing {
    /// For each variable, its word and the value of its digit.
    places: Vec<(usize, u64)>,
    pub words: usize,
    /// The number of monomials within the degrees.
    pub volume: f64,
}

impl Packing {
    /// For monomials of at most these degrees.
    pub fn new(degrees: &[u64]) -> Packing {
        let (mut places, mut word, mut stride) = (vec![(0, 0); degrees.len()], 0, 1u64);
        for (place, degree) in places.iter_mut().zip(degrees).rev() {
            if stride.checked_mul(degree + 1).is_none() {
                (word, stride) = (word + 1, 1);
            }
            *place = (word, stride);
            stride *= degree + 1;
        }
        places.iter_mut().for_each(|place| place.0 = word - place.0);
        Packing { places, words: word + 1, volume: degrees.iter().map(|&degree| degree as f64 + 1.0).product() }
    }

    #[inline]
    pub fn pack<K: Key>(&self, exps: &[u64]) -> K {
        let mut key = K::zero(self.words);
        self.places.iter().zip(exps).for_each(|(&(word, stride), e)| key.as_mut()[word] += e * stride);
        key
    }

    /// The place of a monomial in a dense array, when one word is enough.
    pub fn index(&self, exps: &[u64]) -> usize {
        self.pack::<[u64; 1]>(exps)[0] as usize
    }

    #[inline]
    pub fn unpack<K: Key>(&self, mut key: K) -> impl Iterator<Item = u64> {
        self.places.iter().map(move |&(word, stride)| {
            let rest = &mut key.as_mut()[word];
            let exponent;
            (exponent, *rest) = if stride == 1 { (*rest, 0) } else { (*rest / stride, *rest % stride) };
            exponent
        })
    }

    /// Appends a non-zero term that is below all of `poly`.
    #[inline]
    pub fn push<C, K: Key>(&self, poly: &mut MPoly<C>, key: K, coeff: C) {
        poly.exps.extend(self.unpack(key));
        poly.coeffs.push(coeff);
    }
}
