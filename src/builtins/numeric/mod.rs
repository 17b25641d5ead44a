//! Floating-point numbers and number theory.

mod bigfloats;
mod complex;
mod doubles;
mod evaluate;
pub(super) mod functions;
mod integers;
mod ode;
mod pari;
pub(super) mod precision;

pub use self::pari::has_pari_function;
use super::Topic;

pub(super) const TOPICS: &[Topic] =
    &[evaluate::TOPIC, doubles::TOPIC, bigfloats::TOPIC, complex::TOPIC, integers::TOPIC, pari::TOPIC, ode::TOPIC];
