//! Products of dense integer polynomials: term by term, or by Kronecker's substitution.

use crate::algebra::int::limbs::{self, Limbs};
use crate::algebra::int::{Operand, Sum};
use crate::algebra::{Int, control, memory};

/// The memory that a large integer product takes with its transforms, as a multiple of the size of the result.
const TRANSFORM_SPACE: f64 = 12.0;
/// Working space of up to this many bytes needs no look at the memory limit.
const SMALL_SPACE: f64 = 16e6;
/// The working space that any product may take, if the memory limit allows.
const FAIR_SPACE: f64 = 128e6;
/// Beyond that it may take this multiple of the packed terms of its factors. That is enough for a triangle of terms in
/// two variables, but not for packing mostly zeros.
const SPACE_PER_TERM: f64 = 50.0;

/// What the cost of a product depends on.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// The length as a dense polynomial.
    len: usize,
    terms: usize,
    pub max_bits: u64,
    mean_limbs: usize,
}

impl Sizes {
    /// Of a polynomial of length `len`, whose non-zero coefficients are among `coeffs`.
    pub fn new(coeffs: &[Int], len: usize) -> Sizes {
        let (mut terms, mut max_bits, mut limbs) = (0, 0, 0);
        for bits in coeffs.iter().map(Int::bits).filter(|&bits| bits > 0) {
            (terms, max_bits, limbs) = (terms + 1, max_bits.max(bits), limbs + bits.div_ceil(64) as usize);
        }
        Sizes { len, terms, max_bits, mean_limbs: limbs.div_ceil(terms.max(1)) }
    }

    /// Bits that hold any coefficient of the product, with its sign.
    pub fn product_bits(self, other: Sizes) -> u64 {
        self.max_bits + other.max_bits + u64::from(self.terms.min(other.terms).max(1).ilog2()) + 2
    }

    /// Whether the coefficients fit `i64`, and those of the product `i128`.
    pub fn fit_words(self, other: Sizes) -> bool {
        self.max_bits.max(other.max_bits) < 64 && self.product_bits(other) <= 128
    }

    /// A guess at the sizes of a quotient by `divisor` that has so many terms.
    pub fn of_quotient(self, divisor: Sizes, terms: usize) -> Sizes {
        let max_bits = self.max_bits.saturating_sub(divisor.max_bits).max(1);
        Sizes { len: 0, terms, max_bits, mean_limbs: max_bits.div_ceil(64) as usize }
    }

    /// Rough cycles for summing the products of all pairs of terms.
    pub fn cost_by_terms(self, other: Sizes) -> f64 {
        let (a, b) = (self.mean_limbs, other.mean_limbs);
        let each = match self.product_bits(other) {
            _ if self.fit_words(other) => 3.0,
            bits @ ..=320 => bits as f64 / 10.0,
            _ => 50.0 + limbs::product_cost(a, b) + (a + b) as f64,
        };
        self.terms as f64 * other.terms as f64 * each
    }

    /// Rough cycles for Kronecker's substitution, if they are fewer than [`Sizes::cost_by_terms`].
    pub fn cost_by_kronecker(self, other: Sizes) -> Option<f64> {
        let (rival, slot) = (self.cost_by_terms(other), self.product_bits(other) as f64);
        let block = self.block_len(other);
        let lens = [self, other].map(|f| f.len.min(block) as f64);
        let [a, b] = lens.map(|len| len * slot / 64.0 + 1.0);
        let packing = 300.0 + 20.0 * (lens[0] + lens[1]) + 6.0 * (a + b);
        if packing >= rival {
            return None;
        }
        let blocks = (self.len as f64 / block as f64).max(1.0) * (other.len as f64 / block as f64).max(1.0);
        Some(blocks * (packing + limbs::product_cost(a as usize, b as usize))).filter(|&cost| cost < rival)
    }

    pub fn favor_kronecker(self, other: Sizes) -> bool {
        self.cost_by_kronecker(other).is_some()
    }

    /// As many of the `wanted` bytes of working space as the product may take.
    fn granted(self, other: Sizes, wanted: f64) -> f64 {
        if wanted <= SMALL_SPACE {
            return wanted;
        }
        let packed = (self.terms + other.terms) as f64 * (self.product_bits(other) as f64 / 8.0).max(8.0);
        wanted.min(FAIR_SPACE.max(SPACE_PER_TERM * packed)).min(memory::limit() as f64 / 3.0)
    }

    /// Whether sparse factors and their product may be written out as dense arrays.
    pub fn fit_arrays(self, other: Sizes) -> bool {
        let bytes = 2.0 * size_of::<Int>() as f64 * (self.len as f64 + other.len as f64);
        self.granted(other, bytes) == bytes
    }

    /// How many coefficients of each factor may go into one integer product.
    fn block_len(self, other: Sizes) -> usize {
        let each = TRANSFORM_SPACE * self.product_bits(other) as f64 / 8.0;
        let wanted = each * (self.len as f64 + other.len as f64);
        let granted = self.granted(other, wanted);
        if granted == wanted {
            return usize::MAX;
        }
        let (both, short, long) = ((granted / each) as usize, self.len.min(other.len), self.len.max(other.len));
        let most = (both / 2).max(both.saturating_sub(short)).max(1);
        long.div_ceil(long.div_ceil(most))
    }
}

