//! Source text, and the way from a position in preprocessed text back to the file.

use std::rc::Rc;

use super::ast::Pos;

/// A file, or a piece of input, as the user wrote it.
#[derive(Debug)]
pub(super) struct SourceFile {
    pub name: String,
    pub text: String,
    /// The number of lines of the same input before `text`.
    pub lines_before: usize,
}

/// A stretch of a unit's text and where it came from.
#[derive(Debug)]
pub(super) struct Origin {
    pub start: usize,
    pub file: Rc<SourceFile>,
    pub offset: usize,
    /// A copied stretch maps byte for byte; a macro's expansion maps to the macro's name.
    pub copied: bool,
}

/// Text ready for the parser.
#[derive(Debug)]
pub struct Unit {
    pub(super) text: String,
    /// Ascending by `start`, and never empty.
    pub(super) origins: Vec<Origin>,
}

/// A place in a file as the user wrote it.
#[derive(Clone, Debug)]
pub struct Location {
    pub(super) file: Rc<SourceFile>,
    pub(super) offset: usize,
}

impl Unit {
    pub fn locate(&self, pos: Pos) -> Location {
        let pos = pos as usize;
        let origin = &self.origins[self.origins.partition_point(|origin| origin.start <= pos).saturating_sub(1)];
        let offset = origin.offset + if origin.copied { pos.saturating_sub(origin.start) } else { 0 };
        Location { file: origin.file.clone(), offset: origin.file.text.floor_char_boundary(offset) }
    }
}

impl Location {
    pub fn file(&self) -> &str {
        &self.file.name
    }

    /// The line number, from 1.
    pub fn line(&self) -> usize {
        self.file.text[..self.offset].bytes().filter(|&byte| byte == b'\n').count() + self.file.lines_before + 1
    }

    /// The text of the line before this place, and from it on.
    pub fn split_line(&self) -> (&str, &str) {
        let (before, after) = self.file.text.split_at(self.offset);
        (before.rsplit('\n').next().unwrap_or(""), after.split('\n').next().unwrap_or(""))
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.split_line().0.chars().count() + 1)
    }
}
