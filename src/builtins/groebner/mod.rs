//! Distributed polynomials and Groebner bases.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
