//! Results to read and publish.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
