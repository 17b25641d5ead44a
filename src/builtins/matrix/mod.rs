//! Determinants, inverses and elimination.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
