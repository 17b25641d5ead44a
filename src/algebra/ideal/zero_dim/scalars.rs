//! The two kinds of field that a quotient algebra may be over: Q and Z/p.

use crate::algebra::instructions::accelerated;
use crate::algebra::int::{Operand, Sum};
use crate::algebra::linalg::QVector;
use crate::algebra::modular::Field;
use crate::algebra::{Int, Zp, control};

/// A column of a matrix.
pub enum Column<'a, S> {
    /// The vector with a single 1 at this place.
    Unit(usize),
    Stored(&'a S),
}

/// A field, known by its vectors. Integers passed as divisors are invertible in it.
pub trait Scalars: Copy {
    type Vector: Clone;
    /// The non-zero entries of a vector, ready for many products.
    type Sparse: Clone + std::fmt::Debug;

    fn sparse(self, vector: Self::Vector) -> Self::Sparse;

    fn vector(self, nums: Vec<Int>, divisor: &Int) -> Self::Vector;

    /// The sum of the products `c v` of length `len`, over `divisor`.
    fn linear(self, len: usize, parts: &[(&Int, &Self::Vector)], divisor: &Int) -> Self::Vector;

    /// The product of a square matrix and `weights`. Only the columns with a non-zero weight are asked for.
    fn apply<'a>(self, column: impl Fn(usize) -> Column<'a, Self::Sparse>, weights: &Self::Vector) -> Self::Vector
    where
        Self::Sparse: 'a;
}

/// Q.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Scalars for Rationals {
    type Vector = QVector;
    type Sparse = (Vec<(usize, Operand)>, Int);

    fn sparse(self, vector: QVector) -> Self::Sparse {
        let entries = vector.nums.iter().enumerate().filter(|(_, num)| !num.is_zero());
        (entries.map(|(place, num)| (place, num.into())).collect(), vector.den)
    }

    fn vector(self, nums: Vec<Int>, divisor: &Int) -> QVector {
        QVector::new(nums, divisor.clone())
    }

    fn linear(self, len: usize, parts: &[(&Int, &QVector)], divisor: &Int) -> QVector {
        QVector::combination(len, parts.iter().copied(), divisor)
    }

    fn apply<'a>(self, column: impl Fn(usize) -> Column<'a, Self::Sparse>, weights: &QVector) -> QVector {
        let used = weights.nums.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        let parts: Vec<_> = used.map(|(index, weight)| (weight, column(index))).collect();
        let den = parts.iter().fold(Int::ONE, |den, (_, column)| match column {
            Column::Stored((_, own)) if *own != den => den.lcm(own),
            _ => den,
        });
        let (mut sums, whole) = (vec![Sum::default(); weights.nums.len()], Operand::from(&den));
        for (weight, column) in parts {
            control::checkpoint();
            match column {
                Column::Unit(place) => sums[place].add_mul_int(&whole, weight),
                Column::Stored((entries, own)) => {
                    let factor = Operand::from(&(weight * (&den / own)));
                    entries.iter().for_each(|(place, entry)| sums[*place].add_mul(&factor, entry));
                }
            }
        }
        QVector::new(sums.iter_mut().map(Sum::take).collect(), den * &weights.den)
    }
}

/// Below this bound, a product of two residues leaves two bits of a word free.
const SMALL_PRIME: u64 = 1 << 31;
/// Vector instructions handle about this many entries in the time of one that is listed with its place.
const DENSE_GAIN: usize = 8;

/// A vector modulo a prime, ready for many products.
#[derive(Clone, Debug)]
pub enum Entries {
    /// Those that are not zero, with their places.
    Listed(Vec<(usize, u64)>),
    /// Modulo a small prime, all up to the last that is not zero.
    Dense(Vec<u32>),
}

impl Entries {
    pub fn dot(&self, field: Zp, vector: &[u64]) -> u64 {
        match self {
            Entries::Listed(all) => all.iter().fold(0, |sum, &(k, entry)| field.add(sum, field.mul(entry, vector[k]))),
            Entries::Dense(all) => {
                // The halves of the products are summed apart, so nothing overflows.
                let (high, low) = accelerated(
                    #[inline(always)]
                    || {
                        let products = all.iter().zip(vector).map(|(&a, &b)| u64::from(a) * u64::from(b as u32));
                        products.fold((0, 0), |(high, low), n| (high + (n >> 32), low + u64::from(n as u32)))
                    },
                );
                field.reduce((u128::from(high) << 32) + u128::from(low))
            }
        }
    }
}

