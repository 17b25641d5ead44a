//! Finding the runs of a long statement from its brackets, commas and signs alone.
//!
//! Missing a run costs only memory, so whatever is unusual just ends the present one.

use super::{Cutter, RUN, Shape};
use crate::syntax::nesting::literal_end;

/// The built-ins that take any number of data as their arguments.
const CONSTRUCTORS: [&str; 5] = ["vect", "list", "mat", "matr", "matc"];
/// The keywords that an expression may follow, directly or after their own parentheses.
const LEADERS: [&str; 6] = ["return", "else", "do", "if", "while", "for"];

/// A run that is being collected.
#[derive(Clone, Copy)]
struct Run {
    /// Its offset in the condensed text.
    start: usize,
    /// Whether an earlier part of the same list or sum was cut. Then the last part is cut too, however short.
    continued: bool,
}

/// The inside of one bracket.
#[derive(Default)]
struct Level {
    items: Option<Run>,
    terms: Option<Run>,
    /// Whether it is quoted, which needs the whole tree.
    quoted: bool,
    /// Whether the closing bracket ends an operand; that of `if (...)`, a cast or a block does not.
    is_operand: bool,
}

struct Scanner<'a> {
    text: &'a str,
    cutter: &'a mut Cutter,
    level: Level,
    outer: Vec<Level>,
    /// Whether an operand has just ended, so that a sign is binary.
    after_operand: bool,
    /// The last token, if it is a name.
    name: &'a str,
}

/// Cuts the runs out of `text[at..]`, up to the first that does not parse.
pub(super) fn cut_runs(text: &str, mut at: usize, cutter: &mut Cutter) -> Option<()> {
    let mut scanner =
        Scanner { text, cutter, level: Level::default(), outer: Vec::new(), after_operand: false, name: "" };
    while at < text.len() {
        at = if text.as_bytes()[at].is_ascii_whitespace() { at + 1 } else { scanner.token(at)? };
    }
    scanner.end_sum(at)
}

/// The end of the name or number that has a byte at `at`.
fn word_end(bytes: &[u8], at: usize) -> usize {
    let is_number = bytes[at].is_ascii_digit();
    let continues = |pair: &[u8]| match pair[1] {
        b'+' | b'-' => is_number && matches!(pair[0], b'e' | b'E'),
        byte => byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.',
    };
    at + 1 + bytes[at..].windows(2).take_while(|pair| continues(pair)).count()
}

impl Scanner<'_> {
    /// Takes in the token at `at`, and gives its end.
    fn token(&mut self, at: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let (name, after_operand) = (std::mem::take(&mut self.name), std::mem::take(&mut self.after_operand));
        let mut end = at + 1;
        match bytes[at..] {
            [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] | [b'@', b'a'..=b'z', ..] => {
                end = word_end(bytes, at);
                self.word(at, end);
            }
            [b'"' | b'\'', ..] => (end, self.after_operand) = (literal_end(self.text, at)?, true),
            [b'+', b'+', ..] | [b'-', b'-' | b'>', ..] => end += 1,
            [b'+' | b'-', ..] if after_operand => self.next_term(at)?,
            [b'+' | b'-' | b'*' | b'/' | b'%' | b'^', ..] => {}
            [b',', ..] => self.next_item(at)?,
            [b'[', ..] => self.open(end, !after_operand, true),
            [b'(', ..] => {
                self.open(end, CONSTRUCTORS.contains(&name), !matches!(name, "if" | "while" | "for"));
                self.level.quoted |= name == "quote";
            }
            [b'{', ..] => self.open(end, false, false),
            [b'<', b'<', ..] => {
                end += 1;
                self.open(end, false, true);
            }
            [b']' | b')' | b'}', ..] => self.close(at)?,
            [b'>', b'>', ..] => {
                end += 1;
                self.close(at)?;
            }
            // An operator that is weaker than a sum, or something rare.
            _ => {
                self.level.terms = None;
                self.level.items = self.level.items.filter(|_| bytes[at] != b'|');
                self.level.quoted |= bytes[at] == b'`';
            }
        }
        Some(end)
    }

    fn word(&mut self, at: usize, end: usize) {
        self.name = &self.text[at..end];
        self.level.is_operand &= self.name != "struct";
        // Other names with `@` may be operators.
        if self.name.starts_with('@') && !matches!(self.name, "@i" | "@e" | "@pi") {
            self.level.terms = None;
        } else {
            self.after_operand = !LEADERS.contains(&self.name);
        }
    }

    fn open(&mut self, inside: usize, has_items: bool, is_operand: bool) {
        let items = has_items.then(|| Run { start: self.cutter.offset(inside), continued: false });
        let level = Level { items, terms: None, quoted: self.level.quoted, is_operand };
        self.outer.push(std::mem::replace(&mut self.level, level));
    }

    fn close(&mut self, at: usize) -> Option<()> {
        self.end_sum(at)?;
        if let Some(run) = self.level.items.filter(|&run| run.continued || self.is_long(run, at)) {
            self.cut(Shape::Items, run.start, at)?;
        }
        self.after_operand = self.level.is_operand;
        self.level = self.outer.pop().unwrap_or_default();
        Some(())
    }

    fn cut(&mut self, shape: Shape, start: usize, end: usize) -> Option<()> {
        if self.level.quoted { Some(()) } else { self.cutter.cut(shape, start, end) }
    }

    fn is_long(&self, run: Run, end: usize) -> bool {
        self.cutter.offset(end) - run.start >= RUN
    }

    /// At a binary sign.
    fn next_term(&mut self, at: usize) -> Option<()> {
        match self.level.terms {
            Some(run) if self.is_long(run, at) => self.cut(Shape::Terms, run.start, at)?,
            Some(_) => return Some(()),
            None => {}
        }
        self.level.terms = Some(Run { start: self.cutter.offset(at), continued: self.level.terms.is_some() });
        Some(())
    }

    fn end_sum(&mut self, at: usize) -> Option<()> {
        match self.level.terms.take() {
            Some(run) if run.continued || self.is_long(run, at) => self.cut(Shape::Terms, run.start, at),
            _ => Some(()),
        }
    }

    /// At a comma.
    fn next_item(&mut self, at: usize) -> Option<()> {
        self.end_sum(at)?;
        if let Some(run) = self.level.items.filter(|&run| self.is_long(run, at)) {
            self.cut(Shape::Items, run.start, at)?;
            self.level.items = Some(Run { start: self.cutter.offset(at + 1), continued: true });
        }
        Some(())
    }
}
