//! Greatest common divisors and resultants of polynomials.