/// [`Scalars::apply`] for a small prime. The sums stay below 2^63, and are reduced once.
fn apply_narrow<'a>(field: Zp, column: impl Fn(usize) -> Column<'a, Entries>, weights: &[u64]) -> Vec<u64> {
    let (mut sums, multiple) = (vec![0u64; weights.len()], (1 << 63) / field.modulus() * field.modulus());
    let added = move |sum: u64, a: u32, b: u32| {
        let sum = sum + u64::from(a) * u64::from(b);
        sum - (multiple & (sum as i64 >> 63) as u64)
    };
    for (index, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
        let weight = weight as u32;
        match column(index) {
            Column::Unit(place) => sums[place] = added(sums[place], weight, 1),
            Column::Stored(Entries::Listed(all)) => {
                all.iter().for_each(|&(place, entry)| sums[place] = added(sums[place], weight, entry as u32));
            }
            Column::Stored(Entries::Dense(all)) => {
                let pairs = sums.iter_mut().zip(all);
                accelerated(
                    #[inline(always)]
                    move || pairs.for_each(|(sum, &entry)| *sum = added(*sum, weight, entry)),
                );
            }
        }
    }
    sums.into_iter().map(|sum| if sum == 0 { 0 } else { field.reduce(sum.into()) }).collect()
}

impl Scalars for Zp {
    type Vector = Vec<u64>;
    type Sparse = Entries;

    fn sparse(self, vector: Vec<u64>) -> Entries {
        let len = vector.iter().rposition(|&entry| entry != 0).map_or(0, |last| last + 1);
        if self.modulus() < SMALL_PRIME && DENSE_GAIN * vector.iter().filter(|&&entry| entry != 0).count() > len {
            return Entries::Dense(vector[..len].iter().map(|&entry| entry as u32).collect());
        }
        Entries::Listed(vector.into_iter().enumerate().filter(|(_, entry)| *entry != 0).collect())
    }

    fn vector(self, nums: Vec<Int>, divisor: &Int) -> Vec<u64> {
        let scale = self.inv(self.int(divisor)).unwrap_or(0);
        nums.iter().map(|num| if num.is_zero() { 0 } else { self.mul(self.int(num), scale) }).collect()
    }

    fn linear(self, len: usize, parts: &[(&Int, &Vec<u64>)], divisor: &Int) -> Vec<u64> {
        let scale = self.neg(self.inv(self.int(divisor)).unwrap_or(0));
        let mut sum = vec![0; len];
        parts.iter().for_each(|(factor, part)| self.sub_scaled(&mut sum, self.mul(self.int(factor), scale), part));
        sum
    }

    fn apply<'a>(self, column: impl Fn(usize) -> Column<'a, Self::Sparse>, weights: &Vec<u64>) -> Vec<u64> {
        control::checkpoint();
        if self.modulus() < SMALL_PRIME {
            return apply_narrow(self, column, weights);
        }
        // The sums stay below p 2^64, and are reduced once.
        let (mut sums, bound) = (vec![0u128; weights.len()], u128::from(self.modulus()) << 64);
        let mut add = |place: usize, product: u128| {
            let sum = sums[place] + product;
            sums[place] = sum.min(sum.wrapping_sub(bound));
        };
        for (index, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            match column(index) {
                Column::Unit(place) => add(place, weight.into()),
                Column::Stored(Entries::Listed(all)) => {
                    all.iter().for_each(|&(place, entry)| add(place, u128::from(weight) * u128::from(entry)));
                }
                Column::Stored(Entries::Dense(all)) => {
                    all.iter().zip(0..).for_each(|(&entry, place)| add(place, u128::from(weight) * u128::from(entry)));
                }
            }
        }
        sums.into_iter().map(|sum| if sum == 0 { 0 } else { self.reduce(sum) }).collect()
    }
}
