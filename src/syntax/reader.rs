//! Reading a unit one top-level statement at a time, and going on after a syntax error.

use std::ops::Range;
use std::rc::Rc;

use pest::Parser;

use super::ast::{Stmt, StmtKind};
use super::bulk::{Condensed, Runs};
use super::explain::{explain, failure_offset};
use super::nesting::{self, MAX_NESTING, Outline};
use super::statement::Builder;
use super::{Diagnostic, Unit, skim};
use crate::algebra::control;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/asir.pest"]
pub(super) struct Grammar;

/// A top-level statement.
pub struct Read {
    /// `None` if a syntax error leaves nothing to run.
    pub statement: Option<Stmt>,
    /// Whether its last terminator asks for the value to be printed; `None` if it has no terminator.
    pub echo: Option<bool>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The statements of a unit, in order.
pub struct Reader {
    source: Rc<Condensed>,
    at: usize,
    /// Where reading stops: the end of the text, or the place where it nests too deeply.
    end: usize,
    /// The bytes of stack that the deepest statement needs.
    stack: usize,
    skims: bool,
}

/// In a shorter text, skimming saves nothing that could be noticed.
const SKIMMED_LEN: usize = 4096;

impl Reader {
    /// This parses the data in long statements, and may be stopped.
    pub fn new(unit: Rc<Unit>) -> Reader {
        Reader::outlined(&nesting::outline(&unit.text), unit.clone(), Runs::Packed)
    }

    /// The statements in a part of a unit, which was read before.
    pub fn of_part(unit: Rc<Unit>, part: Range<usize>) -> Reader {
        let mut outline = nesting::outline(&unit.text[part.clone()]);
        outline.long.iter_mut().for_each(|stretch| *stretch = part.start + stretch.start..part.start + stretch.end);
        outline.too_deep = Some(outline.too_deep.map_or(part.end, |place| part.start + place));
        Reader { at: part.start, ..Reader::outlined(&outline, unit, Runs::Packed) }
    }

    fn outlined(outline: &Outline, unit: Rc<Unit>, runs: Runs) -> Reader {
        let unread = outline.too_deep.map_or(0, |place| unit.text.len() - place);
        let stack = (256 << 10) + outline.depth * (32 << 10);
        let source = control::grow_stack(stack, 2 * stack, || Condensed::new(unit, &outline.long, runs));
        Reader { at: 0, end: source.text().len() - unread, source: Rc::new(source), stack, skims: false }
    }

    /// Lets the bodies of functions come as [`StmtKind::Skimmed`].
    pub fn skimming(self) -> Reader {
        Reader { skims: self.end >= SKIMMED_LEN, ..self }
    }

    /// The next statement, if it is a definition whose text is all that decides its meaning: no run of data has been
    /// taken out of it, and none of its names may stand for a number.
    fn skim(&mut self) -> Option<Read> {
        let (unit, start) = (self.source.unit(), self.source.pos(self.at));
        let statement = skim::definition(&unit.text, start as usize)?;
        let StmtKind::Def { end, .. } = statement.kind else { return None };
        let after = self.at + (end - start) as usize;
        (after <= self.end && self.source.pos(after) == end && !unit.has_fallback_in(start..end)).then(|| {
            self.at = after;
            Read { statement: Some(statement), echo: Some(false), diagnostics: Vec::new() }
        })
    }

    fn read(&mut self) -> Option<Read> {
        if self.skims
            && let Some(definition) = self.skim()
        {
            return Some(definition);
        }
        let source = self.source.clone();
        let (start, text) = (self.at, &source.text()[self.at..self.end]);
        let parsed =
            Grammar::parse(Rule::unit, text).map(|mut pairs| pairs.next().filter(|pair| pair.as_rule() != Rule::EOI));
        let pair = match parsed {
            Ok(Some(pair)) => pair,
            Ok(None) => return self.too_deep(),
            Err(error) => {
                self.at = after_terminator(&source.text()[..self.end], start + failure_offset(&error));
                let failed = || Read::failed(explain(&source, start, &error));
                return if self.at == self.end { self.too_deep().or_else(|| Some(failed())) } else { Some(failed()) };
            }
        };
        self.at += pair.as_span().end();
        let mut builder = Builder::new(&source, start);
        let statement = builder.statement(pair);
        let (runnable, echo, mut diagnostics) = builder.finish();
        if awaits_else(&statement) {
            diagnostics.extend(self.drop_token());
        }
        Some(Read { statement: runnable.then_some(statement), echo, diagnostics })
    }

