//! One file while it is read: the place in it, and its open `#if`s.

use std::rc::Rc;

use super::lexer::{Kind, Lexeme, Lexer};
use crate::syntax::source::{Location, SourceFile};

pub(super) struct Input<'t> {
    pub file: &'t Rc<SourceFile>,
    pub lexer: Lexer<'t>,
    pub branches: Vec<Branch>,
    /// How many `#include`s lead here.
    pub depth: usize,
    /// Whether only blanks precede on this line.
    pub line_start: bool,
    /// The file's name, or what `#line` put in its place.
    pub name: String,
    /// An offset whose line is known, and the number of that line.
    counted: (usize, usize),
}

/// One open `#if`.
pub(super) struct Branch {
    pub start: Location,
    /// Whether the present part is read.
    pub live: bool,
    /// Whether no later part can be.
    pub settled: bool,
}

impl<'t> Input<'t> {
    pub fn new(file: &'t Rc<SourceFile>, depth: usize) -> Self {
        let (lexer, name, counted) = (Lexer::new(&file.text), file.name.clone(), (0, file.lines_before + 1));
        Input { file, lexer, branches: Vec::new(), depth, line_start: true, name, counted }
    }

    pub fn at(&self, offset: usize) -> Location {
        Location { file: self.file.clone(), offset }
    }

    /// Whether the present text is read, and not skipped.
    pub fn is_live(&self) -> bool {
        self.branches.last().is_none_or(|branch| branch.live)
    }

    /// The next lexeme, and whether it starts a directive.
    #[inline]
    pub fn next(&mut self) -> Option<(Lexeme<'t>, bool)> {
        let lexeme = self.lexer.next()?;
        let directive = self.line_start && (lexeme.text == "#" || lexeme.text == "%:");
        self.line_start = lexeme.kind == Kind::Newline || self.line_start && lexeme.kind == Kind::Space;
        Some((lexeme, directive))
    }

    /// What `__LINE__` is at `offset`. Lines are counted on from the last answer.
    pub fn line(&mut self, offset: usize) -> usize {
        let (known, line) = self.counted;
        if offset < known {
            return line.saturating_sub(self.file.line_ends(offset..known));
        }
        self.counted = (offset, line + self.file.line_ends(known..offset));
        self.counted.1
    }

    /// Gives the next line the number `line`.
    pub fn renumber(&mut self, line: u32) {
        self.counted = (self.lexer.offset(), line as usize);
    }
}
