//! The function reference, from the table of built-ins.

use crate::builtins::topics;
use crate::runtime::{Builtin, Origin};

const INTRODUCTION: &str = "\
# Function reference

This page is the output of `asir --functions`. At the prompt, `?name` shows one entry and `??word` searches them.

In a call, square brackets mark what may be left out, and options follow a `|`. A name with a dagger (†) is not
reserved: a script may define it for itself, and `native.name(...)` then reaches the built-in.

";

/// `text` with Markdown's marks made literal.
fn literal(text: &str) -> String {
    text.chars().flat_map(|c| "\\`*_<[|#$".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// Code for a cell of a table.
fn code(text: &str) -> String {
    format!("`{}`", text.replace('\n', " ").replace('|', "\\|"))
}

fn row(builtin: &Builtin) -> String {
    let mark = if builtin.origin == Origin::Extra { " †" } else { "" };
    format!("| {}{mark} | {} | {} |\n", code(builtin.usage), literal(builtin.about), code(builtin.example))
}

pub(super) fn markdown() -> String {
    let mut page = String::from(INTRODUCTION);
    for topic in topics() {
        let anchor =
            topic.title.to_lowercase().replace(' ', "-").replace(|c: char| c != '-' && !c.is_alphanumeric(), "");
        page += &format!("- [{}](#{anchor})\n", topic.title);
    }
    for topic in topics() {
        page += &format!("\n## {}\n\n| Call | Purpose | Example |\n| --- | --- | --- |\n", topic.title);
        page.extend(topic.entries.iter().map(row));
    }
    page
}
