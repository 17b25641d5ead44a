//! Algebraic numbers: roots, polynomials over number fields, and numbers that reduce themselves.

mod convert;
mod field;
mod fixed;
mod multivariate;
mod polynomials;
mod roots;

use super::Topic;
use crate::runtime::travel::{Carried, ObjectReader};

pub(super) use convert::{roots_to_variables, variables_to_roots};
pub(super) use field::Field as NumberField;
pub(super) use roots::{definition_of_root, root_of};

pub(super) const TOPICS: &[Topic] = &[roots::TOPIC, convert::TOPIC, polynomials::TOPIC, fixed::TOPIC];

pub(super) const CARRIED: &[Carried] = &[fixed::CARRIED];
pub(super) const READERS: &[ObjectReader] = &[fixed::READER];
