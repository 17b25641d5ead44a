//! Ideals, and the small standard libraries.

mod decompose;
mod libraries;
mod presentation;
mod zero_dim;

use super::Topic;

pub(super) use presentation::Presentation;

pub(super) const TOPICS: &[Topic] = &[zero_dim::TOPIC, decompose::TOPIC, libraries::TOPIC];
