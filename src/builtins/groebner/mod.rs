//! Distributed polynomials and Groebner bases.

mod bases;
mod coefficients;
mod convert;
mod division;
mod extension;
mod field;
mod finite;
mod flags;
mod history;
mod library;
mod linear;
mod modules;
mod monomials;
mod orders;
mod pair_reduction;
mod prepared;
mod problem;
mod resolutions;
mod steps;
mod terms;
mod weyl;

use super::Topic;
use crate::runtime::travel::{Carried, ObjectReader};

pub(super) const TOPICS: &[Topic] = &[
    orders::TOPIC,
    flags::TOPIC,
    terms::TOPIC,
    coefficients::TOPIC,
    bases::TOPIC,
    finite::TOPIC,
    division::TOPIC,
    steps::TOPIC,
    linear::TOPIC,
    monomials::TOPIC,
    modules::TOPIC,
    resolutions::TOPIC,
    weyl::TOPIC,
    library::TOPIC,
];

pub(super) const CARRIED: &[Carried] = &[orders::CARRIED, flags::CARRIED, resolutions::CARRIED];
pub(super) const READERS: &[ObjectReader] = &[orders::READER];
