//! Random numbers.

use super::Topic;
use crate::algebra::{Int, control};
use crate::runtime::{Builtin, Error, Interp, Value};

pub const TOPIC: Topic = Topic {
    title: "Random numbers",
    entries: &[
        Builtin::core(
            "random([Seed])",
            "The next 32-bit number of the Mersenne Twister, after seeding it if a seed is given.",
            "random(31)%6+1;",
            |it, args| {
                if !args.is_empty() {
                    *it.state() = Twister::seeded(args.int(0)?.mod_u64(1 << 32) as u32);
                }
                Ok(it.state::<Twister>().next().into())
            },
        ),
        Builtin::core("lrandom(Bits)", "A random natural number below 2^Bits.", "lrandom(100)<2^100;", |it, args| {
            let (bits, rng) = (args.natural(0)?, &mut it.state::<LongStream>().0);
            control::reserve(bits as f64 / 2.0);
            let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
            Ok((&Int::from_limbs(false, &limbs) >> (bits.next_multiple_of(64) - bits) as u64).into())
        }),
        Builtin::core(
            "mt_save(File)",
            "Writes the state of random to a file, and returns 1.",
            "mt_save(\"state\");",
            |it, args| {
                let path = args.text(0)?;
                std::fs::write(&path, it.state::<Twister>().to_bytes())
                    .map_err(|cause| Error::new(format!("cannot write {path}: {cause}")))?;
                Ok(Value::ONE)
            },
        ),
        Builtin::core(
            "mt_load(File)",
            "Restores the state of random that mt_save wrote; 1 on success and 0 on failure.",
            "mt_save(\"state\")$ A=random()$ mt_load(\"state\")$ A==random();",
            |it, args| Ok(Twister::load(&args.text(0)?).map(|twister| *it.state() = twister).is_some().into()),
        ),
    ],
};

/// A number that the state of `random` determines. It leaves that as it is.
pub fn seed_of_state(it: &mut Interp) -> u64 {
    xxhash_rust::xxh3::xxh3_64(&it.state::<Twister>().to_bytes())
}

/// Moves `random` on, so that [`seed_of_state`] changes.
pub fn advance(it: &mut Interp) {
    it.state::<Twister>().next();
}

/// Runs `work` on streams that `seed` alone determines, and tells whether it drew from them.
pub fn with_own_streams<T>(it: &mut Interp, seed: u64, work: impl FnOnce(&mut Interp) -> T) -> (T, bool) {
    let mut rng = fastrand::Rng::with_seed(seed);
    *it.state() = Twister { words: std::array::from_fn(|_| rng.u32(..)), used: WORDS };
    *it.state() = LongStream(rng);
    let mark = |it: &mut Interp| {
        let long = it.state::<LongStream>().0.get_seed();
        let twister = it.state::<Twister>();
        (long, twister.words[0], twister.used)
    };
    let before = mark(it);
    (work(it), mark(it) != before)
}

/// The generator behind `lrandom`, which starts alike in every run.
struct LongStream(fastrand::Rng);

impl Default for LongStream {
    fn default() -> Self {
        LongStream(fastrand::Rng::with_seed(1))
    }
}

const WORDS: usize = 624;

/// Matsumoto and Nishimura's MT19937, with the seeding of their 1998 paper.
struct Twister {
    words: [u32; WORDS],
    used: usize,
}

impl Default for Twister {
    fn default() -> Self {
        Twister::seeded(4357)
    }
}

impl Twister {
    fn seeded(mut seed: u32) -> Twister {
        let mut advance = || {
            let next = seed.wrapping_mul(69069);
            std::mem::replace(&mut seed, next)
        };
        Twister { words: std::array::from_fn(|_| advance()), used: WORDS }
    }

    fn next(&mut self) -> u32 {
        if self.used >= WORDS {
            for i in 0..WORDS {
                let joined = self.words[i] & 0x8000_0000 | self.words[(i + 1) % WORDS] & 0x7fff_ffff;
                self.words[i] = self.words[(i + 397) % WORDS] ^ (joined >> 1) ^ ((joined & 1) * 0x9908_b0df);
            }
            self.used = 0;
        }
        let mut word = self.words[self.used];
        self.used += 1;
        word ^= word >> 11;
        word ^= word << 7 & 0x9d2c_5680;
        word ^= word << 15 & 0xefc6_0000;
        word ^ word >> 18
    }

    /// The layout of Risa/Asir on a 64-bit little-endian machine: eight bytes a word, and four for the position.
    fn to_bytes(&self) -> Vec<u8> {
        self.words
            .iter()
            .flat_map(|&word| u64::from(word).to_le_bytes())
            .chain((self.used as u32).to_le_bytes())
            .collect()
    }

    fn load(path: &str) -> Option<Twister> {
        let size = std::fs::metadata(path).ok()?.len();
        let bytes = (size == 8 * WORDS as u64 + 4).then(|| std::fs::read(path).ok())??;
        let words: Vec<u32> = bytes.as_chunks().0.iter().step_by(2).map(|&chunk| u32::from_le_bytes(chunk)).collect();
        let (&used, words) = words.split_last()?;
        // A position past the end marks a generator that was never seeded.
        Some(if used as usize > WORDS {
            Twister::default()
        } else {
            Twister { words: words.try_into().ok()?, used: used as usize }
        })
    }
}
