//! Data saved as text: statements too long to parse in one piece.
//!
//! pest's pairs, the tree and the closures each take tens of bytes for a byte of source. So a long statement is cut
//! into *runs*: items of one list, or terms of one sum, of about [`RUN`] bytes. The grammar parses each run on its
//! own, its tree is [`Packed`], and a `0` takes its place in the text. Inner runs go first, so neither a run nor
//! what is left at the end is ever long. A run that does not parse stays, and gives the usual syntax error.

mod packed;
mod polynomial;
mod scan;

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use pest::Parser;

pub use packed::{Cursor, Node, Packed};

use super::ast::{Arith, Pos};
use super::reader::{Grammar, Rule};
use super::statement::Builder;
use super::{Diagnostic, Location, Unit};
use crate::algebra::control;

/// The bytes of text in a run. Its pairs then stay in the processor's cache, and Ctrl-C waits a few milliseconds.
/// A fuzzer's inputs are short, and must reach this code too.
pub const RUN: usize = if cfg!(fuzzing) { 16 } else { 16 << 10 };

/// A run after parsing.
pub(super) struct Piece {
    pub packed: Packed,
    /// The height of its tree.
    pub height: usize,
    pub diagnostics: Vec<Diagnostic>,
}

/// The place of a run.
struct Gap {
    /// The offset of its `0` in the condensed text.
    at: usize,
    /// The offset in the unit of the text that follows the `0`.
    resume: usize,
    piece: Cell<Option<Piece>>,
}

/// The text of a unit with its runs taken out.
pub(super) struct Condensed {
    unit: Rc<Unit>,
    /// `None` if no statement is long.
    text: Option<String>,
    /// Ascending.
    gaps: Vec<Gap>,
}

/// What is done with the runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    Packed,
    /// They are not even parsed, and nothing is stopped: only the shape of the statement is wanted.
    Dropped,
}

impl Condensed {
    /// Takes the runs out of the given stretches of `unit`, none of which has a terminator in it.
    pub fn new(unit: Rc<Unit>, stretches: &[Range<usize>], runs: Runs) -> Condensed {
        if stretches.is_empty() {
            return Condensed { unit, text: None, gaps: Vec::new() };
        }
        let done = Condensed { unit: unit.clone(), text: Some(String::new()), gaps: Vec::new() };
        let mut cutter = Cutter { done, copied: 0, runs };
        for stretch in stretches {
            scan::cut_runs(&unit.text[..stretch.end], stretch.start, &mut cutter);
        }
        cutter.copy_up_to(unit.text.len());
        cutter.done
    }

    pub fn unit(&self) -> &Unit {
        &self.unit
    }

    pub fn text(&self) -> &str {
        self.text.as_ref().unwrap_or(&self.unit.text)
    }

    /// The position in the unit of an offset in the text.
    #[inline]
    pub fn pos(&self, offset: usize) -> Pos {
        let before = self.gaps[..self.gaps.partition_point(|gap| gap.at < offset)].last();
        before.map_or(offset, |gap| gap.resume + (offset - gap.at - 1)) as Pos
    }

    pub fn locate(&self, offset: usize) -> Location {
        self.unit.locate(self.pos(offset))
    }

    /// The run that the number at `offset` stands for, if any.
    pub fn take(&self, offset: usize) -> Option<Piece> {
        self.gaps[self.gaps.binary_search_by_key(&offset, |gap| gap.at).ok()?].piece.take()
    }
}

/// What a run consists of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// `a,b,c`
    Items,
    /// `+a-b+c`, which continues a sum.
    Terms,
}

/// A condensed text in the making.
struct Cutter {
    done: Condensed,
    /// How much of the unit it covers.
    copied: usize,
    runs: Runs,
}

impl Cutter {
    /// Where the byte at `at` in the unit, which is not yet copied, will stand.
    fn offset(&self, at: usize) -> usize {
        self.done.text().len() + (at - self.copied)
    }

    fn copy_up_to(&mut self, end: usize) {
        self.done.text.get_or_insert_default().push_str(&self.done.unit.text[self.copied..end]);
        self.copied = end;
    }

    /// Takes out the run from the offset `start` to `end` in the unit; `None` if it does not parse.
    fn cut(&mut self, shape: Shape, start: usize, end: usize) -> Option<()> {
        self.copy_up_to(end);
        let piece = if self.runs == Runs::Packed { Some(self.parse(shape, start)?) } else { None };
        let Condensed { text, gaps, .. } = &mut self.done;
        let text = text.get_or_insert_default();
        text.replace_range(start.., if shape == Shape::Items { "0" } else { "+0" });
        gaps.truncate(gaps.partition_point(|gap| gap.at < start));
        gaps.push(Gap { at: text.len() - 1, resume: end, piece: Cell::new(piece) });
        Some(())
    }

    fn parse(&self, shape: Shape, start: usize) -> Option<Piece> {
        control::checkpoint();
        let (text, body) = (self.done.text(), start + usize::from(shape == Shape::Terms));
        let sign = if text[start..].starts_with('-') { Arith::Sub } else { Arith::Add };
        let has_no_runs = self.done.gaps.last().is_none_or(|gap| gap.at < start);
        if shape == Shape::Terms
            && has_no_runs
            && let Some(sum) = polynomial::parse(&text[body..], self.done.pos(body))
        {
            let packed = Packed::terms(sign, self.done.pos(start), sum);
            return Some(Piece { packed, height: polynomial::HEIGHT, diagnostics: Vec::new() });
        }
        let pairs = Grammar::parse(Rule::run, &text[body..]).ok()?;
        let (mut builder, mut height) = (Builder::new(&self.done, body), 0);
        let mut items =
            pairs.filter(|pair| pair.as_rule() == Rule::expression).map(|pair| builder.child(pair, &mut height));
        let packed = match shape {
            Shape::Items => Packed::items(items),
            Shape::Terms => Packed::terms(sign, self.done.pos(start), items.next()?),
        };
        Some(Piece { packed, height, diagnostics: builder.finish().2 })
    }
}
