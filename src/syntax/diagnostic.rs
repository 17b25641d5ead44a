//! Errors and warnings as the user sees them.

use colored::{Color, Colorize};
use unicode_width::UnicodeWidthStr;

use super::Location;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A message with the source line it is about.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub location: Option<Location>,
    /// Further lines: the calls that led here, and hints.
    pub notes: Vec<String>,
}

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;

impl Diagnostic {
    pub fn error(message: impl Into<String>, location: Option<Location>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, message: message.into(), location, notes: Vec::new() }
    }

    pub fn warning(message: impl Into<String>, location: Option<Location>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message, location) }
    }

    pub fn with_hint(mut self, hint: Option<String>) -> Diagnostic {
        self.notes.extend(hint.map(|hint| format!("hint: {hint}")));
        self
    }

    /// The whole report, ending in a newline.
    pub fn render(&self, colour: bool) -> String {
        let (label, tint) = match self.severity {
            Severity::Error => ("error", Color::Red),
            Severity::Warning => ("warning", Color::Yellow),
        };
        let paint = |text: &str, tint| if colour { text.color(tint).bold().to_string() } else { text.to_string() };
        let mut report = format!("{}: {}\n", paint(label, tint), self.message);
        if let Some(location) = &self.location {
            let (before, after) = excerpt(location);
            let (number, bar) = (location.line().to_string(), paint("|", Color::Blue));
            let (margin, indent) = (" ".repeat(number.len()), " ".repeat(before.width()));
            report += &format!("{margin}{} {location}\n", paint("-->", Color::Blue));
            report += &format!("{number} {bar} {before}{after}\n{margin} {bar} {indent}{}\n", paint("^", tint));
        }
        self.notes.iter().fold(report, |report, note| report + "  " + note + "\n")
    }
}

/// The printable text on either side of a place, cut to a readable length.
fn excerpt(location: &Location) -> (String, String) {
    let printable = |text: &str| text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}");
    let (before, after) = location.split_line();
    let before = match before.char_indices().nth_back(CONTEXT) {
        Some((cut, _)) => format!("...{}", printable(&before[cut..])),
        None => printable(before),
    };
    let after = match after.char_indices().nth(CONTEXT) {
        Some((cut, _)) => printable(&after[..cut]) + "...",
        None => printable(after.trim_end()),
    };
    (before, after)
}
