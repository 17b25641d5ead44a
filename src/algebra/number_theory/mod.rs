//! Primes, integer factoring and lattice reduction.

mod divisors;
mod ecm;
mod factoring;
mod lll;
mod montgomery;
mod primality;
mod sieve;
#[cfg(test)]
mod tests;

pub use divisors::Factorization;
pub use factoring::factor;
pub use lll::reduce_gram;
pub use primality::{is_prime, next_prime, power_mod, previous_prime};
