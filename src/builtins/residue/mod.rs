//! Residues and partial fractions.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
