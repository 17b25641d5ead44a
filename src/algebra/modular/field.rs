//! What the polynomial algorithms need of a finite field.

use fastrand::Rng;

use super::Zp;
use crate::algebra::instructions::accelerated;
use crate::algebra::int::limbs;
use crate::algebra::ring;

/// A finite field whose elements are words, with its prime field as `0..p`.
pub trait Field: Copy + Send + Sync {
    fn characteristic(self) -> u64;
    /// The number of elements.
    fn order(self) -> u64;
    fn add(self, a: u64, b: u64) -> u64;
    fn sub(self, a: u64, b: u64) -> u64;
    fn mul(self, a: u64, b: u64) -> u64;
    fn random(self, rng: &mut Rng) -> u64;

    fn random_unit(self, rng: &mut Rng) -> u64 {
        self.random(rng).max(1)
    }

    fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    fn pow(self, a: u64, exponent: u64) -> u64 {
        ring::power(&a, exponent, 1, |a, b| self.mul(*a, *b))
    }

    /// The inverse of a non-zero element.
    fn recip(self, a: u64) -> u64 {
        self.pow(a, self.order() - 2)
    }

    /// `a b + c d`.
    fn mul_sum(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.add(self.mul(a, b), self.mul(c, d))
    }

    /// The sum of the products at equal places.
    fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        a.iter().zip(b).fold(0, |sum, (&x, &y)| self.add(sum, self.mul(x, y)))
    }

    /// `target += factor * a`.
    fn add_scaled(self, target: &mut [u64], a: &[u64], factor: u64) {
        target.iter_mut().zip(a).for_each(|(sum, &x)| *sum = self.add(*sum, self.mul(x, factor)));
    }

    /// `target -= factor * a`.
    fn sub_scaled(self, target: &mut [u64], factor: u64, a: &[u64]) {
        if factor != 0 {
            self.add_scaled(target, a, self.neg(factor));
        }
    }

    /// The product of two polynomials, if the field has a better way than dot products for these.
    fn fast_product(self, _: &[u64], _: &[u64]) -> Option<Vec<u64>> {
        None
    }

    /// The first `count` powers of `a`, from 1 on.
    fn powers(self, a: u64, count: usize) -> Vec<u64> {
        let mut powers = vec![1; count];
        for k in 1..count {
            powers[k] = if k == 1 { a } else { self.mul(powers[k / 2], powers[k - k / 2]) };
        }
        powers
    }

    /// The inverses of all `values` by one inversion, unless one of them is zero.
    fn recips(self, values: &[u64]) -> Option<Vec<u64>> {
        let mut running = 1;
        let mut advance = |value| {
            let next = self.mul(running, value);
            std::mem::replace(&mut running, next)
        };
        let mut out: Vec<u64> = values.iter().map(|&value| advance(value)).collect();
        let mut inverse = (running != 0).then(|| self.recip(running))?;
        for (before, &value) in out.iter_mut().zip(values).rev() {
            (*before, inverse) = (self.mul(*before, inverse), self.mul(inverse, value));
        }
        Some(out)
    }
}

#[inline(always)]
fn narrow_product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

impl Zp {
    /// The bits of a sum of `terms` products.
    fn sum_bits(self, terms: usize) -> u64 {
        u64::from(2 * (64 - self.modulus().leading_zeros()) + (usize::BITS - terms.leading_zeros()))
    }

    /// Reduces `top 2^128 + low`.
    #[inline]
    fn reduce_wide(self, top: u64, low: u128) -> u64 {
        let mut high = (low >> 64) as u64;
        if top != 0 || high >= self.modulus() {
            let top = if top < self.modulus() { top } else { top % self.modulus() };
            high = self.reduce(u128::from(top) << 64 | u128::from(high));
        }
        self.reduce(u128::from(high) << 64 | u128::from(low as u64))
    }
}

impl Field for Zp {
    fn characteristic(self) -> u64 {
        self.modulus()
    }

