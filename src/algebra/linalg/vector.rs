//! Vectors over Q.

use crate::algebra::over_q::common_denominator;
use crate::algebra::{Int, Rat, Zp, control};

/// A vector of fractions, as integers over their least common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QVector {
    pub nums: Vec<Int>,
    pub den: Int,
}

impl QVector {
    /// `nums / den` in lowest terms, for any non-zero `den`.
    pub fn new(mut nums: Vec<Int>, den: Int) -> QVector {
        let common = Int::gcd_all(den.abs(), &nums);
        let common = if den.is_negative() { -common } else { common };
        if !common.is_one() {
            nums.iter_mut().for_each(|num| *num = &*num / &common);
        }
        QVector { nums, den: den / common }
    }

    pub fn zero(len: usize) -> QVector {
        QVector { nums: vec![Int::ZERO; len], den: Int::ONE }
    }

    /// The vector with a 1 at `index`.
    pub fn unit(len: usize, index: usize) -> QVector {
        let mut unit = QVector::zero(len);
        unit.nums[index] = Int::ONE;
        unit
    }

    pub fn from_rats(values: &[Rat]) -> QVector {
        let (nums, den) = common_denominator(values);
        QVector { nums, den }
    }

    pub fn is_zero(&self) -> bool {
        self.nums.iter().all(Int::is_zero)
    }

    pub fn scaled(&self, factor: &Rat) -> QVector {
        QVector::new(self.nums.iter().map(|num| num * factor.num()).collect(), &self.den * factor.den())
    }

    /// The sum of `c v` over the pairs `(c, v)` of integers and vectors of length `len`, divided by `divisor`.
    pub fn combination<'a>(len: usize, parts: impl IntoIterator<Item = (&'a Int, &'a QVector)>, divisor: &Int) -> Self {
        let parts: Vec<_> = parts.into_iter().filter(|(factor, _)| !factor.is_zero()).collect();
        let den = parts.iter().fold(Int::ONE, |den, (_, vector)| den.lcm(&vector.den));
        let mut nums = vec![Int::ZERO; len];
        for (factor, vector) in parts {
            control::checkpoint();
            let factor = factor * (&den / &vector.den);
            let pairs = nums.iter_mut().zip(&vector.nums).filter(|(_, x)| !x.is_zero());
            pairs.for_each(|(sum, x)| sum.add_mul(&factor, x));
        }
        QVector::new(nums, den * divisor)
    }

    /// The image modulo a prime that does not divide the denominator.
    pub fn image(&self, field: Zp) -> Option<Vec<u64>> {
        let scale = field.inv(field.int(&self.den))?;
        Some(self.nums.iter().map(|num| field.mul(field.int(num), scale)).collect())
    }
}

/// The sum of the products of corresponding entries.
pub fn dot_integers(left: &[Int], right: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    left.iter().zip(right).filter(|(a, b)| !a.is_zero() && !b.is_zero()).for_each(|(a, b)| sum.add_mul(a, b));
    sum
}
