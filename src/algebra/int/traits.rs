//! The `num` traits that `Ratio<Int>` asks for.

use num_integer::Integer;
use num_traits::{Num, One, Zero};

use super::Int;
use crate::algebra::MathError;

impl Zero for Int {
    fn zero() -> Int {
        Int::ZERO
    }
    fn is_zero(&self) -> bool {
        Int::is_zero(self)
    }
}

impl One for Int {
    fn one() -> Int {
        Int::ONE
    }
}

impl Num for Int {
    type FromStrRadixErr = MathError;
    fn from_str_radix(text: &str, radix: u32) -> Result<Int, MathError> {
        match text.strip_prefix('-') {
            Some(digits) => Int::parse(digits, radix).map(|n| -n),
            None => Int::parse(text, radix),
        }
        .ok_or_else(|| MathError::new(format!("`{text}` is not an integer")))
    }
}

impl Integer for Int {
    fn div_floor(&self, other: &Int) -> Int {
        Int::div_mod_floor(self, other).0
    }
    fn mod_floor(&self, other: &Int) -> Int {
        Int::div_mod_floor(self, other).1
    }
    fn gcd(&self, other: &Int) -> Int {
        Int::gcd(self, other)
    }
    fn lcm(&self, other: &Int) -> Int {
        Int::lcm(self, other)
    }
    fn is_multiple_of(&self, other: &Int) -> bool {
        self.is_zero() || self.exact_div(other).is_some()
    }
    fn is_even(&self) -> bool {
        !Int::is_odd(self)
    }
    fn is_odd(&self) -> bool {
        Int::is_odd(self)
    }
    fn div_rem(&self, other: &Int) -> (Int, Int) {
        Int::div_rem(self, other)
    }
}
