//! Term orders and Groebner bases.
