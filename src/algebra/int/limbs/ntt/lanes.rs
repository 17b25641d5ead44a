//! Vectors of doubles with a fused multiply-add, one type for each instruction set.
//!
//! The intrinsics are `unsafe` because they need their instruction set. The vector types are private to this file,
//! and [`run`] lends one out only against the proof that the processor has its set.

use crate::algebra::instructions::{Instructions, Set};

/// Work that can be done with vectors of any width.
pub trait Job {
    fn run<V: Lanes>(self);
}

/// Does `job` with the vectors of an instruction set.
pub fn run(instructions: Instructions, job: impl Job) {
    match instructions.set() {
        #[cfg(target_arch = "x86_64")]
        Set::Avx512 => job.run::<x86::Avx512>(),
        #[cfg(target_arch = "x86_64")]
        Set::Avx2 => job.run::<x86::Avx2>(),
        Set::Portable => job.run::<Portable>(),
    }
}

/// `WIDTH` doubles.
pub trait Lanes: Copy {
    const WIDTH: usize;
    /// Runs `work`, which must be inlined, with this instruction set enabled.
    fn enter<R>(work: impl FnOnce() -> R) -> R;
    fn splat(x: f64) -> Self;
    fn load(from: &[f64]) -> Self;
    /// The first `period` values over and over; `period` is a power of two from 2 to `WIDTH`.
    fn cycle(from: &[f64], period: usize) -> Self;
    fn store(self, to: &mut [f64]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self * b + c`, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `c - self * b`, rounded once.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// The lanes of both in turn.
    fn zip(self, other: Self) -> (Self, Self);
    /// The inverse of [`Lanes::zip`].
    fn unzip(self, other: Self) -> (Self, Self);
}

/// Plain arrays, which compile to vector code where the base instruction set has a fused multiply-add.
#[derive(Clone, Copy)]
struct Portable([f64; 2]);

/// Defines methods that are always inlined, so that they take on the caller's instruction set.
macro_rules! inlined {
    ($(fn $name:ident $arguments:tt $(-> $result:ty)? $body:block)*) => {
        $(#[inline(always)] fn $name $arguments $(-> $result)? $body)*
    };
}

impl Lanes for Portable {
    const WIDTH: usize = 2;
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    inlined! {
        fn splat(x: f64) -> Self { Self([x; 2]) }
        fn load(from: &[f64]) -> Self { Self([from[0], from[1]]) }
        fn cycle(from: &[f64], _: usize) -> Self { Self::load(from) }
        fn store(self, to: &mut [f64]) { to[..2].copy_from_slice(&self.0) }
        fn add(self, b: Self) -> Self { Self([self.0[0] + b.0[0], self.0[1] + b.0[1]]) }
        fn sub(self, b: Self) -> Self { Self([self.0[0] - b.0[0], self.0[1] - b.0[1]]) }
        fn mul(self, b: Self) -> Self { Self([self.0[0] * b.0[0], self.0[1] * b.0[1]]) }
        fn mul_add(self, b: Self, c: Self) -> Self {
            Self([self.0[0].mul_add(b.0[0], c.0[0]), self.0[1].mul_add(b.0[1], c.0[1])])
        }
        fn neg_mul_add(self, b: Self, c: Self) -> Self { Self([-self.0[0], -self.0[1]]).mul_add(b, c) }
        fn zip(self, b: Self) -> (Self, Self) { (Self([self.0[0], b.0[0]]), Self([self.0[1], b.0[1]])) }
        fn unzip(self, b: Self) -> (Self, Self) { self.zip(b) }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::Lanes;

    macro_rules! by_intrinsics {
        ($width:literal, $features:literal, $splat:ident $load:ident $store:ident,
         $add:ident $sub:ident $mul:ident $mul_add:ident $neg_mul_add:ident) => {
            const WIDTH: usize = $width;
            fn enter<R>(work: impl FnOnce() -> R) -> R {
                #[target_feature(enable = $features)]
                fn enabled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                unsafe { enabled(work) }
            }
            inlined! {
                fn splat(x: f64) -> Self { unsafe { Self($splat(x)) } }
                fn load(from: &[f64]) -> Self { unsafe { Self($load(from[..$width].as_ptr())) } }
                fn store(self, to: &mut [f64]) { unsafe { $store(to[..$width].as_mut_ptr(), self.0) } }
                fn add(self, b: Self) -> Self { unsafe { Self($add(self.0, b.0)) } }
                fn sub(self, b: Self) -> Self { unsafe { Self($sub(self.0, b.0)) } }
                fn mul(self, b: Self) -> Self { unsafe { Self($mul(self.0, b.0)) } }
                fn mul_add(self, b: Self, c: Self) -> Self { unsafe { Self($mul_add(self.0, b.0, c.0)) } }
                fn neg_mul_add(self, b: Self, c: Self) -> Self { unsafe { Self($neg_mul_add(self.0, b.0, c.0)) } }
            }
        };
    }

    #[derive(Clone, Copy)]
    pub struct Avx2(__m256d);

    impl Lanes for Avx2 {
        by_intrinsics!(4, "avx2,fma,bmi2", _mm256_set1_pd _mm256_loadu_pd _mm256_storeu_pd,
            _mm256_add_pd _mm256_sub_pd _mm256_mul_pd _mm256_fmadd_pd _mm256_fnmadd_pd);
        inlined! {
            fn cycle(from: &[f64], period: usize) -> Self {
                if period == 2 { unsafe { Self(_mm256_setr_pd(from[0], from[1], from[0], from[1])) } } else { Self::load(from) }
            }
            fn zip(self, b: Self) -> (Self, Self) {
                unsafe {
                    let (even, odd) = (_mm256_unpacklo_pd(self.0, b.0), _mm256_unpackhi_pd(self.0, b.0));
                    (Self(_mm256_permute2f128_pd::<0x20>(even, odd)), Self(_mm256_permute2f128_pd::<0x31>(even, odd)))
                }
            }
            fn unzip(self, b: Self) -> (Self, Self) {
                unsafe {
                    let low = _mm256_permute2f128_pd::<0x20>(self.0, b.0);
                    let high = _mm256_permute2f128_pd::<0x31>(self.0, b.0);
                    (Self(_mm256_unpacklo_pd(low, high)), Self(_mm256_unpackhi_pd(low, high)))
                }
            }
        }
    }

    #[derive(Clone, Copy)]
    pub struct Avx512(__m512d);

    impl Avx512 {
        #[inline(always)]
        fn select(self, other: Self, [a, b, c, d, e, f, g, h]: [i64; 8]) -> Self {
            unsafe { Self(_mm512_permutex2var_pd(self.0, _mm512_setr_epi64(a, b, c, d, e, f, g, h), other.0)) }
        }
    }

    impl Lanes for Avx512 {
        by_intrinsics!(8, "avx512f,avx512dq,bmi2", _mm512_set1_pd _mm512_loadu_pd _mm512_storeu_pd,
            _mm512_add_pd _mm512_sub_pd _mm512_mul_pd _mm512_fmadd_pd _mm512_fnmadd_pd);
        inlined! {
            fn cycle(from: &[f64], period: usize) -> Self {
                match period {
                    2 => unsafe { Self(_mm512_broadcast_f64x2(_mm_loadu_pd(from[..2].as_ptr()))) },
                    4 => unsafe { Self(_mm512_broadcast_f64x4(_mm256_loadu_pd(from[..4].as_ptr()))) },
                    _ => Self::load(from),
                }
            }
            fn zip(self, b: Self) -> (Self, Self) {
                (self.select(b, [0, 8, 1, 9, 2, 10, 3, 11]), self.select(b, [4, 12, 5, 13, 6, 14, 7, 15]))
            }
            fn unzip(self, b: Self) -> (Self, Self) {
                (self.select(b, [0, 2, 4, 6, 8, 10, 12, 14]), self.select(b, [1, 3, 5, 7, 9, 11, 13, 15]))
            }
        }
    }
}
