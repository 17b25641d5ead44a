//! Large products by number-theoretic transforms modulo three or four primes, on vectors of doubles.

mod lanes;
mod prime;
mod transform;

use std::marker::PhantomData;

use lanes::{Job, Lanes};
use prime::{Field, INVERSES, MODULI, PRIMES, Prime};
use transform::{GRAIN, Transform, update_pairs};

use crate::algebra::control;
use crate::algebra::instructions::{Instructions, Set};

/// Three primes hold a sum of this many products of two digits.
const THREE_PRIME_LIMBS: usize = 520_000;
/// From this length on, each prime gets a thread.
const PARALLEL_LIMBS: usize = 1 << 15;

/// Writes `short * long` to `out`, computing modulo `K` primes.
pub fn mul_with<const K: usize>(instructions: Instructions, out: &mut [u64], short: &[u64], long: &[u64]) {
    struct Product<'a, const K: usize>(&'a mut [u64], &'a [u64], &'a [u64]);
    impl<const K: usize> Job for Product<'_, K> {
        fn run<V: Lanes>(self) {
            multiply::<V, K>(self.0, self.1, self.2);
        }
    }
    lanes::run(instructions, Product::<K>(out, short, long));
}

/// Rough cycles for a product of `len` digits.
pub fn cost(len: usize) -> f64 {
    let per_level = match Instructions::best().set() {
        #[cfg(target_arch = "x86_64")]
        Set::Avx512 => 4.5,
        #[cfg(target_arch = "x86_64")]
        Set::Avx2 => 7.0,
        Set::Portable if cfg!(target_arch = "aarch64") => 12.0,
        // The fused multiply-add is a library call here.
        Set::Portable => 300.0,
    };
    let beyond_cache = if len > 1 << 19 { 1.7 } else { 1.0 };
    3000.0 + per_level * beyond_cache * len as f64 * f64::from(len.max(1).ilog2() + 2)
}

/// Writes `short * long` to `out`, which is as long as both together.
pub fn mul_into(out: &mut [u64], short: &[u64], long: &[u64]) {
    if short.len() <= THREE_PRIME_LIMBS {
        mul_with::<3>(Instructions::best(), out, short, long);
    } else {
        mul_with::<4>(Instructions::best(), out, short, long);
    }
}

fn multiply<V: Lanes, const K: usize>(out: &mut [u64], short: &[u64], long: &[u64]) {
    let wanted = out.len().next_multiple_of(GRAIN);
    let image = |prime| convolution::<V>(prime, short, long, wanted);
    let primes = PRIMES[..K].iter();
    let mut images: Vec<Aligned> =
        if wanted < PARALLEL_LIMBS { primes.map(image).collect() } else { control::par_map(primes.collect(), image) };
    let mut images = images.iter_mut().map(|image| &*image.as_mut_slice());
    let images: [&[f64]; K] = std::array::from_fn(|_| images.next().unwrap_or_default());
    V::enter(
        #[inline(always)]
        || recombine::<V, K>(out, images),
    );
}

/// Doubles that start on a cache line.
struct Aligned(Vec<f64>);

impl Aligned {
    fn zeros(len: usize) -> Aligned {
        Aligned(vec![0.0; len + 8])
    }

    fn as_mut_slice(&mut self) -> &mut [f64] {
        let (skip, len) = (self.0.as_ptr().align_offset(64).min(8), self.0.len() - 8);
        &mut self.0[skip..skip + len]
    }
}

