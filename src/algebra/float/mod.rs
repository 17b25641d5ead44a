//! Floating-point numbers of any precision.
