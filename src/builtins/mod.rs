//! The built-in functions: a table per topic, each entry a thin adapter over `algebra` or `residue`.
//!
//! ```text
//! pub const TOPIC: Topic = Topic { title: "Lists", entries: &[
//!     Builtin::core("length(L)", "The number of items of a list.", "length([1,2]);", |_, args| {
//!         Ok(args.list(0)?.len().into())
//!     }),
//! ]};
//! ```
//!
//! The interpreter checks the number of arguments against the usage, and puts the function's name
//! before the message of an error.

mod algebraic;
mod display;
mod finite;
mod general;
mod groebner;
mod ideal;
mod libraries;
mod matrix;
mod missing;
mod numeric;
#[cfg(unix)]
pub mod openxm;
pub mod parallel;
mod polynomial;
mod residue;
mod saved;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub use display::{help, show_changed_pictures};
use rustc_hash::FxHashMap;

pub use self::numeric::has_pari_function;
use crate::runtime::travel::Luggage;
use crate::runtime::{Builtin, Catalogue, Symbol};

/// The built-ins of one section of the function reference.
pub struct Topic {
    pub title: &'static str,
    pub entries: &'static [Builtin],
}

/// All topics, in the order of the function reference.
pub fn topics() -> impl Iterator<Item = &'static Topic> {
    let groups = [
        residue::TOPICS,
        general::TOPICS,
        polynomial::TOPICS,
        finite::TOPICS,
        numeric::TOPICS,
        matrix::TOPICS,
        groebner::TOPICS,
        ideal::TOPICS,
        algebraic::TOPICS,
        saved::TOPICS,
        #[cfg(unix)]
        openxm::TOPICS,
        parallel::TOPICS,
        display::TOPICS,
    ];
    groups.into_iter().flatten()
}

/// The states and the kinds of value that built-ins define, and that workers must know.
const LUGGAGE: Luggage = Luggage {
    states: &[general::CARRIED, polynomial::CARRIED, groebner::CARRIED, algebraic::CARRIED, finite::CARRIED],
    objects: &[
        &[Symbol::READER, saved::Report::READER],
        general::READERS,
        groebner::READERS,
        algebraic::READERS,
        finite::READERS,
    ],
    definition_of_root: algebraic::definition_of_root,
    root_of: algebraic::root_of,
};

/// What an interpreter needs to know of the built-ins.
pub fn catalogue() -> &'static Catalogue {
    static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
        let mut functions = FxHashMap::default();
        functions.reserve(topics().map(|topic| topic.entries.len()).sum());
        functions.extend(topics().flat_map(|topic| topic.entries).map(|builtin| (builtin.name(), builtin)));
        Catalogue {
            functions,
            libraries: libraries::LIBRARIES,
            unsupported: missing::unsupported,
            advice: missing::advice,
            luggage: LUGGAGE,
        }
    });
    &CATALOGUE
}
