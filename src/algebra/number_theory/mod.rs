//! Primes, factoring of integers and arithmetic functions.
