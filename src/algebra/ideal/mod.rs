//! Ideals: quotient algebras, radicals and decompositions.
