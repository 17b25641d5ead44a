//! The two kinds of field that a quotient algebra may be over: Q and Z/p.

use crate::algebra::linalg::{QVector, sub_multiple};
use crate::algebra::{Int, Zp, control};

/// A column of a matrix.
pub enum Column<'a, V> {
    /// The vector with a single 1 at this place.
    Unit(usize),
    Dense(&'a V),
}

/// A field, known by its vectors. Integers passed as divisors are invertible in it.
pub trait Scalars: Copy {
    type Vector: Clone;

    fn vector(self, nums: Vec<Int>, divisor: &Int) -> Self::Vector;

    /// The sum of the products `c v` of length `len`, over `divisor`.
    fn linear(self, len: usize, parts: &[(&Int, &Self::Vector)], divisor: &Int) -> Self::Vector;

    /// The product of a square matrix and `weights`. Only the columns with a non-zero weight are asked for.
    fn apply<'a>(self, column: impl Fn(usize) -> Column<'a, Self::Vector>, weights: &Self::Vector) -> Self::Vector
    where
        Self::Vector: 'a;
}

/// Q.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Scalars for Rationals {
    type Vector = QVector;

    fn vector(self, nums: Vec<Int>, divisor: &Int) -> QVector {
        QVector::new(nums, divisor.clone())
    }

    fn linear(self, len: usize, parts: &[(&Int, &QVector)], divisor: &Int) -> QVector {
        QVector::combination(len, parts.iter().copied(), divisor)
    }

    fn apply<'a>(self, column: impl Fn(usize) -> Column<'a, QVector>, weights: &QVector) -> QVector {
        let (mut moved, mut parts, one) = (QVector::zero(weights.nums.len()), Vec::new(), Int::ONE);
        for (index, weight) in weights.nums.iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
            match column(index) {
                Column::Unit(place) => moved.nums[place] += weight,
                Column::Dense(vector) => parts.push((weight, vector)),
            }
        }
        QVector::combination(weights.nums.len(), parts.into_iter().chain([(&one, &moved)]), &weights.den)
    }
}

impl Scalars for Zp {
    type Vector = Vec<u64>;

    fn vector(self, nums: Vec<Int>, divisor: &Int) -> Vec<u64> {
        let scale = self.inv(self.int(divisor)).unwrap_or(0);
        nums.iter().map(|num| if num.is_zero() { 0 } else { self.mul(self.int(num), scale) }).collect()
    }

    fn linear(self, len: usize, parts: &[(&Int, &Vec<u64>)], divisor: &Int) -> Vec<u64> {
        let scale = self.neg(self.inv(self.int(divisor)).unwrap_or(0));
        let mut sum = vec![0; len];
        parts.iter().for_each(|(factor, part)| sub_multiple(self, &mut sum, self.mul(self.int(factor), scale), part));
        sum
    }

    fn apply<'a>(self, column: impl Fn(usize) -> Column<'a, Vec<u64>>, weights: &Vec<u64>) -> Vec<u64> {
        control::checkpoint();
        let mut sum = vec![0; weights.len()];
        for (index, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            match column(index) {
                Column::Unit(place) => sum[place] = self.add(sum[place], weight),
                Column::Dense(vector) => sub_multiple(self, &mut sum, self.neg(weight), vector),
            }
        }
        sum
    }
}