    fn order(self) -> u64 {
        self.modulus()
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        Zp::add(self, a, b)
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        Zp::sub(self, a, b)
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        Zp::mul(self, a, b)
    }

    fn random(self, rng: &mut Rng) -> u64 {
        rng.u64(..self.modulus())
    }

    fn recip(self, a: u64) -> u64 {
        if a == 1 { 1 } else { self.inv(a).unwrap_or(0) }
    }

    #[inline]
    fn mul_sum(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d))
    }

    #[inline]
    fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        if a.len() >= 12 && self.sum_bits(a.len()) <= 64 {
            let sum = accelerated(
                #[inline(always)]
                || a.iter().zip(b).map(|(&x, &y)| narrow_product(x, y)).sum::<u64>(),
            );
            return self.reduce(sum.into());
        }
        let (mut top, mut low) = (0, 0u128);
        let mut add = |part: u128| {
            let overflow;
            (low, overflow) = low.overflowing_add(part);
            top += u64::from(overflow);
        };
        let product = |(&x, &y): (&u64, &u64)| u128::from(x) * u128::from(y);
        // Below 2^62, two words hold the sum of a run of products.
        const RUN: usize = 16;
        let in_runs = if self.modulus() < 1 << 62 { a.len().min(b.len()) / RUN * RUN } else { 0 };
        for (x, y) in a[..in_runs].as_chunks::<RUN>().0.iter().zip(b[..in_runs].as_chunks::<RUN>().0) {
            add(x.iter().zip(y).map(product).sum());
        }
        a[in_runs..].iter().zip(&b[in_runs..]).map(product).for_each(add);
        self.reduce_wide(top, low)
    }

    /// Shoup's product by a fixed factor, on half words where the prime allows.
    fn add_scaled(self, target: &mut [u64], a: &[u64], factor: u64) {
        let p = self.modulus();
        if p < 1 << 31 {
            let ratio = (factor << 32) / p;
            // The loop is vectorised only if it owns its constants, and AVX2 compares words only with a sign.
            let reduced = move |n: u64| if (n as i64) < p as i64 { n } else { n - p };
            accelerated(
                #[inline(always)]
                move || {
                    for (sum, &x) in target.iter_mut().zip(a) {
                        let product = narrow_product(x, factor) - narrow_product(narrow_product(x, ratio) >> 32, p);
                        *sum = reduced(reduced(product) + *sum);
                    }
                },
            );
        } else {
            let ratio = self.ratio(factor);
            for (sum, &x) in target.iter_mut().zip(a) {
                *sum = Zp::add(self, *sum, self.mul_by_ratio(x, factor, ratio));
            }
        }
    }

    /// Kronecker's substitution into one integer product.
    fn fast_product(self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        let short = a.len().min(b.len());
        let slot = self.sum_bits(short);
        let words = |f: &[u64]| (f.len() * slot as usize).div_ceil(64) + 1;
        let classical = (a.len() * b.len()) as f64 * if slot <= 64 && short > 32 { 0.7 } else { 2.0 };
        if short < 8 || limbs::product_cost(words(a), words(b)) + 200.0 > classical {
            return None;
        }
        let pack = |f: &[u64]| {
            let mut packed = limbs::zeros(words(f));
            f.iter().enumerate().for_each(|(k, &c)| limbs::deposit(&mut packed, k as u64 * slot, [c]));
            packed
        };
        let left = pack(a);
        let product = if std::ptr::eq(a, b) { limbs::product(&left, &left) } else { limbs::product(&left, &pack(b)) };
        let coefficient = |k: usize| {
            let word = |skip: u64| match slot.saturating_sub(skip) {
                0 => 0,
                wanted => limbs::word_at(&product, k as u64 * slot + skip) & u64::MAX >> 64u64.saturating_sub(wanted),
            };
            if slot <= 64 {
                return self.reduce(word(0).into());
            }
            self.reduce_wide(word(128), u128::from(word(64)) << 64 | u128::from(word(0)))
        };
        Some((0..a.len() + b.len() - 1).map(coefficient).collect())
    }
}
