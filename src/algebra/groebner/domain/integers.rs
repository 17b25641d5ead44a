//! Integer coefficients, standing for Q or for a large prime field.

use super::{Domain, Found, Linear, SmallPrime};
use crate::algebra::Int;
use crate::algebra::groebner::basis::Basis;
use crate::algebra::groebner::echelon::{self, Source};
use crate::algebra::groebner::{Depth, Element, Round, Space, lifted, multimodular, row_by_row};
use crate::algebra::int::{Operand, Sum};

/// Z without fractions for Q, or the residues `0..p` of a prime of any size.
#[derive(Clone, Debug)]
pub struct Integers {
    modulus: Option<Int>,
}

impl Integers {
    /// The rational numbers.
    pub const Q: Integers = Integers { modulus: None };

    pub fn modulo(prime: Int) -> Integers {
        Integers { modulus: Some(prime) }
    }

    #[inline]
    fn reduced(&self, n: Int) -> Int {
        match &self.modulus {
            Some(prime) => n.modulo(prime),
            None => n,
        }
    }
}

impl Domain for Integers {
    type Coeff = Int;
    type Sum = Sum;
    type Multiplier = Operand;

    fn integer(&self, n: &Int) -> Int {
        self.reduced(n.clone())
    }

    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        self.reduced(a * b)
    }

    #[inline]
    fn multiplier(&self, a: &Int) -> Operand {
        a.into()
    }

    #[inline]
    fn add_product(&self, sum: &mut Sum, a: &Operand, b: &Int) {
        sum.add_mul_int(a, b);
    }

    #[inline]
    fn take(&self, sum: &mut Sum) -> Int {
        self.reduced(sum.take())
    }

    fn scale(&self, sum: &mut Sum, factor: &Operand) {
        sum.scale(factor);
    }

    fn cancel(&self, value: &Int, head: &Int) -> (Option<Int>, Int) {
        if head.is_one() {
            return (None, -value);
        }
        if let Some(prime) = &self.modulus {
            return (None, -self.times(value, &head.inverse_mod(prime).unwrap_or_default()));
        }
        let (quotient, remainder) = value.div_rem(head);
        if remainder.is_zero() {
            return (None, -quotient);
        }
        let common = head.gcd(&remainder) * Int::new(head.signum());
        let scale = head / &common;
        let multiplier = -(quotient * &scale + remainder / common);
        (Some(scale), multiplier)
    }

    fn normalize(&self, coeffs: &mut [Int]) {
        let Some(head) = coeffs.first().filter(|head| !head.is_one()) else { return };
        if let Some(prime) = &self.modulus {
            let inverse = head.inverse_mod(prime).unwrap_or_default();
            return coeffs.iter_mut().for_each(|c| *c = self.times(c, &inverse));
        }
        // The gcd of a few is nearly always the content, so one division each both tests and removes it.
        let mut content = Int::gcd_all(head.clone(), coeffs.iter().rev().take(2)).abs() * Int::new(head.signum());
        for index in 0..coeffs.len() {
            if content.is_one() {
                return;
            }
            let (quotient, remainder) = coeffs[index].div_rem(&content);
            if remainder.is_zero() {
                coeffs[index] = quotient;
            } else {
                let smaller = content.gcd(&remainder) * Int::new(content.signum());
                let excess = &content / &smaller;
                coeffs[..index].iter_mut().for_each(|c| *c *= &excess);
                coeffs[index] = &coeffs[index] / &smaller;
                content = smaller;
            }
        }
    }

    fn words(&self, a: &Int) -> u64 {
        a.bits() / 64 + 1
    }

    fn swells(&self) -> bool {
        self.modulus.is_none()
    }

    fn image(&self, a: &Int, field: SmallPrime) -> u32 {
        field.integer(a)
    }
}

impl Linear for Integers {
    fn lifted(space: &Space, graded: &[Element<Int>], rounds: &[Round]) -> Option<Vec<Element<Int>>> {
        multimodular::basis(space, graded, rounds)
    }

    /// Elimination moves to modular images once its numbers have swollen to several times those that it began with.
    fn reduce_batch(basis: &mut Basis<Self>, sources: &[Source]) -> Found<Int> {
        if let Some(prime) = &basis.domain.modulus {
            let choices = prime.to_u64().unwrap_or(u64::MAX);
            return row_by_row::reduce_batch(basis, sources, choices);
        }
        let rows = echelon::remainders(basis, sources, Depth::Full);
        let words = rows.iter().map(|row| basis.domain.words(&row.0.coeffs[0])).max().unwrap_or(0);
        echelon::eliminate(basis, &rows, 4 * words + 8).unwrap_or_else(|| {
            let (polys, sources): (Vec<_>, _) = rows.iter().map(|(poly, source)| (poly, *source)).unzip();
            (lifted::echelon(&basis.table, &polys), sources)
        })
    }
}
