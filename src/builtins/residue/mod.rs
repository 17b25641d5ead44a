//! Residues and partial fractions.

mod apart;
mod exact;
mod fraction;
mod function;
mod input;
mod listing;
mod numeric;
mod point;
mod quotient;

use self::exact::tidy;
use super::Topic;

pub(super) const TOPICS: &[Topic] = &[fraction::TOPIC, function::TOPIC, listing::TOPIC, point::TOPIC];
