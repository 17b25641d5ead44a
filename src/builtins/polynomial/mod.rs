//! Integers, and division, gcd and factoring of polynomials.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
