//! Compiling a hot loop a second time for newer processors.

/// Runs `work`, which must be inlined, compiled for AVX2 and the bit instructions if the processor has them.
#[inline]
pub fn accelerated<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "avx2,bmi1,bmi2")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the features were just detected.
        return unsafe { enabled(work) };
    }
    work()
}
