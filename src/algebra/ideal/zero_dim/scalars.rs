//! The two kinds of field that a quotient algebra may be over: Q and Z/p.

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

impl Scalars for Zp {
    type Vector = Vec<u64>;
    type Sparse = Vec<(usize, u64)>;

    fn sparse(self, vector: Vec<u64>) -> Self::Sparse {
        vector.into_iter().enumerate().filter(|(_, entry)| *entry != 0).collect()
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
        // The sums stay below p 2^64, and are reduced once.
        let (mut sums, bound) = (vec![0u128; weights.len()], u128::from(self.modulus()) << 64);
        let mut add = |place: usize, product: u128| {
            let sum = sums[place] + product;
            sums[place] = sum.min(sum.wrapping_sub(bound));
        };
        for (index, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            match column(index) {
                Column::Unit(place) => add(place, weight.into()),
                Column::Stored(entries) => {
                    entries.iter().for_each(|&(place, entry)| add(place, u128::from(weight) * u128::from(entry)));
                }
            }
        }
        sums.into_iter().map(|sum| if sum == 0 { 0 } else { self.reduce(sum) }).collect()
    }
}
