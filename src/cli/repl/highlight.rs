//! Colours for the line being edited.

use colored::Colorize;

use super::scan::{Kind, Outline, tokens};
use super::vocabulary::{KEYWORDS, Vocabulary};

/// `input` in colour. The bracket at or before `cursor` and its partner stand out, and a stray bracket is red.
pub(super) fn highlight(input: &str, cursor: Option<usize>, vocabulary: &Vocabulary) -> String {
    let outline = Outline::of(input);
    let pair_at = |at: usize| outline.pairs.iter().find(|pair| pair.0 == at || pair.1 == at);
    let marked = cursor.and_then(|at| pair_at(at).or_else(|| pair_at(at.checked_sub(1)?)));
    let paint = |token: super::scan::Token| match token.kind {
        _ if marked.is_some_and(|pair| pair.0 == token.start || pair.1 == token.start) => token.text.bold().underline(),
        _ if outline.stray.contains(&token.start) => token.text.red().bold(),
        Kind::Comment => token.text.dimmed(),
        Kind::Text => token.text.green(),
        Kind::Number => token.text.cyan(),
        Kind::Name if KEYWORDS.contains(&token.text) => token.text.magenta(),
        Kind::Name if vocabulary.signature(token.text).is_some() => token.text.blue(),
        _ => token.text.normal(),
    };
    tokens(input).map(|token| paint(token).to_string()).collect()
}
