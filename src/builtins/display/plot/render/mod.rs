//! A picture as text for a terminal, or as a file. All file formats draw the same `page`.

mod page;
mod png;
mod postscript;
mod svg;
mod terminal;

pub(super) use png::png;
pub(super) use postscript::postscript;
pub(super) use svg::svg;
pub(super) use terminal::{Screen, terminal};
