//! Reading and writing digits, by halving.

use std::fmt;

use super::Int;
use super::Repr::{Big, Small};
use super::limbs::{self, Limbs, WordDivisor};

/// Decimal digits in a word.
const WORD_DIGITS: usize = 19;
const WORD_BASE: u64 = 10u64.pow(WORD_DIGITS as u32);
/// Numbers of up to this many words are written by repeated division by a word.
const LEAF_WORDS: usize = 12;

impl Int {
    /// Reads unsigned digits in a radix from 2 to 36.
    pub(crate) fn parse(digits: &str, radix: u32) -> Option<Int> {
        if !digits.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        if digits.len() > 1 << 14 {
            let (high, low) = digits.split_at(digits.len() / 2);
            return Some(Int::parse(high, radix)? * Int::from(radix).pow(low.len() as u64) + Int::parse(low, radix)?);
        }
        let large =
            || dashu_int::UBig::from_str_radix(digits, radix).ok().map(|n| Int::from_limbs(false, n.as_words()));
        i64::from_str_radix(digits, radix).map(Int::new).ok().or_else(large)
    }

    /// The digits of the magnitude in a radix from 2 to 36.
    pub(crate) fn magnitude_in_radix(&self, radix: u32) -> String {
        if radix == 10 { decimal(&self.limbs()) } else { self.to_big().magnitude().to_str_radix(radix) }
    }
}

/// Splits numbers into words of base 10^19. Dividing by `10^k` is a shift and a division by `5^k`.
struct Splitter {
    /// `(h, 5^(19 h))`, with each `h` twice the one before.
    powers: Vec<(usize, Limbs)>,
}

impl Splitter {
    fn new(words: usize) -> Splitter {
        let levels = words.div_ceil(LEAF_WORDS).next_power_of_two().ilog2();
        let mut powers: Vec<(usize, Limbs)> = Vec::new();
        for level in 0..levels {
            let half = words.div_ceil(1 << levels) << level;
            let power = match powers.last() {
                Some((_, last)) => Limbs::from_slice(limbs::trimmed(&limbs::product(last, last))),
                None => Int::new(5).pow((WORD_DIGITS * half) as u64).to_limbs(),
            };
            powers.push((half, power));
        }
        Splitter { powers }
    }

    /// Writes `n` to `out`, lowest word first, using the first `level` powers.
    fn split(&self, out: &mut [u64], n: &mut [u64], level: usize) {
        let Some((half, power)) = self.powers[..level].last() else {
            let base = WordDivisor::new(WORD_BASE);
            for word in out {
                let len = limbs::trimmed(n).len();
                *word = base.divide(&mut n[..len]);
            }
            return;
        };
        if out.len() <= *half {
            return self.split(out, n, level - 1);
        }
        let shift = (WORD_DIGITS * half) as u64;
        let mut top = limbs::zeros(limbs::bits(n).saturating_sub(shift).div_ceil(64) as usize);
        limbs::extract(&mut top, n, shift);
        let (mut quotient, rest) = limbs::div_rem(&top, power);
        let kept = n.len().min(shift as usize / 64 + 1);
        let mut remainder = limbs::zeros(shift as usize / 64 + rest.len() + 1);
        remainder[..kept].copy_from_slice(&n[..kept]);
        remainder[shift as usize / 64] &= (1 << (shift % 64)) - 1;
        limbs::deposit(&mut remainder, shift, rest.iter().copied());
        let (low, high) = out.split_at_mut(*half);
        self.split(low, &mut remainder, level - 1);
        self.split(high, &mut quotient, level - 1);
    }
}

/// The eight digits of `n < 10^8`, found side by side in one word.
fn eight_digits(n: u64) -> [u8; 8] {
    let fours = (n / 10_000) | (n % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

fn decimal(n: &[u64]) -> String {
    crate::algebra::control::reserve(40.0 * n.len() as f64);
    let mut words = limbs::zeros(limbs::bits(n) as usize / 63 + 1);
    let splitter = Splitter::new(words.len());
    splitter.split(&mut words, &mut Limbs::from_slice(n), splitter.powers.len());
    let mut words = limbs::trimmed(&words).iter().rev();
    let mut text = words.next().unwrap_or(&0).to_string().into_bytes();
    text.reserve(WORD_DIGITS * words.len());
    for word in words {
        const EIGHT: u64 = 100_000_000;
        text.extend_from_slice(&eight_digits(word / EIGHT / EIGHT)[5..]);
        text.extend_from_slice(&eight_digits(word / EIGHT % EIGHT));
        text.extend_from_slice(&eight_digits(word % EIGHT));
    }
    String::from_utf8(text).unwrap_or_default()
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Small(n) => n.fmt(f),
            Big(_) => f.pad_integral(!self.is_negative(), "", &decimal(&self.limbs())),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
