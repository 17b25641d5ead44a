//! What the Tab key means: a completion, or the white space that it is in a program's text.
//!
//! A terminal without bracketed paste sends pasted text as keys, only faster than anyone types. A tab among such
//! hurried keys must leave the program as it was. Keys that were typed ahead arrive in the same way, so a hurried tab
//! still completes an unknown name that has one completion; but that is taken back unless the next key is one of
//! [`AFTER_A_NAME`], before which nobody aligns text.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustyline::{Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount};

use super::scan::{Kind, Outline, is_name_char, tokens};
use super::vocabulary::{KEYWORDS, Vocabulary};

/// A key that comes sooner than this after the last one was drawn is hurried.
const HURRY: Duration = Duration::from_millis(15);
const AFTER_A_NAME: &str = "()\";$";
/// The calls whose string is completed even in a hurry.
const TAKE_A_FILE: [&str; 4] = ["load", "import", "bload", "open_file"];

/// Where to put which text. With several texts, their common start is put there and all are listed.
pub(super) type Choices = (usize, Vec<String>);

/// A time, with the number of times that this thread had waited by then, where the system tells it.
struct Moment(Instant, Option<u64>);

impl Moment {
    fn now() -> Moment {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap_or_default();
        let waits = status.lines().find_map(|line| line.strip_prefix("voluntary_ctxt_switches:")?.trim().parse().ok());
        Moment(Instant::now(), waits)
    }

    /// On a busy machine, time may pass although the next key was there all along.
    fn is_recent(&self) -> bool {
        self.0.elapsed() < HURRY || self.1.is_some() && self.1 == Moment::now().1
    }
}

/// What is remembered of the last keys.
#[derive(Default)]
pub(super) struct Pace {
    drawn: Option<Moment>,
    hurried: bool,
    /// The place of the last key, if that was a hurried tab that completed a name.
    doubtful: Option<usize>,
    /// The place from which the line is to be rewritten, with the key that showed the completion to be wrong.
    correction: Option<(usize, char)>,
}

/// Sees every key before the editor acts on it.
#[derive(Clone, Default)]
pub(super) struct Keys(Arc<Mutex<Pace>>);

impl Keys {
    fn pace(&self) -> MutexGuard<'_, Pace> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that the editor is ready for the next key.
    pub fn drawn(&self) {
        self.pace().drawn = Some(Moment::now());
    }

    /// What a tab after `before` does. `files` completes the text of an open string.
    pub fn tab(&self, before: &str, vocabulary: &Vocabulary, files: impl Fn(&str) -> Choices) -> Choices {
        let mut pace = self.pace();
        if let Some((start, key)) = pace.correction.take() {
            return (start, vec![format!(" {key}")]);
        }
        let outline = Outline::of(before);
        let blank = |text: &str| (before.len(), vec![text.into()]);
        if let Some(open) = outline.unclosed.filter(|token| token.kind == Kind::Text) {
            let (start, paths) = files(open.text);
            let call = outline.open.last().and_then(|open| open.after_name);
            let is_plain = paths.len() == 1 && call.is_some_and(|name| TAKE_A_FILE.contains(&name));
            return if paths.is_empty() || pace.hurried && !is_plain {
                blank("\t")
            } else {
                (open.start + start, paths)
            };
        }
        if before.rsplit('\n').next().is_some_and(|row| row.trim().is_empty()) {
            return blank("  ");
        }
        let word = &before[before.trim_end_matches(is_name_char).len()..];
        let word = word.strip_prefix("native.").unwrap_or(word);
        let names: Vec<String> = vocabulary.starting_with(word).map(String::from).collect();
        let is_name = tokens(before).last().is_some_and(|token| token.kind == Kind::Name);
        if !is_name || KEYWORDS.contains(&word) || names.iter().all(|name| name == word) {
            return blank(" ");
        }
        if pace.hurried {
            // The names of a definition, and of the input so far, are not in the vocabulary yet.
            let mut earlier = tokens(&before[..before.len() - word.len()]);
            if names.len() > 1 || earlier.any(|token| token.text == word || token.text == "def") {
                return blank(" ");
            }
            pace.doubtful = Some(before.len());
        }
        (before.len() - word.len(), names)
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let mut pace = self.pace();
        pace.hurried = pace.drawn.replace(Moment::now()).is_some_and(|drawn| drawn.is_recent());
        let start = pace.doubtful.take().filter(|_| pace.hurried)?;
        let key = match *event.get(0)? {
            KeyEvent(KeyCode::Char(key), Modifiers::NONE) if !AFTER_A_NAME.contains(key) => key,
            KeyEvent(KeyCode::Tab, _) => ' ',
            _ => return None,
        };
        // A completion is the one command that replaces text and leaves the cursor after it.
        pace.correction = Some((start, key));
        Some(Cmd::Complete)
    }
}
