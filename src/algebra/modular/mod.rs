//! Arithmetic in finite fields of word size, polynomials over them, and the way back to Z and Q.

mod crt_tree;
mod extension;
mod field;
mod finite;
mod lift;
pub mod poly;
mod recurrence;
pub mod sparse;
mod word;

pub use crt_tree::CrtTree;
pub use extension::Extension;
pub use field::Field;
pub use finite::{FiniteField, long_power};
pub use lift::{Crt, common_fractions};
pub use poly::Polys;
pub use recurrence::Recurrence;
pub use word::{LARGE_PRIME_BITS, Zp, is_prime, large_primes, prime_drawn_from, primes_below};
