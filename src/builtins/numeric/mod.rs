//! Floating-point numbers and number theory.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
