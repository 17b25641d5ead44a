//! Values in binary files.

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[];
