//! `target ± a word` with two carry chains at once, by the instructions `mulx`, `adcx` and `adox`.
//!
//! This is `unsafe` because the compiler cannot keep two carries in the flags. The loop takes half the instructions of
//! the portable one, and all quadratic products and quotients rest on it.

use std::arch::asm;
use std::sync::LazyLock;

use crate::algebra::instructions::{Instructions, Set};

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub struct Adx(());

/// One digit. The low half of its product gets the high half before it on one chain, and the target on the other.
/// To subtract, the target is complemented before and after, since `t - p = !(!t + p)`.
#[rustfmt::skip]
macro_rules! digit {
    (add, $offset:literal, $before:literal, $high:literal) => { concat!(
        "mulx {", $high, "}, {low}, [{a} + ", $offset, "]\n",
        "adcx {low}, {", $before, "}\n",
        "adox {low}, [{target} + ", $offset, "]\n",
        "mov [{target} + ", $offset, "], {low}\n",
    ) };
    (sub, $offset:literal, $before:literal, $high:literal) => { concat!(
        "mulx {", $high, "}, {low}, [{a} + ", $offset, "]\n",
        "adcx {low}, {", $before, "}\n",
        "mov {", $before, "}, [{target} + ", $offset, "]\n",
        "not {", $before, "}\n",
        "adox {low}, {", $before, "}\n",
        "not {low}\n",
        "mov [{target} + ", $offset, "], {low}\n",
    ) };
}

/// Single digits until a multiple of four is left, and then blocks of four. Each round adds the overflow flag to the
/// carry word, which has room for it, because counting clears that flag.
macro_rules! row {
    ($name:ident, $sign:ident, $doc:literal) => {
        #[doc = $doc]
        #[inline(always)]
        pub fn $name(self, target: &mut [u64], a: &[u64], word: u64) -> u64 {
            let len = a.len().min(target.len());
            let carry;
            // SAFETY: `self` proves the instructions, and the loops touch the first `len` digits of each slice.
            unsafe {
                asm!(
                    "xor {carry:e}, {carry:e}",
                    "test {singles}, {singles}",
                    "jz 3f",
                    "2:",
                    digit!($sign, "0", "carry", "high"),
                    "mov {carry}, {high}",
                    "adox {carry}, {zero}",
                    "lea {a}, [{a} + 8]",
                    "lea {target}, [{target} + 8]",
                    "dec {singles}",
                    "jnz 2b",
                    "adc {carry}, {zero}",
                    "3:",
                    "test {blocks}, {blocks}",
                    "jz 5f",
                    "4:",
                    digit!($sign, "0", "carry", "high"),
                    digit!($sign, "8", "high", "carry"),
                    digit!($sign, "16", "carry", "high"),
                    digit!($sign, "24", "high", "carry"),
                    "adox {carry}, {zero}",
                    "lea {a}, [{a} + 32]",
                    "lea {target}, [{target} + 32]",
                    "dec {blocks}",
                    "jnz 4b",
                    "adc {carry}, {zero}",
                    "5:",
                    a = inout(reg) a.as_ptr() => _,
                    target = inout(reg) target.as_mut_ptr() => _,
                    singles = inout(reg) len % 4 => _,
                    blocks = inout(reg) len / 4 => _,
                    zero = in(reg) 0u64,
                    carry = out(reg) carry,
                    low = out(reg) _,
                    high = out(reg) _,
                    in("rdx") word,
                    options(nostack),
                );
            }
            carry
        }
    };
}

impl Adx {
    /// `None` on other processors, and under `ASIR_INSTRUCTIONS=portable`.
    #[inline]
    pub fn available() -> Option<Adx> {
        static PRESENT: LazyLock<bool> =
            LazyLock::new(|| Instructions::best().set() >= Set::Avx2 && std::is_x86_feature_detected!("adx"));
        PRESENT.then_some(Adx(()))
    }

    row!(add_mul_word, add, "`target += a * word` on the digits of `a`; returns the carry.");
    row!(sub_mul_word, sub, "`target -= a * word` on the digits of `a`; returns the borrow.");
}