/// The coefficients of the product.
pub fn product(a: &[Int], b: &[Int]) -> Vec<Int> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let (left, right) = (Sizes::new(a, a.len()), Sizes::new(b, b.len()));
    if left.favor_kronecker(right) {
        return kronecker(a, b, [left, right]);
    }
    let (sparse, other) = if left.terms <= right.terms { (a, b) } else { (b, a) };
    if left.fit_words(right) { by_words(sparse, other) } else { by_sums(sparse, other) }
}

fn by_words(sparse: &[Int], other: &[Int]) -> Vec<Int> {
    let word = |c: &Int| i128::from(c.to_i64().unwrap_or(0));
    let mut sums = vec![0; sparse.len() + other.len() - 1];
    for (i, x) in sparse.iter().map(word).enumerate().filter(|&(_, x)| x != 0) {
        control::checkpoint();
        sums[i..].iter_mut().zip(other).for_each(|(sum, y)| *sum += x * word(y));
    }
    sums.into_iter().map(Int::from).collect()
}

/// The non-zero coefficients with their places.
pub(super) fn operands(coeffs: &[Int]) -> Vec<(usize, Operand)> {
    coeffs.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, c)| (k, c.into())).collect()
}

fn by_sums(sparse: &[Int], other: &[Int]) -> Vec<Int> {
    let (terms, factors) = (operands(sparse), other.iter().map(Operand::from).collect::<Vec<_>>());
    let mut sum = Sum::default();
    let coefficient = |k: usize| {
        control::checkpoint();
        let first = terms.partition_point(|(i, _)| i + other.len() <= k);
        terms[first..].iter().take_while(|(i, _)| *i <= k).for_each(|(i, x)| sum.add_mul(x, &factors[k - i]));
        sum.take()
    };
    (0..sparse.len() + other.len() - 1).map(coefficient).collect()
}

/// The product by Kronecker's substitution: in one piece if there is room, and else block by block.
pub fn kronecker(a: &[Int], b: &[Int], [left, right]: [Sizes; 2]) -> Vec<Int> {
    let (slot, block) = (left.product_bits(right), left.block_len(right));
    if a.len().max(b.len()) <= block {
        return by_values(a, b, slot);
    }
    let words = (left.terms + right.terms) * (left.mean_limbs + right.mean_limbs);
    control::reserve(8.0 * words as f64);
    in_blocks(a, b, slot, block)
}

pub(super) fn in_blocks(a: &[Int], b: &[Int], slot: u64, block: usize) -> Vec<Int> {
    let mut sums = vec![Int::ZERO; a.len() + b.len() - 1];
    for (i, left) in a.chunks(block).enumerate() {
        for (j, right) in b.chunks(block).enumerate() {
            let part = by_values(left, right, slot);
            sums[(i + j) * block..].iter_mut().zip(part).for_each(|(sum, c)| *sum += &c);
        }
    }
    sums
}

/// The product from that of the values at `2^slot`, where `slot` bits hold any of its coefficients.
fn by_values(a: &[Int], b: &[Int], slot: u64) -> Vec<Int> {
    let (negative, left) = pack(a, slot);
    let (negative, product) = if std::ptr::eq(a, b) {
        (false, limbs::product(&left, &left))
    } else {
        let (other_negative, right) = pack(b, slot);
        (negative != other_negative, limbs::product(&left, &right))
    };
    unpack(negative, &product, a.len() + b.len() - 1, slot)
}

/// The first `len` coefficients of the polynomial whose value at `2^slot` has this sign and these digits.
pub(super) fn unpack(negative: bool, value: &[u64], len: usize, slot: u64) -> Vec<Int> {
    let (mut digits, mut borrowed) = (limbs::zeros(slot.div_ceil(64) as usize), false);
    let spare = 64 * digits.len() as u64 - slot;
    let coefficient = |k: usize| {
        let start = k as u64 * slot;
        let carry = std::mem::replace(&mut borrowed, limbs::word_at(value, start + slot - 1) & 1 == 1);
        let extend = |top: u64| (top << spare) as i64 >> spare;
        if slot <= 64 {
            let word = extend(limbs::word_at(value, start)) + i64::from(carry);
            return Int::new(if negative { -word } else { word });
        }
        control::checkpoint();
        let digits = &mut digits[..];
        limbs::extract(digits, value, start);
        digits[digits.len() - 1] = extend(digits[digits.len() - 1]) as u64;
        limbs::add_word(digits, carry.into());
        if borrowed {
            limbs::negate(digits);
        }
        Int::from_limbs(negative != borrowed, digits)
    };
    (0..len).map(coefficient).collect()
}

/// The value at `2^slot`, where `slot` bits hold any coefficient.
pub(super) fn value_at(coeffs: &[Int], slot: u64) -> Int {
    let (negative, digits) = pack(coeffs, slot);
    Int::from_limbs(negative, &digits)
}

/// The sign and the magnitude of the value at `2^slot`.
fn pack(coeffs: &[Int], slot: u64) -> (bool, Limbs) {
    let negative = coeffs.iter().rfind(|c| !c.is_zero()).is_some_and(Int::is_negative);
    let len = (coeffs.len() as u64 * slot / 64) as usize + 2;
    let (mut value, mut opposite) = (limbs::zeros(len), limbs::zeros(len));
    for (k, c) in coeffs.iter().enumerate() {
        let target = if c.is_negative() == negative { &mut value } else { &mut opposite };
        limbs::deposit(target, k as u64 * slot, c.limbs().iter().copied());
    }
    limbs::sub(&mut value, limbs::trimmed(&opposite));
    value.truncate(limbs::trimmed(&value).len());
    (negative, value)
}
