//! The language's own functions: lists, vectors, strings, files and the system.

mod arrays;
mod expressions;
mod files;
mod forms;
mod lists;
mod programs;
mod quotes;
mod strings;
mod supervision;
pub(super) mod switches;
pub(super) mod system;
mod variables;

use super::Topic;
use crate::runtime::travel::{Carried, ObjectReader};

pub(super) const TOPICS: &[Topic] = &[
    lists::TOPIC,
    arrays::TOPIC,
    strings::TOPIC,
    variables::TOPIC,
    expressions::TOPIC,
    forms::TOPIC,
    programs::TOPIC,
    quotes::TOPIC,
    files::TOPIC,
    switches::TOPIC,
    supervision::TOPIC,
    system::TOPIC,
];

pub(super) const CARRIED: &[Carried] =
    &[files::CARRIED, switches::CARRIED, quotes::normal::CARRIED, quotes::tex::CARRIED];
pub(super) const READERS: &[ObjectReader] = &[quotes::parts::READER];
