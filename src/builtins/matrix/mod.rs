//! Linear algebra: determinants, inverses and elimination.

mod determinant;
mod elimination;
mod entries;

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[determinant::TOPIC, elimination::TOPIC];
