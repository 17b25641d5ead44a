//! The kinds of coefficient arithmetic that the product and quotient kernels run on.

use crate::algebra::Int;
use crate::algebra::int::{Operand, Sum, limbs};
use crate::algebra::modular::{FiniteField, Polys};

/// Why a division gave no quotient.
#[derive(PartialEq)]
pub enum Failure {
    Inexact,
    /// A coefficient outgrew the arithmetic.
    Overflow,
}

/// Sums of products of coefficients.
pub trait Arithmetic: Copy + Sync {
    type Coeff: Clone + Send + Sync;
    /// A coefficient prepared for products.
    type Operand: Sync;
    /// A running sum, which starts at zero.
    type Cell: Clone + Default;

    fn operand(self, c: &Self::Coeff) -> Self::Operand;
    fn negated(self, a: Self::Operand) -> Self::Operand;
    fn add(self, cell: &mut Self::Cell, c: &Self::Coeff);
    fn add_mul(self, cell: &mut Self::Cell, a: &Self::Operand, b: &Self::Operand);
    /// The sum unless it is zero. The cell starts again.
    fn take(self, cell: &mut Self::Cell) -> Option<Self::Coeff>;
    fn quotient(self, c: &Self::Coeff, lead: &Self::Coeff) -> Result<Self::Coeff, Failure>;
}

/// Integers whose operands fit `i64` and whose sums fit `i128`, while quotients have at most so many bits.
#[derive(Clone, Copy)]
pub struct Words(pub u64);

impl Arithmetic for Words {
    type Coeff = Int;
    type Operand = i64;
    type Cell = i128;

    fn operand(self, c: &Int) -> i64 {
        c.to_i64().unwrap_or(0)
    }

    fn negated(self, a: i64) -> i64 {
        -a
    }

    fn add(self, cell: &mut i128, c: &Int) {
        *cell += c.to_i128().unwrap_or(0);
    }

    #[inline]
    fn add_mul(self, cell: &mut i128, a: &i64, b: &i64) {
        *cell += i128::from(*a) * i128::from(*b);
    }

    #[inline]
    fn take(self, cell: &mut i128) -> Option<Int> {
        (*cell != 0).then(|| std::mem::take(cell).into())
    }

    fn quotient(self, c: &Int, lead: &Int) -> Result<Int, Failure> {
        let quotient = c.exact_div(lead).ok_or(Failure::Inexact)?;
        if quotient.bits() <= self.0 { Ok(quotient) } else { Err(Failure::Overflow) }
    }
}

/// Integers whose sums fit `N` words in two's complement, while quotients have at most so many bits.
#[derive(Clone, Copy)]
pub struct Wide<const N: usize>(pub u64);

/// `N` words in two's complement.
#[derive(Clone, Copy)]
pub struct Fixed<const N: usize>([u64; N]);

impl<const N: usize> Default for Fixed<N> {
    fn default() -> Self {
        Fixed([0; N])
    }
}

impl<const N: usize> Arithmetic for Wide<N> {
    type Coeff = Int;
    type Operand = Fixed<N>;
    type Cell = Fixed<N>;

    fn operand(self, c: &Int) -> Fixed<N> {
        let mut magnitude = Fixed::default();
        magnitude.0[..c.limb_count()].copy_from_slice(&c.limbs());
        if c.is_negative() { self.negated(magnitude) } else { magnitude }
    }

    fn negated(self, mut a: Fixed<N>) -> Fixed<N> {
        limbs::negate(&mut a.0);
        a
    }

    fn add(self, cell: &mut Fixed<N>, c: &Int) {
        limbs::add(&mut cell.0, &self.operand(c).0);
    }

    #[inline]
    fn add_mul(self, cell: &mut Fixed<N>, a: &Fixed<N>, b: &Fixed<N>) {
        let mut sum = cell.0;
        for i in 0..N {
            limbs::add_mul_word(&mut sum[i..], &b.0, a.0[i]);
        }
        cell.0 = sum;
    }

    #[inline]
    fn take(self, cell: &mut Fixed<N>) -> Option<Int> {
        cell.0.iter().any(|&word| word != 0).then(|| Int::from_twos_complement(&mut std::mem::take(cell).0))
    }

    fn quotient(self, c: &Int, lead: &Int) -> Result<Int, Failure> {
        Words(self.0).quotient(c, lead)
    }
}

/// Integers of any size.
#[derive(Clone, Copy)]
pub struct Sums;

impl Arithmetic for Sums {
    type Coeff = Int;
    type Operand = Operand;
    type Cell = Sum;

    fn operand(self, c: &Int) -> Operand {
        c.into()
    }

    fn negated(self, a: Operand) -> Operand {
        a.negated()
    }

    fn add(self, cell: &mut Sum, c: &Int) {
        cell.add(c);
    }

    #[inline]
    fn add_mul(self, cell: &mut Sum, a: &Operand, b: &Operand) {
        cell.add_mul(a, b);
    }

    #[inline]
    fn take(self, cell: &mut Sum) -> Option<Int> {
        Some(cell.take()).filter(|sum| !sum.is_zero())
    }

    fn quotient(self, c: &Int, lead: &Int) -> Result<Int, Failure> {
        c.exact_div(lead).ok_or(Failure::Inexact)
    }
}

impl<F: FiniteField> Arithmetic for Polys<F> {
    type Coeff = F::Element;
    type Operand = F::Element;
    type Cell = F::Element;

    fn operand(self, c: &F::Element) -> F::Element {
        c.clone()
    }

    fn negated(self, a: F::Element) -> F::Element {
        self.0.negated(&a)
    }

    fn add(self, cell: &mut F::Element, c: &F::Element) {
        *cell = self.0.plus(cell, c);
    }

    #[inline]
    fn add_mul(self, cell: &mut F::Element, a: &F::Element, b: &F::Element) {
        *cell = self.0.plus(cell, &self.0.times(a, b));
    }

    fn take(self, cell: &mut F::Element) -> Option<F::Element> {
        Some(std::mem::take(cell)).filter(|sum| *sum != F::ZERO)
    }

    fn quotient(self, c: &F::Element, lead: &F::Element) -> Result<F::Element, Failure> {
        Ok(self.0.times(c, &self.0.inverse(lead)))
    }
}
