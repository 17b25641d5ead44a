//! Running plain loops with the vector instructions that the processor has.

use std::sync::LazyLock;

/// The instruction sets that a kernel is compiled for. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Set {
    Portable,
    /// With fused multiply-add and the bit instructions.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// Proof that the processor has a [`Set`]. Its field is private, and only [`Instructions::available`] makes one, so
/// `unsafe` code may rely on it.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(Set);

impl Instructions {
    const PORTABLE: Instructions = Instructions(Set::Portable);

    /// The set that this is proof of.
    #[inline(always)]
    pub fn set(self) -> Set {
        self.0
    }

    /// Those that this processor has, the best last.
    pub fn available() -> impl Iterator<Item = Instructions> {
        #[cfg(target_arch = "x86_64")]
        use std::is_x86_feature_detected as has;
        let sets = [
            (Set::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Set::Avx2, has!("avx2") && has!("fma") && has!("bmi1") && has!("bmi2")),
            #[cfg(target_arch = "x86_64")]
            (Set::Avx512, has!("avx512f") && has!("avx512dq")),
        ];
        sets.into_iter().map_while(|(set, present)| present.then_some(Instructions(set)))
    }

    /// The best that this processor has, up to the one that `ASIR_INSTRUCTIONS` names.
    #[inline]
    pub fn best() -> Instructions {
        static BEST: LazyLock<Instructions> = LazyLock::new(|| {
            let asked = std::env::var("ASIR_INSTRUCTIONS").ok();
            let named = |Instructions(set): &Instructions| {
                asked.as_ref().is_some_and(|name| *name == format!("{set:?}").to_lowercase())
            };
            Instructions::available().find(named).or(Instructions::available().last()).unwrap_or(Instructions::PORTABLE)
        });
        *BEST
    }

    /// Runs `work`, which must be inlined, with this set enabled.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f,avx512dq,bmi1,bmi2")]
        fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match self.0 {
            Set::Portable => work(),
            // SAFETY: only `available` makes these values, after asking the processor.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { with_avx2(work) },
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { with_avx512(work) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// [`Instructions::run`] with the best set up to AVX2, for loops too short to fill wider vectors.
#[inline]
pub fn accelerated<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if Instructions::best().0 >= Set::Avx2 {
        // SAFETY: the processor has the best set, and so those before it.
        return unsafe { with_avx2(work) };
    }
    work()
}
