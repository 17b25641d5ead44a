//! What the prompt understands besides statements.

use crate::builtins::help;
use crate::runtime::{Error, ErrorKind, Interp, Result};

pub enum Command<'a> {
    /// `?name`, or `?` or `help` alone.
    Describe(&'a str),
    /// `??words`.
    Search(&'a str),
    /// `quit` or `exit`, which need no terminator.
    Quit,
}

impl<'a> Command<'a> {
    pub fn parse(input: &'a str) -> Option<Command<'a>> {
        let input = input.trim().trim_end_matches([';', '$']).trim_end_matches("()");
        match (input.strip_prefix("??"), input.strip_prefix('?'), input) {
            (Some(words), ..) => Some(Command::Search(words.trim())),
            (_, Some(name), _) => Some(Command::Describe(name.trim())),
            (.., "help") => Some(Command::Describe("")),
            (.., "quit" | "exit") => Some(Command::Quit),
            _ => None,
        }
    }

    /// Fails only as `Interp::run_typed` does: at the end of the session.
    pub fn run(&self, it: &mut Interp) -> Result<()> {
        let text = match self {
            Command::Describe(name) => help::describe(it, name),
            Command::Search(words) => help::search(words),
            Command::Quit => return Err(Error::of_kind(ErrorKind::End, "quit")),
        };
        Ok(it.output.out.write_all(text.as_bytes())?)
    }
}
