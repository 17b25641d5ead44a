//! What a polynomial needs of its coefficients.

use super::{Int, Rat};

/// A commutative ring whose elements need no context.
pub trait Ring: Clone + PartialEq {
    fn zero() -> Self;
    fn from_int(n: Int) -> Self;
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;

    fn one() -> Self {
        Self::from_int(Int::ONE)
    }

    /// `self += a * b`.
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.plus(&a.times(b));
    }
}

macro_rules! ring_by_operators {
    ($type:ty $(, $extra:item)?) => {
        impl Ring for $type {
            fn zero() -> Self { <$type>::ZERO }
            fn from_int(n: Int) -> Self { n.into() }
            fn is_zero(&self) -> bool { <$type>::is_zero(self) }
            fn plus(&self, other: &Self) -> Self { self + other }
            fn minus(&self, other: &Self) -> Self { self - other }
            fn times(&self, other: &Self) -> Self { self * other }
            fn negated(&self) -> Self { -self }
            $($extra)?
        }
    };
}

ring_by_operators!(
    Int,
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add_mul(a, b);
    }
);
ring_by_operators!(Rat);

/// `base^exponent` by repeated squaring with the product `times`.
pub fn power<T: Clone>(base: &T, exponent: u64, one: T, mut times: impl FnMut(&T, &T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    let mut result = base.clone();
    for bit in (0..top).rev() {
        super::control::checkpoint();
        result = times(&result, &result);
        if exponent >> bit & 1 == 1 {
            result = times(&result, base);
        }
    }
    result
}

/// Given `&T op &T`, implements the operator for owned operands and its assigning form.
macro_rules! forward_operator {
    ($type:ty, $op:ident $method:ident, $assign:ident $assign_method:ident) => {
        impl std::ops::$op<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$op::$method(&self, &other)
            }
        }
        impl std::ops::$op<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$op::$method(&self, other)
            }
        }
        impl std::ops::$op<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$op::$method(self, &other)
            }
        }
        impl std::ops::$assign<&$type> for $type {
            fn $assign_method(&mut self, other: &$type) {
                *self = std::ops::$op::$method(&*self, other)
            }
        }
    };
}

/// [`forward_operator`] for `+`, `-` and `*`, and negation of an owned value.
macro_rules! forward_ring_operators {
    ($type:ty) => {
        $crate::algebra::ring::forward_operator!($type, Add add, AddAssign add_assign);
        $crate::algebra::ring::forward_operator!($type, Sub sub, SubAssign sub_assign);
        $crate::algebra::ring::forward_operator!($type, Mul mul, MulAssign mul_assign);
        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type { -&self }
        }
    };
}

pub(crate) use {forward_operator, forward_ring_operators};
