//! Residues and partial fractions.

pub(super) mod fraction;
mod input;
mod listing;
mod point;

use super::Topic;

pub(super) const TOPICS: &[Topic] = &[fraction::TOPIC, listing::TOPIC, point::TOPIC];
