//! The table of built-ins as text for the prompt.

use crate::builtins::topics;
use crate::runtime::{Builtin, Definition, Function, Interp};

const WIDTH: usize = 78;

const OVERVIEW: &str = "\
End a statement with ; to see its value, or with $ to hide it.
Variables start with a capital, and indeterminates do not: F=(x+1)^3; fctr(F+1);

  ?name     what a function does, with an example
  ??word    the functions that mention a word; ?? alone lists all
  @@  @3    the last result, and that of statement 3
  Tab       completes names, and file names inside quotes
  Ctrl-R    searches the history
  Ctrl-C    stops a computation and keeps your variables
  quit      leaves, as Ctrl-D does
";

/// `text` in indented lines that fit a terminal.
fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n") + "\n"
}

fn entry(builtin: &Builtin) -> String {
    format!("{}\n{}  Example: {}\n", builtin.usage, wrapped(builtin.about), builtin.example.replace('\n', "\n    "))
}

/// How a function is called, if it is defined.
pub fn signature(function: &Function) -> Option<String> {
    let params: Vec<String> = match function.definition() {
        Definition::Missing => return None,
        Definition::Builtin(builtin, ..) => return Some(builtin.usage.into()),
        Definition::User(user) => user.params.iter().map(ToString::to_string).collect(),
        Definition::Form(form) => form.0.iter().map(|var| var.name.to_string()).collect(),
    };
    Some(format!("{}({})", function.name, params.join(",")))
}

/// What `?name` shows; without a name, the first steps.
pub fn describe(it: &mut Interp, name: &str) -> String {
    if name.is_empty() {
        return OVERVIEW.into();
    }
    let function = it.functions.entry(name);
    let builtin = it.functions.catalogue.functions.get(name.strip_prefix("native.").unwrap_or(name));
    match (function.definition(), signature(&function), builtin) {
        (Definition::Builtin(builtin, ..), ..) => entry(builtin),
        (_, Some(call), None) => format!("{call}\n  Defined in this session.\n"),
        (_, Some(call), Some(hidden)) => {
            format!("{call}\n  Defined in this session, in place of the built-in:\nnative.{}", entry(hidden))
        }
        (_, None, _) => {
            let report = it.functions.undefined(name).diagnostic();
            let notes = report.notes.iter().map(|note| wrapped(note)).collect::<String>();
            format!("{}\n{notes}  ??{name} searches the descriptions.\n", report.message)
        }
    }
}

/// What `??words` shows: the functions that mention every word. Without a word, all names by topic.
pub fn search(words: &str) -> String {
    let words = words.to_lowercase();
    let mut text = String::new();
    for topic in topics() {
        let matches = |builtin: &&Builtin| {
            let haystack = format!("{} {} {}", builtin.name(), builtin.about, topic.title).to_lowercase();
            words.split_whitespace().all(|word| haystack.contains(word))
        };
        if words.is_empty() {
            let names: Vec<_> = topic.entries.iter().map(Builtin::name).collect();
            text += &format!("{}\n{}", topic.title, wrapped(&names.join(" ")));
        } else {
            text.extend(
                topic.entries.iter().filter(matches).map(|found| format!("{}\n{}", found.usage, wrapped(found.about))),
            );
        }
    }
    if text.is_empty() { format!("no function mentions `{words}`; ?? alone lists all\n") } else { text }
}
