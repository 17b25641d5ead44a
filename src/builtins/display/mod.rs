//! Results for people to read and publish, and the help.

pub mod help;
mod latex;
mod plot;

pub use plot::show_changed_pictures;

use super::Topic;
use crate::runtime::{Builtin, Value};

/// A value as LaTeX.
pub(super) fn typeset(value: &Value) -> String {
    latex::typeset(value)
}

pub(super) const TOPICS: &[Topic] = &[TOPIC, plot::TOPIC, plot::glib::TOPIC];

const TOPIC: Topic = Topic {
    title: "Help and display",
    entries: &[
        Builtin::extra(
            "help([Name])",
            "Prints the call, purpose and an example of a function, as ?name does at the prompt.",
            "help(\"latex\")$",
            |it, args| {
                let name = match args.first() {
                    Some(name) => name.as_var().map_or_else(|| args.text(0), |var| Ok(var.name.to_string()))?,
                    None => String::new(),
                };
                let text = help::describe(it, &name);
                it.write(text.as_bytes()).map(|()| Value::ZERO)
            },
        ),
        Builtin::extra(
            "latex(X)",
            "Any value as a string of LaTeX for math mode; matrices need the package amsmath.",
            "latex((alpha*x^2-1/2)/(x1+@pi));",
            |_, args| Ok(latex::typeset(&args[0]).into()),
        ),
    ],
};
