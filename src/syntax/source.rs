//! Source text, and the way from a position in preprocessed text back to the file.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Name, Pos};

/// A file, or a piece of input, as the user wrote it, except that lines which end in a backslash are joined.
#[derive(Debug)]
pub(super) struct SourceFile {
    pub name: String,
    pub text: Rc<String>,
    /// The number of lines of the same input before `text`.
    pub lines_before: usize,
    /// The offsets at which a joined line starts, ascending.
    pub joins: Vec<usize>,
}

impl SourceFile {
    pub fn new(name: &str, mut text: String, lines_before: usize) -> SourceFile {
        let (mut joined, mut joins, mut copied) = (String::new(), Vec::new(), 0);
        for (backslash, _) in text.match_indices('\\') {
            if let Some(rest) = text[backslash + 1..].trim_start_matches([' ', '\t', '\r']).strip_prefix('\n') {
                joined += &text[copied..backslash];
                joins.push(joined.len());
                copied = text.len() - rest.len();
            }
        }
        if !joins.is_empty() {
            text = joined + &text[copied..];
        }
        SourceFile { name: name.into(), text: Rc::new(text), lines_before, joins }
    }

    fn joins_up_to(&self, offset: usize) -> usize {
        self.joins.partition_point(|&join| join <= offset)
    }

    /// How many lines were ended between two offsets.
    pub fn line_ends(&self, range: Range<usize>) -> usize {
        let joined = self.joins_up_to(range.end) - if range.start == 0 { 0 } else { self.joins_up_to(range.start) };
        joined + self.text.as_bytes()[range].iter().filter(|&&byte| byte == b'\n').count()
    }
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
    /// Shared with the file, if the preprocessor changed nothing.
    pub(super) text: Rc<String>,
    /// Ascending by `start`, and never empty.
    pub(super) origins: Vec<Origin>,
    /// Where a name stands that `#pragma fallback` has given a value, ascending, and that value.
    pub(super) fallbacks: Vec<(Pos, i64)>,
    /// Those of them where the value has taken the place of the name.
    pub(super) fallen: RefCell<FxHashMap<Pos, i64>>,
    /// The global variables that its statements have bound so far, if it has fallbacks.
    pub claimed: RefCell<FxHashSet<Name>>,
}

impl Unit {
    pub fn locate(&self, pos: Pos) -> Location {
        let pos = pos as usize;
        let origin = &self.origins[self.origins.partition_point(|origin| origin.start <= pos).saturating_sub(1)];
        let offset = origin.offset + if origin.copied { pos.saturating_sub(origin.start) } else { 0 };
        Location { file: origin.file.clone(), offset: origin.file.text.floor_char_boundary(offset) }
    }

    pub fn has_fallbacks(&self) -> bool {
        !self.fallbacks.is_empty()
    }

    pub(super) fn has_fallback_in(&self, part: Range<Pos>) -> bool {
        let first = self.fallbacks.partition_point(|(pos, _)| *pos < part.start);
        self.fallbacks.get(first).is_some_and(|(pos, _)| *pos < part.end)
    }

    /// The value that the name at `pos` has unless it is a variable.
    pub fn fallback(&self, pos: Pos) -> Option<i64> {
        self.fallbacks.binary_search_by_key(&pos, |(own, _)| *own).ok().map(|index| self.fallbacks[index].1)
    }

    /// Records that the name at `pos` was not a variable, and got `value`.
    pub fn mark_fallen(&self, pos: Pos, value: i64) {
        self.fallen.borrow_mut().insert(pos, value);
    }

    pub fn has_fallen(&self) -> bool {
        !self.fallen.borrow().is_empty()
    }

    /// The value that the name at `pos` got.
    pub fn fallen(&self, pos: Pos) -> Option<i64> {
        self.fallen.borrow().get(&pos).copied()
    }

    pub fn text_at(&self, part: Range<Pos>) -> Option<&str> {
        self.text.get(part.start as usize..part.end as usize)
    }
}

/// A unit in the making.
pub(super) struct UnitBuilder {
    text: String,
    origins: Vec<Origin>,
    fallbacks: Vec<(Pos, i64)>,
    /// Whether the text is the whole of the first file, which is then not copied.
    unchanged: bool,
}

impl UnitBuilder {
    pub fn new(file: &Rc<SourceFile>) -> UnitBuilder {
        let origins = vec![Origin { start: 0, file: file.clone(), offset: 0, copied: true }];
        UnitBuilder { text: String::new(), origins, fallbacks: Vec::new(), unchanged: false }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Appends a stretch of `file`.
    pub fn copy(&mut self, file: &Rc<SourceFile>, range: Range<usize>) {
        if range.len() == file.text.len() && Rc::ptr_eq(file, &self.origins[0].file) {
            self.unchanged = true;
        } else if !range.is_empty() {
            self.origins.push(Origin { start: self.len(), file: file.clone(), offset: range.start, copied: true });
            self.text += &file.text[range];
        }
    }

    /// Appends text that stands for what is at `offset` of `file`.
    pub fn write(&mut self, text: &str, file: &Rc<SourceFile>, offset: usize) {
        let continues = |last: &Origin| !last.copied && last.offset == offset && Rc::ptr_eq(&last.file, file);
        if !self.origins.last().is_some_and(continues) {
            self.origins.push(Origin { start: self.len(), file: file.clone(), offset, copied: false });
        }
        self.text += text;
    }

    /// Records that the name which is written next has a fallback.
    pub fn mark_fallback(&mut self, value: i64) {
        self.fallbacks.push((self.len() as Pos, value));
    }

    pub fn finish(self) -> Unit {
        let text = if self.unchanged { self.origins[0].file.text.clone() } else { Rc::new(self.text) };
        Unit {
            text,
            origins: self.origins,
            fallbacks: self.fallbacks,
            fallen: RefCell::default(),
            claimed: RefCell::default(),
        }
    }
}

/// A place in a file as the user wrote it.
#[derive(Clone, Debug)]
pub struct Location {
    pub(super) file: Rc<SourceFile>,
    pub(super) offset: usize,
}

impl Location {
    pub fn file(&self) -> &str {
        &self.file.name
    }

    /// The line number, from 1.
    pub fn line(&self) -> usize {
        self.file.line_ends(0..self.offset) + self.file.lines_before + 1
    }

    /// Whether both places are in the same reading of the same file.
    pub fn is_in_file_of(&self, other: &Location) -> bool {
        Rc::ptr_eq(&self.file, &other.file)
    }

    /// All lines of the file, with their numbers.
    pub fn lines_of_file(&self) -> impl Iterator<Item = (usize, &str)> {
        let SourceFile { text, joins, lines_before, .. } = &*self.file;
        let mut ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at + 1).chain(joins.iter().copied()).collect();
        ends.extend((!text.ends_with('\n')).then_some(text.len()));
        ends.sort_unstable();
        let lines = ends.into_iter().scan(0, |start, end| Some(text[std::mem::replace(start, end)..end].trim_end()));
        (lines_before + 1..).zip(lines)
    }

    /// The text of the line before this place, and from it on.
    pub fn split_line(&self) -> (&str, &str) {
        let SourceFile { text, joins, .. } = &*self.file;
        let (earlier, later) = joins.split_at(self.file.joins_up_to(self.offset));
        let before = &text[*earlier.last().unwrap_or(&0)..self.offset];
        let after = &text[self.offset..*later.first().unwrap_or(&text.len())];
        (before.rsplit('\n').next().unwrap_or(""), after.split('\n').next().unwrap_or(""))
    }
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.split_line().0.chars().count() + 1)
    }
}
