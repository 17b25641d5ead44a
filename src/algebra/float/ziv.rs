//! Correct rounding by Ziv's strategy: raise the working precision until the error no longer matters.

use super::bigfloat::MAX_EXPONENT;
use super::{Ball, BigFloat, Complex, Rounding};
use crate::algebra::{Int, MathError, control};

/// The real and the imaginary part of a number.
pub type Parts = (BigFloat, BigFloat);

/// The precision and the rounding that a result should have.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// The precision of each part.
    pub bits: u64,
    /// The rounding of each part.
    pub rounding: Rounding,
}

/// A value that is still unbounded with this many extra bits is taken to be a singularity.
const SINGULAR_BITS: u64 = 1 << 12;

/// The most that one exponent adds to the bits an input can cancel.
const MAX_SPREAD: u64 = 1 << 16;

impl Target {
    /// `bits` bits, to nearest.
    pub fn nearest(bits: u64) -> Target {
        Target { bits, rounding: Rounding::Nearest }
    }

    /// The value of `f` at `z`.
    pub fn apply(self, f: impl Fn(&Complex) -> Complex, z: &Parts) -> Result<Parts, MathError> {
        self.combine(|z, _| f(&z[0]), std::slice::from_ref(z))
    }

    /// The value of a function of any number of arguments, which also gets the working precision.
    pub fn combine(self, f: impl Fn(&[Complex], u64) -> Complex, arguments: &[Parts]) -> Result<Parts, MathError> {
        let spread = |x: &BigFloat| x.width() + x.magnitude().unsigned_abs().min(MAX_SPREAD);
        let height = arguments.iter().map(|(re, im)| spread(re) + spread(im)).sum();
        self.value(height, |bits| f(&arguments.iter().map(|z| Complex::exact(z, bits)).collect::<Vec<_>>(), bits))
    }

    /// [`Target::values`] for one number.
    pub fn value(self, height: u64, mut enclose: impl FnMut(u64) -> Complex) -> Result<Parts, MathError> {
        self.values(height, |bits| vec![enclose(bits)]).map(|mut values| values.swap_remove(0))
    }

    /// Rounds the numbers that `enclose` bounds at a given working precision. `height` is the input's size in bits.
    ///
    /// No enclosure can prove that a value lies exactly on a rounding boundary, or that a part is exactly zero.
    /// Either is accepted once it holds to twice as many bits as the result and the input have together.
    pub fn values(self, height: u64, mut enclose: impl FnMut(u64) -> Vec<Complex>) -> Result<Vec<Parts>, MathError> {
        let convincing = 2 * (self.bits + height) + 64;
        let mut working = (self.bits + 40).max(64);
        loop {
            control::reserve(working as f64 * 8.0);
            let balls = enclose(working);
            let round = |z: &Complex| {
                let part = |x| self.certain(x).or_else(|| self.on_boundary(x, z.lower(), convincing));
                Some((part(&z.re)?, part(&z.im)?))
            };
            if let Some(values) = balls.iter().map(round).collect() {
                return Ok(values);
            }
            if working > convincing + SINGULAR_BITS && balls.iter().any(|z| z.upper() == f64::INFINITY) {
                return Err(MathError::new("the function has no finite value there"));
            }
            working += if working < convincing { working.min(convincing) } else { working / 2 };
        }
    }

    /// As [`Target::values`], but each part prints as the true value rounded once to `digits` digits.
    /// The nearest binary number may lie across a decimal boundary; its neighbour is then taken.
    pub fn values_to_digits(
        self,
        digits: usize,
        height: u64,
        enclose: impl FnMut(u64) -> Vec<Complex>,
    ) -> Result<Vec<Parts>, MathError> {
        let shorten = |x: BigFloat| {
            let choices = [Rounding::Nearest, Rounding::Down, Rounding::Up].map(|mode| x.with_bits(self.bits, mode));
            let faithful = choices.iter().find(|choice| choice.format_g(digits) == x.format_g(digits));
            faithful.unwrap_or(&choices[0]).clone()
        };
        let values = Target::nearest(self.bits + 64).values(height, enclose)?;
        Ok(values.into_iter().map(|(re, im)| (shorten(re), shorten(im))).collect())
    }

    /// The rounding that both ends of the ball share; 0 for an underflow.
    fn certain(self, x: &Ball) -> Option<BigFloat> {
        if x.upper() < -(MAX_EXPONENT as f64) / 16.0 {
            return Some(self.zero());
        }
        if x.is_exact() {
            return Some(x.mid().with_bits(self.bits, self.rounding));
        }
        if x.may_be_zero() {
            return None;
        }
        let radius = BigFloat::exact(&Int::ONE, (x.error().ceil() as i64).max(-MAX_EXPONENT));
        let [low, high] = [radius.neg(), radius].map(|step| x.mid().add_to_bits(&step, self.bits, self.rounding));
        (low == high).then_some(low)
    }

    /// The part `x` of a number of at least `2^size`, if it agrees with 0 or a boundary to `convincing` bits.
    fn on_boundary(self, x: &Ball, size: f64, convincing: u64) -> Option<BigFloat> {
        if x.may_be_zero() {
            return (x.upper() < size - convincing as f64).then(|| self.zero());
        }
        let boundary = || x.mid().with_bits(self.bits + 1, Rounding::Nearest).with_bits(self.bits, self.rounding);
        (x.error() < x.lower() - convincing as f64).then(boundary)
    }

    fn zero(self) -> BigFloat {
        BigFloat::from_f64(0.0, self.bits)
    }
}