/// The first `wanted` coefficients of the product of the digit sequences, modulo one prime.
fn convolution<V: Lanes>(prime: &Prime, a: &[u64], b: &[u64], wanted: usize) -> Aligned {
    let len = wanted.next_power_of_two();
    let mut tables = Aligned::zeros(wanted);
    let (twiddles, inverse_twiddles) = tables.as_mut_slice().split_at_mut(wanted / 2);
    V::enter(
        #[inline(always)]
        || {
            prime.fill_twiddles::<V>(twiddles, false);
            prime.fill_twiddles::<V>(inverse_twiddles, true);
        },
    );
    let transform = Transform::<V> { p: prime.p, twiddles, inverse_twiddles, lanes: PhantomData };
    let values = |digits: &[u64]| {
        let mut values = Aligned::zeros(len);
        V::enter(
            #[inline(always)]
            || residues(values.as_mut_slice(), digits, prime.p as f64),
        );
        transform.forward(values.as_mut_slice(), 0, wanted);
        values
    };
    let mut product = values(a);
    let mut other = (!std::ptr::eq(a, b)).then(|| values(b));
    let (left, unused) = product.as_mut_slice().split_at_mut(wanted);
    unused.fill(0.0);
    V::enter(
        #[inline(always)]
        || {
            let (field, scale) = (Field::<V>::new(prime.p), V::splat(prime.inverse_of(len)));
            if let Some(right) = &mut other {
                update_pairs(
                    left,
                    right.as_mut_slice(),
                    #[inline(always)]
                    |x, y| (field.mul(field.mul(x, scale), y), y),
                );
            } else {
                for values in left.chunks_exact_mut(V::WIDTH) {
                    let x = V::load(values);
                    field.mul(field.mul(x, scale), x).store(values);
                }
            }
        },
    );
    transform.inverse(product.as_mut_slice(), 0, wanted);
    product
}

const TWO_52: f64 = (1u64 << 52) as f64;

/// Digits modulo `p`. An integer below 2^52 becomes a double by taking the exponent of 2^52.
#[inline(always)]
fn residues(out: &mut [f64], digits: &[u64], p: f64) {
    let exact = |n: u64| f64::from_bits(TWO_52.to_bits() | n) - TWO_52;
    let reciprocal = 1.0 / p;
    for (residue, &digit) in out.iter_mut().zip(digits) {
        let high = exact(digit >> 32) * (1u64 << 32) as f64;
        let quotient = high.mul_add(reciprocal, TWO_52) - TWO_52;
        *residue = quotient.mul_add(-p, high) + exact(digit & 0xffff_ffff);
    }
}

/// Garner's algorithm on each coefficient, and the carries between them.
#[inline(always)]
fn recombine<V: Lanes, const K: usize>(out: &mut [u64], images: [&[f64]; K]) {
    let mut carry = [0u64; K];
    for (start, out) in (0..).step_by(GRAIN).zip(out.chunks_mut(GRAIN)) {
        control::checkpoint();
        let mut digits = [[0.0; GRAIN]; K];
        for i in 0..K {
            let (field, p) = (Field::<V>::new(MODULI[i]), MODULI[i] as f64);
            for at in (0..GRAIN).step_by(V::WIDTH) {
                let mut digit = V::load(&images[i][start + at..]);
                for j in 0..i {
                    digit = field.mul(digit.sub(V::load(&digits[j][at..])), V::splat(INVERSES[i][j]));
                }
                (if i == 0 { field.reduce(digit) } else { digit }).store(&mut digits[i][at..]);
            }
            for digit in &mut digits[i] {
                *digit += if *digit < 0.0 { p } else { 0.0 };
            }
        }
        let mut words = [[0u64; GRAIN]; K];
        for (word, digit) in words.as_flattened_mut().iter_mut().zip(digits.as_flattened()) {
            *word = (digit + TWO_52).to_bits() ^ TWO_52.to_bits();
        }
        for (at, limb) in out.iter_mut().enumerate() {
            let mut value = [0u64; K];
            value[0] = words[K - 1][at];
            for used in 1..K {
                let mut high = words[K - 1 - used][at];
                for part in &mut value[..used] {
                    (*part, high) = part.carrying_mul(MODULI[K - 1 - used], high);
                }
                value[used] = high;
            }
            let mut overflow = false;
            for k in 0..K {
                (value[k], overflow) = value[k].carrying_add(carry[k], overflow);
            }
            *limb = value[0];
            carry[..K - 1].copy_from_slice(&value[1..]);
        }
    }
}
