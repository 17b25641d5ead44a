//! What the line editor needs to know of Asir: completions, hints, colours and the end of a statement.

use std::borrow::Cow;
use std::cell::Cell;

use colored::Colorize;
use rustyline::completion::{Candidate, Completer, FilenameCompleter};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper, Result};

use super::command::Command;
use super::highlight::highlight;
use super::scan::{Kind, Outline, without_transcript};
use super::tab::Keys;
use super::vocabulary::Vocabulary;

pub(super) struct Assistant {
    vocabulary: Vocabulary,
    keys: Keys,
    /// Set for the last drawing of a line, which should show no bracket marks.
    leaving: Cell<bool>,
}

impl Assistant {
    pub fn new(vocabulary: Vocabulary, keys: Keys) -> Assistant {
        Assistant { vocabulary, keys, leaving: Cell::new(false) }
    }
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = Choice;

    fn complete(&self, line: &str, pos: usize, _: &Context) -> Result<(usize, Vec<Choice>)> {
        let files = |text: &str| {
            let (start, paths) = FilenameCompleter::new().complete_path(text, text.len()).unwrap_or_default();
            (start, paths.into_iter().map(|path| path.replacement).collect())
        };
        let (start, texts) = self.keys.tab(&line[..pos], &self.vocabulary, files);
        Ok((start, texts.into_iter().map(Choice).collect()))
    }
}

/// A completion. A path is listed without its folder.
pub(super) struct Choice(String);

impl Candidate for Choice {
    fn display(&self) -> &str {
        self.0.split_inclusive('/').next_back().unwrap_or_default()
    }

    fn replacement(&self) -> &str {
        &self.0
    }
}

/// A hint that the right arrow does not insert.
pub(super) struct Note(String);

impl Note {
    /// In the form of a comment, which sets it apart from the input also without colour.
    fn new(text: &str) -> Note {
        Note(format!("  // {text}"))
    }
}

impl Hint for Note {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Note;

    fn hint(&self, line: &str, pos: usize, _: &Context) -> Option<Note> {
        let outline = Outline::of(&line[..pos]);
        self.keys.drawn();
        if line.ends_with('\n') && pos == line.len() && (outline.awaits_else || !outline.is_finished()) {
            let advice = match (outline.unclosed, outline.open.last()) {
                (Some(token), _) if token.kind == Kind::Text => "a string is still open",
                _ if outline.awaits_else => "go on with else, or press Enter",
                (None, None) => "end with ; to see the value, or with $",
                _ => return None,
            };
            return Some(Note::new(advice));
        }
        let calls = outline.open.iter().rev().filter(|open| open.bracket.text == "(");
        let signature = calls.filter_map(|open| open.after_name).find_map(|name| self.vocabulary.signature(name))?;
        Some(Note::new(signature))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, pos: usize) -> Cow<'l, str> {
        highlight(line, Some(pos).filter(|_| !self.leaving.get()), &self.vocabulary).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.green().bold().to_string().into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.leaving.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        Ok(if is_whole(context.input()) { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

/// Whether Enter should run the input.
pub(super) fn is_whole(input: &str) -> bool {
    let input = without_transcript(input);
    Command::parse(&input).is_some() || Outline::of(&input).is_finished()
}