    /// Ends the reading, with an error if the text was cut short.
    fn too_deep(&mut self) -> Option<Read> {
        let place = std::mem::replace(&mut self.end, self.source.text().len());
        self.at = self.end;
        let message = format!("the text is nested too deeply: the limit is {MAX_NESTING} levels");
        (place < self.end).then(|| Read::failed(Diagnostic::error(message, Some(self.source.locate(place)))))
    }

    /// Risa/Asir loses the token that it reads to see whether a top-level `if` has an `else`.
    fn drop_token(&mut self) -> Option<Diagnostic> {
        let rest = self.source.text()[self.at..self.end].trim_start();
        let start = self.end - rest.len();
        let first = rest.chars().next()?;
        let word = rest.find(|c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '.')).unwrap_or(rest.len());
        let length = match first {
            '"' => nesting::literal_end(rest, 0).unwrap_or(1),
            ';' if rest.starts_with(";;") => 2,
            _ => word.max(first.len_utf8()),
        };
        self.at = start + length;
        let message = format!(
            "`{}` is skipped, as in Risa/Asir, because it follows a top-level `if` without `else`",
            &rest[..length]
        );
        let warning = Diagnostic::warning(message, Some(self.source.locate(start)));
        (first != ';' && first != '$' && !matches!(&rest[..length], "end" | "quit"))
            .then(|| warning.with_hint(Some("end the `if` with an extra `$`, or with `else {}`".into())))
    }
}

impl Iterator for Reader {
    type Item = Read;

    fn next(&mut self) -> Option<Read> {
        control::grow_stack(self.stack, 2 * self.stack, || self.read())
    }
}

impl Read {
    fn failed(diagnostic: Diagnostic) -> Read {
        Read { statement: None, echo: Some(false), diagnostics: vec![diagnostic] }
    }
}

/// Whether a following `else` would belong to this statement.
fn awaits_else(mut statement: &Stmt) -> bool {
    loop {
        match &statement.kind {
            StmtKind::If(_, _, None) => return true,
            StmtKind::If(_, _, Some(last)) | StmtKind::For { body: last, .. } => statement = last,
            _ => return false,
        }
    }
}

/// The offset just after the first `;` or `$` from `at` on.
fn after_terminator(text: &str, mut at: usize) -> usize {
    while let Some(&byte) = text.as_bytes().get(at) {
        let literal = (byte == b'"').then(|| nesting::literal_end(text, at)).flatten();
        at = literal.unwrap_or(at + 1);
        if byte == b';' || byte == b'$' {
            break;
        }
    }
    at
}

/// Whether typed text can be run as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completeness {
    /// Every statement is finished, or wrong whatever follows.
    Complete,
    /// The last statement is not finished.
    Partial,
    /// The text ends in an `if` that an `else` may still follow.
    MayHaveElse,
}

/// Tells whether more lines belong to a unit.
pub fn completeness(unit: Rc<Unit>) -> Completeness {
    let outline = nesting::outline(&unit.text);
    if outline.too_deep.is_some() {
        return Completeness::Complete;
    }
    let Some(last) = unit.text.trim_end().chars().next_back() else { return Completeness::Complete };
    if outline.open || !matches!(last, ';' | '$' | '}') {
        return Completeness::Partial;
    }
    let mut reader = Reader::outlined(&outline, unit, Runs::Dropped);
    let source = reader.source.clone();
    let mut last_start = 0;
    while !source.text()[reader.at..].trim().is_empty() {
        last_start = reader.at;
        reader.next();
    }
    let text = source.text()[last_start..].trim_end();
    control::grow_stack(reader.stack, 2 * reader.stack, || match Grammar::parse(Rule::unit, text) {
        Err(error) if failure_offset(&error) == text.len() => Completeness::Partial,
        Ok(mut pairs) => match pairs.next().filter(|pair| pair.as_span().end() == text.len()) {
            Some(pair) if awaits_else(&Builder::new(&source, last_start).statement(pair.clone())) => {
                Completeness::MayHaveElse
            }
            _ => Completeness::Complete,
        },
        Err(_) => Completeness::Complete,
    })
}
