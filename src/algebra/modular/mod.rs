//! Arithmetic modulo word-size primes, and the way back to Z and Q.

mod lift;
mod word;

pub use lift::{Crt, rational_reconstruction};
pub use word::{Zp, is_prime, primes_below};
