//! Ideals, and the small standard libraries.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
